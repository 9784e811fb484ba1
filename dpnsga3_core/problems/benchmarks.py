"""The paper's 13 benchmarks: each is a landscape, a constraint, and the front that they leave."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from .._arrays import Floats
from .._inputs import look_up, suggests_keywords, whole_number
from . import constraints as rule
from .budgets import paper_budget
from .landscapes import (
    DTLZ1,
    DTLZ2,
    DTLZ3,
    DTLZ4,
    MW4,
    MW8,
    MW14,
    Landscape,
    plane_position,
    sphere_position,
)
from .problem import Problem, check_n_obj

Constraint = Callable[[Floats, Floats, Floats], Floats]
FrontRule = Callable[[Floats, Constraint], Floats]  # the unconstrained front -> the constrained one


def _whole(F: Floats, constraint: Constraint) -> Floats:
    return F


def _feasible_part(position: Callable[[Floats], Floats], slack: float = 0) -> FrontRule:
    return lambda F, constraint: F[constraint(F, position(F), np.zeros(len(F))).max(1) <= slack]


def _pushed_out(F: Floats, constraint: Constraint) -> Floats:
    return F / np.sqrt((F**2).sum(axis=1) - 0.75 * (F**2).max(axis=1))[:, None]


_ON_EDGE = 1e-9  # some lattice points lie exactly on a DC boundary; rounding must not decide
_DEFINITIONS: dict[str, tuple[Landscape, Constraint, FrontRule]] = {
    "C1DTLZ1": (DTLZ1, rule.c1_wedge, _whole),
    "C1DTLZ3": (DTLZ3, rule.c1_band, _whole),
    "C2DTLZ2": (DTLZ2, rule.c2_islands, _feasible_part(sphere_position)),
    "C3DTLZ4": (DTLZ4, rule.c3_ellipsoids, _pushed_out),
    "DC1DTLZ1": (DTLZ1, rule.dc1, _feasible_part(plane_position, _ON_EDGE)),
    "DC1DTLZ3": (DTLZ3, rule.dc1, _feasible_part(sphere_position, _ON_EDGE)),
    "DC2DTLZ1": (DTLZ1, rule.dc2, _whole),
    "DC2DTLZ3": (DTLZ3, rule.dc2, _whole),
    "DC3DTLZ1": (DTLZ1, rule.dc3, _feasible_part(plane_position, _ON_EDGE)),
    "DC3DTLZ3": (DTLZ3, rule.dc3, _feasible_part(sphere_position, _ON_EDGE)),
    "MW4": (MW4, rule.mw4, _feasible_part(plane_position)),
    "MW8": (MW8, rule.mw8, _feasible_part(sphere_position)),
    "MW14": (MW14, rule.mw14, _whole),
}
PROBLEMS = tuple(_DEFINITIONS)


class Benchmark(Problem):
    """One of the paper's problems at a given number of objectives. See `get_problem`."""

    same_scale = True

    def __init__(self, name: str, n_obj: int) -> None:
        n_var = _DEFINITIONS[name][0].n_var(n_obj)
        if n_obj > n_var:
            raise ValueError(
                f"{name} has {n_var} variables, so its limit is {n_var} objectives; got {n_obj}."
            )
        super().__init__(self._evaluate, lower=np.zeros(n_var), upper=np.ones(n_var), name=name)
        self.declare_n_obj(n_obj)

    def at(self, y: Floats, g: Floats) -> tuple[Floats, Floats]:
        """F and G at positions y, shape (n, M - 1), and distances g >= 0, shape (n,)."""
        landscape, constraint, _ = _DEFINITIONS[self.name]
        y, g = np.ascontiguousarray(y, dtype=float), np.asarray(g, dtype=float)
        F = landscape.objectives(y, g)
        return F, constraint(F, y, g)

    def _evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        M = self.n_obj
        return self.at(X[:, : M - 1], _DEFINITIONS[self.name][0].distance(X, M))

    def default_budget(self, pop_size: int) -> int:
        return paper_budget(self.name, self.n_obj)

    def pareto_front(self) -> Floats:
        """A sample of the constrained front. It is empty for DC3DTLZ1 at M = 10 and 15."""
        return _front(self.name, self.n_obj).copy()

    def unconstrained_front(self) -> Floats:
        """A sample of the front that the problem would have without its constraints."""
        return _DEFINITIONS[self.name][0].front(self.n_obj)


@lru_cache(maxsize=16)
def _front(name: str, n_obj: int) -> Floats:
    landscape, constraint, constrain = _DEFINITIONS[name]
    return constrain(landscape.front(n_obj), constraint)


@suggests_keywords
def get_problem(name: str, n_obj: int = 3) -> Benchmark:
    """A benchmark by name, whatever its case and punctuation.

    >>> get_problem("c1-dtlz3", n_obj=3)
    <C1DTLZ3: 3 objectives, 12 variables>
    """
    name = look_up(name, PROBLEMS, "problem")
    n_obj = whole_number(n_obj, "n_obj", least=1)
    check_n_obj(n_obj)
    return Benchmark(name, n_obj)
