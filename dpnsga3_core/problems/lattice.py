"""Evenly spread points on the unit simplex. Reference fronts and directions both start here."""

from itertools import combinations
from math import comb

import numpy as np

from .._arrays import Floats


def das_dennis(n_obj: int, divisions: int) -> Floats:
    """Every point whose coordinates are multiples of 1/divisions and sum to 1.

    >>> das_dennis(2, 2).tolist()
    [[0.0, 1.0], [0.5, 0.5], [1.0, 0.0]]
    """
    slots = divisions + n_obj - 1  # stars and bars: n_obj - 1 bars cut the stars into n_obj heaps
    bars = np.array(list(combinations(range(slots), n_obj - 1)))
    return (np.diff(bars, prepend=-1, append=slots) - 1) / divisions


def most_divisions(n_obj: int, at_most: int) -> int:
    """The largest H whose lattice has no more than `at_most` points; 0 if none has."""
    divisions = 0
    while comb(divisions + n_obj, n_obj - 1) <= at_most:
        divisions += 1
    return divisions


def reference_directions(n_obj: int, at_most: int) -> Floats:
    """As many evenly spread directions as fit in `at_most`, one a row.

    >>> [len(reference_directions(M, N)) for M, N in [(3, 92), (5, 212), (10, 276), (15, 136)]]
    [91, 210, 275, 135]
    """
    if not 2 <= n_obj <= at_most:
        raise ValueError(f"Need 2 <= n_obj <= at_most; got n_obj={n_obj}, at_most={at_most}.")
    divisions = most_divisions(n_obj, at_most)
    points = das_dennis(n_obj, divisions)
    # With H < M every point has a zero coordinate, so a second, shrunken lattice fills the middle.
    if divisions < n_obj and (inner := most_divisions(n_obj, at_most - len(points))):
        points = np.vstack([points, das_dennis(n_obj, inner) / 2 + 1 / (2 * n_obj)])
    return np.maximum(points, 1e-6)
