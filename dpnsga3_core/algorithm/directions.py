"""Reference directions, and which of them each solution lies nearest to."""

import numpy as np

from .._arrays import Floats, Indices
from ..problems.lattice import reference_directions

__all__ = ["associate", "nearest_direction", "reference_directions", "unit_length"]

_BLOCK = 50_000  # projections held at once: they stay in the cache, and BLAS on one thread


def unit_length(rows: Floats) -> Floats:
    lengths = np.sqrt(np.einsum("ij,ij->i", rows, rows))
    return rows / np.where(lengths > 0, lengths, 1)[:, None]


def nearest_direction(points: Floats, directions: Floats) -> Indices:
    """For each point, the direction at the smallest angle: the one with the longest projection."""
    units = np.ascontiguousarray(unit_length(directions).T)
    niche = np.empty(len(points), dtype=np.int64)
    step = max(1, _BLOCK // len(directions))
    for i in range(0, len(points), step):
        niche[i : i + step] = (points[i : i + step] @ units).argmax(axis=1)
    return niche


def associate(points: Floats, directions: Floats) -> tuple[Indices, Floats]:
    """Algorithm 2, line 6: each point's nearest direction, and its distance from that line.

    >>> associate(np.array([[3.0, 1.0]]), directions=np.array([[0, 1], [1, 0]]))
    (array([1]), array([1.]))
    """
    niche = nearest_direction(points, directions)
    line = unit_length(directions).take(niche, axis=0)
    offset = points - np.einsum("ij,ij->i", points, line)[:, None] * line
    return niche, np.sqrt(np.einsum("ij,ij->i", offset, offset))
