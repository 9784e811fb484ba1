"""Constrained NSGA-III (Jain and Deb 2014): Population1 alone, and feasibility first."""

from collections.abc import Iterator

import numpy as np

from ..algorithm import Algorithm, Generation, Population, Search
from ..algorithm.directions import unit_directions
from ..algorithm.mating import tournament
from ..algorithm.niching import select_main
from ..algorithm.normalise import lowest
from ..algorithm.variation import vary
from ..algorithm.violation import summed_violation


class NSGA3(Algorithm):
    name = "NSGA-III"

    def run(self, search: Search, first: Population) -> Iterator[Generation]:
        problem, n, rng = search.problem, search.pop_size, search.rng
        directions = unit_directions(problem.n_obj, n)
        main, cv = first, summed_violation(first.G)
        ideal = np.full(problem.n_obj, np.inf)  # the best feasible values seen so far
        yield Generation(0, search.n_evals, main)

        while search.allows(n):
            offspring, _ = search.breed(vary(main.X[tournament(cv, 0, rng)], problem, rng))
            pool = main + offspring
            cv = summed_violation(pool.G)
            ideal = np.minimum(ideal, lowest(pool.F.compress(cv == 0, axis=0)))
            rows = select_main(pool.F, cv, cv == 0, n, directions, rng, ideal)
            main, cv = pool[rows], cv[rows]
            yield Generation(search.generation, search.n_evals, main, offspring=offspring)
