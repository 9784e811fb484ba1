"""DCNSGA-III (Jiao et al. 2021): NSGA-III with a shrinking bound on each constraint."""

from collections.abc import Iterator

import numpy as np

from ..algorithm import Generation, Population, Search
from ..algorithm.directions import unit_directions
from ..algorithm.mating import tournament
from ..algorithm.niching import select_main
from ..algorithm.normalise import comparable
from ..algorithm.variation import vary
from ..algorithm.violation import summed_violation
from .boundary import boundary
from .nsga3 import NSGA3


class DCNSGA3(NSGA3):
    """Without the `safeguard` it normalises as its authors' program does: `untranslated_scale`."""

    name = "DCNSGA-III"

    def run(self, search: Search, first: Population) -> Iterator[Generation]:
        problem, n, rng = search.problem, search.pop_size, search.rng
        directions = unit_directions(problem.n_obj, n, search.directions)
        worst = first.G.max(axis=0)
        start = np.where(worst > 0, worst, 1)  # unlike Eq. 2, a scale below 1 is kept
        main, guard = first, self.guards(problem)
        yield Generation(0, search.n_evals, main)

        while search.allows(n):
            bounds = boundary(start, search, exponent=5)
            parents = tournament(summed_violation(main.G - bounds), 0, rng)
            offspring, _ = search.breed(vary(main.X[parents], problem, rng))
            pool = main + offspring
            cv = summed_violation(pool.G / start) / max(len(start), 1)
            tolerated = summed_violation(pool.G - bounds) == 0
            F = comparable(problem, pool.F)
            rows = select_main(
                F, cv, tolerated, n, directions, rng, safeguard=guard, translate=guard
            )
            main = pool[rows]
            yield Generation(search.generation, search.n_evals, main, offspring=offspring)
