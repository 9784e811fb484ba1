"""Idea 5: measure violation in a way that does not depend on the constraints' units.

Eq. 2 divides by the worst violation at the start, but never by less than 1. So a constraint in
small units counts for nothing, and one extreme value makes all the others look tiny.

Two details matter when there are many constraints. The sum is bounded, and not each term: with a
bound on each, giving up one constraint altogether costs less than violating several a little. And
a constraint's size comes from all its values: the few violations of an easy constraint are small,
and dividing by those would give it the most weight.
"""

from collections.abc import Callable

import numpy as np

from .._arrays import Floats
from ..algorithm.violation import summed_violation


class Rescaled:
    """A `violation` step for one run. It divides each violation by its constraint's median size,
    and adds them up. The result is x / (1 + x), where x is that sum over its median at the start.

    >>> G = np.array([[1.0, 0], [2.0, -1], [1e9, 5e-6]])
    >>> Rescaled()(G, G).round(2)
    array([0.33, 0.5 , 1.  ])
    """

    def __init__(self, roots: Callable[[Floats], Floats] = np.asarray) -> None:
        self._roots = roots  # for constraints that have turned out to be powers
        # Each median is infinite until the first generation that has values to take it from.
        self._sizes: Floats | None = None
        self._typical_sum = np.inf

    @np.errstate(over="ignore")
    def __call__(self, G: Floats, G0: Floats) -> Floats:
        if self._sizes is None:
            self._sizes = np.full(G.shape[1], np.inf)
        for j, size in enumerate(self._sizes.tolist()):
            if size == np.inf and G[:, j].any():
                self._sizes[j] = _median_size(G[:, j])

        violations = self._roots(np.maximum(G, 0)) / self._roots(self._sizes)
        sums = np.minimum(summed_violation(violations), 1e300)
        if self._typical_sum == np.inf and sums.any():
            self._typical_sum = _median_size(sums)
        return sums / (sums + self._typical_sum)


def _median_size(values: Floats) -> float:
    """The median absolute value, leaving out zeros."""
    return float(np.median(abs(values[values != 0])))
