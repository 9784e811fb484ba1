"""The questions of lesson 11: writing a problem, resuming a run, and choosing a solution."""

from typing import Any

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ...checking.asking import LETTERS, lead, shuffled, wide_table
from ...checking.bank import question
from ...checking.form import choice, number, rows
from ...checking.formulas import FEASIBILITY, Formula
from ...checking.question import Question

LESSON = "11"
_JOURNAL = Formula(
    "The journal of a run",
    "A journal stores each finished evaluation, including one that failed. A run that resumes "
    "reads these results instead of simulating them again, and they count towards its budget.",
)
_PRODUCTS = [
    ("box", "height", "width"),
    ("beam", "depth", "width"),
    ("shelf", "length", "depth"),
    ("wing", "length", "width"),
]


@question("hand", "Write a requirement as a constraint", [FEASIBILITY])
def write_constraint(rng: Generator) -> Question | None:
    k, at_most = int(rng.integers(2, 6)), bool(rng.integers(2))
    product, a, b = _PRODUCTS[rng.integers(len(_PRODUCTS))]

    def difference(left: str, right: str) -> str:
        return f"`{left} - {right}`" if at_most else f"`{right} - {left}`"

    right = difference(a, f"{k} * {b}")
    requirement = f"`{a} {'<=' if at_most else '>='} {k} * {b}`"
    wrong = {
        difference(f"{k} * {b}", a): "That is negative when the requirement is not met.",
        difference(f"{k} * {a}", b): f"The {k} multiplies the wrong variable.",
        difference(b, f"{k} * {a}"): "Try it on one feasible design and one infeasible design.",
        requirement: "True or False does not say by how much a constraint is violated.",
        f"`abs({a} - {k} * {b})`": "That is satisfied only exactly at the limit.",
    }
    return Question(
        f"The {a} of a {product} must be **at {'most' if at_most else 'least'} {k} times** its "
        f"{b}. Which expression for g writes this as a constraint g ≤ 0?",
        working=f"The requirement is {requirement}. A constraint is a number that is at most 0 "
        "when the requirement is met. So take the side that should be smaller, and subtract the "
        f"other side: {right}. A positive value then tells the algorithm how far a design is from "
        "being feasible.",
        data={"a": a, "b": b, "k": k, "at_most": at_most},
        **shuffled(rng, right, wrong),
    )


@question("hand", "The most balanced pump")
def balanced_pump(rng: Generator) -> Question | None:
    def steps() -> Array:
        return np.array([0, *np.sort(rng.choice(np.arange(1, 10), 4, replace=False)), 10])

    price, flow, mixed = steps(), steps(), rng.permutation(6)
    normalised = np.column_stack([price, 10 - flow])[mixed] / 10
    F = np.column_stack([250 + 20 * price, 300 + 100 * flow])[mixed]
    larger = normalised.max(axis=1)
    if lead(larger) < 0.05:
        return None
    return Question(
        "These six pumps form a Pareto front. We want a low price and a **high** flow."
        + wide_table(["Pump", "Price", "Flow"], F)
        + "Normalise each objective so that its best value on the front is 0, and its worst is 1. "
        "For each pump, take the larger of its two normalised values. The most balanced pump is "
        "the one for which this is smallest. Which pump is it?",
        choice("ABCDEF"),
        LETTERS[larger.argmin()],
        "The best price is 250, and the worst is 450. The flow is maximised, so the best flow is "
        "1300, and the worst is 300. These are the normalised values:"
        + wide_table(["Pump", "Price", "Flow", "Larger"], np.column_stack([normalised, larger]))
        + f"The last row is smallest for {LETTERS[larger.argmin()]}. Each of the other pumps is "
        "farther from the ideal point in one of the two objectives.",
        slips=[
            (LETTERS[mixed.argmin()], "For the flow, the best value is the largest."),
            (LETTERS[normalised.sum(axis=1).argmin()], "Compare the larger values, not the sums."),
        ],
        data={"F": F},
    )


@question("hand", "Resuming an interrupted run", [_JOURNAL])
def resume(rng: Generator) -> Question | None:
    budget, minutes = int(rng.integers(8, 21)) * 40, int(rng.integers(2, 8))
    done, failed = int(rng.integers(90, budget - 50)), int(rng.integers(6, 30))
    left = budget - done
    return Question(
        f"One simulation takes {minutes} minutes, even if it fails, and simulations run one at a "
        f"time. A run has a budget of {budget} evaluations, with 40 in each generation. A power "
        f"cut stops it when its journal holds {done} evaluations, of which {failed} failed. You "
        "resume the run with the same seed and journal. How many **minutes** of simulation does "
        "it still need? Ignore the few evaluations that it repeats to check the simulator.",
        number(decimals=0),
        left * minutes,
        "With the same seed, the run makes the same offspring, so it can read their results from "
        f"the journal. This is true of all {done} evaluations, because a failed simulation is not "
        f"tried again. So {budget} − {done} = {left} simulations remain, and they take "
        f"{left * minutes} minutes. The result is the same as without the power cut.",
        slips=[
            (budget * minutes, "Finished evaluations are read from the journal."),
            ((left + failed) * minutes, "Failed simulations are stored too, and not repeated."),
            (
                (left + done % 40) * minutes,
                "The journal stores each evaluation at once, even in an unfinished generation.",
            ),
            (left, "That is the number of simulations. How long do they take?"),
        ],
        data={"budget": budget, "minutes": minutes, "done": done},
    )


