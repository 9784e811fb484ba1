"""The questions of lesson 12: the main loop, its budget, and its bugs."""

import math
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import violation
from ...checking.asking import LETTERS, show
from ...checking.bank import question
from ...checking.form import choice, number, rows
from ...checking.formulas import CV, DP_NSGA3, EPSILON_SCHEDULE
from ...checking.question import Question

LESSON = "12"


@question("hand", "How many generations?", [DP_NSGA3])
def generations(rng: Generator) -> Question | None:
    n, budget = int(rng.integers(5, 26)) * 4, int(rng.integers(10, 60)) * 100
    count = budget // (2 * n) - 1
    return Question(
        f"DP-NSGA-III has N = {n} members in each population, and a budget of {budget:,} "
        "evaluations. It starts a generation only if the whole generation fits in the budget. How "
        "many generations does it run? The initial populations do not count as a generation.",
        number(decimals=0),
        count,
        f"Evaluating the two initial populations costs {2 * n}. In each generation, both "
        f"populations make N offspring, which costs {2 * n} more. The remaining "
        f"{budget - 2 * n:,} evaluations are enough for {count} whole generations, so the run ends "
        f"after {2 * n * (count + 1):,} evaluations. A single population would get about twice as "
        "many generations. That is the cost of having Population2.",
        slips=[
            (count + 1, "The initial populations cost 2N too, and only whole generations count."),
            (budget // n - 1, "There are two populations, and each makes N offspring."),
            (budget // n - 2, "Both populations make offspring, so a generation costs 2N."),
            (
                (budget - 2 * n) // (4 * n),
                "Each offspring is evaluated only once, although both populations can select it.",
            ),
        ],
        data={"n": n, "budget": budget},
    )


@question("hand", "When does ε become 0?", [DP_NSGA3])
def cut_off(rng: Generator) -> Question | None:
    n, budget = int(rng.integers(5, 16)) * 4, int(rng.integers(30, 90)) * 100
    limit = 9 * budget // 10
    if limit % (2 * n) == 0:
        return None
    first = math.ceil(limit / (2 * n))
    return Question(
        f"DP-NSGA-III has N = {n} members in each population, and a budget of {budget:,} "
        "evaluations. A generation uses ε = 0 if at least 90% of the budget has been used before "
        "its offspring are made. Generation 1 is the first after the initial populations. Which "
        "is the first generation that uses ε = 0?",
        number(decimals=0),
        first,
        f"The initial populations cost 2N = {2 * n} evaluations, and so does each generation. So "
        f"{2 * n}·k evaluations have been used before generation k. 90% of the budget is "
        f"{limit:,}. Generation {first - 1} begins at {2 * n * (first - 1):,}, which is below "
        f"that, and generation {first} begins at {2 * n * first:,}.",
        slips=[
            (first + 1, "The two initial populations have used some of the budget too."),
            (first - 1, "That generation begins just before 90% of the budget has been used."),
            (math.ceil(limit / n), "Both populations make offspring, so a generation costs 2N."),
        ],
        data={"n": n, "budget": budget},
    )


class _Step(NamedTuple):
    sentence: str  # with {} for the words that may be wrong
    right: str
    wrong: dict[str, str]  # other words, and what would then happen


_LOOP = [
    _Step(
        "Calculate ε from {}.",
        "the fraction of the budget used, and the initial mean cv",
        {
            "the fraction of the budget left, and the initial mean cv": "ε rises during the run",
            "the number of evaluations used, and the initial mean cv": "ε is 0 from the start",
            "the fraction of the budget used, and the current mean cv": (
                "cv₀ changes in each generation, so ε does not follow its schedule"
            ),
        },
    ),
    _Step(
        "Calculate each cv with the scales from {}.",
        "the initial Population1",
        {"the current Population1": "the scales keep changing, so cv cannot be compared with ε"},
    ),
    _Step(
        "Make Offspring1 from parents {}.",
        "in Population1, selected by cv and ε",
        {
            "in Population2, selected by cv and ε": "Population1 never has offspring",
            "in Population1, selected without the constraints": (
                "infeasible members become parents as often as feasible ones"
            ),
        },
    ),
    _Step(
        "Make Offspring2 from parents {}.",
        "in Population2, selected by front and survival score",
        {
            "in Population1, selected by front and survival score": (
                "Population2 never has offspring"
            ),
            "in Population2, selected by cv and ε": "Population2 does not ignore the constraints",
        },
    ),
    _Step(
        "Select the next Population1 from {}.",
        "Population1, Offspring1 and Offspring2",
        {
            "Offspring1 and Offspring2": "good members of Population1 are lost",
            "Population1 and Offspring1": "Population2 cannot help it to cross infeasible regions",
            "Population2, Offspring1 and Offspring2": "good members of Population1 are lost",
        },
    ),
    _Step(
        "Select the next Population2 from {}.",
        "Population2, Offspring1 and Offspring2",
        {
            "Population1, Offspring1 and Offspring2": "good members of Population2 are lost",
            "Population2 and Offspring2": "Population2 cannot select from Offspring1",
        },
    ),
    _Step(
        "Add {} to the number of evaluations used.",
        "2N",
        {"N": "the run uses nearly twice its budget", "4N": "the run uses about half its budget"},
    ),
]


@question("picture", "Find the mistake in the loop", [CV, EPSILON_SCHEDULE, DP_NSGA3])
def slip_in_loop(rng: Generator) -> Question | None:
    row = int(rng.integers(len(_LOOP)))
    broken, answer = _LOOP[row], LETTERS[row]
    mistake = str(rng.choice(list(broken.wrong)))
    steps = {LETTERS[i]: step.sentence.format(step.right) for i, step in enumerate(_LOOP)}
    corrected = steps[answer]
    steps[answer] = broken.sentence.format(mistake)
    return Question(
        "These steps should describe one generation of DP-NSGA-III, with N members in each "
        "population. Which step is wrong?",
        choice(steps),
        answer,
        f'Step {answer} should be: "{corrected}" With the mistake, {broken.wrong[mistake]}. A '
        "program with this mistake still runs, and on an easy problem its result may look good.",
        slips=[(letter, f"Step {letter} is correct.") for letter in steps if letter != answer],
    )


@question("design", "A test that finds the bug")
def catching_test(rng: Generator) -> Question | None:
    scale = rng.choice([10, 20, 25, 40, 50, 80, 100, 200], 2, replace=False)
    first = int(rng.integers(5, 15))
    cv = np.array([first, first + rng.integers(3, 12), rng.integers(35, 50)]) / 100
    G = 2 * cv[:, None] * scale * [[1, 0], [0, 1], [0, 1]]
    return Question(
        "A classmate's code has a bug. It calls `violation(G, G)` instead of `violation(G, G0)`, "
        "so it takes the scales from the current solutions, not from the initial population. A "
        "good test is a small case on which the correct code and the wrong code disagree. There "
        f"are two constraints, and the scales from `G0` are {show(scale)}.\n\n"
        "Find a `G` with three rows for which both of these are true:\n\n"
        f"- The correct code gives cv = {show(cv)}, in that order, each within 0.005.\n"
        "- The wrong code gives the **second** row a smaller cv than the first.",
        rows(3, "g₁", "g₂"),
        G.round(4),
        "The wrong code takes its scales from these three rows. If they all violated the same "
        "constraint, their order would not change, and the test would miss the bug. So let only "
        "the first row violate g₁, which makes its violation the largest. Let the other two "
        "violate g₂, where the second row's violation is small beside the third's. For the rows "
        f"{', '.join(map(show, G))}, the wrong code gives cv = {show(violation(G, G), 3)}.",
        slips=[
            (
                cv[:, None] * scale,
                "Rows that violate the constraints in the same proportions keep their order.",
            )
        ],
        data={"scale": scale, "cv": cv},
        judge="judge_test",
    )


def judge_test(G: Array, scale: Array, cv: Array) -> tuple[float, str]:
    right, wrong = violation(G, scale[None]), violation(G, G)
    remark = f"The correct code gives cv = {show(right, 3)}, and the wrong code {show(wrong, 3)}."
    if not np.all(abs(right - cv) <= 0.005 + 1e-9):
        return 0, remark
    return 1 if wrong[1] < wrong[0] - 1e-12 else 1 / 3, remark
