"""Lesson 09: which run to show, and how to read parallel coordinates."""

import numpy as np

from .... import ALGORITHMS, Generation, get_problem, igd, minimize
from ...._arrays import Floats
from ....algorithm.directions import unit_directions
from ....problems.budgets import paper_budget
from ...drawing.controls import choice, slider
from ...drawing.explorer import Explorer
from ...drawing.figures import median_runs, stored_runs
from ...drawing.palette import BLUE, GREY, INK, MARKS, PALE
from ...drawing.plots import parallel_lines
from ...drawing.style import Panel, Panels, Picture, canvas, diagram, dots, frame, log_ticks
from .exercises import mystery_populations
from .laboratory import FRAMES, Frame, Laboratory  # noqa: F401 - all three were released here


def best_and_median() -> Picture:
    title = "C1DTLZ3, M = 3: the 30 stored runs of each algorithm"
    picture, (panel,) = canvas(title, height=3.6)
    picture.shows = (
        "Every algorithm's best run has an IGD near 0.05. The median run is near that too for "
        "C-TAEA and DP-NSGA-III, but at about 8 for the other three."
    )
    runs = stored_runs().query("problem == 'C1DTLZ3' and n_obj == 3")
    for row, name in enumerate(ALGORITHMS):
        scores = runs.igd[runs.algorithm == name].to_numpy()
        middle = median_runs().igd["C1DTLZ3", 3, name]
        spread = np.column_stack([scores, row + np.linspace(-0.32, 0.32, len(scores))])
        dots(panel, spread, label="a run", color=GREY, ms=3.5)
        dots(panel, (scores.min(), row), label="the best run", color=BLUE, marker="*", ms=14)
        dots(panel, (middle, row), label="the median run", mfc="none", ms=17)
    frame(panel, title, "IGD (lower is better)", "", xscale="log", ylim=(4.6, -0.6))
    panel.set_yticks(range(len(ALGORITHMS)), ALGORITHMS)
    panel.set_xticks([0.05, 0.1, 1, 8], ["0.05", "0.1", "1", "8"])
    return picture.with_key()


def _sets() -> dict[str, Floats]:
    """Variations on 28 solutions spread over the unit sphere. The first is in the middle."""
    F = unit_directions(3, 28)
    F = F[np.argsort(F.max(axis=1).round(6), kind="stable")]

    def on_sphere(points: Floats) -> Floats:
        return np.asarray(points / np.linalg.norm(points, axis=1, keepdims=True))

    return {
        "well spread": on_sphere(F),
        "not converged": 1.5 * on_sphere(F),
        "one corner missing": on_sphere(F * [1, 1, 0.5] + F[:, 2:] * [0.5, 0.5, 0]),
        "crowded in the middle": on_sphere(F + 2),
    }


def _line_axes(panel: Panel, title: str, n_obj: int, top: float) -> None:
    places = np.arange(1, n_obj + 1)
    panel.fill_between(places, 0, 1, color="#EEEEEE", lw=0, label="range of the Pareto front")
    panel.plot(places, np.ones(n_obj), color=INK, lw=0.9, ls="--")
    panel.vlines(places, 0, top, color=PALE, lw=1)
    frame(panel, title, "objective", "value", xlim=(0.9, n_obj + 0.1), ylim=(0, top), xticks=places)


def both_ways() -> Explorer:
    sets, front = _sets(), get_problem("C1DTLZ3", 3).pareto_front()

    def draw(panels: Panels, name: str, number: int) -> str:
        F, (scatter, lines) = sets[name], panels
        chosen = F[number - 1]
        # A corner view of three axes, drawn flat: f1 comes towards the left, f2 towards the right.
        view = np.array([[-0.87, -0.5], [0.87, -0.5], [0, 1]])
        dots(scatter, front[::3] @ view, color="#E4E4E4", ms=6, zorder=0)
        for axis, label in zip(view, ("f₁", "f₂", "f₃"), strict=True):
            scatter.plot(*np.array([[0, 0], 1.6 * axis]).T, color=GREY, lw=1)
            scatter.text(*1.75 * axis, label, ha="center", va="center")
        dots(scatter, F @ view, label="a solution", color=BLUE, ms=6)
        dots(scatter, chosen @ view, label="the chosen solution", marker="D", ms=9)
        diagram(scatter, "As a scatter plot", xlim=(-1.7, 1.7), ylim=(-1.1, 1.9), aspect="equal")
        _line_axes(lines, "In parallel coordinates", 3, 1.6)
        parallel_lines(lines, F, color=BLUE)
        lines.plot([1, 2, 3], chosen, color=INK, lw=2.5, marker="D", ms=8, clip_on=False)
        return "The chosen solution has f₁ = {:.2f}, f₂ = {:.2f} and f₃ = {:.2f}.".format(*chosen)

    controls = {"name": choice("Set", sets), "number": slider("Chosen solution", 1, 28, 14)}
    return Explorer("One set of solutions, as points and as lines", draw, controls)


def mysteries() -> Picture:
    picture, panels = canvas("Four populations, A to D, in parallel coordinates", 4, 5.4, 2)
    for panel, (letter, F) in zip(panels, mystery_populations().items(), strict=True):
        _line_axes(panel, letter, F.shape[1], 1.4)
        parallel_lines(panel, F, color=BLUE)
        peaks = ", ".join(f"{each:.1f}" for each in F.max(axis=0))
        picture.shows += f"In {letter} the lines go down to {F.min():.1f}, and peak at {peaks}. "
    return picture.with_key()


def longer_runs() -> Picture:
    """NSGA-III's IGD over time on Figure 9's problem, with twice the paper's budget."""
    title = "NSGA-III on DC3DTLZ3, M = 3, with twice the budget"
    picture, (panel,) = canvas(title, height=3.6)
    picture.shows = "In three runs the IGD falls early, and then stays far above DP-NSGA-III's."
    for seed in (1, 2, 3):
        percent, scores = _igd_over_time(seed).T
        panel.plot(percent, scores, color=MARKS["NSGA-III"]["color"], label="a run of NSGA-III")
    goal = median_runs().igd["DC3DTLZ3", 3, "DP-NSGA-III"]
    panel.axhline(goal, color=BLUE, ls="--", label="where DP-NSGA-III's median run ends")
    panel.axvline(100, color=INK, ls=":", label="the paper's budget")
    below, left = "evaluations (% of the paper's budget)", "IGD (log scale; lower is better)"
    frame(panel, title, below, left, yscale="log", xlim=(0, 200), ylim=(0.02, 100))
    log_ticks(panel, [0.1, 1, 10, 100])
    return picture.with_key(3)


def _igd_over_time(seed: int) -> Floats:
    """Rows of (per cent of the paper's budget, IGD), for every tenth generation."""
    problem = get_problem("DC3DTLZ3", 3)
    budget, front = paper_budget(problem.name, problem.n_obj), problem.pareto_front()
    rows = []

    def record(step: Generation) -> None:
        if step.number % 10 == 0:
            rows.append((100 * step.n_evals / budget, igd(step.main.F[step.main.feasible], front)))

    minimize(problem, "NSGA-III", seed=seed, max_evals=2 * budget, callback=record, progress=False)
    return np.array(rows)


def laboratory() -> Explorer:
    return Laboratory()
