"""The options of a run. They are checked once, and shared by `minimize`, journals and studies."""

import multiprocessing
import numbers
import os
import secrets
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ._arrays import Floats, first_true
from ._inputs import whole_number
from .algorithm import DPNSGA3, Algorithm, Generation
from .algorithm.directions import reference_directions
from .problems import Problem
from .problems._matching import in_order, labels_of, numbered
from .problems.budgets import paper_pop_size

MAX_POP_SIZE = 10_000
MAX_NUMBERS = 50_000_000  # in the first population; a run holds about ten arrays of that size
MAX_JOBS = 1024


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """The keywords of `minimize`, which explains them. None stands for the default."""

    algorithm: Algorithm = DPNSGA3()
    max_evals: Any = None
    pop_size: int | None = None
    seed: int | None = None
    initial: Any = None
    history: bool = False
    callback: Callable[[Generation], object] | None = None
    progress: bool | None = None
    jobs: Any = None
    max_seconds: float | None = None
    journal: str | os.PathLike[str] | None = None
    timeout: float | None = None
    directions: Floats | None = None  # see `with_directions`

    def checked(self) -> "RunOptions":
        """A copy with each value in its standard form. A value that cannot work is an error."""
        if self.callback is not None and not callable(self.callback):
            raise TypeError(
                f"callback must be a function of one generation; got {self.callback!r:.80}."
            )
        if self.journal is not None and not isinstance(self.journal, str | os.PathLike):
            raise TypeError(
                f"journal must name a file, such as 'evaluations.csv'; got {self.journal!r:.80}."
            )
        pop_size = _checked_count(self.pop_size, "pop_size", least=2)
        if pop_size and pop_size > MAX_POP_SIZE:
            raise ValueError(f"The limit on pop_size is {MAX_POP_SIZE:,}; got {pop_size:,}.")
        timeout = _checked_seconds(self.timeout, "timeout")
        return replace(
            self,
            pop_size=pop_size,
            max_evals=_checked_count(self.max_evals, "max_evals", least=1),
            seed=_checked_count(self.seed, "seed", least=0),
            max_seconds=_checked_seconds(self.max_seconds, "max_seconds"),
            timeout=timeout,
            jobs=_checked_jobs(self.jobs, timeout),
        )

    def with_directions(self, given: Any, problem: Problem) -> "RunOptions":
        """A copy with the user's directions, each summing to 1, and by default a fitting pop_size.

        The axes are added, as in Deb and Jain (2014). A population that lost the ends of the front
        would be scaled to its own range, and the directions would narrow it each generation.
        """
        if given is None:
            return self
        if not self.algorithm.has_directions:
            raise ValueError(
                f"{self.algorithm.name} has no reference directions. Leave out directions=, or "
                "use 'NSGA-III' or 'DP-NSGA-III'."
            )
        own = _directions_table(given, problem)
        own = own / own.max(axis=1, keepdims=True)  # so that no sum overflows
        rows = np.vstack([own / own.sum(axis=1, keepdims=True), np.eye(own.shape[1])])
        distinct = np.sort(np.unique(rows.round(4), axis=0, return_index=True)[1])
        n_own = int((distinct < len(own)).sum())
        if n_own > (self.pop_size or MAX_POP_SIZE):
            fault = f"got {self.pop_size}" if self.pop_size else f"the limit is {MAX_POP_SIZE:,}"
            raise ValueError(f"{n_own:,} directions need a pop_size of at least that; {fault}.")
        fitting = len(distinct)
        if not self.algorithm.one_per_direction:
            fitting += -fitting % 4  # up to a multiple of 4, as in the paper
        return replace(
            self,
            directions=np.maximum(rows[distinct], 1e-6),
            pop_size=self.pop_size or min(fitting, MAX_POP_SIZE),
        )

    def seed_or_random(self) -> int:
        """The user's seed, or else a new random one at each call."""
        return secrets.randbits(32) if self.seed is None else self.seed

    def sizes(self, problem: Problem, n_obj: int) -> tuple[int, int]:
        """The population size and the budget. Their defaults need the number of objectives."""
        _check_width(self.directions, problem)
        pop_size = self.pop_size or default_pop_size(self.algorithm, n_obj)
        if pop_size < n_obj:
            raise ValueError(
                f"pop_size must be at least the number of objectives, {n_obj}; got {pop_size}."
            )
        first_size = self.algorithm.first_size(pop_size)
        check_memory(problem, first_size)
        max_evals = self.max_evals or problem.default_budget(pop_size)
        if max_evals < first_size:
            raise ValueError(
                f"max_evals is {max_evals}, but {self.algorithm.name} needs {first_size} "
                "evaluations for its first population. Raise max_evals or lower pop_size."
            )
        return pop_size, max_evals


