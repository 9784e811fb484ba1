"""Slopes alone never leave a local optimum. So idea 6 also jumps, as iterated local search does."""

import numpy as np

from .._arrays import Indices, Mask
from ..algorithm import Population, Search
from ._stepping import ORIGIN

KICKS = 5


def kicks(search: Search, start: Population, blind: Mask) -> tuple[Population, Indices]:
    """Copies of `start`, each with one variable drawn anew, and which variable that was.

    Half of the draws are at a bound. Half of the calls draw only among the `blind` variables: those
    which the slopes cannot see a reason to move.
    """
    problem, rng = search.problem, search.rng
    free = problem.lower < problem.upper
    among = free & blind if (free & blind).any() and rng.random() < 0.5 else free
    columns, dice = rng.choice(among.nonzero()[0], KICKS), rng.random((KICKS, 1))
    bounds = np.where(dice < 0.25, problem.lower, problem.upper)
    drawn = np.where(
        (dice < 0.5) & ~problem.variable_kinds.unordered, bounds, problem.sample(KICKS, rng)
    )
    X = np.where(columns[:, None] == np.arange(problem.n_var), drawn, start.X)
    kicked, sound = search.evaluate(X, np.full(KICKS, ORIGIN))
    return kicked, columns[sound.nonzero()[0]]
