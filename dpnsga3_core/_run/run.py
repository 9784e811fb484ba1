"""The `Search` that `minimize` hands to an algorithm. Every evaluation passes through it."""

import numpy as np
from tqdm import tqdm

from .._arrays import Floats, Indices, Mask
from .._evaluation.batches import Finished, join_parts
from .._evaluation.duplicates import DuplicateFilter
from .._evaluation.evaluator import Evaluator
from .._evaluation.repair import repaired
from .._journal import Journal
from ..algorithm import Generation, Population, Search
from .best import BestSoFar


class Stop(BaseException):
    """Ends a run, even through a user's `except Exception`. Its argument becomes `Result.stop`."""


class Run(Search):
    """A search that repairs, avoids duplicates, keeps a journal and remembers its best finds."""

    def __init__(self, evaluator: Evaluator, journal: Journal | None, bar: tqdm) -> None:
        problem, options = evaluator.problem, evaluator.options
        self.seed = journal.file.seed if journal else options.seed_or_random()
        rng = np.random.default_rng(self.seed)
        # The two sizes stay 0 until the first evaluation has shown the number of objectives.
        super().__init__(problem, pop_size=0, max_evals=0, rng=rng, directions=options.directions)
        self.options, self.evaluator, self.journal, self.bar = options, evaluator, journal, bar
        self.best = BestSoFar(problem)
        self.duplicates = DuplicateFilter(problem) if problem.integers.any() else None
        self.n_initial = 0  # how many of the first solutions came from initial=
        self.last_generation: Generation | None = None
        self.history: list[Generation] = []
        self.has_warned_of_penalty_values = False
        self._widths: tuple[int, ...] = ()  # of F and G, once an evaluation has succeeded

    def evaluate(self, X: Floats, origin: Indices) -> tuple[Population, Mask]:
        """Whatever ends the batch, the evaluations that were finished are counted."""
        if not len(X):
            return super().evaluate(X, origin)
        if self.duplicates:
            X = self.duplicates.replace_duplicates(X, self.rng)
        else:
            X = repaired(self.problem, X, self.rng)
        X, finished, to_do = self._replay(X)
        try:
            for rows, values in self.evaluator.as_finished(X, to_do):
                finished.append((rows, values))
                if self.journal:
                    self.journal.file.append(self.n_evals + rows, X[rows], *values)
                self.bar.update(len(rows))
        finally:
            population, succeeded = self._collect(X, finished, origin)
        if len(succeeded) < len(X):
            raise Stop("time")
        if len(X) < len(origin):
            raise Stop("exhausted")
        return population, succeeded

    def use_rest_of_journal(self) -> None:
        """Count what is stored beyond the last generation, and consider it for the result."""
        if self.journal and (rest := self.journal.replay.take_rest()):
            population, _ = self._count(*rest, np.ones(len(rest[0]), np.int64))
            self.best.add(population, self.pop_size)

    def _replay(self, X: Floats) -> tuple[Floats, list[Finished], Indices]:
        """X as the journal has it, the values that it holds, and the rows still to evaluate."""
        rows = np.arange(len(X))
        if self.journal is None:
            return X, [], rows
        replay, made = self.journal.replay, X
        X, known, F, G = replay.take(self.n_evals, made, self.n_initial)
        if not known.any():
            return X, [], rows
        if self.duplicates and replay.has_diverged:
            self.duplicates.exchange(untried=made, tried=X[known])
            others = self.duplicates.replace_duplicates(X[~known], self.rng)
            X[rows[~known][: len(others)]] = others
        self.bar.update(len(F))
        return X, [(rows[known], (F, G))], rows[~known]

    def _collect(
        self, X: Floats, finished: list[Finished], origin: Indices
    ) -> tuple[Population, Mask]:
        rows, F, G = join_parts(finished, self.problem)
        if self._widths not in ((), (F.shape[1], G.shape[1])) and not np.isfinite(F).any():
            F, G = (np.full((len(rows), n), np.nan) for n in self._widths)  # all of it failed
        population, succeeded = self._count(X.take(rows, axis=0), F, G, origin[rows])
        if len(population):
            self._widths = F.shape[1], G.shape[1]
            self.best.add(population, self.pop_size)
        return population, succeeded
