"""The questions of lesson 02: normalised constraint violation."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import violation
from ...checking.asking import LETTERS, lead, random_front, show, shuffled, table, wide_table
from ...checking.bank import question
from ...checking.form import choice, number
from ...checking.formulas import CV
from ...checking.question import Question
from ...checking.sketch import Panel, picture

LESSON = "02"
_MISTAKES = {  # each mistake, and its correction
    "They took the sum instead of the mean.": "cv is the mean over all the constraints.",
    "They used a scale below 1.": "A scale is never less than 1.",
    "They counted a negative g as a negative violation.": (
        "A constraint that is satisfied has a violation of 0."
    ),
    "They took the mean over the violated constraints only.": (
        "The mean is over all the constraints, including those that are satisfied."
    ),
    "They did not divide by the scales.": "Each violation is divided by its constraint's scale.",
}


def _one_solution(rng: Generator) -> tuple[Array, Array]:
    """The initial population's constraints G0, and a solution's g, which need all of Eq. 2.

    One constraint is violated, one is satisfied, and one is violated and has a scale below 1.
    """
    worst = np.array([rng.choice([20, 40, 50, 80, 200]), rng.choice([4, 5, 10]), 0.5])
    shares_of_worst = np.vstack([np.ones(3), rng.integers(-5, 9, (2, 3)) / 10])
    G0 = rng.permuted(shares_of_worst, axis=0) * worst
    g = rng.integers(1, 10, 3) / 10 * worst * [*rng.permutation([1, -1]), 2]
    columns = rng.permutation(3)
    return G0[:, columns].round(4), g[columns].round(4)


def _mistaken_values(G0: Array, g: Array) -> list[float]:
    """The cv that each of `_MISTAKES` gives."""
    worst, excess = G0.max(axis=0), np.maximum(g, 0)
    scale = np.maximum(worst, 1)
    total = np.sum(excess / scale)
    return [total, np.mean(excess / worst), np.mean(g / scale), total / 2, excess.mean()]


def _setting(G0: Array, g: Array) -> str:
    return (
        "A problem has three constraints g ≤ 0. This is its whole initial population:"
        + wide_table(["Member", "g₁", "g₂", "g₃"], G0)
        + f"A later solution has (g₁, g₂, g₃) = {show(g)}."
    )


def _working(G0: Array, g: Array) -> str:
    worst, excess = G0.max(axis=0), np.maximum(g, 0)
    scale = np.maximum(worst, 1)
    return (
        f"The largest violations in the initial population are {show(worst)}. A scale is at least "
        f"1, so the scales are {show(scale)}. A satisfied constraint counts as 0, so the "
        f"solution's violations are {show(excess)}. Dividing by the scales gives "
        f"{show(excess / scale)}, and the mean of these is cv = {np.mean(excess / scale):.3f}."
    )


@question("hand", "Normalised constraint violation", [CV])
def one_cv(rng: Generator) -> Question | None:
    G0, g = _one_solution(rng)
    return Question(
        f"{_setting(G0, g)} What is its normalised constraint violation cv? Each constraint's "
        "scale is at least 1.",
        number(decimals=3),
        violation(g[None], G0)[0],
        _working(G0, g),
        slips=list(zip(_mistaken_values(G0, g), _MISTAKES.values(), strict=True)),
        data={"G0": G0, "g": g},
    )


@question("picture", "Find the mistake in a cv", [CV])
def slip_in_cv(rng: Generator) -> Question | None:
    G0, g = _one_solution(rng)
    mistaken = _mistaken_values(G0, g)
    if np.diff(np.sort([*mistaken, violation(g[None], G0)[0]])).min() < 0.01:
        return None
    if min(mistaken) <= 0:  # the sign alone would show which mistake it was
        return None
    values = dict(zip(_MISTAKES, np.round(mistaken, 3), strict=True))
    made = str(rng.choice(list(values)))
    got = values.pop(made)
    wrong = {mistake: f"That would give {show(value)}." for mistake, value in values.items()}
    return Question(
        f"{_setting(G0, g)} A classmate calculates its normalised constraint violation cv, makes "
        f"one mistake, and gets {show(got)}. What was the mistake?",
        working=f"{_working(G0, g)} The classmate got {show(got)}. {made} {_MISTAKES[made]}",
        data={"G0": G0, "g": g, "got": got},
        **shuffled(rng, made, wrong),
    )


def _beams(rng: Generator) -> tuple[Array, Array]:
    """The violations of five beams, in steps of a grid, and the size of a step on each axis."""
    stress, sag = random_front(rng, 4, range(1, 10), range(1, 10)).T
    steps = np.column_stack([[*stress, 10], [10, *sag]])
    return rng.permutation(steps), np.array([rng.choice([10, 20, 50, 100, 200, 500]), 2])


@question("picture", "The least infeasible beam", [CV])
def best_beam(rng: Generator) -> Question | None:
    steps, unit = _beams(rng)
    G = steps * unit
    cv, raw_sum = violation(G, G), G.sum(axis=1)
    if lead(cv) < 0.04:
        return None
    best, smallest_sum = LETTERS[cv.argmin()], LETTERS[raw_sum.argmin()]
    ticks = np.arange(0, 13, 4)
    names = ("g₁: stress (MPa)", "g₂: sag (mm)")
    panel = Panel(ticks * unit[0], ticks * unit[1], names, size=(180, 130))
    return Question(
        "These five beams are the initial population. Each violates both constraints, g ≤ 0."
        + wide_table(["Beam", *names], G)
        + "Which beam has the smallest normalised constraint violation cv?",
        choice("ABCDE"),
        best,
        f"The scales are the largest violations, {show(G.max(axis=0))}. Divide by them, and take "
        "the mean:"
        + table(["Beam", *"ABCDE"], ["cv", *cv], ["g₁ + g₂", *raw_sum])
        + f"So {best} is nearest to being feasible. Without the scales, the sum would prefer "
        f"{smallest_sum}, only because stress is measured in larger numbers than sag.",
        slips=[(smallest_sum, "That beam has the smallest g₁ + g₂. Divide by the scales first.")],
        data={"G": G},
        **picture("The five beams of the table, by stress and sag.", panel.dots(G, LETTERS)),
    )


@question("design", "A unit that changes the winner")
def unit_for_winner(rng: Generator) -> Question | None:
    steps, unit = _beams(rng)
    G = steps * unit
    weights = np.arange(1, 101) / 100  # the largest g₁ in the new unit, whose scale is then 1
    cv = weights[:, None] * steps[:, 0] + steps[:, 1]  # a row for each weight, times 20
    ranked = np.sort(cv)
    no_tie = ranked[:, 1] - ranked[:, 0] > 1e-6
    winner = cv.argmin(axis=1)
    between = no_tie & (winner != winner[0]) & (winner != winner[-1])
    if not no_tie[-1] or not between.any():
        return None
    target = rng.choice(winner[between])
    good = weights[no_tie & (winner == target)]
    if len(good) < 15:
        return None
    weight, worst = good[len(good) // 2], G[:, 0].max()
    scaled = G * [weight / worst, 1]
    return Question(
        "These five beams are the initial population."
        + wide_table(["Beam", "g₁: stress", "g₂: sag"], G)
        + "An engineer changes the unit of stress, which multiplies every g₁ by a number k above "
        "0. She then calculates the scales and each normalised constraint violation cv again. A "
        f"scale is never less than 1. Find a k for which **{LETTERS[target]}** has a smaller cv "
        "than each of the other beams.",
        number(),
        weight / worst,
        f"The largest g₁ is {worst}·k. While this is at least 1, it is also the scale, so no cv "
        f"changes and {LETTERS[winner[-1]]} is best. For a smaller k, the scale stays at 1, so "
        f"stress counts less and less. In the end, {LETTERS[winner[0]]} wins on sag alone. In "
        f"between, {LETTERS[target]} is best while {worst}·k is from about {good[0]} to "
        f"{good[-1]}. With k = {weight} / {worst}:"
        + table(["Beam", *"ABCDE"], ["cv", *violation(scaled, scaled)])
        + "So choose units in which a serious violation is at least 1.",
        data={"G": G, "target": target},
        judge="judge_unit",
    )


def judge_unit(k: Array, G: Array, target: int) -> tuple[float, str]:
    if k <= 0:
        return 0, "k must be above 0."
    scaled = G * np.array([k, 1])
    cv = violation(scaled, scaled)
    if lead(cv) < 1e-12:
        return 0, "With that k, two beams tie for first place."
    remark = f"With that k, {LETTERS[cv.argmin()]} has the smallest cv."
    if scaled[:, 0].max() >= 1:
        remark += " The scale of stress was also multiplied by k. When would it not be?"
    return cv.argmin() == target, remark
