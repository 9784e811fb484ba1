"""Idea 3: differential evolution, between neighbours as in MOEA/D-DE (Li and Zhang, 2009).

SBX changes each variable on its own, so it falls off a front along which they must change together.
The difference between two neighbours points along such a front, so a step of that kind stays on it.
"""

import numpy as np

from .._arrays import Floats
from ..algorithm import Population
from ..algorithm.normalise import lowest, spans
from ..algorithm.variation import vary
from ..problems import Problem
from ._kernels.differential import DRAWN, ENDS, FAR, add_differences, nearest_two

__all__ = ["DRAWN", "ENDS", "FAR", "differential", "nearest_two"]


def differential(parents: Population, n: int, problem: Problem, rng: np.random.Generator) -> Floats:
    """n offspring a + s (b - c), mutated, where the step s is 1/2 or 1."""
    T, kinds = parents.F - lowest(parents.F), problem.variable_kinds
    X = kinds.to_search_scale(parents.X)
    chances, draws = rng.random((4, n)), rng.random((n, DRAWN))
    offspring = add_differences(X, kinds.unordered, T / spans(T), T.argmin(axis=0), chances, draws)
    offspring = kinds.from_search_scale(offspring, problem.lower, problem.upper)
    # Mated with itself, a row is not crossed, but only clipped, mutated and rounded.
    return vary(np.concatenate([offspring, offspring]), problem, rng, n)
