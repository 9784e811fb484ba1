"""Find the constraints that flatten out at their edge, as a cube does, and take their roots.

If g is the k-th power of a straight constraint, its steepness falls as the distance from the edge
to the power k - 1. The slopes that idea 6 measures show that, at no cost.
"""

import numpy as np

from .._arrays import Floats

_NEAR = 1e-7, 0.1  # the distances that count: above the nudge, and before the constraint bends
_EVIDENCE = 30  # the sum of the log distances' squared deviations that a fit needs
_HIGHEST = 5


class Powers:
    """Each constraint's k, from a running fit of log steepness to log distance."""

    def __init__(self, n_constraints: int) -> None:
        self._sums, self._k = np.zeros((5, n_constraints)), np.ones(n_constraints)

    @np.errstate(all="ignore")
    def learn(self, g: Floats, steepness: Floats) -> None:
        """Take in one solution's constraints, and the lengths of their gradients."""
        distance = abs(g) / steepness
        near = (_NEAR[0] < distance) & (distance < _NEAR[1])
        x, y = np.log(np.where(near, [distance, steepness], 1))
        self._sums += [near, x, y, x * x, x * y]
        n, x, y, xx, xy = self._sums
        spread, together = xx - x * x / n, xy - x * y / n
        self._k = np.where(spread > _EVIDENCE, np.rint(1 + together / spread), 1).clip(1, _HIGHEST)

    def roots(self, G: Floats) -> Floats:
        is_plain = max(self._k.tolist(), default=1) == 1
        return G if is_plain else np.copysign(abs(G) ** (1 / self._k), G)
