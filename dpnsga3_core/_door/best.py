"""The best feasible solutions that a run has met.

Halfway through a run the population may be all infeasible, on purpose. A run that ends there
returns these in its place.
"""

import moocore
import numpy as np

from .._arrays import Floats, Indices
from .._compile import kernel
from ..algorithm import Population
from ..problems import Benchmark, Problem

WAITING_ROWS = 16_000  # solutions wait unread, which costs nothing, until there are this many
WAITING_NUMBERS = 1_000_000  # or until their variables take this much room


class BestMet:
    """Holds a bounded number of solutions, however long the run."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.main: Population | None = None  # the algorithm's own choice, when it last made one
        self._kept: list[Population] = []
        self._waiting: list[Population] = []
        self._n_waiting = 0
        self._room = min(WAITING_ROWS, WAITING_NUMBERS // problem.n_var)

    def meet(self, population: Population, pop_size: int) -> None:
        if not len(population):
            return
        self._waiting.append(population)
        self._n_waiting += len(population)
        if pop_size and self._n_waiting > self._room:
            # Beside a benchmark's quick functions, or with many objectives, sorting them all would
            # slow the run. The latest few stand for the rest there, being bred from them.
            if isinstance(self.problem, Benchmark) or self.problem.n_obj > 3:
                kept = self.front(pop_size, latest=2 * pop_size)
            else:
                kept = self.front(4 * pop_size)
            self._kept, self._waiting, self._n_waiting = [kept] if len(kept) else [], [], 0

    def first(self, n: int) -> Population:
        """The first n solutions, for a run that ended before it had a population."""
        return self._joined(self._kept + self._waiting)[:n]

    def latest(self, n: int) -> Population:
        """About the last n solutions, or fewer just after they were thinned."""
        sizes = np.cumsum([len(part) for part in reversed(self._waiting)])
        return self._joined(self._waiting[-1 - int((sizes < n).sum()) :])

    def front(self, n: int, latest: float = np.inf) -> Population:
        """Up to n feasible, non-dominated solutions: no worse than `main`'s, and well spread."""
        parts: list[Population] = []
        for part in reversed(self._waiting):
            if latest <= 0:
                break
            if (feasible := part.feasible).any():
                parts.append(part[feasible])
                latest -= len(parts[-1])
        main = self._joined([self.main[self.main.feasible]] if self.main else [])
        pool = self._joined([main, *self._kept, *parts])
        if not len(pool):
            return pool
        pool = pool[moocore.is_nondominated(pool.F)]
        if len(pool) <= n:
            return pool
        half = np.vstack([pool.F, main.F.reshape(-1, pool.F.shape[1])]) / 2  # no range overflows
        low, span = half[: len(pool)].min(axis=0), np.ptp(half[: len(pool)], axis=0)
        unit = (half - low) / np.where(span > 0, span, 1)
        return pool[_spread(np.ascontiguousarray(unit[: len(pool)].T), unit[len(pool) :], n)]

    def _joined(self, parts: list[Population]) -> Population:
        columns = zip(*(vars(part).values() for part in parts if len(part)), strict=True)
        if tables := [np.concatenate(column) for column in columns]:
            return Population(*tables)
        F, G = np.empty((0, self.problem.n_obj)), np.empty((0, 0))
        for part in [*parts, *self._waiting[:1]]:
            G = part.G[:0]
        none = np.empty(0, dtype=np.int64)
        return Population(np.empty((0, self.problem.n_var)), F, G, none, none)


@kernel
def _spread(columns: Floats, main: Floats, n: int) -> Indices:
    """n of the points, which are the columns: for each row of `main` the nearest that is no worse,
    then the best in each objective, and then always the farthest from those picked.
    """
    n_obj, size = columns.shape
    picks, count = np.empty(n, np.int64), 0
    gap, cost = np.empty(size), np.empty(size)  # slices and argmin would take longer to compile
    for i in range(size):
        gap[i] = np.inf
    for turn in range(len(main) + n_obj + n):
        if turn < len(main):
            for j in range(n_obj):
                for i in range(size):
                    lead = main[turn, j] - columns[j, i]
                    cost[i] = (cost[i] if j else 0.0) + (lead if lead >= 0 else np.inf)
        elif turn < len(main) + n_obj:
            for i in range(size):
                cost[i] = columns[turn - len(main), i]
        else:
            for i in range(size):
                cost[i] = -gap[i]
        pick, least = 0, cost[0]
        for i in range(size):
            if cost[i] < least:
                pick, least = i, cost[i]
        if count < n and gap[pick] >= 0:
            picks[count] = pick
            count += 1
            for j in range(n_obj):
                for i in range(size):
                    cost[i] = (cost[i] if j else 0.0) + (columns[j, i] - columns[j, pick]) ** 2
            for i in range(size):
                gap[i] = min(gap[i], cost[i]) + 0.0  # + 0 for speed, as in `greedy._lower`
            gap[pick] = -1
        if count == n:
            break
    return picks
