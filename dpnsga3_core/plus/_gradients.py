"""Measure gradients by finite differences, with each real variable scaled to run from 0 to 1."""

import numpy as np

from .._arrays import Floats, Mask
from ..algorithm import Population, Search
from ..problems import Problem

ORIGIN = 4  # the label of all that local search evaluates
# The finite-difference steps to choose from. Like all lengths in local search, they are shares of
# a variable's range. The first suits double precision, and the second float32.
STEPS = (1e-9, 1e-5, 1e-4, 1e-3)
_MAX_LOST = 0.5  # the share of a gradient's length that rounding may hide


def free_reals(problem: Problem) -> Mask:
    """The variables that local search can move."""
    return ~problem.integers & (problem.lower < problem.upper)


class UnitBox:
    """The free real variables, each from 0 to 1. The others stay as they are in `start`."""

    def __init__(self, search: Search, start: Population) -> None:
        problem = search.problem
        self.start, self.free = start, free_reals(problem)
        self._search, self._kinds = search, problem.variable_kinds
        self._low = self._kinds.to_search_scale(problem.lower)[self.free]
        self._high = self._kinds.to_search_scale(problem.upper)[self.free]

    def coordinates(self, solutions: Population) -> Floats:
        X = self._kinds.to_search_scale(solutions.X)[:, self.free]
        return (X - self._low) / (self._high - self._low)

    def evaluate(self, U: Floats) -> tuple[Population, Mask]:
        problem = self._search.problem
        X = self._kinds.to_search_scale(self.start.X).repeat(len(U), axis=0)
        X[:, self.free] = (self._low + U * (self._high - self._low)).clip(self._low, self._high)
        X = self._kinds.from_search_scale(X, problem.lower, problem.upper)
        return self._search.evaluate(X, np.full(len(U), ORIGIN))

    def neighbours(self, step: float) -> tuple[Population, Mask]:
        """For each free variable, evaluate `start` with that one moved a step to the middle."""
        (u,) = self.coordinates(self.start)
        return self.evaluate(u + np.diag(np.where(u < 0.5, step, -step)))


def choose_step(box: UnitBox) -> tuple[float, Population]:
    """The shortest step that the functions do not round away, and the neighbours at that step.

    A value that stays exactly the same may not depend on the variable, or may have too few digits
    to show the change, as in float32. The next longer step tells which.
    """
    step = STEPS[0]
    neighbours, changes = _changes(box, step)
    for longer in STEPS[1:]:
        unchanged = changes == 0
        if not unchanged.any():
            break
        farther, longer_changes = _changes(box, longer)
        sizes = np.nan_to_num(abs(longer_changes))
        lost = np.hypot.reduce(sizes * unchanged, initial=0)
        # Double precision hides the change of a square at its minimum, but that is far smaller.
        noticeable = lost > 1e-8 * abs(_values(box.start)[0])
        if not (noticeable & (lost > _MAX_LOST * np.hypot.reduce(sizes, initial=0))).any():
            break
        step, neighbours, changes = longer, farther, longer_changes
    return step, neighbours


def _changes(box: UnitBox, step: float) -> tuple[Population, Floats]:
    """The neighbours, and a row of changes for each free variable, which is NaN if it failed."""
    neighbours, finite = box.neighbours(step)
    at_start = _values(box.start)
    changes = np.full((len(finite), at_start.shape[1]), np.nan)
    changes[finite] = _values(neighbours) - at_start
    return neighbours, changes


def _values(solutions: Population) -> Floats:
    return np.hstack([solutions.G, solutions.F])


def gradients(moves: Floats, changes: Floats) -> tuple[Floats, Floats]:
    """A gradient for each column of `changes`, in a unit in which it cannot overflow, and that
    unit. Least squares copes with the rows that are missing because they gave NaN.
    """
    units = np.maximum(abs(changes).max(axis=0, initial=0), 1e-300)
    scaled = np.linalg.lstsq(moves, np.nan_to_num(changes / units))[0].T
    return scaled, units
