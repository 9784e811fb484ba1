"""Rank the entries and baselines, and estimate how far chance could have moved each rank."""

import numpy as np
import pandas as pd
from scipy.stats import rankdata

INSTANCE = ["problem", "n_obj", "seed"]  # everyone meets the same transformed problem there
RESAMPLES = 2000
LEAST_INSTANCES = 5  # with fewer, resampling gives an interval that is too narrow


def with_places(runs: pd.DataFrame) -> pd.DataFrame:
    """Add each run's `place` by IGD on its instance. Runs with no IGD share the last place.

    Equal scores share the mean of their places, but failures do not: when many others fail too,
    that must not make a failure look like a middling result.
    """
    places = runs.groupby(INSTANCE).igd.rank()
    return runs.assign(place=places.fillna(runs.algorithm.nunique()))


def standings(runs: pd.DataFrame) -> pd.DataFrame:
    """By name, best first: the mean place, the rank that it gives, and 95% intervals for both.

    The intervals come from drawing the instances again at random, with replacement (a bootstrap).
    """
    table = runs.pivot(index="algorithm", columns=INSTANCE, values="place")
    places = table.to_numpy()
    n_names, n_instances = places.shape
    equal_chances = np.full(n_instances, 1 / n_instances)
    times_drawn = np.random.default_rng(0).multinomial(n_instances, equal_chances, RESAMPLES)
    means = places @ times_drawn.T / n_instances
    ranks = rankdata(means, method="min", axis=0)

    found = pd.DataFrame({"mean_place": places.mean(axis=1)}, table.index)
    found["rank"] = rankdata(found.mean_place, method="min")
    for name, values in {"rank": ranks, "place": means}.items():
        low, high = np.quantile(values, [0.025, 0.975], axis=1, method="nearest")
        if n_instances < LEAST_INSTANCES:
            low, high = 1, n_names
        found[f"{name}_low"], found[f"{name}_high"] = low, high
    found["rank_low"] = found[["rank", "rank_low"]].min(axis=1)
    found["rank_high"] = found[["rank", "rank_high"]].max(axis=1)
    return found.sort_values("rank", kind="stable")
