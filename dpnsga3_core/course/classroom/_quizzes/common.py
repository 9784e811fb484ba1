"""The parts of a quiz question that are the same in Moodle and in Canvas."""

import re

from markupsafe import Markup

from ...checking.form import Form
from ...checking.presenting import as_html, options
from ...checking.question import Question

Pools = list[list[Question]]  # for each question, its variants

_CELL = re.compile(r'<(t[dh])(?: style="([^"]*)")?>')
_CELL_STYLE = "border: 1px solid #999; padding: 0.2em 0.7em;"


def quiz_html(markdown: str) -> Markup:
    """HTML whose tables carry their own style. Moodle's theme runs bare cells together."""
    html = _CELL.sub(rf'<\1 style="{_CELL_STYLE}\2">', as_html(markdown))
    return Markup(html.replace("<table>", '<table style="border-collapse: collapse;">'))


def instruction(form: Form) -> Markup:
    """What the student is to do. The options of an order are listed, since they are typed."""
    if form.kind == "order":
        how = "Type them with commas between."
        return quiz_html(f"{options(form)}\n\n*Give {form.wanted()}. {how}*")
    sentences = {
        "choice": "Choose one.",
        "choices": "Choose all that apply. A wrong choice costs points.",
        "numbers": f"In each box, give {Form('number', decimals=form.decimals).wanted()}.",
    }
    return quiz_html(f"*{sentences.get(form.kind, f'Give {form.wanted()}.')}*")


def option_html(form: Form, letter: str) -> Markup:
    return quiz_html(f"**{letter}.** {form.options[letter]}" if options(form) else letter)


def hint_for(question: Question, letter: str) -> str:
    return next((hint for mistake, hint in question.slips if mistake == letter), "")


def spellings(letters: list[str]) -> list[str]:
    """The usual ways to type these letters. The first is the one to show as the answer."""
    lists = [between.join(letters) for between in (", ", ",", " ", "", "; ")]
    if len(letters) > 1:
        lists.append(f"{', '.join(letters[:-1])} and {letters[-1]}")
    bracketed = [f"{left}{each}{right}" for left, right in ("[]", "()") for each in lists[:3]]
    return list(dict.fromkeys(lists + bracketed))
