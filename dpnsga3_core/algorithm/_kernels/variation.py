"""The loops of crossover and mutation."""

import numpy as np

from ..._arrays import Floats
from ..._compile import kernel


@kernel
def spread_factor_bases(uniform: Floats) -> Floats:
    """SBX's spread factor before its root is taken: 2u up to u = 1/2, and 1 / (2 - 2u) beyond.

    Roots are slow, so there is one only for each variable that is crossed, and one to spare.
    """
    base, count = np.empty(uniform.size + 1), 0
    for i in range(uniform.shape[0]):
        for j in range(uniform.shape[1]):
            # `sbx_offspring` reads only which quarter the number is in, so this is independent.
            base[count] = 4 * uniform[i, j] - np.floor(4 * uniform[i, j])
            count += uniform[i, j] < 0.5
    base[count] = 0.5
    for k in range(count + 1):
        base[k] = min(2 * base[k], 1.0) / min(2 - 2 * base[k], 1.0)
    return base[: count + 1]


@kernel
def sbx_offspring(a: Floats, b: Floats, uniform: Floats, spread: Floats) -> Floats:
    """Set the offspring `spread` times as far apart as their parents, about the same middle."""
    pairs, n_var = a.shape
    offspring, k = np.empty((2 * pairs, n_var)), np.uint64(0)
    for i in range(pairs):
        for j in range(n_var):
            crossed = 1 - np.floor(2 * uniform[i, j])  # below 1/2, but with no jump to guess wrong
            sign = uniform[i, j] - 0.25  # half of the crossed ones swap
            shift = crossed * (np.copysign(spread[k], sign) - 1) * (a[i, j] - b[i, j]) / 2
            offspring[i, j], offspring[pairs + i, j] = a[i, j] + shift, b[i, j] - shift
            k += np.uint64(uniform[i, j] < 0.5)
    return offspring


@kernel
def polynomial_mutation(
    X: Floats, lower: Floats, upper: Floats, uniform: Floats, eta: float
) -> Floats:
    """Two passes: in one, the compiler would take the slow roots of every variable, hit or not."""
    n, n_var = X.shape
    moved, hits, count = np.empty((n, n_var)), np.empty(X.size, np.int64), 0
    for i in range(n):
        for j in range(n_var):
            moved[i, j] = min(max(X[i, j], lower[j]), upper[j])
            if uniform[i, j] * n_var < 1 and lower[j] < upper[j]:
                hits[count], count = i * n_var + j, count + 1
    for hit in hits[:count]:
        row, column = divmod(hit, n_var)
        x, low, high = moved[row, column], lower[column], upper[column]
        u = 2 * (uniform[row, column] * n_var) - 1  # its sign is the direction; near 0 is short
        room = (x - low if u < 0 else high - x) / (high - low)
        step = 1 - (1 - abs(u) * (1 - (1 - room) ** (eta + 1))) ** (1 / (eta + 1))
        moved[row, column] = min(max(x + np.copysign(step, u) * (high - low), low), high)
    return moved
