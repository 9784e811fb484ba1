"""The exercises of lesson 03: the ε schedule, and the tournament that uses it."""

from itertools import product

import numpy as np

from ...._arrays import Floats, Indices
from ....textbook import epsilon, tournament
from ...checking import tournaments
from ...checking.exercise import Answer, Case, Cases, Effect, Exercise, Run, Trial
from ...checking.tournaments import duel

PLACES = tournaments.PLACES
VALLEY_FLOOR = 0.25  # the cv in the local minima that are far from DC2DTLZ1's Pareto front


def distance(F: Floats) -> Floats:
    """How far each row lies from DC2DTLZ1's front, on which the objectives add up to 0.5."""
    return (F.sum(axis=-1) - 0.5) / np.sqrt(F.shape[-1])


def _distance_at_half_time(run: Run) -> float:
    return float(np.median(distance(run.history[len(run.history) // 2].main.F)))


def _parents_violation(run: Run) -> float:
    """Below 1 where the tournament picks parents that are nearer to feasible than the rest."""
    parents = sum(cv[winners].mean() for (cv, _, _), winners in run.calls)
    return parents / sum(cv.mean() for (cv, _, _), _ in run.calls)


def _watch(function: Answer, case: Case) -> dict[str, str]:
    cv, bound, rng = case
    return tournaments.watch(lambda: function(cv.copy(), bound, rng), np.where(cv <= bound, 0, cv))


def _worse_wins(cv: Floats, bound: float, rng: np.random.Generator) -> Indices:
    return duel(np.where(cv <= bound, 0, -cv), rng)


def _pools(rng: np.random.Generator) -> Cases:
    for cv, bound in [
        ([0.0, 0.5], 0.2),
        ([0.1, 0.3], 0.4),
        ([0.7, 0.3], 0.0),
        ([0.0, 0.2], 0.2),
        ([0.2001, 0.2], 0.2),
        ([0.3, 0.3001], 0.2),
        ([1e-9, 0.0], 0.0),
        ([0.4, 0.4, 0.0], 0.0),
        ([2.5, 0.1, 1.5, 0.0], 0.2),
    ]:
        yield np.array(cv), bound, rng


def patient_schedule(progress: float, cv0: float) -> float:
    if progress <= 0.6:
        return 0.28  # just above the cv of the distant local minima, which is 0.25
    return max(0.0, 0.28 * (0.8 - progress) / 0.2)  # a straight line down to 0


def _check_schedule(answer: Answer) -> str:
    times = np.arange(1001) / 1000
    values = [answer(t, 0.45) for t in times.tolist()]
    for t, value in zip(times, values, strict=True):
        if np.ndim(value) or np.asarray(value).dtype.kind not in "fiu" or np.isnan(value):
            return f"At progress {t:g} your function returns {value!r}, which is not a number."
    bound = np.array(values, dtype=float)
    below_the_minima = bound < VALLEY_FLOOR - 1e-12
    faults = {
        "which is above 0.3": bound > 0.3 + 1e-12,
        "which is below 0": bound < -1e-12,
        "so the distant local minima are not ε-feasible": (times < 0.6) & below_the_minima,
        "but it should be 0": (times >= 0.8) & (bound > 1e-12),
        "which is higher than just before": np.diff(bound, prepend=np.inf) > 1e-12,
    }
    for fault, where in faults.items():
        if where.any():
            return f"At progress {times[where][0]:g} your ε is {bound[where][0]:.4g}, {fault}."
    return ""


_TIMES = [0.4, 0.0, 0.3, 0.5, 0.75, 0.89, 0.9, 0.95, 1.0, 0.01, 0.15, 0.6, 0.89999, 0.90001]

EXERCISES = {
    "epsilon": Exercise(
        epsilon,
        lambda rng: ((t, cv0) for cv0, t in product([1.0, 0.25, 0.0, 3.0], _TIMES)),
        "Write Eq. 4 for progress below 0.9, and return exactly 0 otherwise. Check your brackets.",
        {
            "That is Eq. 4 as printed, which never reaches 0. Add the cut-off at 0.9.": (
                lambda t, cv0: cv0 / (1 + np.exp(20 * (t - 0.4)))
            ),
            "The cut-off includes 0.9 itself: use >=.": (
                lambda t, cv0: 0 if t > 0.9 else cv0 / (1 + np.exp(20 * (t - 0.4)))
            ),
            "Your ε increases. Check the sign in the exponent.": (
                lambda t, cv0: 0 if t >= 0.9 else cv0 / (1 + np.exp(-20 * (t - 0.4)))
            ),
            "The 20 multiplies all of (progress - 0.4).": (
                lambda t, cv0: 0 if t >= 0.9 else cv0 / (1 + np.exp(20 * t - 0.4))
            ),
            "The curve starts near cv0, not near 1.": lambda t, cv0: epsilon(t, 1),
        },
        tolerance=1e-12,
        trial=Trial(
            "epsilon",
            "DC2DTLZ1",
            0.8,
            pop_size=100,
            max_evals=60_000,
            auxiliary=False,
            effect=Effect(
                "distance to the Pareto front after half the budget", _distance_at_half_time
            ),
            wrong=lambda progress, cv0: 0.0,
        ),
    ),
    "tournament": Exercise(
        tournament,
        _pools,
        "Hold len(cv) tournaments. In each, draw two new row numbers with rng and apply the rules.",
        {
            "Between two ε-feasible solutions, choose at random.": lambda cv, _, rng: duel(cv, rng),
            "Between two ε-infeasible solutions, the smaller cv wins.": (
                lambda cv, bound, rng: duel(np.where(cv <= bound, 0, 1), rng)
            ),
            "A solution with cv = ε is ε-feasible.": (
                lambda cv, bound, rng: duel(np.where(cv < bound, 0, cv), rng)
            ),
            "The smaller violation wins, not the larger.": _worse_wins,
            "Draw two new rows for every tournament. Put the draw inside the loop.": (
                lambda cv, bound, rng: tournament(cv, bound, rng)[:1].repeat(len(cv))
            ),
        },
        measure=_watch,
        trial=Trial(
            "tournament",
            "C3DTLZ4",
            limit=2.4,
            effect=Effect("parents' cv ÷ the population's cv", _parents_violation),
            wrong=_worse_wins,
        ),
    ),
    "patient_schedule": Exercise(
        patient_schedule,
        lambda rng: [(0.5, 0.45)],
        "A local minimum is ε-feasible if ε is at least its cv. Read that cv in the first picture.",
        target=_check_schedule,
    ),
}
