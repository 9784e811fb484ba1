"""Eq. 7-9 and Algorithm 3: who stays in Population2. Constraints play no part here."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._arrays import Floats, Indices
from ._kernels.greedy import greedy_picks
from .normalise import axis_extremes, lowest, normalising_scale
from .p_norm import central_point, estimate_p, p_norm
from .sorting import front_ranks


class Survivors(NamedTuple):
    rows: Indices  # best first
    rank: Indices
    score: Floats
    p: float


def convergence(points: Floats, p: float) -> Floats:
    """Eq. 7, kept off zero so that Eq. 9 may divide by it."""
    return np.maximum(p_norm(points, p), 1e-12)


def survival_picks(front: Floats, extremes: Indices, p: float, n: int) -> tuple[Indices, Floats]:
    """Algorithm 3's first n picks in order, and the score that each had when it was picked.

    The extreme points (no row twice) come first and score infinity. Each later pick is the row
    with the largest (distance to the nearest pick + to the second nearest) / convergence.
    The paper prints arg min, which would keep the most crowded solutions.
    """
    front = np.ascontiguousarray(front, dtype=float)
    return greedy_picks(front, convergence(front, p), np.asarray(extremes), float(p), n)


def survival_score(front: Floats, extremes: Indices, p: float, n: int) -> Floats:
    """Eq. 9 for each row of the normalised first front. Only n can stay: the rest score 0."""
    picks, values = survival_picks(front, extremes, p, n)
    score = np.zeros(len(front))
    score[picks] = values
    return score


def select_auxiliary(
    F: Floats,
    n: int,
    estimate_p: Callable[[Floats], float] = estimate_p,
    survival_score: Callable[[Floats, Indices, float, int], Floats] = survival_score,
) -> Survivors:
    """The n best rows of F, by front and then by survival score."""
    rank = front_ranks(F, enough=n)
    first = (rank == 0).nonzero()[0]

    front = F.take(first, axis=0)
    ideal = lowest(front)
    front = front - ideal
    corners = axis_extremes(front)
    scale = normalising_scale(front, corners)
    front, extremes = front / scale, np.array(sorted(set(corners.tolist())))

    p = estimate_p(central_point(front, extremes))  # Eq. 6
    score = np.zeros(len(F))
    score[first] = survival_score(front, extremes, p, n)  # Algorithm 3
    rows = first
    if len(first) < n:
        later = ((rank > 0) & (rank < len(F))).nonzero()[0]
        score[later] = 1 / convergence((F.take(later, axis=0) - ideal) / scale, p)
        rows = np.concatenate([first, later])

    rows = rows[np.lexsort((-score[rows], rank[rows]))[:n]]
    return Survivors(rows, rank[rows], score[rows], p)
