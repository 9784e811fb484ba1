"""Each question of lesson 07, solved another way from its data."""

from itertools import combinations

import numpy as np

from dpnsga3_core.textbook import reference_directions, select_main

MAIN_POOL, AUXILIARY_POOL = [0, 1, 2, *range(6, 12)], range(3, 12)


def next_main(distance, band, names):
    d = np.array(distance)[MAIN_POOL]
    cv = np.maximum((d - band[0]) * (band[1] - d), 0)
    Z, rng = reference_directions(2, 3), np.random.default_rng(0)
    rows = select_main(np.outer(d, [0.6, 0.8]), cv, 0, 3, Z, rng)
    return [names[MAIN_POOL[row]] for row in rows]


def import_share(born, origin, now, which):
    return np.mean([b != which for b, when in zip(origin, born, strict=True) if when == now])


def read_ablation(wins, asked):
    def verdict(whole, no_epsilon, no_auxiliary, neither):
        if no_auxiliary < 15:
            return "needs Population2"
        return "needs ε" if no_epsilon < 15 else "needs at least" if neither < 15 else "neither"

    return ["ABCDEF"[i] for i in range(6) if asked.startswith(verdict(*wins[i]))]


def band_to_order(distance, wanted):
    auxiliary = sorted(AUXILIARY_POOL, key=distance.__getitem__)[:3]
    for inner, outer in combinations([0, *sorted(distance)[:9]], 2):  # edges on solutions
        allowed = [i for i in MAIN_POOL if not inner < distance[i] < outer]
        kept = sorted(allowed, key=distance.__getitem__)[:3]
        if [
            sum(i in rows for i in kept) for rows in (range(6, 12), range(9, 12), auxiliary)
        ] == wanted:
            return [inner, outer]
