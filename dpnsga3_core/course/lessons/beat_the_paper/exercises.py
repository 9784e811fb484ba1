"""The exercises of lesson 13: two fixes for an outlier, an archive, and cross-validation."""

from functools import partial
from itertools import product

import numpy as np

from ...._arrays import Floats, Indices
from ....textbook import constrained_front, front_ranks
from ...checking.exercise import Answer, Case, Cases, Exercise


def rewritten_constraint(above: Floats, tooth: Floats) -> Floats:
    return tooth - above


def _check_constraint(answer: Answer) -> str:
    above = np.array([0.3, 0.1, 0.099, 0.0, -0.5, -0.1])
    tooth = np.array([0.1, 0.1, 0.1, 0.1, 0.1, 1e-9])
    g = np.asarray(answer(above.copy(), tooth.copy()))
    if g.shape != above.shape or g.dtype.kind != "f" or not np.isfinite(g).all():
        return "Return an array with one number for each solution, and not True or False."
    for a, t, value in zip(above, tooth, g, strict=True):
        if (value <= 0) != (a >= t):
            state = "feasible" if a >= t else "infeasible"
            return (
                f"With above = {a:g} and tooth = {t:g}, a solution is {state}, but g = {value:g}."
            )
    if not g[2] < g[3] < g[4]:
        return "A solution that lies further below the tooth must have a larger violation."
    if g[5] > 100 * g[3]:
        return f"With above = -0.1 and tooth = 1e-09, the violation is still enormous: {g[5]:.3g}."
    return ""


def robust_violation(x: Floats) -> Floats:
    return x / (1 + x)


def _check_violation(answer: Answer) -> str:
    x = np.array([0, 0.01, 1, 3, 1e9])
    cv = np.asarray(answer(x.copy()))
    if cv.shape != x.shape or cv.dtype.kind != "f" or not np.isfinite(cv).all():
        return "Return an array with one number for each entry of x."
    if cv[0] != 0:
        return f"A feasible solution has x = 0, so its cv must be 0. Yours is {cv[0]:g}."
    if not (np.diff(cv[:4]) > 0).all() or cv[4] < cv[3]:
        return f"cv must grow with x. For x = {x.tolist()}, yours is {cv.round(4).tolist()}."
    if cv[4] > 50 * cv[2]:
        return (
            f"An outlier with x = 1e9 still counts {cv[4] / cv[2]:,.0f} times as much as a typical "
            "violation, which has x = 1. Make that at most 50 times."
        )
    return ""


def archive(F: Floats, G: Floats, n: int) -> Indices:
    rows = np.flatnonzero(constrained_front(F, G))
    rows = rows[np.unique(F[rows, 0], return_index=True)[1]]  # one of each point, in order of f1
    while len(rows) > n:
        gaps = np.linalg.norm(F[rows[2:]] - F[rows[:-2]], axis=1)  # between a row's two neighbours
        rows = np.delete(rows, 1 + gaps.argmin())
    return rows


def _mistaken_archive(F: Floats, G: Floats, n: int, mistake: str) -> Indices:
    if mistake == "copies":
        rows = np.flatnonzero(constrained_front(F, G))
        rows = rows[F[rows, 0].argsort()]
    else:
        rows = archive(F, G, len(F))
    while len(rows) > n:
        gaps = np.linalg.norm(F[rows[2:]] - F[rows[:-2]], axis=1)
        if mistake == "once":
            return np.delete(rows, 1 + gaps.argsort()[: len(rows) - n])
        rows = np.delete(rows, gaps.argmin() if mistake == "shift" else 1 + gaps.argmin())
    return rows


def _pools(rng: np.random.Generator) -> Cases:
    """First with room for all, and then with too many. No two gaps are equal."""
    for size, q, _ in product([1, 2, 3, 6], [1, 2], range(6)):
        yield rng.integers(0, 4, (size, 2)) * 1.0, rng.integers(-2, 2, (size, q)) * 1.0, 6
    yield np.array([[1.0, 2.0], [1.0, 2.0]]), np.array([[-1.0], [-1.0]]), 6
    yield np.array([[1.0, 2.0], [2.0, 1.0]]), np.array([[1e-9], [-1e-9]]), 6
    for (size, n), _ in product([(3, 2), (4, 3), (6, 3), (12, 5), (40, 12)], range(4)):
        F = np.column_stack([np.sort(rng.random(size)), 3 * np.sort(rng.random(size))[::-1]])
        G = rng.uniform(-1, 0.2 if size > 6 else 0, (size, 1))
        yield rng.permutation(F).round(4), G.round(2), n


