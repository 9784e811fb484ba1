"""All of DP-NSGA-III in plain numpy. Copy this file anywhere: it needs nothing else of ours.

Each function is one step of Geng, Zhou, Shen and Song (2023), doi:10.3390/e25010013, and names its
place in that paper. Read the main loop first: it is `dp_nsga3`, at the end. Each row of an array is
one solution. X holds decision variables, F objectives (all minimised), and G constraints
(satisfied where <= 0).
"""

from collections.abc import Callable
from itertools import combinations_with_replacement
from math import comb

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator


def dominates(a: Array, b: Array) -> Array:
    """Section 2: a is no worse than b in every objective, and better in at least one."""
    return np.all(a <= b, axis=-1) & np.any(a < b, axis=-1)


def front_ranks(F: Array) -> Array:
    """Algorithm 2, line 1: non-dominated sorting. Gives each row's front, counted from 0."""
    beats = dominates(F[:, None], F)  # beats[i, k] says whether row i dominates row k
    rank = np.zeros(len(F), dtype=int)
    left: Array = np.ones(len(F), dtype=bool)
    while left.any():
        left = beats[left].any(axis=0)  # remove the rows that no remaining row dominates
        rank[left] += 1
    return rank


def constrained_front(F: Array, G: Array) -> Array:
    """Eq. 1: True for each feasible row that no other feasible row dominates."""
    feasible = np.all(G <= 0, axis=1)
    beaten = np.array([dominates(F[feasible], row).any() for row in F])
    return feasible & ~beaten


def violation(G: Array, G0: Array) -> Array:
    """Eq. 2 and 3: each row's constraint violation, cv. G0 is the initial Population1's G."""
    excess = np.maximum(G, 0)  # Eq. 3: a satisfied constraint counts 0
    scale = np.maximum(G0.max(axis=0), 1)  # each constraint's worst initial value, at least 1
    return (excess / scale).sum(axis=1) / max(G.shape[1], 1)  # the mean; 0 with no constraints


def epsilon(progress: float, cv0: float) -> float:
    """Eq. 4: the largest cv that is tolerated. `progress` is the fraction of the budget used."""
    if progress >= 0.9:  # not in the paper, whose curve never quite reaches 0
        return 0.0
    return cv0 / (1 + np.exp(20 * (progress - 0.4)))


def tournament(cv: Array, bound: float, rng: Generator) -> Array:
    """Algorithm 1: len(cv) binary tournaments. Gives the row numbers of Population1's parents."""
    a, b = rng.integers(len(cv), size=(2, len(cv)))  # two random rows for each tournament
    penalty = np.where(cv <= bound, 0, cv)  # Eq. 5: all ε-feasible rows are equally good
    return np.where(penalty[b] < penalty[a], b, a)  # a wins a tie, and a was drawn at random


def mate_by_rank(rank: Array, score: Array, rng: Generator) -> Array:
    """Section 3.2: Population2's parents. The earlier front wins, and then the higher score."""
    a, b = rng.integers(len(rank), size=(2, len(rank)))
    b_wins = np.where(rank[a] == rank[b], score[b] > score[a], rank[b] < rank[a])
    return np.where(b_wins, b, a)


def crossover(a: Array, b: Array, rng: Generator, eta: float = 20) -> Array:
    """Section 3.2: simulated binary crossover (SBX). Each pair of rows has two offspring."""
    u = rng.random(a.shape)
    spread = np.where(u <= 0.5, 2 * u, 1 / (2 - 2 * u)) ** (1 / (eta + 1))  # near 1 if eta is big
    spread *= rng.choice([-1, 1], a.shape)  # -1: the offspring swap this variable
    spread[rng.random(a.shape) < 0.5] = 1  # half of the variables are copied unchanged
    middle, half_gap = (a + b) / 2, (a - b) / 2
    return np.vstack([middle + spread * half_gap, middle - spread * half_gap])


def mutate(X: Array, lower: Array, upper: Array, rng: Generator, eta: float = 20) -> Array:
    """Section 3.2: polynomial mutation. On average it changes one variable in each row."""
    X, width = np.clip(X, lower, upper), upper - lower
    push = rng.uniform(-1, 1, X.shape)  # its sign is the direction; near 0 the step is short
    room = np.where(push < 0, X - lower, upper - X) / np.where(width > 0, width, 1)
    step = 1 - (1 - abs(push) * (1 - (1 - room) ** (eta + 1))) ** (1 / (eta + 1))  # at most room
    chosen = rng.random(X.shape) < 1 / X.shape[1]
    return np.clip(X + chosen * np.sign(push) * step * width, lower, upper)


def vary(parents: Array, lower: Array, upper: Array, rng: Generator) -> Array:
    """Section 3.2: crossover and mutation. The first half of the parents mates with the second."""
    pairs = (len(parents) + 1) // 2
    offspring = crossover(parents[:pairs], parents[-pairs:], rng)
    return mutate(offspring[: len(parents)], lower, upper, rng)


