"""The questions of lesson 00b: selection, crossover and fitness."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import crossover, mutate
from ...checking.asking import LETTERS, lead, letters, listed, show, table, wide_table
from ...checking.bank import question
from ...checking.form import choice, choices, number, rows
from ...checking.formulas import TOURNAMENT, Formula
from ...checking.question import Question
from ...checking.sketch import BLUE, Panel, picture

LESSON = "00b"
_SBX = Formula(
    "Simulated binary crossover (SBX)",
    "Parents with the values a and b have the offspring (a + b) / 2 ± β·(a − b) / 2, where β is "
    "the spread factor.",
)
_GENERATION = Formula(
    "One generation of an evolutionary algorithm",
    "Select parents, and make offspring from them by crossover and mutation. The best of the "
    "population and its offspring together then survive.",
)


@question("hand", "The mating pool", [TOURNAMENT])
def mating_pool(rng: Generator) -> Question | None:
    score = rng.choice(np.arange(25, 60), 6, replace=False) / 10
    a, b = rng.integers(6, size=(2, 6))
    winners = np.where(score[a] < score[b], a, b)
    losers = np.where(score[a] < score[b], b, a)
    pool = np.unique(winners)
    if np.any(a == b) or len(pool) != 3:
        return None
    pairs = [f"{x} against {y}" for x, y in zip(letters(a), letters(b), strict=True)]
    return Question(
        "A population has six members. A lower fitness value is better."
        + table(["Member", *"ABCDEF"], ["Fitness", *score])
        + f"Six binary tournaments are held: {', '.join(pairs)}. Which three members get at "
        "least one place in the mating pool?",
        choices("ABCDEF"),
        letters(pool),
        f"The lower value wins each tournament, so the winners are {', '.join(letters(winners))}. "
        f"They fill the six places of the mating pool, which go to {listed(letters(pool))}. A "
        "member's chance depends on its opponents, as well as on its fitness. This keeps the "
        "selection pressure moderate: good members are preferred, but the best one does not "
        "become the parent of all the offspring.",
        slips=[
            (letters(losers), "The lower fitness value wins a tournament."),
            (
                letters(score.argsort()[:3]),
                "Those are the best members, but a member gets a place only by winning.",
            ),
        ],
        data={"score": score, "a": a, "b": b},
    )


@question("hand", "Offspring from SBX", [_SBX])
def sbx_child(rng: Generator) -> Question | None:
    middle, half = rng.integers(16, 23) / 2, rng.integers(1, 5) / 2
    factor = rng.choice([0.6, 0.7, 0.8, 0.9, 1.1, 1.2, 1.3, 1.4])
    low, high = middle - half, middle + half
    return Question(
        f"Two parents have the diameters {show(low)} mm and {show(high)} mm. SBX crosses this "
        f"decision variable with the random spread factor β = {show(factor)}. What is the "
        "**larger** diameter of the two offspring, in mm, before mutation?",
        number(decimals=2),
        middle + factor * half,
        f"The parents are at {show(middle)} ± {show(half)}. SBX keeps their midpoint, and "
        f"multiplies their distance from it by β. So the offspring are at {show(middle)} ± "
        f"{show(factor * half)}, and the larger is {show(middle + factor * half)}. Similar parents "
        "have similar offspring. Once all members are alike, only mutation brings new values.",
        slips=[
            (factor * high, "β multiplies the distance from the parents' midpoint."),
            (middle + 2 * factor * half, "β multiplies half the distance between the parents."),
            (middle - factor * half, "That is the smaller of the two diameters."),
        ],
        data={"low": low, "high": high, "factor": factor},
    )


_FAULTS = {  # what is wrong, and how the best fitness value then changes
    "copies": (
        "the offspring are exact copies of their parents",
        "stays the same, because no new solution is made",
    ),
    "no elitism": (
        "the offspring always replace the whole population",
        "goes both down and up, because a good solution can be lost",
    ),
    "backwards": (
        "the solutions with the highest values survive",
        "rises and never falls, because the best solutions are removed",
    ),
    "none": (
        "nothing is wrong",
        "falls and never rises, because the best solution always survives",
    ),
}


def _best_values(fault: str, rng: Generator) -> Array:
    """Minimise a sum of squares with eight members, and return each generation's best value."""
    lower, upper = np.full(4, -2.0), np.full(4, 2.0)
    X = rng.uniform(lower, upper, (8, 4))
    best = []
    for _ in range(13):
        fitness = (X**2).sum(axis=1)
        best.append(fitness.min())
        a, b = rng.integers(8, size=(2, 8))
        offspring = X[np.where(fitness[a] < fitness[b], a, b)]
        if fault != "copies":
            offspring = crossover(offspring[:4], offspring[4:], rng)
            offspring = mutate(offspring, lower, upper, rng, eta=3)
        X = offspring if fault == "no elitism" else np.vstack([X, offspring])
        ranked = X[(X**2).sum(axis=1).argsort()]
        X = ranked[-8:] if fault == "backwards" else ranked[:8]
    return np.round(best, 1)


