"""A student's feedback: for each question their answer, the right one, and why."""

from ._pages import render_page
from .marking import Marked


def feedback(title: str, result: Marked) -> str:
    """It names no other student. With no worksheet handed in, it gives no answer away."""
    return render_page("feedback.html", title=title, result=result)