def lattice(n_obj: int, at_most: int) -> Array:
    """Algorithm 2's Z: every way to divide H equal parts among the objectives (the largest H)."""
    H = 1
    while comb(H + n_obj, n_obj - 1) <= at_most:  # the number of ways with H + 1 parts
        H += 1
    shares = combinations_with_replacement(range(n_obj), H)
    return np.array([np.bincount(share, minlength=n_obj) for share in shares]) / H


def reference_directions(n_obj: int, at_most: int) -> Array:
    """Algorithm 2's Z. If all points lie on the boundary, a smaller inner lattice is added."""
    points = lattice(n_obj, at_most)
    if (points == 0).any(axis=1).all() and at_most - len(points) >= n_obj:
        points = np.vstack([points, lattice(n_obj, at_most - len(points)) / 2 + 1 / (2 * n_obj)])
    return np.maximum(points, 1e-6)


def asf_extremes(T: Array) -> Array:
    """Algorithm 2, line 4: for each axis, the row that is smallest in all the other objectives."""
    weights = np.where(np.eye(T.shape[1]), 1, 1e6)  # the other objectives weigh much more
    return np.array([(T * w).max(axis=1).argmin() for w in weights])


def intercepts(corners: Array) -> Array:
    """Algorithm 2, line 4: where the plane through the rows of `corners` cuts each axis."""
    a = np.linalg.solve(corners, np.ones(len(corners)))  # every corner f lies on a . f = 1
    return 1 / a


def normalising_scale(T: Array, extremes: Array) -> Array:
    """Algorithm 2, line 4: what to divide T by. T is F minus the ideal point."""
    if len(set(extremes)) == len(extremes) and np.linalg.det(T[extremes]) != 0:
        with np.errstate(divide="ignore"):  # a plane may run parallel to an axis
            cuts = intercepts(T[extremes])
        if np.all((cuts > 1e-12) & (cuts < 1e12)):
            return cuts
    return np.where(T.max(axis=0) > 0, T.max(axis=0), 1)  # no usable plane: the largest values


def line_distances(point: Array, directions: Array) -> Array:
    """Algorithm 2, line 6: the distance from `point` to the line along each direction."""
    along = directions @ point / (directions**2).sum(axis=1)
    feet = along[:, None] * directions  # the nearest point on each line
    return np.linalg.norm(point - feet, axis=1)


def niching(niche: Array, distance: Array, counts: Array, k: int, rng: Generator) -> Array:
    """Algorithm 2, lines 7-20: pick k candidates, each from the least crowded niche that has one.

    Candidate i is in `niche[i]`, at `distance[i]` from its reference direction.
    Niche j already has `counts[j]` members.
    """
    counts, picks = counts.copy(), []
    left = np.ones(len(niche), dtype=bool)
    for _ in range(k):
        available = np.unique(niche[left])
        j = rng.choice(available[counts[available] == counts[available].min()])
        members = np.flatnonzero(left & (niche == j))
        pick = members[distance[members].argmin()] if counts[j] == 0 else rng.choice(members)
        picks.append(pick)
        left[pick] = False
        counts[j] += 1
    return np.array(picks, dtype=int)


def select_main(F: Array, cv: Array, bound: float, n: int, Z: Array, rng: Generator) -> Array:
    """Algorithm 2: the row numbers of Population1's n survivors. Z holds reference directions."""
    rows = np.flatnonzero(cv <= bound)
    if len(rows) <= n:  # too few are ε-feasible, so the least infeasible join them
        return np.argsort(cv, kind="stable")[:n]
    rank = front_ranks(np.column_stack([F[rows], cv[rows]]))  # cv counts as one more objective
    last_rank = np.sort(rank)[n - 1]  # the front that may not fit whole
    safe, last = rows[rank < last_rank], rows[rank == last_rank]

    T = F[np.concatenate([safe, last])]
    T = T - T.min(axis=0)  # the ideal point becomes the origin
    T = T / normalising_scale(T, asf_extremes(T))
    distances = np.array([line_distances(point, Z) for point in T])
    niche, distance, s = distances.argmin(axis=1), distances.min(axis=1), len(safe)
    counts = np.bincount(niche[:s], minlength=len(Z))
    return np.concatenate([safe, last[niching(niche[s:], distance[s:], counts, n - s, rng)]])


def halley_step(point: Array, p: float) -> float:
    """Eq. 6: a better guess at the root of h(p) = ln(f_1^p + ... + f_M^p)."""
    powers, logs = point**p, np.log(point)
    h = np.log(powers.sum())
    slope = (powers * logs).sum() / powers.sum()  # h'(p)
    bend = (powers * logs**2).sum() / powers.sum() - slope**2  # h''(p)
    return p - h / slope / (1 - h * bend / (2 * slope**2))


