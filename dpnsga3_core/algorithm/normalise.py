"""Put the objectives on one scale: the front's corners should land near 1 on each axis."""

from functools import cache
from typing import Any

import numpy as np

from .._arrays import Floats, Indices
from ..problems import Problem
from ._kernels.reductions import asf_extremes, lowest, ranges, spans

__all__ = [
    "asf_extremes",
    "axis_extremes",
    "comparable",
    "intercepts",
    "lowest",
    "normalising_scale",
    "objective_units",
    "spans",
    "untranslated_scale",
]


def axis_extremes(T: Floats) -> Indices:
    """Population2's extreme points: for each axis, the row nearest to it."""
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
    """1 on the benchmarks. Elsewhere each objective's span, so that no unit outweighs another.

    This is not in the papers, whose problems all have objectives of one size.
    """
    if problem.same_scale:
        return np.ones(problem.n_obj)
    return ranges(F) if ideal is None else spans(F - ideal)


def comparable(problem: Problem, F: Floats) -> Floats:
    """F in units in which it makes sense to look for extreme points."""
    return F if problem.same_scale else F / objective_units(problem, F)
