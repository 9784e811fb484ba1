"""The questions of lesson 05: Halley's method, and the shape of a front."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import estimate_p, front_ranks, p_norm
from ...checking.asking import LETTERS, lead, named, show, table
from ...checking.bank import question
from ...checking.form import choice, number, numbers
from ...checking.formulas import P_NORM, Formula
from ...checking.question import Question
from ...checking.sketch import Panel, arc, on_front, picture

LESSON = "05"
_SHAPE = Formula(
    "The shape of a front",
    "A normalised front has the shape p if its points have a p-norm of 1. DP-NSGA-III estimates p "
    "from the solution nearest to the diagonal, on which all the objectives are equal.",
)
_SHAPES = {0.5: "convex", 1: "linear", 2: "concave"}


@question("hand", "One step of Halley's method")
def one_step(rng: Generator) -> Question | None:
    f = np.array([rng.integers(30, 61), rng.integers(80, 96)]) / 100
    total, logs = f.sum(), np.log(f)
    h = np.log(total)
    exact_h1 = f @ logs / total
    h1, h2 = round(exact_h1, 4), round(f @ logs**2 / total - exact_h1**2, 4)  # h′ and h″
    newton, correction = -h / h1, h * h2 / (2 * h1**2)
    p = 1 + newton / (1 - correction)
    if correction < 0.05:
        return None
    return Question(
        f"We want the p that gives the normalised solution {show(f)} a p-norm of 1. That is the "
        "root of h(p) = ln(f₁ᵖ + f₂ᵖ). Halley's method improves a guess like this:\n\n"
        "next p = p − (h / h′) / (1 − h·h″ / (2·h′²))\n\n"
        f"At the first guess, p = 1, the derivatives are h′ = {show(h1)} and h″ = {show(h2)}. "
        "Calculate h there, and take one step. What is the next p?",
        number(decimals=2),
        p,
        f"At p = 1, h = ln {show(total)} = {h:.4f}. Newton's step is −h / h′ = {newton:.4f}. "
        f"Halley's method divides that step by 1 − {correction:.4f} to correct for the curvature, "
        f"which gives p = {p:.2f}. The exact root is {estimate_p(f):.2f}. Newton's method would "
        f"reach only {1 + newton:.2f}, because the curve becomes flatter as p grows.",
        slips=[
            (1 + newton, "That is Newton's step. Halley's method also uses h″."),
            (p - 1, "That is the length of the step. Add it to the first guess."),
            (1 + newton / (1 + correction), "Check the sign in 1 − h·h″ / (2·h′²)."),
            (
                1 + newton / (np.log(10) - correction),
                "ln is the natural logarithm, not the logarithm to base 10.",
            ),
        ],
        data={"f": f},
    )


@question("hand", "The shape of a front", [P_NORM, _SHAPE])
def front_shape(rng: Generator) -> Question | None:
    M, level = int(rng.integers(3, 5)), rng.integers(15, 71) / 100
    p = np.log(M) / -np.log(level)
    others = [rng.permutation([0.9, *rng.integers(1, 7, M - 1) / 20]) for _ in range(2)]
    F = rng.permutation(np.vstack([np.full(M, level), *others]))
    if front_ranks(F).any() or abs(p - 1) < 0.05:
        return None
    shape = "above 1, so the front is concave" if p > 1 else "below 1, so the front is convex"
    return Question(
        "Apart from its extreme points, Population2's first front has three normalised "
        f"solutions: {named(F)}. DP-NSGA-III chooses one of them, and estimates the front's shape "
        "p from it. What p does it find? You can solve for p exactly, without Halley's method.",
        number(decimals=2),
        p,
        f"It uses the solution nearest to the diagonal, {LETTERS[np.ptp(F, axis=1).argmin()]}, "
        "because a small error there changes p least. That solution must have a norm of 1, so "
        f"{M} × {show(level)}ᵖ = 1. Taking logarithms gives ln {M} + p·ln {show(level)} = 0, and "
        f"p = {p:.2f}. That is {shape}.",
        slips=[
            (np.log(2) / -np.log(level), f"The sum has one term for each of the {M} objectives."),
            (1 / p, "That is 1 / p."),
            *((estimate_p(f), "Use the solution that is nearest to the diagonal.") for f in others),
        ],
        data={"F": F},
    )


@question("picture", "Which solution has converged best?", [P_NORM, _SHAPE])
def fair_ruler(rng: Generator) -> Question | None:
    p, other_p = [(0.5, 2), (1, 2), (2, 1)][rng.integers(3)]
    angles = rng.permutation([8, 32, 58, 82]) + rng.uniform(-6, 6, 4)
    F = np.round(on_front(angles, p) * rng.uniform(1.05, 1.45, (4, 1)) * 20) / 20
    norm, other_norm = p_norm(F, p), p_norm(F, other_p)
    in_picture = 0 < F.min() < F.max() < 1.3
    if not in_picture or lead(norm) < 0.05 or norm.min() < 1.03 or front_ranks(F).any():
        return None
    best, other_best = LETTERS[norm.argmin()], LETTERS[other_norm.argmin()]
    ticks, middle = np.arange(8) / 5, show(on_front([45], p)[0], 2)
    return Question(
        f"The line is a normalised Pareto front, whose shape p is 0.5, 1 or 2. Four solutions lie "
        f"behind it: {named(F)}. Measure them with the p-norm that matches this front. Which "
        "solution is **nearest to the front** by that norm?",
        choice("ABCD"),
        best,
        f"The front is {_SHAPES[p]} and passes through {middle}, so its points have a norm of 1 "
        f"when p = {p}."
        + table(
            ["Solution", *"ABCD"],
            [f"{p}-norm", *norm.round(2)],
            [f"{other_p}-norm", *other_norm.round(2)],
        )
        + f"{best} has the smallest {p}-norm. The {other_p}-norm would choose {other_best}, "
        "because its contours do not have the shape of the front. It depends on a solution's "
        "place along the front, as well as on its distance from the front.",
        slips=[
            (other_best, f"That has the smallest {other_p}-norm. Does that norm match the front?")
        ],
        data={"F": F, "front": arc(p=p)[::15]},
        **picture(
            f"The front runs from (0, 1) through {middle} to (1, 0).",
            Panel(ticks, ticks).line(arc(p=p)).dots(F, LETTERS),
        ),
    )


@question("design", "A solution that gives a wrong estimate of p")
def mislead(rng: Generator) -> Question | None:
    target, first = rng.integers(25, 46) / 10, rng.integers(95, 99) / 100
    f = np.array([first, round((1 - first**target) ** (1 / target), 3)])
    limit = round(p_norm(f, 2) + 0.01, 2)
    diagonal = np.full(2, 0.5 ** (1 / target))
    if abs(estimate_p(f) - target) > 0.02:
        return None
    return Question(
        "A normalised Pareto front is the quarter circle of radius 1, so its shape is p = 2. Find "
        "a solution just behind the front that gives a wrong estimate of p. Both objectives must "
        f"be above 0, and its Euclidean distance from the origin must be **at most {limit}**. The "
        f"p that is estimated from it must be **within 0.05 of {target}**.",
        numbers("f₁", "f₂"),
        f,
        f"The estimate is {target} for any point with f₁ᵖ + f₂ᵖ = 1 at that p. On the diagonal, "
        f"such a point is {p_norm(diagonal, 2):.3f} from the origin, which is too far. Near an "
        f"axis, the contours of all p-norms are close together. So take f₁ = {first}, and solve "
        f"for f₂ = {f[1]}. That point is only {p_norm(f, 2):.3f} from the origin. Near an axis, a "
        "small distance from the front causes a large error in p. That is why the algorithm uses "
        "a solution near the diagonal.",
        slips=[(diagonal, "On the diagonal, a solution must be far from the front to change p.")],
        data={"target": target, "limit": limit},
        judge="judge_misleading",
    )


def judge_misleading(f: Array, target: float, limit: float) -> tuple[float, str]:
    if f.min() <= 0:
        return 0, "Both objectives must be above 0."
    p, length = estimate_p(f), p_norm(f, 2)
    remark = f"Your point is {length:.3f} from the origin, and the estimate is {p:.3f}."
    if p == 1:
        remark += " The algorithm uses p = 1 when it finds no root."
    if not abs(p - target) <= 0.05 + 1e-9:
        return 0, remark
    return 1 if length <= limit + 1e-9 else 1 / 3, remark
