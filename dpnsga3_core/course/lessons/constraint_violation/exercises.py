"""The exercises of lesson 02: summed and normalised constraint violation."""

from itertools import product

import numpy as np

from ...._arrays import Floats
from ....textbook import violation
from ...checking.exercise import Answer, Cases, Effect, Exercise, Trial

# Six beams: stress above the limit in MPa, and sag above the limit in mm.
BEAMS = np.array([[2, 36], [40, 1], [10, 12], [-5, 50], [80, -4], [25, 20]], dtype=float)


def summed_violation(G: Floats) -> Floats:
    return np.maximum(G, 0).sum(axis=1)


def _mean_over(G: Floats, scale: Floats) -> Floats:
    return (np.maximum(G, 0) / scale).mean(axis=1)


def _inputs(rng: np.random.Generator) -> Cases:
    values = [-3, -0.5, 0, 0.25, 0.5, 2, 4, 10, 50]
    for n, q, _ in product([1, 2, 3, 6], [1, 2, 3], range(5)):
        yield rng.choice(values, (n, q)), rng.choice(values, (min(n + 1, 3), q))
    for worst in (0.999, 1.001, 1e6):  # either side of the floor, and far above it
        yield np.array([[1e-7, -1e-7], [0.5, 3e6]]), np.array([[worst, 2.0], [0.0, -9.0]])
    yield rng.normal(0, 9, (12, 5)), rng.normal(0, 9, (8, 5))


def seventh_beam() -> tuple[float, float]:
    # C is first in both rankings, with a sum of 22 and a cv of (10/80 + 12/50) / 2 = 0.1825.
    # Stress has a larger scale than sag, so we choose a beam that violates only the stress limit.
    return 25, 0  # a sum of 25, and a cv of (25/80) / 2 = 0.156


def _check_beam(answer: Answer) -> str:
    given = answer()
    beam = np.asarray(given)
    if beam.shape != (2,) or beam.dtype.kind not in "fiu" or not np.isfinite(beam).all():
        return f"Return two numbers, for stress and sag; got {given!r}."
    G = np.vstack([BEAMS, beam])
    cv, total = violation(G, BEAMS), summed_violation(G)
    if cv[-1] >= cv[:-1].min() - 1e-12:
        return f"Your beam's cv is {cv[-1]:.4g}, which is not less than C's {cv[:-1].min():.4g}."
    if total[-1] <= total[:-1].min():
        return (
            f"Your beam has the smallest cv, but its summed violation is {total[-1]:.4g}, "
            "and no other beam has a smaller one."
        )
    return ""


EXERCISES = {
    "summed_violation": Exercise(
        summed_violation,
        lambda rng: (case[:1] for case in _inputs(rng)),
        "Set the negative entries to 0, and then add along each row.",
        {
            "A negative g in one constraint must not cancel the violation of another.": (
                lambda G: np.maximum(G.sum(axis=1), 0)
            ),
            "Set negative values to 0 before you add.": lambda G: G.sum(axis=1),
            "A negative g is satisfied, so its violation is 0, not |g|.": (
                lambda G: abs(G).sum(axis=1)
            ),
            "Add along each row (axis=1), not each column.": lambda G: np.maximum(G, 0).sum(axis=0),
            "Add up all the violations of a row, not just its largest.": (
                lambda G: np.maximum(G, 0).max(axis=1)
            ),
        },
        tolerance=1e-12,
    ),
    "violation": Exercise(
        violation,
        _inputs,
        "Set the negative values of G to 0. Divide each column by its largest value in G0, or by 1 "
        "if that is larger. Then take the mean of each row.",
        {
            "Eq. 2 takes the mean over the constraints, not the sum.": (
                lambda G, G0: violation(G, G0) * G.shape[1]
            ),
            "The scale has a floor of 1.": (
                lambda G, G0: _mean_over(G, np.maximum(G0, 0).max(axis=0))
            ),
            "The scale has a floor of 1, also where G0 is negative.": (
                lambda G, G0: _mean_over(G, G0.max(axis=0))
            ),
            "The floor of 1 applies to every scale below 1, not just to 0.": (
                lambda G, G0: _mean_over(G, np.where(G0.max(axis=0) > 0, G0.max(axis=0), 1))
            ),
            "The scale comes from the initial population G0, not from G.": (
                lambda G, G0: violation(G, G)
            ),
            "Each constraint has its own scale: take the maximum of each column.": (
                lambda G, G0: _mean_over(G, np.maximum(G0.max(), 1))
            ),
            "A satisfied constraint has a violation of 0 (Eq. 3).": (
                lambda G, G0: (G / np.maximum(G0.max(axis=0), 1)).mean(axis=1)
            ),
        },
        tolerance=1e-12,
        trial=Trial(
            "violation",
            "MW8",
            limit=1.5,
            auxiliary=False,
            effect=Effect(
                "feasible fraction of the final Population1",
                lambda run: run.history[-1].main.feasible.mean(),
                better="higher",
            ),
            wrong=lambda G, G0: np.zeros(len(G)),
        ),
    ),
    "seventh_beam": Exercise(
        seventh_beam,
        hint="Which adds less to cv: one MPa of stress, or one mm of sag?",
        target=_check_beam,
    ),
}
