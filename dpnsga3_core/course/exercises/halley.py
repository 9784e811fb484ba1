"""Lesson 05."""

from itertools import product

import numpy as np

from ..._arrays import Floats
from ...algorithm.p_norm import h_and_derivatives
from .exercise import Cases, Exercise, Trial


def halley_step(point: Floats, p: float) -> float:
    powers, logs = point**p, np.log(point)
    h = np.log(powers.sum())
    slope = (powers * logs).sum() / powers.sum()
    bend = (powers * logs**2).sum() / powers.sum() - slope**2
    return p - h / slope / (1 - h * bend / (2 * slope**2))


def estimate_p(point: Floats) -> float:
    point = point[point > 0]
    if len(point) < 2 or point.max() >= 1:  # no root
        return 1.0
    p = 1.0
    for _ in range(10):
        powers, logs = point**p, np.log(point)
        h, slope = np.log(powers.sum()), powers @ logs / powers.sum()
        bend = powers @ logs**2 / powers.sum() - slope**2
        p -= 2 * h * slope / (2 * slope**2 - h * bend)  # Eq. 6, rearranged
        if not 0.1 < p < 20:
            return 1.0
    return p


def _step(point: Floats, p: float, weight: float, offset: float = 0) -> float:
    """Eq. 6 with `weight` in place of its 1/2, and `offset` times h'^2 added to h''."""
    h, slope, bend = h_and_derivatives(point, p)
    return p - h / slope / (1 - weight * h * (bend + offset * slope**2) / slope**2)


def _one_step_only(point: Floats) -> float:
    return 1.0 if estimate_p(point) == 1 else halley_step(point[point > 0], 1)


def _on_fronts(rng: np.random.Generator) -> list[Floats]:
    shapes = product([2, 3, 6], [2, 0.6, 1.5, 3], range(2))
    return [(rng.dirichlet(np.full(M, 4)) ** (1 / p)).round(2).clip(0.01) for M, p, _ in shapes]


def _steps(rng: np.random.Generator) -> Cases:
    return product([np.array([0.6, 0.8]), *_on_fronts(rng)], [1.0, 1.7])


def _points(rng: np.random.Generator) -> Cases:
    odd = [
        [0.6, 0.8],
        [0.5, 0.5],
        [1.2, 0.5],
        [0.7, 0.0],
        [0.99, 0.99],
        [0.6, 0.0, 0.8],
        [0.0, 0.0],
    ]
    return ((np.array(point),) for point in [*odd, *_on_fronts(rng)])


EXERCISES = {
    "halley_step": Exercise(
        halley_step,
        _steps,
        "Compute h, h' and h'' from the formulas above, and print them for the worked example.",
        {
            "That is Newton's step. Halley's divides it by 1 - h h'' / (2 h'^2).": (
                lambda point, p: _step(point, p, 0)
            ),
            "The 2 in Halley's correction is missing.": lambda point, p: _step(point, p, 1),
            "The correction is 1 minus the fraction, not 1 plus.": lambda point, p: _step(
                point, p, -0.5
            ),
            "h'' has a second term: subtract h'^2.": lambda point, p: _step(
                point, p, 0.5, offset=1
            ),
        },
    ),
    "estimate_p": Exercise(
        estimate_p,
        _points,
        "Drop the zeros. Return 1 if there is no root or p leaves (0.1, 20). "
        "Otherwise iterate from 1.",
        {
            "One step is not enough: repeat it until p settles.": _one_step_only,
            "Leave out the zero coordinates, and solve with the rest.": (
                lambda point: estimate_p(point) if point.all() else 1.0
            ),
        },
        tolerance=1e-3,
        trial=Trial("estimate_p", "C2DTLZ2", limit=1.4, pop_size=24, max_evals=7200),
    ),
}
