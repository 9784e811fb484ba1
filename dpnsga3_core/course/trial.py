"""Run the whole algorithm with a student's step in it, beside the original."""

import os
from collections import deque
from typing import Any

from IPython.display import display

from .. import DPNSGA3, Generation, get_problem, igd, minimize
from .checking import NOT_STARTED, find
from .exercises.exercise import Answer, Trial
from .plots import landscape, side_view
from .style import Picture, canvas, dots


def run_with(name: str, answer: Answer, seed: int = 1) -> None:
    """Run DP-NSGA-III twice from one seed, once with `answer` as its step `name`, and draw both.

    The answer need not be right: seeing what a wrong one does is half the fun.
    """
    trial = find(name).trial
    if trial is None:
        raise ValueError(f"{name!r} is not a step that DP-NSGA-III lets you replace.")
    if os.environ.get("NBGRADER_EXECUTION"):
        return  # it earns no marks, and a slow answer must not time the grader out
    try:
        display(compare(trial, answer, seed))
    except NotImplementedError:
        print(NOT_STARTED)


def compare(trial: Trial, answer: Answer, seed: int = 1) -> Picture:
    problem = get_problem(trial.problem, trial.n_obj)
    picture, panels = canvas(f"Your {trial.step} beside the original", 2, height=4.5)
    changes: dict[str, dict[str, Any]] = {
        f"With your {trial.step}": {trial.step: answer},
        "Original": {},
    }
    for panel, (title, change) in zip(panels, changes.items(), strict=True):
        last: deque[Generation] = deque(maxlen=1)
        algorithm = DPNSGA3(auxiliary=trial.auxiliary, **change)
        sizes: dict[str, Any] = {"pop_size": trial.pop_size, "max_evals": trial.max_evals}
        result = minimize(
            problem, algorithm, seed=seed, callback=last.append, progress=False, **sizes
        )
        if result.interrupted:
            raise KeyboardInterrupt
        score = (
            f"IGD {igd(result.F, problem.pareto_front()):.4f}"
            if result.success
            else "nothing feasible"
        )
        limit = max(trial.limit, 1.1 * side_view(result.population.F).max())
        landscape(panel, problem, f"{title}: {score}", min(limit, 12))
        if last[0].auxiliary is not None:
            dots(panel, side_view(last[0].auxiliary.F), "Population2", "Population2", ms=8)
        dots(panel, side_view(result.population.F), "Population1", "Population1")
    picture.suptitle(
        f"{problem.name}, M = {trial.n_obj}, N = {trial.pop_size}, "
        f"{trial.max_evals:,} evaluations, "
        f"seed {seed} (lower IGD is better)",
        fontsize=10,
    )
    return picture.with_key(5)
