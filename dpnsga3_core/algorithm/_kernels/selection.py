"""The loops of mating selection and of niching."""

import numpy as np

from ..._arrays import Floats, Indices
from ..._compile import kernel


@kernel
def tournament_winners(cost: Floats, bound: float, score: Floats, uniform: Floats) -> Indices:
    """The lower cost wins, where all up to the bound are equally good; and then the score."""
    n = len(cost)
    winners = np.empty(n, np.int64)
    for i in range(n):
        a, b = int(uniform[0, i] * n), int(uniform[1, i] * n)
        of_a, of_b = 0.0 if cost[a] <= bound else cost[a], 0.0 if cost[b] <= bound else cost[b]
        b_wins = (of_b < of_a) | ((of_b == of_a) & (score[b] > score[a]))
        winners[i] = b if b_wins else a  # a tie goes to a, itself a random draw
    return winners


@kernel
def objectives_and_violation(F: Floats, cv: Floats, rows: Indices) -> Floats:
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
def whole_fronts_and_last(rows: Indices, rank: Indices) -> tuple[Indices, int]:
    """The rows of the fronts that fit whole, then those of the next; and how many fit."""
    last = count = n_whole = 0
    for k in range(len(rows)):
        last = max(last, rank[k] * (rank[k] < len(rows)))  # the others were not sorted
    chosen = np.empty(len(rows) + 1, np.int64)
    for fits in range(1, -1, -1):
        n_whole = count
        for k in range(len(rows)):
            chosen[count] = rows[k]
            count += rank[k] < last if fits else rank[k] == last
    return chosen[:count], n_whole


@kernel
def niching_turns(
    niche: Indices, distance: Floats, counts: Indices, shuffled: Indices, turn: Floats
) -> Floats:
    """Add to each member's random `turn`, below 1, how many its niche holds before its pick."""
    closest = np.empty(len(counts), np.int64)  # an empty niche takes its closest member first
    closest[:] = -1
    for i in shuffled:
        k = niche[i]
        if counts[k] == 0 and (closest[k] < 0 or distance[i] < distance[closest[k]]):
            closest[k] = i
    for i in shuffled:  # all the others queue at random
        k = niche[i]
        if i != closest[k]:
            turn[i] += max(counts[k], 1)
            counts[k] = max(counts[k], 1) + 1
    return turn
