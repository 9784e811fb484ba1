"""Idea 4: Population1 leads the result, and the archive fills its gaps.

On a regular front, one solution on each reference direction is a more even spread than thinning
gives. On an irregular one many directions miss, and their places are wasted on near copies.
A-NSGA-III (Jain and Deb, 2014) moves such directions; here their places go to the archive.
"""

import numpy as np

from .._arrays import Floats, Indices
from ..algorithm import Population
from ..algorithm.directions import associate, unit_directions
from ..algorithm.normalise import asf_extremes, comparable, lowest, normalising_scale, spans
from ..algorithm.sorting import front_ranks
from ..problems import Problem
from .thinning import thin

LAG_WEIGHT = 0.1  # the search is over, so an even spread counts for more than in the archive


def blend(
    main: Population,
    archive: Population,
    n: int,
    problem: Problem,
    directions: Floats | None = None,
) -> Population:
    """n of both: each direction's nearest feasible member of `main`, unless it is dominated, and
    the others by thinning. If the front has fewer than n, the rest of `main` makes up the number.
    """
    pool = main + archive
    protected = np.zeros(len(pool), dtype=bool)
    feasible = main.feasible.nonzero()[0]
    if len(feasible):
        nearest = _nearest_to_directions(comparable(problem, main.F[feasible]), n, directions)
        protected[feasible[nearest]] = True

    rows = pool.feasible.nonzero()[0]
    rows = rows[front_ranks(pool.F[rows], enough=1) == 0]
    T = pool.F[rows] - lowest(pool.F[rows])
    rows = rows[thin(T / spans(T), protected[rows], n, LAG_WEIGHT)]
    rest_of_main = np.setdiff1d(np.arange(len(main)), rows)
    return pool[np.concatenate([rows, rest_of_main])[:n]]


def _nearest_to_directions(F: Floats, n: int, directions: Floats | None) -> Indices:
    """For each direction that has rows in its niche, the nearest of them."""
    T = F - lowest(F)
    points = T / normalising_scale(T, asf_extremes(T))
    niche, distance = associate(points, unit_directions(F.shape[1], n, directions))
    order = distance.argsort(kind="stable")
    _, first_of_niche = np.unique(niche[order], return_index=True)
    return order[first_of_niche]
