"""The questions of lesson 03: the ε schedule, and the tournament that uses it."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import epsilon
from ...checking.asking import LETTERS, letters, listed, show, shuffled_letters, table
from ...checking.bank import question
from ...checking.form import choice, number, numbers
from ...checking.formulas import EPSILON_RULE, EPSILON_SCHEDULE, TOURNAMENT, Formula
from ...checking.question import Question
from ...checking.sketch import BLUE, Panel, picture

LESSON = "03"
_MAIN_TOURNAMENT = Formula(
    "Population1's tournament",
    "If both members have cv ≤ ε, the winner is chosen at random. Otherwise, the smaller cv wins.",
)


@question("hand", "The value of ε", [EPSILON_SCHEDULE])
def tolerance_now(rng: Generator) -> Question | None:
    cv = rng.permutation([0, *rng.integers(2, 21, 4)]) / 20
    budget, t = int(rng.choice([10, 20, 40, 50])) * 1000, rng.choice([0.3, 0.35, 0.45, 0.5])
    cv0, spent = cv.mean(), round(t * budget)
    return Question(
        "The schedule is ε = cv₀ / (1 + exp(20·(t − 0.4))). A run's initial population had five "
        f"members, with the constraint violations cv = {show(cv)}. The run has now used {spent:,} "
        f"of its {budget:,} evaluations. What is ε?",
        number(decimals=3),
        epsilon(t, cv0),
        f"cv₀ is the mean cv of the whole initial population, {show(cv0)}. The fraction of the "
        f"budget that has been used is t = {show(t)}. So the exponent is {show(20 * (t - 0.4))}, "
        f"and ε = {show(cv0)} / {1 + np.exp(20 * (t - 0.4)):.3f} = {epsilon(t, cv0):.3f}. To check "
        "this, note that ε is half of cv₀ at t = 0.4, so now it must be "
        f"{'more' if t < 0.4 else 'less'} than half.",
        slips=[
            (epsilon(t, cv.max()), "cv₀ is the initial population's mean cv, not its largest."),
            (epsilon(t, cv.sum() / 4), "The feasible member counts in the mean too, with cv = 0."),
            (cv0 - epsilon(t, cv0), "Check the sign of the exponent: ε falls during the run."),
            (epsilon(1 - t, cv0), "t is the fraction that has been used, not the fraction left."),
        ],
        data={"cv": cv, "spent": spent, "budget": budget},
    )


@question("hand", "The probability of winning a tournament", [TOURNAMENT, _MAIN_TOURNAMENT])
def duel_chance(rng: Generator) -> Question | None:
    n, tolerated = int(rng.integers(5, 9)), int(rng.integers(2, 5))
    ranked = np.sort(rng.choice(np.arange(0, 19), n, replace=False)) / 20
    bound, place = ranked[tolerated - 1] + 0.02, int(rng.integers(tolerated))
    cv = rng.permutation(ranked)
    member = int(np.flatnonzero(cv == ranked[place])[0])
    others = n - tolerated
    pairs_won = n**2 - others**2  # by the ε-feasible members together
    chance = pairs_won / (tolerated * n**2)
    return Question(
        f"Population1 has {n} members, and ε = {show(bound)}."
        + table(["Member", *LETTERS[:n]], ["cv", *cv])
        + "A binary tournament chooses two members at random. It may choose the same member "
        "twice, and that member then wins. What is the probability, from 0 to 1, that "
        f"**{LETTERS[member]}** is the winner of one tournament?",
        number(decimals=3),
        chance,
        f"{listed(letters(cv <= bound))} are ε-feasible, so the tournament treats them as equal. "
        f"There are {n} × {n} = {n * n} equally likely pairs. An ε-feasible member wins unless "
        f"the pair contains none, which is true of {others} × {others} = {others**2} of them. So "
        f"the ε-feasible members share {pairs_won} pairs equally, and each has the probability "
        f"{pairs_won} / ({tolerated} × {n * n}) = {chance:.3f}.",
        slips=[
            (
                (2 * (n - place) - 1) / n**2,
                "Between two ε-feasible members, the winner is random. A smaller cv does not help.",
            ),
            (1 / tolerated, "Another member wins when no ε-feasible member is in the pair."),
            (1 / n, "An ε-feasible member beats any member that is not ε-feasible."),
            (chance * n / 2, "Include the probability that it is chosen for the tournament."),
        ],
        data={"cv": cv, "bound": bound, "member": member},
    )


@question("picture", "Which valley is preferred?", [EPSILON_RULE])
def open_valley(rng: Generator) -> Question | None:
    levels = rng.choice(np.arange(1, 8), 6, replace=False) / 10
    bound = rng.integers(2, 6) / 10 + 0.05
    best = int(rng.integers(1, 5))  # the number of valleys that are nearer than the winner's
    above, below = levels[levels > bound], levels[levels < bound]
    if len(above) < best or len(below) < 2:
        return None
    farther = rng.permutation([*above[best:], *below[1:]])
    cv = np.array([*above[:best], below[0], *farther])  # from the nearest valley to the farthest
    names = shuffled_letters(rng, 6)
    distance = np.linspace(0.5, 6.5, 145)
    bottom = cv[np.clip(distance.round().astype(int), 1, 6) - 1]
    curve = np.column_stack([distance, bottom + (0.9 - bottom) * np.sin(np.pi * distance) ** 2])
    axes = ("distance from the Pareto front", "cv")
    panel = Panel(range(8), np.arange(10) / 10, axes, size=(300, 160))
    panel.line(curve, colour=BLUE).dots(np.column_stack([np.arange(1, 7), cv]), large=True)
    for i, name in enumerate(names):
        panel.label((i + 0.78, cv[i] - 0.115), name)
    points = [f"{name} at distance {i + 1} with cv = {show(cv[i])}" for i, name in enumerate(names)]
    return Question(
        "Six solutions lie at the bottoms of six valleys of the constraint violation cv. A "
        "solution that is nearer to the Pareto front is better in every objective. With "
        f"**ε = {show(bound)}**, which solution does the ε-constrained method prefer to all the "
        "others?",
        choice("ABCDEF"),
        names[best],
        f"{listed(letters(cv <= bound, names))} have cv ≤ ε, so they count as feasible and beat "
        "the others. Among them, only the objectives matter, so the nearest one wins: "
        f"{names[best]}. The peaks between the valleys do not matter, because offspring can jump "
        f"over them. With ε = 0 the winner would be {names[cv.argmin()]}, which has the lowest cv "
        "but is farther from the front.",
        slips=[
            (names[cv.argmin()], "Among ε-feasible solutions, a smaller cv is no advantage."),
            (names[0], "That solution has the best objectives, but is it ε-feasible?"),
        ],
        data={"cv": cv, "bound": bound, "names": names},
        **picture(f"Six solutions: {listed(points)}. Between them, cv rises to 0.9.", panel),
    )


@question("design", "Design an ε schedule")
def schedule_to_order(rng: Generator) -> Question | None:
    cv0 = rng.integers(10, 19) / 20
    valley, trap = rng.integers(4, 9) / 20, rng.integers(2, 9) / 100
    early = int(rng.integers(4, 13)) * 5  # per cent of the budget
    late = early + int(rng.integers(2, 6)) * 5
    first, last = np.log(cv0 / valley - 1), np.log(cv0 / trap - 1)  # the exponents at those levels
    least = (last - first) / (late - early) * 100
    cap = int(np.ceil(1.25 * least))
    steepness = round((least + cap) / 2, 1)
    midpoint = round((early + late) / 200 - (first + last) / 2 / steepness, 3)
    return Question(
        f"Let ε = cv₀ / (1 + exp(steepness·(t − midpoint))), with cv₀ = {show(cv0)}. Here t is the "
        "fraction of the evaluation budget that has been used. A solution is ε-feasible while its "
        "cv is at most ε. Choose the midpoint and the steepness so that all of these are true:\n\n"
        f"- A solution with cv = {show(valley)} is still ε-feasible at t = {show(early / 100)}.\n"
        f"- A solution with cv = {show(trap)} is no longer ε-feasible at t = {show(late / 100)}.\n"
        f"- The steepness is above 0, and at most {cap}.",
        numbers("midpoint", "steepness"),
        [midpoint, steepness],
        "ε equals a given cv when the exponent is ln(cv₀ / cv − 1). So the exponent must be at "
        f"most {show(first, 3)} at t = {show(early / 100)}, and above {show(last, 3)} at t = "
        f"{show(late / 100)}. To rise so far in that time, it needs a steepness above {least:.2f}. "
        f"Take {steepness}, and move the midpoint until both conditions hold, for example to "
        f"{show(midpoint)}. The steepness sets how fast ε falls, and the midpoint sets when.",
        slips=[([0.4, 20], "That is the paper's schedule, which does not meet these conditions.")],
        data={"cv0": cv0, "levels": [valley, trap], "times": [early / 100, late / 100], "cap": cap},
        judge="judge_schedule",
    )


def judge_schedule(
    value: Array, cv0: float, levels: Array, times: Array, cap: int
) -> tuple[float, str]:
    midpoint, steepness = value
    if not 0 < steepness <= cap:
        return 0, f"The steepness must be above 0, and at most {cap}."
    early, late = cv0 / (1 + np.exp(steepness * (times - midpoint)))
    high_enough, low_enough = early >= levels[0] - 1e-9, late < levels[1]
    return high_enough and low_enough, (
        f"At t = {times[0]} your ε is {early:.4f}, which is "
        f"{'high enough' if high_enough else 'too low'}. At t = {times[1]} it is {late:.4f}, "
        f"which is {'low enough' if low_enough else 'too high'}."
    )
