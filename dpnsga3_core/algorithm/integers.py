"""Variation for whole numbers and options. This is not in the paper, whose variables are all real.

Rounding is not enough. SBX leaves two bits nearly as they were, and polynomial mutation's steps
are a small share of the range, so rounding would undo almost all of them.
"""

import numpy as np

from .._arrays import Floats, Mask

SUITORS = 12  # the random candidates from which a parent's partner is chosen
MUTATIONS = 0.4  # per offspring, on average. That is few, since a duplicate is mutated again


def mixed_pairs(a: Floats, pool: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Pair each row of a with the most similar of a few candidates, and cross them uniformly.

    Two good but very different sets of choices seldom mix well, least of all at the front's ends.
    """
    candidates = rng.integers(len(pool), size=(SUITORS, len(a)))
    unlike = np.array([(pool[each] != a).sum(axis=1) for each in candidates])
    unlike[unlike < 2] = a.shape[1] + 1  # their offspring would only repeat them
    b = pool[candidates[unlike.argmin(axis=0), np.arange(len(a))]]
    return dealt(a, b, rng)


def dealt(a: Floats, b: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Uniform crossover: each value goes to either offspring as it is."""
    swapped = rng.random(a.shape) < 0.5
    return np.where(swapped, b, a), np.where(swapped, a, b)


def mutate_whole(
    X: Floats,
    lower: Floats,
    upper: Floats,
    rate: float,
    rng: np.random.Generator,
    unordered: Mask | bool = False,
) -> Floats:
    """Round X into its bounds; then move each variable with probability `rate`."""
    X = np.clip(np.rint(X), lower, upper) + 0.0  # adding zero turns -0.0 into 0.0
    rows, columns = (rng.random(X.shape) < rate).nonzero()
    unordered = np.broadcast_to(unordered, len(lower))[columns]
    X[rows, columns] = jump(X[rows, columns], lower[columns], upper[columns], rng, unordered)
    return X


def jump(
    x: Floats,
    lower: Floats,
    upper: Floats,
    rng: np.random.Generator,
    unordered: Mask | bool = False,
) -> Floats:
    """Move each x up or down by at least 1, so that a bit flips.

    Steps of 1 to 9 are as likely as steps of 10 to 99, and so on up to the bound. For the options
    of a `Choice`, which are `unordered` and count from 0, every other one is as likely.
    """
    side, size = rng.random((2, len(x)))
    up = (x == lower) | ((x < upper) & (side < 0.5))
    room = np.where(up, upper - x, x - lower)
    step = np.minimum(np.floor((room + 1) ** size), room)
    other = np.floor(size * upper)
    other = np.minimum(other + (other >= x), upper)
    return np.where(unordered, other, np.where(up, x + step, x - step))
