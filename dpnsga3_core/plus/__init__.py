"""DP-NSGA-III-Plus: the paper's algorithm and six known ideas. docs/plus.md has the evidence.

================  ==========================================================
loop.py           DP-NSGA-III's loop with the ideas in it: start here
archive.py        idea 1: remember the best feasible solutions
broods.py         idea 2: the archive has offspring too
differential.py   idea 3: differential evolution beside SBX
blend.py          idea 4: Population1 leads the result, and the archive fills its gaps
rescale.py        idea 5: a violation that does not depend on the constraints' units
slopes.py         idea 6: where few offspring are feasible, search locally along the gradients
thinning.py       for ideas 1 and 4: keep n well-spread points
_local_search.py  for idea 6: its steps, with _gradients.py, _projection.py and _perturbation.py
_powers.py        for ideas 5 and 6: take the root of a constraint that is written as a power
_kernels/         the loops that were tuned for speed
================  ==========================================================
"""

from .loop import DPNSGA3Plus

__all__ = ["DPNSGA3Plus"]
