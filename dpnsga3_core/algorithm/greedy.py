"""Algorithm 3's inner loop. It is here for speed alone: skip it on a first reading.

The plain loop spends nearly all its time raising differences to the power p. This one keeps, for
every candidate, a ceiling on its score, built from rough powers that cost far less.
Only the candidate with the highest ceiling is scored exactly. If that score still tops every
other ceiling, it is the plain loop's pick, with the plain loop's score.
"""

import numpy as np
from numpy import float32 as f32
from numpy.typing import NDArray

from .._arrays import Floats, Indices
from .._compile import kernel

Rough = NDArray[f32]
ROUGHNESS = 3e-4  # `rough_power` is within a factor 1 ± ROUGHNESS * (1 + p) of the truth


@kernel
def greedy_picks(
    front: Floats, convergence: Floats, extremes: Indices, p: float, n: int
) -> tuple[Indices, Floats]:
    """See `survival.survival_picks`. `extremes` holds no row twice."""
    size, n_obj = front.shape
    n = min(max(n, len(extremes)), size)
    picks, scores = np.empty(n, np.int64), np.empty(n)
    columns, taken = np.ascontiguousarray(front.T), np.zeros((n_obj, n))
    sums, gaps = np.empty(size, f32), np.empty(size, f32)
    first, second = np.full(size, np.inf, f32), np.full(size, np.inf, f32)  # the two least sums
    ceiling = np.full(size, np.inf)  # -1 once picked

    # A q-norm is within the factor `stretch` of the p-norm. Most fronts are nearly flat or round,
    # and then the 1- or 2-norm is close enough for a ceiling, and needs no powers at all.
    q = 1.0 if p < 1.5 else 2.0
    q = q if n_obj ** abs(1 / p - 1 / q) < 1.06 else p
    stretch = n_obj ** abs(1 / p - 1 / q) * (1 + 3 * ROUGHNESS * (1 + 1 / q))
    weight, margin = stretch / convergence, stretch**q
    tiny = n_obj * rough_power(f32(2e-38), f32(q))  # sums below this cannot be told apart

    for count in range(n):
        if count < len(extremes):
            i = extremes[count]
        else:
            scored, i = -1, _first_largest(ceiling)
            while i != scored:
                _rough_sums(front, i, taken, count, q, sums, gaps)
                diversity = _diversity(front, i, taken, count, p, sums, second[i] * margin + tiny)
                ceiling[i] = diversity / convergence[i]  # Eq. 9
                scored, i = i, _first_largest(ceiling)
        picks[count], scores[count] = i, np.inf if count < len(extremes) else ceiling[i]
        ceiling[i] = -1
        for j in range(n_obj):
            taken[j, count] = front[i, j]

        _rough_sums(front, i, columns, size, q, sums, gaps)
        for k in range(size):
            first[k], second[k] = min(first[k], sums[k]), min(second[k], max(first[k], sums[k]))
        _summed_roots(first, second, q, sums)
        for k in range(size):  # once two distances count, a score can only fall
            known = np.inf if count < 2 and ceiling[k] >= 0 else ceiling[k]
            ceiling[k] = min(known, sums[k] * weight[k]) if count else known
    return picks, scores


@kernel
def _first_largest(values: Floats) -> int:
    """argmax for values that are -1 or at least 0, whose bit patterns sort as they do."""
    bits, largest = values.view(np.int64), 0
    for k in range(len(bits)):  # unlike a loop over floats, this one runs eight at a time
        largest = max(largest, bits[k])
    first = len(bits)
    for k in range(len(bits)):  # and so does this, which it would not if it could end early
        first = min(first, k if bits[k] == largest else len(bits))
    return first if first < len(bits) else 0


@kernel
def _diversity(
    front: Floats, i: int, taken: Floats, count: int, p: float, sums: Rough, reach: float
) -> float:
    """Line 14, exactly: row i's distances to its nearest and second nearest pick, added."""
    first = second = np.inf
    reach = reach if reach < 1e37 else np.inf
    for k in range(count):
        if sums[k] <= reach:  # any other pick is too far to be one of the nearest two
            total = 0.0
            for j in range(front.shape[1]):
                total += abs(taken[j, k] - front[i, j]) ** p
            first, second = min(first, total), min(second, max(first, total))
    return first ** (1 / p) + (second ** (1 / p) if count > 1 else 0.0)


@kernel
def _rough_sums(
    front: Floats, i: int, columns: Floats, count: int, q: float, sums: Rough, gaps: Rough
) -> None:
    """Roughly, the q-th power of row i's distance to each of the first `count` columns."""
    for k in range(count):
        sums[k] = 2e-38
    for j in range(front.shape[1]):
        x = front[i, j]
        if q == 1:
            for k in range(count):
                sums[k] += f32(abs(columns[j, k] - x))
        elif q == 2:
            for k in range(count):
                sums[k] += f32((columns[j, k] - x) ** 2)
        else:
            for k in range(count):
                gaps[k] = abs(columns[j, k] - x)
            for k in range(count):  # a loop of its own: in single precision it runs twice as wide
                sums[k] += rough_power(gaps[k], f32(q))


@kernel
def _summed_roots(first: Rough, second: Rough, q: float, sums: Rough) -> None:
    """Roughly, the q-th roots of `first` and `second`, added."""
    if q == 1:
        for k in range(len(sums)):
            sums[k] = first[k] + second[k]
    elif q == 2:
        for k in range(len(sums)):
            sums[k] = np.sqrt(first[k]) + np.sqrt(second[k])
    else:
        for k in range(len(sums)):
            sums[k] = rough_power(first[k], f32(1 / q)) + rough_power(second[k], f32(1 / q))


@kernel
def rough_power(x: f32, p: f32) -> f32:
    """x ** p, as 2 ** (p * log2 x). Tiny answers come out too large, and huge ones infinite.

    A float's bits, read as an integer, are nearly its logarithm. Two small least-squares
    polynomials mend the difference on the way in and on the way out.
    """
    bits = f32(x).view(np.int32)
    m = f32(np.int32(bits & 0x7FFFFF)) * f32(2**-23)
    mend = (m - m * m) * (f32(0.43807) + m * (f32(-0.23669) + m * f32(0.08031)))
    y = p * (f32(bits) * f32(2**-23) - f32(127) + mend)
    y = min(max(y, f32(-120)), f32(128)) if x < np.inf else f32(128)
    m = y - np.floor(y)
    mend = (m - m * m) * (f32(0.30407) + m * f32(0.07913))
    return np.int32((y + f32(127) - mend) * f32(2**23)).view(f32)
