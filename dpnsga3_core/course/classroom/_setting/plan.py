"""What an assignment asks, before any student's numbers are drawn."""

import itertools
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...checking.bank import Template, bank

_SHORTEST_SEED = 16  # characters


@dataclass(frozen=True)
class Plan:
    title: str
    templates: list[Template]
    instructions: str = ""
    checksum: str = ""  # of the assignment file's content
    places: list[str] = field(default_factory=list)  # where each question is in that file

    @property
    def lessons(self) -> list[str]:
        return sorted({template.lesson for template in self.templates} - {""})


def needs_python(template: Template) -> bool:
    """Whether the question is unfit for paper and for an LMS's quiz."""
    return template.kind in ("design", "instance")


def bank_by_name() -> dict[str, Template]:
    return {template.name: template for lesson in bank().values() for template in lesson}


def on_lessons(lessons: Sequence[str]) -> str:
    """For a title: "lesson 02", or "lessons 02, 03"."""
    return f"lesson {lessons[0]}" if len(lessons) == 1 else f"lessons {', '.join(lessons)}"


def spread_over_lessons(
    pools: list[list[Template]], count: int | None, seed: int
) -> list[Template]:
    """All the questions, or `count` of them at random, taken from each lesson's pool in turn."""
    everything = [template for pool in pools for template in pool]
    if count is None:
        return everything
    if not 1 <= count <= len(everything):
        raise ValueError(f"--questions must be from 1 to {len(everything)} here; got {count}.")
    rng = np.random.default_rng(seed)
    shuffled = [
        [pools[i][k] for k in rng.permutation(len(pools[i]))] for i in rng.permutation(len(pools))
    ]
    in_turn = [each for turn in itertools.zip_longest(*shuffled) for each in turn if each]
    return [template for template in everything if template in in_turn[:count]]


def warn_if_guessable(seed: str | None) -> None:
    if seed and len(seed) < _SHORTEST_SEED:
        warnings.warn(
            f"warning: the seed {seed!r} is short, so a student could find it by trying, and then "
            "get everyone's answers. For marks that count, leave out --seed.",
            stacklevel=1,
        )
