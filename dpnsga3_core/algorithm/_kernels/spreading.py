"""Pick well-spread points from a large front."""

import numpy as np

from ..._arrays import Floats, Indices, Mask
from ..._compile import kernel


@kernel
def stand_ins(columns: Floats, main: Floats) -> Mask:
    """For each row of `main`, mark the nearest point that is no worse. The points are columns."""
    n_obj, size = columns.shape
    marked, distance = np.zeros(size, np.bool_), np.empty(size)
    for row in range(len(main)):
        for j in range(n_obj):
            for i in range(size):
                lead = main[row, j] - columns[j, i]
                distance[i] = (distance[i] if j else 0.0) + (lead if lead >= 0 else np.inf)
        nearest = 0
        for i in range(size):  # argmin would take longer to compile
            if distance[i] < distance[nearest]:
                nearest = i
        marked[nearest] = True
    return marked


@kernel
def farthest_first(columns: Floats, ends: Indices, preferred: Mask, n: int) -> Indices:
    """Pick n points: the `ends`, and then always the farthest from those picked, `preferred` first.

    The points are the columns, and lie in the unit cube.
    """
    n_obj, size = columns.shape
    picks, count = np.empty(n, np.int64), 0
    gap, distance = np.empty(size), np.empty(size)  # both squared. A gap of -inf marks a pick
    for i in range(size):
        gap[i] = n_obj
    for turn in range(len(ends) + n):
        pick, best = 0, -np.inf
        if turn < len(ends):
            pick = ends[turn]
        else:
            for i in range(size):
                priority = gap[i] + (n_obj + 1) * preferred[i]
                if priority > best:
                    pick, best = i, priority
        if count == n or gap[pick] < 0:
            continue
        picks[count] = pick
        count += 1
        for j in range(n_obj):
            for i in range(size):
                distance[i] = (distance[i] if j else 0.0) + (columns[j, i] - columns[j, pick]) ** 2
        for i in range(size):
            gap[i] = min(gap[i], distance[i]) + 0.0  # + 0 for speed, as in `greedy._lower`
        gap[pick] = -np.inf
    return picks
