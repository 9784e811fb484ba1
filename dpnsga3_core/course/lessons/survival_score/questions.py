"""The questions of lesson 06: the survival score."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import front_ranks, p_norm
from ...checking.asking import LETTERS, lead, lettered, letters, listed, named, show, table
from ...checking.bank import question
from ...checking.form import choice, number, numbers, order
from ...checking.formulas import P_NORM, Formula
from ...checking.question import Question
from ...checking.sketch import SMALL, Panel, arc, on_front, picture

LESSON = "06"
_SURVIVAL_SCORE = Formula(
    "Survival score",
    "A candidate's **diversity** is the sum of its distances to the two nearest solutions that "
    "are already selected. Its **survival score** is its diversity divided by its own norm. "
    "Population2 selects the candidate with the largest score, and then scores the others again.",
)
_EXTREMES = np.array([[1.0, 0], [0, 1]])


def _two_smallest(distances: Array) -> Array:
    """The sum of the two smallest numbers in each row."""
    return np.sort(distances)[:, :2].sum(axis=1)


def _scores(points: Array, picks: Array, p: float = 2) -> Array:
    """The survival score of each point (Eq. 9), when `picks` are already selected."""
    return _two_smallest(p_norm(points[:, None] - picks, p)) / p_norm(points, p)


@question("hand", "A survival score", [P_NORM, _SURVIVAL_SCORE])
def one_score(rng: Generator) -> Question | None:
    pick, f = rng.integers(1, 10) / 10, rng.integers(2, 10, 2) / 10
    picks = np.vstack([_EXTREMES, [pick, 1 - pick]])
    distance, norm = p_norm(picks - f, 1), f.sum()
    diversity = np.sort(distance)[:2].sum()
    if not 1.05 < norm < 1.45 or front_ranks(np.vstack([picks, f]).round(1)).any():
        return None
    return Question(
        "The objectives are normalised. The front is linear, so all distances and norms use "
        f"**p = 1**. Population2 has selected {listed([show(each) for each in picks])} so far. "
        f"What is the survival score of the candidate {show(f)}?",
        number(decimals=2),
        diversity / norm,
        "In the 1-norm, a distance is the sum of the absolute differences. The distances to the "
        f"three selected solutions are {show(distance)}. The two smallest add up to the "
        f"candidate's diversity, {show(diversity)}. Its own norm is {show(norm)}, so it lies "
        f"behind the front. The score is {show(diversity)} / {show(norm)} = "
        f"{diversity / norm:.2f}. Without the division, a solution would gain by being far from "
        "the front, where it has no near neighbours.",
        slips=[
            (diversity, "That is the diversity. Divide it by the candidate's own norm."),
            (distance.min() / norm, "Add the distances to the two nearest selected solutions."),
            (distance.sum() / norm, "Only the two nearest selected solutions count."),
            (_scores(f[None], picks)[0], "All lengths are p-norms, and here p is 1."),
        ],
        data={"picks": picks, "f": f},
    )


@question("hand", "The next two survivors", [_SURVIVAL_SCORE])
def two_picks(rng: Generator) -> Question | None:
    angles = rng.choice(np.arange(10, 85, 5), 5, replace=False)
    picks, F = np.vstack([_EXTREMES, on_front(angles[:1])]), on_front(angles[1:])
    apart = p_norm(F[:, None] - np.vstack([picks, F]), 2).round(2)
    before = _two_smallest(apart[:, :3])
    first = int(before.argmax())
    after = _two_smallest(apart[:, [0, 1, 2, 3 + first]])
    after[first] = 0
    if min(lead(-before), lead(-after)) < 0.035:
        return None
    second, ranked = int(after.argmax()), before.argsort()[::-1]
    return Question(
        "Population2 has selected P, Q and R so far, and A to D are candidates. All seven have a "
        "norm of 1. The table gives the distances between them."
        + table(["From", *"PQRABCD"], *lettered(apart))
        + "Which two candidates does Population2 select next, by their survival scores?",
        order("ABCD", 2),
        letters([first, second]),
        "With a norm of 1, the score is the sum of the distances to the two nearest **selected** "
        "solutions. The candidate with the largest score is selected, and then the others are "
        "scored again."
        + table(
            ["Score", *"ABCD"],
            ["With P, Q and R", *before],
            [f"With {LETTERS[first]} too", *(score or "selected" for score in after)],
        )
        + f"So {LETTERS[first]} is first, and {LETTERS[second]} is second. "
        f"{LETTERS[ranked[1]]} had the second largest score, but it is close to {LETTERS[first]}.",
        slips=[
            (letters(ranked[:2]), "Score the other candidates again after each selection."),
            (letters(ranked[::-1][:2]), "Select the largest score, not the smallest."),
        ],
        data={"apart": apart},
    )


_RULES = {  # how the four are selected, and what the result looks like
    "algorithm 3": (
        "one at a time, each with the largest survival score",
        "they are spread over the whole front, including its crowded part",
    ),
    "arg min": (
        "one at a time, each with the smallest survival score",
        "they are all next to each other, at one end of the front",
    ),
    "at once": (
        "all at once, as those that are farthest from their nearest neighbour",
        "none is in the crowded part, where every candidate has a near neighbour",
    ),
    "crowded": (
        "all at once, as those that are closest to their nearest neighbour",
        "they are all in the crowded part",
    ),
}


def _kept(F: Array, rule: str) -> list[int]:
    """The six rows that one of `_RULES` keeps, including the first and the last."""
    kept = [0, len(F) - 1]
    if rule in ("at once", "crowded"):
        to_neighbour = np.sort(p_norm(F[1:-1, None] - F, 2))[:, 1]
        ranked = to_neighbour.argsort() + 1
        return sorted([*kept, *(ranked[:4] if rule == "crowded" else ranked[-4:])])
    while len(kept) < 6:
        score = _scores(F, F[kept]) * (-1 if rule == "arg min" else 1)
        score[kept] = -np.inf
        kept.append(int(score.argmax()))
    return sorted(kept)


@question("picture", "Which rule selected these solutions?", [_SURVIVAL_SCORE])
def which_rule(rng: Generator) -> Question | None:
    before = int(rng.integers(2, 5))  # the number of wide steps before the crowded part
    steps = np.repeat([3, 1, 3], [before, 9, 6 - before]) * rng.uniform(0.9, 1.1, 15)
    angles = (np.cumsum([0, *steps]) / steps.sum() * 90).round(1)
    F, rules = on_front(angles), [str(rule) for rule in rng.permutation(list(_RULES))]
    kept = {rule: _kept(F, rule) for rule in rules}
    asked = str(rng.choice(["algorithm 3", "arg min", "at once"]))
    in_crowd = any(before < row < before + 9 for row in kept["algorithm 3"])
    at_one_end = kept["arg min"] in ([0, 1, 2, 3, 4, 15], [0, 11, 12, 13, 14, 15])
    if not (in_crowd and at_one_end):
        return None
    panels, signs, rings = [], {}, []
    for letter, rule in zip("ABCD", rules, strict=True):
        panel = Panel([0, 0.5, 1], [0, 0.5, 1], title=letter, size=SMALL)
        panels.append(panel.dots(F).dots(F[kept[rule]], hollow=True, large=True))
        method, result = _RULES[rule]
        signs[letter] = f"If the four are selected {method}, {result}."
        rings.append(f"In {letter}, the rings are at {show(angles[kept[rule]])}.")
    answer = LETTERS[rules.index(asked)]
    return Question(
        "Four rules each select six of the same 16 candidates, and rings mark the selected ones. "
        "Every rule first selects the two extreme points. In which panel were the other four "
        f"selected **{_RULES[asked][0]}**?",
        choice("ABCD"),
        answer,
        "\n".join(f"- {letter}: {sign}" for letter, sign in signs.items()),
        slips=[(letter, sign) for letter, sign in signs.items() if letter != answer],
        data={"F": F, "kept": list(kept.values()), "asked": asked},
        **picture(
            f"The candidates lie on a quarter circle, at the angles {show(angles)}. "
            + " ".join(rings),
            *panels,
        ),
    )


@question("design", "A candidate that changes the order of selection")
def spoiler(rng: Generator) -> Question | None:
    angles, p = rng.choice(np.arange(8, 83, 3), 4, replace=False), rng.choice([1.5, 2, 2.5, 3])
    points = on_front(angles, p).round(2)
    picks, F = np.vstack([_EXTREMES, points[:2]]), points[2:]
    before = _scores(F, picks, p)
    if not 0.01 < before[0] - before[1] < 0.2 or np.diff(np.sort(angles)).min() < 6:
        return None
    candidates = on_front(np.arange(1, 90), p).round(3)
    candidates = candidates[_scores(candidates, picks, p) > before[0] + 0.002]
    good = [f for f in candidates if judge_spoiler(f, picks, F, p)[0] == 1]
    if len(good) < 4:
        return None
    f = good[len(good) // 2]
    score, after = _scores(f[None], picks, p)[0], _scores(F, np.vstack([picks, f]), p)
    ticks = np.arange(7) / 5
    panel = Panel(ticks, ticks, size=(260, 260)).line(arc(p=p), dashed=True)
    return Question(
        f"The objectives are normalised, and **p = {show(p)}**. Population2 has selected "
        f"{listed([show(each) for each in picks])}. There are two candidates: {named(F)}. A has "
        "the larger survival score, so it would be selected next.\n\n"
        "Add a third candidate, so that Population2 selects **yours first, and then B**. It must "
        "be on the front, with a p-norm from 0.99 to 1.01, and its objectives may not be negative.",
        numbers("f₁", "f₂"),
        f,
        f"A scores {before[0]:.3f}, and B scores {before[1]:.3f}. Your candidate must score more "
        "than both, and must then lower A's score to below B's. So it needs more diversity than "
        "A, and it must become one of A's two nearest selected solutions. The point "
        f"{show(f)} scores {score:.3f}. Once it is selected, A scores {after[0]:.3f}, and B "
        f"scores {after[1]:.3f}. Scoring again after each selection prevents crowding.",
        data={"picks": picks, "F": F, "p": p},
        judge="judge_spoiler",
        **picture(
            "The front, with filled dots for the selected solutions, and hollow dots for A and B.",
            panel.dots(picks, large=True).dots(F, "AB", hollow=True),
        ),
    )


def judge_spoiler(f: Array, picks: Array, F: Array, p: float) -> tuple[float, str]:
    if f.min() < 0:
        return 0, "The objectives may not be negative."
    if abs(p_norm(f, p) - 1) > 0.01 + 1e-9:
        return 0, f"Its p-norm is {p_norm(f, p):.3f}, and must be from 0.99 to 1.01."
    score, before = _scores(f[None], picks, p)[0], _scores(F, picks, p)
    if score <= before.max():
        return 0, f"Yours scores {score:.4f}, so A is selected first, with {before.max():.4f}."
    a, b = _scores(F, np.vstack([picks, f]), p)
    remark = f"Yours is selected first. Then A scores {a:.4f}, and B scores {b:.4f}."
    return 1 if b > a else 1 / 3, remark
