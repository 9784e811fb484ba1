"""The exercises of lesson 03b: penalties and stochastic ranking."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...._arrays import Floats, Mask
from ...checking.exercise import Cases, Exercise
from .rules import penalise, stochastic_ranking


def _pool(n: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Different objectives, and violations of which about half are 0."""
    f, cv = rng.choice(np.arange(1.0, 4 * n), (2, n), replace=False)
    return f - n, np.where(rng.random(n) < 0.55, cv, 0)


def _weighted_pools(rng: np.random.Generator) -> Cases:
    yield np.array([5.0, 3]), np.array([0.0, 1]), 4.0
    yield np.array([5.0, 3]), np.array([0.0, 1]), 0.5
    for n in [3] * 12 + [4, 5, 6, 8] * 3:
        f, cv = _pool(n, rng)
        weight = float(rng.choice([0.1, 0.5, 2, 10]))
        if np.diff(np.sort(f + weight * cv)).min() > 0.01:
            yield f, cv, weight


def _tossed_pools(rng: np.random.Generator) -> Cases:
    for n in [2] * 12 + [3] * 40 + [4] * 20 + [5, 6, 8] * 4:
        yield *_pool(n, rng), rng.random((n, n - 1)) < 0.45


def _mistaken_ranking(f: Floats, cv: Floats, heads: Mask, mistake: str) -> list[int]:
    order = list(range(len(f)))
    for coins in heads:
        before = order.copy()
        for j, coin in enumerate(coins):
            a, b = order[j], order[j + 1]
            feasible = 0 in (cv[a], cv[b]) if mistake == "one feasible" else cv[a] == cv[b] == 0
            key = f if coin or feasible else cv
            if key[a] > key[b]:
                order[j], order[j + 1] = b, a
        if order == before and mistake != "never stops":
            break
    return order


def least_weight(f: Floats, cv: Floats) -> float:
    best, infeasible = f[cv == 0].min(), cv > 0
    needed = (best - f[infeasible]) / cv[infeasible]  # solves f + weight * cv = best
    return needed.max(initial=0)


def _mixed_pools(rng: np.random.Generator) -> Cases:
    yield np.array([5.0, 2]), np.array([0.0, 2])
    yield np.array([5.0, 7]), np.array([0.0, 2])
    yield np.array([5.0, 7]), np.array([0.0, 0])
    for n in [3] * 12 + [4, 5, 8] * 4:
        f, cv = _pool(n, rng)
        if (cv == 0).any():
            yield f, cv / 4


def _needed(f: Floats, cv: Floats, best: Callable[[Floats], float] = min) -> Floats:
    return (best(f[cv == 0]) - f[cv > 0]) / cv[cv > 0]


EXERCISES = {
    "penalise": Exercise(
        penalise,
        _weighted_pools,
        "Compute each row's fitness. Then np.argsort gives the row numbers in order.",
        {
            "You return the fitness values. Return the row numbers, sorted by fitness.": (
                lambda f, cv, weight: f + weight * cv
            ),
            "The lowest value comes first.": lambda f, cv, weight: penalise(f, cv, weight)[::-1],
            "The weight multiplies cv, and not f.": lambda f, cv, weight: penalise(cv, f, weight),
            "Add the penalty. It must make the fitness value higher.": (
                lambda f, cv, weight: penalise(f, cv, -weight)
            ),
            "Your function does not use the weight.": lambda f, cv, weight: penalise(f, cv, 1),
        },
    ),
    "stochastic_ranking": Exercise(
        stochastic_ranking,
        _tossed_pools,
        "Keep a list of row numbers. The neighbours at position j are order[j] and order[j + 1], "
        "so their objectives are f[order[j]] and f[order[j + 1]].",
        {
            "Two feasible rows are compared by f, for both heads and tails.": (
                lambda f, cv, heads: stochastic_ranking(f, cv + 1, heads)
            ),
            "On tails, compare cv, unless both rows are feasible.": (
                partial(_mistaken_ranking, mistake="one feasible")
            ),
            "Compare f on heads, and cv on tails.": (
                lambda f, cv, heads: stochastic_ranking(f, cv, ~heads)
            ),
            "Stop after a sweep in which nothing was swapped.": (
                partial(_mistaken_ranking, mistake="never stops")
            ),
            "Your function makes only one sweep. Make one for each row of `heads`.": (
                lambda f, cv, heads: stochastic_ranking(f, cv, heads[:1])
            ),
            "Each sweep has its own row of coins.": (
                lambda f, cv, heads: stochastic_ranking(f, cv, heads[[0] * len(f)])
            ),
        },
    ),
    "least_weight": Exercise(
        least_weight,
        _mixed_pools,
        "Take one infeasible row. At which weight does its fitness equal the best feasible f? "
        "If no row is infeasible, return 0.",
        {
            "A weight is never negative. If no row needs a penalty, the answer is 0.": (
                lambda f, cv: max(_needed(f, cv), default=0)
            ),
            "The weight must be enough for every infeasible row, not for just one.": (
                lambda f, cv: max(min(_needed(f, cv), default=0), 0)
            ),
            "Compare the infeasible rows with the best feasible row, not the worst.": (
                lambda f, cv: _needed(f, cv, max).max(initial=0)
            ),
            "The weight is multiplied by cv, so a small violation needs a large weight.": (
                lambda f, cv: f[cv == 0].min() - f.min()
            ),
            "The row with the lowest f does not always need the largest weight.": (
                lambda f, cv: (f[cv == 0].min() - f.min()) / (cv[f.argmin()] or 1)
            ),
        },
    ),
}