def _points_kept(answer: Answer, case: Case) -> Floats | str | None:
    F = case[0].copy()
    if (rows := answer(*case)) is None:
        return None
    rows = np.asarray(rows)
    if rows.ndim != 1 or (len(rows) and rows.dtype.kind not in "iu"):
        return "something other than a list of whole row numbers"
    return np.array(sorted(F[rows.astype(int)].tolist()))


def honest_gain(table: Floats) -> float:
    gains = []
    for held_out in range(table.shape[1]):
        others = np.delete(table, held_out, axis=1)
        chosen = others.mean(axis=1).argmax()
        gains.append(table[chosen, held_out] - table[0, held_out])
    return float(np.mean(gains))


def _gain(table: Floats, chosen: Indices) -> float:
    return float((table[chosen, np.arange(table.shape[1])] - table[0]).mean())


def _chosen(table: Floats) -> Indices:
    return (table.sum(axis=1, keepdims=True) - table).argmax(axis=0)


def _tables(rng: np.random.Generator) -> Cases:
    yield (np.array([[0.5, 0.5], [0.9, 0.3]]),)
    for shape, _ in product([(2, 2), (3, 2), (3, 4), (16, 6)], range(4)):
        yield (rng.random(shape).round(4),)


EXERCISES = {
    "rewritten_constraint": Exercise(
        rewritten_constraint,
        lambda rng: [(np.array([0.3, 0.0]), np.array([0.1, 0.1]))],
        "Start from above >= tooth, and move everything to one side so that it reads g <= 0.",
        target=_check_constraint,
    ),
    "robust_violation": Exercise(
        robust_violation,
        lambda rng: [(np.array([0.0, 1.0]),)],
        "Look for a function that is close to x for small x, and grows very slowly for large x.",
        target=_check_violation,
    ),
    "archive": Exercise(
        archive,
        _pools,
        "Keep the constrained front, with one row for each point. While there are more than n, "
        "remove the row whose two neighbours are closest to each other.",
        {
            "G = 0 is feasible.": lambda F, G, n: archive(F, np.where(G == 0, 1, G), n),
            "Every constraint must hold, not just one.": (
                lambda F, G, n: archive(F, G.min(axis=1, keepdims=True), n)
            ),
            "Keep a feasible row even if an infeasible row dominates it.": (
                lambda F, G, n: archive(F, np.column_stack([G, front_ranks(F)]), n)
            ),
            "Keep only one copy of each point.": partial(_mistaken_archive, mistake="copies"),
            "Keep at most n rows.": lambda F, G, n: archive(F, G, len(F)),
            "Measure the gaps again after each row that you remove.": (
                partial(_mistaken_archive, mistake="once")
            ),
            "The first gap belongs to the second row, because the two ends have no gap.": (
                partial(_mistaken_archive, mistake="shift")
            ),
        },
        measure=_points_kept,
        reading=" (with the points of the rows kept, in order of f₁)",
        lends=("constrained_front", "dominates"),
    ),
    "honest_gain": Exercise(
        honest_gain,
        _tables,
        "For each column, choose the row with the best mean over the other columns. Take that "
        "row's score in this column, minus row 0's score. Average those gains.",
        {
            "Choose the setting without the problem on which you measure its gain.": (
                lambda table: table.mean(axis=1).max() - table[0].mean()
            ),
            "You choose each setting on the same problem on which you measure its gain.": (
                lambda table: _gain(table, table.argmax(axis=0))
            ),
            "Subtract the score of row 0.": lambda table: honest_gain(table) + table[0].mean(),
            "Row 0 is a candidate too.": lambda table: _gain(table, 1 + _chosen(table[1:])),
            "Higher scores are better.": lambda table: _gain(table, _chosen(-table)),
            "Average the gains.": lambda table: honest_gain(table) * table.shape[1],
        },
    ),
}
