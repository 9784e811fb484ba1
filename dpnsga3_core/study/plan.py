"""Which runs a study asks for, and which of them a `runs.csv` already holds."""

import dataclasses
import functools
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._arrays import Floats
from .._inputs import look_up, whole_number
from .._start import checked_sizes, sizes
from ..algorithm import Algorithm
from ..optimize import ALGORITHMS, get_algorithm
from ..problems import PROBLEMS, Benchmark, Problem, get_problem
from ..problems.budgets import PAPER_OBJECTIVES
from ..problems.from_pymoo import as_problem
from .runs_file import KEY, Row, RunsFile

PAPER_RUNS = 30
RUNS_WITHOUT_FRONT = 5  # where the reference front is empty, runs only record feasibility


@dataclasses.dataclass(frozen=True)
class Cell:
    """One algorithm on one problem: a cell of the paper's tables."""

    label: str
    algorithm: Algorithm
    problem: Problem
    pop_size: int
    max_evals: int
    reference: Floats | None = None  # stands in for a front that is not known

    def row(self, seed: int) -> Row:
        """What is known of a run before it starts."""
        return {
            "algorithm": self.label,
            "problem": " ".join(self.problem.name.split()),
            "n_obj": self.problem.n_obj,
            "seed": seed,
            "max_evals": self.max_evals,
            "pop_size": self.pop_size,
            "settings": describe(self.algorithm),
        }


def plan(
    problems: Any,
    objectives: Any,
    algorithms: Any,
    runs: int | None,
    pop_size: int | None,
    max_evals: float | None,
    reference: Mapping[str, Floats],
) -> list[tuple[Cell, int]]:
    """Every (cell, seed) asked for: one number of objectives at a time, seed by seed."""
    runs = None if runs is None else whole_number(runs, "runs", least=1)
    asked = checked_sizes(pop_size, max_evals)
    labelled = _labelled(algorithms)
    instances = _instances(problems, objectives)
    tasks = []
    for problem in instances:
        empty = not runs and isinstance(problem, Benchmark) and not len(problem.pareto_front())
        front = reference.get(problem.name)
        if front is not None and np.shape(front)[1:] != (problem.n_obj,):
            raise ValueError(f"reference[{problem.name!r}] must have shape (k, {problem.n_obj}).")
        for label, algorithm in labelled.items():
            cell = Cell(label, algorithm, problem, *sizes(problem, algorithm, *asked), front)
            count = runs or (RUNS_WITHOUT_FRONT if empty else PAPER_RUNS)
            tasks += [(cell, seed) for seed in range(1, count + 1)]
    order = [problem.n_obj for problem in instances]
    return sorted(tasks, key=lambda task: (order.index(task[0].problem.n_obj), task[1]))


def still_to_do(tasks: list[tuple[Cell, int]], file: RunsFile) -> list[tuple[Cell, int]]:
    """The tasks with no row yet. Refuses to add to a cell that was run with other settings."""
    done: dict[tuple[Any, ...], dict[int, Row]] = {}
    for row in file.rows:
        done.setdefault(tuple(row[column] for column in KEY[:3]), {})[row["seed"]] = row
    seeds = {}
    for cell in {id(cell): cell for cell, _ in tasks}.values():
        wanted = cell.row(0)
        seeds[id(cell)] = done.get(tuple(wanted[column] for column in KEY[:3]), {})
        # A file without the optional columns can only hold runs with the default settings.
        default = {"pop_size": sizes(cell.problem, cell.algorithm, None, 10**9)[0], "settings": ""}
        lacking = {name: value for name, value in default.items() if name not in file.columns}
        for row in [*seeds[id(cell)].values(), {**wanted, **(lacking if file.columns else {})}]:
            for column in ("max_evals", "pop_size", "settings"):
                if (found := {**default, **row}[column]) != wanted[column]:
                    raise ValueError(
                        f"{file.path} is for {cell.label} on {cell.problem.name} with {column} "
                        f"{found!r}, not {wanted[column]!r}. Use the same settings or a new folder."
                    )
    return [(cell, seed) for cell, seed in tasks if seed not in seeds[id(cell)]]


def describe(algorithm: Algorithm) -> str:
    """How an algorithm differs from its defaults, as 'auxiliary=False'. Functions go by name."""
    fields: Any = dataclasses.fields(algorithm) if dataclasses.is_dataclass(algorithm) else ()
    changed = [each.name for each in fields if getattr(algorithm, each.name) is not each.default]
    return " ".join(f"{name}={_name(getattr(algorithm, name))}" for name in changed)


def _name(value: Any) -> str:
    if isinstance(value, functools.partial):
        given = [*map(_name, value.args), *(f"{k}={_name(v)}" for k, v in value.keywords.items())]
        return f"{_name(value.func)}({' '.join(given)})"
    if callable(value):
        return getattr(value, "__name__", type(value).__name__)
    return " ".join(str(value).split())


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _labelled(algorithms: Any) -> dict[str, Algorithm]:
    if isinstance(algorithms, Mapping):
        pairs = [(" ".join(str(label).split()), each) for label, each in algorithms.items()]
    else:
        pairs = [("", each) for each in _listed(ALGORITHMS if algorithms is None else algorithms)]
    labelled: dict[str, Algorithm] = {}
    for label, each in pairs:
        ready = get_algorithm(each)  # refuses a bad name or step now, and not in a worker
        algorithm = ready if isinstance(each, str) else each
        label = label or f"{algorithm.name} {describe(algorithm)}".strip()
        if labelled.setdefault(label, algorithm) is not algorithm and not isinstance(each, str):
            raise ValueError(f"Two algorithms are called {label!r}. Pass a dict that labels them.")
    return labelled


def _instances(problems: Any, objectives: Any) -> list[Problem]:
    found: dict[tuple[str, int], Problem] = {}
    counts = _listed(PAPER_OBJECTIVES if objectives is None else objectives)
    for each in _listed(PROBLEMS if problems is None else problems):
        if isinstance(each, str):
            name = look_up(each, PROBLEMS, "problem")
            found |= {(name, n_obj): get_problem(name, n_obj) for n_obj in counts}
            continue
        problem = as_problem(each)
        if not problem.n_obj:  # a user's problem shows its width only when it is called
            shares = np.random.default_rng(0).random((problem.n_var + 1, problem.n_var))
            problem.evaluate(problem.lower + shares * (problem.upper - problem.lower))
        if found.setdefault((problem.name, problem.n_obj), problem) is not problem:
            raise ValueError(f"Two problems are called {problem.name!r}. Give each its own name=.")
    return list(found.values())
