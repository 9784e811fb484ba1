"""The questions of lesson 03b: penalties, stochastic ranking and the ε-constrained method."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ...checking.asking import (
    LETTERS,
    letters,
    listed,
    named,
    show,
    shuffled_letters,
    table,
    wide_table,
)
from ...checking.bank import question
from ...checking.form import choice, number, numbers, order
from ...checking.formulas import EPSILON_RULE, FEASIBILITY
from ...checking.question import Question
from ...checking.sketch import Panel, picture
from .rules import feasibility_first, stochastic_ranking, tolerate

LESSON = "03b"


def _solutions(n: int, rng: Generator, most: int) -> tuple[Array, Array]:
    """Different objectives and violations, from 1 to `most`. Two of the solutions are feasible."""
    f = 1 + rng.permutation(most)[:n]
    cv = 1 + rng.permutation(most)[:n]
    cv[rng.choice(n, 2, replace=False)] = 0
    return f, cv


@question("hand", "The smallest penalty weight", [FEASIBILITY])
def enough_weight(rng: Generator) -> Question | None:
    f, cv = _solutions(5, rng, 40)
    cv = cv / 10
    best = f[cv == 0].min()
    lower = np.flatnonzero(f < best)  # the infeasible solutions that win without a penalty
    needed = (best - f[lower]) / cv[lower]
    if len(lower) < 2:
        return None
    steps = [
        f"({best} − {f[i]}) / {show(cv[i])} = {w:.2f} for {LETTERS[i]}"
        for i, w in zip(lower, needed, strict=True)
    ]
    return Question(
        "A penalty method ranks solutions by f + weight × cv, and the lowest value is best."
        + wide_table(["Solution", "f", "cv"], np.column_stack([f, cv]))
        + "The weight grows from 0. At what weight does a feasible solution become the best?",
        number(decimals=2),
        needed.max(),
        f"The best feasible solution has f = {best}. An infeasible solution ties with it at the "
        f"weight {listed(steps)}. The weight must be large enough for all of them, so it is "
        f"{needed.max():.2f}. This depends on the units of f and cv, so no single weight suits "
        "every problem.",
        slips=[
            (needed.min(), "At that weight, another infeasible solution is still the best."),
            (
                needed[f[lower].argmin()],
                "The solution with the lowest f does not always need the largest weight.",
            ),
        ],
        data={"f": f, "cv": cv},
    )


@question("hand", "One sweep of stochastic ranking", [FEASIBILITY])
def one_sweep(rng: Generator) -> Question | None:
    f, cv = _solutions(5, rng, 20)
    heads = rng.random((1, 4)) < 0.5
    names = shuffled_letters(rng, 5)
    coins = ["heads" if coin else "tails" for coin in heads[0]]
    steps, current = [], np.arange(5)
    for k, coin in enumerate(coins):
        pair = current[k : k + 2]
        current = stochastic_ranking(f, cv, heads[:, : k + 1])
        name, values = ("f", f) if coin == "heads" or not cv[pair].any() else ("cv", cv)
        compared = f"{name}: {' against '.join(map(show, values[pair]))}"
        order_now = ", ".join(letters(current, names))
        steps.append([listed(letters(pair, names)), coin, compared, order_now])
    return Question(
        "Stochastic ranking starts with the solutions in this order, from left to right."
        + wide_table(["Solution", "f", "cv"], np.column_stack([f, cv]), names)
        + "One sweep compares the solutions in places 1 and 2, then 2 and 3, and so on, with one "
        "coin toss for each pair. On heads, or if both are feasible, it compares f. Otherwise it "
        "compares cv. The solution with the smaller value takes the left place. The four coins "
        f"show {listed(coins)}. What is the order after one sweep?",
        order("ABCDE", 5),
        letters(current, names),
        "The loser of each comparison is compared with the next solution in the list."
        + table(["Pair", "Coin", "Compared", "New order"], *steps)
        + "In one sweep, a loser can move all the way to the end, but a winner gains at most one "
        "place.",
        slips=[
            (
                letters(stochastic_ranking(f, cv, ~heads), names),
                "On heads, compare f. On tails, compare cv.",
            ),
            (
                letters(feasibility_first(f, cv), names),
                "That is the order of the feasibility-first rule. Make just one sweep.",
            ),
            (list(names), "That is the starting order. Some neighbours must swap places."),
        ],
        data={"f": f, "cv": cv, "heads": heads[0], "names": names},
    )


@question("picture", "The best solution for a given ε", [EPSILON_RULE])
def favourite(rng: Generator) -> Question | None:
    f, cv = _solutions(6, rng, 9)
    bound = rng.integers(2, 7) + 0.5
    best, best_feasible = tolerate(f, cv, bound)[0], feasibility_first(f, cv)[0]
    if best in (f.argmin(), best_feasible):
        return None
    points = np.column_stack([cv, f])
    panel = Panel(range(11), range(11), ("cv", "f")).dots(points, LETTERS)
    return Question(
        "Six solutions have one objective f, which is minimised, and a constraint violation cv. "
        f"Which solution does the ε-constrained method rank first if ε = {bound}?",
        choice("ABCDEF"),
        LETTERS[best],
        f"{listed(letters(cv <= bound))} have cv ≤ {bound}, so they count as feasible. Of those, "
        f"{LETTERS[best]} has the lowest f. Below ε, a smaller cv is no advantage. Above ε, a "
        f"lower f is no advantage. With ε = 0, {LETTERS[best_feasible]} would be first.",
        slips=[
            (LETTERS[f.argmin()], "That solution has the lowest f, but its cv is above ε."),
            (LETTERS[best_feasible], "That solution would be first if ε were 0."),
        ],
        data={"f": f, "cv": cv, "bound": bound},
        **picture(f"Six solutions at (cv, f): {named(points)}.", panel),
    )


@question("design", "A solution whose rank depends on the settings")
def splitter(rng: Generator) -> Question | None:
    weight, bound = rng.integers(2, 10), rng.integers(2, 13)
    best = (weight + 1) * (bound + 1) + rng.integers(5, 60)  # so that B's f is above 0
    cv = bound + 0.5
    f = best - (weight + 0.5) * cv
    return Question(
        f"Solution A is feasible, and has f = {best}, where f is minimised. Give the f and the cv "
        "of a solution B for which both of these are true, with no ties:\n\n"
        f"- The penalty method f + weight × cv prefers B at the weight {weight}, and A at the "
        f"weight {weight + 1}.\n"
        f"- The ε-constrained method prefers B at ε = {bound + 1}, and A at ε = {bound}.",
        numbers("f", "cv"),
        [f, cv],
        f"The condition on ε needs a cv above {bound} and at most {bound + 1}, such as "
        f"{cv}. The penalty method changes from B to A at the weight ({best} − f) / cv. To make "
        f"that weight {weight + 0.5}, take f = {show(f)}.",
        slips=[
            ([best - 1, cv], "The penalty method prefers A at both weights."),
            ([best - 1, 0], "That solution is feasible and has a lower f, so it always wins."),
        ],
        data={"best": best, "weight": weight, "bound": bound},
        judge="judge_splitter",
    )


def judge_splitter(value: Array, best: int, weight: int, bound: int) -> tuple[float, str]:
    f, cv = value
    if not (f < best and bound < cv <= bound + 1):
        return 0, f"The ε-constrained method must prefer A at ε = {bound}, and B at {bound + 1}."
    if not f + weight * cv < best < f + (weight + 1) * cv:
        return 0.4, "The condition on ε is met, but the condition on the penalty is not."
    return 1, "Both conditions are met."
