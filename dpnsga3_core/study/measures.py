"""IGD and hypervolume, as the paper's experiments compute them, and IGD+."""

import math
from collections.abc import Iterator
from typing import Any

import moocore
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.distance import cdist

from .._arrays import Floats, as_floats
from .._compile import kernel
from ..algorithm.sorting import front_ranks
from ..problems._matching import in_order, labels_of

EXACT_UP_TO = 5  # objectives; beyond this, hypervolume is estimated
SOBOL_POINTS = 2**20
_CHUNK = 2**14
_LEAST_HITS = 500  # a count below this is uncertain by more than about 4%
_EXACT_ROWS = {6: 500, 7: 120, 8: 50, 9: 30, 10: 20}  # objectives -> rows that take under a second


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


def igd_plus(F: ArrayLike, front: ArrayLike) -> float:
    """IGD+: as `igd`, but a distance counts only the objectives in which F's row is the worse.

    So a set never scores worse than one that it dominates, which IGD does not promise.

    >>> igd_plus([[0, 1]], front=[[0, 1], [3, 5]])
    0.0
    """
    F, front = _checked(F, front)
    return float(moocore.igd_plus(F, ref=front)) if len(F) and len(front) else np.nan


def hypervolume(
    F: ArrayLike, front: ArrayLike | None = None, *, ref: ArrayLike | None = None
) -> float:
    """How much of the objective space F dominates. Higher is better; NaN if a set is empty.

    With `front`, it is the share of a box that depends on `front` alone. The box starts at the
    origin, or at the front's minimum where that is negative, and reaches 1.1 times as far as the
    front's maximum. With the point `ref`, it is the plain volume between F and that point.

    Exact up to 5 objectives. Beyond, it is estimated from 2^20 Sobol points.

    >>> round(hypervolume([[0.55, 0.55]], front=[[0, 1], [1, 0]]), 6)
    0.25
    >>> hypervolume([[1, 2], [2, 1]], ref=[3, 3])
    3.0
    """
    if (front is None) == (ref is None):
        raise TypeError(
            "hypervolume needs either front=, for a share of the box round those points, or "
            f"ref=, for the volume up to that point; got {'neither' if ref is None else 'both'}."
        )
    if front is None:
        F, ref = _matched(F, ref, "ref")
        return _volume_up_to(F, ref)
    F, front = _checked(F, front)
    if not len(F) or not len(front):
        return np.nan
    low = np.minimum(front.min(axis=0), 0)
    size = 1.1 * (front.max(axis=0) - low)
    F = F[(F - low <= size).all(axis=1)]
    return _share(np.maximum(F - low, 0) / np.where(size > 0, size, 1))


def _volume_up_to(F: Floats, ref: Floats) -> float:
    if ref.ndim != 1 or not np.isfinite(ref).all() or (F.ndim == 2 and F.shape[1] != len(ref)):
        raise ValueError(
            "ref must be one point, with a finite number for each column of F; got "
            f"{ref.tolist()!s:.80} for F of shape {F.shape}. A set of points goes in front=."
        )
    F, _ = _checked(F, ref[None])
    if not len(F):
        return np.nan
    F = F[(ref > F).all(axis=1)]
    if not len(F):
        return 0.0
    if F.shape[1] <= EXACT_UP_TO or _few(F):
        return float(moocore.hypervolume(F, ref=ref))
    low = F.min(axis=0)
    return _share((F - low) / (ref - low)) * math.prod((ref - low).tolist())


def _share(points: Floats) -> float:
    """The share of the unit cube that `points` dominate."""
    if not len(points):
        return 0.0
    if points.shape[1] <= EXACT_UP_TO:
        return float(moocore.hypervolume(points, ref=np.ones(points.shape[1])))
    share, least = dominated_share(points), _LEAST_HITS / SOBOL_POINTS
    return share if share >= least else min(_small_share(points), least)


def _few(points: Floats) -> bool:
    """Whether the exact volume is quick, although there are many objectives."""
    n, n_obj = points.shape
    return n_obj <= 30 and n <= _EXACT_ROWS.get(n_obj, 12)


def _small_share(points: Floats) -> float:
    """`_share`, where few samples of the whole cube would hit: sample the rows' own boxes.

    Each row adds the part of its box that no larger box covers.
    """
    if _few(points):
        return float(moocore.hypervolume(points, ref=np.ones(points.shape[1])))
    volumes = (1 - points).prod(axis=1)
    order = np.argsort(-volumes)[: np.count_nonzero(volumes > 0)]
    points, volumes, rng = points[order], volumes[order], np.random.default_rng(0)
    total = 0.0
    for i, size in enumerate(np.ceil(2**18 * (volumes / volumes.sum())).astype(int)):
        samples = points[i] + (1 - points[i]) * rng.random((max(size, 1), points.shape[1]))
        covers = np.ones((i, len(samples)), dtype=bool)
        for larger, values in zip(points[:i].T, samples.T, strict=True):
            covers &= larger[:, None] <= values
        total += volumes[i] * (1 - covers.any(axis=0).mean())
    return float(total)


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
    F, front = _matched(F, front, "front")
    if not F.size or not front.size:
        return np.empty((0, 0)), front
    if F.ndim != 2 or front.ndim != 2 or F.shape[1] != front.shape[1]:
        raise ValueError(
            f"F and front must have shapes (n, M) and (k, M); got {F.shape} and {front.shape}."
            + (" For hypervolume up to one point, use ref=." if front.ndim == 1 else "")
        )
    if not (np.isfinite(F).all() and np.isfinite(front).all()):
        raise ValueError("F and front must be finite. Remove the rows with NaN or inf.")
    return F[front_ranks(F, enough=1) == 0], front


def _matched(F: Any, other: Any, name: str) -> tuple[Floats, Floats]:
    """Both as arrays. If both have labels, their columns are matched by those."""
    ours, theirs = labels_of(F), labels_of(other)
    fewer = ours if len(ours) <= len(theirs) else theirs  # a table may also hold the variables
    names = tuple(map(str, fewer))
    return _objectives(F, names, "F"), _objectives(other, names, name)


def _objectives(values: Any, names: tuple[str, ...], name: str) -> Floats:
    for label, original in getattr(values, "attrs", {}).get("maximised", {}).items():
        if label in labels_of(values):
            column = as_floats(values[label], name)
            if np.isin(column, original).sum() > np.isin(-column, original).sum():
                raise ValueError(
                    f"{name} comes from result.table(), where {label!r} is maximised, but the "
                    "measures treat every objective as minimised. Pass result.F, which has that "
                    "column negated, or negate it yourself."
                )
    columns = in_order(values, names, name)
    return as_floats(values, name) if columns is None else as_floats(columns, name).T
