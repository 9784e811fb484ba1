"""What the paper's tables leave out: effect sizes, a correction, and one test over all instances.

As in `rank_sum`, NaN is a failed run, and counts as higher than any value.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from .._arrays import Floats
from .._inputs import look_up
from ._samples import as_sample, samples_by_instance
from .statistics import ALPHA, METRICS, _baseline, in_paper_order, rank_sum
from .stored import CELL

_LEAST_RUNS = 5  # with fewer, resampling gives an interval that is too narrow
_FAILED = 1e100  # stands in for infinity, which cannot be subtracted from itself


class Difference(NamedTuple):
    """An estimate, and its 95% confidence interval."""

    difference: float
    low: float
    high: float


class Ranking(NamedTuple):
    """What `mean_ranks` finds."""

    table: pd.DataFrame  # by algorithm, best first: `mean_rank`, `p`, `p_holm` and `mark`
    p: float  # of the one test of whether the algorithms differ at all
    instances: int
    baseline: str


def holm(p_values: ArrayLike) -> Floats:
    """Holm's adjusted p-values, in the order given.

    Call those below 0.05 significant, and the chance of even one false alarm is at most 5%.

    >>> holm([0.04, 0.01, 0.03]).round(2).tolist()
    [0.06, 0.03, 0.06]
    """
    p = as_sample(p_values, "p_values", least=0)
    if ((p < 0) | (p > 1)).any():
        raise ValueError(f"p_values must lie from 0 to 1, with no NaN; got {p_values!r:.60}.")
    order, adjusted = p.argsort(), np.empty_like(p)
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return adjusted.clip(max=1)


def a12(a: ArrayLike, b: ArrayLike) -> float:
    """Vargha and Delaney's effect size: the chance that a value from a exceeds one from b.

    A tie counts half, so 0.5 means that neither tends to be higher.

    >>> a12([3, 5], [1, 3])
    0.875
    """
    x, y = as_sample(a, "a"), as_sample(b, "b")
    return float(stats.mannwhitneyu(x, y, method="asymptotic").statistic / (len(x) * len(y)))


def median_difference(a: ArrayLike, b: ArrayLike) -> Difference:
    """The median of a minus that of b, with a 95% percentile bootstrap interval.

    The same values always give the same interval. It is NaN with under five values on a side.
    A number is infinite where it rests on a failed run.

    >>> median_difference([11, 12, 13, 14, 15], [1, 2, 3, 4, 5])
    Difference(difference=10.0, low=7.0, high=13.0)
    """
    x, y = (
        np.sort(each).clip(-_FAILED, _FAILED) for each in (as_sample(a, "a"), as_sample(b, "b"))
    )

    def gap(x: Floats, y: Floats, axis: int = -1) -> Floats:
        return np.median(x, axis) - np.median(y, axis)

    found = np.array([gap(x, y), np.nan, np.nan])
    if min(len(x), len(y)) >= _LEAST_RUNS:
        resampled = stats.bootstrap((x, y), gap, n_resamples=2000, method="percentile", rng=0)
        found[1:] = resampled.confidence_interval
    rests_on_a_failure = abs(found) > _FAILED**0.9
    found = np.where(rests_on_a_failure, np.copysign(np.inf, found), found)
    return Difference(*found.tolist())


def compare(runs: pd.DataFrame, metric: str = "igd", baseline: str | None = None) -> pd.DataFrame:
    """One row for each other algorithm beside `baseline`, on each instance.

    `p` is the rank-sum test's, and `p_holm` is corrected for all the rows. `mark` is "+" where the
    other is better by that, "-" where it is worse, and "=" where neither is shown. `a12` is the
    chance that a run of the other scores higher than one of the baseline. `difference` is the
    other's median minus the baseline's, with its uncorrected interval from `low` to `high`.
    """
    metric, baseline = look_up(metric, METRICS, "metric"), _baseline(runs, baseline)
    rows = []
    for instance, samples in samples_by_instance(runs, metric).items():
        if (base := samples.pop(baseline, None)) is None:
            continue
        for name, own in samples.items():
            pair = (own, base) if metric == "igd" else (-own, -base)  # HV's own sign again
            sizes = a12(*pair), *median_difference(*pair)
            rows.append((metric, *instance, name, *rank_sum(own, base), *sizes))
    columns = ["metric", *CELL, "mark", "p", "a12", *Difference._fields]
    table = in_paper_order(pd.DataFrame(rows, columns=columns))
    table.insert(columns.index("a12"), "p_holm", holm(table.p))
    return table.assign(mark=table.mark.where(table.p_holm < ALPHA, "="))


def mean_ranks(runs: pd.DataFrame, metric: str = "igd", baseline: str | None = None) -> Ranking:
    """Rank the algorithms by their median on each instance that all have run. 1 is the best.

    Friedman's test asks whether they differ at all. Then each meets `baseline` in Wilcoxon's
    signed-rank test on the logarithms of the medians' ratios, with Holm's correction.
    With two algorithms, that is the only test.
    """
    metric, baseline = look_up(metric, METRICS, "metric"), _baseline(runs, baseline)
    medians = _medians(runs, metric)
    if min(medians.shape) < 2:
        raise ValueError(
            f"Mean ranks need two algorithms or more, and two instances on which all have an "
            f"{metric.upper()}; got {medians.shape[1]} and {len(medians)}."
        )
    ranks = medians.rank(axis=1)
    tests = {name: _signed_rank(medians[name], medians[baseline]) for name in medians}
    del tests[baseline]
    others = pd.DataFrame(tests.values(), list(tests), ["mark", "p"])
    if len(others) == 1 or (ranks.nunique(axis=1) == 1).all():
        p = others.p.iloc[0]
    else:
        p = stats.friedmanchisquare(*ranks.to_numpy().T).pvalue
    others["p_holm"] = holm(others.p)
    others["mark"] = others.pop("mark").where(others.p_holm < ALPHA, "=")
    table = ranks.mean().to_frame("mean_rank").join(others).fillna({"mark": ""})
    table = table.sort_values("mean_rank", kind="stable").rename_axis("algorithm")
    return Ranking(table, float(p), len(medians), baseline)


def _rankings(runs: pd.DataFrame, baseline: str | None) -> dict[str, Ranking]:
    """`mean_ranks` for each measure in which the study is large enough to have them."""
    enough = (each for each in METRICS if min(_medians(runs, each).shape) >= 2)
    return {each: mean_ranks(runs, each, baseline) for each in enough}


def _medians(runs: pd.DataFrame, metric: str) -> pd.DataFrame:
    """An algorithm a column, and a row for each instance that they share. Lower is better."""
    rows = [
        {name: np.median(each) for name, each in samples.items()}
        for samples in samples_by_instance(runs, metric).values()
    ]
    return pd.DataFrame(rows, columns=runs.algorithm.unique()).dropna()


def _signed_rank(a: pd.Series, b: pd.Series) -> tuple[str, float]:
    """The side that `a` leans to, "+" for lower, and the two-sided p-value."""
    x, y = (each[a != b].to_numpy().clip(max=_FAILED) for each in (a, b))
    if not len(x):
        return "=", 1.0
    # This rises with log(x / y), so it gets the same ranks, and it is still defined at an HV of 0.
    gaps = (x - y) / (abs(x) + abs(y))
    lean = np.sign(gaps) @ stats.rankdata(abs(gaps))
    return "+" if lean < 0 else "-", float(stats.wilcoxon(gaps).pvalue)
