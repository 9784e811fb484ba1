"""The questions of lesson 04: normalisation, reference directions and niching."""

from itertools import combinations

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import intercepts, line_distances
from ...checking.asking import LETTERS, lead, letters, listed, named, show, table, wide_table
from ...checking.bank import question
from ...checking.form import choice, choices, number, order, rows
from ...checking.formulas import Formula
from ...checking.question import Question
from ...checking.sketch import Panel, on_front, picture

LESSON = "04"
_NORMALISATION = Formula(
    "Normalisation in NSGA-III",
    "Subtract the ideal point, and then divide each objective by its **intercept**. After the "
    "subtraction, the extreme points lie on the plane f₁ / a₁ + f₂ / a₂ + … = 1, and the "
    "intercepts are a₁, a₂, ….",
)
_ASSOCIATION = Formula(
    "Niches",
    "A normalised solution f joins the **niche** of the nearest reference direction w. Its "
    "distance from w is the length of f − w·(f·w) / (w·w). The nearest direction is also the one "
    "at the smallest angle from f.",
)
_NICHING = Formula(
    "Niching",
    "Of the niches that still have a candidate, take the one with the fewest members. If it has "
    "no members, select its candidate nearest to the reference direction, and otherwise a random "
    "one. That candidate becomes a member. Repeat.",
)
_TICKS = np.arange(7) / 5
_SETS_OF_FOUR = np.array(list(combinations(range(16), 4)))


@question("hand", "An intercept", [_NORMALISATION])
def intercept(rng: Generator) -> Question | None:
    ideal, cuts = rng.integers(1, 9, 3), rng.choice(np.arange(10, 85, 5), 3, replace=False)
    axis, share = int(rng.integers(3)), rng.integers(1, 4) / 10
    corners = np.diag(cuts).astype(float)
    corners[axis] = (1 - share) * corners[axis] + share * corners[axis - 1]
    F, objective = corners + ideal, "f" + "₁₂₃"[axis]
    return Question(
        f"The ideal point is {show(ideal)}, and the three extreme points are {named(F)}. "
        f"Normalisation subtracts the ideal point, and then divides {objective} by its intercept. "
        "What is that intercept?",
        number(decimals=1),
        intercepts(corners)[axis],
        f"Subtracting the ideal point gives {named(corners)}. Two of these points lie on an axis, "
        "so they give two intercepts directly. For any point on the plane, the normalised "
        f"objectives add up to 1. For {LETTERS[axis]}, this means {show(corners[axis, axis])} / "
        f"intercept + {show(corners[axis, axis - 1])} / {cuts[axis - 1]} = 1, so the intercept is "
        f"{cuts[axis]}. It lies beyond {LETTERS[axis]}, because that point is not on its axis.",
        slips=[
            (corners[axis, axis], "That point is not on its axis. Where does the plane cross it?"),
            (cuts[axis] + ideal[axis], "An intercept is measured from the ideal point."),
            (F[axis, axis], "Subtract the ideal point, and find the plane through the points."),
        ],
        data={"F": F, "ideal": ideal, "axis": axis},
    )


@question("hand", "The nearest reference direction", [_NORMALISATION, _ASSOCIATION])
def nearest_ray(rng: Generator) -> Question | None:
    units = rng.permutation([1, 10])
    ideal, cuts = rng.integers(1, 9, 2) * units, rng.choice([2, 4, 5, 10], 2) * units
    Z = rng.permutation([[4 - i, i] for i in range(5)]) / 4
    near_a_direction = rng.choice(Z) * rng.uniform(0.8, 1.2) + rng.uniform(-0.15, 0.15, 2)
    point = np.maximum(near_a_direction.round(1), 0.1)
    f, distance = ideal + point * cuts, line_distances(point, Z)
    if lead(distance) < 0.06:
        return None
    return Question(
        f"The ideal point is {show(ideal)}, and the intercepts, measured from it, are "
        f"{show(cuts)}. There are five reference directions: {named(Z)}. A candidate has the "
        f"objectives {show(f)}. After normalisation, which direction's niche does it join?",
        choice("ABCDE"),
        LETTERS[distance.argmin()],
        f"Subtract the ideal point to get {show(f - ideal)}, and divide by the intercepts to get "
        f"f = {show(point)}. The nearest point to f along a direction w is w·(f·w) / (w·w). These "
        "are the distances from f to those points:"
        + table(["Direction", *"ABCDE"], ["Distance", *distance.round(2)])
        + f"So the candidate joins {LETTERS[distance.argmin()]}. Without normalisation, the "
        "objective with the larger numbers would put nearly all candidates in one niche.",
        slips=[
            (LETTERS[line_distances(f, Z).argmin()], "Normalise the objectives first."),
            (LETTERS[line_distances(f / cuts, Z).argmin()], "Subtract the ideal point first."),
        ],
        data={"f": f, "ideal": ideal, "cuts": cuts, "Z": Z},
    )


