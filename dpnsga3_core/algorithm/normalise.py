"""Put the objectives on one scale: the front's corners should land near 1 on each axis."""

from functools import cache
from typing import Any

import numpy as np

from .._arrays import Floats, Indices
from .._compile import kernel
from ..problems import Problem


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


def axis_extremes(T: Floats) -> Indices:
    """Population2's corners: for each axis, the row nearest to it."""
    return (np.einsum("ij,ij->i", T, T) - np.square(T.T, order="C")).argmin(axis=1)


_ones = cache(np.ones)  # never written to


@cache
def _solver() -> Any:
    """np.linalg.solve, but leaner. Only a run needs scipy, and not an import."""
    from scipy.linalg.lapack import dgesv

    return dgesv


def intercepts(corners: Floats) -> Floats | None:
    """Where the hyperplane through the corners cuts each axis; None if it fails to cut one.

    >>> intercepts(np.array([[3.0, 1.0], [1.0, 5.0]]))
    array([3.5, 7. ])
    """
    _, _, normal, singular = _solver()(corners, _ones(len(corners)))
    cuts_all = not singular and all(1e-150 < abs(each) < 1e150 for each in normal.tolist())
    return 1 / normal if cuts_all else None


def normalising_scale(T: Floats, extremes: Indices, safeguard: bool = True) -> Floats:
    """What to divide T by: the intercepts, or else the spans.

    The `safeguard` refuses intercepts that are negative, or come from a nearly singular plane.
    """
    distinct = len(set(extremes.tolist())) == len(extremes)
    cuts = intercepts(T.take(extremes, axis=0)) if distinct else None
    if cuts is None or (safeguard and not all(1e-12 < each < 1e12 for each in cuts.tolist())):
        return spans(T)
    return cuts


def untranslated_scale(F: Floats, ideal: Floats, safeguard: bool = True) -> Floats:
    """DCNSGA-III's scale: find corners and intercepts in F itself, and only then subtract `ideal`.

    >>> untranslated_scale(np.array([[3.0, 1.0], [1.0, 5.0]]), ideal=np.array([1.0, 1.0]))
    array([2.5, 6. ])
    """
    reach = normalising_scale(F, asf_extremes(F), safeguard) - ideal
    return np.where(reach != 0, reach, 1.0)


def objective_units(problem: Problem, F: Floats, ideal: Floats | None = None) -> Floats:
    """1 on the benchmarks. Elsewhere each objective's span, or pascals would drown metres.

    This is not in the papers, whose problems all have objectives of one size.
    """
    if problem.same_scale:
        return np.ones(problem.n_obj)
    return spans(F - (lowest(F) if ideal is None else ideal))


def comparable(problem: Problem, F: Floats) -> Floats:
    """F in units in which it makes sense to look for extreme points."""
    return F if problem.same_scale else F / objective_units(problem, F)
