"""Lesson 02's questions."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import violation
from ...checking.asking import LETTERS, Formula, lead, lettered, show, shuffled, table
from ...checking.bank import question
from ...checking.form import choice, number
from ...checking.question import Question
from ...checking.sketch import Panel, picture

LESSON = "02"
_CV = Formula(
    "Normalised constraint violation (cv)",
    "A constraint's **violation** is max(g, 0). Its **scale** is its largest violation in the "
    "initial population, but at least 1. A solution's **cv** is the mean of violation / scale over "
    "all the constraints.",
)

_SLIPS = {  # each slip, and what is right
    "They left out the mean, and only added up.": "cv is the mean over all the constraints.",
    "They left out the floor.": "A scale is never less than 1.",
    "They let a negative g count as negative.": "A constraint that holds has a violation of 0.",
    "They took the mean over the broken constraints only.": (
        "The mean is over all the constraints, broken or not."
    ),
    "They did not divide by the scales.": "Each violation is divided by its constraint's scale.",
}


def _one_solution(rng: Generator) -> tuple[Array, Array, str, str, list[float]]:
    """G0 and g, which call on every part of Eq. 2; their table; the working; each slip's value."""
    worst = np.array([rng.choice([20, 40, 50, 80, 200]), rng.choice([4, 5, 10]), 0.5])
    G0 = rng.permuted(np.vstack([np.ones(3), rng.integers(-5, 9, (2, 3)) / 10]), axis=0) * worst
    g = rng.integers(1, 10, 3) / 10 * worst * [*rng.permutation([1, -1]), 2]
    columns = rng.permutation(3)
    G0, g, worst = G0[:, columns].round(4), g[columns].round(4), worst[columns]
    excess, scale = np.maximum(g, 0), np.maximum(worst, 1)
    shares = excess / scale
    text = "A problem has three constraints, and its whole first population was:" + table(
        ["Member", "g₁", "g₂", "g₃"], *lettered(G0)
    )
    working = (
        f"The first population's worst violations are {show(worst)}. The floor lifts the one that "
        f"is below 1, so the scales are {show(scale)}. A constraint that holds counts 0, so the "
        f"solution's violations are {show(excess)}. Dividing gives {show(shares)}, and their mean "
        f"is cv = {shares.mean():.3f}."
    )
    slipped = [shares.sum(), np.mean(excess / worst), np.mean(g / scale), shares.sum() / 2]
    return G0, g, text, working, [*slipped, excess.mean()]


@question("hand", "One solution's cv", [_CV])
def one_cv(rng: Generator) -> Question | None:
    G0, g, text, working, slipped = _one_solution(rng)
    return Question(
        f"{text}A later solution has (g₁, g₂, g₃) = {show(g)}. What is its constraint violation "
        "cv: the normalised measure of DP-NSGA-III, whose scales have a floor?",
        number(decimals=3),
        violation(g[None], G0)[0],
        working,
        slips=list(zip(slipped, _SLIPS.values(), strict=True)),
        data={"G0": G0, "g": g},
    )


@question("picture", "Find the slip in a cv", [_CV])
def slip_in_cv(rng: Generator) -> Question | None:
    G0, g, text, working, slipped = _one_solution(rng)
    if np.diff(np.sort([*slipped, violation(g[None], G0)[0]])).min() < 0.01:
        return None
    values = dict(zip(_SLIPS, np.round(slipped, 3), strict=True))
    made = str(rng.choice(list(values)))
    wrong = {slip: f"That would give {show(v)}." for slip, v in values.items() if slip != made}
    return Question(
        f"{text}A later solution has (g₁, g₂, g₃) = {show(g)}. A classmate works out its "
        f"normalised violation cv, makes one slip, and gets {show(values[made])}. Which slip was "
        "it?",
        working=f"{working} The classmate got {show(values[made])}. {made} {_SLIPS[made]}",
        data={"G0": G0, "g": g, "got": values[made]},
        **shuffled(rng, made, wrong),
    )


