"""From parents to children: simulated binary crossover (SBX) and polynomial mutation."""

import numpy as np

from .._arrays import Floats
from .._compile import kernel
from ..problems import Problem
from .integers import MUTATIONS, dealt, mixed_pairs, mutate_whole


def vary(
    parents: Floats, problem: Problem, rng: np.random.Generator, n: int | None = None
) -> Floats:
    """Mate the first half of the pool with the second; keep n children (default: one a parent)."""
    kinds, whole = problem._kinds, problem.integers
    parents, lower, upper = map(kinds.logged, (parents, problem.lower, problem.upper))
    pairs = (len(parents) + 1) // 2  # in an odd pool, the middle parent mates twice
    a, b = parents[:pairs], parents[-pairs:]
    n_whole = np.count_nonzero(whole)
    if 2 * n_whole > len(whole):
        a, b = mixed_pairs(a, parents, rng)
    children = crossover(a, b, rng)[: n or len(parents)]
    X = mutate(children, lower, upper, rng)
    if n_whole:
        if (options := kinds.unordered).any():  # there is nothing between two of them
            children[:, options] = np.vstack(dealt(a[:, options], b[:, options], rng))[: len(X)]
        rate = MUTATIONS / len(whole)
        X[:, whole] = mutate_whole(
            children[:, whole], lower[whole], upper[whole], rate, rng, options[whole]
        )
    return kinds.unlogged(X, problem.lower, problem.upper)


def crossover(a: Floats, b: Floats, rng: np.random.Generator, eta: float = 20) -> Floats:
    """SBX of each row of a with the same row of b: all first children, then all second ones."""
    dice = rng.random(a.shape)
    return _cross(a, b, dice, _spread_base(dice) ** (1 / (eta + 1)))


def mutate(
    X: Floats, lower: Floats, upper: Floats, rng: np.random.Generator, eta: float = 20
) -> Floats:
    """Clip X to its bounds; then mutate each variable with probability 1/D, within them."""
    return _mutate(X, lower, upper, rng.random(X.shape), float(eta))


@kernel
def _spread_base(dice: Floats) -> Floats:
    """SBX's spread factor before its root is taken: 2u up to u = 1/2, and 1 / (2 - 2u) beyond.

    Roots are slow, so there is one only for each variable that is crossed, and one to spare.
    """
    base, count = np.empty(dice.size + 1), 0
    for i in range(dice.shape[0]):
        for j in range(dice.shape[1]):
            base[count] = 4 * dice[i, j] - np.floor(4 * dice[i, j])  # what `_cross` does not read
            count += dice[i, j] < 0.5
    base[count] = 0.5
    for k in range(count + 1):
        base[k] = min(2 * base[k], 1.0) / min(2 - 2 * base[k], 1.0)
    return base[: count + 1]


@kernel
def _cross(a: Floats, b: Floats, dice: Floats, spread: Floats) -> Floats:
    """Set the children `spread` times as far apart as their parents, about the same middle."""
    pairs, n_var = a.shape
    children, k = np.empty((2 * pairs, n_var)), np.uint64(0)
    for i in range(pairs):
        for j in range(n_var):
            crossed = 1 - np.floor(2 * dice[i, j])  # below 1/2, but with no jump to guess wrong
            sign = dice[i, j] - 0.25  # half of the crossed ones swap
            shift = crossed * (np.copysign(spread[k], sign) - 1) * (a[i, j] - b[i, j]) / 2
            children[i, j], children[pairs + i, j] = a[i, j] + shift, b[i, j] - shift
            k += np.uint64(dice[i, j] < 0.5)
    return children


@kernel
def _mutate(X: Floats, lower: Floats, upper: Floats, dice: Floats, eta: float) -> Floats:
    """Two passes: in one, the compiler would take the slow roots of every variable, hit or not."""
    n, n_var = X.shape
    moved, hits, count = np.empty((n, n_var)), np.empty(X.size, np.int64), 0
    for i in range(n):
        for j in range(n_var):
            moved[i, j] = min(max(X[i, j], lower[j]), upper[j])
            if dice[i, j] * n_var < 1 and lower[j] < upper[j]:
                hits[count], count = i * n_var + j, count + 1
    for hit in hits[:count]:
        row, column = divmod(hit, n_var)
        x, low, high = moved[row, column], lower[column], upper[column]
        u = 2 * (dice[row, column] * n_var) - 1  # its sign is the direction; near 0, a short step
        room = (x - low if u < 0 else high - x) / (high - low)
        step = 1 - (1 - abs(u) * (1 - (1 - room) ** (eta + 1))) ** (1 / (eta + 1))
        moved[row, column] = min(max(x + np.copysign(step, u) * (high - low), low), high)
    return moved
