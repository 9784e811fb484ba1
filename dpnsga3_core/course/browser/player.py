"""`play`: any runs that kept their history, side by side. `js/player.js` draws them."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from ..._inputs import look_up, suggests_keywords
from ...problems import PROBLEMS, Benchmark, Problem, get_problem
from ...result import Result
from ..drawing.plots import SIDE_LABELS
from ..drawing.style import subscript
from .background import background, explored, has_map
from .player_data import ARCHIVE, BROODS, player_data  # noqa: F401 - two were released here
from .player_still import still
from .widget import BrowserWidget


@suggests_keywords
def play(
    results: Result | Mapping[str, Result],
    problem: Problem | None = None,
    *,
    by_origin: bool = False,
    view: str | None = None,
    start: int | None = None,
    title: str | None = None,
) -> BrowserWidget:
    """Play a run made with `history=True`, or a dict of labelled runs side by side at equal cost.

    Parameters
    ----------
    problem
        A benchmark brings its Pareto front and its infeasible region. By default it is looked up
        by the name in the results. For another problem with two objectives, the infeasible region
        is guessed from the runs' own solutions.
    by_origin
        Give each population a panel, and mark each member by its origin: the initial population,
        Offspring1 or Offspring2.
    view
        What to open with: "map" (M = 2, or a side view of the DTLZ3 problems at M = 3),
        "3d" (M = 3) or "lines" (parallel coordinates). By default the first that is possible.
    start
        The generation of the last run to open on. By default, the middle of the action.
    """
    runs = _labelled(results)
    first = next(iter(runs.values()))
    n_obj = first.population.F.shape[1]
    benchmark = _benchmark(problem, first, n_obj)
    names, signs = _names(first), first.signs
    flat = has_map(benchmark) if benchmark else n_obj == 2
    possible = {"map": flat, "3d": n_obj == 3, "lines": True}
    views = [name for name in possible if possible[name]]

    histories = {label: (run.algorithm, run.history) for label, run in runs.items()}
    data = player_data(histories, signs, benchmark, by_origin, start)
    if benchmark:
        limit = max(np.max(panel["ends"]) for panel in data["panels"])
        regions = background(benchmark, limit)
    else:
        steps = [step for run in runs.values() for step in run.history]
        regions = explored(steps[:: 1 + len(steps) // 400], signs) if flat else {}
    data |= {
        "names": names,
        "mapNames": list(SIDE_LABELS) if n_obj == 3 else names,
        "oneScale": bool(benchmark),
        "views": views,
        "view": views[0] if view is None else look_up(view, views, "view"),
        "trend": "Median distance from the origin" if benchmark else "Feasible members (%)",
        "background": regions,
    }
    title = title or f"{' and '.join(runs)} on {first.problem}"
    return BrowserWidget(title, "player", data, partial(still, title, data))


def _labelled(results: Any) -> dict[str, Result]:
    runs = {results.algorithm: results} if isinstance(results, Result) else results
    if not isinstance(runs, Mapping) or not all(isinstance(x, Result) for x in runs.values()):
        raise TypeError(
            f"play takes a Result, or a dict from labels to Results; got {results!r:.80}."
        )
    if not runs:
        raise ValueError("There is no run to play: the dict is empty.")
    for label, run in runs.items():
        if not run.history:
            raise ValueError(f"To play {label}, make the run with minimize(..., history=True).")
    kinds = {f"{run.problem} (M = {run.population.F.shape[1]})" for run in runs.values()}
    if len(kinds) > 1:
        raise ValueError(f"Runs side by side must share a problem; got {', '.join(sorted(kinds))}.")
    return {str(label): run for label, run in runs.items()}


def _benchmark(problem: Any, run: Result, n_obj: int) -> Benchmark | None:
    if problem is None and run.problem in PROBLEMS and n_obj <= run.population.X.shape[1]:
        problem = get_problem(run.problem, n_obj)
        some = run.population[:3]  # a user's own problem may have borrowed the name
        same = problem.n_var == some.X.shape[1] and np.allclose(problem.evaluate(some.X)[0], some.F)
        return problem if same else None
    if isinstance(problem, str):
        raise TypeError(f"Pass the problem itself, such as get_problem({problem!r}), or nothing.")
    if isinstance(problem, Benchmark) and (problem.name, problem.n_obj) != (run.problem, n_obj):
        raise ValueError(f"These runs are of {run.problem} (M = {n_obj}), and not of {problem!r}.")
    return problem if isinstance(problem, Benchmark) else None


def _names(run: Result) -> list[str]:
    """The user's names, with f1 written as f₁, and a word where more is better."""
    names = []
    for j, (name, sign) in enumerate(zip(run.objective_names, run.signs, strict=True), 1):
        shown = f"f{subscript(j)}" if name == f"f{j}" else name
        names.append(f"{shown} (maximised)" if sign < 0 else shown)
    return names