def _beams(rng: Generator) -> tuple[Array, Array]:
    """Five beams that each break both limits, in grid steps; and the size of each step."""
    stress, sag = (np.sort(rng.choice(np.arange(1, 10), 4, replace=False)) for _ in range(2))
    steps = np.column_stack([[*stress, 10], [10, *sag[::-1]]])
    return rng.permutation(steps), np.array([rng.choice([10, 20, 50, 100, 200, 500]), 2])


@question("picture", "The least infeasible beam", [_CV])
def best_beam(rng: Generator) -> Question | None:
    steps, unit = _beams(rng)
    G = steps * unit
    cv = violation(G, G)
    if lead(cv) < 0.04:
        return None
    ticks = np.arange(0, 13, 2)
    panel = Panel(ticks * unit[0], ticks * unit[1], ("g₁: stress (MPa)", "g₂: sag (mm)"))
    return Question(
        "These five beams are the first population, and each breaks both of its limits."
        + table(["Beam", "g₁: stress (MPa)", "g₂: sag (mm)"], *lettered(G))
        + "Which beam has the smallest normalised violation cv?",
        choice("ABCDE"),
        LETTERS[cv.argmin()],
        f"The scales are the worst violations, {show(G.max(axis=0))}. Divide by them and take the "
        "mean:"
        + table(["Beam", *"ABCDE"], ["cv", *cv], ["Raw sum", *G.sum(axis=1)])
        + f"So {LETTERS[cv.argmin()]} is nearest to feasible. The picture shows it too, since its "
        "axes give both constraints the same room, as the scales do. The raw sum prefers "
        f"{LETTERS[G.sum(axis=1).argmin()]}, only because the stress numbers are larger.",
        slips=[
            (
                LETTERS[G.sum(axis=1).argmin()],
                "That has the smallest raw sum. Divide by the scales.",
            )
        ],
        data={"G": G},
        **picture("The five beams of the table, by stress and sag.", panel.dots(G, LETTERS)),
    )


@question("design", "A unit that changes the winner")
def unit_for_winner(rng: Generator) -> Question | None:
    steps, unit = _beams(rng)
    G, weights = steps * unit, np.arange(1, 101) / 100  # what the floor leaves of stress's weight
    cv = weights[:, None] * steps[:, 0] + steps[:, 1]
    clear = np.diff(np.sort(cv)[:, :2])[:, 0] > 1e-6
    winner = cv.argmin(axis=1)
    between = clear & (winner != winner[0]) & (winner != winner[-1])
    if not clear[-1] or not between.any():
        return None
    target = rng.choice(winner[between])
    good = weights[clear & (winner == target)]
    if len(good) < 15:
        return None
    weight, worst = good[len(good) // 2], G[:, 0].max()
    scaled = G * [weight / worst, 1]
    return Question(
        "These five beams are the first population."
        + table(["Beam", "g₁: stress", "g₂: sag"], *lettered(G))
        + "An engineer changes the unit of stress, which multiplies every g₁ by a number k above "
        "0. She then works out the scales and each normalised violation cv afresh. The scales have "
        f"their usual floor. Find a k for which **{LETTERS[target]}** has a smaller cv than each "
        "of the others.",
        number(),
        weight / worst,
        f"While the worst stress, {worst}·k, is at least 1, its scale changes with it and no cv "
        f"moves: {LETTERS[winner[-1]]} stays first. Below that the floor holds the scale at 1, and "
        f"stress counts less and less, until {LETTERS[winner[0]]} wins on sag alone. "
        f"{LETTERS[target]} leads on the way, while {worst}·k is from about {good[0]} to "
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
    remark = f"With that k, {LETTERS[cv.argmin()]} comes first."
    if scaled[:, 0].max() >= 1:
        remark += " The scale of stress has changed by the same k. When would it not?"
    return cv.argmin() == target, remark
