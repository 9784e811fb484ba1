"""The questions of lesson 13: archives, diagnosing a run, and tuning and test sets."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import constrained_front, front_ranks
from ...checking.asking import (
    LETTERS,
    lead,
    letters,
    listed,
    random_front,
    show,
    shuffled_letters,
    table,
    wide_table,
)
from ...checking.bank import question
from ...checking.form import choice, choices, number, rows
from ...checking.formulas import DOMINANCE, FEASIBILITY, Formula
from ...checking.question import Question
from ...checking.sketch import BLUE, RED, Panel, picture

LESSON = "13"
_ARCHIVE = Formula(
    "Archive",
    "An archive holds only feasible solutions that no other feasible solution dominates. When it "
    "is too large, it removes one solution at a time, but never one of the two ends of the front.",
)
_SETTINGS = ["Old", "New 1", "New 2"]


def _gaps(F: Array) -> Array:
    """For each row except the first and the last, the distance between its two neighbours."""
    return np.linalg.norm(F[2:] - F[:-2], axis=1)


def _without_most_crowded(F: Array, kept: Array) -> Array:
    """The row numbers `kept`, without the one that has the smallest gap."""
    return np.delete(kept, 1 + _gaps(F[kept]).argmin())


@question("hand", "What the archive keeps", [DOMINANCE, FEASIBILITY, _ARCHIVE])
def archive(rng: Generator) -> Question | None:
    good = random_front(rng, 6, range(1, 16), range(1, 16))
    dominated, infeasible = good[rng.integers(6)] + [1, 2], good[rng.integers(1, 5)] - 1
    F = np.vstack([good, dominated, infeasible])
    g = np.array([*-rng.integers(0, 4, 7), rng.integers(1, 4)])
    by_f1 = np.lexsort((F[:, 1], F[:, 0]))
    F, g, names = F[by_f1], g[by_f1], shuffled_letters(rng, 8)
    front = np.flatnonzero(constrained_front(F, g[:, None]))
    kept, steps = front, []
    while len(kept) > 4:
        gaps = _gaps(F[kept])
        if lead(gaps) < 0.3:
            return None
        inner = letters(kept[1:-1], names)
        steps.append(
            f"The gaps of {listed(inner)} are {show(gaps, 1)}, so {inner[gaps.argmin()]} is "
            "removed."
        )
        kept = _without_most_crowded(F, kept)
    both_at_once = np.delete(front, 1 + _gaps(F[front]).argsort()[:2])
    ignoring_g = np.flatnonzero(front_ranks(F) == 0)
    while len(ignoring_g) > 4:
        ignoring_g = _without_most_crowded(F, ignoring_g)
    return Question(
        "An archive can hold **four** solutions, and is offered these eight. Both objectives are "
        "minimised, and the only constraint is g ≤ 0."
        + wide_table(["Solution", "f₁", "f₂", "g"], np.column_stack([F, g]), names)
        + "While the archive is too large, it removes the solution with the smallest gap. A "
        "solution's gap is the Euclidean distance between its two neighbours, without "
        "normalisation. Which four solutions does it keep?",
        choices("ABCDEFGH"),
        letters(kept, names),
        f"{letters(g > 0, names)[0]} is infeasible, and {letters(by_f1 == 6, names)[0]} is "
        f"dominated by a feasible solution. That leaves {listed(letters(front, names))}, of which "
        f"the two ends always stay. {steps[0]} Now measure again, because its neighbours' gaps "
        f"have grown. {steps[1]} The archive keeps {listed(letters(kept, names))}.",
        slips=[
            (
                letters(both_at_once, names),
                "Remove one solution at a time, and then measure the gaps again.",
            ),
            (letters(front, names), "That is the constrained Pareto front. Now reduce it to four."),
            (letters(ignoring_g, names), "An archive takes only solutions with g ≤ 0."),
        ],
        data={"F": F, "g": g, "names": names},
    )


def _gains(scores: Array) -> tuple[float, Array, Array]:
    """Compare settings (rows) with the first one, on several problems (columns).

    Returns the best mean gain on all the problems; each setting's total gain without each problem;
    and for each problem, the gain of the setting that is best without it.
    """
    gain = scores - scores[0]
    without = gain.sum(axis=1, keepdims=True) - gain
    chosen = without.argmax(axis=0)
    return gain.mean(axis=1).max(), without, gain[chosen, range(gain.shape[1])]


def _score_table(scores: Array) -> str:
    return table(["Setting", *"PQR"], *([_SETTINGS[i], *row] for i, row in enumerate(scores)))


@question("hand", "The gain on a test set")
def honest_gain(rng: Generator) -> Question | None:
    scores = rng.integers(8, 20, (3, 3)) / 20
    claimed, without, gains = _gains(scores)
    tied = min(lead(-column) for column in without.T) < 0.01
    mirrored = abs(gains.mean() + claimed) < 0.005  # a lost minus sign would get the wrong hint
    if tied or mirrored or abs(gains.mean()) < 0.01 or gains.mean() > claimed - 0.03:
        return None
    chosen = [_SETTINGS[row] for row in without.argmax(axis=0)]
    return Question(
        "Three settings of an algorithm have these scores on the problems P, Q and R. A **higher** "
        "score is better."
        + _score_table(scores)
        + "Use each problem in turn as the test set, and the other two as the tuning set. Choose "
        "the setting with the best mean on the tuning set, which may be the old one. Its gain is "
        "its score on the test problem minus the old setting's, and may be negative. What is the "
        "mean of the three gains?",
        number(decimals=3),
        gains.mean(),
        table(
            ["Test problem", *"PQR"], ["Best on the tuning set", *chosen], ["Its gain", *gains]
        ).lstrip()
        + f"The mean is {show(gains.mean(), 3)}. Tuning and testing on the same three problems "
        f"would give a gain of {show(claimed, 3)}. That is too optimistic, because a lucky score "
        "both gets a setting chosen and counts as its gain.",
        slips=[
            (claimed, "That setting was tuned and tested on the same problems."),
            (
                (scores - scores[0]).max(axis=0).mean(),
                "Choose the setting without looking at the test problem.",
            ),
            (gains.sum(), "That is the sum of the gains. Take their mean."),
        ],
        data={"scores": scores},
    )


_CAUSES = {  # the per cent that are feasible, of the offspring and of Population1, at four times
    "never finds a feasible solution": ([0, 0, 0, 0], [0, 0, 0, 0]),
    "finds feasible solutions, but then loses them": ([50, 25, 15, 15], [50, 0, 0, 0]),
    "finds few feasible solutions, but keeps them": ([0, 4, 4, 6], [0, 25, 60, 90]),
    "finds many feasible solutions, and keeps them": ([20, 30, 45, 60], [20, 70, 95, 95]),
}


@question("picture", "Diagnose four runs")
def diagnose(rng: Generator) -> Question | None:
    causes = [str(cause) for cause in rng.permutation(list(_CAUSES))]
    asked = str(rng.choice(list(_CAUSES)[:3]))
    generations = np.arange(0, 81, 8)
    panels, runs, descriptions = [], [], []
    for letter, cause in zip("ABCD", causes, strict=True):
        times = np.array([0, rng.integers(12, 29), rng.integers(40, 61), 80])
        offspring, members = (np.interp(generations, times, each) for each in _CAUSES[cause])
        offspring = np.round(offspring * rng.uniform(0.85, 1.15, len(generations)))
        members = members.round()
        runs.append([offspring, members])
        panel = Panel([0, 40, 80], [0, 50, 100], ("generation", "feasible (%)"), letter, (140, 80))
        panel.line(np.column_stack([generations, members]), colour=BLUE)
        panel.line(np.column_stack([generations, offspring]), dashed=True, colour=RED)
        panels.append(panel)
        descriptions.append(f"{letter}: dashed {show(offspring[::2])}, solid {show(members[::2])}.")
    answer = LETTERS[causes.index(asked)]
    signs = {LETTERS[i]: f"Run {LETTERS[i]} {cause}." for i, cause in enumerate(causes)}
    return Question(
        "The panels show four imaginary runs. The **dashed** line is the percentage of each "
        "generation's offspring that are feasible. The **solid** line is the percentage of "
        f"Population1 that is feasible. A line at 0 lies on the axis. Which run **{asked}**?",
        choice("ABCD"),
        answer,
        "The offspring show what a run finds, and Population1 shows what it keeps.\n\n"
        + "\n".join(f"- {sign}" for sign in signs.values())
        + "\n\nAn archive helps only a run that loses good solutions. So find the cause of a poor "
        "result before you try to fix it.",
        slips=[(letter, sign) for letter, sign in signs.items() if letter != answer],
        data={"runs": runs, "asked": asked},
        **picture(f"The percentages in every 16th generation. {' '.join(descriptions)}", *panels),
    )


@question("design", "A gain that is really a loss")
def false_gain(rng: Generator) -> Question | None:
    old, down = rng.integers(25, 51, 3) / 100, int(rng.integers(1, 6)) * 0.03
    claimed = int(rng.integers(2, 8)) / 100
    up, honest = 3 * claimed + 2 * down, round(-2 * down / 3, 2)
    new = np.round(old + [[up, -down, -down], [-0.2, -0.2, -0.2]], 2)
    if new.max() > 1:
        return None
    return Question(
        f"The old setting of an algorithm scores {show(old)} on the problems P, Q and R, and a "
        "higher score is better. Make up the scores of two new settings, each from 0 to 1, so "
        "that both of these are true to within 0.002:\n\n"
        f"- The **gain on the tuning set** is {show(claimed)}. To find it, take the setting with "
        "the best mean on all three problems, and subtract the old setting's mean.\n"
        f"- The **gain on the test set** is {show(honest)}. To find it, use each problem in turn "
        "as the test set. Choose the setting with the best mean on the other two, and measure its "
        "gain over the old setting on the test problem. Take the mean of the three gains.\n\n"
        "In both cases, the old setting can be chosen too. A tie goes to the old setting, and "
        "otherwise to your first row.",
        rows(2, "P", "Q", "R"),
        new,
        "Make one setting lucky on P, and a little worse on Q and R. Make the other so poor that "
        "it is never chosen. When P is the test problem, the old setting is chosen, and gains 0. "
        "When Q or R is the test problem, the lucky setting is chosen, and it loses "
        f"{show(down)}. The mean is {show(honest)}. For the gain on the tuning set, its three "
        f"differences must add up to {show(3 * claimed)}, so it must gain {show(up)} on P."
        + _score_table(np.vstack([old, new]))
        + "One lucky score is enough to make a worse setting look better.",
        data={"old": old, "claimed": claimed, "honest": honest},
        judge="judge_gains",
    )


def judge_gains(new: Array, old: Array, claimed: float, honest: float) -> tuple[float, str]:
    if new.min() < 0 or new.max() > 1:
        return 0, "Each score must be from 0 to 1."
    scores = np.round(np.vstack([old, new]) * 1e9)  # whole numbers, so that a tie is exact
    best, _, gains = _gains(scores)
    tuning, test = best / 1e9, gains.mean() / 1e9
    conditions_met = np.sum(abs(np.subtract([tuning, test], [claimed, honest])) <= 0.002 + 1e-9)
    remark = f"Gain on the tuning set: {show(tuning, 3)}. Gain on the test set: {show(test, 3)}."
    return [0, 1 / 3, 1][int(conditions_met)], remark
