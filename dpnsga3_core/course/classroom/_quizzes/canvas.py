"""A quiz for Canvas, as a QTI 1.2 package. text2qti builds it, from its own language."""

import re
import tempfile
import textwrap
from pathlib import Path
from typing import Any

from markupsafe import Markup, escape

from ...checking.form import Form
from ...checking.presenting import options, worked
from ...checking.question import Question
from .._pages import render_page
from .common import Pools, hint_for, instruction, option_html, quiz_html, spellings


def canvas_package(title: str, pools: Pools) -> bytes:
    """One quiz with a group for each question, from which Canvas picks a variant."""
    try:
        from text2qti.config import Config
        from text2qti.qti import QTI
        from text2qti.quiz import GroupStart, Quiz
    except ImportError:
        raise ValueError(
            '--format qti needs text2qti. Install it: pip install ".[teach]"'
        ) from None
    lines = [f"Quiz title: {_one_line(title)}", "Shuffle answers: false"]
    with tempfile.TemporaryDirectory() as scratch:
        for number, pool in enumerate(pools, start=1):
            # All variants are asked alike, or the kind of control would be a hint.
            typed = any(map(_rewards_ticking_all, pool))
            lines += ["GROUP", "pick: 1"]
            for variant, question in enumerate(pool, start=1):
                image = Path(scratch, f"question-{number}-{variant}.svg")
                lines += _question_lines(question, image, typed) + _answer_lines(question, typed)
            lines.append("END_GROUP")
        quiz = Quiz("\n".join(lines) + "\n", config=Config())

    # text2qti's language has only whole points and four decimals. Its total counts every variant.
    groups = [each.group for each in quiz.questions_and_delims if isinstance(each, GroupStart)]
    for group, pool in zip(groups, pools, strict=True):
        group.points_per_question = pool[0].points
        for item, question in zip(group.questions, pool, strict=True):
            item.points_possible = question.points
            if item.type == "numerical_question":
                _set_range(item, question)
    quiz.points_possible = sum(pool[0].points for pool in pools)
    return QTI(quiz).zip_bytes()


def _set_range(item: Any, question: Question) -> None:
    """Say which numbers are right, on one of text2qti's questions."""
    right = question.answer[-1] if question.form.kind == "numbers" else question.answer
    item.numerical_min_html_xml = f"{right - question.tolerance:.12g}"
    item.numerical_exact_html_xml = f"{right:.12g}"
    item.numerical_max_html_xml = f"{right + question.tolerance:.12g}"


def _rewards_ticking_all(question: Question) -> bool:
    """In Canvas a wrong tick costs what a right one earns, however few options are wrong."""
    form = question.form
    return form.kind == "choices" and 2 * len(question.answer) > len(form.options)


def _question_lines(question: Question, image: Path, typed: bool) -> list[str]:
    if question.svg:
        image.write_text(question.svg, encoding="utf-8")
    # Characters that mean something in Markdown are written as entities.
    alt = re.sub(r"[\[\]\\*_`\n]", lambda found: f"&#{ord(found[0])};", question.alt)
    text = render_page(
        "canvas_question.html",
        id=image.stem,
        text=quiz_html(question.text),
        image=image.as_posix() if question.svg else "",
        alt=Markup(alt),  # text2qti escapes it
        instruction=_instruction(question.form, typed),
    )
    lines = [f"Title: {_one_line(question.title) or 'Question'}", _entry("1.", text)]
    if feedback := worked(question):
        lines.append(_entry("...", quiz_html(feedback)))
    return lines


def _instruction(form: Form, typed: bool) -> Markup:
    if typed:
        how = "Type them in alphabetical order, with commas between."
        return quiz_html(f"{options(form)}\n\n*Give {form.wanted()}. {how}*")
    if form.kind == "numbers":  # Canvas has one box for a number
        last = Form("number", decimals=form.decimals)
        return quiz_html(f"*Give only {escape(form.names[-1])}: {last.wanted()}.*")
    return instruction(form)


def _answer_lines(question: Question, typed: bool) -> list[str]:
    form, right = question.form, question.answer
    if form.kind == "text":
        return ["____"]
    if typed or form.kind == "order":
        return [f"* {spelling}" for spelling in spellings(right)]
    if not form.options:
        return ["= 1"]  # until `_set_range` replaces it
    wrong_marker, right_marker = ("a)", "*a)") if form.kind == "choice" else ("[ ]", "[*]")
    lines = []
    for letter in form.options:
        marker = right_marker if letter in right else wrong_marker
        lines.append(_entry(marker, option_html(form, letter)))
        if hint := hint_for(question, letter):
            lines.append(_entry("...", Markup("<p>{}</p>").format(hint)))
    return lines


def _entry(marker: str, html: str) -> str:
    """Further lines are indented under the first. To text2qti, a dollar would begin a formula."""
    text = str(html).replace("$", "&#36;").strip()
    return f"{marker} {textwrap.indent(text, ' ' * (len(marker) + 1)).lstrip()}"


def _one_line(text: str) -> str:
    return " ".join(text.split())
