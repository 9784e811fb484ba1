"""List, score and save a contest's runs. They go into a `runs.csv`, as those of a study do."""

import hashlib
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from ....algorithm import Algorithm
from ....problems import Problem
from ....study.measures import hypervolume, igd
from ....study.plan import Cell, plan
from ....study.runner import run_cell
from ....study.runs_file import Row, RunsFile
from ..files import write_whole
from .baselines import BASELINES
from .entries import Entry
from .in_process import Attempt
from .instances import Transformed
from .rules import Rules
from .supervising import attempt

# What `runs.csv` has no column for. A run whose file of details is lost gets these values.
_NO_DETAILS = {"note": "", "n_evals": np.nan, "seconds": np.nan, "F": []}


class EntryAlgorithm(Algorithm):
    """Stands for an entry in a study's plan. It is run by `attempt`, in another process."""

    def __init__(self, entry: Entry) -> None:
        self.entry = entry


def contest_tasks(entries: list[Entry], rules: Rules) -> list[tuple[Cell, int]]:
    """The baselines, and then one entry after another, so that each needs few processes."""
    algorithms = BASELINES | {entry.label: EntryAlgorithm(entry) for entry in entries}
    sizes = rules.runs, rules.pop_size, rules.max_evals
    tasks = plan(rules.problems, rules.objectives, algorithms, *sizes, reference={})
    turn = {entry.label: number for number, entry in enumerate(entries, start=1)}
    return sorted(tasks, key=lambda task: (turn.get(task[0].label, 0), task[1]))


def score_run(rules: Rules, cell: Cell, seed: int) -> Row:
    """Make one run, and evaluate its solutions again in this process, where no entry has run."""
    problem = Transformed(cell.name, cell.problem.n_obj, rules.seed, seed)
    if isinstance(cell.algorithm, EntryAlgorithm):
        answer = attempt(cell.algorithm.entry, rules, problem, seed)
    else:
        result = run_cell(replace(cell, problem=problem), seed)
        answer = Attempt(result.population.X, result.n_evals, result.seconds)
    F = _feasible_objectives(problem, answer, cell.pop_size)
    return cell.row(seed) | {
        "igd": igd(F, cell.front),
        "hv": hypervolume(F, cell.front),
        "n_feasible": len(F),
        "note": answer.note,
        "n_evals": answer.n_evals,
        "seconds": round(answer.seconds, 2),
        "F": F.round(4).tolist(),
    }


def _feasible_objectives(problem: Problem, answer: Attempt, most: int) -> np.ndarray:
    if answer.X is None or not len(answer.X):
        return np.empty((0, problem.n_obj))
    F, G = problem.evaluate(np.clip(answer.X[:most], problem.lower, problem.upper))
    return F[(G <= 0).all(axis=1)]


def save_run(file: RunsFile, row: Row) -> None:
    """The details come first, because a run that `runs.csv` holds is never made again."""
    details = {name: row.pop(name) for name in _NO_DETAILS}
    write_whole(_details_path(file, row), json.dumps(details))
    file.append(row)


def finished_runs(file: RunsFile, entries: list[Entry], rules: Rules) -> pd.DataFrame:
    """The runs that count, with their details. `algorithm` has each entry's plain name."""
    names = {name.casefold(): name for name in BASELINES}
    names |= {entry.label.casefold(): entry.name for entry in entries}
    rows = []
    for row in file.rows:
        name, path = names.get(row["algorithm"].casefold()), _details_path(file, row)
        if name and row["seed"] <= rules.runs:
            details = json.loads(path.read_bytes()) if path.exists() else _NO_DETAILS
            rows.append(row | details | {"algorithm": name})
    return pd.DataFrame(rows).sort_values(["algorithm", "n_obj", "problem", "seed"])


def _details_path(file: RunsFile, row: Row) -> Path:
    owner = hashlib.sha256(row["algorithm"].casefold().encode()).hexdigest()[:12]
    return file.path.parent / "details" / owner / "{problem}-{n_obj}-{seed}.json".format(**row)
