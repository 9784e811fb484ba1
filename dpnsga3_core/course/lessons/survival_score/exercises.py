"""The exercises of lesson 06: diversity, the survival score, and pruning."""

from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from ...._arrays import Floats, Indices
from ....textbook import p_norm, survival_score
from ...checking.exercise import Answer, Case, Cases, Effect, Exercise, Run, Trial


def diversity(x: Floats, taken: Floats, p: float) -> float:
    distances = (np.abs(taken - x) ** p).sum(axis=1) ** (1 / p)
    return np.sort(distances)[:2].sum()


def two_nearest(point: Floats, taken: Floats, p: float) -> float:
    distances = p_norm(taken - point, p)
    return np.sort(distances)[:2].sum()


def thin_out(front: Floats, n: int) -> list[int]:
    keep = list(range(len(front)))
    while len(keep) > n:
        rest = front[keep]  # measure again after each removal, among the rows that are left
        distance = np.linalg.norm(rest[:, None] - rest, axis=2)
        # Column 0 is each row's distance to itself, so the two nearest are columns 1 and 2.
        diversity = np.sort(distance, axis=1)[:, 1:3].sum(axis=1)
        keep.pop(diversity.argmin())
    return keep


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
    distance = p_norm(front[:, None] - front, p)
    norm = p_norm(front, p) if converge else 1
    picks = dict.fromkeys(map(int, extremes), np.inf)
    while len(picks) < min(n, len(front)):
        nearest = np.sort(distance[:, list(picks) if update else extremes])[:, :neighbours]
        values = nearest.sum(axis=1) / norm
        best = choose((i for i in range(len(front)) if i not in picks), key=values.__getitem__)
        picks[best] = values[best]
    return picks


def _misread(front: Floats, extremes: Indices, p: float, n: int, **mistake: Any) -> Floats:
    mistake.setdefault("choose", max)
    picks = misread_picks(front, extremes, p, n, **mistake)
    return np.array([picks.get(i, 0) for i in range(len(front))])


def _scores(function: Answer, case: Case) -> dict[str, object] | None:
    if (score := function(*case)) is None:
        return None
    score = np.array(score, dtype=float, ndmin=1).clip(0)  # below 0 is as good as 0
    return {"how many rows have a score": np.count_nonzero(score), "the scores": score}


def _sorted_rows(function: Answer, case: Case) -> Indices | None:
    rows = function(*case)
    return None if rows is None else np.sort(rows)


def _mistaken_thinning(front: Floats, n: int, again: bool = True, first: int = 1) -> list[int]:
    distance, keep = p_norm(front[:, None] - front, 2), list(range(len(front)))
    while len(keep) > n:
        nearest = np.sort(distance[:, keep] if again else distance)
        diversity = nearest[keep, first : first + 2].sum(axis=1)
        keep.pop(diversity.round(12).argmin())
    return keep


def _neighbours(rng: np.random.Generator) -> Cases:
    for k, M, p in product([2, 1, 3, 6], [2, 3], [1.0, 2.0, 0.5, 3.0]):
        yield rng.integers(0, 10, M) / 10, rng.integers(0, 10, (k, M)) / 10, p
    yield np.array([0.5, 0.5]), np.array([[0.5, 0.75], [0.75, 0.5], [1, 1]]), 2.0  # equally near
    yield np.array([0.5, 0.5]), np.array([[0.5, 0.5], [0.7, 0.5], [1, 1]]), 2.0  # a duplicate


def _fronts(rng: np.random.Generator) -> Cases:
    for (M, extra), p in product([(2, 1), (2, 2), (2, 4), (3, 5), (3, 12)], [2.0, 1.0, 0.7]):
        inner = rng.dirichlet(np.full(M, 2), extra) ** (1 / p) * rng.uniform(0.9, 1.2, (extra, 1))
        front = np.vstack([np.eye(M), inner.round(3)])
        order = rng.permutation(len(front))
        yield front[order], np.flatnonzero(order < M), p, M + (extra + 1) // 2
        yield front, np.arange(M), p, 40
    yield front[:5], np.arange(3), 2.0, 3  # the extremes fill every place
    yield front[:6], np.arange(2), 2.0, 4  # one row can be the nearest to two axes
    yield front[:6], np.array([4]), 2.0, 3


