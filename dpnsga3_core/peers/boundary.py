"""The shrinking bound on each constraint that DCNSGA-III and MOEA/D-2WA share."""

import numpy as np

from .._arrays import Floats
from ..algorithm import Search

DELTA = 1e-8


def boundary(start: Floats, search: Search, exponent: int) -> Floats:
    """Each constraint's ε for the coming generation: `start` at first, and 0 in the last."""
    last = search.max_evals - 2 * search.pop_size  # past this, only one more generation fits
    if search.n_evals > last:
        return np.zeros_like(start)
    decay = np.exp(-((search.n_evals / last) ** exponent) * np.log(start / DELTA + 1))
    return np.maximum(0, (start + DELTA) * decay - DELTA)
