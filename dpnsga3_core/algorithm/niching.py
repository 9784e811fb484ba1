"""Algorithm 2: who stays in Population1."""

import numpy as np

from .._arrays import Floats, Indices, Mask
from .._compile import kernel
from .directions import associate
from .normalise import asf_extremes, lowest, normalising_scale, untranslated_scale
from .sorting import front_ranks


def select_main(
    F: Floats,
    cv: Floats,
    tolerated: Mask,
    n: int,
    directions: Floats,
    rng: np.random.Generator,
    ideal: Floats | None = None,
    safeguard: bool = True,
    translate: bool = True,
) -> Indices:
    """The row numbers of the n survivors. `tolerated` marks the ε-feasible candidates.

    The last three arguments are for the peers; DP-NSGA-III leaves them alone.
    """
    rows = tolerated.nonzero()[0]
    if len(rows) <= n:  # too few: all of them stay, and then the least infeasible
        return np.where(tolerated, -1, cv).argsort(kind="stable")[:n]

    rank = front_ranks(_with_violation(F, cv, rows).T, n)  # line 1
    rows, n_safe = _safe_and_last(rows, rank)  # line 2

    F = F.take(rows, axis=0)
    ideal = lowest(F) if ideal is None else ideal
    T = F - ideal
    if translate:
        scale = normalising_scale(T, asf_extremes(T), safeguard)  # line 4
    else:
        scale = untranslated_scale(F, ideal, safeguard)
    niche, distance = associate(T / scale, directions)  # line 6
    counts = np.bincount(niche[:n_safe], minlength=len(directions))
    picks = niching_order(niche[n_safe:], distance[n_safe:], counts, rng)  # lines 7-20
    rows[n_safe:] = rows[n_safe:][picks]
    return rows[:n]


@kernel
def _with_violation(F: Floats, cv: Floats, rows: Indices) -> Floats:
    """These rows' objectives and cv, as columns. A cv that is the same for all is left out."""
    n_obj, differs = F.shape[1], False
    columns = np.empty((n_obj + 1, len(rows)))
    for k in range(len(rows)):
        for j in range(n_obj):
            columns[j, k] = F[rows[k], j]
        columns[n_obj, k] = cv[rows[k]]
        differs |= cv[rows[k]] != cv[rows[0]]
    return columns[: n_obj + differs]


@kernel
def _safe_and_last(rows: Indices, rank: Indices) -> tuple[Indices, int]:
    """The rows of the fronts that fit whole, then those of the next; and how many fit."""
    last = count = n_safe = 0
    for k in range(len(rows)):
        last = max(last, rank[k] * (rank[k] < len(rows)))  # the others were not sorted
    chosen = np.empty(len(rows) + 1, np.int64)
    for is_safe in range(1, -1, -1):
        n_safe = count
        for k in range(len(rows)):
            chosen[count] = rows[k]
            count += rank[k] < last if is_safe else rank[k] == last
    return chosen[:count], n_safe


def niching_order(
    niche: Indices, distance: Floats, counts: Indices, rng: np.random.Generator
) -> Indices:
    """The order in which niching picks the last front's members. `counts` are the niche counts.

    The paper loops: find an emptiest niche, give it a member, count again. So a member is picked
    when the emptiest niches hold as many as its own will hold at its turn, and one sort does it.
    """
    queue, lot = rng.random(len(niche)), rng.random(len(niche))
    return _turns(niche, distance, counts.copy(), queue.argsort(), lot).argsort()


@kernel
def _turns(
    niche: Indices, distance: Floats, counts: Indices, shuffled: Indices, lot: Floats
) -> Floats:
    """Add to each member's lot, which breaks ties, how many its niche holds before its pick."""
    closest = np.empty(len(counts), np.int64)  # an empty niche takes its closest member first
    closest[:] = -1
    for i in shuffled:
        k = niche[i]
        if counts[k] == 0 and (closest[k] < 0 or distance[i] < distance[closest[k]]):
            closest[k] = i
    for i in shuffled:  # all the others queue at random
        k = niche[i]
        if i != closest[k]:
            lot[i] += max(counts[k], 1)
            counts[k] = max(counts[k], 1) + 1
    return lot