def _clear_run(fault: str, rng: Generator) -> Array:
    """A run in which the fault is easy to see."""
    while True:
        run = _best_values(fault, rng)
        steps = np.diff(run)
        change = min(steps.max(), -steps.min()) if fault == "no elitism" else np.ptp(run)
        if run[0] > 1.5 and (fault == "copies" or change > max(0.5, run.max() / 10)):
            return run


@question("picture", "Which run has the fault?", [_GENERATION])
def broken_run(rng: Generator) -> Question | None:
    faults = [str(fault) for fault in rng.permutation(list(_FAULTS))]
    asked = str(rng.choice(["copies", "no elitism", "backwards"]))
    runs = [_clear_run(fault, rng) for fault in faults]
    panels, signs, values = [], {}, []
    for letter, fault, run in zip("ABCD", faults, runs, strict=True):
        y_ticks = np.linspace(0, 4 * np.ceil(run.max() / 4), 3)
        panel = Panel(range(0, 13, 4), y_ticks, ("generation", "fitness"), letter, (140, 80))
        panels.append(panel.line(list(enumerate(run)), colour=BLUE))
        cause, effect = _FAULTS[fault]
        signs[letter] = f"If {cause}, the best value {effect}."
        values.append(f"{letter}: {show(run)}.")
    answer = LETTERS[faults.index(asked)]
    return Question(
        "Each panel shows the best (lowest) fitness value in the population during one run. One "
        "run is correct, and each of the others has a different fault. Which run has this fault: "
        f"**{_FAULTS[asked][0]}**?",
        choice("ABCD"),
        answer,
        "\n".join(f"- {letter}: {sign}" for letter, sign in signs.items()),
        slips=[(letter, sign) for letter, sign in signs.items() if letter != answer],
        data={"runs": runs, "asked": asked},
        **picture(f"The values in generations 0 to 12. {' '.join(values)}", *panels),
    )


@question("design", "A weight that makes one design win")
def winning_weight(rng: Generator) -> Question | None:
    mass = np.sort(rng.choice(np.arange(4, 40), 5, replace=False)) * rng.choice([0.1, 1, 10])
    sag = np.sort(rng.choice(np.arange(4, 40), 5, replace=False))[::-1] / 10
    ties = -np.diff(mass) / np.diff(sag)  # the weights at which neighbours are equally good
    if np.any(ties[1:] < 1.2 * ties[:-1]):
        return None
    target = int(rng.integers(1, 4))
    low, high = ties[target - 1 : target + 1]
    w = float(f"{np.sqrt(low * high):.3g}")
    if lead(mass + w * sag) < 1e-3:
        return None
    lighter, chosen, heavier = letters([target - 1, target, target + 1])
    return Question(
        "We want a design with a low mass and a low sag (the distance by which it bends). Let its "
        "fitness be mass + w × sag, where a lower value is better."
        + wide_table(["Design", "Mass (kg)", "Sag (mm)"], zip(mass, sag, strict=True))
        + f"Find a weight w for which **{chosen}** is better than each of the other designs.",
        number(),
        w,
        f"{chosen} is heavier than {lighter} and sags less. So it wins only if w is above (extra "
        f"mass) / (sag saved) = {show(low, 3)}. In the same way, {heavier} beats {chosen} when w "
        f"is above {show(high, 3)}. Any w between these two values is right, such as {show(w)}. "
        "When two objectives are added together, the weight decides which design is best.",
        slips=[(1, "The lesson uses w = 1, but this question needs another weight.")],
        data={"mass": mass, "sag": sag, "target": target},
        judge="judge_weight",
    )


