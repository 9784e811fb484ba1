"""Who becomes a parent: binary tournaments, one for each place in the mating pool."""

import numpy as np

from .._arrays import Floats, Indices


def contestants(n: int, matches: int, rng: np.random.Generator) -> Indices:
    """Two random rows out of n for each match. `rng.integers` would take three times as long."""
    return (rng.random((2, matches)) * n).astype(np.int64)


def tournament(cv: Floats, bound: float, rng: np.random.Generator) -> Indices:
    """Algorithm 1, played len(cv) times. Returns the winners' row numbers."""
    a, b = contestants(len(cv), len(cv), rng)
    penalty = np.where(cv <= bound, 0, cv)  # all ε-feasible solutions are equally good
    return np.where(penalty[b] < penalty[a], b, a)  # a tie goes to a, itself a random draw


def mate_by_rank(rank: Indices, score: Floats, rng: np.random.Generator) -> Indices:
    """Population2's tournament: the earlier front wins, and then the higher survival score."""
    a, b = contestants(len(rank), len(rank), rng)
    b_wins = np.where(rank[a] == rank[b], score[b] > score[a], rank[b] < rank[a])
    return np.where(b_wins, b, a)
