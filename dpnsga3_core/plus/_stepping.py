"""How idea 6 makes children: measure the slopes at one solution, and step by them.

Each child goes downhill in one objective, to the nearest place where the constraints would hold if
they were flat: Rosen's gradient projection (1960). They are seldom flat, so Newton's method then
pulls it back onto them, as in the gradient-based repair of Chootinan and Chen (2006).
"""

import numpy as np

from .._arrays import Floats, Mask
from ..algorithm import Population, Search
from ..algorithm.directions import unit_length
from ..algorithm.normalise import lowest
from ..problems import Problem
from ._kernels.nnls import nnls
from ._powers import Powers

ORIGIN = 4
NUDGE = 1e-9  # like all lengths here, a share of a variable's range
CHILDREN, STEPS = 8, 6  # a child takes no more steps once it is feasible
SHORTEST, LONGEST = 3e-4, 3.0  # the first step, before the constraints and bounds cut it short


def movable(problem: Problem) -> Mask:
    return ~problem.integers & (problem.lower < problem.upper)


class Stepper:
    """Makes one run's steps, and remembers what they have shown of its functions."""

    def __init__(self, search: Search, powers: Powers) -> None:
        self._search, self._powers = search, powers
        self.blind = ~movable(search.problem)  # and those that moved no objective when last nudged
        self.lowest: Floats = np.array([np.inf])  # of each constraint
        self._deepest: Floats = np.zeros(1)  # the same as a distance, where slopes were measured

    def meet(self, solutions: Population) -> None:
        self.lowest = np.minimum(self.lowest, lowest(solutions.G))

    def step_from(self, start: Population, kicked: int | None = None) -> Population:
        """Every place that the children tried. A blind variable that was `kicked` stays put."""
        box, rng = _UnitBox(self._search, start), self._search.rng
        n_obj, n_constraints = start.F.shape[1], start.G.shape[1]
        (u,) = box.places(start)
        slopes, steep = self._measure(box, kicked)
        G = self._powers.roots(start.G)
        floor = self._floor(G[0], steep)
        ways = np.vstack([unit_length(slopes), np.eye(len(u))])  # constraints, objectives, bounds

        shares = (np.arange(CHILDREN) + rng.random(CHILDREN)) / CHILDREN
        lengths = (SHORTEST * (LONGEST / SHORTEST) ** shares)[:, None]
        wishes = -lengths * ways[n_constraints + rng.integers(n_obj, size=CHILDREN)]
        # From a feasible start, half of the children may not make any objective worse.
        careful = start.feasible & (rng.random((CHILDREN, 1)) < 0.5)
        rises = np.where(careful, 0, np.full(n_obj, np.inf))
        U, G, steepness = (np.tile(row, (CHILDREN, 1)) for row in (u, G, steep))
        tried = start[:0]

        for turn in range(STEPS):
            least, most = _room(G, steepness, floor, lengths)
            least = np.hstack([least, np.full(rises.shape, -np.inf), -U])
            most = np.hstack([most, rises, 1 - U])
            steps = nearest(wishes, ways, least, most)
            if (stuck := ~steps.any(axis=1) & (G > 0).any(axis=1)).any():
                # A constraint may hold only at a bound, with no room inside. So aim beyond them.
                more = np.arange(len(ways)) >= n_constraints + n_obj
                steps[stuck] = nearest(wishes[stuck], ways, least[stuck] - more, most[stuck] + more)
            going = (abs(steps).max(axis=1) > 1e-13).nonzero()[0]
            if not len(going):
                break
            children, sound = box.evaluate(U[going] + steps[going])
            tried, going = tried + children, going[sound]
            reached = self._powers.roots(children.G)
            if turn:
                moved = steps[going] @ ways[:n_constraints].T
                steepness[going] = _corrected(steepness[going], moved, G[going], reached)

            astray = ~children.feasible
            if not astray.any():
                break
            U, G, going = box.places(children)[astray], reached[astray], going[astray]
            steepness, lengths = steepness[going], lengths[going]
            wishes, rises = np.zeros(U.shape), np.full((len(U), n_obj), np.inf)  # only to get back
        return tried

    def _measure(self, box: "_UnitBox", kicked: int | None) -> tuple[Floats, Floats]:
        """The way uphill for each constraint and each objective, and the constraints' steepness."""
        start, roots, n_constraints = box.start, self._powers.roots, box.start.G.shape[1]
        (u,) = box.places(start)
        nudged, _ = box.evaluate(u + np.diag(np.where(u < 0.5, NUDGE, -NUDGE)))
        self._powers.learn(start.G[0], np.hypot.reduce(nudged.G - start.G, initial=0) / NUDGE)
        changes = np.hstack([roots(nudged.G) - roots(start.G), nudged.F - start.F])
        units = np.maximum(abs(changes).max(axis=0, initial=0), 1e-300)
        slopes = np.linalg.lstsq(box.places(nudged) - u, np.nan_to_num(changes / units))[0].T

        self.blind[box.free] = abs(slopes[n_constraints:]).max(axis=0) < 1e-6 / NUDGE
        if kicked is not None and self.blind[kicked]:
            slopes[:, box.free.nonzero()[0] == kicked] = 0
        return slopes, (np.linalg.norm(slopes, axis=1) * units)[:n_constraints]

    def _floor(self, g: Floats, steepness: Floats) -> Floats:
        """How low each constraint can go near here. Its lowest value anywhere is a poor guide if
        it is written as a ratio, whose unit varies from place to place. A distance has no unit.
        """
        self._deepest = np.fmin(self._deepest, np.where(steepness > 0, g / steepness, 0))
        seen = self._powers.roots(np.minimum(self.lowest, 0))
        return np.fmax(seen, 2 * self._deepest * steepness)