def estimate_p(point: Array) -> float:
    """Eq. 6, repeated: the p that gives `point` a p-norm of 1, or 1 if none is found."""
    point = point[point > 1e-12]  # a zero adds nothing to the sum, and has no logarithm
    if len(point) < 2 or point.max() >= 1:  # then the sum of powers never crosses 1
        return 1.0
    p = 1.0
    for _ in range(10):  # it usually converges in three or four steps
        p = halley_step(point, p)
        if not 0.1 < p < 20:
            return 1.0
    return p


def p_norm(points: Array, p: float) -> Array:
    """Eq. 7: each point's distance from the origin. p = 2 gives the Euclidean distance."""
    return (np.abs(points) ** p).sum(axis=-1) ** (1 / p)


def survival_score(front: Array, extremes: Array, p: float, n: int) -> Array:
    """Eq. 8, 9 and Algorithm 3: pick n rows one by one, and give each its score at that moment."""
    distance = p_norm(front[:, None] - front, p)  # between every two rows
    convergence = np.maximum(p_norm(front, p), 1e-12)
    score, taken = np.zeros(len(front)), list(extremes)
    score[extremes] = np.inf
    while len(taken) < min(n, len(front)):
        diversity = np.sort(distance[:, taken])[:, :2].sum(axis=1)  # to the two nearest picks
        value = diversity / convergence  # Eq. 9
        value[taken] = -1
        best = value.argmax()  # the paper prints arg min, which would keep the most crowded
        score[best] = value[best]
        taken.append(best)
    return score


def axis_extremes(T: Array) -> Array:
    """Section 3.4.1: for each axis, the row that lies nearest to it."""
    return ((T**2).sum(axis=1)[:, None] - T**2).argmin(axis=0)  # squared distances from the axes


def central_point(front: Array, extremes: Array) -> Array:
    """Section 3.4.1: the row nearest to the diagonal, other than the extreme points."""
    others, diagonal = np.delete(front, extremes, axis=0), np.ones((1, front.shape[1]))
    return min(others, key=lambda row: line_distances(row, diagonal)[0], default=0 * front[0])


def select_auxiliary(F: Array, n: int) -> tuple[Array, Array, Array]:
    """Section 3.4: the row numbers of Population2's n survivors, their fronts and their scores."""
    rank = front_ranks(F)  # constraints play no part here
    first = rank == 0
    T = F - F[first].min(axis=0)
    corners = axis_extremes(T[first])
    with np.errstate(over="ignore"):  # if the first front is tiny, other rows may overflow
        T, extremes = T / normalising_scale(T[first], corners), np.unique(corners)
        p = estimate_p(central_point(T[first], extremes))
        score = 1 / np.maximum(p_norm(T, p), 1e-12)  # in a later front, nearer is better
        score[first] = survival_score(T[first], extremes, p, n)
    rows = np.lexsort((-score, rank))[:n]  # by front, and within a front by score
    return rows, rank[rows], score[rows]


def dp_nsga3(
    evaluate: Callable[[Array], tuple[Array, Array]],
    lower: Array,
    upper: Array,
    pop_size: int = 92,
    max_evals: int = 23_000,
    seed: int | None = None,
) -> tuple[Array, Array]:
    """Figure 1: two populations share their offspring. Returns X and F of the best solutions.

    `evaluate(X)` gives F and G; `lower` and `upper` are the bounds of the decision variables.
    """
    n, rng = pop_size, np.random.default_rng(seed)
    lower, upper = np.asarray(lower, dtype=float), np.asarray(upper, dtype=float)
    X1, X2 = rng.uniform(lower, upper, (2, n, len(lower)))  # Population1 and Population2
    (F1, G1), (F2, _) = evaluate(X1), evaluate(X2)
    G0, cv0 = G1, violation(G1, G1).mean()
    Z = reference_directions(F1.shape[1], n)
    rows, rank, score = select_auxiliary(F2, n)
    X2, F2 = X2[rows], F2[rows]

    for spent in range(2 * n, int(max_evals) - 2 * n + 1, 2 * n):  # 2n evaluations each
        bound = epsilon(spent / max_evals, cv0)

        # Each population chooses its own parents, and has n offspring.
        offspring1 = vary(X1[tournament(violation(G1, G0), bound, rng)], lower, upper, rng)
        offspring2 = vary(X2[mate_by_rank(rank, score, rng)], lower, upper, rng)
        X = np.vstack([offspring1, offspring2])
        F, G = evaluate(X)

        # Population1 selects n survivors from itself and all offspring, using the constraints.
        X1, F1, G1 = np.vstack([X1, X]), np.vstack([F1, F]), np.vstack([G1, G])
        rows = select_main(F1, violation(G1, G0), bound, n, Z, rng)
        X1, F1, G1 = X1[rows], F1[rows], G1[rows]

        # Population2 does the same, but ignores the constraints.
        X2, F2 = np.vstack([X2, X]), np.vstack([F2, F])
        rows, rank, score = select_auxiliary(F2, n)
        X2, F2 = X2[rows], F2[rows]

    best = constrained_front(F1, G1)
    return X1[best], F1[best]
