"""`dpnsga3 questions`: list the bank's questions, or write them into an assignment file."""

import secrets
from collections.abc import Sequence
from pathlib import Path

from ...checking.bank import Template
from ...checking.practice import lesson_numbers
from ...checking.question import KINDS
from .._wording import counted
from ..files import write_whole
from .plan import bank_questions, on_lessons, spread_over_lessons

_KINDS = {
    "hand": "by hand",
    "picture": "read a picture or find a mistake",
    "design": "design, with Python",
    "instance": "solve a problem, with Python",
}
_TOP = """\
# Delete, reorder or reweight the questions, and add your own. Then run:
#     dpnsga3 assign FOLDER --from {name} --roster roster.csv{flag}

title = "{title}"
instructions = ""
"""
_EXAMPLES = """\
# To add a question of your own, copy one of these and remove each "# ".

# [[question]]
# text = "From how many objectives is a problem called many-objective?"
# answer = 4

# [[question]]
# text = "Which population ignores the constraints?"
# options = ["Population1", "Population2", "Both"]
# answer = "Population2"

# [[question]]
# text = "Why does Population2 ignore the constraints?"  # no answer, so you mark it
# points = 4

# [[question]]
# use = "mine.py:knee_point"  # your own generator, in a file beside this one
"""


def questions(
    lessons: Sequence[str], out: Path | None, paper: bool = False, count: int | None = None
) -> list[str]:
    """The lines to print. `count` picks that many questions at random."""
    numbers = lesson_numbers(lessons or ["all"])
    available = bank_questions(numbers, without_python=paper)
    templates = spread_over_lessons(available, count, secrets.randbits(64))
    if out is None:
        return _listed(templates)
    if out.exists():
        raise ValueError(f"{out} exists, and is kept. Give another --out, or delete it.")
    title = "Exam" if paper else f"Worksheet on {on_lessons(numbers)}"
    top = _TOP.format(name=out.name, title=title, flag=" --paper" if paper else "")
    write_whole(out, "\n".join([top, *map(_entry, templates), _EXAMPLES]))
    return [
        f"{out} holds {counted(len(templates), 'question')}. Edit it, then use `assign --from`."
    ]


def _listed(templates: list[Template]) -> list[str]:
    width = max(len(template.name) for template in templates)
    lines = [f"Lesson  {'Name':{width}}  Points  Question"]
    for template in templates:
        points = KINDS[template.kind]
        lines.append(
            f"{template.lesson:6}  {template.name:{width}}  {points:6}  {_about(template)}"
        )
    return lines


def _entry(template: Template) -> str:
    return (
        f"[[question]]\n# Lesson {template.lesson}: {_about(template)}\n"
        f'use = "{template.name}"\npoints = {KINDS[template.kind]}\n'
    )


def _about(template: Template) -> str:
    return f"{template.title} ({_KINDS[template.kind]})"
