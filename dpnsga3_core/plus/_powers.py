"""Find the constraints that flatten out at their boundary, as a cube does, and take their roots.

If g is the k-th power of a linear constraint, the length of its gradient is proportional to the
distance from the boundary to the power k - 1. Local search measures those gradients anyway.
"""

import numpy as np

from .._arrays import Floats

# Only distances between these count: above the finite-difference step, and before g curves.
_NEAREST, _FARTHEST = 1e-7, 0.1
_MIN_SPREAD = 30  # the sum of the log distances' squared deviations that a fit needs
_MAX_POWER = 5


class Powers:
    """Each constraint's k, from a running regression of log steepness on log distance."""

    def __init__(self, n_constraints: int) -> None:
        self._sums = np.zeros((5, n_constraints))
        self._k = np.ones(n_constraints)
        self._any_power = False

    @np.errstate(all="ignore")
    def learn(self, g: Floats, steepness: Floats) -> None:
        """Take in one solution's constraints, and the lengths of their gradients."""
        distance = abs(g) / steepness
        near = (distance > _NEAREST) & (distance < _FARTHEST)
        x, y = np.log(np.where(near, [distance, steepness], 1))
        self._sums += [near, x, y, x * x, x * y]

        n, sum_x, sum_y, sum_xx, sum_xy = self._sums
        spread = sum_xx - sum_x * sum_x / n
        slope = (sum_xy - sum_x * sum_y / n) / spread
        self._k = np.where(spread > _MIN_SPREAD, np.rint(1 + slope), 1).clip(1, _MAX_POWER)
        self._any_power = bool((self._k > 1).any())

    def roots(self, G: Floats) -> Floats:
        return np.copysign(abs(G) ** (1 / self._k), G) if self._any_power else G
