"""Lesson 04."""

from itertools import product

import numpy as np

from ..._arrays import Floats
from .exercise import Cases, Exercise


def intercepts(corners: Floats) -> Floats:
    # The plane is a . f = 1. Every corner lies on it, and it cuts axis j at 1 / a_j.
    return 1 / np.linalg.solve(corners, np.ones(len(corners)))


def nearest_direction(point: Floats, directions: Floats) -> int:
    distances = []
    for w in directions:
        foot = (point @ w) / (w @ w) * w  # the nearest point on the line through w
        distances.append(np.linalg.norm(point - foot))
    return int(np.argmin(distances))


def _corners(rng: np.random.Generator) -> Cases:
    yield (np.array([[2.0, 0], [0, 4]]),)
    for M, _ in product([2, 3, 5], range(6)):
        yield (np.diag(rng.integers(2 * M, 6 * M, M)) + rng.integers(0, 2, (M, M)) * 1.0,)


def _points(rng: np.random.Generator) -> Cases:
    for (M, k), _ in product([(2, 2), (2, 3), (3, 4), (5, 8)], range(25)):
        point = rng.integers(1, 30, M) / 10
        directions = rng.dirichlet(np.ones(M), k).round(2)
        along = np.sort(directions @ point / np.linalg.norm(directions, axis=1))
        if along[-1] - along[-2] > 1e-6:  # no ties, so there is one right answer
            yield point, directions


EXERCISES = {
    "intercepts": Exercise(
        intercepts,
        _corners,
        "Write the plane as a . f = 1, and solve for a with np.linalg.solve.",
        {
            "Those are the plane's coefficients. It cuts the axes at their reciprocals.": (
                lambda corners: 1 / intercepts(corners)
            ),
            "Each corner is a row, so no transpose is needed.": lambda corners: intercepts(
                corners.T
            ),
            "That is the fall-back. A corner need not lie on its axis.": lambda corners: (
                corners.max(axis=0)
            ),
        },
    ),
    "nearest_direction": Exercise(
        nearest_direction,
        _points,
        "Project the point onto each line, measure what is left over, and return the row number.",
        {
            "Measure to the whole line through w, not to the point w.": (
                lambda point, W: np.linalg.norm(W - point, axis=1).argmin()
            ),
            "The directions are not of length 1: divide by each one's length.": (
                lambda point, W: (W @ point).argmax()
            ),
            "The foot of the perpendicular is (f . w) / (w . w) * w: divide by w . w.": (
                lambda point, W: np.linalg.norm(point - (W @ point)[:, None] * W, axis=1).argmin()
            ),
        },
    ),
}
