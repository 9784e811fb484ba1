"""NSGA-II's and MOEA/D's ways to choose, in plain numpy, and a small algorithm to try them in."""

from collections.abc import Callable

import numpy as np

from ...._arrays import Floats, Indices
from ....problems import get_problem
from ....textbook import front_ranks, vary

THETA = 5  # PBI's penalty for each unit of perpendicular distance


def weighted_sum(F: Floats, W: Floats) -> Indices:
    return np.array([(F @ w).argmin() for w in W])


def tchebycheff(F: Floats, W: Floats) -> Indices:
    T = F - F.min(axis=0)  # measured from the ideal point
    return np.array([(w * T).max(axis=1).argmin() for w in W])


def pbi(F: Floats, W: Floats) -> Indices:
    T, picks = F - F.min(axis=0), []
    for direction in W / np.linalg.norm(W, axis=1, keepdims=True):
        along = T @ direction
        perpendicular = np.linalg.norm(T - along[:, None] * direction, axis=1)
        picks.append((along + THETA * perpendicular).argmin())
    return np.array(picks)


def crowding_distance(front: Floats) -> Floats:
    distance = np.zeros(len(front))
    for column in front.T:
        order = np.argsort(column)
        gaps = column[order[2:]] - column[order[:-2]]  # the next one up, minus the next one down
        distance[order[1:-1]] += gaps / (np.ptp(column) or 1)
        distance[order[[0, -1]]] = np.inf
    return distance


def select_nsga2(
    F: Floats, n: int, crowding: Callable[[Floats], Floats] = crowding_distance
) -> Indices:
    """Accept whole fronts while they fit, and then the least crowded of the last front."""
    rank, distance = front_ranks(F), np.zeros(len(F))
    last = rank == np.sort(rank)[n - 1]
    distance[last] = crowding(F[last])
    return np.lexsort((-distance, rank))[:n]


def even_weights(n: int) -> Floats:
    """Evenly spaced weight vectors. No weight is exactly 0, which would ignore an objective."""
    first = np.linspace(0.01, 0.99, n)
    return np.column_stack([first, 1 - first])


def evolve(select: Callable[[Floats, int], Indices], seed: int, n: int = 20) -> Floats:
    """F after 100 generations on DTLZ2, whose front is concave. Every member is a parent."""
    problem, rng = get_problem("C2DTLZ2", 2), np.random.default_rng(seed)  # its G is not used
    X = rng.uniform(problem.lower, problem.upper, (n, problem.n_var))
    for _ in range(100):
        X = np.vstack([X, vary(rng.permutation(X), problem.lower, problem.upper, rng)])
        X = X[select(problem.evaluate(X)[0], n)]
    return problem.evaluate(X)[0]
