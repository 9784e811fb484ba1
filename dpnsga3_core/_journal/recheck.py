"""Re-evaluate a few stored solutions, to check that the functions have not changed."""

import warnings
from collections.abc import Callable
from decimal import Decimal

import moocore
import numpy as np

from .._arrays import Floats, Mask, first_true
from .._evaluation.repair import clipped_and_rounded
from ..problems import Problem
from .file import JournalFile

MOST_REPEATS = 5
NOISE_MARGIN = 100  # a noisy value may be off by this many times the range of its repeats


def recheck(file: JournalFile, evaluate: Callable[[Floats], tuple[Floats, Floats]]) -> int:
    """Refuse a journal whose values the functions no longer give. Returns the evaluations spent.

    After a row that disagrees, the other evaluations go to it too, and tell noise from change.
    """
    successes = [row for row in file.stored.values() if np.isfinite(row).all()]
    if file.skips_recheck or not successes:
        return 0
    problem = file.problem
    X, F, G = file.split(successes)
    X, values = clipped_and_rounded(problem, X), np.hstack([F, G])

    def values_now(x: Floats) -> Floats:
        row = np.hstack(evaluate(x[None]))[0]
        if not np.isfinite(row).all():
            return np.full(values.shape[1], np.nan)
        if len(row) != values.shape[1]:
            raise file.another_problem("its functions return another number of values")
        return row

    rows = _rows_to_check(X, F, G, problem)
    for count, row in enumerate(rows, start=1):
        x, stored = X[row], values[row]
        allowed = _tolerance(stored, values, 0 if file.is_exact else _blur(x, problem))
        repeats = [values_now(x)]
        if (abs(repeats[0] - stored) <= allowed).all():
            continue
        repeats += [values_now(x) for _ in range(MOST_REPEATS - count)]
        noise = np.nan_to_num(np.fmax.reduce(repeats) - np.fmin.reduce(repeats))
        agrees = (abs(np.array(repeats) - stored) <= allowed + NOISE_MARGIN * noise).any(axis=0)
        if (j := first_true(~agrees)) is not None:
            raise _mismatch(file, x, j, float(stored[j]), float(repeats[0][j]))
        warnings.warn(
            f"The functions give another answer each time, so a change since {file.path} was "
            "written would hardly show. If you have changed them, name a new journal.",
            stacklevel=6,
        )
        return MOST_REPEATS
    return len(rows)


def _mismatch(file: JournalFile, x: Floats, column: int, old: float, new: float) -> ValueError:
    if column < file.n_obj:
        sign = float(file.problem.user_functions.signs_for(file.n_obj)[column])
        old, new = sign * old, sign * new
    name = file.value_columns[len(x) + column]
    fact = f"at {x.tolist()!r:.100} it has {name} = {old!r}, and the functions give {new!r}"
    looks_rounded = old and abs(new - old) <= rounding_error(np.array(old), 1)
    if file.wrong_checksums or (file.lacks_checksums and looks_rounded):
        return file.too_rounded(f"{fact}, unless they have changed too")
    return file.another_problem(
        f"the functions have changed: {fact}. If that is only noise, clear the code cell of its "
        "last row"
    )


def _rows_to_check(X: Floats, F: Floats, G: Floats, problem: Problem) -> list[int]:
    """The rows in which a change would most likely show, or would matter most.

    First those that violate the most constraints: max(0, g) hides a new limit everywhere else. Then
    the feasible front, which is what a run returns, from its far corners and its different options.
    """
    violated = G > 0
    rows: list[int] = []
    unchecked = violated.copy()
    while unchecked.any() and len(rows) < 2:
        rows.append(int(unchecked.sum(axis=1).argmax()))
        unchecked[:, unchecked[rows[-1]].copy()] = False
    front = np.flatnonzero(~violated.any(axis=1))[-5000:]
    if len(front):
        front = front[moocore.is_nondominated(F[front])]

    unordered = problem.variable_kinds.unordered
    points = problem.variable_kinds.to_search_scale(X)
    span = np.ptp(points, axis=0)
    points = np.where(unordered, X, points / np.where(span > 0, span, 1))
    bonus = np.zeros(len(X))
    bonus[front] = 10 * X.shape[1] + 1  # more than any distance, so the front comes first
    nearest = _distances(points, np.median(points, axis=0), unordered)
    for turn in range(min(MOST_REPEATS, len(X))):
        if turn == len(rows):
            priority = bonus + nearest
            priority[rows] = -1
            rows.append(int(priority.argmax()))
        distances = _distances(points, points[rows[turn]], unordered)
        nearest = np.minimum(nearest, distances) if turn else distances
    return rows


def _distances(points: Floats, point: Floats, unordered: Mask) -> Floats:
    return np.where(unordered, 10 * (points != point), abs(points - point)).sum(axis=1)


def rounding_error(values: Floats, least_digits: int) -> Floats:
    """How far each value may have been rounded, if at least so many of its digits were kept."""

    def half(value: float) -> float:
        written = Decimal(repr(value)).normalize()
        digits = max(len(written.as_tuple().digits), least_digits)
        return 0.5001 * 10.0 ** (written.adjusted() - digits + 1) if value else 0.0

    return np.reshape([half(value) for value in values.ravel().tolist()], values.shape)


def _blur(x: Floats, problem: Problem) -> float:
    """The share by which a spreadsheet may have moved x. It shows 0.00000512345 as 5.12E-06."""
    free = x[~problem.integers & (problem.lower < x) & (x < problem.upper) & (x != 0)]
    return float((rounding_error(free, 3) / abs(free)).sum())


def _tolerance(stored: Floats, values: Floats, blur: float) -> Floats:
    """A millionth of each column's own scale, which neither an offset nor an outlier inflates."""
    small, large = abs(stored) + np.quantile(abs(values), [0.25, 0.9], axis=0)
    scale = np.minimum(small, np.ptp(values, axis=0))
    return 1e-6 * scale + 1e-12 * abs(stored) + rounding_error(stored, 6) + 4 * blur * large
