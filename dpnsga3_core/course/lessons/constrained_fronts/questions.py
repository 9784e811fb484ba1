"""The questions of lesson 01: dominance, and constrained Pareto fronts."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import constrained_front, dominates, front_ranks
from ...checking.asking import LETTERS, letters, listed, named, show, wide_table
from ...checking.bank import question
from ...checking.form import choices, numbers
from ...checking.formulas import DOMINANCE, Formula
from ...checking.question import Question
from ...checking.sketch import SMALL, Panel, arc, picture

LESSON = "01"
_FRONTS = Formula(
    "Pareto fronts",
    "The **unconstrained Pareto front** (UPF) holds the solutions that no solution dominates. The "
    "**constrained Pareto front** (CPF) holds the feasible solutions that no feasible solution "
    "dominates.",
)
_SORTING = Formula(
    "Non-dominated sorting",
    "The first front (rank 0) holds the solutions that no other dominates. Remove them, and "
    "repeat to find the next front.",
)
_PROBLEM_TYPES = Formula(
    "Types of constrained problem",
    "In **Type I**, the CPF is the whole UPF. In **Type II**, it is a part of the UPF. In "
    "**Type III**, none of the UPF is feasible.",
)


def _scatter(rng: Generator) -> Array:
    """Eight points of a grid, no two in one row or column."""
    return np.column_stack([rng.permutation(9)[:8], rng.permutation(9)[:8]]) + 1


def _who_dominates(F: Array, better: Array, worse: Array) -> str:
    """For each row in the mask `worse`, name a row in the mask `better` that dominates it."""
    phrases = []
    for row in np.flatnonzero(worse):
        dominating = letters(better & dominates(F, F[row]))
        phrases.append(f"{dominating[0]} dominates {LETTERS[row]}")
    return listed(phrases)


@question("picture", "The constrained Pareto front", [DOMINANCE, _FRONTS])
def front_in_picture(rng: Generator) -> Question | None:
    F, limit = _scatter(rng), rng.integers(6, 10) + 0.5
    g = limit - F.sum(axis=1)
    feasible = g <= 0
    cpf, upf = constrained_front(F, g[:, None]), front_ranks(F) == 0
    if cpf.sum() != 4 or feasible.sum() == 4 or not (cpf & upf).any() or not (cpf & ~upf).any():
        return None
    panel = Panel(range(11), range(11)).shade([(0, 0), (limit, 0), (0, limit)]).dots(F, LETTERS)
    return Question(
        f"Both objectives are minimised. The grey region, where f₁ + f₂ is below {limit}, is "
        "infeasible. Which four of these eight solutions form their **constrained** Pareto front?",
        choices("ABCDEFGH"),
        letters(cpf),
        f"First remove the infeasible solutions: {listed(letters(~feasible))}. Among the others, "
        f"{_who_dominates(F, cpf, feasible & ~cpf)}. That leaves {listed(letters(cpf))}. The "
        f"unconstrained Pareto front does not include {listed(letters(cpf & ~upf))}. So a "
        "constraint can add a solution to the front, by making all that dominate it infeasible.",
        slips=[
            (letters(upf), "That is the unconstrained front. Remove infeasible solutions first."),
            (letters(upf & cpf), "A solution stays if only infeasible solutions dominate it."),
            (letters(feasible), "All of those are feasible, but some of them are dominated."),
            (
                letters(constrained_front(-F, g[:, None])),
                "The objectives are minimised, so the lower left is better.",
            ),
        ],
        data={"F": F, "limit": limit},
        **picture(f"Eight points in objective space: {named(F)}.", panel),
    )


@question("hand", "Non-dominated sorting", [DOMINANCE, _SORTING])
def second_front(rng: Generator) -> Question | None:
    F = rng.integers(1, 7, (6, 3))
    rank = front_ranks(F)
    if rank.max() < 2 or (rank == 1).sum() != 2 or len(np.unique(F, axis=0)) < 6:
        return None
    return Question(
        "All three objectives are minimised, and there are no constraints."
        + wide_table(["Solution", "f₁", "f₂", "f₃"], F)
        + "Sort the solutions into fronts. Which two are in the **second** front (rank 1)?",
        choices("ABCDEF"),
        letters(rank == 1),
        "One solution dominates another if it is no worse in any objective, and better in at "
        f"least one. No solution dominates {listed(letters(rank == 0))}, so that is the first "
        f"front. Once it is removed, no solution dominates {listed(letters(rank == 1))}, so they "
        "are the second front. The other solutions are in later fronts, because "
        f"{_who_dominates(F, rank == 1, rank > 1)}.",
        slips=[
            (letters(rank == 0), "That is the first front. Remove it, and look again."),
            (letters(rank > 0), "Some of those are still dominated without the first front."),
            (
                letters(front_ranks(F[:, :2]) == 1),
                "To dominate, a solution must be no worse in all three objectives.",
            ),
        ],
        data={"F": F},
    )


_TYPES = {
    "I": "the whole arc is feasible, so the CPF is the UPF",
    "II": "only a part of the arc is feasible, and that part is the CPF",
    "III": "none of the arc is feasible, so the CPF is the outer edge of the grey region",
}


def _obstacle(kind: str, rng: Generator) -> tuple[list[float], str]:
    """An infeasible piece of a ring, as its two radii and its two angles, and also in words."""
    start = int(rng.integers(2, 11)) * 5
    whole = kind == "III" or (kind == "I" and rng.random() < 0.5)
    # A piece that is thinner, or that touches an axis, would put its outer edge on the front too.
    first, last = (0, 90) if whole else (start, start + 30)
    inner = rng.choice([1.2, 1.3, 1.4]) if kind == "I" else 0.9
    outer = round(inner + rng.choice([0.4, 0.5, 0.6]), 1)
    words = f"distances {inner} to {outer} from the origin, at angles {first}° to {last}°"
    return [inner, outer, first, last], words


@question("picture", "Three types of problem", [DOMINANCE, _FRONTS, _PROBLEM_TYPES])
def problem_types(rng: Generator) -> Question | None:
    asked = str(rng.choice(list(_TYPES)))
    kinds = rng.permutation([*_TYPES, asked])
    obstacles, words = zip(*(_obstacle(kind, rng) for kind in kinds), strict=True)
    if len(set(words)) < 4:
        return None
    panels = [
        Panel([0, 1, 2], [0, 1, 2], title=letter, size=SMALL)
        .shade(np.vstack([inner * arc(first, last), outer * arc(last, first)]))
        .line(arc(), dashed=True)
        for letter, (inner, outer, first, last) in zip("ABCD", obstacles, strict=True)
    ]
    regions = " ".join(f"In {LETTERS[i]}, the grey covers {each}." for i, each in enumerate(words))
    return Question(
        "The panels show one problem with four different constraints. The dashed arc is its "
        "unconstrained Pareto front (UPF), and every point beyond the arc is a solution. Grey "
        f"regions are infeasible. Which two panels show a problem of **Type {asked}**?",
        choices("ABCD"),
        letters(kinds == asked),
        "The type says where the constrained Pareto front (CPF) is. It does not say how hard the "
        "CPF is to reach.\n\n"
        + "\n".join(f"- {LETTERS[i]} is Type {k}: {_TYPES[k]}." for i, k in enumerate(kinds)),
        slips=[
            (letters(kinds == kind), f"That is Type {kind}: {meaning}.")
            for kind, meaning in _TYPES.items()
            if kind != asked
        ],
        data={"obstacles": obstacles, "asked": asked},
        **picture(f"The arc is at distance 1 from the origin, from 0° to 90°. {regions}", *panels),
    )


@question("design", "A constraint that gives this front")
def make_the_front(rng: Generator) -> Question | None:
    low = rng.integers(0, 21, 2)  # shifted axes, so that another student's answer does not fit
    F = low + _scatter(rng)
    a, b = rng.choice([1, 2, 3, 4], 2, replace=False)
    c = np.sort(F @ [a, b])[rng.integers(2, 4)] - 0.5
    g = c - F @ [a, b]
    cpf, upf = constrained_front(F, g[:, None]), front_ranks(F) == 0
    if cpf.sum() < 3 or not (cpf & upf).any() or (cpf & ~upf).sum() < 2:
        return None
    panel = Panel(low[0] + np.arange(11), low[1] + np.arange(11), size=(240, 240))
    return Question(
        f"Eight solutions have two objectives, both minimised: {named(F)}.\n\n"
        "The constraint g = c − a·f₁ − b·f₂ is satisfied where g ≤ 0. Find numbers a, b and c for "
        "which the constrained Pareto front of these solutions is exactly "
        f"**{listed(letters(cpf))}**. There are many right answers.",
        numbers("a", "b", "c"),
        [a, b, c],
        "The required solutions must be feasible, and any solution that dominates one of them "
        "must be infeasible. So draw a straight line with the required solutions on its upper "
        "right, and those that dominate them on its lower left. Every other solution must be "
        f"infeasible or dominated. The line {a}·f₁ + {b}·f₂ = {show(c)} works. It makes "
        f"{listed(letters(g > 0))} infeasible, so {listed(letters(cpf & ~upf))} join the front.",
        slips=[([-a, -b, -c], "The line is right, but its feasible side is where g ≤ 0.")],
        data={"F": F, "target": cpf},
        judge="judge_front",
        **picture(f"Eight points in objective space: {named(F)}.", panel.dots(F, LETTERS)),
    )


def judge_front(abc: Array, F: Array, target: Array) -> tuple[float, str]:
    g = abc[2] - F @ abc[:2]
    front = constrained_front(F, g[:, None] - 1e-12 * abs(abc).max())
    remark = f"With your constraint, the solutions on the front are: {listed(letters(front))}."
    return np.array_equal(front, target), remark
