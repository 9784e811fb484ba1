"""Idea 1: remember the best feasible solutions.

While ε is large, Population1 trades feasible solutions for infeasible ones with better objectives,
and may never find them again. An archive beside the population, as in SPEA2, forgets nothing good.
"""

import numpy as np

from ..algorithm import Population
from ..algorithm.normalise import lowest, spans
from .thinning import thin


def remember(archive: Population, newcomers: Population, n: int) -> Population:
    """The next archive: at most n feasible, non-dominated solutions, spread along their front."""
    feasible = newcomers.feasible.nonzero()[0]
    if not len(feasible):
        return archive
    pool = archive + newcomers[feasible]
    T = pool.F - lowest(pool.F)
    scale = spans(T)
    if len(archive) > 1:  # the archive sets the scale, since a poor newcomer may lie very far out
        highest = -lowest(-archive.F)  # quicker than .max(axis=0) on short rows
        scale = np.maximum(highest - lowest(archive.F), 1e-12 * scale)
    points = T / scale

    # Each objective's best stays. A small share of all objectives is added, so that a point that
    # is barely better in one, and far worse in the others, does not count as the best.
    weighted = points.T + points @ np.full(len(scale), 1e-3)
    protected = np.zeros(len(pool), dtype=bool)
    protected[weighted.argmin(axis=1)] = True
    return pool[thin(points, protected, n)]
