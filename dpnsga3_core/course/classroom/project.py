"""`dpnsga3 project`, and the helpers that the notebook of a student's project uses."""

import hashlib
import inspect
import runpy
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ... import textbook
from ...optimize import Result, minimize
from ...problems import get_problem
from ...study.measures import igd
from ...study.medians import median_runs
from ..drawing.palette import BLUE, GREEN, ORANGE, PINK, RED
from ..drawing.plots import axis_ends, literal, population_panel, projection
from ..drawing.style import Panel, Picture, canvas, dots, frame
from .files import write_whole

_ENTRY_DOCSTRING = '''"""My entry: a copy of DP-NSGA-III that I may change in any way.

Start at `solve`, at the end. Keep its name and its six arguments, and keep all your code in this
one file. It must pass at most `max_evals` rows to `evaluate`, stay within the bounds, and take its
random numbers from `seed`. It returns X or (X, F), with up to `pop_size` solutions.

Each row of an array is one solution. X holds decision variables, F objectives (all minimised), and
G constraints (satisfied where <= 0). The equations and sections are those of Geng, Zhou, Shen and
Song (2023), doi:10.3390/e25010013.
"""'''
_NOTEBOOK = Path(__file__).with_name("templates") / "project.ipynb"
_LOOKS = [
    (RED, "X", "-"),
    (BLUE, "o", "--"),
    (GREEN, "^", ":"),
    (ORANGE, "s", "-."),
    (PINK, "D", "-"),
]
_MOST_POINTS = 40  # on a line of convergence

MedianRuns = dict[tuple[str, int], dict[str, Result]]  # by problem and objectives, then by label


def start_project(folder: Path) -> list[str]:
    """Write whichever of the two files is missing. Returns the lines to print."""
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Name a folder for the project.")
    lines = []
    files = {"entry.py": _starter_entry(), "project.ipynb": _NOTEBOOK.read_text("utf-8")}
    for name, text in files.items():
        path = folder / name
        if path.exists():
            lines.append(f"Kept your {path}. For a new copy, rename it and run this again.")
        else:
            write_whole(path, text)
            lines.append(f"Wrote {path}.")
    return [*lines, "Open project.ipynb in JupyterLab, and follow its first steps."]


def _starter_entry() -> str:
    _, _, code = inspect.getsource(textbook).split('"""', 2)
    return _ENTRY_DOCSTRING + code.replace("def dp_nsga3(", "def solve(")


def load_solve(file: str | Path) -> Callable[..., Any]:
    """The function `solve`, as the file has it now. An `import` would miss your later edits."""
    names = runpy.run_path(str(file))
    if "solve" not in names:
        raise ValueError(f"{file} defines no function called solve. Give yours that name.")
    return names["solve"]


def runs_folder(file: str | Path, settings: Mapping[str, Any]) -> Path:
    """A folder beside the file, whose name changes whenever the file or the settings do."""
    code = hashlib.sha256(Path(file).read_bytes() + ascii(sorted(settings.items())).encode())
    return Path(file).with_name("runs") / code.hexdigest()[:8]


def in_words(tests: pd.DataFrame) -> str:
    """A few sentences for each row of a table from `compare`, which must be of IGD."""
    findings = {
        "+": "is better, by more than noise",
        "-": "is worse, by more than noise",
        "=": "shows no difference beyond noise",
    }
    lines = []
    for row in tests.itertuples():
        line = f"{_title(row.problem, row.n_obj)}: {row.algorithm} {findings[row.mark]}"
        line += f" (corrected p = {row.p_holm:.2g})."
        if np.isfinite([row.difference, row.low, row.high]).all():
            line += (
                f"\n  Its median IGD differs by {row.difference:+.2g}, "
                f"with a 95% interval from {row.low:+.2g} to {row.high:+.2g}."
            )
        lines.append(line)
    if (tests.mark == "=").any():
        lines.append("Where no difference is shown, more runs may still find a small one.")
    return "\n".join(lines) or "No run found a feasible solution. Raise max_evals."


def plot_scores(runs: pd.DataFrame) -> Picture:
    """The IGD of every run, with a panel for each problem."""
    problems = runs.groupby(["problem", "n_obj"])
    picture, panels = _panel_for_each("The IGD of each run", len(problems))
    for panel, (key, on_problem) in zip(panels, problems, strict=True):
        labels = []
        for x, (label, own) in enumerate(on_problem.groupby("algorithm")):
            colour, marker, _ = _LOOKS[x % len(_LOOKS)]
            across = x + np.linspace(-0.2, 0.2, len(own))
            dots(panel, np.column_stack([across, own.igd]), color=colour, marker=marker, ms=7)
            failed = own.igd.isna().sum()
            labels.append(literal(label) + (f"\n({failed} failed)" if failed else ""))
        frame(panel, _title(*key), "", "IGD (lower is better)", xlim=(-0.6, len(labels) - 0.4))
        panel.set_xticks(range(len(labels)), labels)
    return picture


def repeat_median_runs(runs: pd.DataFrame, algorithms: Mapping[str, Any]) -> MedianRuns:
    """Run each algorithm's median run on each benchmark again, and keep its history this time."""
    results: MedianRuns = {}
    for row in median_runs(runs).itertuples():
        results.setdefault((row.problem, row.n_obj), {})[row.algorithm] = minimize(
            get_problem(row.problem, row.n_obj),
            algorithms[row.algorithm],
            pop_size=row.pop_size,
            max_evals=row.max_evals,
            seed=row.seed,
            history=True,
            progress=False,
        )
    return results


def plot_fronts(results: MedianRuns) -> Picture:
    """A row of panels for each problem, and a column for each algorithm."""
    picture, _ = canvas("The solutions of the median runs", 0, 3.4 * len(results))
    rows = picture.add_gridspec(len(results), max(map(len, results.values())))
    for row, ((name, n_obj), by_label) in enumerate(results.items()):
        front = get_problem(name, n_obj).pareto_front()
        top = axis_ends(np.vstack([result.F for result in by_label.values()]), front)
        for column, (label, result) in enumerate(by_label.items()):
            panel = picture.add_subplot(rows[row, column], projection=projection(n_obj))
            title = f"{literal(label)} on {name}, seed {result.seed}"
            population_panel(
                panel, result.F, np.ones(len(result.F), bool), front, "", title, top=top
            )
    return picture.with_key()


def plot_convergence(results: MedianRuns) -> Picture:
    """IGD against the evaluations used, with a panel for each problem."""
    picture, panels = _panel_for_each("Convergence of the median runs", len(results))
    for panel, (key, by_label) in zip(panels, results.items(), strict=True):
        front = get_problem(*key).pareto_front()
        for number, (label, result) in enumerate(by_label.items()):
            colour, marker, style = _LOOKS[number % len(_LOOKS)]
            step = 1 + len(result.history) // _MOST_POINTS
            shown = result.history[:-1:step]
            scores = [igd(each.main.F[each.main.feasible], front) for each in shown]
            used = [each.n_evals for each in shown]
            panel.plot(used, scores, color=colour, ls=style, label=literal(label))
            end = np.array([[result.n_evals, igd(result.F, front)]])
            dots(panel, end, color=colour, marker=marker, ms=7)
        frame(panel, _title(*key), "evaluations", "IGD (lower is better)", ylim=(0, None))
    return picture.with_key()


def _panel_for_each(label: str, count: int) -> tuple[Picture, list[Panel]]:
    rows = (count + 1) // 2
    return canvas(label, count, 3.2 * rows, rows)


def _title(problem: str, n_obj: int) -> str:
    return f"{problem}, {n_obj} objectives"
