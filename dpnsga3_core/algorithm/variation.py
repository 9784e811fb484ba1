"""From parents to children: simulated binary crossover (SBX) and polynomial mutation."""

import numpy as np

from .._arrays import Floats
from ..problems import Problem


def crossover(a: Floats, b: Floats, rng: np.random.Generator, eta: float = 20) -> Floats:
    """SBX of each row of a with the same row of b: all first children, then all second ones."""
    u, coin = rng.random((2, *a.shape))
    spread = (np.minimum(2 * u, 1) / np.minimum(2 - 2 * u, 1)) ** (1 / (eta + 1))  # 1 at u = 1/2
    spread = np.copysign(spread, coin - 0.25)  # half of the crossed variables swap children
    shift = (coin < 0.5) * (spread - 1) * (a - b) / 2  # half of the variables are crossed
    return np.concatenate([a + shift, b - shift])


def mutate(
    X: Floats, lower: Floats, upper: Floats, rng: np.random.Generator, eta: float = 20
) -> Floats:
    """Bounded polynomial mutation of each variable with probability 1/D."""
    X = np.minimum(np.maximum(X, lower), upper)
    hit = np.flatnonzero(rng.random(X.shape) < 1 / X.shape[1])
    column = hit % X.shape[1]
    x, low, high = X.take(hit), lower[column], upper[column]
    u = rng.uniform(-1, 1, len(hit))  # its sign is the direction; near 0 is a short step
    width = high - low
    room = np.where(u < 0, x - low, high - x) / np.where(width > 0, width, 1)
    step = 1 - (1 - abs(u) * (1 - (1 - room) ** (eta + 1))) ** (1 / (eta + 1))
    X.put(hit, (x + np.copysign(step, u) * width).clip(low, high))
    return X


def vary(
    parents: Floats, problem: Problem, rng: np.random.Generator, n: int | None = None
) -> Floats:
    """Mate the first half of the pool with the second; keep n children (default: one a parent)."""
    pairs = (len(parents) + 1) // 2  # in an odd pool, the middle parent mates twice
    children = crossover(parents[:pairs], parents[-pairs:], rng)
    return mutate(children[: n or len(parents)], problem.lower, problem.upper, rng)