@question("hand", "Three steps of niching", [_NICHING])
def next_picks(rng: Generator) -> Question | None:
    counts, niche = rng.integers(0, 5, 4), rng.integers(4, size=6)
    distance = rng.choice(np.arange(1, 30), 6, replace=False) / 100
    members, waiting = counts.copy(), np.ones(6, dtype=bool)
    picks, steps = [], []
    for _ in range(3):
        with_candidates = np.unique(niche[waiting])
        fewest = members[with_candidates].min()
        j, *tied = with_candidates[members[with_candidates] == fewest]
        candidates = np.flatnonzero(waiting & (niche == j))
        if tied or (fewest > 0 and len(candidates) > 1):  # niching would choose at random
            return None
        pick = candidates[distance[candidates].argmin()]
        why = "its nearest candidate" if len(candidates) > 1 else "its only remaining candidate"
        steps.append(f"Niche {j + 1}, with a count of {fewest}, takes {why}: {LETTERS[pick]}.")
        picks.append(pick)
        waiting[pick] = False
        members[j] += 1
    if len(set(niche[picks])) == 3:  # then the counts would not need updating
        return None
    return Question(
        f"From earlier fronts, niches 1, 2, 3 and 4 already have {listed(list(map(str, counts)))} "
        "members. The last front has six candidates. The table gives each one's niche, and its "
        "distance from that niche's reference direction."
        + wide_table(["Candidate", "Niche", "Distance"], zip(niche + 1, distance, strict=True))
        + "Which three does niching select first? With these numbers, no choice is random.",
        order("ABCDEF", 3),
        letters(picks),
        "Each step takes the niche with the lowest count of members, among those that still have "
        "a candidate. Its count then grows by 1.\n\n"
        + "\n".join(f"{i}. {step}" for i, step in enumerate(steps, 1)),
        slips=[
            (
                letters(distance.argsort()[:3]),
                "The counts choose the niche. Distance matters only within an empty niche.",
            )
        ],
        data={"counts": counts, "niche": niche, "distance": distance},
    )


@question("picture", "Which candidates fill the empty niches?", [_ASSOCIATION, _NICHING])
def empty_niches(rng: Generator) -> Question | None:
    angles = np.arange(5) * 22.5
    shuffled_niches = rng.permutation(5)
    empty, occupied = shuffled_niches[:2], shuffled_niches[3:]  # the other has no candidate
    niche = rng.permutation([*empty, *empty, *occupied])
    offset = np.zeros(6)  # each candidate's angle from its reference direction, in degrees
    for j in range(5):
        side = {0: 1, 4: -1}.get(j, rng.choice([-1, 1]))  # stay between the axes
        offset[niche == j] = side * (rng.permutation([2, 8]) if j in empty else 1)
    in_occupied, nearer, farther = (abs(offset) == degrees for degrees in (1, 2, 8))
    radius = np.where(farther, 0.85, 1.0)
    waiting = (on_front(angles[niche] + offset) * radius[:, None]).round(2)
    members = (on_front(angles[occupied]) * 0.7).round(2)
    panel = Panel(_TICKS, _TICKS, size=(240, 240))
    for end in on_front(angles):
        panel.line([(0, 0), 1.2 * end], dashed=True)
    panel.dots(members, large=True).dots(waiting, LETTERS, hollow=True)
    return Question(
        "The objectives are normalised. The five dashed reference directions include both axes. "
        "The two filled dots are already in the next population, which has two places left. Which "
        "two of the six hollow candidates does niching select?",
        choices("ABCDEF"),
        letters(nearer),
        "Each dot belongs to the niche of its nearest reference direction. Two niches already "
        f"have a member, so their candidates, {listed(letters(in_occupied))}, are not selected. "
        "Three niches are empty, but one of them has no candidate. Each of the other two takes "
        f"the candidate that is nearest to its direction: {listed(letters(nearer))}.",
        slips=[
            (letters(in_occupied), "Their niches already have a member. Empty niches come first."),
            (letters(farther), "An empty niche takes the candidate nearest to its direction."),
        ],
        data={"rays": on_front(angles), "members": members, "waiting": waiting},
        **picture(
            "Reference directions at 0°, 22.5°, 45°, 67.5° and 90° from the f₁ axis. Filled dots "
            f"at {show(members[0])} and {show(members[1])}. Hollow dots: {named(waiting)}.",
            panel,
        ),
    )


