"""Algorithm 3's inner loop.

The plain loop spends nearly all its time raising differences to the power p. This one keeps, for
every candidate, a ceiling on its score, built from rough powers that cost far less. Candidates are
scored exactly from the highest ceiling down, until no ceiling is left above the best score.
That gives the plain loop's pick, with the plain loop's score.
"""

import numpy as np
from numpy import float32 as f32
from numpy.typing import NDArray

from ..._arrays import Floats, Indices
from ..._compile import kernel

Rough = NDArray[f32]  # single precision: the loops run twice as wide
ROUGHNESS = 3e-4  # `rough_power` is within a factor 1 ± ROUGHNESS * (1 + p) of the truth
_BLUR = 2.0**-22  # of a number: more than rounding to single precision can change it
_TINY, _HUGE = 2e-38, 1e17  # single precision holds the first, and sums of squares of the second


@kernel
def greedy_picks(
    front: Floats, convergence: Floats, extremes: Indices, p: float, n: int
) -> tuple[Indices, Floats]:
    """See `survival.survival_picks`. `extremes` holds no row twice."""
    size, n_obj = front.shape
    n = min(max(n, len(extremes)), size)
    picks, scores = np.empty(n, np.int64), np.empty(n)

    # Most fronts are nearly flat or round, and then the 1- or 2-norm is close enough to the p-norm
    # for a ceiling, and needs no powers at all.
    q = 1.0 if p < 1.5 else 2.0
    q = q if n_obj ** abs(1 / p - 1 / q) < 1.2 else p
    error = 1 + 3 * ROUGHNESS * (1 + 1 / q)
    stretch = error * n_obj ** max(1 / p - 1 / q, 0.0)  # p-norm <= stretch * rough q-norm
    shrink = error * n_obj ** max(1 / q - 1 / p, 0.0)  # rough q-norm <= shrink * p-norm
    tiny = n_obj * rough_power(f32(_TINY), f32(q)) + 2 * _TINY  # lower sums cannot be told apart

    columns, taken, blur = np.empty((n_obj, size), f32), np.empty((n_obj, size), f32), _BLUR
    weight, ceiling, sums = np.empty(size, f32), np.empty(size, f32), np.empty(size, f32)
    first, second = np.empty(size, f32), np.empty(size, f32)  # roughly, to the two nearest picks
    near, seen = np.empty((size, 2)), np.empty(size, np.int64)  # exactly, among so many picks
    scored, score = np.empty(size, np.int64), np.empty(size)
    zero = size - size  # for a plain 0, numba would compile `_rough_sums` a second time
    for k in range(size):
        first[k] = second[k] = ceiling[k] = near[k, 0] = near[k, 1] = np.inf
        weight[k], seen[k] = stretch / convergence[k] if convergence[k] < _HUGE else 1.0, 0
        for j in range(n_obj):
            fits = abs(front[k, j]) < _HUGE  # if one does not, nothing is left to rough sums
            columns[j, k], blur = front[k, j] if fits else 0.0, blur if fits else np.inf

    for count in range(n):
        pick, best = (extremes[count], np.inf) if count < len(extremes) else (size, -1.0)
        n_scored = 0
        while count >= len(extremes) and count + n_scored < size:
            bits = _largest(ceiling)
            if np.int32(bits).view(f32) < best:
                break
            i = _find(ceiling, bits)
            if ceiling[i] == best and i > pick:
                break
            _rough_sums(columns, i, -blur, taken, seen[i], count, q, sums)
            reach = error * rough_power(f32(second[i] * stretch * shrink), f32(q)) + tiny
            value = _diversity(front, i, picks, seen[i], count, p, sums, reach, near)
            value /= convergence[i]  # Eq. 9
            score[i] = value if value > 0 else 0.0  # inf / inf counts as 0
            if score[i] > best or (score[i] == best and i < pick):
                pick, best = i, score[i]
            seen[i], ceiling[i], scored[n_scored] = count, -1, i  # -1: out of the running
            n_scored += 1
        for k in range(n_scored):  # once two distances count, a score can only fall
            value = score[scored[k]] if count > 1 else np.inf
            ceiling[scored[k]] = value * (1 + _BLUR) + _TINY * (value > 0)

        picks[count], scores[count], ceiling[pick] = pick, best, -1
        for j in range(n_obj):
            taken[j, count] = columns[j, pick]
        _rough_sums(columns, pick, blur, columns, zero, size, q, sums)
        _lower(ceiling, weight, first, second, sums, q)
    return picks, scores


