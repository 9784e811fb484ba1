"""Four problems with one objective. g06, g08 and g24 are from the CEC 2006 suite (Liang et al.)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...._arrays import Floats

Formulas = tuple[Floats, list[Floats]]  # the objective, and each constraint


@dataclass(frozen=True, eq=False)
class Task:
    formulas: Callable[[Floats], Formulas]
    lower: Floats
    upper: Floats
    optimum: Floats

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        """Each row's objective f, and its summed violation cv."""
        f, G = self.formulas(X)
        return f, np.maximum(G, 0).sum(axis=0)

    def gap(self, f: Floats) -> Floats:
        """How far f lies above the optimum's, in per cent of that."""
        (best,), _ = self.formulas(self.optimum[None])
        return 100 * (f - best) / abs(best)


def _g06(X: Floats) -> Formulas:
    a, b = X.T
    outside, inside = 100 - (a - 5) ** 2 - (b - 5) ** 2, (a - 6) ** 2 + (b - 5) ** 2 - 82.81
    return (a - 10) ** 3 + (b - 20) ** 3, [outside, inside]


def _g08(X: Floats) -> Formulas:
    a, b = X.T
    waves = np.sin(2 * np.pi * a) ** 3 * np.sin(2 * np.pi * b)
    return -waves / (a**3 * (a + b)), [a**2 - b + 1, 1 - a + (b - 4) ** 2]


def _g24(X: Floats) -> Formulas:
    a, b = X.T
    return -a - b, [b - 2 - 2 * (a * (a - 2)) ** 2, b - 4 * ((a - 1) * (a - 3)) ** 2]


def _band(X: Floats) -> Formulas:
    """C1DTLZ3's constraint at M = 3, with a simple objective: f is the distance from the origin."""
    squared = (X**2).sum(axis=1)
    return np.sqrt(squared), [(squared - 16) * (81 - squared)]


def _task(formulas: Callable[[Floats], Formulas], *lower_upper_optimum: Sequence[float]) -> Task:
    return Task(formulas, *np.array(lower_upper_optimum, dtype=float))


TASKS = {
    "g24": _task(_g24, [0, 0], [3, 4], [2.32952019747762, 3.17849307411774]),
    "g08": _task(_g08, [1e-5, 1e-5], [10, 10], [1.22797135260753, 4.24537336612275]),  # 0 divides
    "g06": _task(_g06, [13, 0], [100, 100], [14.095, 0.84296078921548]),
    "band": _task(_band, [1] + [-20] * 9, [20] * 10, [1] + [0] * 9),
}
