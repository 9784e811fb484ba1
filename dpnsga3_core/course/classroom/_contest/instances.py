"""A benchmark whose decision variables are transformed, so that its optimum is somewhere unknown.

The variables are shuffled, and about half are reversed. Those that set the distance from the front
are also shifted by a random amount, and wrap around at the bounds. So a solution that is written
into an entry has random values for them, as in random search.

The transformation reaches every point of the benchmark's box, except where a shifted variable is
exactly 1, and no optimum lies there. F and G are not touched. So the Pareto front stays the same.
"""

import hashlib

import numpy as np

from ...._arrays import Floats
from ....problems import Benchmark


class Transformed(Benchmark):
    """`secret` and `seed` choose the transformation. The object keeps neither of them."""

    def __init__(self, name: str, n_obj: int, secret: str, seed: int) -> None:
        super().__init__(name, n_obj)
        key = hashlib.sha256(ascii((secret, name, n_obj, seed)).encode()).digest()
        rng = np.random.default_rng(int.from_bytes(key))
        self.order = rng.permutation(self.n_var)
        self.is_reversed = rng.random(self.n_var) < 0.5
        self.shift = rng.random(self.n_var - (n_obj - 1))

    def _evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        X = X[:, self.order]
        X = np.where(self.is_reversed, 1 - X, X)
        distance = slice(self.n_obj - 1, None)
        X[:, distance] = (X[:, distance] + self.shift) % 1
        return super()._evaluate(np.ascontiguousarray(X))
