"""Run a sample of Plus's stored runs again, and say whether today's code agrees within noise.

For each problem, z is the difference of the two means over its standard error.
"""

import argparse

import numpy as np
import pandas as pd
from outside import SUITES
from suites import PARTS, load_references, load_scores, run

from dpnsga3_core import get_problem, igd, minimize
from dpnsga3_core.study import load_runs
from dpnsga3_core.study.plus_results import PLUS, PLUS_DATA

NEGLIGIBLE = 0.002  # of the stored mean


def compared(stored: pd.Series, today: list[float]) -> dict[str, float]:
    error = np.sqrt(stored.var() / len(stored) + max(stored.var(), np.var(today)) / len(today))
    error = max(error, NEGLIGIBLE * stored.mean())
    mean = float(np.mean(today))
    return {"stored": stored.mean(), "today": mean, "z": (mean - stored.mean()) / error}


def check_part(part: str, suites: list[str], seeds: range) -> pd.DataFrame:
    """Scores, of which the higher is better."""
    stored, references, rows = load_scores(part), load_references(), {}
    stored = stored[(stored.algorithm == PLUS) & stored.suite.isin(suites)]
    for (name, rewriting), runs in stored.groupby(["problem", "rewriting"], sort=False):
        fronts = [run(part, name, PLUS, seed, rewriting) for seed in seeds]
        today = [references[f"{part} {name}"].score(front) for front in fronts]
        rows[f"{name} {rewriting}"] = compared(runs.score, today)
    return pd.DataFrame(rows).T


def check_paper(objectives: list[int], seeds: range) -> pd.DataFrame:
    """IGD, of which the lower is better."""
    stored, rows = load_runs(PLUS_DATA), {}
    for (name, n_obj), runs in stored[stored.n_obj.isin(objectives)].groupby(["problem", "n_obj"]):
        problem = get_problem(name, n_obj)
        results = [minimize(problem, PLUS, seed=seed, progress=False) for seed in seeds]
        today = [igd(result.F, problem.pareto_front()) for result in results]
        rows[f"{name}, M = {n_obj}"] = compared(runs.igd, today)
    return pd.DataFrame(rows).T


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=[*PARTS, "paper"])
    parser.add_argument("--suites", nargs="+", choices=SUITES, default=list(SUITES))
    parser.add_argument("--objectives", nargs="+", type=int, default=[3], help="for paper")
    parser.add_argument("--seeds", type=int, default=3, help="how many, from 101")
    args = parser.parse_args()
    seeds = range(101, 101 + args.seeds)
    if args.part == "paper":
        table = check_paper(args.objectives, seeds)
    else:
        table = check_part(args.part, args.suites, seeds)
    print(table.round(4).to_string())
    print(f"\nMean: stored {table.stored.mean():.4f}, today {table.today.mean():.4f}")
    print("Beyond three standard errors:", ", ".join(table.index[abs(table.z) > 3]) or "none")
