"""The questions of lesson 08b: crowding distance, weighted sums and the Tchebycheff function."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ...checking.asking import LETTERS, lead, letters, listed, named, random_front, show, wide_table
from ...checking.bank import question
from ...checking.form import choice, choices, number, numbers
from ...checking.formulas import Formula
from ...checking.question import Question
from ...checking.sketch import Panel, picture
from .steps import crowding_distance, weighted_sum

LESSON = "08b"
_CROWDING = Formula(
    "Crowding distance",
    "For each objective, take the difference between a solution's two neighbours on the front, "
    "and divide it by that objective's range on the front. Add the results.",
)
_DECOMPOSITION = Formula(
    "Weighted sum and Tchebycheff function",
    "The **weighted sum** is w₁·f₁ + w₂·f₂. The **Tchebycheff function** is the larger of "
    "w₁·(f₁ − z₁) and w₂·(f₂ − z₂), where the ideal point z has the lowest value of each "
    "objective. Both are minimised.",
)


def _table(F: Array) -> str:
    return wide_table(["Solution", "f₁", "f₂"], F)


def _weights(rng: Generator) -> Array:
    first = rng.integers(2, 9)
    return np.array([first, 10 - first]) / 10


@question("hand", "Crowding distance", [_CROWDING])
def one_crowding(rng: Generator) -> Question | None:
    front = random_front(rng, 5, range(13), range(61))
    place, mixed = rng.integers(1, 4), rng.permutation(5)
    low, high = np.sort(front[[place - 1, place + 1]], axis=0)
    terms = [f"({high[j]} − {low[j]}) / ({max(f)} − {min(f)})" for j, f in enumerate(front.T)]
    names = letters(mixed.argsort())
    distance = crowding_distance(front.astype(float))[place]
    return Question(
        f"These five solutions form one front.{_table(front[mixed])}What is the crowding distance "
        f"of **{names[place]}**? Normalise each objective by its range, and add the two terms.",
        number(decimals=2),
        distance,
        f"In order of f₁, its neighbours are {names[place - 1]} and {names[place + 1]}. For each "
        "objective, divide the difference between them by the range of the whole front: "
        f"{' + '.join(terms)} = {distance:.2f}. Without the ranges, the objective with the larger "
        "numbers would decide which solutions are crowded.",
        slips=[
            (np.sum(high - low), "Divide each difference by its objective's range."),
            (distance / 2, "Add the two terms, and do not take their mean."),
        ],
        data={"front": front[mixed], "row": mixed.argsort()[place]},
    )


@question("hand", "The Tchebycheff function", [_DECOMPOSITION])
def winner(rng: Generator) -> Question | None:
    F = rng.permutation(random_front(rng, 5, range(21), range(21))) + rng.integers(0, 10, 2)
    w, ideal = _weights(rng), F.min(axis=0)
    terms = w * (F - ideal)
    scores = terms.max(axis=1)
    if lead(scores) < 0.05:
        return None
    return Question(
        f"MOEA/D has found only these five solutions. Both objectives are minimised.{_table(F)}"
        f"Which solution is best for the weights {show(w)}, by the Tchebycheff function (the "
        "largest weighted distance from the ideal point in any objective)?",
        choice("ABCDE"),
        LETTERS[scores.argmin()],
        f"The ideal point has the best value of each objective: {show(ideal)}. Subtract it, "
        "multiply by the weights, and keep the larger of the two terms."
        + wide_table(
            ["Solution", "First term", "Second term", "Larger term"],
            np.column_stack([terms, scores]),
        )
        + f"{LETTERS[scores.argmin()]} has the smallest value. Only the larger term counts, so a "
        "very good objective cannot compensate for a bad one.",
        slips=[
            (LETTERS[weighted_sum(F, w[None])[0]], "That solution has the best weighted sum."),
            (LETTERS[(w * F).max(axis=1).argmin()], "Subtract the ideal point first."),
        ],
        data={"F": F, "w": w},
    )


def _lowest_line(front: list[list[int]], i: int) -> tuple[float, int, int]:
    """How far point i is above the lowest line between two other points, and those two points."""
    x, y = front[i]
    lines = []
    for a, (x_left, y_left) in enumerate(front[:i]):
        for b, (x_right, y_right) in enumerate(front[i + 1 :], start=i + 1):
            slope = (y_right - y_left) / (x_right - x_left)
            lines.append((y - y_left - slope * (x - x_left), a, b))
    return max(lines)


@question("picture", "Solutions that a weighted sum cannot find", [_DECOMPOSITION])
def out_of_reach(rng: Generator) -> Question | None:
    front = random_front(rng, 6, range(11), range(11))
    lines = {i: _lowest_line(front.tolist(), i) for i in range(1, 5)}
    above = {i: (a, b) for i, (height, a, b) in lines.items() if height > 0}
    if len(above) != 2 or any(abs(height) < 0.45 for height, _, _ in lines.values()):
        return None
    mixed = rng.permutation(6)
    F, hidden, names = front[mixed], np.isin(mixed, list(above)), letters(mixed.argsort())
    reasons = [
        f"{names[i]} is above the line from {names[a]} to {names[b]}" for i, (a, b) in above.items()
    ]
    return Question(
        "Both objectives are minimised, and none of these six solutions dominates another. Which "
        "two can never have the best weighted sum, for any positive weights?",
        choices("ABCDEF"),
        letters(hidden),
        "Points with the same weighted sum lie on a straight line. Move that line up from the "
        "lower left: the first solution that it touches is the best. This is never a solution "
        "above the line between two others, in a concave part of the front. Here "
        f"{listed(reasons)}.",
        slips=[(letters(~hidden), "Those are the solutions that a weighted sum can find.")],
        data={"F": F},
        **picture(f"Six solutions: {named(F)}.", Panel(range(12), range(12)).dots(F, LETTERS)),
    )


@question("design", "A solution that only the Tchebycheff function prefers")
def newcomer(rng: Generator) -> Question | None:
    F, w = random_front(rng, 4, range(61), range(61)), _weights(rng)
    F -= F.min(axis=0)
    largest, total = (w * F).max(axis=1).min(), (F @ w).min()
    level = (largest + total / 2) / 2  # the value of both weighted terms in the answer
    if not 0.5 < largest - level < 0.15 * largest:
        return None
    return Question(
        f"The ideal point of these solutions is (0, 0), and the weights are {show(w)}.{_table(F)}"
        "Add a fifth solution that is the best by the Tchebycheff function, but is not the best "
        "by the weighted sum. Its objectives may not be negative, and ties are not allowed.",
        numbers("f₁", "f₂"),
        (level / w).round(2),
        f"The best Tchebycheff value so far is {show(largest)}, and the best weighted sum is "
        f"{show(total)}. So both weighted terms must be below {show(largest)}, and they must add "
        f"up to more than {show(total)}. At {show(level / w, 2)}, both are about {show(level, 2)}.",
        slips=[
            ([0, 0], "That solution is the best by both functions."),
            (F.max(axis=0), "That solution is not the best by either function."),
        ],
        data={"F": F, "w": w},
        judge="judge_newcomer",
    )


def judge_newcomer(value: Array, F: Array, w: Array) -> tuple[float, str]:
    if value.min() < 0:
        return 0, "The objectives may not be negative."
    if (w * value).max() > (w * F).max(axis=1).min() - 1e-9:
        return 0, "Your solution does not beat all the others by the Tchebycheff function."
    if value @ w < (F @ w).min() + 1e-9:
        return 0, "No other solution has a lower weighted sum than yours."
    return 1, "The Tchebycheff function prefers your solution, and the weighted sum does not."
