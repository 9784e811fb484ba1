"""Lesson 13."""

import math

import moocore
import numpy as np


def by_lists(F, G, n, limit=0, distance=math.dist, spare=0):
    points = {tuple(f): i for i, (f, g) in enumerate(zip(F, G, strict=True)) if max(g) <= limit}
    kept = []
    for point in sorted(points):
        if not kept or point[1] < kept[-1][1]:
            kept.append(point)
    while len(kept) > max(n + spare, 2):
        del kept[min(range(1, len(kept) - 1), key=lambda i: distance(kept[i - 1], kept[i + 1]))]
    return [points[point] for point in reversed(kept)]


def by_moocore(F, G, n):
    rows = np.flatnonzero(G.max(axis=1) <= 0)
    if len(rows) > 1:
        rows = rows[moocore.is_nondominated(F[rows])]
    rows = rows[np.argsort(-F[rows, 1])]
    for _ in range(len(rows) - n):
        squares = ((np.roll(F[rows], 1, axis=0) - np.roll(F[rows], -1, axis=0)) ** 2).sum(axis=1)
        squares[[0, -1]] = np.inf
        rows = rows[np.arange(len(rows)) != squares.argmin()]
    return rows


def by_masks(table, choose=np.mean, first=0, join=np.mean):
    columns = np.arange(table.shape[1])
    best = [choose(table[:, columns != j], axis=1).argmax() for j in columns]
    return join((table[best, columns] - table[0])[first:])


def by_sums(table):
    rows, total = table.tolist(), 0
    for j, old in enumerate(rows[0]):
        total += max(rows, key=lambda row: sum(row) - row[j])[j] - old
    return total / len(rows[0])


RIGHT = {
    "rewritten_constraint": [
        lambda above, tooth: 10 * (tooth - above),
        lambda above, tooth: np.maximum(tooth - above, 0),
    ],
    "robust_violation": [np.log1p, lambda x: np.minimum(x, 10)],
    "archive": [lambda F, G, n: by_lists(F, G, n), by_moocore],
    "honest_gain": [lambda table: by_masks(table), by_sums],
}
SLIPS = {
    "rewritten_constraint": [
        lambda above, tooth: 1 - above / tooth,
        lambda above, tooth: above - tooth,
        lambda above, tooth: above < tooth,
        lambda above, tooth: np.sign(tooth - above),
        lambda above, tooth: tooth - above - 0.01,
        lambda above, tooth: 1 - above * tooth,
    ],
    "robust_violation": [
        lambda x: x,
        np.sqrt,
        np.log,
        np.sign,
        np.median,
        lambda x: 1 / (1 + x),
        lambda x: x / 1e9,
    ],
    "archive": [
        lambda F, G, n: by_lists(F, G, n, limit=1e-6),
        lambda F, G, n: by_lists(F, G, n, spare=1),
        lambda F, G, n: by_lists(F, G, n, spare=-1),
        lambda F, G, n: by_lists(F, G, n, distance=lambda a, b: b[0] - a[0]),
        lambda F, G, n: by_lists(F, G, len(F))[:n],
        lambda F, G, n: F[by_lists(F, G, n)],
    ],
    "honest_gain": [
        lambda table: by_masks(table, choose=np.max),
        lambda table: by_masks(table, first=1),
        lambda table: by_masks(table, join=np.median),
        lambda table: max(by_masks(table), 0),
    ],
}
