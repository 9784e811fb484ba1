"""Algorithm 2: who stays in Population1."""

import numpy as np

from .._arrays import Floats, Indices, Mask
from ._kernels.selection import niching_turns, objectives_and_violation, whole_fronts_and_last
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

    The last three arguments are for the baseline algorithms; DP-NSGA-III leaves them alone.
    """
    rows = tolerated.nonzero()[0]
    if len(rows) <= n:  # too few: all of them stay, and then the least infeasible
        return np.where(tolerated, -1, cv).argsort(kind="stable")[:n]

    rank = front_ranks(objectives_and_violation(F, cv, rows).T, n)  # line 1
    rows, n_whole = whole_fronts_and_last(rows, rank)  # line 2

    F = F.take(rows, axis=0)
    ideal = lowest(F) if ideal is None else ideal
    T = F - ideal
    if translate:
        scale = normalising_scale(T, asf_extremes(T), safeguard)  # line 4
    else:
        scale = untranslated_scale(F, ideal, safeguard)
    niche, distance = associate(T / scale, directions)  # line 6
    counts = np.bincount(niche[:n_whole], minlength=len(directions))
    picks = niching_order(niche[n_whole:], distance[n_whole:], counts, rng)  # lines 7-20
    rows[n_whole:] = rows[n_whole:][picks]
    return rows[:n]


def niching_order(
    niche: Indices, distance: Floats, counts: Indices, rng: np.random.Generator
) -> Indices:
    """The order in which niching picks the last front's members. `counts` are the niche counts.

    The paper loops: find an emptiest niche, give it a member, count again. So a member is picked
    when the emptiest niches hold as many as its own will hold at its turn, and one sort does it.
    """
    queue, tie_breaks = rng.random(len(niche)), rng.random(len(niche))
    return niching_turns(niche, distance, counts.copy(), queue.argsort(), tie_breaks).argsort()
