"""Describe values and errors briefly, and in the same way on every computer."""

import io
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from linecache import getline
from typing import Any

import numpy as np

from .borrowing import PACKAGE

_MOST_REMARKS = 12  # lines; an answer is called hundreds of times
_LONGEST = 1000  # characters, of a printed line or of a value


def describe(value: Any, digits: int = 4) -> str:
    """An input, an answer or an error, as briefly as a student can still recognise it."""
    if isinstance(value, BaseException):
        message, line = _cut(f"{type(value).__name__}: {value}"), _own_line(value)
        return f"{message}  (at `{line}`)" if line else message
    if isinstance(value, np.random.Generator):
        return "a numpy random generator"
    if callable(value):
        return "a function"
    if isinstance(value, np.ndarray):
        options: dict[str, Any] = {"suppress_small": True, "threshold": 80, "prefix": " " * 14}
        return np.array2string(value, precision=digits, separator=", ", **options)
    return f"{value:.{digits + 2}g}" if isinstance(value, float) else _cut(str(value))


def spelled(value: Any) -> str:
    """`repr`, but an array has no dtype, which differs between a computer and the website."""
    return f"array({describe(value)})" if isinstance(value, np.ndarray) else _cut(repr(value))


def _own_line(error: BaseException) -> str:
    """The last line that the notebook ran, or else the last outside numpy and this package."""
    in_notebook, elsewhere = [], []
    for frame, number in traceback.walk_tb(error.__traceback__):
        package = str(frame.f_globals.get("__name__")).split(".")[0]
        line = getline(frame.f_code.co_filename, number).strip()
        if package == "__main__":
            in_notebook.append(line)
        elif package not in (PACKAGE, "numpy"):
            elsewhere.append(line)
    lines = in_notebook or elsewhere
    return _cut(lines[-1]) if lines else ""


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"


@contextmanager
def relayed(most: int = _MOST_REMARKS) -> Iterator[None]:
    """Collect what an answer prints and warns of, and print the start of it as ordinary output."""
    printed = _FirstLines(most)
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("default")
            with redirect_stdout(printed), redirect_stderr(printed):
                yield
    finally:
        print(printed.summary(), end="")
    notes = dict.fromkeys(f"{each.category.__name__}: {each.message}" for each in caught)
    for note in list(notes)[:most]:
        print(f"Your function raised a warning, which does not make it wrong. {_cut(note)}")


class _FirstLines(io.StringIO):
    """Keeps a few lines and counts the rest, so that printing without end fills no memory."""

    def __init__(self, most: int) -> None:
        super().__init__()
        self.most = most
        self.lines: list[str] = []
        self.unended = ""  # what was written after the last line break
        self.dropped = 0

    def write(self, text: str) -> int:
        room = self.most - len(self.lines)
        *ended, rest = (self.unended + text).split("\n", room)
        self.lines += map(_cut, ended)
        self.dropped += rest.count("\n")
        self.unended = _cut(rest.rpartition("\n")[2])
        return len(text)

    def summary(self) -> str:
        if self.unended:
            self.write("\n")
        text = "".join(f"{line}\n" for line in self.lines)
        if self.dropped:
            text += f"(Your function printed {self.dropped:,} more lines.)\n"
        return text
