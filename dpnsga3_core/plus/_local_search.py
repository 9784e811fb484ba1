"""One local search of idea 6: measure the gradients at a solution, and step along the constraints.

Each step goes downhill in one objective, to the nearest point where the constraints would hold if
they were linear: Rosen's gradient projection (1960). They are seldom linear, so Newton's method
then pulls the point back onto them, as in the gradient-based repair of Chootinan and Chen (2006).
"""

import numpy as np

from .._arrays import Floats
from ..algorithm import Population, Search
from ..algorithm.directions import unit_length
from ..algorithm.normalise import lowest
from ._gradients import STEPS, UnitBox, choose_step, free_reals, gradients
from ._powers import Powers
from ._projection import project

N_POINTS = 8  # which leave the start together
MAX_STEPS = 6  # a point takes no more steps once it is feasible
SHORTEST, LONGEST = 3e-4, 3.0  # the first step, before the constraints and bounds cut it short


class LocalSearch:
    """Makes one run's local searches, and remembers what they have shown of its functions.

    A constraint's `steepness` is the length of its gradient.
    """

    def __init__(self, search: Search, powers: Powers) -> None:
        self._search, self._powers = search, powers
        # Integers, choices, and the real variables that moved no objective when last measured.
        self.no_gradient = ~free_reals(search.problem)
        self.lowest_g: Floats = np.array([np.inf])  # each constraint's lowest value so far
        self._deepest: Floats = np.zeros(1)  # the same as a distance, where gradients are known
        self._step = 0.0  # of the finite differences. The first search chooses it

    def max_evals(self, n_free: int) -> int:
        """The most that the next search can cost, with this many free real variables."""
        n_measurements = 1 if self._step else len(STEPS)
        return n_measurements * n_free + N_POINTS * MAX_STEPS

    def observe(self, solutions: Population) -> None:
        self.lowest_g = np.minimum(self.lowest_g, lowest(solutions.G))

    def run(self, start: Population, perturbed: int | None = None) -> Population:
        """Every point that the steps reached. A `perturbed` variable with no gradient is fixed."""
        box = UnitBox(self._search, start)
        n_constraints = start.G.shape[1]
        uphill, steepness = self._measure(box, perturbed)
        U, G = box.coordinates(start), self._powers.roots(start.G)
        floor = self._floor(G[0], steepness)
        normals = np.vstack([uphill, np.eye(U.shape[1])])  # of constraints, objectives and bounds
        is_bound = np.arange(len(normals)) >= len(uphill)

        wanted, lengths, max_rise = self._first_steps(start, uphill[n_constraints:])
        U, G, steepness = (np.tile(row, (N_POINTS, 1)) for row in (U, G, steepness))
        evaluated = start[:0]
        for number in range(MAX_STEPS):
            least, most = _limits(G, steepness, floor, lengths, self._step)
            least = np.hstack([least, np.full(max_rise.shape, -np.inf), -U])
            most = np.hstack([most, max_rise, 1 - U])
            steps = project(wanted, normals, least, most)
            stuck = ~steps.any(axis=1) & (G > 0).any(axis=1)
            if stuck.any():
                # A constraint may hold only at a bound, with no room inside. So aim beyond them.
                least, most = least[stuck] - is_bound, most[stuck] + is_bound
                steps[stuck] = project(wanted[stuck], normals, least, most)
            moving = (abs(steps).max(axis=1) > 1e-13).nonzero()[0]
            if not len(moving):
                break

            points, finite = box.evaluate(U[moving] + steps[moving])
            evaluated += points
            moving = moving[finite]
            new_G = self._powers.roots(points.G)
            if number > 0:
                moved = steps[moving] @ normals[:n_constraints].T
                steepness[moving] = _corrected(steepness[moving], moved, G[moving], new_G)

            infeasible = ~points.feasible
            if not infeasible.any():
                break
            U, G = box.coordinates(points)[infeasible], new_G[infeasible]
            moving = moving[infeasible]
            steepness, lengths = steepness[moving], lengths[moving]
            # All later steps only return to the feasible region.
            wanted, max_rise = np.zeros(U.shape), np.full(max_rise[moving].shape, np.inf)
        return evaluated

    def _first_steps(self, start: Population, uphill: Floats) -> tuple[Floats, Floats, Floats]:
        """Steps downhill in a random objective, their lengths, and how far objectives may rise."""
        rng, n_obj = self._search.rng, len(uphill)
        shares = (np.arange(N_POINTS) + rng.random(N_POINTS)) / N_POINTS
        lengths = (SHORTEST * (LONGEST / SHORTEST) ** shares)[:, None]
        steps = -lengths * uphill[rng.integers(n_obj, size=N_POINTS)]
        # From a feasible start, half of the steps may not make any objective worse.
        careful = start.feasible & (rng.random((N_POINTS, 1)) < 0.5)
        return steps, lengths, np.where(careful, 0, np.full(n_obj, np.inf))

    def _measure(self, box: UnitBox, perturbed: int | None) -> tuple[Floats, Floats]:
        """The unit gradient of each constraint and objective, and the constraints' steepness."""
        start, roots, n_constraints = box.start, self._powers.roots, box.start.G.shape[1]
        if self._step:
            neighbours, _ = box.neighbours(self._step)
        else:
            self._step, neighbours = choose_step(box)
        raw_steepness = np.hypot.reduce(neighbours.G - start.G, initial=0) / self._step
        self._powers.learn(start.G[0], raw_steepness)
        changes = np.hstack([roots(neighbours.G) - roots(start.G), neighbours.F - start.F])
        scaled, units = gradients(box.coordinates(neighbours) - box.coordinates(start), changes)

        self.no_gradient[box.free] = abs(scaled[n_constraints:]).max(axis=0) < 1e-6 / self._step
        if perturbed is not None and self.no_gradient[perturbed]:
            scaled[:, box.free.nonzero()[0] == perturbed] = 0
        steepness = np.linalg.norm(scaled, axis=1) * units
        return unit_length(scaled), steepness[:n_constraints]

    def _floor(self, g: Floats, steepness: Floats) -> Floats:
        """How low each constraint can go near here. Its lowest value anywhere is a poor guide if
        it is written as a ratio, whose unit varies from place to place. A distance has no unit.
        """
        self._deepest = np.fmin(self._deepest, np.where(steepness > 0, g / steepness, 0))
        seen = self._powers.roots(np.minimum(self.lowest_g, 0))
        return np.fmax(seen, 2 * self._deepest * steepness)


