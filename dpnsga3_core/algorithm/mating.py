"""Who becomes a parent: binary tournaments, one for each place in the mating pool."""

import numpy as np

from .._arrays import Floats, Indices
from ._kernels.selection import tournament_winners


def contestants(n: int, matches: int, rng: np.random.Generator) -> Indices:
    """Two random rows out of n for each match. `rng.integers` would take three times as long."""
    return (rng.random((2, matches)) * n).astype(np.int64)


def tournament(cv: Floats, bound: float, rng: np.random.Generator) -> Indices:
    """Algorithm 1, played len(cv) times. Returns the winners' row numbers.

    Of two random solutions, the one with the smaller cv wins. If both are within the bound, the
    winner is chosen at random.
    """
    no_scores = np.zeros(len(cv))
    return tournament_winners(cv, float(bound), no_scores, rng.random((2, len(cv))))


def mate_by_rank(rank: Indices, score: Floats, rng: np.random.Generator) -> Indices:
    """Population2's tournament: the earlier front wins, and then the higher survival score."""
    return tournament_winners(rank.astype(float), 0.0, score, rng.random((2, len(rank))))
