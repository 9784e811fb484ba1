"""The question bank: finds every function under `@question` in the lessons' `questions.py`.

Such a generator takes a random generator and returns a `Question`, or None for a draw with a tie
or a near-tie, which is then drawn again. So is a draw in which a common mistake earns full points.
"""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
from numpy.random import Generator

from ..catalogue import lesson_files
from .formulas import Formula
from .question import KINDS, Question

Make = Callable[[Generator], Question | None]


@dataclass(frozen=True)
class Template:
    name: str
    kind: str  # "hand" and "picture" have one right answer, and so suit an exam or an LMS
    title: str
    make: Make
    lesson: str = ""
    formulas: tuple[Formula, ...] = ()  # what the formula sheet of a paper exam must give
    points: float = 0  # if not those of its kind

    def draw(self, seed: Any = None) -> Question:
        """`seed` is anything that `np.random.default_rng` takes."""
        rng = np.random.default_rng(seed)
        for _ in range(5000):
            if (draft := self.make(rng)) is None:
                continue
            drawn = self._finished(draft)
            if all(drawn.mark(slip).share < 1 for slip, _ in drawn.slips):
                # Where two mistakes give the same value, only the first one's hint is shown.
                shown = [
                    [slip, hint] for slip, hint in drawn.slips if hint in drawn.mark(slip).message
                ]
                return replace(drawn, slips=shown)
        raise RuntimeError(f"{self.name} refused 5000 draws in a row.")

    def _finished(self, draft: Question) -> Question:
        form = draft.form

        def plain(value: Any) -> Any:
            return form.read(np.round(value, form.decimals) if form.decimals else value)

        return replace(
            draft,
            answer=plain(draft.answer),
            slips=[[plain(slip), hint] for slip, hint in draft.slips if np.size(slip)],
            data=json.loads(json.dumps(draft.data, default=lambda array: array.tolist())),
            name=self.name,
            lesson=self.lesson,
            title=self.title,
            kind=self.kind,
            points=self.points or KINDS[self.kind],
            # One in the last decimal either way, so that no way of rounding is refused.
            tolerance=draft.tolerance or (1.001 / 10**form.decimals if form.decimals else 0),
        )


def question(kind: str, title: str, formulas: Iterable[Formula] = ()) -> Callable[[Make], Template]:
    """Put a generator in the bank. `kind` is one of `KINDS`."""

    def template(make: Make) -> Template:
        folder = make.__module__.removesuffix(".questions").rpartition(".")[2]
        name = f"{folder}.{make.__name__}"
        lesson = make.__globals__.get("LESSON", "")  # an instructor's own file may name none
        return Template(name, kind, title, make, lesson, tuple(formulas))

    return template


@cache
def bank() -> dict[str, list[Template]]:
    """Each lesson's questions as its file orders them, under its `LESSON`, such as "00b"."""
    found = {}
    for _, module in lesson_files("questions"):
        found[module.LESSON] = [v for v in vars(module).values() if isinstance(v, Template)]
    return dict(sorted(found.items()))


def formulas_for(question_names: Iterable[str]) -> list[Formula]:
    """The formulas that these questions need, each once, in the order of the course.

    A name is such as "constraint_violation.one_cv". One that is not in the bank adds nothing.
    """
    wanted = set(question_names)
    templates = [each for lesson in bank().values() for each in lesson if each.name in wanted]
    formulas = [formula for template in templates for formula in template.formulas]
    return list(dict.fromkeys(formulas))
