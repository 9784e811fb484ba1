"""Helpers for writing questions: numbers as text, tables, letters and shuffled options."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from .form import choice

LETTERS = "ABCDEFGHIJKL"


def show(value: Any, decimals: int = 4) -> str:
    """A number with no needless zeros and a true minus sign, or several numbers as a point."""
    if isinstance(value, str):
        return value
    if np.ndim(value):
        return f"({', '.join(show(each, decimals) for each in value)})"
    rounded = round(float(value), decimals) + 0  # adding 0 turns −0.0 into 0.0
    return f"{rounded:.12g}".replace("-", "−")


def table(header: Iterable[Any], *lines: Iterable[Any]) -> str:
    """A Markdown table, with a blank line on either side."""
    cells = [[show(cell) for cell in line] for line in (header, *lines)]
    cells.insert(1, ["---"] * len(cells[0]))
    return "\n\n" + "\n".join(f"| {' | '.join(line)} |" for line in cells) + "\n\n"


def wide_table(titles: Sequence[str], rows: Iterable[Any], names: str = LETTERS) -> str:
    """A table with one lettered column for each of `rows`, which takes few lines on paper."""
    columns = [[name, *row] for name, row in zip(names, rows, strict=False)]
    return table(*zip(titles, *columns, strict=True))


def letters(which: Any, names: str = LETTERS) -> list[str]:
    """The letters of some rows, given as a mask or as row numbers."""
    which = np.asarray(which)
    row_numbers = np.flatnonzero(which) if which.dtype == bool else which
    return [names[row] for row in row_numbers]


def shuffled_letters(rng: Generator, count: int) -> str:
    """Names for rows whose order is not random, so that every letter is right equally often."""
    return "".join(letters(rng.permutation(count)))


def listed(words: Sequence[str]) -> str:
    """Such as "A, C and D"."""
    if len(words) == 0:
        return "none"
    if len(words) == 1:
        return words[0]
    return f"{', '.join(words[:-1])} and {words[-1]}"


def shuffled(rng: Generator, right: str, wrong: dict[str, str]) -> dict[str, Any]:
    """A question's `form`, `answer` and `slips`. `wrong` has each wrong option with its hint."""
    texts = [right, *wrong]
    options = {LETTERS[i]: texts[k] for i, k in enumerate(rng.permutation(len(texts)))}
    return {
        "form": choice(options),
        "answer": next(letter for letter, text in options.items() if text == right),
        "slips": [(letter, wrong[text]) for letter, text in options.items() if text != right],
    }


def lettered(rows: Iterable[Any]) -> list[list[Any]]:
    """The lines of a table: each row, with its letter in front."""
    return [[letter, *np.atleast_1d(row)] for letter, row in zip(LETTERS, rows, strict=False)]


def named(points: Iterable[Any]) -> str:
    """Such as "A = (1, 4), B = (2, 2)"."""
    return ", ".join(f"{letter} = {show(p)}" for letter, p in zip(LETTERS, points, strict=False))


def random_front(rng: Generator, n: int, f1_values: Any, f2_values: Any) -> np.ndarray:
    """n points, in order of f₁, none of which dominates another. No value is used twice."""
    f1 = np.sort(rng.choice(f1_values, n, replace=False))
    f2 = np.sort(rng.choice(f2_values, n, replace=False))
    return np.column_stack([f1, f2[::-1]])


def lead(values: Any) -> float:
    """How far the smallest value is below the second smallest. Draw again if it is close."""
    first, second = np.sort(values)[:2]
    return float(second - first)
