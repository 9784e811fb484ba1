"""`run_study`: many seeded runs, on every core or on a Dask cluster, each saved as it ends."""

import math
import signal
import threading
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import filelock
import joblib
import pandas as pd
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from .._inputs import suggests_keywords, whole_number
from .._options import MAX_JOBS
from .._progress import progress_bar, say
from ..optimize import Result
from ..problems import Benchmark
from . import runs_file
from ._cluster import on_cluster
from ._resuming import function_runs_to_repeat
from .measures import hypervolume, igd
from .plan import Cell, plan, still_to_do
from .stored import CELL, as_frame

Work = Callable[[Any, int], runs_file.Row]  # from a cell and a seed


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
    reference: Mapping[Any, Any] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
    timeout: float | None = None,
    directions: Any = None,
) -> pd.DataFrame:
    """Run seeds 1 ... `runs` of each algorithm on each problem; return all of `out`/runs.csv.

    Runs that the file already holds are skipped, so the same call resumes a killed study.
    Whatever is left out defaults to the paper's study.

    Parameters
    ----------
    problems
        Benchmark names, each run at every number in `objectives`, or problem objects, ours or
        pymoo's. A dict gives the objects other names.
    algorithms
        Names, instances or functions, as in `minimize`, or a dict from a label to each.
    reference
        For a problem with no known front: its name, or the problem itself -> the points to score
        IGD and HV against. An array has the signs of `result.F`. A `Result` will do too, or a
        table with the objectives' names and their own signs.
    jobs, scheduler
        How many processes (default: one per core), or the address of a Dask scheduler.
    timeout, directions
        As in `minimize`, for every run.
    """
    jobs = checked_jobs(jobs)
    reference = {} if reference is None else reference
    tasks = plan(
        problems, objectives, algorithms, runs, pop_size, max_evals, reference, timeout, directions
    )
    with sole_writer(Path(out)) as file:
        to_do = still_to_do(tasks, file)
        _recheck_functions(tasks, file, scheduler)
        if to_do:
            run_all(to_do, _scored, file.append, jobs, scheduler, progress)
        return _as_asked(as_frame(runs_file.read(file.path).rows), tasks)


def checked_jobs(jobs: int | None) -> int:
    """The number of processes, or -1 for one per core."""
    jobs = -1 if jobs in (None, -1) else whole_number(jobs, "jobs", least=1)
    if jobs > MAX_JOBS:
        raise ValueError(f"The limit is {MAX_JOBS:,} jobs; got {jobs:,}. For more, use a cluster.")
    return jobs


def run_cell(cell: Cell, seed: int) -> Result:
    """One run of a study."""
    with threadpool_limits(1):
        result = cell.run(seed)
    if result.interrupted:  # half a run must never be stored as a whole one
        raise KeyboardInterrupt
    return result


def _scored(cell: Cell, seed: int) -> runs_file.Row:
    result, front = run_cell(cell, seed), cell.front
    return cell.row(seed) | {
        "igd": igd(result.F, front),
        "hv": hypervolume(result.F, front),
        "n_feasible": int(result.population.feasible.sum()),
    }


def _recheck_functions(
    tasks: list[tuple[Cell, int]], file: runs_file.RunsFile, scheduler: str | None
) -> None:
    """Repeat one stored run of each algorithm that is a function, to see if it has changed."""
    stored = function_runs_to_repeat(tasks, file)

    def compare(row: runs_file.Row) -> None:
        if not math.isclose(row["igd"], stored[row["algorithm"]].igd, rel_tol=1e-6):
            raise ValueError(
                f"{file.path} has runs of {row['algorithm']} that it no longer repeats. They may "
                "be from before its code was changed, or from another processor. Or it does not "
                "take all its random numbers from `seed`. Use a new folder, or another label."
            )

    if stored:
        repeats = [(run.cell, run.seed) for run in stored.values()]
        run_all(repeats, _scored, compare, 1, scheduler, progress=False)


def run_all(
    tasks: list[tuple[Cell, int]],
    work: Work,
    save: Callable[[runs_file.Row], None],
    jobs: int,
    scheduler: str | None,
    progress: bool,
) -> None:
    """Call `work(cell, seed)` for each task in some worker, and `save` each row as it arrives."""
    total = sum(cell.max_evals for cell, _ in tasks)  # these predict the time left, and runs don't
    if progress:
        for name in dict.fromkeys(cell.name for cell, _ in tasks if _lacks_front(cell)):
            say(f"{name} has no known front, so without reference= its IGD and HV will be NaN.")
    if scheduler is None:
        rows = _on_this_machine(work, tasks, jobs)
    else:
        rows = on_cluster(work, tasks, scheduler)
    bar = progress_bar(
        total=total, unit=" evals", unit_scale=True, smoothing=0, disable=not progress
    )
    with bar, closing(rows):
        for count, row in enumerate(rows, start=1):
            save(row)
            bar.set_description(f"{count}/{len(tasks)} runs", refresh=False)
            bar.update(row["max_evals"])


def _lacks_front(cell: Cell) -> bool:
    return cell.reference is None and not isinstance(cell.problem, Benchmark)


def _on_this_machine(
    work: Work, tasks: list[tuple[Cell, int]], jobs: int
) -> Generator[runs_file.Row, None, None]:
    jobs = min(jobs, len(tasks))
    with joblib.parallel_config(backend="loky", inner_max_num_threads=1, initializer=_end_quietly):
        parallel = joblib.Parallel(jobs, batch_size=1, return_as="generator_unordered")
        earlier = set(threading.enumerate())
        try:
            yield from parallel(joblib.delayed(work)(*task) for task in tasks)
        except BaseException:
            # loky leaves its semaphores to this daemon. An exit before it ends warns of a leak.
            for thread in set(threading.enumerate()) - earlier:
                if thread.name == "QueueFeederThread":
                    thread.join(timeout=1)
            raise


def _end_quietly() -> None:
    """For a worker. Ctrl-C reaches it too, but it is the study that ends it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tqdm.set_lock(threading.RLock())  # its own is a semaphore, which a kill would leak


def _as_asked(runs: pd.DataFrame, tasks: list[tuple[Cell, int]]) -> pd.DataFrame:
    """The table with each name in the caller's capitals, whatever those of the file."""
    asked = {
        "algorithm": {cell.label for cell, _ in tasks},
        "problem": {cell.name for cell, _ in tasks},
    }
    for column, names in asked.items():
        spelled = {name.casefold(): name for name in names}
        others = set(runs[column]) - names
        renamed = runs.replace({column: {k: spelled.get(k.casefold(), k) for k in others}})
        runs = runs if renamed.duplicated(list(runs_file.KEY)).any() else renamed
    return runs.sort_values([*CELL, "seed"], ignore_index=True)


@contextmanager
def sole_writer(folder: Path) -> Iterator[runs_file.RunsFile]:
    """The folder's `runs.csv`, which no other process may add to meanwhile."""
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Name the folder that holds, or will hold, runs.csv.")
    folder.mkdir(parents=True, exist_ok=True)
    try:  # the operating system frees this lock even if the process is killed
        lock = filelock.FileLock(folder / "runs.csv.lock").acquire(timeout=0)
    except filelock.Timeout:
        raise ValueError(
            f"Another process is running the study in {folder}. Wait for it, or use a new folder."
        ) from None
    with lock, closing(runs_file.read(folder / "runs.csv")) as file:
        yield file
