"""DP-NSGA-III, one file a step. The heart is `loop.py`: start there, with the paper beside it.

==============  ==========================================================
violation.py    Eq. 2-3: one number for how infeasible a solution is
epsilon.py      Eq. 4: how much violation is tolerated, and until when
mating.py       Algorithm 1, and Population2's tournament
variation.py    crossover and mutation
integers.py     variation for whole numbers
sorting.py      non-dominated sorting
directions.py   reference directions, and the nearest one to a solution
normalise.py    ideal point, extreme points and intercepts
niching.py      Algorithm 2: who stays in Population1
p_norm.py       Eq. 6: the shape of the front, by Halley's method
survival.py     Eq. 7-9 and Algorithm 3: who stays in Population2
state.py        the records that the steps pass around
_kernels/       the loops that were tuned for speed, which a reader can skip
==============  ==========================================================

The steps trust their arguments: `Problem` and `minimize` check what comes from outside.
"""

from .loop import DPNSGA3
from .state import Algorithm, Generation, Population, Search

__all__ = ["DPNSGA3", "Algorithm", "Generation", "Population", "Search"]
