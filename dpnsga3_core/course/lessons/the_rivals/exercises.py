"""The exercises of lesson 08b: the Tchebycheff function, and the crowding distance."""

from collections.abc import Callable

import numpy as np

from ...._arrays import Floats
from ...checking.exercise import Answer, Cases, Exercise
from .steps import crowding_distance, tchebycheff, weighted_sum


def _front(n: int, n_obj: int, rng: np.random.Generator) -> Floats:
    """Whole numbers with no ties, in no order. No row dominates another."""
    F = np.array([rng.choice(np.arange(1.0, 3 * n + 3), n, replace=False) for _ in range(n_obj)]).T
    F[:, 0], F[:, 1] = np.sort(F[:, 0]), np.sort(F[:, 1])[::-1]
    return rng.permutation(F)


def scores(F: Floats, W: Floats) -> Floats:
    """Tchebycheff's value of each row of F (across) for each weight vector (down)."""
    return (W[:, None] * (F - F.min(axis=0))).max(axis=2)


def _weighted_fronts(rng: np.random.Generator) -> Cases:
    for n, n_obj, n_weights in [(3, 2, 1)] * 20 + [(4, 2, 2), (5, 3, 2), (6, 4, 7)] * 6:
        F = _front(n, n_obj, rng)
        W = (1 + rng.multinomial(10 - n_obj, rng.dirichlet(np.ones(n_obj)), n_weights)) / 10
        if np.diff(np.sort(scores(F, W))[:, :2]).min() > 0.01:
            yield F, W


def _fronts(rng: np.random.Generator) -> Cases:
    yield (np.array([[0.0, 4], [1, 2], [2, 0]]),)
    yield (np.array([[1.0, 2], [2, 1]]),)
    for n, n_obj in [(3, 2), (4, 2), (4, 2), (5, 2), (5, 3), (7, 3), (9, 3), (12, 4)]:
        yield (_front(n, n_obj, rng),)


def _mistaken_crowding(part: Callable[[Floats], Floats], end: float = np.inf) -> Answer:
    """A crowding distance in which `part` of a sorted objective gives the inner rows' shares."""

    def crowding(front: Floats) -> Floats:
        shares = [np.r_[end, part(column), end] for column in np.sort(front, axis=0).T]
        places = front.argsort(axis=0).argsort(axis=0)
        return np.take_along_axis(np.transpose(shares), places, axis=0).sum(axis=1)

    return crowding


def aim(F: Floats, row: int) -> Floats:
    T = F[row] - F.min(axis=0)
    w = 1 / np.maximum(T, 1e-9)  # all of w * T are equal: the row sits on the contour's corner
    return w / w.sum()


def _targets(rng: np.random.Generator) -> Cases:
    for n, n_obj in [(3, 2), (4, 2), (5, 2), (5, 3), (8, 2), (8, 3), (12, 4), (30, 2)]:
        F = _front(n, n_obj, rng)
        yield from ((F, row) for row in range(n))


def _check_weights(answer: Answer) -> str:
    for F, row in _targets(np.random.default_rng(0)):
        given = answer(F.copy(), row)
        w, task = np.asarray(given), f"For F = {F.astype(int).tolist()} and row {row}"
        numbers = w.shape == F.shape[1:] and w.dtype.kind in "fiu"
        if not (numbers and (w >= 0).all() and abs(w.sum() - 1) < 1e-6):
            return (
                f"{task} it returns {given}. Wanted: {F.shape[1]} weights that add up to 1, none "
                "of them negative. (Does the row have the best value of an objective?)"
            )
        (values,) = scores(F, w[None])
        as_good = np.flatnonzero((values <= values[row]) & (np.arange(len(F)) != row))
        if len(as_good):
            return f"{task}, your weights {w.round(4).tolist()} do not beat row {as_good[0]}."
    return ""


EXERCISES = {
    "tchebycheff": Exercise(
        tchebycheff,
        _weighted_fronts,
        "For each w: multiply F minus the ideal point by w, take each row's largest entry, and "
        "find the row in which that is smallest.",
        {
            "That is the weighted sum. Take each row's largest term, not their sum.": weighted_sum,
            "Subtract the ideal point first: each column's smallest value.": (
                lambda F, W: (W[:, None] * F).max(axis=2).argmin(axis=1)
            ),
            "The ideal point has a value for each objective: use axis=0.": (
                lambda F, W: (W[:, None] * (F - F.min())).max(axis=2).argmin(axis=1)
            ),
            "The candidate with the smallest score is the best.": (
                lambda F, W: scores(F, W).argmax(axis=1)
            ),
            "Those are the lowest scores. Return the numbers of their rows.": (
                lambda F, W: scores(F, W).min(axis=1)
            ),
            "Multiply by the weights. Some programs divide by them, but this exercise does not.": (
                lambda F, W: tchebycheff(F, 1 / W)
            ),
        },
    ),
    "crowding_distance": Exercise(
        crowding_distance,
        _fronts,
        "Take one objective at a time. np.argsort gives its order, and each row adds the gap "
        "between the rows before and after it in that order.",
        {
            "Divide each gap by its objective's range.": (
                _mistaken_crowding(lambda f: f[2:] - f[:-2])
            ),
            "The range is the largest value minus the smallest.": (
                _mistaken_crowding(lambda f: (f[2:] - f[:-2]) / f[-1])
            ),
            "The gap runs from the neighbour below to the neighbour above.": (
                _mistaken_crowding(lambda f: (f[2:] - f[1:-1]) / np.ptp(f))
            ),
            "For each objective, the first and the last row get np.inf.": (
                _mistaken_crowding(lambda f: (f[2:] - f[:-2]) / np.ptp(f), end=0)
            ),
            "Add the values of all the objectives, and do not take their mean.": (
                lambda front: crowding_distance(front) / front.shape[1]
            ),
            "Return the distances in the order of the rows that you were given.": (
                lambda front: crowding_distance(front)[front[:, 0].argsort()]
            ),
        },
    ),
    "aim": Exercise(
        aim,
        lambda rng: [next(iter(_targets(rng)))],
        "The row must lie at the corner of its contour, so that no other candidate is inside the "
        "contour. At that corner, all the weighted objectives are equal.",
        target=_check_weights,
    ),
}
