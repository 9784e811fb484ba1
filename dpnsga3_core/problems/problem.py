"""`Problem`: objectives to minimise, constraints g <= 0, and a box to search in."""

import numbers
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats
from .._inputs import suggests_keywords
from .returns import ONE_AT_A_TIME, as_row, as_table

MAX_OBJECTIVES = 50
DEFAULT_GENERATIONS = 500

Function = Callable[[Floats], Any]


@suggests_keywords
class Problem:
    """A constrained problem with two or more objectives, all minimised.

    Parameters
    ----------
    objectives, constraints, equalities
        Functions from an (n, D) array to an (n, width) array or a list of columns.
        A constraint holds where g <= 0, an equality where |h| <= `tolerance`.
    lower, upper
        One bound for each variable. Where they are equal, the variable is fixed.
    vectorized
        False for functions that take one solution and return one row.

    Examples
    --------
    >>> mine = Problem(
    ...     objectives=lambda X: [X[:, 0], X[:, 1]],
    ...     constraints=lambda X: 1 - X.sum(axis=1),
    ...     lower=[0, 0], upper=[1, 5],
    ... )
    >>> mine.evaluate([[0.5, 2.0]])
    (array([[0.5, 2. ]]), array([[-1.5]]))
    """

    name: str
    lower: Floats
    upper: Floats
    tolerance: float
    vectorized: bool
    _functions: dict[str, Function]
    same_scale = False  # True where the objectives are known to share one unit, as benchmarks do

    def __init__(
        self,
        objectives: Function,
        constraints: Function | None = None,
        *,
        lower: ArrayLike,
        upper: ArrayLike,
        equalities: Function | None = None,
        tolerance: float = 1e-4,
        vectorized: bool = True,
        name: str = "problem",
    ) -> None:
        given = {"objectives": objectives, "constraints": constraints, "equalities": equalities}
        for role, function in given.items():
            if not callable(function) and (function is not None or role == "objectives"):
                raise TypeError(
                    f"{role} must be one function that returns all of them; got {function!r:.80}."
                )
        if not (isinstance(tolerance, numbers.Real) and 0 <= tolerance < np.inf):
            raise ValueError(f"tolerance must be a finite number, 0 or more; got {tolerance!r}.")
        self._functions = {role: f for role, f in given.items() if f is not None}
        self._widths: dict[str, int] = {}
        self.lower, self.upper = _box(lower, upper)
        self.tolerance = tolerance
        self.vectorized = vectorized
        self.name = name

    def __repr__(self) -> str:
        objectives = f"{self.n_obj} objectives, " if self.n_obj else ""
        return f"<{self.name}: {objectives}{self.n_var} variables>"

    @property
    def n_var(self) -> int:
        return len(self.lower)

    @property
    def n_obj(self) -> int:
        """The number of objectives; 0 until the first evaluation shows it."""
        return self._widths.get("objectives", 0)

    def default_budget(self, pop_size: int) -> int:
        """The evaluations that `minimize` spends unless told otherwise."""
        return DEFAULT_GENERATIONS * pop_size

    def pareto_front(self) -> Floats:
        """Points on the true constrained front. Only the benchmarks know theirs."""
        raise ValueError(
            f"The front of {self.name!r} is not known. Compare results by hypervolume, with the "
            "union of their fronts as the reference."
        )

    def evaluate(self, X: ArrayLike) -> tuple[Floats, Floats]:
        """The objectives F and constraints G of the rows of X. Equalities come last in G."""
        X = np.asarray(X, dtype=float)
        if X.ndim != 2 or X.shape[1] != self.n_var:
            raise ValueError(
                f"X must have shape (n, {self.n_var}), one row a solution; got {X.shape}."
            )
        return self._evaluate(X)

    def _evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        F, G = self._call("objectives", X), np.empty((len(X), 0))
        if "constraints" in self._functions:
            G = self._call("constraints", X)
        if "equalities" in self._functions:
            G = np.hstack([G, np.abs(self._call("equalities", X)) - self.tolerance])
        return F, G

    def _call(self, role: str, X: Floats) -> Floats:
        function = self._functions[role]  # it gets copies, so it may write into its argument
        if not len(X):
            return np.empty((0, self._widths.get(role, 0)))
        if not self.vectorized:
            rows = [as_row(function(x.copy()), role) for x in X]
            for row in rows:
                self._check_width(role, len(X), len(row))
            return np.array(rows)
        try:
            value = function(X.copy())
        except (IndexError, TypeError, ValueError) as error:
            if role in self._widths or not _takes_one_solution(function, X[0], role):
                raise
            raise ValueError(
                f"The {role} function failed on an array of {len(X)} solutions but works on one. "
                + ONE_AT_A_TIME
            ) from error
        table = as_table(value, len(X), role)
        self._check_width(role, *table.shape)
        return table

    def _check_width(self, role: str, n_rows: int, width: int) -> None:
        if role == "objectives" and role not in self._widths:
            check_n_obj(width)
        expected = self._widths.setdefault(role, width)
        if width != expected:
            raise ValueError(
                f"The {role} function changed its width: expected shape ({n_rows}, {expected}), "
                f"got ({n_rows}, {width}). It must return the same columns at every call."
            )


def check_n_obj(n_obj: int) -> None:
    if n_obj < 2:
        raise ValueError(
            f"These algorithms need at least 2 objectives; got {n_obj}. "
            "For one objective, use scipy.optimize (differential_evolution takes constraints)."
        )
    if n_obj > MAX_OBJECTIVES:
        raise ValueError(f"The limit is {MAX_OBJECTIVES} objectives; got {n_obj}.")


def _takes_one_solution(function: Function, x: Floats, role: str) -> bool:
    try:
        as_row(function(x.copy()), role)
    except Exception:
        return False
    return True


def _box(lower: Any, upper: Any) -> tuple[Floats, Floats]:
    low, high = _bounds(lower, "lower"), _bounds(upper, "upper")
    if len(low) != len(high):
        raise ValueError(
            f"lower has {len(low)} values and upper has {len(high)}, so variable "
            f"{min(len(low), len(high))} lacks a bound. Give both for every variable."
        )
    for i, (a, b) in enumerate(zip(low.tolist(), high.tolist(), strict=True)):
        if a > b:
            raise ValueError(f"For variable {i}, lower ({a:g}) is above upper ({b:g}). Swap them.")
        if b - a == np.inf:
            raise ValueError(f"The range of variable {i} overflows. Give it narrower bounds.")
    return low, high


def _bounds(values: Any, name: str) -> Floats:
    array = np.array(values, dtype=object)
    if array.ndim != 1 or not len(array):
        raise ValueError(f"{name} must list one number for each variable; got {values!r:.80}.")
    for i, value in enumerate(array):
        if not isinstance(value, numbers.Real) or not np.isfinite(float(value)):
            raise ValueError(
                f"{name}[{i}] is {value!r}, but variable {i} needs a finite number as its bound."
            )
    return array.astype(float)
