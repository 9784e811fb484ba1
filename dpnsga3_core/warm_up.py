"""Compile every kernel ahead of its first use: `dpnsga3 compile`, and while JupyterLab opens."""

import gc
import subprocess
import sys
from importlib import import_module
from typing import Any

from . import get_problem, hypervolume, minimize
from .optimize import ALL_ALGORITHMS
from .problems import car_side_impact

_SMALL: dict[str, Any] = {"pop_size": 12, "max_evals": 1200, "seed": 1, "progress": False}


def warm_up() -> None:
    _first_lesson()
    problem = get_problem("C2DTLZ2", n_obj=6)  # beyond five objectives, hypervolume has a kernel
    for name in ALL_ALGORITHMS:
        minimize(problem, name, **_SMALL)
    minimize(get_problem("MW4"), "DP-NSGA-III-Plus", **_SMALL)  # here its local search acts
    minimize(car_side_impact(), **_SMALL)  # a user's objectives are scaled, and a benchmark's not
    front = problem.pareto_front()
    hypervolume(front[:5], front)


def _first_lesson() -> None:
    """Lesson 00's two algorithms. An early stop thins the best so far, as a long run does."""
    problem = get_problem("C2DTLZ2", n_obj=6)
    for name in ("NSGA-III", "DP-NSGA-III"):
        minimize(problem, name, callback=lambda generation: generation.number == 30, **_SMALL)


def warm_up_in_background() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "dpnsga3_core.warm_up"],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,  # if it fails, so will the lesson, where the student can see it
    )


if __name__ == "__main__":  # a student may be waiting, so what lesson 00 needs comes first
    gc.disable()  # which would take a twelfth of the time
    _first_lesson()
    for module in ("pandas", "matplotlib.figure"):  # a first import compiles them, for seconds
        import_module(module)
    gc.enable()
    warm_up()
