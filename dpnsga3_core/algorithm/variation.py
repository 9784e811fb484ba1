"""From parents to offspring: simulated binary crossover (SBX) and polynomial mutation."""

import numpy as np

from .._arrays import Floats
from ..problems import Problem
from ._kernels.variation import polynomial_mutation, sbx_offspring, spread_factor_bases
from .integers import MUTATIONS, dealt, mixed_pairs, mutate_whole


def vary(
    parents: Floats, problem: Problem, rng: np.random.Generator, n: int | None = None
) -> Floats:
    """Mate the pool's first half with its second. Keep n offspring (default: one per parent)."""
    kinds, whole = problem.variable_kinds, problem.integers
    parents, lower, upper = map(kinds.to_search_scale, (parents, problem.lower, problem.upper))
    pairs = (len(parents) + 1) // 2  # in an odd pool, the middle parent mates twice
    a, b = parents[:pairs], parents[-pairs:]
    n_whole = np.count_nonzero(whole)
    if 2 * n_whole > len(whole):
        a, b = mixed_pairs(a, parents, rng)
    offspring = crossover(a, b, rng)[: n or len(parents)]
    X = mutate(offspring, lower, upper, rng)
    if n_whole:
        if (options := kinds.unordered).any():  # there is nothing between two of them
            offspring[:, options] = np.vstack(dealt(a[:, options], b[:, options], rng))[: len(X)]
        rate = MUTATIONS / len(whole)
        X[:, whole] = mutate_whole(
            offspring[:, whole], lower[whole], upper[whole], rate, rng, options[whole]
        )
    return kinds.from_search_scale(X, problem.lower, problem.upper)


def crossover(a: Floats, b: Floats, rng: np.random.Generator, eta: float = 20) -> Floats:
    """SBX of each row of a with the same row of b: all first offspring, then all second ones.

    Each variable is crossed with probability 1/2. Its two new values have the parents' mean, and
    are beta times as far apart. For a uniform random u, beta^(eta + 1) is 2u up to u = 1/2, and
    1 / (2 - 2u) beyond.
    """
    uniform = rng.random(a.shape)
    beta = spread_factor_bases(uniform) ** (1 / (eta + 1))
    return sbx_offspring(a, b, uniform, beta)


def mutate(
    X: Floats, lower: Floats, upper: Floats, rng: np.random.Generator, eta: float = 20
) -> Floats:
    """Clip X to its bounds; then mutate each variable with probability 1/D, within them.

    The step goes up or down with equal chance. A larger eta makes short steps more likely.
    """
    return polynomial_mutation(X, lower, upper, rng.random(X.shape), float(eta))
