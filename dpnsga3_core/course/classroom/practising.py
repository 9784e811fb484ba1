"""`practise`: a lesson's questions in a notebook, one at a time."""

import secrets
from typing import Any

import ipywidgets as widgets

from ..checking.practice import ask, lesson_number, on_paper, reply
from ..checking.presenting import as_html, worked
from ..drawing.controls import live
from ._pages import render_page


class Practice:
    """A question, a box for the answer, and the verdict. Display it as a cell's last line."""

    def __init__(self, lesson: str, seed: int) -> None:
        self._lesson, self._seed = lesson, seed
        self._text, self._verdict, self._working = (widgets.HTML() for _ in range(3))
        # With no continuous update, Enter checks the answer too.
        self._box = widgets.Text(description="Your answer", continuous_update=False)
        self._box.observe(self._on_typed, names="value")
        row = [self._box]
        for label, action in [
            ("Check", self._check),
            ("Show the working", self._explain),
            ("Next question", self._next),
        ]:
            button = widgets.Button(description=label, layout={"width": "auto"})
            button.on_click(lambda _, action=action: action())
            row.append(button)
        controls = widgets.HBox(row, layout={"flex_flow": "row wrap"})
        self._widget = widgets.VBox([self._text, controls, self._verdict, self._working])
        self._widget.add_class("dpnsga3-practice")
        self._show_question()

    def _show_question(self) -> None:
        self._question = ask(self._lesson, self._seed)
        count = len(on_paper(self._lesson))
        self._box.value = self._verdict.value = self._working.value = ""
        number = self._seed % count + 1
        self._text.value = render_page(
            "practice_question.html", question=self._question, number=number, count=count
        )

    def _on_typed(self, change: Any) -> None:
        if change.new:
            self._check()

    def _check(self) -> None:
        right, message = reply(self._question, self._box.value)
        self._verdict.value = render_page("practice_verdict.html", message=message)
        if right:
            self._explain()

    def _explain(self) -> None:
        self._working.value = as_html(worked(self._question))

    def _next(self) -> None:
        self._seed += 1
        self._show_question()

    def __repr__(self) -> str:
        return f"<Practice: lesson {self._lesson}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and for a saved notebook a line that is the same every time."""
        placeholder = (
            f"*Run this cell for questions on lesson {self._lesson}, with new numbers each time.*"
        )
        data, metadata = live(self._widget)
        return data | {"text/markdown": placeholder, "text/plain": repr(self)}, metadata


def practise(lesson: str | int, *, seed: int | None = None) -> Practice:
    """Ask the questions of a lesson, such as "03". The numbers are new, unless `seed` is given."""
    number = lesson_number(lesson)
    start = secrets.randbits(48) * len(on_paper(number)) if seed is None else seed
    return Practice(number, start)
