"""Keep n well-spread, non-dominated points, by letting them in one at a time.

A point's gap to another counts only the objectives in which the other is worse. That is the
shift-based distance of Li, Yang and Liu (2014): a point that lags behind its neighbours has a small
gap, however far from them it lies. Dropping the point with the smallest gap, again and again, is
the truncation of SPEA2 (Zitzler, Laumanns and Thiele, 2001).
"""

import numpy as np
from numpy import float32 as f32
from numpy.typing import NDArray

from .._arrays import Floats, Indices, Mask
from .._compile import kernel

Singles = NDArray[f32]  # single precision: the loops run twice as wide


def thin(points: Floats, protected: Mask, n: int, lag_weight: float = 0.0) -> Indices:
    """The rows that stay, in order. The points are scaled, so that about 1 spans the front.

    Each row in turn enters, unless one that is in is at least as good. Those that it dominates
    leave. If that makes n + 1, the one with the smallest gap leaves, a `protected` one last of all.
    `lag_weight` also counts, at that weight, the objectives in which the other point is better.

    >>> points = np.array([[0, 1], [0.5, 0.5], [0.45, 0.6], [0.6, 0.6], [1, 0]])
    >>> thin(points, protected=np.zeros(5, dtype=bool), n=3)
    array([0, 1, 4])
    """
    shields = np.where(protected, f32(1e30), f32(0))
    return _thin(np.ascontiguousarray(points, dtype=f32), shields, n, f32(lag_weight))


@kernel
def _thin(points: Singles, shields: Singles, n: int, lag_weight: f32) -> Indices:
    size = n + 1  # seats. All gaps below are squared
    held, rows = np.zeros((points.shape[1], size), f32), np.full(size, -1)
    vacant, gap = np.full(size, np.inf, f32), np.full(size, np.inf, f32)  # vacant is 0 if taken
    shield, nearest = np.zeros(size, f32), np.full(size, -1)
    lead, lag, work = np.empty(size, f32), np.empty(size, f32), np.empty(size, f32)
    count, least = 0, f32(0)

    for i in range(len(points)):
        _compare(points, i, held, vacant, lead, lag)
        mine = _least(lead)
        if mine == 0:  # it leads some point in nothing
            continue
        theirs, before = _least(lag), count + 1
        if lag_weight == 0 and count == n and mine + shields[i] < min(least, theirs):
            continue  # it would enter only to be the one that leaves
        seat = _find(vacant, f32(np.inf))
        if theirs == 0:
            for k in range(size):
                if lag[k] == 0:
                    vacant[k] = gap[k] = lead[k] = lag[k] = np.inf
                    count -= 1
        _mix(lead, lag, lag_weight)
        mine = _least(lead)

        for k in range(size):
            nearest[k] = seat if lag[k] < gap[k] else nearest[k]
            gap[k] = min(gap[k], lag[k])
        for j in range(points.shape[1]):
            held[j, seat] = points[i, j]
        rows[seat], shield[seat], vacant[seat] = i, shields[i], 0
        gap[seat], nearest[seat] = mine, _find(lead, mine)
        count += 1

        if count > n:
            for k in range(size):
                work[k] = gap[k] + shield[k]
            k = _find(work, _least(work))
            vacant[k], gap[k], count = np.inf, np.inf, count - 1
        if count < before:  # those who lost their nearest neighbour look for another
            for k in range(size):
                if vacant[nearest[k]] > 0 and vacant[k] == 0:
                    _compare(points, rows[k], held, vacant, lead, lag)
                    _mix(lead, lag, lag_weight)
                    lead[k] = np.inf
                    gap[k] = _least(lead)
                    nearest[k] = _find(lead, gap[k])
        least = _least(gap)

    stays = np.zeros(len(points), np.bool_)
    for k in range(size):
        if vacant[k] == 0:
            stays[rows[k]] = True
    return stays.nonzero()[0]


@kernel
def _compare(
    points: Singles, i: int, held: Singles, vacant: Singles, lead: Singles, lag: Singles
) -> None:
    """Fill `lead` with row i's gap to each seat, and `lag` with each seat's gap to row i."""
    for k in range(len(lead)):
        lead[k] = lag[k] = vacant[k]
    for j in range(points.shape[1]):
        x = points[i, j]
        for k in range(len(lead)):
            step = held[j, k] - x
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
