"""Each question of lesson 00b, solved another way from its data."""

import numpy as np
from scipy.optimize import minimize


def mating_pool(score, a, b):
    return ["ABCDEF"[min(pair, key=score.__getitem__)] for pair in zip(a, b, strict=True)]


def sbx_child(low, high, factor):
    return ((1 + factor) * high + (1 - factor) * low) / 2  # as Deb and Agrawal write it


def broken_run(runs, asked):
    moves = {"copies": set(), "no elitism": {-1, 1}, "backwards": {1}}[asked]
    (letter,) = ["ABCD"[i] for i in range(4) if set(np.sign(np.diff(runs[i]))) - {0} == moves]
    return letter


def winning_weight(mass, sag, target):
    weights = np.geomspace(1e-3, 1e4, 2000)
    return np.median(weights[(mass + np.outer(weights, sag)).argmin(axis=1) == target])


def own_bells(question):
    """Run the cell that the student gets, and minimise its function."""
    exec(question.code, cell := {})
    bounds = np.column_stack([cell["lower"], cell["upper"]])
    best = minimize(lambda x: cell["score_of"](x[None])[0], bounds.mean(axis=1), bounds=bounds)
    return best.x.reshape(6, 2)
