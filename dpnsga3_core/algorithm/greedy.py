"""The released names of Algorithm 3's fast inner loop, which is in `_kernels/greedy.py`."""

from ._kernels.greedy import ROUGHNESS, Rough, greedy_picks, rough_power

__all__ = ["ROUGHNESS", "Rough", "greedy_picks", "rough_power"]
