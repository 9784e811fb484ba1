"""The exercises of lesson 05: Halley's method, and the estimate of p."""

from functools import partial
from itertools import product

import numpy as np

from ...._arrays import Floats
from ....algorithm.p_norm import P_MAX, P_MIN, h_and_derivatives
from ....textbook import estimate_p, halley_step
from ...checking.exercise import Answer, Cases, Effect, Exercise, Run, Trial


def fooling_point() -> list[float]:
    # Two large coordinates and a small one bend h sharply. The root is near 6.6, but Halley's
    # correction reverses the direction of the first step, so the next p is below 0.
    return [0.9, 0.9, 0.1]


def _root(point: Floats) -> float | None:
    """The p in the allowed range that gives `point` norm 1, by a method that cannot fail."""
    low, high = P_MIN, P_MAX
    if point.max() >= 1 or not (point**low).sum() > 1 > (point**high).sum():
        return None
    while high - low > 1e-10:  # bisection
        middle = (low + high) / 2
        low, high = (middle, high) if (point**middle).sum() > 1 else (low, middle)
    return low


def _check_point(answer: Answer) -> str:
    given = answer()
    point = np.array(given, dtype=float)
    if point.shape != (3,) or not np.all((point >= 0.05) & (point <= 0.95)):
        return f"Return three numbers, each from 0.05 to 0.95; got {given!r:.60}."
    if (root := _root(point)) is None:
        return f"No p between {P_MIN:g} and {P_MAX:g} gives that point norm 1."
    if abs(estimate_p(point) - root) < 1e-3:
        return f"The right p for that point is {root:.3f}, and Halley's method finds it."
    return ""


def _mistaken_step(point: Floats, p: float, weight: float, offset: float = 0) -> float:
    """Eq. 6 with `weight` in place of its 1/2, and `offset` times h'^2 added to h''."""
    h, slope, bend = h_and_derivatives(point, p)
    return p - h / slope / (1 - weight * h * (bend + offset * slope**2) / slope**2)


def _mistaken_estimate(
    point: Floats, steps: int = 10, low: float = P_MIN, high: float = P_MAX, top: float = 1
) -> float:
    point, p = point[point > 0], 1.0
    if len(point) < 2 or point.max() >= top:
        return 1.0
    for _ in range(steps):
        p = halley_step(point, p)
        if not low < p < high:
            return 1.0
    return p


def _on_fronts(rng: np.random.Generator) -> list[Floats]:
    shapes = product([2, 3, 6], [2, 0.6, 1.5, 3], range(2))
    return [(rng.dirichlet(np.full(M, 4)) ** (1 / p)).round(2).clip(0.01) for M, p, _ in shapes]


def _steps(rng: np.random.Generator) -> Cases:
    odd = [np.array([0.5, 0.001]), np.array([0.9, 0.9, 0.1])]  # these step out of range
    return product([np.array([0.6, 0.8]), *_on_fronts(rng), *odd], [1.0, 1.7])


def _points(rng: np.random.Generator) -> Cases:
    simple = [[0.6, 0.8], [0.5, 0.5], [1.2, 0.5], [0.7, 0.0], [0.0, 0.0], [0.6, 0.0, 0.8]]
    limits = [[0.5 ** (1 / p)] * 2 for p in (70, 20.05, 19.95, 0.101, 0.099)]
    edges = [[1.0, 0.2], [1.0, 0.01], [0.9, 0.001], [0.999, 0.5], [0.9999, 0.3], [0.3, 0.3, 0.0005]]
    # These have a root, but Halley's method takes p out of the allowed range.
    escaping = [[0.5, 0.001], [0.97, 0.97, 0.2], [0.96, 0.96, 0.1]]
    points = [*simple, *limits, *edges, *_on_fronts(rng), *escaping]
    return ((np.array(point),) for point in points)


def _unevenness(run: Run) -> float:
    """Members in the middle half of a round front against the rest, the larger count on top."""
    F = np.array([each.auxiliary.F for each in run.history[-30:] if each.auxiliary is not None])
    middle = np.sum(abs(np.arctan2(F[..., 1], F[..., 0]) - np.pi / 4) < np.pi / 8, axis=1).mean()
    ends = F.shape[1] - 1 - middle  # each extreme point serves one side only, so counts half
    return max(middle, ends) / min(middle, ends) if min(middle, ends) > 0 else np.nan


EXERCISES = {
    "halley_step": Exercise(
        halley_step,
        _steps,
        "Compute h, h' and h'' from the formulas above, and print them for the worked example.",
        {
            "That is Newton's step. Halley's method divides it by 1 - h h'' / (2 h'^2).": (
                partial(_mistaken_step, weight=0)
            ),
            "The 2 in Halley's correction is missing.": partial(_mistaken_step, weight=1),
            "The correction is 1 minus the fraction, and not 1 plus it.": (
                partial(_mistaken_step, weight=-0.5)
            ),
            "h'' has a second term: subtract h'^2.": partial(_mistaken_step, weight=0.5, offset=1),
            "That is the length of the step. Return the next p.": (
                lambda point, p: halley_step(point, p) - p
            ),
        },
    ),
    "estimate_p": Exercise(
        estimate_p,
        _points,
        "Remove the zeros. Return 1 if fewer than two coordinates are left, or if one is 1 or "
        "more. Otherwise take ten steps from p = 1, and return 1 as soon as p leaves the range "
        "from 0.1 to 20.",
        {
            "One step is not enough. Take ten steps.": partial(_mistaken_estimate, steps=1),
            "Three steps are usually enough, but not here. Take ten.": (
                partial(_mistaken_estimate, steps=3)
            ),
            "Leave out the zero coordinates, and solve with the rest.": (
                lambda point: estimate_p(point) if point.all() else 1.0
            ),
            "There is a lower limit too: return 1 if p falls to 0.1.": (
                partial(_mistaken_estimate, low=0)
            ),
            "There is an upper limit too: return 1 if p reaches 20.": (
                partial(_mistaken_estimate, high=np.inf)
            ),
            "With a coordinate of exactly 1 there is no root either.": (
                partial(_mistaken_estimate, top=1 + 1e-9)
            ),
        },
        also_right=(lambda point: _root(point) or 1.0,),
        tolerance=1e-5,
        trial=Trial(
            "estimate_p",
            "C2DTLZ2",
            limit=1.4,
            pop_size=24,
            max_evals=4800,
            effect=Effect("Population2's unevenness (1 is even)", _unevenness),
            wrong=lambda point: 0.5,
        ),
    ),
    "fooling_point": Exercise(
        fooling_point,
        hint="Halley's method is exact on the diagonal, so look far from it. Loop over many random "
        "points, and find one whose p-norm with the estimated p is not 1.",
        target=_check_point,
        lends=("estimate_p", "halley_step", "p_norm"),
    ),
}
