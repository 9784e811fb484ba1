"""Counts and lists, for the messages and notes of the classroom's commands."""

from collections.abc import Iterable

_MOST_LISTED = 10


def counted(count: float, noun: str) -> str:
    """
    >>> counted(1, "point"), counted(2.5, "point")
    ('1 point', '2.5 points')
    """
    return f"{count:g} {noun}" if count == 1 else f"{count:g} {noun}s"


def shortened(items: Iterable[str]) -> list[str]:
    """The first ten items, and then how many more there are."""
    items = list(items)
    more = len(items) - _MOST_LISTED
    return [*items[:_MOST_LISTED], f"and {more} more"] if more > 0 else items


def listed(items: Iterable[str]) -> str:
    return ", ".join(shortened(items))


def question_list(numbers: Iterable[int]) -> str:
    """Every question by its column in `grades.csv`, such as "q2, q5"."""
    return ", ".join(f"q{number}" for number in numbers)


def printable(text: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in text)
