"""Idea 6: where few children are feasible, follow the slopes. This file says when, and from where.

Crossover and mutation seldom hit an equality, or a corner in which many constraints meet. But if
the functions are smooth, one evaluation for each variable shows the way along them. The tries go on
for as long as they get further ahead of the archive than a whole generation of children does.
"""

from collections.abc import Callable

import numpy as np

from .._arrays import Floats
from ..algorithm import Population, Search
from ..algorithm.normalise import lowest, spans
from ._kicks import KICKS, kicks
from ._powers import Powers
from ._stepping import CHILDREN, STEPS, Stepper, movable

_FROM = 0.1  # of the budget. Most problems have plenty of feasible children by then
_SCARCE = 0.25  # act only after a generation in which less than this share was feasible
_TRIES = 3  # the most in one generation
_PATIENCE = 4  # each further failure in a row makes the pause one generation longer
_MOST_SPENT = 0.25  # of the evaluations so far
_MOST_VARIABLES = 100  # beyond that, a step takes too long to work out
_MANY = 5  # with more objectives than this, only a thin constraint brings tries
_THIN = 20  # most children miss such a one by this many times the size of its lowest value yet


class Slopes:
    """One run's memory of its tries. `violation` gives the cv of each row of a G."""

    def __init__(
        self, search: Search, violation: Callable[[Floats], Floats], powers: Powers
    ) -> None:
        self._search, self._violation, self._stepper = search, violation, Stepper(search, powers)
        self._n_movable = int(movable(search.problem).sum())
        self._unfinished: Population | None = None  # on its way to the feasible region
        self._failures = self._wakes = self._spent = 0

    def added_to(self, children: Population, archive: Population, main: Population) -> Population:
        """A generation's children, and then all that the tries now due have evaluated."""
        search, found = self._search, children
        self._stepper.meet(children)
        for _ in range(_TRIES):
            if not (self._is_allowed() and self._is_needed(children)):
                break
            before = search.n_evals
            with np.errstate(all="ignore"):
                tried = self._try(archive, main)
                won = self._unfinished or lead(tried, archive) > lead(children, archive)
            self._failures = 0 if won else self._failures + 1
            self._wakes = search.generation + max(self._failures - _PATIENCE, 0)
            self._spent += search.n_evals - before
            found += tried
        return found

    def _is_allowed(self) -> bool:
        search = self._search
        return (
            0 < self._n_movable <= _MOST_VARIABLES
            and search.generation >= self._wakes
            and self._spent < _MOST_SPENT * search.n_evals
            and search.allows(KICKS + self._n_movable + CHILDREN * STEPS)
        )

    def _is_needed(self, children: Population) -> bool:
        """With many objectives, a try covers little of the front, and nearly any point leads. So
        there it takes a constraint that leaves next to no room inside, as an equality does.
        """
        few = _SCARCE * len(children)
        if self._search.progress < _FROM or np.count_nonzero(children.feasible) >= few:
            return False
        if children.F.shape[1] <= _MANY:
            return True
        far = (_THIN * abs(self._stepper.lowest) < children.G).sum(axis=0)
        return bool(2 * far.max() > len(children))

    def _try(self, archive: Population, main: Population) -> Population:
        """Of four tries, two start from the most promising kick of a member of the archive, one
        from a member as it is, and one from Population1. A try that only halves the violation is
        taken up by the next.
        """
        search, start, tried, kicked = self._search, self._unfinished, main[:0], None
        if start is None:
            die = search.rng.integers(4) if len(archive) else 3
            starts = archive if die < 3 else main
            start = starts[search.rng.integers(len(starts), size=1)]
            if die < 2:
                tried, columns = kicks(search, start, self._stepper.blind)
                if len(tried):
                    best = _leads(tried.F, archive).argmax(axis=0, keepdims=True)
                    start, kicked = tried[best], columns[best].item()
        tried += self._stepper.step_from(start, kicked)

        self._stepper.meet(tried)
        self._unfinished = None
        if len(tried) and not tried.feasible.any():
            cv = self._violation(tried.G)
            if cv.min() < self._violation(start.G)[0] / 2:
                self._unfinished = tried[np.array([cv.argmin()])]
        return tried


def lead(solutions: Population, archive: Population) -> float:
    """How far the archive would have to move, as a share of its range, to be no worse than any of
    the feasible solutions. It is the additive ε-indicator of Zitzler and others (2003).
    """
    F = solutions.F[solutions.feasible]
    if not len(F) or not len(archive):
        return float(len(F) > 0)
    return float(_leads(F, archive).max())


def _leads(F: Floats, archive: Population) -> Floats:
    scale, ahead = spans(archive.F - lowest(archive.F)), np.zeros((len(F), len(archive)))
    for theirs, ours, unit in zip(archive.F.T, F.T, scale, strict=True):
        np.maximum(ahead, (theirs - ours[:, None]) / unit, out=ahead)
    return np.asarray(ahead.min(axis=1))
