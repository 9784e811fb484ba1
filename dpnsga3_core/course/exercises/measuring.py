"""Lesson 08."""

from itertools import product

import numpy as np

from ..._arrays import Floats
from .exercise import Cases, Exercise


def igd(F: Floats, front: Floats) -> float:
    return float(np.mean([np.linalg.norm(F - target, axis=1).min() for target in front]))


def area(F: Floats, corner: Floats) -> float:
    total, ceiling = 0.0, corner[1]
    for f1, f2 in sorted(F.tolist()):  # left to right, each point adds one horizontal strip
        if f1 < corner[0] and f2 < ceiling:
            total += (corner[0] - f1) * (ceiling - f2)
            ceiling = f2
    return total


def wins(a: Floats, b: Floats) -> float:
    return sum(1.0 if x < y else 0.5 if x == y else 0.0 for x in a for y in b)


def _strips_unchecked(F: Floats, corner: Floats) -> float:
    f1, f2 = np.array(sorted(F.tolist())).T
    return float(((corner[0] - f1) * -np.diff(f2, prepend=corner[1])).sum())


def _sets(rng: np.random.Generator) -> Cases:
    for n, k, M, _ in product([1, 2, 5], [2, 3, 8], [2, 3], range(2)):
        yield rng.integers(0, 5, (n, M)) * 1.0, rng.integers(0, 5, (k, M)) * 1.0


def _staircases(rng: np.random.Generator) -> Cases:
    for n, _ in product([1, 2, 3, 8], range(10)):
        yield rng.integers(0, 6 if n < 3 else 8, (n, 2)) * 1.0, np.array([6.0, 6 + n % 2])


def _samples(rng: np.random.Generator) -> Cases:
    for n, _ in product([1, 2, 3, 10], range(5)):
        yield rng.integers(1, 6, n) * 1.0, rng.integers(1, 6, n + 1) * 1.0


EXERCISES = {
    "igd": Exercise(
        igd,
        _sets,
        "For each point of the front, find the distance to its nearest row of F. Average those.",
        {
            "That is GD. IGD starts from each point of the front.": lambda F, front: igd(front, F),
            "Take the mean, not the sum.": lambda F, front: igd(F, front) * len(front),
            "Use the distance, not its square.": (
                lambda F, front: ((front[:, None] - F) ** 2).sum(axis=2).min(axis=1).mean()
            ),
        },
    ),
    "area": Exercise(
        area,
        _staircases,
        "Sort by f1 and add one strip a point. "
        "Skip a point that is dominated or beyond the corner.",
        {
            "The rectangles overlap, and the overlap counts once.": (
                lambda F, corner: np.maximum(corner - F, 0).prod(axis=1).sum()
            ),
            "The rectangles overlap, and a point beyond the corner has none.": (
                lambda F, corner: (corner - F).prod(axis=1).sum()
            ),
            "A point that is dominated, or beyond the corner, adds nothing.": _strips_unchecked,
        },
    ),
    "wins": Exercise(
        wins,
        _samples,
        "Compare every value of a with every value of b: 1 if it is smaller, 1/2 for a tie.",
        {
            "A tie counts one half.": lambda a, b: (a[:, None] < b).sum(),
            "A tie counts one half, not one.": lambda a, b: (a[:, None] <= b).sum(),
            "Lower is better, so a wins where it is smaller.": lambda a, b: wins(b, a),
        },
    ),
}
