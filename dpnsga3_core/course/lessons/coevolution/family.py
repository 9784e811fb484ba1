"""The textbook's loop again, recording each solution's parents, which a run's history omits."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .... import textbook
from ...._arrays import Floats, Indices
from ....problems import Problem


@dataclass(frozen=True)
class Family:
    """Every solution made so far, one a row, in order of birth."""

    X: Floats
    F: Floats
    parents: Indices  # two row numbers each, or -1 for a member of the initial population
    main: Indices  # the rows that are in Population1 now
    auxiliary: Indices  # and in Population2

    def born(self, rows: Indices) -> Indices:
        return rows // (2 * len(self.main))

    def side(self, rows: Indices) -> Indices:
        """1 or 2: the population that produced each row, or that began with it."""
        return 1 + rows // len(self.main) % 2

    def line(self, row: int) -> Indices:
        """The lineage from the initial population to `row`, through the more similar parent."""
        line = [row]
        while (pair := self.parents[line[-1]])[0] >= 0:
            line.append(pair[np.linalg.norm(self.X[pair] - self.X[line[-1]], axis=1).argmin()])
        return np.array(line[::-1])


def generations(problem: Problem, n: int, max_evals: int, seed: int) -> Iterator[Family]:
    """The very run that `textbook.dp_nsga3` makes from this seed, a generation at a time."""
    rng, lower, upper = np.random.default_rng(seed), problem.lower, problem.upper
    X = rng.uniform(lower, upper, (2 * n, problem.n_var))
    F, G = problem.evaluate(X)
    parents, Z = np.full((2 * n, 2), -1), textbook.reference_directions(problem.n_obj, n)
    G0, cv0 = G[:n], textbook.violation(G[:n], G[:n]).mean()
    rows, rank, score = textbook.select_auxiliary(F[n:], n)
    main, auxiliary = np.arange(n), n + rows
    pairs = (n + 1) // 2
    yield Family(X, F, parents, main, auxiliary)

    while len(X) + 2 * n <= max_evals:
        bound, children = textbook.epsilon(len(X) / max_evals, cv0), len(X) + np.arange(2 * n)
        pool1 = main[textbook.tournament(textbook.violation(G[main], G0), bound, rng)]
        offspring1 = textbook.vary(X[pool1], lower, upper, rng)
        pool2 = auxiliary[textbook.mate_by_rank(rank, score, rng)]
        offspring2 = textbook.vary(X[pool2], lower, upper, rng)
        for pool in (pool1, pool2):  # `vary` mates the first half with the second, twice over
            couples = np.column_stack([pool[:pairs], pool[-pairs:]])
            parents = np.vstack([parents, np.tile(couples, (2, 1))[:n]])
        X = np.vstack([X, offspring1, offspring2])
        new_F, new_G = problem.evaluate(X[children])
        F, G = np.vstack([F, new_F]), np.vstack([G, new_G])

        main, auxiliary = np.r_[main, children], np.r_[auxiliary, children]
        cv = textbook.violation(G[main], G0)
        main = main[textbook.select_main(F[main], cv, bound, n, Z, rng)]
        rows, rank, score = textbook.select_auxiliary(F[auxiliary], n)
        auxiliary = auxiliary[rows]
        yield Family(X, F, parents, main, auxiliary)
