"""Lesson 00b's design: a one-tonne bell hangs from two steel rods, fixed 2 m apart."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...._arrays import Floats, Indices
from ....textbook import crossover, mutate

LOWER, UPPER = np.array([0.5, 6.0]), np.array([2.0, 13.0])  # depth in m, diameter in mm
WEIGHT, DENSITY, STIFFNESS = 9810, 7850, 200e9  # the bell's in N; steel's in kg/m³ and Pa
# mass * sag is smallest at a depth of 1 m. For that product, the sum is smallest if mass = sag.
BEST_SCORE = 2 * np.sqrt(4000 * DENSITY * WEIGHT / STIFFNESS)


def mass_and_sag(X: Floats) -> Floats:
    """For each row (depth in m, diameter in mm): the rods' mass in kg, and their sag in mm."""
    depth, diameter = np.moveaxis(X, -1, 0)
    length, area = np.hypot(1, depth), np.pi * (diameter / 2000) ** 2
    mass = 2 * length * area * DENSITY
    sag = 1000 * WEIGHT * length**3 / (2 * STIFFNESS * area * depth**2)
    return np.stack([mass, sag], axis=-1)


def score_of(X: Floats) -> Floats:
    """The fitness: mass plus sag. A row of 2k variables describes k bells, and gets their mean."""
    return mass_and_sag(np.reshape(X, (len(X), -1, 2))).sum(axis=-1).mean(axis=-1)


def bounds(bells: int) -> tuple[Floats, Floats]:
    """The lower and upper bounds of the variables, for so many bells."""
    return np.tile(LOWER, bells), np.tile(UPPER, bells)


class Stages(NamedTuple):
    """One generation, step by step."""

    population: Floats
    parents: Indices  # row numbers: the first half mates with the second
    crossed: Floats
    children: Floats
    survivors: Floats


def generations(
    seed: int, bells: int = 1, n: int = 20, fault: str | None = None
) -> Iterator[Stages]:
    """The lesson's algorithm, one generation after another. A `fault` breaks one of its steps."""
    rng, (lower, upper) = np.random.default_rng(seed), bounds(bells)
    X = rng.uniform(lower, upper, (n, len(lower)))
    while True:
        score = score_of(X)
        a, b = rng.integers(n, size=(2, n))
        parents = a if fault == "no tournament" else np.where(score[a] <= score[b], a, b)
        crossed = X[parents]
        if fault not in ("no crossover", "copies"):
            crossed = crossover(crossed[: n // 2], crossed[n // 2 :], rng).clip(lower, upper)
        children = crossed
        if fault not in ("no mutation", "copies"):
            children = mutate(crossed, lower, upper, rng)
        elitism = fault not in ("no elitism", "no elders")  # the second is its name up to 1.4.0
        everyone = np.vstack([X, children]) if elitism else children
        order = score_of(everyone).argsort()
        survivors = everyone[order[-n:] if fault == "backwards" else order[:n]]
        yield Stages(X, parents, crossed, children, survivors)
        X = survivors
