"""Idea 6: local search along the gradients. This file says when it runs, and where it starts.

Crossover and mutation seldom hit an equality, or a corner in which many constraints meet. But if
the functions are smooth, one evaluation for each variable shows the way along them. Local search
runs less often when it improves the archive no more than a whole generation of offspring does.
"""

from collections.abc import Callable

import numpy as np

from .._arrays import Floats
from ..algorithm import Population, Search
from ..algorithm.normalise import lowest, spans
from ._gradients import free_reals
from ._local_search import LocalSearch
from ._perturbation import N_PERTURBATIONS, perturb
from ._powers import Powers

_FROM = 0.1  # of the budget. Most problems have plenty of feasible offspring by then
_SCARCE = 0.25  # search only after a generation in which less than this share was feasible
_MAX_SEARCHES = 3  # in one generation
_PATIENCE = 4  # each further failure in a row makes the pause one generation longer
_MAX_SHARE = 0.25  # of the evaluations so far
_MAX_VARIABLES = 100  # beyond that, a step takes too long to compute
_MANY_OBJECTIVES = 5  # with more than this, only a thin constraint starts a local search
_THIN = 20  # most offspring violate a thin constraint by this many times its lowest value's size


class Slopes:
    """Schedules one run's local searches. `violation` gives the cv of each row of a G."""

    def __init__(
        self, search: Search, violation: Callable[[Floats], Floats], powers: Powers
    ) -> None:
        self._search, self._violation = search, violation
        self._local_search = LocalSearch(search, powers)
        self._n_free = int(free_reals(search.problem).sum())
        self._unfinished: Population | None = None  # on its way to the feasible region
        self._failures = 0
        self._paused_until = 0  # a generation
        self._spent = 0

    def added_to(self, children: Population, archive: Population, main: Population) -> Population:
        """A generation's offspring, followed by all that the local searches now due evaluate."""
        search, found = self._search, children
        self._local_search.observe(children)
        for _ in range(_MAX_SEARCHES):
            if not (self._is_allowed() and self._is_needed(children)):
                break
            before = search.n_evals
            with np.errstate(all="ignore"):
                evaluated = self._search_once(archive, main)
                helped = self._unfinished or lead(evaluated, archive) > lead(children, archive)
            self._failures = 0 if helped else self._failures + 1
            self._paused_until = search.generation + max(self._failures - _PATIENCE, 0)
            self._spent += search.n_evals - before
            found += evaluated
        return found

    def _is_allowed(self) -> bool:
        search = self._search
        return (
            0 < self._n_free <= _MAX_VARIABLES
            and search.generation >= self._paused_until
            and self._spent < _MAX_SHARE * search.n_evals
            and search.allows(N_PERTURBATIONS + self._local_search.max_evals(self._n_free))
        )

    def _is_needed(self, offspring: Population) -> bool:
        if self._search.progress < _FROM:
            return False
        if np.count_nonzero(offspring.feasible) >= _SCARCE * len(offspring):
            return False
        if offspring.F.shape[1] <= _MANY_OBJECTIVES:
            return True
        # Now one search covers little of the front, and nearly any point seems an improvement.
        # So search only for a constraint that leaves almost no room inside, as an equality does.
        far_outside = _THIN * abs(self._local_search.lowest_g) < offspring.G
        return bool(far_outside.sum(axis=0).max() > len(offspring) / 2)

    def _search_once(self, archive: Population, main: Population) -> Population:
        """Of four searches, two start from the most promising perturbation of a member of the
        archive, one from a member as it is, and one from Population1. A search that only halves
        the violation is continued by the next.
        """
        search, start = self._search, self._unfinished
        evaluated, perturbed = main[:0], None
        if start is None:
            case = search.rng.integers(4) if len(archive) else 3
            starts = archive if case < 3 else main
            start = starts[search.rng.integers(len(starts), size=1)]
            if case < 2:
                evaluated, columns = perturb(search, start, self._local_search.no_gradient)
                if len(evaluated):
                    best = _leads(evaluated.F, archive).argmax(axis=0, keepdims=True)
                    start, perturbed = evaluated[best], columns[best].item()
        evaluated += self._local_search.run(start, perturbed)

        self._local_search.observe(evaluated)
        self._unfinished = None
        if len(evaluated) and not evaluated.feasible.any():
            cv = self._violation(evaluated.G)
            if cv.min() < self._violation(start.G)[0] / 2:
                self._unfinished = evaluated[np.array([cv.argmin()])]
        return evaluated


def lead(solutions: Population, archive: Population) -> float:
    """How far the archive would have to move, as a share of its range, to be no worse than any of
    the feasible solutions. It is the additive ε-indicator of Zitzler and others (2003).
    """
    F = solutions.F[solutions.feasible]
    if not len(F):
        return 0.0
    if not len(archive):
        return 1.0
    return float(_leads(F, archive).max())


def _leads(F: Floats, archive: Population) -> Floats:
    scale = spans(archive.F - lowest(archive.F))
    ahead = np.zeros((len(F), len(archive)))
    for theirs, ours, unit in zip(archive.F.T, F.T, scale, strict=True):
        np.maximum(ahead, (theirs - ours[:, None]) / unit, out=ahead)
    return np.asarray(ahead.min(axis=1))
