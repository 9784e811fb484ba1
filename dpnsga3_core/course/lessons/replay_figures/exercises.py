"""The exercises of lesson 09: find the median run, and read parallel coordinates."""

from collections.abc import Mapping

import numpy as np

from ...._arrays import Floats
from ....algorithm.directions import unit_directions
from ...checking.exercise import Answer, Cases, Exercise


def median_run(scores: Floats) -> int:
    order = np.argsort(scores)  # NaN goes last
    finished = np.count_nonzero(~np.isnan(scores))
    return int(order[(finished - 1) // 2])


def _scores(rng: np.random.Generator) -> Cases:
    yield (np.array([0.3]),)
    yield (np.array([0.2, 0.9, 0.1]),)
    yield (np.array([0.4, 0.1, 0.3, 0.2]),)
    yield (np.array([np.nan, 0.5, 0.1, 0.2]),)
    for n in [*range(2, 12), 29, 30, 31]:
        for failed in {0, 1, n // 2, n - 1}:
            scores = rng.lognormal(-1, 2, n) if n % 3 else 0.02 + 1e-5 * rng.random(n)
            scores[rng.permutation(n)[:failed]] = np.nan
            yield (scores,)
    yield (np.array([0.7, np.nan, 0.0]),)


def mystery_populations() -> dict[str, Floats]:
    """Four populations with eight objectives, whose Pareto front is the unit sphere."""
    even = unit_directions(8, 120)
    no_corner = even[even[:, 4] < 0.5]  # the fifth objective is never high
    populations = {"A": no_corner, "B": even + 0.6, "C": even, "D": even}
    for letter, F in populations.items():
        populations[letter] = F / np.linalg.norm(F, axis=1, keepdims=True)
    populations["C"] *= 1.25
    return populations


def reading() -> dict[str, str | int]:
    return {
        "good": "D",  # a peak that just reaches the dashed line, on every objective
        "not converged": "C",  # the same pattern, but every peak is above the line
        "bunched": "B",  # no line is ever very high or very low
        "one corner missing": "A",  # one objective has no peak
        "missing objective": 5,
    }


def _check_reading(answer: Answer) -> str:
    given, wanted = answer(), reading()
    if not isinstance(given, Mapping) or set(given) != set(wanted):
        return f"Return a dict with these keys: {', '.join(map(repr, wanted))}."
    right = sum(str(given[key]).strip().upper() == str(value) for key, value in wanted.items())
    return "" if right == len(wanted) else f"{right} of your {len(wanted)} entries are right."


EXERCISES = {
    "median_run": Exercise(
        median_run,
        _scores,
        "Sort the positions by score, count the runs that did not fail, and take the middle one.",
        {
            "Return the run's position in `scores`, and not its score.": (
                lambda scores: scores[median_run(scores)]
            ),
            "Leave the failed runs out when you find the middle.": (
                lambda scores: np.argsort(scores)[(len(scores) - 1) // 2]
            ),
            "If there are two middle runs, take the one with the lower IGD.": (
                lambda scores: np.argsort(scores)[np.isfinite(scores).sum() // 2]
            ),
            "Count positions in the original `scores`, including the failed runs.": (
                lambda scores: median_run(scores[np.isfinite(scores)])
            ),
            "That is the run nearest to the mean, not the median.": (
                lambda scores: np.nanargmin(abs(scores - np.nanmean(scores)))
            ),
            "That is the best run.": lambda scores: np.nanargmin(scores),
        },
    ),
    "reading": Exercise(
        reading,
        hint="Compare the peaks with the dashed line first. Then look for an objective with "
        "no peak.",
        target=_check_reading,
    ),
}
