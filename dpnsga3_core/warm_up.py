"""Compile every kernel ahead of its first use: `dpnsga3 compile`, and while JupyterLab opens."""

import subprocess
import sys
from typing import Any

from . import get_problem, hypervolume, minimize
from .optimize import ALL_ALGORITHMS


def warm_up() -> None:
    """Lesson 00's two algorithms come first, since a student may be waiting for them."""
    small: dict[str, Any] = {"pop_size": 12, "max_evals": 1200, "seed": 1, "progress": False}
    problem = get_problem("C2DTLZ2", n_obj=6)  # beyond five objectives, hypervolume has a kernel
    for name in ("NSGA-III", "DP-NSGA-III"):  # an early stop thins the best met, as a long run does
        minimize(problem, name, callback=lambda generation: generation.number == 30, **small)
    for name in ALL_ALGORITHMS:
        minimize(problem, name, **small)
    front = problem.pareto_front()
    hypervolume(front[:5], front)


def warm_up_in_background() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "dpnsga3_core.warm_up"],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,  # if it fails, so will the lesson, where the student can see it
    )


if __name__ == "__main__":
    warm_up()
