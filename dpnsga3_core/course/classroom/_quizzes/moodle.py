"""A question bank in Moodle XML."""

import base64
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree as xml

from markupsafe import Markup, escape

from ...checking.presenting import picture, worked
from ...checking.question import Question
from .._pages import render_page
from .common import Pools, hint_for, instruction, option_html, quiz_html, spellings

_TYPES = {
    "number": "numerical",
    "numbers": "cloze",
    "choice": "multichoice",
    "choices": "multichoice",
    "order": "shortanswer",
    "text": "essay",
}
# Moodle's import refuses an answer that earns any other share.
_SHARES = [0, 1 / 20, 2 / 3, 3 / 4, 5 / 6, *(n / 10 for n in range(1, 11))]
_SHARES += [1 / n for n in range(1, 11)]


def moodle_xml(title: str, pools: Pools) -> bytes:
    """A category for each question, from which a quiz can take one variant at random."""
    quiz = xml.Element("quiz")
    for number, pool in enumerate(pools, start=1):
        name = f"{number:02} {pool[0].title}"
        path = "/".join(part.replace("/", "//") for part in ("$course$", "top", title, name))
        _add_text(xml.SubElement(quiz, "question", type="category"), "category", path)
        for variant, question in enumerate(pool, start=1):
            quiz.append(_question(question, f"{name}, variant {variant}"))
    xml.indent(quiz)
    return xml.tostring(quiz, encoding="UTF-8", xml_declaration=True)


def _question(question: Question, name: str) -> xml.Element:
    kind = question.form.kind
    element = xml.Element("question", type=_TYPES[kind])
    _add_text(element, "name", name)
    text = _add_text(element, "questiontext", _question_html(question), format="html")
    if question.svg:
        file = xml.SubElement(text, "file", name="picture.svg", path="/", encoding="base64")
        file.text = base64.b64encode(question.svg.encode()).decode()
    _add_text(element, "generalfeedback", quiz_html(worked(question)), format="html")
    _add_settings(element, defaultgrade=f"{question.points:g}")

    if kind == "number":
        for value, hint in [(question.answer, ""), *question.slips]:
            answer = _add_answer(element, str(value), 0 if hint else 1, hint)
            _add_settings(answer, tolerance=f"{question.tolerance:.6g}")
    elif kind == "order":
        _add_settings(element, usecase="0")
        for pattern, share in _order_patterns(question):
            _add_answer(element, pattern, share)
    elif kind == "text":
        _add_settings(element, responseformat="plain", responsefieldlines="10", attachments="0")
    elif question.form.options:
        _add_options(element, question)
    return element


def _question_html(question: Question) -> str:
    form = question.form
    return render_page(
        "moodle_question.html",
        text=quiz_html(question.text),
        picture=Markup(picture(question, "@@PLUGINFILE@@/picture.svg")),
        instruction=instruction(form),
        boxes=zip(form.names, question.answer, strict=True) if form.kind == "numbers" else [],
        tolerance=f"{question.tolerance:.6g}",
    )


def _add_options(element: xml.Element, question: Question) -> None:
    form = question.form
    single = form.kind == "choice"
    # The working names the options by their letters, so they are not shuffled.
    _add_settings(element, single=str(single).lower(), shuffleanswers="0", answernumbering="none")
    right = len(question.answer)
    penalty = 0 if single else 1 / max(len(form.options) - right, 1)
    for letter in form.options:
        share = 1 / right if letter in question.answer else -penalty
        hint = hint_for(question, letter)
        _add_answer(element, option_html(form, letter), share, hint, format="html")


def _order_patterns(question: Question) -> Iterator[tuple[str, float]]:
    """Patterns that mark an order up to its first mistake, whatever is typed between the letters.

    Moodle takes the first pattern that fits, and `*` stands for any text.
    """
    order = question.answer

    def containing(letters: list[str]) -> str:
        return f"*{'*'.join(letters)}*"

    for spelling in spellings(order):
        yield spelling, 1
    for place, letter in enumerate(order):  # another letter comes before the one for this place
        for other in question.form.options:
            if other not in order[: place + 1]:
                yield containing([*order[:place], other, letter]), place / len(order)
    for count in range(len(order), 0, -1):
        yield containing(order[:count]), count / len(order)


def _add_answer(
    element: xml.Element, text: str, share: float, hint: str = "", **attributes: str
) -> xml.Element:
    nearest = min(_SHARES, key=lambda allowed: abs(allowed - abs(share)))
    percent = round(100 * (-nearest if share < 0 else nearest), 5)
    answer = _add_text(element, "answer", text, fraction=f"{percent:.8g}", **attributes)
    _add_text(answer, "feedback", escape(hint), format="html")
    return answer


def _add_settings(parent: xml.Element, **settings: str) -> None:
    for tag, value in settings.items():
        xml.SubElement(parent, tag).text = value


def _add_text(parent: xml.Element, tag: str, text: str, **attributes: Any) -> xml.Element:
    element = xml.SubElement(parent, tag, attributes)
    xml.SubElement(element, "text").text = str(text)  # Markup would be escaped twice
    return element
