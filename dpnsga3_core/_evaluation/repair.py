"""Apply the user's repair function, which changes each solution before it is evaluated."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._arrays import Floats
from ..problems import Problem
from ..problems._matching import match_labels

REDRAWS = 20  # of a solution that the repair turns into NaN, as X / X.sum() does with zeros


def repaired(problem: Problem, X: Floats, rng: np.random.Generator) -> Floats:
    """X after the problem's repair, if any: within the bounds, and whole where it must be."""
    if problem.user_functions.repair is None or not len(X):
        return X
    X = _applied(problem, X)
    for _ in range(REDRAWS):
        if not (lost := ~np.isfinite(X).all(axis=1)).any():
            return _checked(problem, X)
        X[lost] = _applied(problem, problem.sample(lost.sum(), rng))
    raise ValueError("The repair function keeps returning NaN or inf. It must return solutions.")


def clipped_and_rounded(problem: Problem, X: Floats) -> Floats:
    """X within the bounds, and with whole numbers where they belong. Adding 0 removes any -0.0."""
    return np.clip(np.where(problem.integers, np.rint(X), X), problem.lower, problem.upper) + 0.0


def check_rows_are_independent(problem: Problem) -> None:
    """Warn of x / x.sum(), which a batch passes through without an error."""
    if problem.user_functions.repair is not None and problem.vectorized:
        X = problem.sample(6, np.random.default_rng(0))
        whole, part, again = (_applied(problem, rows) for rows in (X, X[:3], X[:3]))
        if np.array_equal(part, again) and not np.allclose(part, whole[:3], 1e-9, 0):
            warnings.warn(
                "What the repair function does to a solution depends on the others in its batch. "
                "It gets many at once, so write X.sum(axis=1, keepdims=True) for x.sum().",
                stacklevel=6,
            )


def _applied(problem: Problem, X: Floats) -> Floats:
    if problem.vectorized:
        return _call(problem, X)
    rows = []
    for x in X:
        try:
            rows.append(_call(problem, x))
        except IndexError:  # a repair is often written for batches, whatever the simulation takes
            rows.append(_call(problem, x[None]))
    return np.vstack(rows)


def _call(problem: Problem, X: Floats) -> Floats:
    assert problem.user_functions.repair is not None
    given = problem.variable_kinds.argument_maker()(X)
    with np.errstate(invalid="ignore", divide="ignore"):
        answer: Any = problem.user_functions.repair(given)
    if answer is None:
        raise TypeError("The repair function returned None. Return the repaired solutions.")
    if isinstance(given, dict) and isinstance(answer, Mapping):
        answer = _completed(answer, given)
    elif X.ndim == 2 and isinstance(answer, list | tuple) and np.shape(answer) == X.T.shape:
        answer = np.transpose(answer)  # a list holds columns, as the other functions' does
    rows = np.atleast_2d(problem.as_rows(answer, "What the repair function returned"))
    if rows.shape != np.atleast_2d(X).shape:
        raise ValueError(
            f"The repair function must return what it gets, shape {X.shape}; got {rows.shape}."
        )
    return rows


def _completed(answer: Mapping[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """With `variables=`, a repair may return only those that it changes."""
    found = match_labels(list(answer), list(given))
    for i, key in enumerate(answer):
        if [i] not in found:
            raise ValueError(f"The repair function returned {key!r}, which is no variable.")
    return {name: given[name] for name, at in zip(given, found, strict=True) if not at} | {**answer}


def _checked(problem: Problem, X: Floats) -> Floats:
    inside = clipped_and_rounded(problem, X)
    rounding = 1e-12 * np.maximum(abs(problem.lower), abs(problem.upper))
    if len(wrong := np.argwhere(abs(inside - X) > rounding)):
        row, i = wrong[0]
        kind = "a whole number " if problem.integers[i] else ""
        raise ValueError(
            f"The repair function set {problem.variable_names[i]} to {X[row, i]}, but it must be "
            f"{kind}from {problem.lower[i]:g} to "
            f"{problem.upper[i]:g}. Keep to that in the repair, or widen the bounds."
        )
    return inside
