"""Lesson 03."""

from collections.abc import Callable
from itertools import product

import numpy as np

from ..._arrays import Floats, Indices
from .exercise import Answer, Case, Cases, Exercise, Trial

PLACES = 6000  # mating places filled for each input, which puts a share within 0.02 of its mean


def epsilon(progress: float, cv0: float) -> float:
    if progress >= 0.9:
        return 0.0
    return cv0 / (1 + np.exp(20 * (progress - 0.4)))


def tournament(cv: Floats, bound: float, rng: np.random.Generator) -> Indices:
    winners = []
    for _ in range(len(cv)):
        a, b = rng.integers(len(cv), size=2)
        if cv[a] <= bound and cv[b] <= bound:
            winners.append(a)  # a was drawn at random, so this is a fair coin
        else:
            winners.append(a if cv[a] <= cv[b] else b)  # an ε-feasible one has the smaller cv
    return np.array(winners)


def _contest(penalty: Callable[[Floats, float], Floats], distinct: bool = False) -> Answer:
    """A tournament that the smaller penalty wins. With `distinct`, nobody meets itself."""

    def play(cv: Floats, bound: float, rng: np.random.Generator) -> Indices:
        n, cost = len(cv), penalty(cv, bound)
        a = rng.integers(n, size=n)
        b = (a + rng.integers(int(distinct), n, size=n)) % n
        return np.where(cost[b] < cost[a], b, a)

    return play


def _shares(function: Answer, case: Case) -> Floats:
    """How often each row wins. The result of one call is random, so many are counted."""
    n, counts = len(case[0]), np.zeros(len(case[0]))
    for _ in range(PLACES // n):
        winners = np.asarray(function(case[0].copy(), *case[1:]))
        if (
            winners.shape != (n,)
            or winners.dtype.kind not in "iu"
            or not 0 <= winners.min() <= winners.max() < n
        ):
            raise ValueError(f"expected {n} integer row numbers, got {winners}")
        counts += np.bincount(winners, minlength=n)
    return (counts / counts.sum()).round(2)


def _pools(rng: np.random.Generator) -> Cases:
    for cv, bound in [
        ([0.0, 0.5], 0.2),
        ([0.1, 0.3], 0.4),
        ([0.7, 0.3], 0.0),
        ([0.0, 0.2], 0.2),
        ([0.4, 0.4, 0.0], 0.0),
        ([0.9, 0.1, 0.5, 0.0], 0.2),
    ]:
        yield np.array(cv), bound, rng


_WRONG_PENALTIES: dict[str, Callable[[Floats, float], Floats]] = {
    "Between two ε-feasible solutions, chance decides, not cv.": lambda cv, bound: cv,
    "Between two ε-infeasible solutions, the smaller cv wins.": lambda cv, bound: np.where(
        cv > bound, 1.0, 0
    ),
    "A solution with cv = ε is ε-feasible.": lambda cv, bound: cv * (cv >= bound),
    "The smaller violation wins, not the larger.": lambda cv, bound: -cv * (cv > bound),
}

EXERCISES = {
    "epsilon": Exercise(
        epsilon,
        lambda rng: product([0.4, 0.0, 0.3, 0.5, 0.75, 0.89, 0.9, 0.95, 1.0], [1.0, 0.25, 0.0]),
        "cv0 / (1 + exp(20 (progress - 0.4))) before progress reaches 0.9, "
        "and exactly 0 from then on.",
        {
            "That is Eq. 4 as printed, which never reaches 0. Add the cut-off at 0.9.": (
                lambda t, cv0: cv0 / (1 + np.exp(20 * (t - 0.4)))
            ),
            "The cut-off includes 0.9 itself: use >=.": (
                lambda t, cv0: (t <= 0.9) * cv0 / (1 + np.exp(20 * (t - 0.4)))
            ),
            "Yours rises. Check the sign in the exponent.": (
                lambda t, cv0: (t < 0.9) * cv0 / (1 + np.exp(-20 * (t - 0.4)))
            ),
            "The curve starts near cv0, not near 1.": lambda t, cv0: epsilon(t, 1),
        },
        tolerance=1e-12,
        trial=Trial("epsilon", "DC2DTLZ1", 0.8, pop_size=92, max_evals=138_000, auxiliary=False),
    ),
    "tournament": Exercise(
        tournament,
        _pools,
        "Fill len(cv) places. For each, draw two row numbers with rng and apply Algorithm 1.",
        {
            f"{hint}{' ' * distinct}": _contest(penalty, distinct)
            for (hint, penalty), distinct in product(_WRONG_PENALTIES.items(), [False, True])
        },
        also_right=(_contest(lambda cv, bound: cv * (cv > bound), distinct=True),),
        tolerance=0.05,
        measure=_shares,
        reading=" (shown as the share of tournaments that each row wins)",
        trial=Trial("tournament", "C3DTLZ4", limit=2.4),
    ),
}
