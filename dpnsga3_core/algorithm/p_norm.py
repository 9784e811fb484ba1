"""Eq. 6: the p for which the first front looks like the unit sphere of the p-norm."""

import math

import numpy as np

from .._arrays import Floats, Indices
from ._kernels.reductions import distances_from_diagonal

P_MIN, P_MAX = 0.1, 20.0


def p_norm(points: Floats, p: float) -> Floats:
    """Eq. 7: each row's distance from the ideal point.

    >>> p_norm(np.array([[3.0, 4.0]]), 1), p_norm(np.array([[3.0, 4.0]]), 2)
    (array([7.]), array([5.]))
    """
    with np.errstate(over="ignore"):  # infinitely far is a fine answer for a wild outlier
        powers = np.abs(np.asarray(points).T, order="C") ** p  # numpy is slow along short rows
        return powers.sum(axis=0).T ** (1 / p)


def h_and_derivatives(point: Floats, p: float) -> tuple[float, float, float]:
    """h(p) = ln(x_1^p + ... + x_M^p), h'(p) and h''(p), for a point with no zero coordinate."""
    return _h((point**p).tolist(), np.log(point).tolist())


def _h(powers: list[float], logs: list[float]) -> tuple[float, float, float]:
    total = first = second = 0.0  # the sum of powers, and its two derivatives
    for power, log in zip(powers, logs, strict=True):
        total += power
        first += power * log
        second += power * log * log
    slope = first / total
    return math.log(total), slope, second / total - slope**2


def halley_iterates(point: Floats, start: float = 1.0) -> list[float]:
    """p_0, p_1, ... by Eq. 6, until they settle or leave (P_MIN, P_MAX).

    >>> F = np.array([np.cos(np.pi / 8), np.sin(np.pi / 8)])
    >>> [round(p, 6) for p in halley_iterates(F)[:3]]
    [1.0, 1.977503, 2.0]
    """
    values, logs = point.tolist(), np.log(point).tolist()
    p, iterates = start, [start]
    while P_MIN < p < P_MAX and len(iterates) < 50:
        h, slope, bend = _h([x**p for x in values], logs)  # on so few numbers, numpy is slower
        denominator = 2 * slope**2 - h * bend
        step = 2 * h * slope / denominator if denominator else math.inf  # Eq. 6, rearranged
        if abs(step) < 1e-9:
            break
        p -= step
        iterates.append(p)
    return iterates


def estimate_p(point: Floats) -> float:
    """The p that gives `point` a p-norm of 1, or 1 where Halley's method finds none."""
    point = point[point > 1e-12]
    if len(point) < 2 or max(point.tolist()) >= 1:  # then the sum of powers never crosses 1
        return 1.0
    p = halley_iterates(point)[-1]
    return p if P_MIN < p < P_MAX else 1.0


def central_point(front: Floats, extremes: Indices) -> Floats:
    """The non-extreme point nearest to the diagonal: it says the most about the front's shape."""
    off_diagonal = distances_from_diagonal(front)
    off_diagonal[extremes] = np.inf
    best = off_diagonal.argmin()
    return np.zeros(front.shape[1]) if best in extremes.tolist() else front[best]
