"""Idea 2: the archive has children too, as SPEA2's does. This file shares out a generation.

The archive holds feasible solutions at a time when Population1 may hold none, so its children
search along the edge of the feasible region from the inside.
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
    """How many of `total` children each entry of PARTS makes. With neither idea, two halves.

    >>> brood_sizes(80, archive_breeds=True, differential=True).tolist()
    [[10, 10], [30, 10], [10, 10]]
    >>> brood_sizes(80, archive_breeds=False, differential=False).tolist()
    [[40, 0], [40, 0], [0, 0]]
    """
    parts = PARTS.copy()
    if not archive_breeds:
        parts[0], parts[2] = parts[0] + parts[2], 0
    if not differential:
        parts[:, 0], parts[:, 1] = parts.sum(axis=1), 0
    return np.diff(parts.cumsum() * total // parts.sum(), prepend=0).reshape(PARTS.shape)


def brood(
    parents: Population, pool: Indices, sizes: Indices, problem: Problem, rng: np.random.Generator
) -> Floats:
    """sizes[0] children by SBX from the mating `pool`, then sizes[1] by differential evolution."""
    crossed, stepped = sizes.tolist()
    children = [parents.X[:0]]
    if crossed:
        mates = parents.X.take(pool[: max(crossed, 2)], axis=0)
        children.append(vary(mates, problem, rng, crossed))
    if stepped:
        children.append(differential(parents, stepped, problem, rng))
    return np.concatenate(children)
