"""Each question of lesson 03, solved another way from its data."""

from itertools import product
from statistics import mean

import numpy as np
from scipy.special import expit


def tolerance_now(cv, spent, budget):
    return mean(cv) * expit(8 - 20 * spent / budget)


def duel_chance(cv, bound, member):
    def share(a, b):
        if max(cv[a], cv[b]) <= bound:
            return mean([a == member, b == member])
        return min(a, b, key=cv.__getitem__) == member

    return mean(share(a, b) for a, b in product(range(len(cv)), repeat=2))


def open_valley(cv, bound, names):
    return names[min(range(6), key=lambda place: (max(cv[place] - bound, 0), place))]


def schedule_to_order(cv0, levels, times, cap):
    midpoints = np.arange(0, 1, 0.002)
    early, late = (cv0 * expit(cap * (midpoints - t)) for t in times)
    return [midpoints[(early > levels[0]) & (late < levels[1])][0], cap]