_TANK_PROGRAM = """```python
import numpy as np
from dpnsga3_core import Problem, minimize


def tank(X):
    r, h = X.T
    cost = {prices[0]} * 2 * np.pi * r * h + {prices[1]} * 2 * np.pi * r**2
    volume = np.pi * r**2 * h
    return [cost, volume], [{least} - volume, h - {slim} * 2 * r]


problem = Problem(
    simulate=tank, lower=[0.5, 1], upper=[{widest}, {tallest}],
    variable_names=["radius", "height"], objective_names=["cost", "volume"],
    integers=["height"], maximize=["volume"],
)
tanks = minimize(problem, pop_size=20, max_evals=10_000, seed=1).X
```"""


def _tanks(X: Array, prices: Array, widest: float, tallest: int, least: int, slim: float) -> Array:
    """The cost and the volume of each feasible row of X."""
    r, h = X.T
    cost, volume = np.pi * r * (2 * prices[0] * h + 2 * prices[1] * r), np.pi * r**2 * h
    within = (r >= 0.5) & (r <= widest) & (h >= 1) & (h <= tallest) & (h % 1 == 0)
    return np.column_stack([cost, volume])[within & (volume >= least) & (h <= 2 * slim * r)]


def _hypervolume(F: Array, highest_cost: float) -> float:
    """The area that the tanks dominate, up to the reference point (highest_cost, 0)."""
    cost, volume = F[F[:, 0].argsort()].T
    widths = np.diff([*np.minimum(cost, highest_cost), highest_cost])
    return widths @ np.maximum.accumulate(volume)


def _good_tanks(rules: dict[str, Any]) -> Array:
    """Up to 20 Pareto-optimal tanks from a fine grid, spread evenly by cost."""
    radii = np.arange(round(rules["widest"] * 100), 49, -2) / 100
    r, h = (each.ravel() for each in np.meshgrid(radii, np.arange(1, rules["tallest"] + 1)))
    feasible = (np.pi * r**2 * h > rules["least"] + 1e-6) & (h < 2 * rules["slim"] * r - 1e-6)
    X = np.column_stack([r, h])[feasible]
    cost, volume = _tanks(X, **rules).T
    by_cost = cost.argsort()
    front = by_cost[volume[by_cost] >= np.maximum.accumulate(volume[by_cost])]
    wanted_costs = np.linspace(cost[front[0]], cost[front[-1]], 20)
    nearest = abs(cost[front, None] - wanted_costs).argmin(axis=0)
    return X[front[np.unique(nearest)]]


def _guesses(widest: float, tallest: int) -> list[Array]:
    """Answers that need no optimisation. A draw in which one of them earns points is not used."""
    heights = np.linspace(1, tallest, 20).round()
    all_widest = np.column_stack([np.full(20, widest), heights])
    evenly_growing = np.column_stack([np.linspace(0.5, widest, 20), heights])
    return [all_widest, evenly_growing]


@question("instance", "Optimise a tank")
def own_tank(rng: Generator) -> Question | None:
    widest, slim = rng.integers(20, 80) / 10, rng.integers(8, 21) / 10
    prices = np.sort(rng.choice(np.arange(10, 60), 2, replace=False))  # of the wall, and of an end
    tallest_feasible = int(2 * slim * widest)
    tallest = tallest_feasible + 2
    least = int(0.1 * np.pi * widest**2 * tallest)
    rules: dict[str, Any] = {
        "prices": prices,
        "widest": widest,
        "tallest": tallest,
        "least": least,
        "slim": slim,
    }
    best = _good_tanks(rules)
    F = _tanks(best, **rules)
    highest_cost = int(np.ceil(1.05 * F[:, 0].max() / 100) * 100)
    area = _hypervolume(F, highest_cost)
    full, none = int(0.97 * area), int(0.92 * area)
    for guess in _guesses(widest, tallest_feasible):
        if _hypervolume(_tanks(guess, **rules), highest_cost) > none:
            return None
    return Question(
        f"> A tank is a closed cylinder. Choose its radius, from 0.5 to {widest} m, and its "
        f"height, from 1 to {tallest} m in **whole** metres. Its wall costs {prices[0]} per square "
        f"metre, and its floor and its lid each cost {prices[1]} per square metre. Minimise its "
        f"cost, and maximise its volume. The volume must be at least {least} m³, and the height "
        f"may be at most {slim} times the **diameter**.\n\n"
        "Write this as a `Problem`, solve it, and give **at most 20** tanks. Use `pop_size=20`, "
        "because a larger population returns too many. Do not round the radii.\n\n"
        "Infeasible tanks are ignored. The others are marked by their hypervolume, with the "
        f"reference point at a cost of {highest_cost:,} and a volume of 0. A hypervolume of "
        f"{full:,} or more earns full points, and {none:,} or less earns none. A value between "
        "these earns a part of the points.",
        rows(20, "radius", "height", or_fewer=True),
        best,
        "List the height in `integers`, and the volume in `maximize`. Write each constraint as a "
        f"number that is at most 0 when it is satisfied.\n\n{_TANK_PROGRAM.format(**rules)}\n\n"
        "The tanks in the table are spread evenly along the Pareto front, and their hypervolume "
        f"is {area:,.0f}.",
        code="import numpy as np\n\nfrom dpnsga3_core import Problem, minimize",
        data={**rules, "dearest": highest_cost, "full": full, "none": none},
        judge="judge_tanks",
    )


def judge_tanks(X: Array, dearest: int, full: int, none: int, **rules: Any) -> tuple[float, str]:
    """`dearest` is the cost at the reference point. Stored assignments use that name."""
    F = _tanks(X, **rules)
    area = _hypervolume(F, dearest)
    remark = f"Feasible tanks: {len(F)} of {len(X)}. Their hypervolume is {area:,.0f}."
    return (area - none) / (full - none), remark
