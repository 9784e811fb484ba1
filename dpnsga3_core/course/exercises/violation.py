"""Lesson 02."""

from itertools import product

import numpy as np

from ..._arrays import Floats
from .exercise import Cases, Exercise, Trial


def summed_violation(G: Floats) -> Floats:
    return np.maximum(G, 0).sum(axis=1)


def violation(G: Floats, G0: Floats) -> Floats:
    scale = np.maximum(G0.max(axis=0), 1)  # one for each constraint
    return (np.maximum(G, 0) / scale).mean(axis=1)


def _mean_over(G: Floats, scale: Floats) -> Floats:
    return (np.maximum(G, 0) / scale).mean(axis=1)


def _inputs(rng: np.random.Generator) -> Cases:
    values = [-3, -0.5, 0, 0.25, 0.5, 2, 4, 10, 50]
    for n, q, _ in product([1, 2, 3, 6], [1, 2, 3], range(5)):
        yield rng.choice(values, (n, q)), rng.choice(values, (min(n + 1, 3), q))


EXERCISES = {
    "summed_violation": Exercise(
        summed_violation,
        lambda rng: (case[:1] for case in _inputs(rng)),
        "Set the negative entries to 0, then add along each row: one number a solution.",
        {
            "Room to spare in one constraint must not cancel the violation of another.": (
                lambda G: np.maximum(G.sum(axis=1), 0)
            ),
            "A satisfied constraint counts 0: clip before you add.": lambda G: G.sum(axis=1),
            "A negative g is satisfied, so it counts 0 and not |g|.": lambda G: abs(G).sum(axis=1),
            "Add along each row (axis=1), not each column.": lambda G: np.maximum(G, 0).sum(axis=0),
        },
    ),
    "violation": Exercise(
        violation,
        _inputs,
        "Clip G at 0, divide each column by max(its largest value in G0, 1), and average each row.",
        {
            "Eq. 2 takes the mean over the constraints, not the sum.": (
                lambda G, G0: violation(G, G0) * G.shape[1]
            ),
            "The scale has a floor of 1.": lambda G, G0: _mean_over(
                G, np.maximum(G0, 0).max(axis=0)
            ),
            "The scale has a floor of 1, also where G0 is negative.": (
                lambda G, G0: _mean_over(G, G0.max(axis=0))
            ),
            "The floor of 1 applies to every scale below 1, not just to 0.": (
                lambda G, G0: _mean_over(G, np.where(G0.max(axis=0) > 0, G0.max(axis=0), 1))
            ),
            "The scale comes from the initial population G0, not from G.": lambda G, G0: violation(
                G, G
            ),
            "Each constraint has its own scale: take the maximum of each column.": (
                lambda G, G0: _mean_over(G, np.maximum(G0.max(), 1))
            ),
            "A satisfied constraint counts 0 (Eq. 3).": (
                lambda G, G0: (G / np.maximum(G0.max(axis=0), 1)).mean(axis=1)
            ),
        },
        trial=Trial("violation", "C3DTLZ4", limit=2.4),
    ),
}