def _crowds(rng: np.random.Generator) -> Cases:
    for (size, n), M, _ in product([(4, 4), (4, 3), (5, 3), (8, 4), (20, 7)], [2, 3], range(4)):
        yield np.sqrt(rng.dirichlet(np.ones(M), size)).round(4), n


def _widest_gap(run: Run) -> float:
    """In degrees of a round front, averaged over the last generations."""
    F = np.array([each.auxiliary.F for each in run.history[-20:] if each.auxiliary is not None])
    angles = np.sort(np.degrees(np.arctan2(F[..., 1], F[..., 0])))
    return np.diff(angles, prepend=0, append=90).max(axis=1).mean()


_TWO_NEAREST = Exercise(
    two_nearest,
    _neighbours,
    "Find the p-norm distance to each row of `taken`. Sort them, and add the two smallest.",
    {
        "Eq. 8 uses one neighbour, but Algorithm 3 adds the two nearest.": (
            lambda point, taken, p: p_norm(taken - point, p).min()
        ),
        "Use the p-norm, and not the Euclidean distance.": (
            lambda point, taken, p: two_nearest(point, taken, 2)
        ),
        "Take the absolute value of each difference.": (
            lambda point, taken, p: np.sort(((taken - point) ** p).sum(axis=1) ** (1 / p))[:2].sum()
        ),
        "Take the p-th root of each sum.": (
            lambda point, taken, p: np.sort(p_norm(taken - point, p) ** p)[:2].sum()
        ),
        "Sort the distances before you take two.": (
            lambda point, taken, p: p_norm(taken - point, p)[:2].sum()
        ),
    },
    lends=("p_norm",),
)

EXERCISES = {
    "two_nearest": _TWO_NEAREST,
    "diversity": replace(_TWO_NEAREST, solution=diversity),  # its name in release 1.2.0
    "survival_score": Exercise(
        survival_score,
        _fronts,
        "Give the extreme points the score np.inf. Then pick the best remaining row, record its "
        "score, and repeat until n rows have one.",
        {
            "That is arg min, as printed in the paper. Take the largest score.": (
                partial(_misread, choose=min)
            ),
            "Add the distances to the two nearest picks. You use only one.": (
                partial(_misread, neighbours=1)
            ),
            "Divide by the solution's own p-norm (Eq. 9).": partial(_misread, converge=False),
            "After each pick, compute the scores of the remaining rows again.": (
                partial(_misread, update=False)
            ),
            "The n rows include the extreme points.": (
                lambda front, extremes, p, n: survival_score(front, extremes, p, n + len(extremes))
            ),
            "Stop once n rows have a score, and leave the others at 0.": (
                lambda front, extremes, p, n: survival_score(front, extremes, p, len(front))
            ),
        },
        measure=_scores,
        lends=("p_norm",),
        trial=Trial(
            "survival_score",
            "C2DTLZ2",
            limit=1.4,
            pop_size=16,
            max_evals=2400,
            effect=Effect("widest gap in Population2 (degrees)", _widest_gap),
            wrong=partial(_misread, choose=min),
        ),
    ),
    "thin_out": Exercise(
        thin_out,
        _crowds,
        "Solve the smallest failing input by hand. Which distances does the code add up, "
        "and when does it measure them?",
        {
            "Both bugs are still there. Print `np.sort(distance, axis=1)`, and think of the "
            "lesson's first picture.": partial(_mistaken_thinning, again=False, first=0),
            "One bug is left. Does a row that has been removed still count as a neighbour?": (
                partial(_mistaken_thinning, again=False)
            ),
            "One bug is left. Which row is the nearest to any row?": (
                partial(_mistaken_thinning, first=0)
            ),
        },
        measure=_sorted_rows,
        lends=("p_norm",),
    ),
}
