"""The best feasible solutions that a run has found so far.

Halfway through a run the population may be all infeasible, on purpose. A run that ends there
returns these in its place.
"""

import moocore
import numpy as np

from ..algorithm import Population
from ..algorithm._kernels.spreading import farthest_first, stand_ins
from ..problems import Benchmark, Problem

BLOCK_ROWS = 16_000  # solutions are collected in blocks of this many, and thinned a block at a time
BLOCK_NUMBERS = 1_000_000  # a block is smaller if its variables would take more room than this
WAITING_BLOCKS = 6  # few runs need their best so far, so thinning waits until memory demands it


class BestSoFar:
    """Holds a bounded number of solutions, however long the run."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.main: Population | None = None  # the algorithm's own choice, when it last made one
        self._kept: list[Population] = []  # what is left of the blocks that were thinned
        self._waiting: list[tuple[list[Population], Population | None, int]] = []
        self._block: list[Population] = []
        self._block_size = 0
        self._largest_block = min(BLOCK_ROWS, BLOCK_NUMBERS // problem.n_var)

    def add(self, population: Population, pop_size: int) -> None:
        self._block.append(population)
        self._block_size += len(population)
        if pop_size and self._block_size > self._largest_block:
            self._waiting.append((self._block, self.main, pop_size))
            self._block, self._block_size = [], 0
            self._thin_blocks(leave=WAITING_BLOCKS)

    def first(self, n: int) -> Population:
        """The first n solutions, for a run that ended before it had a population."""
        self._thin_blocks(leave=0)
        return self._joined(self._kept + self._block)[:n]

    def latest(self, n: int) -> Population:
        """About the last n solutions, or fewer at the start of a block."""
        sizes = np.cumsum([len(part) for part in reversed(self._block)])
        return self._joined(self._block[-1 - int((sizes < n).sum()) :])

    def front(self, n: int) -> Population:
        """Up to n feasible, non-dominated solutions: each objective's best, then ones that are no
        worse than those of `main`, and then the most spread out.
        """
        self._thin_blocks(leave=0)
        return self._select(self._block, self.main, n)

    def _thin_blocks(self, leave: int) -> None:
        while len(self._waiting) > leave:
            block, main, pop_size = self._waiting.pop(0)
            # Beside a benchmark's quick functions, or with many objectives, sorting them all would
            # slow the run. The latest few stand for the rest there, being descended from them.
            if isinstance(self.problem, Benchmark) or self.problem.n_obj > 3:
                sample = self._ends_and_latest(block, 2 * pop_size)
                self._kept = [self._select(sample, main, pop_size)]
            else:
                self._kept = [self._select(block, main, 4 * pop_size)]

    def _ends_and_latest(self, block: list[Population], n: int) -> list[Population]:
        """The batches that hold the last n feasible solutions, after each objective's best."""
        # To join the whole block would be plainer, but copying all its X slows a long run.
        G = np.concatenate([batch.G for batch in block])
        feasible = np.flatnonzero((G <= 0).all(axis=1))
        if len(feasible) <= n:
            return block
        starts = np.cumsum([0, *map(len, block)])
        batch_of_row = np.repeat(np.arange(len(block)), np.diff(starts))
        F = np.concatenate([batch.F for batch in block]).take(feasible, axis=0)
        best_rows = feasible[F.argmin(axis=0)]
        ends = []
        for row in reversed(best_rows):  # `_select` reverses them again
            i = batch_of_row[row]
            ends.append(block[i][np.array([row - starts[i]])])
        return ends + block[batch_of_row[feasible[-n]] :]

    def _select(self, block: list[Population], main: Population | None, n: int) -> Population:
        main = self._joined([main[main.feasible]] if main else [])
        pool = self._joined([main, *self._kept, *reversed(block)])
        pool = pool[pool.feasible]
        if len(pool):
            pool = pool[moocore.is_nondominated(pool.F)]
        if len(pool) <= n:
            return pool
        half, main_half = pool.F / 2, main.F.reshape(-1, pool.F.shape[1]) / 2  # no range overflows
        low, span = half.min(axis=0), np.ptp(half, axis=0)
        span[span == 0] = 1
        columns = np.ascontiguousarray(((half - low) / span).T)
        preferred = stand_ins(columns, (main_half - low) / span)
        return pool[farthest_first(columns, pool.F.argmin(axis=0), preferred, n)]

    def _joined(self, parts: list[Population]) -> Population:
        return joined([*parts, *(first[:0] for first in self._block[:1])], self.problem)


def joined(parts: list[Population], problem: Problem) -> Population:
    """One population. An empty part counts only for its number of constraints."""
    columns = zip(*(vars(part).values() for part in parts if len(part)), strict=True)
    if tables := [np.concatenate(column) for column in columns]:
        return Population(*tables)
    n_constraints = max((part.G.shape[1] for part in parts), default=0)
    X, F, G = (np.empty((0, n)) for n in (problem.n_var, problem.n_obj, n_constraints))
    none = np.empty(0, dtype=np.int64)
    return Population(X, F, G, none, none)
