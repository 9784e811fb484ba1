"""MOEA/D-2WA (Jiao et al. 2021): subproblems on (f, cv), of which the infeasible ones die out.

The original makes and places one offspring at a time. Here a generation's are made and evaluated
as one batch, and then placed in order.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .._arrays import Floats, Indices, Mask
from .._compile import kernel
from ..algorithm import Algorithm, Generation, Population, Search
from ..algorithm.directions import unit_length
from ..algorithm.normalise import lowest, objective_units
from ..algorithm.variation import vary
from ..algorithm.violation import summed_violation, violation, violation_scale
from .boundary import boundary
from .weights import drop_weights, make_weights, neighbourhoods, trim

LOCAL_MATING = 0.9
THETA = 5.0


@dataclass(frozen=True, kw_only=True)
class MOEAD2WA(Algorithm):
    """Each weight with a cv component lies at the largest angle from those before it.

    `spread=False` bunches them in the middle instead, as PlatEMO's code does in effect.
    """

    name = "MOEA/D-2WA"
    has_directions = True
    one_per_direction = True

    spread: bool | None = None  # as True, but a study still tells `spread=True` by its label

    def first_size(self, pop_size: int) -> int:
        return 2 * pop_size

    def run(self, search: Search, first: Population) -> Iterator[Generation]:
        problem, rng = search.problem, search.rng
        spread = self.spread in (None, True)
        weights = make_weights(problem.n_obj, search.pop_size, rng, spread, search.directions)
        directions, neighbours = unit_length(weights), neighbourhoods(weights, weights)
        main, start, ideal = first, violation_scale(first.G), lowest(first.F)
        G0 = start[None]  # Eq. 2 needs only the worst of the first population
        yield Generation(0, search.n_evals, main)

        while True:
            bounds = boundary(start, search, exponent=4)
            kept = weights[:, -1] <= (bounds[0] / start[0] if len(start) else 0)
            if not search.allows(n := int(kept.sum())):
                return
            unit = objective_units(problem, main.F, ideal)
            if n < len(weights):
                weights, neighbours = drop_weights(weights, neighbours, kept)
                directions = unit_length(weights)
                tolerated = summed_violation(main.G - bounds) == 0
                main = main[trim(main.F - ideal, violation(main.G, G0), tolerated, n, rng)]

            local = rng.random(n) < LOCAL_MATING
            parents = main.X.take(mate(neighbours, local, rng), axis=0)
            offspring, succeeded = search.breed(vary(parents, problem, rng, n))
            ideal = np.minimum(ideal, lowest(offspring.F))

            pool = main + offspring
            points = np.column_stack([(pool.F - ideal) / unit, violation(pool.G, G0)])
            excess = np.where(summed_violation(pool.G - bounds) > 0, summed_violation(pool.G), 0.0)
            subproblems, uniform = np.flatnonzero(succeeded), rng.random((len(offspring), 2))
            main = pool[place(points, excess, directions, neighbours, subproblems, local, uniform)]
            yield Generation(search.generation, search.n_evals, main, offspring=offspring)


def mate(neighbours: Indices, local: Mask, rng: np.random.Generator) -> Indices:
    """Two different parents for each subproblem: all the first ones, and then their partners."""
    size = np.where(local, neighbours.shape[1], len(local))
    u, v = rng.random((2, len(local)))
    a = (u * size).astype(np.int64)
    pairs = np.stack([a, (a + 1 + (v * (size - 1)).astype(np.int64)) % size])
    return np.where(local, neighbours[np.arange(len(local)), pairs * local], pairs).ravel()


@kernel
def _pbi(points: Floats, i: int, units: Floats, k: int) -> float:
    """Point i's distance along weight k, plus THETA times its distance from that line."""
    along = squares = 0.0
    for j in range(points.shape[1]):
        along += points[i, j] * units[k, j]
        squares += points[i, j] ** 2
    return along + THETA * np.sqrt(max(squares - along**2, 0.0))


@kernel
def place(
    points: Floats,
    excess: Floats,
    units: Floats,
    neighbours: Indices,
    parent: Indices,
    local: Mask,
    dice: Floats,
) -> Indices:
    """Let each offspring replace up to two members that it beats. Returns each subproblem's holder.

    `points` holds the members and then the offspring; `parent` is each one's subproblem.
    `excess` is 0 for the ε-feasible, and the summed violation for the others.
    `dice` has two uniform random numbers for each offspring.
    """
    n = len(units)
    holder, beaten, value = np.arange(n), np.empty(n, np.int64), np.empty(n)
    for k in range(n):
        value[k] = _pbi(points, k, units, k)
    for c in range(len(parent)):
        child, home, count = n + c, parent[c], 0
        for place in range(neighbours.shape[1] if local[home] else n):
            k = neighbours[home, place] if local[home] else place
            if excess[child] == 0 and excess[holder[k]] == 0:
                wins = _pbi(points, child, units, k) <= value[k]
            else:
                wins = excess[child] < excess[holder[k]]
            if wins:
                beaten[count] = k
                count += 1
        for turn in range(min(2, count)):  # the first two in a random order are any two at random
            place = int(dice[c, turn] * (count - turn))
            k, beaten[place] = beaten[place], beaten[count - turn - 1]
            holder[k], value[k] = child, _pbi(points, child, units, k)
    return holder
