"""Lesson 11's pictures, and a stand-in for a slow simulation."""

import time
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from .... import Problem, Result, minimize
from ....problems.engineering import CAR_OBJECTIVES, car_side_impact
from ....study.statistics import ALPHA, rank_sum
from ...checking.verdict import NOT_STARTED, find, judge, relayed
from ...drawing.palette import BLUE, GREEN, GREY, INFEASIBLE, INK, ORANGE, PINK, PURPLE, RED
from ...drawing.plots import literal, objective_labels, plot_result
from ...drawing.style import Panel, Picture, canvas, dots, frame
from .chooser import Chooser

# Seven colours and five markers give 35 different pairs.
_COLOURS, _MARKERS = (BLUE, GREEN, RED, PURPLE, ORANGE, INK, PINK), "o^x+v"
_WITH_UNITS = {
    "radius": "radius (cm)",
    "height": "height (cm)",
    "metal": "metal (cm²)",
    "cost": "cost (cents)",
    "volume (maximised)": "volume (cm³)",
}


def guessing(result: Result) -> Picture:
    """Random car designs beside the optimised ones, for the same number of evaluations."""
    picture, panels = canvas("Random designs are worse than optimised ones", 2, 3.6)
    car = car_side_impact()
    F, G = car.evaluate(
        np.random.default_rng(1).uniform(car.lower, car.upper, (result.n_evals, car.n_var))
    )
    F = F[(G <= 0).all(axis=1)]
    for panel, j in zip(panels, (1, 2), strict=True):
        dots(panel, F[:, [0, j]], label="feasible random design", color=GREY, ms=1.5)
        dots(panel, result.F[:, [0, j]], result.algorithm, result.algorithm, ms=4)
        frame(panel, "", CAR_OBJECTIVES[0], CAR_OBJECTIVES[j])
    picture.suptitle(f"{result.n_evals:,} evaluations each", fontsize=11)
    return picture.with_key()


def yours_or_ours(name: str, answer: Any) -> Any:
    """The student's function, or the worked answer if the exercise is not started. Says which.

    A function that fails the exercise's check is still used: it may describe another problem.
    """
    exercise = find(name)
    with relayed():
        passed, message = judge(name, answer)
    if message == NOT_STARTED:
        print(f"Using the worked answer for the can, until my_{name} is written in the notebook.")
        return exercise.solution
    if passed:
        print(f"Using your {name}.")
    else:
        print(
            f"Using your {name}. It differs from the exercise's, so the results may differ from "
            "the text. If you did not mean to change it, see what `check` says."
        )
    return answer


def cans(results: Mapping[str, Result], problem: Problem | None = None) -> Picture:
    """Results for the can, in decision space and in objective space.

    If `problem` is given, its infeasible region is shaded.
    """
    first = next(iter(results.values()))
    tables = {label: result.table() for label, result in results.items()}
    return _designs("The best designs", tables, first, first.variable_names, problem)


def metals(result: Result, problem: Problem | None = None) -> Picture:
    """The result for the can with a price, with a colour and a marker for each metal.

    `problem` is the can without a choice of metal. If it is given, its infeasible region is shaded.
    """
    if "metal" not in result.options:
        return plot_result(result)
    table = result.table()
    tables = {str(metal): table[table["metal"] == metal] for metal in result.options["metal"]}
    sizes = [name for name in result.variable_names if name not in result.options]
    return _designs("The best designs, by their metal", tables, result, sizes, problem)


def _designs(
    title: str,
    tables: Mapping[str, pd.DataFrame],
    result: Result,
    variables: Sequence[str],
    problem: Problem | None,
) -> Picture:
    """One group of marks for each table. All names and ranges come from the student's problem."""
    objectives = result.objective_names
    if len(variables) != 2 or len(objectives) != 2 or not result.success:
        return plot_result(result)
    picture, (left, right) = canvas(title, 2)
    looks = zip(cycle(_COLOURS), cycle(_MARKERS))
    for (label, table), (colour, marker) in zip(tables.items(), looks, strict=False):
        if len(table):
            look: dict[str, Any] = {"color": colour, "marker": marker, "mew": 1.2, "ms": 4}
            dots(left, table[list(variables)], label=literal(label), **look)
            dots(right, table[list(objectives)], **look)
    if problem is not None and problem.n_var == 2:
        _shade_infeasible(left, problem)
    labels = [*map(literal, variables), *objective_labels(objectives, result.signs)]
    if tuple(variables) == ("radius", "height"):
        labels = [_WITH_UNITS.get(label, label) for label in labels]
    frame(left, "Decision space", *labels[:2])
    across = "left" if result.signs[0] > 0 else "right"
    up = "lower" if result.signs[1] > 0 else "upper"
    frame(right, f"Objective space: {up} {across} is better", *labels[2:])
    return picture.with_key()


