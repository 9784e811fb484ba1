"""Lesson 01."""

from itertools import product

import numpy as np

from ..._arrays import Floats, Mask
from .exercise import Cases, Exercise


def dominates(a: Floats, b: Floats) -> bool:
    return bool(np.all(a <= b) and np.any(a < b))


def constrained_front(F: Floats, G: Floats) -> Mask:
    feasible = np.all(G <= 0, axis=1)
    beaten = [any(np.all(a <= b) and np.any(a < b) for a in F[feasible]) for b in F]
    return feasible & ~np.array(beaten)


def _beaten(F: Floats, rivals: Floats) -> Mask:
    return np.array([any(dominates(a, b) for a in rivals) for b in F])


def _front_of(F: Floats, feasible: Mask) -> Mask:
    return feasible & ~_beaten(F, F[feasible])


def _pairs(rng: np.random.Generator) -> Cases:
    yield from ((np.array(a), np.array([2, 2])) for a in product([1, 2, 3], repeat=2))
    yield from (tuple(rng.integers(1, 4, (2, M))) for M in (3, 4, 5) for _ in range(20))


def _populations(rng: np.random.Generator) -> Cases:
    for n, q, _ in product([1, 2, 3, 5, 9], [1, 2], range(6)):
        yield rng.integers(1, 5, (n, 2 + (n > 4))), rng.integers(-2, 2, (n, q))


EXERCISES = {
    "dominates": Exercise(
        dominates,
        _pairs,
        "Two things must hold: a is no worse in every objective, and better in at least one.",
        {
            "A tie in some objectives is allowed, if a is better in another.": lambda a, b: np.all(
                a < b
            ),
            "Equal solutions do not dominate each other.": lambda a, b: np.all(a <= b),
            "Being better somewhere is not enough: a must be worse nowhere.": lambda a, b: np.any(
                a < b
            ),
            "Objectives are minimised, so smaller is better.": lambda a, b: dominates(b, a),
        },
    ),
    "constrained_front": Exercise(
        constrained_front,
        _populations,
        "Return one True or False a row. Find the feasible rows first, and compare only those.",
        {
            "An infeasible solution cannot knock out a feasible one: filter first, then compare.": (
                lambda F, G: (G <= 0).all(axis=1) & ~_beaten(F, F)
            ),
            "A solution with g = 0 is feasible.": lambda F, G: _front_of(F, (G < 0).all(axis=1)),
            "Every constraint must hold, not just one.": lambda F, G: _front_of(
                F, (G <= 0).any(axis=1)
            ),
            "The constraints are not used yet.": lambda F, G: ~_beaten(F, F),
        },
    ),
}
