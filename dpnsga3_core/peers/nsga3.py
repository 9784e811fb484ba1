"""Constrained NSGA-III (Jain and Deb 2014): Population1 alone, and feasibility first."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..algorithm import Algorithm, Generation, Population, Search
from ..algorithm._kernels.reductions import lower_ideal
from ..algorithm.directions import unit_directions
from ..algorithm.mating import tournament
from ..algorithm.niching import select_main
from ..algorithm.normalise import objective_units
from ..algorithm.variation import vary
from ..algorithm.violation import summed_violation
from ..problems import Benchmark, Problem


@dataclass(frozen=True, kw_only=True)
class NSGA3(Algorithm):
    """The `safeguard` refuses negative and absurd intercepts, as DP-NSGA-III does.

    The paper's experiments had none, which now and then costs a run its spread. To reproduce
    them, it is by default off on the paper's benchmarks, and on for every other problem.
    """

    name = "NSGA-III"
    has_directions = True

    safeguard: bool | None = None

    def guards(self, problem: Problem) -> bool:
        return not isinstance(problem, Benchmark) if self.safeguard is None else self.safeguard

    def run(self, search: Search, first: Population) -> Iterator[Generation]:
        problem, n, rng = search.problem, search.pop_size, search.rng
        directions = unit_directions(problem.n_obj, n, search.directions)
        main, cv, guard = first, summed_violation(first.G), self.guards(problem)
        ideal = np.full(problem.n_obj, np.inf)  # the best feasible values seen so far
        yield Generation(0, search.n_evals, main)

        while search.allows(n):
            parents = main.X.take(tournament(cv, 0, rng), axis=0)
            offspring, _ = search.breed(vary(parents, problem, rng))
            pool = main + offspring
            cv = summed_violation(pool.G)
            F, feasible = pool.F, cv == 0
            ideal = best = lower_ideal(ideal, F, feasible)
            if not problem.same_scale:
                unit = objective_units(problem, F)
                F, best = F / unit, ideal / unit
            rows = select_main(F, cv, feasible, n, directions, rng, best, guard)
            main, cv = pool[rows], cv[rows]
            yield Generation(search.generation, search.n_evals, main, offspring=offspring)
