"""The stored runs of DP-NSGA-III-Plus, and how they compare. `benchmarks/plus.py` makes them."""

from pathlib import Path

import numpy as np
import pandas as pd

from .._arrays import Floats
from ..plus import DPNSGA3Plus
from ._scoring import Reference
from .statistics import BASELINE, INSTANCE, rank_sum

PLUS_DATA = Path(__file__).parents[1] / "plus" / "data"
PLUS = DPNSGA3Plus.name
FOUR_IDEAS = "no rescale or slopes"  # which is the Plus of release 1.3.0
RIVALS = [BASELINE, "NSGA-III", "NSGA-II"]
PEERS = [BASELINE, "genoxide NSGA-II", "genoxide MOEA/D-DE", "fcmaes MODE"]  # on cmo's suites
MARGIN = 0.02  # a difference smaller than this share does not count


def scores(fronts: list[Floats]) -> list[float]:
    """Each front's hypervolume as a share of that of them all, pooled. An empty one scores 0.

    The objectives are scaled to the pooled front's range, and the reference point is 1.1.
    """
    reference = Reference.pooled(fronts)
    return [reference.score(F) for F in fronts]


def load_outside() -> pd.DataFrame:
    """A row for each run on the 34 outside problems: problem, part, algorithm, seed, score."""
    return pd.read_csv(PLUS_DATA / "outside.csv")


def load_suites(part: str) -> pd.DataFrame:
    """The runs of "hard", "held-out" (the test set) or "small" (4,000 evaluations).

    The columns are suite, problem, rewriting, algorithm, seed and score.
    """
    return pd.read_csv(PLUS_DATA / f"{part}.csv", keep_default_na=False)


def suite_means(runs: pd.DataFrame) -> pd.DataFrame:
    """The mean score as given: a row for each (suite, problem), and a column for each algorithm."""
    given = runs[runs.rewriting == ""]
    return given.pivot_table("score", ["suite", "problem"], "algorithm", sort=False)


def load_tuning() -> pd.DataFrame:
    """DP-NSGA-III under 16 schedules for ε: problem, steepness, midpoint, seed, score."""
    return pd.read_csv(PLUS_DATA / "tuning.csv")


def mean_scores(outside: pd.DataFrame) -> pd.DataFrame:
    """The mean score, with a row for each (part, problem) and a column for each algorithm."""
    return outside.pivot_table("score", ["part", "problem"], "algorithm", sort=False)


def behind(means: pd.DataFrame, rivals: list[str] = RIVALS) -> pd.DataFrame:
    """For each of the mean scores, the share by which it is below the best of the `rivals`."""
    return 1 - means.div(means[rivals].max(axis=1), axis=0)


def compare(ours: pd.DataFrame, others: pd.DataFrame, metric: str) -> pd.DataFrame:
    """`ours` beside the best of `others`, with a row for each instance that has a front.

    The best has the fewest failed runs, and then the best mean. Ours is `close` if it fails no
    more often and its mean is at most 2% worse, and `level` if close or not significantly worse.
    """
    sign = 1 if metric == "igd" else -1
    theirs, rows = others.groupby(INSTANCE), {}
    for instance, runs in ours.groupby(INSTANCE):
        cells = {
            name: sign * c[metric] for name, c in theirs.get_group(instance).groupby("algorithm")
        }
        best = min(cells, key=lambda name: (cells[name].isna().mean(), cells[name].mean()))
        a, b = sign * runs[metric], cells[best]
        if b.notna().any():
            ratio, mark = a.mean() / b.mean() if b.mean() else np.nan, rank_sum(a, b)[0]
            close = a.mean() <= b.mean() + MARGIN * abs(b.mean())
            close = close and a.isna().mean() <= b.isna().mean()
            rows[instance] = (len(a), best, ratio, mark, close, close or mark != "-")
    columns = ["seeds", "rival", "ratio", "mark", "close", "level"]
    index = pd.MultiIndex.from_tuples(rows, names=INSTANCE)
    return pd.DataFrame(list(rows.values()), index, columns)
