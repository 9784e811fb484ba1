"""`run_study`: many seeded runs, on every core or on a Dask cluster, each saved as it ends."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import filelock
import joblib
import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from .._arrays import Floats
from .._inputs import suggests_keywords, whole_number
from ..optimize import Result, minimize
from ..problems import Benchmark
from . import runs_file
from .measures import hypervolume, igd
from .plan import Cell, plan, still_to_do
from .stored import as_frame


@suggests_keywords
def run_study(
    out: str | Path,
    *,
    problems: Any = None,
    objectives: Any = None,
    algorithms: Any = None,
    runs: int | None = None,
    pop_size: int | None = None,
    max_evals: float | None = None,
    reference: Mapping[str, Floats] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Run seeds 1 ... `runs` of each algorithm on each problem; return all of `out`/runs.csv.

    Runs that the file already holds are skipped, so the same call resumes a killed study.
    Whatever is left out defaults to the paper's study.

    Parameters
    ----------
    problems
        Benchmark names, each run at every number in `objectives`, or problem objects.
    algorithms
        Names, instances, or a dict from a label to either.
    reference
        For a problem with no known front: its name -> the points to score IGD and HV against.
    jobs, scheduler
        How many processes (default: one a core), or the address of a Dask scheduler.
    """
    tasks = plan(problems, objectives, algorithms, runs, pop_size, max_evals, reference or {})
    jobs = -1 if jobs in (None, -1) else whole_number(jobs, "jobs", least=1)
    with _sole_writer(Path(out)) as file:
        if tasks := still_to_do(tasks, file):
            with _backend(scheduler):
                _run_all(tasks, file, jobs, progress)
        return as_frame(runs_file.read(file.path).rows)


def run_cell(cell: Cell, seed: int) -> Result:
    """One run of a study."""
    with threadpool_limits(1):
        result = minimize(
            cell.problem,
            cell.algorithm,
            max_evals=cell.max_evals,
            pop_size=cell.pop_size,
            seed=seed,
            progress=False,
        )
    if result.interrupted:  # half a run must never be stored as a whole one
        raise KeyboardInterrupt
    return result


def _scored(cell: Cell, seed: int) -> runs_file.Row:
    result, front = run_cell(cell, seed), cell.reference
    if front is None:
        known = isinstance(cell.problem, Benchmark)
        front = cell.problem.pareto_front() if known else np.empty((0, 0))
    return cell.row(seed) | {
        "igd": igd(result.F, front),
        "hv": hypervolume(result.F, front),
        "n_feasible": int(result.population.feasible.sum()),
    }


def _run_all(
    tasks: list[tuple[Cell, int]], file: runs_file.RunsFile, jobs: int, progress: bool
) -> None:
    parallel = joblib.Parallel(n_jobs=jobs, batch_size=1, return_as="generator_unordered")
    total = sum(
        cell.max_evals for cell, _ in tasks
    )  # evaluations predict the time left, runs don't
    with tqdm(
        total=total, unit=" evals", unit_scale=True, smoothing=0, disable=not progress
    ) as bar:
        for count, row in enumerate(parallel(joblib.delayed(_scored)(*task) for task in tasks), 1):
            file.append(row)
            bar.set_description(f"{count}/{len(tasks)} runs", refresh=False)
            bar.update(row["max_evals"])


@contextmanager
def _sole_writer(folder: Path) -> Iterator[runs_file.RunsFile]:
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Name the folder that holds, or will hold, runs.csv.")
    folder.mkdir(parents=True, exist_ok=True)
    try:  # the operating system frees this lock even if the process is killed
        lock = filelock.FileLock(folder / "runs.csv.lock").acquire(timeout=0)
    except filelock.Timeout:
        raise ValueError(
            f"Another process is running the study in {folder}. Wait for it, or use a new folder."
        ) from None
    with lock:
        yield runs_file.read(folder / "runs.csv")


@contextmanager
def _backend(scheduler: str | None) -> Iterator[None]:
    if scheduler is None:
        with joblib.parallel_config(backend="loky", inner_max_num_threads=1):
            yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise ValueError('A cluster needs Dask. In the clone: pip install ".[cluster]"') from None
    try:
        client = Client(scheduler, timeout=10)
    except OSError:
        raise ValueError(f"No Dask scheduler answers at {scheduler}. Is it running?") from None
    with client, joblib.parallel_config(backend="dask", wait_for_workers_timeout=60):
        yield
