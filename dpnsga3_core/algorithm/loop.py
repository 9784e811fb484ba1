"""Figure 1 of the paper: two populations that share their offspring and nothing else."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from .._arrays import Floats, Indices
from .._inputs import suggests_keywords
from .directions import unit_directions
from .epsilon import epsilon
from .mating import mate_by_rank, tournament
from .niching import select_main
from .normalise import comparable
from .p_norm import estimate_p
from .state import Algorithm, Generation, Population, Search
from .survival import select_auxiliary, survival_score
from .variation import vary
from .violation import violation

# The offspring of Population1 or Population2, from its mating pool: one group, or several.
_Breed = Callable[[Search, int, Population, Indices], list[Floats]]


def _breed(search: Search, number: int, parents: Population, mates: Indices) -> list[Floats]:
    return [vary(parents.X.take(mates, axis=0), search.problem, search.rng)]


@suggests_keywords
@dataclass(frozen=True, kw_only=True)
class DPNSGA3(Algorithm):
    """DP-NSGA-III. Each step below is a plain function that you may replace with your own.

    violation(G, G0) -> cv for each row of G; G0 is the initial Population1's G
    epsilon(progress, cv0) -> the bound on cv, with progress in [0, 1]
    tournament(cv, bound, rng) -> len(cv) row numbers: the mating pool
    estimate_p(point) -> p, from one normalised point of the first front
    survival_score(front, extremes, p, n) -> a score for each row; the best n will stay

    `auxiliary=False` drops Population2.
    """

    name = "DP-NSGA-III"
    has_directions = True

    violation: Callable[[Floats, Floats], Floats] = violation
    epsilon: Callable[[float, float], float] = epsilon
    tournament: Callable[[Floats, float, np.random.Generator], Indices] = tournament
    estimate_p: Callable[[Floats], float] = estimate_p
    survival_score: Callable[[Floats, Indices, float, int], Floats] = survival_score
    auxiliary: bool = True

    def first_size(self, pop_size: int) -> int:
        return 2 * pop_size if self.auxiliary else pop_size

    def run(
        self, search: Search, first: Population, *, _breed: _Breed = _breed
    ) -> Iterator[Generation]:
        problem, n, rng = search.problem, search.pop_size, search.rng
        directions = unit_directions(problem.n_obj, n, search.directions)
        choose_auxiliary = partial(
            select_auxiliary, n=n, estimate_p=self.estimate_p, survival_score=self.survival_score
        )
        main, auxiliary, offspring, p = first[:n], None, None, None
        G0 = main.G
        cv = self.violation(main.G, G0)  # Eq. 2
        cv0 = float(cv.mean())
        bound = self.epsilon(0.0, cv0)
        if self.auxiliary:
            rows, rank, score, p = choose_auxiliary(comparable(problem, first[n:].F))
            auxiliary = first[n:][rows]

        while True:
            yield Generation(
                search.generation, search.n_evals, main, auxiliary, offspring, bound, p
            )
            if not search.allows(len(first)):
                return
            bound = self.epsilon(search.progress, cv0)  # Eq. 4

            broods = _breed(search, 1, main, self.tournament(cv, bound, rng))  # Algorithm 1
            if auxiliary is not None:
                broods += _breed(search, 2, auxiliary, mate_by_rank(rank, score, rng))
            offspring, _ = search.breed(*broods)

            pool = main + offspring
            F, cv = comparable(problem, pool.F), self.violation(pool.G, G0)  # Eq. 2
            rows = select_main(F, cv, cv <= bound, n, directions, rng)  # Algorithm 2
            main, cv = pool[rows], cv[rows]

            if auxiliary is not None:
                pool = auxiliary + offspring
                rows, rank, score, p = choose_auxiliary(comparable(problem, pool.F))  # Algorithm 3
                auxiliary = pool[rows]