def judge_weight(w: Array, mass: Array, sag: Array, target: int) -> tuple[float, str]:
    score = mass + w * sag
    if lead(score) < 1e-9:
        return 0, "With that weight, two designs tie for first place."
    return score.argmin() == target, f"With that weight, {LETTERS[score.argmin()]} wins."


_BELLS = '''import numpy as np

from dpnsga3_core.textbook import crossover, mutate

rng = np.random.default_rng()
tonnes = np.array({tonnes})
reach = np.array({reach})  # half the distance between the rods' tops, in m
lower, upper = np.tile([0.3, 4.0], 6), np.tile([3.0, 16.0], 6)


def score_of(X):
    """The fitness of each row of X: depth 1, diameter 1, depth 2, diameter 2, and so on."""
    depth, area = X[:, 0::2], np.pi * X[:, 1::2] ** 2 / 4
    length = np.hypot(reach, depth)
    mass = 0.0157 * area * length
    sag = 24.5 * tonnes * length**3 / (area * depth**2)
    return (mass + sag).mean(axis=1)'''


def _bell_score(X: Array, tonnes: Array, reach: Array) -> float:
    depth, area = X[:, 0], np.pi * X[:, 1] ** 2 / 4
    length = np.hypot(reach, depth)
    return np.mean(0.0157 * area * length + 24.5 * tonnes * length**3 / (area * depth**2))


@question("instance", "Optimise the rods for six bells")
def own_bells(rng: Generator) -> Question | None:
    tonnes = np.geomspace(0.1, 8, 6)[rng.permutation(6)] * rng.uniform(0.9, 1.1, 6)
    tonnes, reach = tonnes.round(2), rng.uniform(0.4, 2.5, 6).round(2)
    area = np.sqrt(2 * 24.5 * tonnes / 0.0157)
    best = np.column_stack([reach, np.sqrt(4 * area / np.pi)]).round(2)
    lowest = _bell_score(best, tonnes, reach)
    full, none = round(1.005 * lowest, 3), round(1.05 * lowest, 3)
    return Question(
        "Each of six bells hangs from two rods. Choose a depth and a rod diameter for each bell, "
        "within the bounds, to minimise the fitness function `score_of`. You may copy your "
        "`my_pick_parents`, `my_survivors` and `my_evolve` from the lesson. If `x` is your best "
        "solution, your answer is `x.reshape(6, 2)`.\n\n"
        f"A value of {full} or less earns full points, and {none} or more earns none. A value "
        "between these earns a part of the points.",
        rows(6, "depth", "diameter"),
        best,
        "Guessing does not work, because all twelve decision variables must be good at once. "
        "`X = my_evolve(score_of, lower, upper, 40, 300, rng)` is enough, and its best row is "
        f"`X[score_of(X).argmin()]`. The lowest possible value is {lowest:.3f}. At this optimum, "
        "the rods hang at 45°, so each depth equals its reach, and heavier bells have thicker "
        "rods.",
        code=_BELLS.format(tonnes=tonnes.tolist(), reach=reach.tolist()),
        data={"tonnes": tonnes, "reach": reach, "full": full, "none": none},
        judge="judge_bells",
    )


def judge_bells(
    X: Array, tonnes: Array, reach: Array, full: float, none: float
) -> tuple[float, str]:
    if np.any((X < [0.3, 4]) | (X > [3, 16])):
        return 0, "Each depth must be from 0.3 to 3, and each diameter from 4 to 16."
    score = _bell_score(X, tonnes, reach)
    return (none - score) / (none - full), f"Your fitness value is {score:.3f}."
