"""The loops of non-dominated sorting. A set of solutions is a bit set: one AND compares 64."""

import numpy as np
from numpy import uint32 as u32
from numpy import uint64 as u64
from numpy.typing import NDArray

from ..._arrays import Floats, Indices
from ..._compile import kernel


@kernel
def sort_keys(columns: Floats) -> tuple[NDArray[u32], int]:
    """32 bits for each value: roughly its size, and then, under the mask, its place."""
    n_obj, n = columns.shape
    keys, mask = np.empty((n_obj, n), u32), 0
    while mask < n - 1:
        mask = 2 * mask + 1
    for j in range(n_obj):
        least = np.inf
        for i in range(n):
            least = min(least, columns[j, i])
        for i in range(n):  # the bits of floats from 0 up sort as the floats do
            above = columns[j, i] / 2 - least / 2 if columns[j, i] > least else 0.0
            keys[j, i] = (2 * int(np.float32(min(above, 1e38)).view(u32)) & ~mask) | i
    return keys, mask


@kernel
def dominator_sets(columns: Floats, keys: NDArray[u32], mask: int) -> NDArray[u64]:
    n_obj, n = columns.shape
    words = u64((n + 63) // 64)  # unsigned indices spare numba a check for negative ones
    sets, seen = np.empty((n, (n + 63) // 64), u64), np.empty((n + 63) // 64, u64)
    order, total, latest = np.empty(n, u64), np.empty(n, np.int64), np.empty(n * n_obj, np.int64)
    sets[:], total[:], latest[:] = ~u64(0), 0, -1  # np.full takes longer to compile

    for j in range(n_obj):  # walk up objective j, and keep in each set those who are no worse
        for k in range(n):  # the keys are rough: insertion corrects the order of close values
            i, place = u64(keys[j, k] & mask), k
            while place and columns[j, order[place - 1]] > columns[j, i]:
                order[place], place = order[place - 1], place - 1
            order[place] = i
        seen[:] = 0
        start = 0
        for k in range(n):
            i = order[k]
            seen[i >> u64(6)] |= u64(1) << (i & u64(63))
            if k == n - 1 or columns[j, order[k + 1]] != columns[j, i]:
                for tied in range(start, k + 1):  # a run of equal values ends here
                    row = order[tied]
                    total[row] += k
                    for w in range(words):
                        sets[row, w] &= seen[w]
                start = k + 1

    # To be no worse anywhere and yet have the same total of places is to be merely equal.
    earlier = np.empty(n, np.int64)  # with `latest`, a linked list for each total
    for a in range(n):
        earlier[a], latest[total[a]] = latest[total[a]], a
        b = a
        while b >= 0:
            sets[a, b >> 6] &= ~(u64(1) << u64(b & 63))
            sets[b, a >> 6] &= ~(u64(1) << u64(a & 63))
            b = earlier[b]
    return sets


@kernel
def peel_fronts(dominators: NDArray[u64], enough: int) -> Indices:
    """Take off one front at a time: those whom no remaining solution dominates."""
    n, words = dominators.shape
    rank, gone, earlier_fronts = np.empty(n, np.int64), np.empty(words, u64), np.empty(words, u64)
    rank[:], gone[:] = n, 0
    front = placed = 0
    while placed < enough:
        for w in range(words):
            earlier_fronts[w] = gone[w]
        for i in range(n):
            if rank[i] == n:
                blocked = u64(0)
                for w in range(words):
                    blocked |= dominators[i, w] & ~earlier_fronts[w]
                free = int(blocked == 0)  # an `if` here would be guessed wrong half the time
                rank[i] -= free * (n - front)
                gone[i >> 6] |= u64(free) << u64(i & 63)
                placed += free
        front += 1
    return rank
