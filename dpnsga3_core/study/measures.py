"""IGD and hypervolume, as the paper's experiments compute them."""

from collections.abc import Iterator

import moocore
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.distance import cdist

from .._arrays import Floats
from .._compile import kernel
from ..algorithm.sorting import front_ranks

EXACT_UP_TO = 5  # objectives; beyond this, hypervolume is estimated
SOBOL_POINTS = 2**20
_CHUNK = 2**14


def igd(F: ArrayLike, front: ArrayLike) -> float:
    """Eq. 10: the mean distance from a point of `front` to its nearest row of F. Lower is better.

    F holds feasible solutions; its dominated rows are left out. NaN if either set is empty.

    >>> igd([[0, 1]], front=[[0, 1], [3, 5]])
    2.5
    """
    F, front = _checked(F, front)
    if not len(F) or not len(front):
        return np.nan
    blocks = np.array_split(front, len(front) * len(F) // 2**20 + 1)
    return float(np.concatenate([cdist(block, F).min(axis=1) for block in blocks]).mean())


def hypervolume(F: ArrayLike, front: ArrayLike) -> float:
    """The share of a box that F dominates. Higher is better; NaN if either set is empty.

    The box starts at the origin, or at F's minimum where that is negative, and reaches 1.1 times
    as far as the maximum of `front`. Exact up to 5 objectives, and from 2^20 Sobol points beyond.

    >>> round(hypervolume([[0.55, 0.55]], front=[[0, 1], [1, 0]]), 6)
    0.25
    """
    F, front = _checked(F, front)
    if not len(F) or not len(front):
        return np.nan
    low = np.minimum(F.min(axis=0), 0)
    size = 1.1 * (front.max(axis=0) - low)
    F = F[(F - low <= size).all(axis=1)]
    points = (F - low) / np.where(size > 0, size, 1)
    if not len(points):
        return 0.0
    if F.shape[1] <= EXACT_UP_TO:
        return float(moocore.hypervolume(points, ref=np.ones(F.shape[1])))
    return dominated_share(points)


def dominated_share(points: Floats) -> float:
    """The share of the fixed Sobol points in the unit cube that some row of `points` dominates."""
    # For each objective and each of `cells` equal steps along it, the bit set of the rows that may
    # be no worse there. A sample then needs an exact comparison with only a few rows.
    cells = 256
    maybe = points.T[:, None, :] <= (np.arange(1, cells + 1) / cells)[None, :, None]
    maybe = np.pad(maybe, [(0, 0), (0, 0), (0, -len(points) % 64)])
    sets = np.ascontiguousarray(np.packbits(maybe, axis=2, bitorder="little")).view("<u8")
    points = np.ascontiguousarray(points)
    return sum(_count(points, sets, chunk) for chunk in _sobol(points.shape[1])) / SOBOL_POINTS


def _sobol(n_obj: int) -> Iterator[Floats]:
    from scipy.stats import qmc  # slow to import, and only needed beyond 5 objectives

    engine = qmc.Sobol(n_obj, rng=0)
    return (engine.random(_CHUNK) for _ in range(SOBOL_POINTS // _CHUNK))


@kernel
def _count(points: Floats, sets: NDArray[np.uint64], samples: Floats) -> int:
    n_obj, cells, words = sets.shape
    count, one = 0, np.uint64(1)
    for s in range(len(samples)):
        found = False
        for w in range(words):
            rows = ~np.uint64(0)
            for j in range(n_obj):
                rows &= sets[j, int(samples[s, j] * cells), w]
            while rows and not found:
                rest = rows & (rows - one)
                i = 64 * w + int(np.log2(float(rows ^ rest)) + 0.5)  # the lowest bit that is set
                rows, found = rest, True
                for j in range(n_obj):
                    found &= points[i, j] <= samples[s, j]
            if found:
                count += 1
                break
    return count


def _checked(F: ArrayLike, front: ArrayLike) -> tuple[Floats, Floats]:
    F, front = np.asarray(F, dtype=float), np.asarray(front, dtype=float)
    if not F.size or not front.size:
        return np.empty((0, 0)), front
    if F.ndim != 2 or front.ndim != 2 or F.shape[1] != front.shape[1]:
        raise ValueError(
            f"F and front must have shapes (n, M) and (k, M); got {F.shape} and {front.shape}."
        )
    if not (np.isfinite(F).all() and np.isfinite(front).all()):
        raise ValueError("F and front must be finite. Remove the rows with NaN or inf.")
    return F[front_ranks(F, enough=1) == 0], front
