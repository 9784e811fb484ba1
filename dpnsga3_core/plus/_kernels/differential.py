"""The loops of `plus/differential.py`: choose a, b and c, and compute a + s (b - c)."""

import numpy as np

from ..._arrays import Floats, Indices, Mask
from ..._compile import kernel

DRAWN = 20  # b and c are the nearest to a of this many members, drawn at random
FAR = 0.1  # the share of offspring whose b and c come from anywhere
ENDS = 0.3  # the share whose a is best in an objective, so that the front grows at its ends


@kernel
def add_differences(
    X: Floats, unordered: Mask, points: Floats, ends: Indices, chances: Floats, draws: Floats
) -> Floats:
    """An offspring for each column of `chances`. Those and `draws` are uniform from 0 to 1."""
    which_a, end_chance, far_chance, step_chance = chances[0], chances[1], chances[2], chances[3]
    n, n_parents = len(draws), len(X)
    a, counts, drawn = np.empty(n, np.int64), np.empty(n, np.int64), np.empty((n, DRAWN), np.int64)
    for i in range(n):
        if end_chance[i] < ENDS:
            a[i] = ends[int(which_a[i] * len(ends))]
        else:
            a[i] = int(which_a[i] * n_parents)
        counts[i] = 2 if far_chance[i] < FAR else DRAWN
        for k in range(DRAWN):
            drawn[i, k] = int(draws[i, k] * n_parents)

    pairs = nearest_two(points, a, drawn, counts)
    offspring = np.empty((n, X.shape[1]))
    for i in range(n):
        b, c = pairs[0, i], pairs[1, i]
        step = 0.5 if step_chance[i] < 0.5 else 1.0
        for j in range(X.shape[1]):
            difference = 0.0 if unordered[j] else X[b, j] - X[c, j]  # options have no difference
            offspring[i, j] = X[a[i], j] + step * difference
    return offspring


@kernel
def nearest_two(points: Floats, a: Indices, drawn: Indices, counts: Indices) -> Indices:
    """For each i, the two of drawn[i, :counts[i]] nearest to a[i], in the order of their draw.

    They differ from a[i] and from each other. Where too few do, a[i] is used.
    """
    pairs = np.empty((2, len(a)), np.int64)
    for i in range(len(a)):
        b = c = a[i]
        to_b = to_c = np.inf
        for k in drawn[i, : counts[i]]:
            distance = 0.0
            for j in range(points.shape[1]):
                distance += (points[k, j] - points[a[i], j]) ** 2
            if distance < max(to_b, to_c) and k != a[i] and k != b and k != c:
                if to_b < to_c:  # keep the nearer one as c
                    c, to_c = b, to_b
                b, to_b = k, distance
        pairs[0, i], pairs[1, i] = c, b
    return pairs
