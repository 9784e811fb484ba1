"""Count the runs that find a feasible solution, where local search cannot help Plus."""

import argparse

import pandas as pd
from designs import polytope

from dpnsga3_core import DPNSGA3, minimize
from dpnsga3_core.plus import DPNSGA3Plus

PROBLEMS = {
    "120 reals, 40 constraints": polytope(120, 40, slack=0.3),
    "15 integers, 60 constraints": polytope(15, 60, slack=0.7, whole=True),
}
ALGORITHMS = {
    "Plus": DPNSGA3Plus(),
    "no rescale": DPNSGA3Plus(rescale=False),
    "DP-NSGA-III": DPNSGA3(),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    seeds = range(1, parser.parse_args().seeds + 1)
    table = pd.DataFrame(0, index=list(PROBLEMS), columns=list(ALGORITHMS))
    for name, problem in PROBLEMS.items():
        for label, algorithm in ALGORITHMS.items():
            for seed in seeds:
                result = minimize(
                    problem, algorithm, pop_size=40, max_evals=6000, seed=seed, progress=False
                )
                table.loc[name, label] += result.success
    print(f"Runs with a feasible solution, of {len(seeds)}\n{table.to_string()}")
