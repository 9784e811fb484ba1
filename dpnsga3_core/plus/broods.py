"""Idea 2: the archive has offspring too, as SPEA2's does. This file shares out a generation.

The archive holds feasible solutions at a time when Population1 may hold none, so its offspring
search along the boundary of the feasible region from the inside.
"""

from functools import cache

import numpy as np

from .._arrays import Floats, Indices
from ..algorithm import Population
from ..algorithm.variation import vary
from ..problems import Problem
from .differential import differential

# Eighths of a generation: a row for Population1, Population2 and the archive; a column for SBX and
# for differential evolution. Population2 keeps its half: with less, it stalls on DC3DTLZ3.
PARTS = np.array([[1, 1], [3, 1], [1, 1]])


@cache
def brood_sizes(total: int, archive_breeds: bool, differential: bool) -> Indices:
    """How many of `total` offspring each entry of PARTS makes. With neither idea, two halves.

    >>> brood_sizes(80, archive_breeds=True, differential=True).tolist()
    [[10, 10], [30, 10], [10, 10]]
    >>> brood_sizes(80, archive_breeds=False, differential=False).tolist()
    [[40, 0], [40, 0], [0, 0]]
    """
    parts = PARTS.copy()
    if not archive_breeds:
        parts[0] += parts[2]
        parts[2] = 0
    if not differential:
        parts[:, 0] += parts[:, 1]
        parts[:, 1] = 0
    running_totals = parts.cumsum() * total // parts.sum()  # so that rounding loses none
    return np.diff(running_totals, prepend=0).reshape(PARTS.shape)


def brood(
    parents: Population, pool: Indices, sizes: Indices, problem: Problem, rng: np.random.Generator
) -> Floats:
    """sizes[0] offspring by SBX from the mating `pool`, then sizes[1] by differential evolution."""
    n_sbx, n_differential = sizes.tolist()
    offspring = [parents.X[:0]]
    if n_sbx:
        mates = parents.X.take(pool[: max(n_sbx, 2)], axis=0)
        offspring.append(vary(mates, problem, rng, n_sbx))
    if n_differential:
        offspring.append(differential(parents, n_differential, problem, rng))
    return np.concatenate(offspring)
