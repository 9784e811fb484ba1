"""With integers, offspring often equal a solution already evaluated. Replace them by new ones."""

from collections.abc import Iterator

import numpy as np

from .._arrays import Floats
from ..algorithm.integers import jump
from ..algorithm.variation import mutate
from ..problems import Problem
from .repair import clipped_and_rounded, repaired

REMEMBERED = 50_000  # at least this many of the latest solutions, and at most twice as many
MUTATION_ATTEMPTS = 12


class DuplicateFilter:
    """Remembers what a run has tried."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._latest: set[int] = set()
        self._earlier: set[int] = set()
        self._free = np.flatnonzero(problem.lower < problem.upper)
        self._counts = (problem.upper - problem.lower + 1)[self._free]
        self._is_small_space = bool(
            problem.integers[self._free].all() and np.log(self._counts).sum() <= np.log(REMEMBERED)
        )
        self._remaining: Iterator[Floats] | None = None

    def replace_duplicates(self, X: Floats, rng: np.random.Generator) -> Floats:
        """X made whole and repaired, with each repeat made new. Shorter if none is left."""
        problem = self.problem
        X = repaired(problem, clipped_and_rounded(problem, X), rng)
        repeats = [i for i in range(len(X)) if not self._add_if_new(X[i])]
        for _ in range(MUTATION_ATTEMPTS if len(self._free) else 0):
            if not repeats:
                break
            X[repeats] = repaired(problem, self._mutated(X[repeats], rng), rng)
            repeats = [i for i in repeats if not self._add_if_new(X[i])]
        if repeats and self._is_small_space:
            self._remaining = self._remaining or self._every_solution(rng)
            new = filter(self._add_if_new, self._remaining)
            for i, x in zip(list(repeats), new, strict=False):
                X[i] = x
                repeats.remove(i)
            return np.delete(X, repeats, axis=0)
        if repeats:  # all around them has been tried
            X[repeats] = repaired(problem, problem.sample(len(repeats), rng), rng)
            for i in repeats:
                self._add_if_new(X[i])
        if len(self._latest) > REMEMBERED and not self._is_small_space:
            self._earlier, self._latest = self._latest, set()
        return X

    def exchange(self, untried: Floats, tried: Floats) -> None:
        """Take back solutions that were not evaluated after all, and note those that were."""
        self._latest -= {hash(x.tobytes()) for x in untried}
        self._latest |= {hash(x.tobytes()) for x in tried + 0.0}
        self._remaining = None

    def _add_if_new(self, x: Floats) -> bool:
        """Remember x, and return whether it was new."""
        key = hash(x.tobytes())
        new = key not in self._latest and key not in self._earlier
        self._latest.add(key)
        return new

    def _mutated(self, X: Floats, rng: np.random.Generator) -> Floats:
        """X with one variable of each row changed."""
        problem, kinds = self.problem, self.problem.variable_kinds
        X, columns = kinds.to_search_scale(X), rng.choice(self._free, len(X))
        place = np.arange(len(X)), columns
        lower = kinds.to_search_scale(problem.lower)[columns]
        upper = kinds.to_search_scale(problem.upper)[columns]
        unit = (X[place] - lower) / (upper - lower)
        real = lower + mutate(unit[:, None], np.zeros(1), np.ones(1), rng)[:, 0] * (upper - lower)
        whole = jump(X[place], lower, upper, rng, kinds.unordered[columns])
        X[place] = np.where(problem.integers[columns], whole, np.minimum(real, upper))
        return kinds.from_search_scale(X, problem.lower, problem.upper)

    def _every_solution(self, rng: np.random.Generator) -> Iterator[Floats]:
        counts = self._counts.astype(int).tolist()
        for number in rng.permutation(int(np.prod(counts))):
            x = self.problem.lower + 0.0
            x[self._free] += np.unravel_index(number, counts)
            yield repaired(self.problem, x[None], rng)[0]
