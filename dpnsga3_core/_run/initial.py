"""The rows that a run starts from: an array, a table, or what an earlier run ended with."""

from collections import OrderedDict
from contextlib import suppress
from typing import Any

import numpy as np

from .._arrays import Floats
from ..algorithm import Generation, Population
from ..problems import Problem
from ..result import Result, _variable_columns

EARLIER_RUN = (Result, Generation, Population)  # these may hold more rows than are needed


def checked_initial(initial: Any, problem: Problem) -> Floats:
    X = _rows(initial, problem)
    if X.ndim != 2 or X.shape[1] != problem.n_var:
        raise ValueError(f"initial must have shape (n, {problem.n_var}); got {X.shape}.")
    inside = np.clip(X, problem.lower, problem.upper)
    with np.errstate(over="ignore"):  # float32's 0.1 is above 0.1, and still means that bound
        short = np.float16 if getattr(initial, "dtype", None) == np.float16 else np.float32
        rounded = (X.astype(short) == inside.astype(short)) & np.isfinite(X.astype(short))
    if len(outside := np.argwhere((inside != X) & ~rounded)):
        row, i = outside[0]
        raise ValueError(
            f"Row {row} of initial has variable {i} = {X[row, i]}, outside its bounds "
            f"[{problem.lower[i]}, {problem.upper[i]}]. Clip it or widen the bounds."
        )
    if len(fractions := np.argwhere(problem.integers & (np.rint(inside) != inside))):
        row, i = fractions[0]
        raise ValueError(
            f"Row {row} of initial has variable {i} = {X[row, i]}, but that variable is an "
            "integer. Round it first."
        )
    return inside


def _rows(initial: Any, problem: Problem) -> Floats:
    if initial is None or (isinstance(initial, list | tuple) and not initial):
        return np.empty((0, problem.n_var))
    if isinstance(initial, Result):  # its front first, and then the rest of its population
        X = np.vstack([initial.X, initial.population.X])
        X = X[np.sort(np.unique(X, axis=0, return_index=True)[1])]
        return problem.as_rows(OrderedDict(_variable_columns(initial, X)), "initial")
    if isinstance(initial, Generation | Population):
        return np.array((initial.main if isinstance(initial, Generation) else initial).X)
    if type(initial).__module__.startswith("pymoo") and hasattr(initial, "get"):
        initial = initial.get("X")
        initial = initial.tolist() if getattr(initial, "dtype", None) == np.dtype("O") else initial
    X = np.atleast_2d(problem.as_rows(initial, "initial"))
    if (
        isinstance(initial, np.ndarray)
        and initial.dtype.kind in "iuf"
        and problem.variable_kinds.by_name
    ):
        with suppress(ValueError):
            return _positions_or_options(X, problem.as_rows(X.tolist(), "initial"), problem)
    return X


def _positions_or_options(as_positions: Floats, as_options: Floats, problem: Problem) -> Floats:
    """An array may be an earlier `result.X`, or hold options that are numbers."""
    unordered = problem.variable_kinds.unordered
    columns = as_positions[:, unordered]
    fits = (columns % 1 == 0) & (columns >= 0) & (columns <= problem.upper[unordered])
    if fits.all() and not np.array_equal(as_positions, as_options, equal_nan=True):
        raise TypeError(
            "initial is an array whose numbers could be a Choice's options, or their positions as "
            "in result.X. Pass the Result itself, or the options in a table or a list."
        )
    return as_options
