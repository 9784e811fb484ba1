"""From runs to the paper's tables: means, rank-sum marks, tallies, and agreement with print."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.stats import mannwhitneyu

from .._inputs import look_up
from ..optimize import ALGORITHMS
from ..problems import PROBLEMS
from ._samples import as_sample, samples_by_instance
from .plan import PAPER_RUNS
from .stored import CELL, load_published, load_published_tallies

ALPHA = 0.05
METRICS = ("igd", "hv")
BASELINE = "DP-NSGA-III"
INSTANCE = CELL[:2]


def rank_sum(a: ArrayLike, b: ArrayLike) -> tuple[str, float]:
    """Two-sided Wilcoxon rank-sum test, where lower is better and NaN (a failed run) is worst.

    Returns the p-value after a mark: "+" if a is better at the 5% level, "-" if worse, and "="
    if neither is shown. That is no evidence that they are alike.

    >>> rank_sum([1, 2, 3, 4, 5], [6, 7, 8, 9, float("nan")])[0]
    '+'
    """
    x, y = as_sample(a, "a"), as_sample(b, "b")
    if len(np.unique(np.concatenate([x, y]))) == 1:
        return "=", 1.0
    u, p = mannwhitneyu(x, y, method="asymptotic")
    if p >= ALPHA:
        return "=", float(p)
    return "+" if u < len(x) * len(y) / 2 else "-", float(p)


def suite(problem: str) -> str:
    """The group in whose table a problem stands."""
    if problem not in PROBLEMS:
        return "Other"
    return {"C": "C-DTLZ", "D": "DC-DTLZ", "M": "MW"}[problem[0]]


def in_paper_order(table: pd.DataFrame) -> pd.DataFrame:
    """Rows by problem, M and algorithm as the paper has them. Other names follow."""
    order = {name: i for names in (PROBLEMS, ALGORITHMS) for i, name in enumerate(names)}

    def place(column: pd.Series) -> pd.Series:
        return column.map(lambda name: (order.get(name, len(order)), name))

    return table.sort_values(CELL, key=place, ignore_index=True)


def summarise(runs: pd.DataFrame, metric: str = "igd", baseline: str = BASELINE) -> pd.DataFrame:
    """One row a cell: `mean` and `std` over the runs that have a value, `runs`, `failed`, `mark`.

    The mark compares the cell with `baseline` on the same instance, and is "" if there is none.
    `averaged` counts the values in the mean. A feasible run with no value is in no test either.
    """
    metric = look_up(metric, METRICS, "metric")
    instances, rows = samples_by_instance(runs, metric), []
    for (problem, n_obj, algorithm), cell in runs.groupby(CELL):
        samples, values = instances[problem, n_obj], cell[metric].astype(float)
        compared = algorithm != baseline and {algorithm, baseline} <= set(samples)
        mark = rank_sum(samples[algorithm], samples[baseline])[0] if compared else ""
        failed = (cell.n_feasible == 0).sum()
        row = (values.mean(), values.std(), len(cell), failed, mark, values.count())
        rows.append((metric, problem, n_obj, algorithm, *row))
    columns = ["metric", *CELL, "mean", "std", "runs", "failed", "mark", "averaged"]
    return in_paper_order(pd.DataFrame(rows, columns=columns))


def tally(cells: pd.DataFrame) -> pd.DataFrame:
    """The baseline's wins, losses and ties against each algorithm. A tie is no difference shown.

    From `summarise`'s marks these are the paper's uncorrected Tables 3-5, and from `compare`'s
    they have Holm's correction.
    """
    marked = in_paper_order(cells[cells.mark != ""])
    counts = pd.DataFrame(
        {
            "suite": marked.problem.map(suite),
            "metric": marked.metric,
            "algorithm": marked.algorithm,
            "wins": marked.mark == "-",
            "losses": marked.mark == "+",
            "ties": marked.mark == "=",
        }
    )
    return counts.groupby(["suite", "metric", "algorithm"], sort=False).sum()


def published_tally(cells: pd.DataFrame) -> pd.DataFrame:
    """Tables 3-5 as printed; or, if `cells` lacks some instances, recounted over the others."""
    published = load_published()
    shared = published.merge(cells[INSTANCE].drop_duplicates())
    return load_published_tallies() if len(shared) == len(published) else tally(shared)


def agreement(runs: pd.DataFrame, metric: str = "igd") -> pd.DataFrame:
    """Our cells beside the published ones, with their `ratio` and whether each `agrees`.

    A cell agrees if the means are within 5% of the published one, or within three standard
    errors of their difference. A cell in which all our runs failed does not agree.
    """
    table = summarise(runs, metric).merge(
        load_published(), on=["metric", *CELL], suffixes=("", "_paper")
    )
    gap = (table["mean"] - table.mean_paper).abs()
    ours = table["std"].fillna(0) ** 2 / table.averaged.clip(lower=1)
    error = np.sqrt(ours + table.std_paper**2 / PAPER_RUNS)
    return table.assign(
        ratio=(table["mean"] / table.mean_paper).where(gap > 0, 1.0).where(gap.notna()),
        agrees=(gap <= 0.05 * table.mean_paper) | (gap <= 3 * error),
    )


def _baseline(runs: pd.DataFrame, name: str | None) -> str:
    """The algorithm to compare with: by default DP-NSGA-III, or else the study's last."""
    if runs.empty:
        raise ValueError("This study has no runs yet, so there is nothing to report.")
    names = list(in_paper_order(runs).algorithm.unique())
    if name is None:
        return BASELINE if BASELINE in names else names[-1]
    return name if name in names else look_up(name, names, "baseline")
