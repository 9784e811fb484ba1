"""Lesson 06."""

from functools import partial
from itertools import product

import numpy as np

from ..._arrays import Floats, Indices
from .exercise import Answer, Case, Cases, Exercise, Trial


def diversity(x: Floats, taken: Floats, p: float) -> float:
    distances = (np.abs(taken - x) ** p).sum(axis=1) ** (1 / p)
    return np.sort(distances)[:2].sum()


def survival_score(front: Floats, extremes: Indices, p: float, n: int) -> Floats:
    def norm(vectors: Floats) -> Floats:
        return (np.abs(vectors) ** p).sum(axis=-1) ** (1 / p)

    score = np.zeros(len(front))
    score[extremes] = np.inf
    taken = list(extremes)
    while len(taken) < min(n, len(front)):
        remaining = [i for i in range(len(front)) if i not in taken]
        values = [
            np.sort(norm(front[taken] - front[i]))[:2].sum() / norm(front[i]) for i in remaining
        ]
        best = remaining[np.argmax(values)]
        score[best] = max(values)
        taken.append(best)
    return score


def misread_picks(
    front: Floats,
    extremes: Indices,
    p: float,
    n: int,
    choose: Answer = min,
    neighbours: int = 2,
    converge: bool = True,
    update: bool = True,
) -> dict[int, float]:
    """Row -> score, in order of picking, for Algorithm 3 as printed or as it is often misread."""
    distance = (np.abs(front[:, None] - front) ** p).sum(axis=2) ** (1 / p)
    norm = (front**p).sum(axis=1) ** (converge / p)
    picks = dict.fromkeys(map(int, extremes), np.inf)
    while len(picks) < min(n, len(front)):
        nearest = np.sort(distance[:, list(picks) if update else extremes])[:, :neighbours]
        values = nearest.sum(axis=1) / norm
        best = choose((i for i in range(len(front)) if i not in picks), key=values.__getitem__)
        picks[best] = values[best]
    return picks


def _misread(front: Floats, extremes: Indices, p: float, n: int, **reading: object) -> Floats:
    picks = misread_picks(front, extremes, p, n, **{"choose": max} | reading)  # type: ignore[arg-type]
    return np.array([picks.get(i, 0) for i in range(len(front))])


def _kept_scores(function: Answer, case: Case) -> Floats | None:
    """Only the best n stay, so whatever the others score is as good as 0."""
    if (score := function(*case)) is None:
        return None
    score = np.array(score, dtype=float, ndmin=1)
    score[np.argsort(-score, kind="stable")[case[3] :]] = 0
    return score


def _neighbours(rng: np.random.Generator) -> Cases:
    for k, M, p in product([2, 1, 3, 6], [2, 3], [1.0, 2.0, 0.5, 3.0]):
        yield rng.integers(0, 10, M) / 10, rng.integers(0, 10, (k, M)) / 10, p


def _fronts(rng: np.random.Generator) -> Cases:
    for (M, extra), p in product([(2, 1), (2, 2), (2, 4), (3, 5), (3, 12)], [1.0, 2.0, 0.7]):
        inner = rng.dirichlet(np.full(M, 2), extra) ** (1 / p) * rng.uniform(1, 1.2, (extra, 1))
        front = np.vstack([np.eye(M), inner.round(3)])
        order = rng.permutation(len(front))
        yield front[order], np.flatnonzero(order < M), p, M + min(extra, 1 + extra // 2)
        yield front, np.arange(M), p, 40


EXERCISES = {
    "diversity": Exercise(
        diversity,
        _neighbours,
        "Find the p-distance from x to each row of taken, sort, and add the first two.",
        {
            "Eq. 8 uses one neighbour, but Algorithm 3 adds the two nearest.": (
                lambda x, taken, p: min(diversity(x, row[None], p) for row in taken)
            ),
            "Use the p-norm, not the Euclidean one.": lambda x, taken, p: diversity(x, taken, 2),
            "Take the absolute value of each difference.": (
                lambda x, taken, p: np.sort(((taken - x) ** p).sum(axis=1) ** (1 / p))[:2].sum()
            ),
            "Take the p-th root of each sum.": (
                lambda x, taken, p: np.sort((abs(taken - x) ** p).sum(axis=1))[:2].sum()
            ),
        },
    ),
    "survival_score": Exercise(
        survival_score,
        _fronts,
        "Score the extremes np.inf. Then pick the best remaining row, record its score, "
        "and repeat.",
        {
            "That is arg min, as printed. Take the largest score.": partial(_misread, choose=min),
            "Add the distances to the two nearest picks, not one.": partial(_misread, neighbours=1),
            "Divide by the solution's own p-norm (Eq. 9).": partial(_misread, converge=False),
            "Each pick becomes a neighbour: score the rest again after it.": partial(
                _misread, update=False
            ),
        },
        measure=_kept_scores,
        reading=" (rows beyond the best n are shown as 0)",
        trial=Trial("survival_score", "C2DTLZ2", limit=1.4, pop_size=16, max_evals=2400),
    ),
}
