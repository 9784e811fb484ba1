"""Practice questions, and the verdict on a typed reply. It needs only numpy, and keeps no state."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from .bank import Template, bank
from .question import Question


class Reply(NamedTuple):
    right: bool
    message: str  # plain text


def lesson_number(lesson: object) -> str:
    """A lesson that has questions, as the bank spells it: 3 and "03_epsilon_schedule" are "03"."""
    match = re.fullmatch(r"(\d{1,2})([a-z]?)(_.*)?,?", str(lesson).strip().lower())
    number = f"{int(match[1]):02}{match[2]}" if match else ""
    if number not in bank():
        raise ValueError(f"Lesson {lesson!r} has no questions. These do: {' '.join(bank())}.")
    return number


def lesson_numbers(lessons: Iterable[str]) -> list[str]:
    """The lessons in the course's order, each once. "all" stands for every one."""
    numbers: set[str] = set()
    for each in lessons:
        numbers.update(bank() if each.lower() == "all" else [lesson_number(each)])
    return sorted(numbers)


def on_paper(lesson: object) -> list[Template]:
    """The lesson's questions that need no computer, and have one right answer."""
    return [each for each in bank()[lesson_number(lesson)] if each.kind in ("hand", "picture")]


def ask(lesson: object, seed: int) -> Question:
    """A question. Seeds in a row take the lesson's questions in turn, each with new numbers."""
    templates = on_paper(lesson)
    return templates[seed % len(templates)].draw(seed)


def reply(question: Question, typed: str) -> Reply:
    """The verdict on what was typed into a box, with a hint if it is a common mistake."""
    try:
        value = question.form.read_typed(typed)
    except ValueError:
        return Reply(False, f"Give {question.form.wanted()}.")
    share, message = question.mark(value)
    return Reply(share == 1, f"{'✓' if share == 1 else '✗'} {message}")
