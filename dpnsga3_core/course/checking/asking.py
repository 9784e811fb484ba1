"""What the writers of questions share: numbers, tables and shuffled options."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from .form import choice

LETTERS = "ABCDEFGHIJKL"


@dataclass(frozen=True)
class Formula:
    """One entry of a formula sheet. `text` is Markdown with no TeX, as in a question."""

    title: str
    text: str


def show(value: Any, decimals: int = 4) -> str:
    """A number with no needless zeros and a true minus sign; several of them as a point."""
    if isinstance(value, str):
        return value
    if np.ndim(value):
        return f"({', '.join(show(each, decimals) for each in value)})"
    return f"{round(float(value), decimals) + 0:.12g}".replace("-", "−")


def table(header: Iterable[Any], *lines: Iterable[Any]) -> str:
    """A Markdown table, with a blank line on either side."""
    cells = [[show(cell) for cell in line] for line in (header, *lines)]
    cells.insert(1, ["---"] * len(cells[0]))
    return "\n\n" + "\n".join(f"| {' | '.join(line)} |" for line in cells) + "\n\n"


def letters(which: Any) -> list[str]:
    """The letters of some rows, given as a mask or as row numbers."""
    which = np.asarray(which)
    return [LETTERS[row] for row in (np.flatnonzero(which) if which.dtype == bool else which)]


def listed(words: Sequence[str]) -> str:
    """Such as "A, C and D"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]])) or "none"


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


def lead(values: Any) -> float:
    """How far the smallest value is below the next. Draw again if that is a near-tie."""
    first, second = np.sort(values)[:2]
    return float(second - first)
