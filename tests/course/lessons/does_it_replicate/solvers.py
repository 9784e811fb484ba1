"""Each question of lesson 10, solved another way from its data."""

import numpy as np
from scipy.optimize import bisect
from scipy.stats import ttest_ind_from_stats


def agrees(our_mean, ours, scored, mean, theirs):
    t = ttest_ind_from_stats(our_mean, ours, scored, mean, theirs, 30, equal_var=False).statistic
    return our_mean <= 1.05 * mean or t <= 3  # Welch's t counts standard errors


def widest_agreement(mean, ours, theirs, scored):
    return bisect(lambda x: agrees(x, ours, scored, mean, theirs) - 0.5, mean, mean + 8, xtol=1e-3)


def passing_checks(ours, baseline, p):
    return ["ABCDEF"[i] for i in range(6) if p[i] < 0.05 and ours[i] < baseline[i]]


def read_boxes(bottom, top):
    return "ABCDE"[np.argmin(np.subtract(top, bottom))]


def weak_agreement(mean, std, least, most):
    for worst in np.linspace(least, most, 12)[::-1]:
        runs = [worst, least + (most - least) / 1000, *[least] * 4]
        if agrees(np.mean(runs), np.std(runs, ddof=1), 6, mean, std):
            return runs
