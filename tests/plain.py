"""Slow, obvious versions of the fast kernels, and inputs full of ties for comparing them."""

import numpy as np
from hypothesis import strategies as st


@st.composite
def tables(draw, least=1, most=40, coarse=(3, 10, 10**6)):
    """Points in [0, 1]^M on a grid. A coarse grid gives ties and duplicates."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    shape, levels = (
        (draw(st.integers(least, most)), draw(st.integers(2, 6))),
        draw(st.sampled_from(coarse)),
    )
    return rng.integers(0, levels + 1, shape) / levels


def ranks(F):
    rank, left = np.zeros(len(F), int), list(range(len(F)))
    while left:
        rivals = F[left]
        left = [i for i in left if ((rivals <= F[i]).all(1) & (rivals < F[i]).any(1)).any()]
        rank[left] += 1
    return rank


def line_distances(point, directions):
    return np.array([np.linalg.norm(point - (point @ w) / (w @ w) * w) for w in directions])


def niching(niche, distance, counts, rng):
    """Algorithm 2's loop, as printed."""
    counts, left, order = counts.copy(), list(range(len(niche))), []
    while left:
        open_niches = sorted({niche[i] for i in left})
        k = rng.choice([k for k in open_niches if counts[k] == counts[open_niches].min()])
        members = [i for i in left if niche[i] == k]
        order.append(
            min(members, key=distance.__getitem__) if counts[k] == 0 else rng.choice(members)
        )
        left.remove(order[-1])
        counts[k] += 1
    return order


def survival_values(front, taken, p):
    """Algorithm 3, lines 13-16, for every row."""
    distances = (np.abs(front[:, None] - front[taken]) ** p).sum(axis=2) ** (1 / p)
    return np.sort(distances)[:, :2].sum(axis=1) / np.maximum(
        (front**p).sum(axis=1) ** (1 / p), 1e-12
    )


def fittest(T, members, weights):
    ideal = T[members].min(axis=0)
    return min(members, key=lambda i: (((T[i] - ideal) / weights[i]).max(), T[i].sum()))


def thin_out(T, crowd, weights, n):
    alive = list(range(len(T)))
    while len(alive) > n:
        members = [i for i in alive if crowd[i] == np.bincount(crowd[alive]).argmax()]
        pairs = [[i, k] for i in members for k in members if i != k]
        pair = min(pairs, key=lambda pair: ((T[pair[0]] - T[pair[1]]) ** 2).sum())
        alive.remove(sum(pair) - fittest(T, pair, weights))
    return alive


def fill_gaps(T, region, in_ca, weights, n):
    picks, turn = [], 0
    while len(picks) < n:
        turn += 1
        for r in range(len(in_ca)):
            for _ in range(turn - in_ca[r]):
                left = [i for i in range(len(T)) if region[i] == r and i not in picks]
                if left and len(picks) < n:
                    best = [i for i, rank in zip(left, ranks(T[left]), strict=True) if rank == 0]
                    picks.append(fittest(T, best, weights))
    return picks


def pbi(point, unit):
    return point @ unit + 5 * np.linalg.norm(point - (point @ unit) * unit)
