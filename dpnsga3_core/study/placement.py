"""How low can IGD go? Place n points on a front as well as k-medians can."""

import numpy as np
from scipy.spatial import KDTree

from .._arrays import Floats


def well_placed(front: Floats, n: int, rounds: int = 60) -> Floats:
    """n points that nearly minimise the mean distance from `front`. They need not lie on it."""
    points, gaps = [front[0]], np.full(len(front), np.inf)
    while len(points) < n:  # start spread out: always add the farthest point
        gaps = np.minimum(gaps, np.linalg.norm(front - points[-1], axis=1))
        points.append(front[gaps.argmax()])
    centres = np.array(points)
    for _ in range(rounds):  # Weiszfeld's step moves each towards the median of those nearest to it
        gaps, owner = KDTree(centres).query(front)
        pull = 1 / np.maximum(gaps, 0.01)
        sums = np.array([np.bincount(owner, pull * column, n) for column in front.T])
        centres = (sums / np.bincount(owner, pull, n)).T
    return centres
