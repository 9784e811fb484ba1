"""Print the figures on Plus from the stored scores. With --run, first make the runs again.

A killed run loses little: the same command resumes from the fronts in benchmarks/fronts/.
Delete that folder after you change an algorithm.
"""

import argparse
from functools import partial
from itertools import product

import joblib
import pandas as pd
from outside import BUDGETS, final_front
from plus_report import report
from suites import ALGORITHMS, PARTS, update

from dpnsga3_core import DPNSGA3, PROBLEMS, get_problem
from dpnsga3_core.algorithm.epsilon import epsilon
from dpnsga3_core.plus import DPNSGA3Plus
from dpnsga3_core.problems.budgets import PAPER_OBJECTIVES
from dpnsga3_core.study import run_study
from dpnsga3_core.study.plan import PAPER_RUNS
from dpnsga3_core.study.plus_results import PLUS_DATA, scores

SEEDS = 10


def run_tuning(seeds: int, jobs: int) -> None:
    """For lesson 13 alone: 16 schedules for ε, on six problems of the tuning set."""
    runs = list(product([5, 10, 20, 60], [0.1, 0.2, 0.4, 0.6], range(1, seeds + 1)))
    rows = []
    for name in ("CTP2", "MW5", "MW6", "MW9", "MW13", "OSY"):
        fronts = joblib.Parallel(jobs)(
            joblib.delayed(final_front)(
                name,
                DPNSGA3(epsilon=partial(epsilon, steepness=steepness, midpoint=middle)),
                seed,
                BUDGETS[name],
            )
            for steepness, middle, seed in runs
        )
        rows += [(name, *run, score) for run, score in zip(runs, scores(fronts), strict=True)]
    table = pd.DataFrame(rows, columns=["problem", "steepness", "midpoint", "seed", "score"])
    table.round(4).to_csv(PLUS_DATA / "tuning.csv", index=False, lineterminator="\n")


def run_paper(seeds: int, jobs: int, objectives: list[int]) -> None:
    """Plus on the paper's instances that have a front, seed by seed."""
    instances = [get_problem(name, n_obj) for n_obj in objectives for name in PROBLEMS]
    instances = [problem for problem in instances if len(problem.pareto_front())]
    for runs in range(1, seeds + 1):
        run_study(PLUS_DATA, problems=instances, algorithms=DPNSGA3Plus(), runs=runs, jobs=jobs)


def run_variants(seeds: int, jobs: int) -> None:
    """The blend is there for regular fronts."""
    variant = {"no blend": DPNSGA3Plus(blend=False)}
    run_study(PLUS_DATA / "ablation", objectives=3, algorithms=variant, runs=seeds, jobs=jobs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--run", nargs="+", choices=[*PARTS, "tuning", "variants", "paper"], default=[]
    )
    parser.add_argument(
        "--seeds", type=int, help=f"default: {SEEDS}; for paper and variants, {PAPER_RUNS}"
    )
    parser.add_argument("--algorithms", nargs="+", choices=ALGORITHMS, help="default: all")
    parser.add_argument("--objectives", nargs="+", type=int, default=list(PAPER_OBJECTIVES))
    parser.add_argument("--jobs", type=int, default=-1, help="default: one a core")
    args = parser.parse_args()
    for part in PARTS:
        if part in args.run:
            update(part, args.algorithms, args.seeds or SEEDS, args.jobs)
    if "tuning" in args.run:
        run_tuning(args.seeds or SEEDS, args.jobs)
    if "variants" in args.run:
        run_variants(args.seeds or PAPER_RUNS, args.jobs)
    if "paper" in args.run:
        run_paper(args.seeds or PAPER_RUNS, args.jobs, args.objectives)
    report()
