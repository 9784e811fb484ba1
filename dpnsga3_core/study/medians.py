"""Each cell's median-IGD run. Figures 4-11 draw these, so their final populations are kept."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import joblib
import numpy as np
import pandas as pd

from .._arrays import Floats, Mask
from .._progress import progress_bar
from ..optimize import ALL_ALGORITHMS, get_algorithm
from ..problems import PROBLEMS, get_problem
from .measures import igd
from .plan import Cell
from .runner import run_cell
from .stored import CELL, DATA, load_runs


@dataclass(frozen=True)
class Final:
    """What a run ended with."""

    seed: int
    F: Floats
    feasible: Mask


def median_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """Each cell's run of median IGD among those that have one; of two middle runs, the better."""
    ranked = runs.sort_values(["igd", "seed"])
    cells = ranked.groupby(CELL)
    middle = ((cells.igd.transform("count") - 1) // 2).clip(lower=0)
    return ranked[cells.cumcount() == middle].set_index(CELL, drop=False).sort_index()


def rerun(row: Any) -> Final:
    """Run one row of a study again."""
    problem, algorithm = get_problem(row.problem, row.n_obj), get_algorithm(row.algorithm)
    pop_size = None if pd.isna(row.pop_size) else row.pop_size
    cell = Cell(row.algorithm, algorithm, problem, pop_size, row.max_evals)  # type: ignore[arg-type]
    population = run_cell(cell, row.seed).population
    return Final(int(row.seed), population.F, population.feasible)


def load_median(problem: str, n_obj: int, algorithm: str, study: Path = DATA) -> Final:
    """The stored final population of a cell's median run."""
    path = _path(study, problem, n_obj)
    with np.load(path) as file:
        key = algorithm.replace("/", "")
        return Final(int(file[f"{key} seed"]), file[f"{key} F"], file[f"{key} feasible"])


def store_medians(study: str | Path, jobs: int | None = None, progress: bool = True) -> None:
    """Fill `study`/medians for the benchmarks and the named algorithms, rerunning what is stale."""
    study = Path(study)
    rows = median_runs(load_runs(study))
    rows = rows[rows.problem.isin(PROBLEMS) & rows.algorithm.isin(ALL_ALGORITHMS)]
    stale = [row for row in rows.itertuples() if not _is_stored(study, row)]
    parallel = joblib.Parallel(n_jobs=jobs or -1, batch_size=1, return_as="generator")
    finals = parallel(joblib.delayed(rerun)(pd.Series(row._asdict())) for row in stale)
    bar = progress_bar(iterable=stale, desc="medians", disable=not progress)
    for row, final in zip(bar, finals, strict=True):
        path = _path(study, row.problem, row.n_obj)
        arrays: dict[str, Any] = {}
        if path.exists():
            with np.load(path) as file:
                arrays.update(file)
        arrays |= {f"{row.algorithm.replace('/', '')} {k}": v for k, v in vars(final).items()}
        path.parent.mkdir(exist_ok=True)
        draft = path.with_suffix(".part")
        with draft.open("wb") as out:
            np.savez_compressed(out, **arrays)
        draft.replace(path)  # a kill leaves the old file or the new, never half of one


def _path(study: Path, problem: str, n_obj: int) -> Path:
    return study / "medians" / f"{problem}-{n_obj}.npz"


def _is_stored(study: Path, row: Any) -> bool:
    """Whether the kept population is this row's. A row that is redone keeps its seed."""
    try:
        final = load_median(row.problem, row.n_obj, row.algorithm, study)
    except (FileNotFoundError, KeyError):
        return False
    score = igd(final.F[final.feasible], get_problem(row.problem, row.n_obj).pareto_front())
    same_score = np.isclose(score, row.igd, rtol=1e-8, atol=0, equal_nan=True)
    return bool(same_score) and (final.seed, final.feasible.sum()) == (row.seed, row.n_feasible)
