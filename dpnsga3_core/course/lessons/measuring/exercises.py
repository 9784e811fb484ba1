"""The exercises of lesson 08: IGD, hypervolume, and the rank-sum test."""

from itertools import product

import numpy as np

from ...._arrays import Floats
from ....textbook import front_ranks
from ...checking.exercise import Answer, Cases, Exercise

_ROUNDING = 0.0075  # the most that two decimals move a point of the circle inwards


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
    count = 0.0
    for x in a:
        for y in b:
            if x < y:
                count += 1
            elif x == y:
                count += 0.5
    return count


def disagreement() -> tuple[list, list]:
    A = [[1.15, 0], [0.8, 0.8], [0, 1.15]]  # spread out, but two of the three are outside the box
    B = [[0.71, 0.71]]  # only one solution, but it is where it dominates the largest area
    return A, B


def _check_disagreement(answer: Answer) -> str:
    sets = answer()
    try:
        A, B = (np.array(each, dtype=float) for each in sets)
    except (TypeError, ValueError):
        return "Return two sets, A and B, each a list of points [f1, f2]."
    for name, F in {"A": A, "B": B}.items():
        if F.ndim != 2 or F.shape[1] != 2 or not 1 <= len(F) <= 5 or not np.isfinite(F).all():
            return f"{name} must be a list of one to five points [f1, f2]."
        beyond = F[(F < -1e-9).any(axis=1) | (np.linalg.norm(F, axis=1) < 1 - _ROUNDING)]
        if len(beyond):
            return f"{name}'s point {beyond[0].tolist()} is inside the circle or below 0."
    angles = np.linspace(0, np.pi / 2, 40)
    front = np.column_stack([np.cos(angles), np.sin(angles)])
    gaps = [igd(F[front_ranks(F) == 0], front) for F in (A, B)]
    areas = [area(F / 1.1, np.ones(2)) for F in (A, B)]  # the share of a box with sides of 1.1
    scores = "IGD: A {:.3f}, B {:.3f}. HV: A {:.3f}, B {:.3f}.".format(*gaps, *areas)
    if gaps[1] - gaps[0] < 0.02:
        return f"{scores} A's IGD must be lower than B's, by 0.02 or more."
    if areas[1] - areas[0] < 0.02:
        return f"{scores} B's HV must be higher than A's, by 0.02 or more."
    return ""


def _strips_unchecked(F: Floats, corner: Floats) -> float:
    f1, f2 = np.array(sorted(F.tolist())).T
    return float(((corner[0] - f1) * -np.diff(f2, prepend=corner[1])).sum())


def _sets(rng: np.random.Generator) -> Cases:
    for n, k, M, _ in product([1, 2, 5], [2, 3, 8], [2, 3], range(2)):
        yield rng.integers(0, 5, (n, M)) * 1.0, rng.integers(0, 5, (k, M)) * 1.0
    for n, k, M in [(3, 1, 2), (4, 4, 4), (12, 15, 2), (30, 120, 5)]:
        yield rng.normal(size=(n, M)), rng.normal(size=(k, M))


def _staircases(rng: np.random.Generator) -> Cases:
    for n, _ in product([1, 2, 3, 8], range(10)):
        yield rng.integers(0, 6 if n < 3 else 8, (n, 2)) * 1.0, np.array([6.0, 6 + n % 2])
    for n, _ in product([1, 3, 6, 14], range(4)):  # fractions, on both sides of 0 and of the corner
        yield rng.uniform(-0.3, 1.3, (n, 2)).round(3), rng.uniform(0.9, 1.2, 2).round(3)
    along = rng.permutation(20) / 19
    yield np.column_stack([along, 1 - along]), np.array([1.001, 0.999])


def _samples(rng: np.random.Generator) -> Cases:
    for n, _ in product([1, 2, 3, 10], range(5)):
        yield rng.integers(1, 6, n) * 1.0, rng.integers(1, 6, n + 1) * 1.0
    yield np.array([0.054401, 0.054402]), np.array([0.054402, 0.0544011])  # close is not equal
    for n, k in [(3, 1), (4, 4), (30, 30)]:
        yield rng.random(n).round(2), rng.random(k).round(2)


EXERCISES = {
    "igd": Exercise(
        igd,
        _sets,
        "For each point of the front, find the distance to its nearest row of F. Take the mean.",
        {
            "You start from each row of F. IGD starts from each point of the front.": (
                lambda F, front: igd(front, F)
            ),
            "Take the mean, not the sum.": lambda F, front: igd(F, front) * len(front),
            "Use the distance, not its square.": (
                lambda F, front: ((front[:, None] - F) ** 2).sum(axis=2).min(axis=1).mean()
            ),
            "Only the nearest row of F counts, not the mean distance to all of them.": (
                lambda F, front: np.linalg.norm(front[:, None] - F, axis=2).mean()
            ),
            "Use the Euclidean distance: the square root of the sum of squares.": (
                lambda F, front: abs(front[:, None] - F).sum(axis=2).min(axis=1).mean()
            ),
            "Divide by the number of points of the front, not of F.": (
                lambda F, front: igd(F, front) * len(front) / len(F)
            ),
        },
    ),
    "area": Exercise(
        area,
        _staircases,
        "Sort the points by f1, and add one rectangle for each point. "
        "Skip a point that is dominated, or beyond the reference point.",
        {
            "The rectangles overlap, and the overlap must be counted only once.": (
                lambda F, corner: np.maximum(corner - F, 0).prod(axis=1).sum()
            ),
            "Count overlaps only once, and skip the points beyond the reference point.": (
                lambda F, corner: (corner - F).prod(axis=1).sum()
            ),
            "Skip a point that is dominated, or beyond the reference point.": _strips_unchecked,
            "Return the area itself, and not its fraction of the box.": (
                lambda F, corner: area(F, corner) / corner.prod()
            ),
            "corner[0] is the limit for f1, and corner[1] is the limit for f2.": (
                lambda F, corner: area(F, corner[::-1])
            ),
        },
    ),
    "wins": Exercise(
        wins,
        _samples,
        "Compare every value of a with every value of b. Count 1 if smaller, and 1/2 if equal.",
        {
            "Two equal values count as half a win.": lambda a, b: (a[:, None] < b).sum(),
            "Two equal values count as half a win, and not as a whole win.": (
                lambda a, b: (a[:, None] <= b).sum()
            ),
            "Lower is better, so `a` wins a pair when its value is smaller.": (
                lambda a, b: wins(b, a)
            ),
            "Return the number of wins, and not their fraction.": (
                lambda a, b: wins(a, b) / (len(a) * len(b))
            ),
            "Pair each value of a with every value of b, not only with the one beside it.": (
                lambda a, b: sum((x < y) + (x == y) / 2 for x, y in zip(a, b, strict=False))
            ),
        },
    ),
    "disagreement": Exercise(
        disagreement,
        hint="Which solutions add nothing to HV, but still make the distances of IGD shorter?",
        target=_check_disagreement,
    ),
}
