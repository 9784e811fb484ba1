"""One small algorithm, and five rules for it. A rule returns all the row numbers, best first."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ...._arrays import Floats, Indices, Mask
from ....textbook import epsilon, vary
from .problems import Task

Rule = Callable[[Floats, Floats, float, Generator], Indices]  # of f, cv, ε and rng
History = list[tuple[Floats, Floats, Floats, float]]  # X, f, cv, and the best feasible f so far
GENERATIONS = 100


def discard(f: Floats, cv: Floats) -> Indices:
    return np.argsort(np.where(cv > 0, np.inf, f), kind="stable")


def penalise(f: Floats, cv: Floats, weight: float) -> Indices:
    return np.argsort(f + weight * cv)


def feasibility_first(f: Floats, cv: Floats) -> Indices:
    return np.lexsort((f, cv))  # by cv, and where that is equal, by f


def tolerate(f: Floats, cv: Floats, bound: float) -> Indices:
    return feasibility_first(f, np.where(cv <= bound, 0, cv))


def stochastic_ranking(f: Floats, cv: Floats, heads: Mask) -> Indices:
    order = list(range(len(f)))
    for coins in heads:  # one sweep
        swapped = False
        for j, coin in enumerate(coins):
            a, b = order[j], order[j + 1]
            key = f if coin or cv[a] == cv[b] == 0 else cv
            if key[a] > key[b]:
                order[j], order[j + 1] = b, a
                swapped = True
        if not swapped:
            break
    return np.array(order)


def search(task: Task, rule: Rule, seed: int, n: int = 20) -> History:
    """Lesson 00b's four steps, with the solutions sorted by a rule instead of by fitness."""
    rng = np.random.default_rng(seed)
    X = rng.uniform(task.lower, task.upper, (n, len(task.lower)))
    f, cv = task.evaluate(X)
    cv0, best, history = cv.mean(), np.inf, []
    for generation in range(GENERATIONS + 1):
        if generation > 0:
            pairs = rng.integers(n, size=(2, n))  # two rows for each binary tournament
            parents = X[pairs.min(axis=0)]  # the rows are sorted, so the earlier row wins
            X = np.vstack([X, vary(parents, task.lower, task.upper, rng)])
            new_f, new_cv = task.evaluate(X[n:])
            f, cv = np.concatenate([f, new_f]), np.concatenate([cv, new_cv])
        best = f[cv == 0].min(initial=best)
        keep = rule(f, cv, epsilon(generation / GENERATIONS, cv0), rng)[:n]
        X, f, cv = X[keep], f[keep], cv[keep]
        history.append((X, f, cv, best))
    return history


def with_weight(weight: float) -> Rule:
    return lambda f, cv, bound, rng: penalise(f, cv, weight)


def with_coin(chance: float, ranking: Callable[..., Indices] = stochastic_ranking) -> Rule:
    def rule(f: Floats, cv: Floats, bound: float, rng: Generator) -> Indices:
        return ranking(f.copy(), cv.copy(), rng.random((len(f), len(f) - 1)) < chance)

    return rule


RULES: dict[str, Rule] = {
    "discard": lambda f, cv, bound, rng: discard(f, cv),
    "penalty, weight 10,000": with_weight(1e4),
    "feasibility first": lambda f, cv, bound, rng: feasibility_first(f, cv),
    "stochastic, P = 0.45": with_coin(0.45),
    "stochastic, P = 0.6": with_coin(0.6),
    "ε": lambda f, cv, bound, rng: tolerate(f, cv, bound),
}
