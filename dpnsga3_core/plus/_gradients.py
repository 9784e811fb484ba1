"""Measure gradients by finite differences, with each real variable scaled to run from 0 to 1."""

import numpy as np

from .._arrays import Floats, Mask
from ..algorithm import Population, Search
from ..problems import Problem

ORIGIN = 4  # the label of all that local search evaluates
STEP = 1e-9  # like all lengths in local search, a share of a variable's range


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


def gradients(moves: Floats, changes: Floats) -> tuple[Floats, Floats]:
    """A gradient for each column of `changes`, in a unit in which it cannot overflow, and that
    unit. Least squares copes with the rows that are missing because they gave NaN.
    """
    units = np.maximum(abs(changes).max(axis=0, initial=0), 1e-300)
    scaled = np.linalg.lstsq(moves, np.nan_to_num(changes / units))[0].T
    return scaled, units
