"""Reference directions, and which of them each solution lies nearest to."""

import numpy as np

from .._arrays import Floats, Indices
from ..problems.lattice import reference_directions
from ._kernels.association import nearest_lines

__all__ = [
    "associate",
    "nearest_direction",
    "reference_directions",
    "unit_directions",
    "unit_length",
]


def unit_length(rows: Floats) -> Floats:
    lengths = np.linalg.norm(rows, axis=1, keepdims=True)
    return rows / np.where(lengths > 0, lengths, 1)


def unit_directions(n_obj: int, at_most: int, own: Floats | None = None) -> Floats:
    """The reference directions, or the user's `own`, at length 1, as the functions below expect."""
    rows = reference_directions(n_obj, at_most) if own is None else own
    return np.asfortranarray(unit_length(rows))


def nearest_direction(points: Floats, directions: Floats) -> Indices:
    """For each point, the line at the smallest angle: the one with the longest projection."""
    return associate(points, directions)[0]


def associate(points: Floats, directions: Floats) -> tuple[Indices, Floats]:
    """Algorithm 2, line 6: each point's nearest direction, and its distance from that line.

    >>> associate(np.array([[3.0, 1.0]]), directions=np.array([[0.0, 1.0], [1.0, 0.0]]))
    (array([1]), array([1.]))
    """
    return nearest_lines(np.ascontiguousarray(points), np.ascontiguousarray(directions.T))