@question("design", "Choose four reference directions")
def aim_rays(rng: Generator) -> Question | None:
    steps = np.full(15, 1.0)
    steps[rng.choice(np.arange(2, 13), 2, replace=False)] = rng.uniform(3, 9, 2)  # the two gaps
    angles = np.cumsum([0, *steps * rng.uniform(0.7, 1.3, 15)])
    F = on_front(rng.uniform(0, 15) + angles / angles[-1] * rng.uniform(60, 75)).round(2)
    apart = np.linalg.norm(F[:, None] - F, axis=2)
    to_nearest_of_four = apart[_SETS_OF_FOUR].min(axis=1)
    reach = round(to_nearest_of_four.max(axis=1).min() + 0.015, 2)  # just above the best possible
    kept, uncovered = [], np.ones(16, dtype=bool)
    while uncovered.any():  # as in the working
        first = uncovered.argmax()
        kept.append(np.flatnonzero(apart[first] <= reach)[-1])
        uncovered &= apart[kept[-1]] > reach
    if len(kept) != 4:
        return None
    best = F[kept]
    return Question(
        "These 16 candidates are normalised, and their front is disconnected. Each candidate "
        "joins the niche of its nearest reference direction. In each niche that is not empty, "
        "only the candidate nearest to the direction survives.\n\n"
        f"Choose four directions so that **every candidate is within {reach} of a survivor**, in "
        "Euclidean distance. Give each direction as a point (w₁, w₂) on it, other than the "
        "origin. The two numbers may not be negative, and they need not add up to 1.",
        rows(4, "w₁", "w₂"),
        best,
        "A candidate always survives if a direction passes through it. So choose four candidates "
        "that are near all the others, and use them as the directions. Start with the lowest "
        f"candidate, and keep the last one that is within {reach} of it. Skip all the candidates "
        f"within {reach} of the one that you kept, and repeat. That gives "
        f"{listed([show(w) for w in best])}. Evenly spread directions suit a front with no gaps.",
        slips=[
            ([[3, 0], [2, 1], [1, 2], [0, 3]], "Evenly spread directions do not suit this front.")
        ],
        code=f"import numpy as np\n\nF = np.array({F.tolist()})",
        data={"F": F, "reach": reach},
        judge="judge_rays",
        **picture(
            "The 16 candidates in the code, in groups along a quarter circle.",
            Panel(_TICKS[:6], _TICKS[:6], size=(260, 260)).dots(F),
        ),
    )


def judge_rays(Z: Array, F: Array, reach: float) -> tuple[float, str]:
    if Z.min() < 0 or not Z.any(axis=1).all():
        return 0, "A direction may not have a negative number, and may not be (0, 0)."
    distance = np.array([line_distances(f, Z / Z.max(axis=1, keepdims=True)) for f in F])
    niche = distance.argmin(axis=1)
    kept = [np.where(niche == j, distance[:, j], np.inf).argmin() for j in set(niche)]
    to_survivor = np.linalg.norm(F[:, None] - F[kept], axis=2).min(axis=1)
    missed = int(np.sum(to_survivor > reach + 1e-9))
    remark = f"Candidates within {reach} of a survivor: {len(F) - missed} of {len(F)}."
    return {0: 1, 1: 0.5}.get(missed, 0), remark
