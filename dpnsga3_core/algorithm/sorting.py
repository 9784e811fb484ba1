"""Non-dominated sorting. Sets of solutions are bit sets, so one AND compares 64 at a time."""

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats, Indices
from .._compile import kernel


def front_ranks(F: Floats, enough: int | None = None) -> Indices:
    """Each row's front: 0 if nothing dominates it, 1 if only front 0 does, and so on.

    Sorting stops once `enough` rows are placed; the others all get the rank len(F).

    >>> front_ranks(np.array([[1, 4], [2, 2], [3, 3], [4, 4]])).tolist()
    [0, 0, 1, 2]
    """
    return _peel(dominators(F), len(F) if enough is None else min(enough, len(F)))


def dominators(F: Floats) -> NDArray[np.uint64]:
    """Who dominates whom: bit b of entry [w, i] says that row 64 w + b dominates row i."""
    columns = np.ascontiguousarray(F.T, dtype=float)
    return _dominators(columns, columns.argsort(axis=1))


@kernel
def _dominators(columns: Floats, orders: Indices) -> NDArray[np.uint64]:
    n_obj, n = columns.shape
    sets = np.full(((n + 63) // 64, n), ~np.uint64(0))
    earlier = np.empty(n, np.uint64)
    place = np.empty(n, np.uint64)
    total = np.zeros(n, np.uint64)

    for j in range(n_obj):  # keep those that are no worse in objective j
        end = n - 1
        for k in range(n - 1, -1, -1):  # a row's place is the last among its equals
            if columns[j, orders[j, k]] != columns[j, orders[j, end]]:
                end = k
            place[orders[j, k]] = end
        for w in range(len(sets)):
            seen = np.uint64(0)
            for k in range(n):
                bit = np.uint64(orders[j, k] - 64 * w)
                seen |= np.uint64(bit < np.uint64(64)) << (bit & np.uint64(63))
                earlier[k] = seen
            for i in range(n):
                sets[w, i] &= earlier[place[i]]
        for i in range(n):
            total[i] += place[i]

    order = orders[0]
    for k in range(n):  # no worse anywhere, with the same total of places: merely equal
        i, later = order[k], k
        while later < n and columns[0, order[later]] == columns[0, i]:
            other = order[later]
            if total[other] == total[i]:
                sets[other >> 6, i] &= ~(np.uint64(1) << np.uint64(other & 63))
                sets[i >> 6, other] &= ~(np.uint64(1) << np.uint64(i & 63))
            later += 1
    return sets


@kernel
def _peel(dominators: NDArray[np.uint64], enough: int) -> Indices:
    """Take off one front at a time: those whom no remaining solution dominates."""
    words, n = dominators.shape
    rank = np.full(n, n, np.int64)
    gone = np.zeros(words, np.uint64)
    front = placed = 0
    while placed < enough:
        blocked = np.zeros(n, np.uint64)
        for w in range(words):
            for i in range(n):
                blocked[i] |= dominators[w, i] & ~gone[w]
        for i in range(n):
            if rank[i] == n and not blocked[i]:
                rank[i] = front
                gone[i >> 6] |= np.uint64(1) << np.uint64(i & 63)
                placed += 1
        front += 1
    return rank
