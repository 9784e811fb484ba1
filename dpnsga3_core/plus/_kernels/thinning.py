"""The loop of `plus/thinning.py`, in single precision, so that the CPU does more at a time.

There are n + 1 slots for the points that are kept. All gaps are squared.
"""

import numpy as np
from numpy import float32 as f32
from numpy.typing import NDArray

from ..._arrays import Indices
from ..._compile import kernel

Singles = NDArray[f32]


@kernel
def kept_rows(points: Singles, bonus: Singles, n: int, lag_weight: f32) -> Indices:
    """A row's `bonus` is added to its gap when one must leave. It is huge for a protected row."""
    size = n + 1
    kept, rows = np.zeros((points.shape[1], size), f32), np.full(size, -1)
    vacant, gap = np.full(size, np.inf, f32), np.full(size, np.inf, f32)  # vacant is 0 if taken
    slot_bonus, nearest = np.zeros(size, f32), np.full(size, -1)
    lead, lag, work = np.empty(size, f32), np.empty(size, f32), np.empty(size, f32)
    count, smallest_gap = 0, f32(0)

    for i in range(len(points)):
        _compare(points, i, kept, vacant, lead, lag)
        own_gap = _least(lead)
        if own_gap == 0:  # a kept point is at least as good in every objective
            continue
        other_gap, count_if_none_leave = _least(lag), count + 1
        if lag_weight == 0 and count == n and own_gap + bonus[i] < min(smallest_gap, other_gap):
            continue  # it would enter only to be the one that leaves
        slot = _find(vacant, f32(np.inf))
        if other_gap == 0:
            for k in range(size):
                if lag[k] == 0:
                    vacant[k] = gap[k] = lead[k] = lag[k] = np.inf
                    count -= 1
        _mix(lead, lag, lag_weight)
        own_gap = _least(lead)

        for k in range(size):
            nearest[k] = slot if lag[k] < gap[k] else nearest[k]
            gap[k] = min(gap[k], lag[k])
        for j in range(points.shape[1]):
            kept[j, slot] = points[i, j]
        rows[slot], slot_bonus[slot], vacant[slot] = i, bonus[i], 0
        gap[slot], nearest[slot] = own_gap, _find(lead, own_gap)
        count += 1

        if count > n:
            for k in range(size):
                work[k] = gap[k] + slot_bonus[k]
            k = _find(work, _least(work))
            vacant[k], gap[k], count = np.inf, np.inf, count - 1
        if count < count_if_none_leave:  # a point that lost its nearest neighbour needs another
            for k in range(size):
                if vacant[nearest[k]] > 0 and vacant[k] == 0:
                    _compare(points, rows[k], kept, vacant, lead, lag)
                    _mix(lead, lag, lag_weight)
                    lead[k] = np.inf
                    gap[k] = _least(lead)
                    nearest[k] = _find(lead, gap[k])
        smallest_gap = _least(gap)

    stays = np.zeros(len(points), np.bool_)
    for k in range(size):
        if vacant[k] == 0:
            stays[rows[k]] = True
    return stays.nonzero()[0]


@kernel
def _compare(
    points: Singles, i: int, kept: Singles, vacant: Singles, lead: Singles, lag: Singles
) -> None:
    """Fill `lead` with row i's gap to each slot, and `lag` with each slot's gap to row i."""
    for k in range(len(lead)):
        lead[k] = lag[k] = vacant[k]
    for j in range(points.shape[1]):
        x = points[i, j]
        for k in range(len(lead)):
            step = kept[j, k] - x
            ahead = step if step > 0 else f32(0)
            behind = step - ahead
            lead[k] += ahead * ahead
            lag[k] += behind * behind


@kernel
def _mix(lead: Singles, lag: Singles, lag_weight: f32) -> None:
    if lag_weight:
        for k in range(len(lead)):
            lead[k], lag[k] = lead[k] + lag_weight * lag[k], lag[k] + lag_weight * lead[k]


@kernel
def _least(values: Singles) -> f32:
    """min for values of at least 0, whose bit patterns sort as they do, and many at a time."""
    bits, least = values.view(np.int32), np.int32(0x7F800000)
    for k in range(len(bits)):
        least = min(least, bits[k])
    return np.int32(least).view(f32)


@kernel
def _find(values: Singles, value: f32) -> int:
    first = size = np.int32(len(values))
    for k in range(size):  # a loop that never ends early runs many at a time
        first = min(first, np.int32(k) if values[k] == value else size)
    return int(first) if first < size else 0