def _shade_infeasible(panel: Panel, problem: Problem) -> None:
    """Shade where a problem of two variables is infeasible, and say which constraint fails."""
    steps = 150
    x, y = np.meshgrid(*np.linspace(problem.lower, problem.upper, steps).T)
    grid = np.column_stack([x.ravel(), y.ravel()])
    violated = problem.evaluate(grid)[1] > 0
    infeasible = violated.any(axis=1).reshape(steps, steps)
    panel.use_sticky_edges = False  # leave a margin, since the best designs often lie on a bound
    panel.contourf(x, y, infeasible, levels=[0.5, 1.5], colors=[INFEASIBLE])
    panel.fill([], [], color=INFEASIBLE, label="infeasible")
    for number, column in enumerate(violated.T, start=1):
        region = grid[column & (violated.sum(axis=1) == 1)]
        if len(region):
            middle = np.median(region, axis=0)
            panel.text(*middle, f"violates\nconstraint {number}", ha="center", va="center")


class Simulator:
    """Stands in for a slow program that crushes one can. Its formulas are made up.

    It gives no report for a thin and slender can, and raises at every `crash_every`th call.
    """

    def __init__(self, crash_every: int = 0, seconds: float = 0.002) -> None:
        self.crash_every, self.seconds = crash_every, seconds
        self.finished = self._calls = 0

    def __call__(self, radius: float, height: float, wall: float) -> dict[str, float] | None:
        self._calls += 1
        if self.crash_every and self._calls % self.crash_every == 0:
            raise ConnectionError("the licence server does not answer")
        time.sleep(self.seconds)
        self.finished += 1
        if wall < 0.14 and height > 3 * radius:
            return None
        return {
            "mass": 0.27 * wall * 2 * np.pi * radius * (radius + height),
            "volume": np.pi * radius**2 * height,
            "load": 90_000 * wall**2 / (1 + 0.15 * height / radius),
        }


def journal_map(journal: pd.DataFrame, result: Result) -> Picture:
    """Every can in the journal of a crush test: where the simulator failed, and what was best."""
    picture, (left, right) = canvas("Every can in the journal", 2, 3.7)
    failed, best = journal["mass"].isna(), result.table()
    feasible = (journal.filter(regex=r"^g\d+$") <= 0).all(axis=1)
    groups: list[tuple[pd.DataFrame, dict[str, Any]]] = [
        (journal[~failed & ~feasible], {"label": "infeasible", "color": GREY, "mfc": "none"}),
        (journal[feasible], {"label": "feasible", "color": INK, "ms": 2}),
        (journal[failed], {"label": "no report", "color": RED, "marker": "x", "mew": 1.2}),
        (best, {"label": "the result", "color": BLUE, "ms": 6}),
    ]
    for rows, look in groups:
        look = {"ms": 4} | look
        dots(left, np.column_stack([rows["height"] / rows["radius"], rows["wall"]]), **look)
        dots(right, rows[["mass", "volume"]], **look)
    frame(left, "Decision space", "height / radius", "wall (mm)")
    frame(right, "Objective space: upper left is better", "mass (g)", "volume (cm³)")
    return picture.with_key()


def scores(hv: pd.DataFrame, baseline: str = "DP-NSGA-III") -> Picture:
    """Each run's hypervolume, and each algorithm tested against `baseline`.

    `hv` has a column for each algorithm. The tests share the usual 5% between them.
    """
    picture, (panel,) = canvas("Hypervolume of each run, by algorithm", height=3.6)
    labels = []
    for place, name in enumerate(hv):
        across = place + np.linspace(-0.15, 0.15, len(hv))
        dots(panel, np.column_stack([across, hv[name]]), str(name), ms=7)
        labels.append(f"{name}\nmedian {hv[name].median():.3f}")
        if baseline in hv and name != baseline:
            mark, p = rank_sum(-hv[name], -hv[baseline])
            word = "unclear"
            if p < ALPHA / (hv.shape[1] - 1):
                word = "better" if mark == "+" else "worse"
            labels[-1] += f"\n{word}\np = {p:.2g}"
    title = "Each mark is one run. Higher is better"
    frame(panel, title, "", "hypervolume (HV)", xticks=range(hv.shape[1]), xticklabels=labels)
    return picture


def choose(
    result: Result | None = None, objectives: Sequence[str] = (), variables: Sequence[str] = ()
) -> Chooser:
    """An explorer for picking one design from `result`; by default, from a run on the car."""
    if result is None:
        result = minimize(car_side_impact(), max_evals=20_000, seed=1, progress=False)
    return Chooser(result, objectives, variables)
