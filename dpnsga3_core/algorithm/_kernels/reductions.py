"""Minima, maxima and sums over short rows, at which numpy is slow."""

import numpy as np

from ..._arrays import Floats, Indices, Mask
from ..._compile import kernel


@kernel
def lowest(F: Floats) -> Floats:
    """The ideal point: F.min(axis=0), which numpy is slow at for so few columns. inf if no rows."""
    ideal = np.empty(F.shape[1])
    for j in range(F.shape[1]):
        least = np.inf
        for i in range(len(F)):
            least = min(least, F[i, j])
        ideal[j] = least
    return ideal


@kernel
def lower_ideal(ideal: Floats, F: Floats, feasible: Mask) -> Floats:
    """Lower the ideal point, in place, to the best of F's feasible rows."""
    for j in range(len(ideal)):
        least = ideal[j]
        for i in range(len(F)):
            least = min(least, F[i, j] if feasible[i] else np.inf)
        ideal[j] = least
    return ideal


@kernel
def spans(T: Floats) -> Floats:
    """Each objective's largest value, or 1 where that is zero. T is F minus the ideal point."""
    largest = np.empty(T.shape[1])
    for j in range(T.shape[1]):
        most = 0.0
        for i in range(len(T)):
            most = max(most, T[i, j])
        largest[j] = most if most > 0 else 1.0
    return largest


@kernel
def ranges(F: Floats) -> Floats:
    """spans(F - lowest(F)), in one pass."""
    sizes = np.empty(F.shape[1])
    for j in range(F.shape[1]):
        least, most = np.inf, -np.inf
        for i in range(len(F)):
            least, most = min(least, F[i, j]), max(most, F[i, j])
        sizes[j] = most - least if most > least else 1.0
    return sizes


@kernel
def asf_extremes(T: Floats) -> Indices:
    """Population1's corners: for each axis, the row with the least achievement scalarising value.

    That value is max_j T_j / w_j, with w = 1 on the axis and 1e-6 off it.
    """
    n, n_obj = T.shape
    extremes, least = np.empty(n_obj, np.int64), np.empty(n_obj)
    for axis in range(n_obj):
        extremes[axis], least[axis] = 0, np.inf
    for i in range(n):
        first = second = -np.inf  # off any axis, the row's largest value is one of these two
        for j in range(n_obj):
            first, second = max(first, T[i, j]), max(second, min(first, T[i, j]))
        for axis in range(n_obj):
            value = max(T[i, axis], 1e6 * (second if T[i, axis] == first else first))
            if value < least[axis]:
                least[axis], extremes[axis] = value, i
    return extremes


@kernel
def distances_from_diagonal(front: Floats) -> Floats:
    """Each row's squared distance from the diagonal."""
    squared = np.empty(len(front))
    for i in range(len(front)):
        total = length = 0.0
        for j in range(front.shape[1]):
            total, length = total + front[i, j], length + front[i, j] * front[i, j]
        squared[i] = length - total * total / front.shape[1]
    return squared


@kernel
def birth_and_finiteness(F: Floats, G: Floats, generation: int) -> tuple[Indices, Mask]:
    """For each row, its generation, and whether all its values are finite."""
    born, is_finite = np.empty(len(F), np.int64), np.empty(len(F), np.bool_)
    for i in range(len(F)):
        finite = True
        for j in range(F.shape[1]):
            finite &= abs(F[i, j]) < np.inf
        for j in range(G.shape[1]):
            finite &= abs(G[i, j]) < np.inf
        born[i], is_finite[i] = generation, finite
    return born, is_finite
