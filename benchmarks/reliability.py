"""Run Plus many times, on varied problems and settings, and report the runs that fail.

A run fails if it ends Python, raises an error, lets a numpy warning escape from our code, exceeds
its budget, or returns a solution that is infeasible or out of bounds. Each run is in a child
process, so a crash is counted too. The exit status is 1 if any run failed.
"""

import argparse
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import numpy as np
from outside import REWRITINGS, SUITES, TEST_SUITES, outside_problem

from dpnsga3_core import PROBLEMS, Problem, get_problem, minimize
from dpnsga3_core.study.plus_results import PLUS

TUNING_SET = [name for suite in SUITES if suite not in TEST_SUITES for name in SUITES[suite]]
NAMES = [*TUNING_SET, *PROBLEMS]


def problem_name(seed: int) -> str:
    return NAMES[seed % len(NAMES)]


def run(seed: int) -> None:
    """The seed also chooses the problem, how it is written, the population size and the budget."""
    rng, name = np.random.default_rng(seed), problem_name(seed)
    problem: Problem
    if name in PROBLEMS:
        problem = get_problem(name, int(rng.choice([3, 5, 10])))
    elif rng.random() < 0.3:
        problem = outside_problem(name, str(rng.choice(list(REWRITINGS))))
    else:
        problem = outside_problem(name)
    pop_size, budget = int(rng.choice([20, 40, 100])), int(rng.integers(2000, 12_000))

    warnings.simplefilter("ignore")  # some of these problems divide by zero
    warnings.filterwarnings("error", category=RuntimeWarning, module="dpnsga3_core")
    result = minimize(problem, PLUS, pop_size=pop_size, max_evals=budget, seed=seed, progress=False)
    assert result.n_evals <= budget, "over its budget"
    assert (result.G <= 0).all(), "infeasible"
    assert np.array_equal(result.X, result.X.clip(problem.lower, problem.upper)), "out of bounds"


def count_failures(seeds: range) -> int:
    failures, child = 0, ProcessPoolExecutor(1)
    for seed in seeds:
        error = child.submit(run, seed).exception()
        if error is not None:
            failures += 1
            print(f"Seed {seed}, on {problem_name(seed)}: {error!r}", flush=True)
        if isinstance(error, BrokenProcessPool):
            child = ProcessPoolExecutor(1)
    child.shutdown()
    return failures


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--first-seed", type=int, default=101)
    args = parser.parse_args()
    n_failed = count_failures(range(args.first_seed, args.first_seed + args.runs))
    print(f"{n_failed} of {args.runs} runs failed, on {min(len(NAMES), args.runs)} problems.")
    sys.exit(1 if n_failed else 0)
