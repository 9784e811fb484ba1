"""Non-dominated sorting: find who dominates whom, and then take off one front at a time."""

import numpy as np
from numpy import uint64 as u64
from numpy.typing import NDArray

from .._arrays import Floats, Indices
from ._kernels.sorting import dominator_sets, peel_fronts, sort_keys


def front_ranks(F: Floats, enough: int | None = None) -> Indices:
    """Each row's front: 0 if nothing dominates it, 1 if only front 0 does, and so on.

    Sorting stops once `enough` rows are placed; the others all get the rank len(F).

    >>> front_ranks(np.array([[1, 4], [2, 2], [3, 3], [4, 4]])).tolist()
    [0, 0, 1, 2]
    """
    return peel_fronts(dominators(F), len(F) if enough is None else min(enough, len(F)))


def dominators(F: Floats) -> NDArray[u64]:
    """Who dominates whom: bit b of entry [i, w] says that row 64 w + b dominates row i."""
    columns = np.ascontiguousarray(F.T, dtype=float)
    keys, mask = sort_keys(columns)
    keys.sort(axis=1)  # several times as quick as columns.argsort(axis=1)
    return dominator_sets(columns, keys, mask)
