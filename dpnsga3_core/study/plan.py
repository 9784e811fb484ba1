"""Which runs a study asks for, and which of them a `runs.csv` already holds."""

import dataclasses
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from .._arrays import Floats
from .._inputs import whole_number
from .._options import RunOptions
from ..algorithm import Algorithm
from ..optimize import ALGORITHMS, get_algorithm
from ..problems import Benchmark
from . import _resuming
from ._cell import Cell
from ._instances import listed, named_problems, references
from ._settings import describe
from .runs_file import Row, RunsFile, tidy

PAPER_RUNS = 30
RUNS_WITHOUT_FRONT = 5  # where the reference front is empty, runs only record feasibility
MAX_RUNS = 1_000_000  # in one study


def plan(
    problems: Any,
    objectives: Any,
    algorithms: Any,
    runs: int | None,
    pop_size: int | None,
    max_evals: float | None,
    reference: Mapping[str, Floats],
    timeout: float | None = None,
    directions: Any = None,
) -> list[tuple[Cell, int]]:
    """Every (cell, seed) asked for: one number of objectives at a time, seed by seed."""
    runs = None if runs is None else whole_number(runs, "runs", least=1)
    _check_total(runs or 0)
    shared = RunOptions(pop_size=pop_size, max_evals=max_evals, timeout=timeout).checked()
    labelled = _labelled(algorithms)
    instances = named_problems(problems, objectives, shared)
    _check_total((runs or PAPER_RUNS) * len(labelled) * len(instances))
    tasks = []
    fronts = references(reference, instances, shared)
    for (name, problem), front in zip(instances, fronts, strict=True):
        for label, algorithm in labelled.items():
            options = dataclasses.replace(shared, algorithm=algorithm)
            options = options.with_directions(directions, problem)
            sizes = options.sizes(problem, problem.n_obj)
            cell = Cell(
                label, algorithm, problem, *sizes, front, name, options.timeout, options.directions
            )
            empty = not runs and isinstance(problem, Benchmark) and not len(cell.front)
            count = runs or (RUNS_WITHOUT_FRONT if empty else PAPER_RUNS)
            tasks += [(cell, seed) for seed in range(1, count + 1)]
    order = list(dict.fromkeys(problem.n_obj for _, problem in instances))
    return sorted(tasks, key=lambda task: (order.index(task[0].problem.n_obj), task[1]))


def _check_total(total: int) -> None:
    if total > MAX_RUNS:
        raise ValueError(
            f"The limit is {MAX_RUNS:,} runs in one study, and this asks for at least {total:,}. "
            "Lower runs, or choose fewer problems."
        )


def still_to_do(tasks: list[tuple[Cell, int]], file: RunsFile) -> list[tuple[Cell, int]]:
    """The tasks with no row yet. Refuses to add to a cell that was run with other settings.

    Where the file has a name in other capitals, the tasks take the file's spelling.
    """
    cells = {id(cell): cell for cell, _ in tasks}
    labels = _resuming.spellings({cell.label for cell in cells.values()}, file, "algorithm")
    names = _resuming.spellings({cell.filed_name for cell in cells.values()}, file, "problem")
    by_instance: dict[tuple[str, int], list[Row]] = defaultdict(list)
    for row in file.rows:
        by_instance[row["problem"], row["n_obj"]].append(row)

    own_rows: dict[int, dict[int, Row]] = {}  # by cell, and then by seed
    for key, cell in cells.items():
        its_labels, its_names = labels[cell.label], names[cell.filed_name]
        rows = [row for name in its_names for row in by_instance[name, cell.problem.n_obj]]
        own = [row for row in rows if row["algorithm"] in its_labels]
        cells[key] = dataclasses.replace(cell, label=its_labels[-1], name=its_names[-1])
        _resuming.check_settings(cells[key], own, file)
        _resuming.check_scoring(cells[key], rows, file)  # the other algorithms' rows too
        own_rows[key] = {row["seed"]: row for row in own}

    to_do = [(id(cell), seed) for cell, seed in tasks if seed not in own_rows[id(cell)]]
    for key in dict.fromkeys(key for key, _ in to_do):
        _resuming.check_version(cells[key], own_rows[key].values(), file)
    return [(cells[key], seed) for key, seed in to_do]


def _labelled(algorithms: Any) -> dict[str, Algorithm]:
    if isinstance(algorithms, Mapping):
        pairs = [(tidy(label), each) for label, each in algorithms.items()]
    else:
        given = listed(ALGORITHMS if algorithms is None else algorithms, "algorithms")
        pairs = [("", each) for each in given]
    labelled: dict[str, Algorithm] = {}
    for label, each in pairs:
        ready = get_algorithm(each)  # refuses a bad name or step now, and not in a worker
        algorithm = each if isinstance(each, Algorithm) else ready
        label = label or tidy(f"{algorithm.name} {describe(algorithm)}")
        if labelled.setdefault(label, algorithm) is not algorithm and not isinstance(each, str):
            raise ValueError(f"Two algorithms are called {label!r}. Pass a dict that labels them.")
    return labelled
