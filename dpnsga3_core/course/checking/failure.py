"""Show a small input on which an answer is wrong, with enough digits to see the mistake."""

import warnings
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .describing import describe
from .exercise import Answer, Case, Exercise

FEW = 6  # rows that can be checked by hand


class _Failure(NamedTuple):
    case: Case
    wanted: Any
    given: Any  # or the error that the answer raised


def show_failure(exercise: Exercise, answer: Answer, case: Case, given: Any) -> str:
    """The input, the expected result and the wrong one. `answer` returned `given` for `case`."""
    failure = _Failure(case, exercise.observe(exercise.solution, case), given)
    if max(map(_rows, case), default=0) > FEW:
        failure = _shrunk(exercise, answer, failure)
    shown = dict(zip(exercise.parameters, failure.case, strict=True))
    shown |= _difference(exercise, failure.wanted, failure.given)
    enough = (d for d in (4, 8, 12) if _is_visible(exercise, answer, failure, d))
    digits = next(enough, 16)
    lines = [f"✗ Not yet. This is the smallest input that fails{exercise.reading}:"]
    lines += [f"  {label:>10}: {describe(value, digits)}" for label, value in shown.items()]
    return "\n".join(lines)


def _difference(exercise: Exercise, wanted: Any, given: Any) -> dict[str, Any]:
    """Of a dict, or of a long array, only the first entry that differs."""
    if _rows(wanted) > FEW and _rows(given) and wanted.shape == given.shape:
        wanted = {f"row {i}": row for i, row in enumerate(wanted)}
        given = {f"row {i}": row for i, row in enumerate(given)}
    if not isinstance(wanted, dict):
        return {"expected": wanted, "yours": given}
    if not isinstance(given, dict):
        return {"yours": given}
    label = next(k for k, value in wanted.items() if not exercise.same(given.get(k), value))
    return {"looking at": label, "expected": wanted[label], "yours": given.get(label)}


def _rows(value: Any) -> int:
    return len(value) if isinstance(value, np.ndarray) and value.ndim else 0


def _shrunk(exercise: Exercise, answer: Answer, failure: _Failure) -> _Failure:
    """Drop rows for as long as the answer still fails. Arrays of one length lose the same rows."""
    sizes = [_rows(each) for each in failure.case]
    # An integer among the arguments may be the number of rows that the answer is to select.
    least = max([1, *(each for each in failure.case if isinstance(each, int))])
    for size in sorted(set(sizes) - {0}, reverse=True):
        whole, kept = failure.case, np.arange(size)
        for step in (size // 2, size // 4, 1):
            for first in range(0, size, max(step, 1)):
                rows = kept[(kept < first) | (kept >= first + step)]
                case = tuple(a[rows] if n == size else a for a, n in zip(whole, sizes, strict=True))
                fewer = least <= len(rows) < len(kept)
                if fewer and (smaller := _retry(exercise, answer, failure, case)):
                    failure, kept = smaller, rows
    return failure


def _retry(exercise: Exercise, answer: Answer, old: _Failure, case: Case) -> _Failure | None:
    """How `answer` fails on another case, if that is a valid one and it fails in the same way."""
    if any(_rows(each) and each.dtype.kind == "f" and np.isnan(each).all() for each in case):
        return None
    try:
        with warnings.catch_warnings(action="error"):
            wanted = exercise.observe(exercise.solution, case)
            others = [exercise.observe(each, case) for each in exercise.also_right]
    except Exception:  # the exercise is not defined for this case
        return None
    try:
        given = exercise.observe(answer, case)
    except Exception as error:
        return _Failure(case, wanted, error) if type(error) is type(old.given) else None
    right = any(exercise.same(given, each) for each in (wanted, *others))
    return None if right or isinstance(old.given, Exception) else _Failure(case, wanted, given)


def _is_visible(exercise: Exercise, answer: Answer, failure: _Failure, digits: int) -> bool:
    """Whether a student who typed in what is printed with these digits would see the failure."""
    differing = _difference(exercise, failure.wanted, failure.given)
    wanted, given = differing.get("expected"), differing["yours"]
    if type(wanted) is type(given) and describe(wanted, digits) == describe(given, digits):
        return False
    typed = tuple(_rounded(each, digits) for each in failure.case)
    if all(a is b for a, b in zip(typed, failure.case, strict=True)):
        return True
    again = _retry(exercise, answer, failure, typed)
    roughly = replace(exercise, relative=0.01)
    return again is not None and roughly.same(again.wanted, failure.wanted)


def _rounded(value: Any, digits: int) -> Any:
    """As `describe` prints it: the very same object, if that loses nothing."""
    if isinstance(value, float):
        short: Any = float(describe(value, digits))
    elif _rows(value) and value.dtype.kind == "f":
        short = value.round(digits)
    else:
        return value
    return value if np.array_equal(short, value, equal_nan=True) else short
