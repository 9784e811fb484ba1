"""A common unit for the two peers that, as published, compare raw objective values."""

import numpy as np

from .._arrays import Floats
from ..algorithm.normalise import spans
from ..problems import Problem


def objective_units(problem: Problem, F: Floats, ideal: Floats) -> Floats:
    """What to divide F - ideal by: 1 on the benchmarks, and elsewhere each objective's span.

    Without this, an objective in pascals would drown one in metres.
    """
    return np.ones(problem.n_obj) if problem.same_scale else spans(F - ideal)