class _UnitBox:
    """The variables that can move, each from 0 to 1. The others stay as they are in `start`."""

    def __init__(self, search: Search, start: Population) -> None:
        self.search, self.start, self.free = search, start, movable(search.problem)
        self.kinds = search.problem.variable_kinds
        self.bounds = search.problem.lower, search.problem.upper
        self.low, self.high = (
            self.kinds.to_search_scale(bound)[self.free] for bound in self.bounds
        )

    def places(self, solutions: Population) -> Floats:
        return (self.kinds.to_search_scale(solutions.X)[:, self.free] - self.low) / (
            self.high - self.low
        )

    def evaluate(self, U: Floats) -> tuple[Population, Mask]:
        X = self.kinds.to_search_scale(self.start.X).repeat(len(U), axis=0)
        X[:, self.free] = (self.low + U * (self.high - self.low)).clip(self.low, self.high)
        return self.search.evaluate(
            self.kinds.from_search_scale(X, *self.bounds), np.full(len(U), ORIGIN)
        )


def _room(G: Floats, steepness: Floats, floor: Floats, lengths: Floats) -> tuple[Floats, Floats]:
    """How far a step must go, and may go, along each constraint's slope, to end a little inside.

    It may not count on getting far below the floor. That keeps it within an equality, whose
    |h| - tolerance is below 0 only in a thin slab, and rises again on the other side.
    """
    depth = np.where(floor < 0, -floor / 2, NUDGE * abs(steepness))
    top = -np.minimum(1e-4 * lengths * abs(steepness), depth)
    ends = (np.array([top, np.minimum(1.5 * floor, 2 * top)]) - G) / steepness
    flat = steepness == 0
    return np.where(flat, -np.inf, ends.min(axis=0)), np.where(flat, np.inf, ends.max(axis=0))


def _corrected(steepness: Floats, moved: Floats, before: Floats, after: Floats) -> Floats:
    """Learn from a step that should have mended a constraint, and did not.

    If |h| grew, its slope has the other sign on this side. If the step fell well short, the
    constraint flattens out, and the next step must be bolder.
    """
    missed = (before > 0) & (after > 0) & (moved * steepness < -before / 2)
    seen = (after - before) / moved
    fell_short = (seen / steepness > 0) & (seen / steepness < 0.8)
    return np.where(missed, np.where(fell_short, seen / 4, seen), steepness)


def nearest(wishes: Floats, ways: Floats, least: Floats, most: Floats) -> Floats:
    """For each wish, the nearest step with least <= ways @ step <= most, or 0 if there is none.

    This is least-distance programming, which Lawson and Hanson (1974) reduce to `nnls`.

    >>> ways, least, most = np.array([[1.0, 1.0]]), np.array([[-np.inf]]), np.array([[1.0]])
    >>> nearest(np.array([[2.0, 1.0]]), ways, least, most).round(6) + 0
    array([[1., 0.]])
    """
    along = wishes @ ways.T
    gaps, steps = np.hstack([least - along, along - most]), wishes.copy()
    sides, last = np.vstack([ways, -ways]), np.eye(ways.shape[1] + 1)[-1]
    for i, widest in enumerate(gaps.max(axis=1).tolist()):
        if widest > 0:
            near = gaps[i] > -1e6 * widest
            columns = np.concatenate([sides, gaps[i, :, None] / widest], axis=1)[near]
            _, residual = nnls(np.ascontiguousarray(columns), last)
            solved = residual[-1] > 1e-12
            steps[i] = wishes[i] - widest * residual[:-1] / residual[-1] if solved else 0
    return steps
