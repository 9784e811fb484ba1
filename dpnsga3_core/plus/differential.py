"""Idea 3: differential evolution, between neighbours as in MOEA/D-DE (Li and Zhang, 2009).

SBX changes each variable on its own, so it falls off a front along which they must change together.
The difference between two neighbours points along such a front, so a step of that kind stays on it.
"""

import numpy as np

from .._arrays import Floats, Indices, Mask
from .._compile import kernel
from ..algorithm import Population
from ..algorithm.normalise import lowest, spans
from ..algorithm.variation import vary
from ..problems import Problem

DRAWN = 20  # b and c are the nearest to a of this many members, drawn at random
FAR = 0.1  # the share of children whose b and c come from anywhere
ENDS = 0.3  # the share whose a is best in an objective, so that the front grows at its ends


def differential(parents: Population, n: int, problem: Problem, rng: np.random.Generator) -> Floats:
    """n children a + s (b - c), mutated, where the step s is 1/2 or 1."""
    T, kinds = parents.F - lowest(parents.F), problem.variable_kinds
    X, dice, draws = kinds.to_search_scale(parents.X), rng.random((4, n)), rng.random((n, DRAWN))
    children = _stepped(X, kinds.unordered, T / spans(T), T.argmin(axis=0), dice, draws)
    children = kinds.from_search_scale(children, problem.lower, problem.upper)
    # Mated with itself, a row is not crossed, but only clipped and mutated, whole numbers and all.
    return vary(np.concatenate([children, children]), problem, rng, n)


@kernel
def _stepped(
    X: Floats, unordered: Mask, points: Floats, ends: Indices, dice: Floats, draws: Floats
) -> Floats:
    """A child for each column of dice, whose rows are: which a, an end?, far?, which step."""
    n, size = len(draws), len(X)
    a, counts, drawn = np.empty(n, np.int64), np.empty(n, np.int64), np.empty((n, DRAWN), np.int64)
    for i in range(n):
        a[i] = ends[int(dice[0, i] * len(ends))] if dice[1, i] < ENDS else int(dice[0, i] * size)
        counts[i] = 2 if dice[2, i] < FAR else DRAWN
        for k in range(DRAWN):
            drawn[i, k] = int(draws[i, k] * size)
    pairs, children = nearest_two(points, a, drawn, counts), np.empty((n, X.shape[1]))
    for i in range(n):
        b, c, step = pairs[0, i], pairs[1, i], 0.5 if dice[3, i] < 0.5 else 1.0
        for j in range(X.shape[1]):  # options have no difference
            children[i, j] = X[a[i], j] + (0.0 if unordered[j] else step) * (X[b, j] - X[c, j])
    return children


@kernel
def nearest_two(points: Floats, a: Indices, drawn: Indices, counts: Indices) -> Indices:
    """For each i, the two of drawn[i, :counts[i]] nearest to a[i], in the order of their draw.

    They differ from a[i] and from each other. Where too few do, a[i] stands in.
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
                if to_b < to_c:  # the farther one makes way
                    c, to_c = b, to_b
                b, to_b = k, distance
        pairs[0, i], pairs[1, i] = c, b
    return pairs
