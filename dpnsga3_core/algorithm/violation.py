"""Eq. 2 and 3: one number for how infeasible a solution is."""

import numpy as np

from .._arrays import Floats


def violation_scale(G0: Floats) -> Floats:
    """Eq. 2's denominators: each constraint's worst violation at the start, but at least 1."""
    return G0.max(axis=0, initial=1)


def violation(G: Floats, G0: Floats) -> Floats:
    """The normalised violation cv of each row of G. G0 is the initial Population1's G.

    >>> violation(np.array([[50, 0.2], [-3, -1]]), G0=np.array([[100, 0.5]]))
    array([0.35, 0.  ])
    """
    if G.shape[1] == 0:
        return np.zeros(len(G))
    excess = np.maximum(G, 0)  # Eq. 3
    return excess @ (1 / violation_scale(G0)) / G.shape[1]  # Eq. 2: the mean of excess / scale


def summed_violation(G: Floats) -> Floats:
    """The usual, unnormalised measure, which NSGA-III uses."""
    excess = np.maximum(G, 0.0)  # the product below is quicker than .sum(axis=1) on short rows
    return excess[:, 0] if G.shape[1] == 1 else excess @ np.ones(G.shape[1])
