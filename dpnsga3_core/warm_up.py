"""Compile every kernel ahead of its first use: `dpnsga3 compile`."""

from . import ALGORITHMS, get_problem, hypervolume, minimize


def warm_up() -> None:
    problem = get_problem(
        "C2DTLZ2", n_obj=6
    )  # beyond five objectives, hypervolume has a kernel too
    for name in ALGORITHMS:
        minimize(problem, name, pop_size=12, max_evals=1200, seed=1, progress=False)
    front = problem.pareto_front()
    hypervolume(front[:5], front)
