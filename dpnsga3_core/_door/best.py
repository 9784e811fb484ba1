"""The best feasible solutions that a run has met.

Halfway through a run the population may be all infeasible, on purpose. A run that ends there
returns these in its place.
"""

import moocore
import numpy as np

from .._arrays import Floats, Indices, Mask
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
        """Up to n feasible, non-dominated solutions: each objective's best, then ones that are no
        worse than `main`'s, and well spread. Older solutions than the `latest` count only as ends.
        """
        parts: list[Population] = []
        older: list[Population] = []
        for part in reversed(self._waiting):
            if latest <= 0:
                older.append(part)
            elif (feasible := part.feasible).any():
                parts.append(part[feasible])
                latest -= len(parts[-1])
        if len(old := self._joined(older)) and old.feasible.any():
            old = old[old.feasible]
            parts.append(old[old.F.argmin(axis=0)])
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
        columns = np.ascontiguousarray(unit[: len(pool)].T)
        preferred = _stand_ins(columns, unit[len(pool) :])
        return pool[_farthest_first(columns, pool.F.argmin(axis=0), preferred, n)]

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
def _stand_ins(columns: Floats, main: Floats) -> Mask:
    """For each row of `main`, mark the nearest point that is no worse. The points are columns."""
    n_obj, size = columns.shape
    marked, distance = np.zeros(size, np.bool_), np.empty(size)
    for row in range(len(main)):
        for j in range(n_obj):
            for i in range(size):
                lead = main[row, j] - columns[j, i]
                distance[i] = (distance[i] if j else 0.0) + (lead if lead >= 0 else np.inf)
        nearest = 0
        for i in range(size):  # argmin would take longer to compile
            if distance[i] < distance[nearest]:
                nearest = i
        marked[nearest] = True
    return marked


@kernel
def _farthest_first(columns: Floats, ends: Indices, preferred: Mask, n: int) -> Indices:
    """Pick n points: the `ends`, and then always the farthest from those picked, `preferred` first.

    The points are the columns, and lie in the unit cube.
    """
    n_obj, size = columns.shape
    picks, count = np.empty(n, np.int64), 0
    gap, distance = np.empty(size), np.empty(size)  # both squared. A gap of -inf marks a pick
    for i in range(size):
        gap[i] = n_obj
    for turn in range(len(ends) + n):
        pick, best = 0, -np.inf
        if turn < len(ends):
            pick = ends[turn]
        else:
            for i in range(size):
                priority = gap[i] + (n_obj + 1) * preferred[i]
                if priority > best:
                    pick, best = i, priority
        if count == n or gap[pick] < 0:
            continue
        picks[count] = pick
        count += 1
        for j in range(n_obj):
            for i in range(size):
                distance[i] = (distance[i] if j else 0.0) + (columns[j, i] - columns[j, pick]) ** 2
        for i in range(size):
            gap[i] = min(gap[i], distance[i]) + 0.0  # + 0 for speed, as in `greedy._lower`
        gap[pick] = -np.inf
    return picks
