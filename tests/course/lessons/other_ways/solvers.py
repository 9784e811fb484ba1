"""Each question of lesson 03b, solved another way from its data."""

import numpy as np

from tests.course.lessons.other_ways.answers import by_bisection, by_carrying


def enough_weight(f, cv):
    return by_bisection(np.array(f), np.array(cv))


def one_sweep(f, cv, heads, names):
    return [names[row] for row in by_carrying(f, cv, [heads])]


def favourite(f, cv, bound):
    return "ABCDEF"[min((row for row in range(6) if cv[row] <= bound), key=f.__getitem__)]


def splitter(best, weight, bound):
    return [best - weight * (bound + 1) - 1, bound + 1]