@kernel
def _largest(values: Rough) -> np.int32:
    """The bits of the max, for values that are -1 or at least 0, whose bits sort as they do."""
    largest = np.int32(0)
    for k in range(len(values)):  # unlike a loop over floats, this one runs many at a time
        largest = max(largest, f32(values[k]).view(np.int32))
    return largest


@kernel
def _find(values: Rough, largest: np.int32) -> int:
    first = size = np.int32(len(values))
    for k in range(len(values)):  # and so does this, which it would not if it could end early
        first = min(first, np.int32(k) if f32(values[k]).view(np.int32) == largest else size)
    return int(first) if first < size else 0


@kernel
def _diversity(
    front: Floats,
    i: int,
    picks: Indices,
    start: int,
    stop: int,
    p: float,
    sums: Rough,
    reach: float,
    near: Floats,
) -> float:
    """Line 14, exactly: row i's distances to its nearest and second nearest pick, added.

    near[i] holds the two for picks[:start], and is brought up to picks[:stop].
    """
    for k in range(np.uint64(start), np.uint64(stop)):
        if sums[k] <= reach:  # any other pick is too far to be one of the nearest two
            total = 0.0
            for j in range(front.shape[1]):
                total += abs(front[picks[k], j] - front[i, j]) ** p
            far = total ** (1 / p)
            near[i, 0], near[i, 1] = min(near[i, 0], far), min(near[i, 1], max(near[i, 0], far))
    return near[i, 0] + (near[i, 1] if stop > 1 else 0.0)


@kernel
def _rough_sums(
    columns: Rough, i: int, blur: float, others: Rough, start: int, stop: int, q: float, sums: Rough
) -> None:
    """Roughly, the q-th power of column i's distance to each of others[:, start:stop].

    Rounding the coordinates makes it err on the side of `blur`'s sign.
    """
    span = range(np.uint64(start), np.uint64(stop))  # unsigned, or numba checks for negatives
    for k in span:
        sums[k] = _TINY
    for j in range(len(columns)):
        x = columns[j, i]
        slack = f32(blur * (abs(x) + 1 / _HUGE))
        if q == 1:
            for k in span:
                sums[k] += abs(others[j, k] - x) + slack
        elif q == 2:
            for k in span:
                gap = max(abs(others[j, k] - x) + slack, f32(0))
                sums[k] += gap * gap
        else:
            for k in span:
                sums[k] += rough_power(max(abs(others[j, k] - x) + slack, f32(0)), f32(q))


@kernel
def _lower(
    ceiling: Rough, weight: Rough, first: Rough, second: Rough, sums: Rough, q: float
) -> None:
    """Bring the ceilings down for a new pick, whose rough sums these are."""
    if q != 1 and q != 2:
        for k in range(len(sums)):
            sums[k] = rough_power(sums[k], f32(1 / q))
    for k in range(len(sums)):
        far = np.sqrt(sums[k]) if q == 2 else sums[k]
        a, b = min(first[k], far), min(second[k], max(first[k], far))
        top = min(ceiling[k], (a + b) * weight[k] + f32(_TINY))
        # Without + 0, only changed values are stored, which is many times slower on AMD's Zen 3.
        first[k], second[k], ceiling[k] = a + f32(0), b, top + f32(0)


@kernel
def rough_power(x: f32, p: f32) -> f32:
    """x ** p, as 2 ** (p * log2 x). Tiny answers come out too large, and huge ones infinite.

    A float's bits, read as an integer, are nearly its logarithm. Two small least-squares
    polynomials correct the difference on the way in and on the way out.
    """
    bits = f32(x).view(np.int32)
    m = f32(np.int32(bits & 0x7FFFFF)) * f32(2**-23)
    correction = (m - m * m) * (f32(0.43807) + m * (f32(-0.23669) + m * f32(0.08031)))
    y = p * (f32(bits) * f32(2**-23) - f32(127) + correction)
    y = min(max(y, f32(-120)), f32(128)) if x < np.inf else f32(128)
    m = y - np.floor(y)
    correction = (m - m * m) * (f32(0.30407) + m * f32(0.07913))
    return np.int32((y + f32(127) - correction) * f32(2**23)).view(f32)