def default_pop_size(algorithm: Algorithm, n_obj: int) -> int:
    if algorithm.one_per_direction:
        return len(reference_directions(n_obj, paper_pop_size(n_obj)))
    return paper_pop_size(n_obj)


def check_memory(problem: Problem, n_rows: int) -> None:
    if n_rows * problem.n_var > MAX_NUMBERS:
        raise ValueError(
            f"The limit is {MAX_NUMBERS:,} numbers in the first population, and {n_rows:,} "
            f"solutions of {problem.n_var:,} variables are more. Lower pop_size."
        )


def _checked_count(value: Any, name: str, least: int) -> int | None:
    return None if value is None else whole_number(value, name, least)


def _checked_seconds(seconds: Any, name: str) -> float | None:
    if seconds is None:
        return None
    if isinstance(seconds, bool) or not isinstance(seconds, numbers.Real):
        raise TypeError(f"{name} must be a number of seconds, such as 60; got {seconds!r}.")
    if not float(seconds) > 0:
        raise ValueError(f"{name} must be above 0, or None for no limit; got {seconds!r}.")
    return float(seconds)


def _checked_jobs(jobs: Any, timeout: float | None) -> Any:
    """None, a number of processes, or an object with a `map` method."""
    if jobs is None and timeout is None:
        return None
    if isinstance(jobs, type):
        raise TypeError(f"jobs must be an executor, {jobs.__name__}(), and not its class.")
    if timeout is not None and hasattr(jobs, "map"):
        raise ValueError(
            "timeout= must be able to end a process, so jobs must be a number, and not an "
            "executor. With an executor, set a limit inside the function, and return None past it."
        )
    if hasattr(jobs, "get_executor"):  # a Dask client
        return jobs.get_executor(pure=False)
    if callable(getattr(jobs, "map", None)):
        return jobs
    message = (
        "jobs must be a number of processes, -1 for one per core, or an executor with a .map "
        f"method; got {jobs!r:.80}."
    )
    try:
        count = 1 if jobs is None else whole_number(jobs, "jobs", least=-1)
    except (TypeError, ValueError) as error:
        raise type(error)(message) from None
    if count == 0:
        raise ValueError(message)
    if count > MAX_JOBS:
        raise ValueError(f"The limit on jobs is {MAX_JOBS:,}. For a cluster, pass its executor.")
    if multiprocessing.current_process().daemon and (timeout or count != 1):
        cause = "This is a pool's or a cluster's worker, which may start no process of its own."
        if timeout:
            raise ValueError(f"{cause} So timeout= cannot work here: limit the function itself.")
        warnings.warn(f"{cause} Continuing with jobs=1.", stacklevel=1)
        return 1
    return count


def _directions_table(given: Any, problem: Problem) -> Floats:
    def ordered(value: Any) -> Any:
        names = problem.objective_names or numbered("f", len(labels_of(value)))
        columns = in_order(value, names, "directions")
        return value if columns is None else np.transpose(columns)

    rows = list(map(ordered, given)) if type(given) in (list, tuple) else ordered(given)
    try:
        table = np.array(rows, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        table = np.empty(0)
    if table.ndim != 2 or not len(table) or table.shape[1] < 2:
        raise ValueError(
            "directions must be a table of numbers, with a row for each direction and a column for "
            f"each objective; got {given!r:.80}. To maximise, see Problem(maximize=...)."
        )
    _check_width(table, problem)
    is_valid = (np.isfinite(table) & (table >= 0)).all(axis=1) & table.any(axis=1)
    if (row := first_true(~is_valid)) is not None:
        raise ValueError(
            f"Row {row} of directions is {table[row].tolist()}. Each needs finite numbers >= 0, "
            "not all 0. They are measured from each objective's best value, maximised or not."
        )
    return table


def _check_width(directions: Floats | None, problem: Problem) -> None:
    if directions is not None and problem.n_obj not in (0, directions.shape[1]):
        raise ValueError(
            f"directions must have shape (k, {problem.n_obj}), with a column for each objective; "
            f"got {directions.shape[1]} columns."
        )
