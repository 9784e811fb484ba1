"""MOEA/D-2WA's weights on (f_1 ... f_M, cv), their neighbourhoods, and trimming to match."""

import numpy as np
from scipy.spatial import KDTree

from .._arrays import Floats, Indices, Mask
from ..algorithm.directions import nearest_direction, reference_directions, unit_length
from ..algorithm.normalise import spans

NEIGHBOURS = 20
CANDIDATES = 5000


def make_weights(
    n_obj: int, n: int, rng: np.random.Generator, spread: bool, own: Floats | None = None
) -> Floats:
    """2n weights: n that ignore cv (last component 0), the cv axis, and n - 1 in between.

    The first n are the reference directions, or the user's `own`, repeated if they are fewer.
    """
    flat = reference_directions(n_obj, n) if own is None else np.resize(own, (n, n_obj))
    flat = _extend(flat, n, rng)  # adds nothing unless pop_size exceeds the number of directions
    weights = np.vstack([np.column_stack([flat, np.zeros(n)]), np.eye(n_obj + 1)[-1]])
    if spread:
        return _extend(weights, 2 * n, rng)
    # The points whose farthest weight is nearest. That weight is always one of the axes.
    points = _random_weights(n_obj + 1, n, rng)
    return np.vstack([weights, points[np.argsort(-unit_length(points).min(axis=1))[: n - 1]]])


def _random_weights(width: int, at_least: int, rng: np.random.Generator) -> Floats:
    points = rng.random((max(CANDIDATES, at_least), width))
    return points / points.sum(axis=1, keepdims=True)


def _extend(weights: Floats, size: int, rng: np.random.Generator) -> Floats:
    """Add random points of the simplex one by one, each at the largest angle from the chosen."""
    if len(weights) == size:
        return weights
    points = _random_weights(weights.shape[1], size, rng)
    units = unit_length(points)
    chosen = unit_length(weights)
    cosine = (units * chosen[nearest_direction(units, chosen)]).sum(axis=1)
    picks = []
    for _ in range(size - len(weights)):
        picks.append(cosine.argmin())
        cosine = np.maximum(cosine, units @ units[picks[-1]])
    return np.vstack([weights, points[picks]])


def neighbourhoods(weights: Floats, centres: Floats) -> Indices:
    """For each centre, the nearest weights."""
    _, rows = KDTree(weights).query(centres, k=min(NEIGHBOURS, len(weights)))
    return np.ascontiguousarray(rows, dtype=np.int64)


def drop_weights(weights: Floats, neighbours: Indices, kept: Mask) -> tuple[Floats, Indices]:
    """The kept weights and their neighbourhoods. Only those that lost a member are rebuilt."""
    weights, neighbours = weights[kept], neighbours[kept, : kept.sum()]
    broken = ~kept[neighbours].all(axis=1)
    neighbours = (kept.cumsum() - 1)[neighbours]
    neighbours[broken] = neighbourhoods(weights, weights[broken])
    return weights, neighbours


def trim(
    T: Floats, cv: Floats, tolerated: Mask, n: int, rng: np.random.Generator | None = None
) -> Indices:
    """The n members that stay when weights are dropped. T is F minus the ideal point.

    Of two with equal cv, `rng` draws the one to drop. Without it, the later row goes.
    """
    rows = np.flatnonzero(tolerated)
    if len(rows) < n:
        return cv.argsort(kind="stable")[:n]
    units = unit_length(T[rows] / spans(T[rows]))
    alive = np.ones(len(rows), dtype=bool)
    partner, cosine = np.zeros(len(rows), dtype=np.int64), np.full(len(rows), np.inf)
    stale = np.arange(len(rows))
    for _ in range(len(rows) - n):
        for block in np.array_split(stale, len(stale) // 256 + 1):  # bounds the memory
            cosines = np.where(alive, units[block] @ units.T, -np.inf)
            cosines[np.arange(len(block)), block] = -np.inf
            partner[block], cosine[block] = cosines.argmax(axis=1), cosines.max(axis=1)
        a = cosine.argmax()
        b = partner[a]
        if rng is not None and rng.random() < 0.5:
            a, b = b, a
        loser = a if cv[rows[a]] > cv[rows[b]] else b
        alive[loser], cosine[loser] = False, -np.inf
        stale = np.flatnonzero(alive & (partner == loser))
    return rows[alive]
