"""The algorithms that take part in every contest, so that students can see what a rank means."""

from collections.abc import Callable

import numpy as np

from ...._arrays import Floats
from ....algorithm import Algorithm
from ....optimize import ALL_ALGORITHMS, get_algorithm


def random_search(
    evaluate: Callable, lower: Floats, upper: Floats, pop_size: int, max_evals: int, seed: int
) -> Floats:
    """`minimize` keeps the best `pop_size` of the solutions returned."""
    X = np.random.default_rng(seed).uniform(lower, upper, (max_evals, len(lower)))
    evaluate(X)
    return X


BASELINES: dict[str, Algorithm] = {name: get_algorithm(name) for name in ALL_ALGORITHMS}
BASELINES["random search"] = get_algorithm(random_search)
