"""Turn a study's runs into the samples that the statistical tests compare."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._arrays import Floats, as_floats
from ._settings import parse_settings


def as_sample(values: ArrayLike, name: str, least: int = 1) -> Floats:
    """A list of scores, with infinity for each NaN."""
    sample = as_floats(values, name)
    if sample.ndim != 1 or len(sample) < least:
        wanted = "a flat list of numbers" + (", with at least one" if least else "")
        raise ValueError(f"{name} must be {wanted}; got shape {sample.shape}.")
    return np.where(np.isnan(sample), np.inf, sample)


def samples_by_instance(
    runs: pd.DataFrame, metric: str
) -> dict[tuple[str, int], dict[str, Floats]]:
    """Instance -> algorithm -> the scores to test. Lower is better, and a failed run is inf."""
    sign = 1 if metric == "igd" else -1
    found = {}
    for (problem, n_obj), instance in runs.groupby(["problem", "n_obj"]):
        _check_alike(instance, f"The runs on {problem} at M = {n_obj}")
        names, scores = instance.algorithm.to_numpy(), instance[metric].to_numpy(float)
        scored = ~np.isnan(scores)
        counted = (scored | (instance.n_feasible == 0).to_numpy()) & scored.any()
        found[problem, n_obj] = {
            name: as_sample(sign * scores[counted & (names == name)], metric)
            for name in dict.fromkeys(names[counted])
        }
    return found


def _check_alike(instance: pd.DataFrame, runs: str) -> None:
    texts = instance.get("settings", pd.Series("", instance.index)).map(str)
    settings = [parse_settings(text) for text in texts]
    if len({each.digests.get("reference") for each in settings} - {None}) > 1:
        raise ValueError(
            f"{runs} were scored against different references, so they cannot be compared. "
            "Keep one study for each."
        )
    versions = pd.Series([each.version for each in settings], instance.algorithm)
    counts = versions.groupby(level=0).nunique()
    if counts.max() > 1:
        raise ValueError(
            f"{runs} mix two versions of {counts.idxmax()}. Give the rows of one version "
            "another name in the algorithm column."
        )
    if instance.max_evals.nunique() > 1:
        raise ValueError(
            f"{runs} have different budgets, so they cannot be compared. Keep one study for each "
            "budget."
        )