def _limits(
    G: Floats, steepness: Floats, floor: Floats, lengths: Floats, resolution: float
) -> tuple[Floats, Floats]:
    """The least and the most that a step may move along each constraint's gradient.

    It must end a little inside the constraint, but not far below the floor. That keeps it within
    an equality, whose |h| - tolerance is below 0 only in a thin slab, and rises on the other side.
    """
    depth = np.where(floor < 0, -floor / 2, resolution * abs(steepness))
    margin = np.maximum(1e-4 * lengths, resolution) * abs(steepness)
    highest_g = -np.minimum(margin, depth)
    lowest_g = np.minimum(1.5 * floor, 2 * highest_g)
    ends = (np.array([highest_g, lowest_g]) - G) / steepness
    flat = steepness == 0
    return np.where(flat, -np.inf, ends.min(axis=0)), np.where(flat, np.inf, ends.max(axis=0))


def _corrected(steepness: Floats, moved: Floats, before: Floats, after: Floats) -> Floats:
    """A secant update of the steepness, after a step that failed to satisfy a constraint.

    If |h| grew, its gradient has the other sign on this side. If the step fell well short, the
    constraint flattens out, and the next step must be longer.
    """
    failed = (before > 0) & (after > 0) & (moved * steepness < -before / 2)
    secant = (after - before) / moved
    fell_short = (secant / steepness > 0) & (secant / steepness < 0.8)
    return np.where(failed, np.where(fell_short, secant / 4, secant), steepness)
