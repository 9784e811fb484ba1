"""Change one variable at random, so that local search can leave a local optimum."""

import numpy as np

from .._arrays import Indices, Mask
from ..algorithm import Population, Search
from ._gradients import ORIGIN

N_PERTURBATIONS = 5


def perturb(search: Search, start: Population, no_gradient: Mask) -> tuple[Population, Indices]:
    """Copies of `start`, each with a new value of one variable, and which variable that was.

    Half of the new values are at a bound. Half of the calls choose only among the variables with
    `no_gradient`, since local search has no reason to move those.
    """
    problem, rng = search.problem, search.rng
    candidates = problem.lower < problem.upper
    if (candidates & no_gradient).any() and rng.random() < 0.5:
        candidates &= no_gradient
    columns = rng.choice(candidates.nonzero()[0], N_PERTURBATIONS)

    chance = rng.random((N_PERTURBATIONS, 1))
    bounds = np.where(chance < 0.25, problem.lower, problem.upper)
    at_bound = (chance < 0.5) & ~problem.variable_kinds.unordered
    values = np.where(at_bound, bounds, problem.sample(N_PERTURBATIONS, rng))

    X = np.where(columns[:, None] == np.arange(problem.n_var), values, start.X)
    perturbed, finite = search.evaluate(X, np.full(N_PERTURBATIONS, ORIGIN))
    return perturbed, columns[finite]
