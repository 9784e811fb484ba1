"""Choose the questions of an assignment or a quiz, before any student's numbers are drawn."""

import itertools
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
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


def bank_questions(lessons: Sequence[str], without_python: bool) -> list[Template]:
    templates = [template for lesson in lessons for template in bank()[lesson]]
    if without_python:
        return [template for template in templates if not needs_python(template)]
    return templates


def spread_over_lessons(templates: list[Template], count: int | None, seed: int) -> list[Template]:
    """All the questions, or `count` of them at random, taken from each lesson in turn."""
    if count is None:
        return templates
    if not 1 <= count <= len(templates):
        raise ValueError(f"--questions must be from 1 to {len(templates)} here; got {count}.")
    by_lesson: dict[str, list[Template]] = {}
    for template in templates:
        by_lesson.setdefault(template.lesson, []).append(template)
    rng = np.random.default_rng(seed)
    pools = list(by_lesson.values())
    rng.shuffle(pools)
    for pool in pools:
        rng.shuffle(pool)
    in_turn = [each for turn in itertools.zip_longest(*pools) for each in turn if each]
    picked = [template for template in templates if template in in_turn[:count]]
    return sorted(picked, key=templates.index)[:count]  # a file may ask one question twice


def with_seed_words(templates: Iterable[Template]) -> Iterator[tuple[Template, list[str]]]:
    """Each question with its part of a seed. One that is asked twice gets other numbers."""
    times_asked = Counter[str]()
    for template in templates:
        times_asked[template.name] += 1
        yield template, [template.name] * times_asked[template.name]


def warn_if_guessable(seed: str | None) -> None:
    if seed and len(seed) < _SHORTEST_SEED:
        warnings.warn(
            f"warning: the seed {seed!r} is short, so a student could find it by trying, and then "
            "get everyone's answers. For marks that count, leave out --seed.",
            stacklevel=1,
        )
