"""`quiz --format html`: an exam in a few variants that bear no names, and its key."""

from ..checking.question import Question
from ._pages import render_page

Papers = list[list[Question]]  # for each variant, its questions


def exam(title: str, papers: Papers, instructions: str = "") -> str:
    return render_page("variants.html", title=title, papers=papers, instructions=instructions)


def exam_key(title: str, papers: Papers) -> str:
    """For each variant the answers in one table, and then the working."""
    return render_page("variants_key.html", title=title, papers=papers, marking_rule=_marking_rule)


def _marking_rule(question: Question) -> str:
    if question.tolerance:
        return f"± {question.tolerance:.2g}"
    if question.form.kind == "choices":
        right = len(question.answer)
        wrong = max(len(question.form.options) - right, 1)
        return (
            f"+{question.points / right:.2g} a right letter, "
            f"−{question.points / wrong:.2g} a wrong one, and at least 0"
        )
    if question.form.kind == "order":
        return "a share for each letter, up to the first wrong one"
    return ""
