"""Lesson 12's worked answers: `textbook.dp_nsga3`, cut into stages that can be checked alone."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ...._arrays import Floats, Indices
from ....problems import Problem
from ....textbook import (
    epsilon,
    mate_by_rank,
    reference_directions,
    select_auxiliary,
    select_main,
    tournament,
    vary,
    violation,
)


@dataclass(frozen=True, eq=False)
class Solutions:
    """Variables, objectives and constraints, kept together. Each row is one solution."""

    X: Floats
    F: Floats
    G: Floats

    def __len__(self) -> int:
        return len(self.X)

    def __add__(self, other: "Solutions") -> "Solutions":
        pairs = (self.X, other.X), (self.F, other.F), (self.G, other.G)
        return Solutions(*map(np.vstack, pairs))

    def __getitem__(self, rows: Indices) -> "Solutions":
        return Solutions(self.X[rows], self.F[rows], self.G[rows])


def random_population(problem: Problem, n: int, rng: Generator) -> Solutions:
    X = rng.uniform(problem.lower, problem.upper, (n, len(problem.lower)))
    F, G = problem.evaluate(X)
    return Solutions(X, F, G)


def children(
    problem: Problem,
    main: Solutions,
    G0: Floats,
    bound: float,
    auxiliary: Solutions,
    rank: Indices,
    score: Floats,
    rng: Generator,
) -> Solutions:
    parents1 = main.X[tournament(violation(main.G, G0), bound, rng)]
    offspring1 = vary(parents1, problem.lower, problem.upper, rng)
    parents2 = auxiliary.X[mate_by_rank(rank, score, rng)]
    offspring2 = vary(parents2, problem.lower, problem.upper, rng)
    X = np.vstack([offspring1, offspring2])
    F, G = problem.evaluate(X)
    return Solutions(X, F, G)


def next_main(
    pool: Solutions, G0: Floats, bound: float, n: int, Z: Floats, rng: Generator
) -> Solutions:
    return pool[select_main(pool.F, violation(pool.G, G0), bound, n, Z, rng)]


def next_auxiliary(pool: Solutions, n: int) -> tuple[Solutions, Indices, Floats]:
    rows, rank, score = select_auxiliary(pool.F, n)
    return pool[rows], rank, score


def loop(
    problem: Problem, n: int, max_evals: int, rng: Generator
) -> list[tuple[Solutions, Solutions]]:
    main = random_population(problem, n, rng)
    auxiliary, rank, score = next_auxiliary(random_population(problem, n, rng), n)
    G0 = main.G
    cv0 = violation(G0, G0).mean()
    Z = reference_directions(main.F.shape[1], n)
    history, spent = [(main, auxiliary)], 2 * n
    while spent + 2 * n <= max_evals:
        bound = epsilon(spent / max_evals, cv0)
        offspring = children(problem, main, G0, bound, auxiliary, rank, score, rng)
        spent += 2 * n
        main = next_main(main + offspring, G0, bound, n, Z, rng)
        auxiliary, rank, score = next_auxiliary(auxiliary + offspring, n)
        history.append((main, auxiliary))
    return history
