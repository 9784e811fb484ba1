"""Ours beside pymoo and genoxide, on the same functions and budgets. See docs/performance.md."""

import argparse
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
from pymoo.algorithms.moo.ctaea import CTAEA
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.core.problem import Problem as PymooProblem
from pymoo.optimize import minimize as pymoo_minimize
from scipy.stats import gmean
from threadpoolctl import threadpool_limits

from dpnsga3_core import Problem, get_problem, minimize
from dpnsga3_core.algorithm.directions import reference_directions
from dpnsga3_core.optimize import ALL_ALGORITHMS
from dpnsga3_core.problems.budgets import paper_pop_size
from dpnsga3_core.warm_up import warm_up

PROBLEMS, OBJECTIVES, GENERATIONS = ("C2DTLZ2", "DC1DTLZ1"), (3, 5, 15), 150
BESIDE_RUST = (("C2DTLZ2", 3), ("C1DTLZ3", 3), ("MW4", 5), ("MW8", 5))  # it takes up to M = 6


class Wrapped(PymooProblem):
    def __init__(self, ours: Problem) -> None:
        q = ours.evaluate([ours.lower])[1].shape[1]
        super().__init__(ours.n_var, ours.n_obj, n_ieq_constr=q, xl=ours.lower, xu=ours.upper)
        self.ours = ours

    def _evaluate(self, X: Any, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"], out["G"] = self.ours.evaluate(X)


def seconds(run: Callable[[], object]) -> float:
    began = time.process_time()
    run()
    return time.process_time() - began


def microseconds_per_evaluation(name: str, n_obj: int) -> dict[str, float]:
    benchmark, n = get_problem(name, n_obj), paper_pop_size(n_obj)
    problem = as_users_problem(benchmark)
    budget, directions = GENERATIONS * n, reference_directions(n_obj, n)
    # We do not look for duplicate children, so pymoo is spared that work too.
    theirs = {
        "pymoo NSGA2": NSGA2(n, eliminate_duplicates=False),
        "pymoo NSGA3": NSGA3(directions, pop_size=n, eliminate_duplicates=False),
        "pymoo CTAEA": CTAEA(directions, eliminate_duplicates=False),
    }
    runs = {
        each: partial(minimize, problem, each, max_evals=budget, progress=False)
        for each in ALL_ALGORITHMS
    }
    times = {
        key: sum(seconds(partial(run, seed=seed)) for seed in (1, 2, 3)) / 3
        for key, run in runs.items()
    }
    for key, algorithm in theirs.items():
        times[key] = seconds(
            partial(pymoo_minimize, Wrapped(benchmark), algorithm, ("n_eval", budget), seed=1)
        )
    return {key: 1e6 * value / budget for key, value in times.items()}


def as_users_problem(benchmark: Problem) -> Problem:
    """The benchmark's numpy function, passed as a user would pass their own, with every check."""
    return Problem(simulate=benchmark.evaluate, lower=benchmark.lower, upper=benchmark.upper)


def beside_genoxide(built_in: bool = False, budget: int = 60_000) -> None:
    """A mean over seeds. The quickest of a seed's runs counts: a shared machine only adds time."""
    from libraries import genoxide  # which needs the extra `benchmarks`

    rows = {}
    for name, n_obj in BESIDE_RUST:
        benchmark = get_problem(name, n_obj)
        problem = benchmark if built_in else as_users_problem(benchmark)
        runs: dict[str, Callable[..., object]] = {
            each: partial(minimize, problem, each, max_evals=budget, progress=False)
            for each in ("NSGA-III", "DP-NSGA-III", "DP-NSGA-III-Plus")
        }
        # genoxide calls the bare function, so it does not pay for our checks.
        runs["genoxide"] = partial(genoxide, "Nsga3", benchmark, paper_pop_size(n_obj), budget)
        seeds = [1, 2, 3, 4, 5] * 3
        times = [
            {key: seconds(partial(run, seed=seed)) for key, run in runs.items()} for seed in seeds
        ]
        quickest = pd.DataFrame(times, index=seeds).groupby(level=0).min()
        rows[f"{name}, M = {n_obj}"] = 1e6 * quickest.mean() / budget
    table = pd.DataFrame(rows)
    print("CPU microseconds per evaluation", table.round(1).to_string(), "", sep="\n")
    ratios = table.loc["genoxide"] / table.drop("genoxide")
    ratios["geometric mean"] = gmean(ratios, axis=1)
    print("The time of genoxide's NSGA-III over ours", ratios.round(2).to_string(), sep="\n")


def beside_pymoo() -> None:
    rows = {
        f"{name}, M = {M}": microseconds_per_evaluation(name, M)
        for M in OBJECTIVES
        for name in PROBLEMS
    }
    table = pd.DataFrame(rows).T
    print("CPU microseconds per evaluation", table.round(1).to_string(), "", sep="\n")
    for slow, quick in [
        ("pymoo NSGA3", "DP-NSGA-III"),
        ("pymoo NSGA3", "DP-NSGA-III-Plus"),
        ("pymoo NSGA3", "NSGA-III"),
        ("pymoo NSGA2", "NSGA-II"),
        ("pymoo CTAEA", "C-TAEA"),
        ("DCNSGA-III", "DP-NSGA-III"),
        ("MOEA/D-2WA", "DP-NSGA-III"),
    ]:
        print(f"{slow} / {quick}: {gmean(table[slow] / table[quick]):.2f} (geometric mean)")


if __name__ == "__main__":
    parts: dict[str, Callable[[], None]] = {
        "genoxide": beside_genoxide,
        "built-in": partial(beside_genoxide, built_in=True),
        "pymoo": beside_pymoo,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    warm_up()
    with threadpool_limits(1):
        for part in [only] if only else parts:
            parts[part]()
