"""Algorithm 2: who stays in Population1."""

import numpy as np

from .._arrays import Floats, Indices, Mask
from .._compile import kernel
from .directions import associate
from .normalise import asf_extremes, normalising_scale
from .sorting import front_ranks


def select_main(
    F: Floats,
    cv: Floats,
    tolerated: Mask,
    n: int,
    directions: Floats,
    rng: np.random.Generator,
    ideal: Floats | None = None,
) -> Indices:
    """The row numbers of the n survivors. `tolerated` marks the ε-feasible candidates."""
    rows = np.flatnonzero(tolerated)
    if len(rows) <= n:  # too few: all of them stay, and then the least infeasible
        return np.where(tolerated, -1, cv).argsort(kind="stable")[:n]

    rank = front_ranks(np.column_stack([F, cv]).take(rows, axis=0), enough=n)  # line 1
    placed = rank < len(rows)
    rows, rank = rows[placed], rank[placed]
    last = rank == rank.max()  # the front that does not fit whole

    F = F.take(rows, axis=0)
    T = F - (F.min(axis=0) if ideal is None else ideal)
    scale, _ = normalising_scale(T, asf_extremes)  # line 4
    niche, distance = associate(T / scale, directions)  # line 6
    counts = np.bincount(niche[~last], minlength=len(directions))
    picks = niching_order(niche[last], distance[last], counts, rng)  # lines 7-20
    return np.concatenate([rows[~last], rows[last][picks]])[:n]


def niching_order(
    niche: Indices, distance: Floats, counts: Indices, rng: np.random.Generator
) -> Indices:
    """The order in which niching picks the last front's members. `counts` are the niche counts.

    The paper loops: find an emptiest niche, give it a member, count again. So a member is picked
    when the emptiest niches hold as many as its own will hold at its turn, and one sort does it.
    """
    turn = _turns(niche, distance, counts.copy(), rng.permutation(len(niche)))
    return (turn + rng.random(len(niche))).argsort()  # equally empty niches go in random order


@kernel
def _turns(niche: Indices, distance: Floats, counts: Indices, shuffled: Indices) -> Indices:
    """For each member, how many its niche holds just before it is picked."""
    closest = np.full(len(counts), -1, np.int64)  # an empty niche takes its closest member first
    for i in shuffled:
        k = niche[i]
        if counts[k] == 0 and (closest[k] < 0 or distance[i] < distance[closest[k]]):
            closest[k] = i
    turn = np.zeros(len(niche), np.int64)
    for i in shuffled:  # all the others queue at random
        k = niche[i]
        if i != closest[k]:
            turn[i] = max(counts[k], 1)
            counts[k] = turn[i] + 1
    return turn
