"""Keep n well-spread, non-dominated points, by letting them in one at a time.

A point's gap to another counts only the objectives in which the other is worse. That is the
shift-based distance of Li, Yang and Liu (2014): a point that lags behind its neighbours has a small
gap, however far from them it lies. Dropping the point with the smallest gap, again and again, is
the truncation of SPEA2 (Zitzler, Laumanns and Thiele, 2001).
"""

import numpy as np

from .._arrays import Floats, Indices, Mask
from ._kernels.thinning import Singles, kept_rows


def thin(points: Floats, protected: Mask, n: int, lag_weight: float = 0.0) -> Indices:
    """The rows that stay, in order. The points are scaled, so that about 1 spans the front.

    Each row in turn enters, unless a kept row is at least as good. Those that it dominates
    leave. If that makes n + 1, the one with the smallest gap leaves, a `protected` one last of all.
    `lag_weight` also counts, at that weight, the objectives in which the other point is better.

    >>> points = np.array([[0, 1], [0.5, 0.5], [0.45, 0.6], [0.6, 0.6], [1, 0]])
    >>> thin(points, protected=np.zeros(5, dtype=bool), n=3)
    array([0, 1, 4])
    """
    singles: Singles = np.ascontiguousarray(points, dtype=np.float32)
    bonus = np.where(protected, np.float32(1e30), np.float32(0))
    return kept_rows(singles, bonus, n, np.float32(lag_weight))
