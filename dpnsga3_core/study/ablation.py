"""DP-NSGA-III with one part taken out or read differently. The paper has no such experiment."""

import math
from functools import partial

import numpy as np

from .._arrays import Floats
from ..algorithm import DPNSGA3
from ..algorithm.epsilon import epsilon, no_epsilon
from ..algorithm.violation import violation_scale


def worst_violation(G: Floats, G0: Floats) -> Floats:
    """The largest normalised violation. It is within a bound only if every constraint's is."""
    return np.max(G / violation_scale(G0), axis=1, initial=0)


def epsilon_from_one(progress: float, cv0: float) -> float:
    """With `worst_violation`, this starts each constraint's own bound at its scale in Eq. 2."""
    return epsilon(progress, 1.0)


VARIANTS = {
    "no epsilon": DPNSGA3(epsilon=no_epsilon),
    "no Population2": DPNSGA3(auxiliary=False),
    "neither": DPNSGA3(epsilon=no_epsilon, auxiliary=False),
    "no cut-off": DPNSGA3(epsilon=partial(epsilon, cutoff=math.inf)),
    "epsilon per constraint": DPNSGA3(violation=worst_violation, epsilon=epsilon_from_one),
    "per constraint, low start": DPNSGA3(violation=worst_violation),
}
