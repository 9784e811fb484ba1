"""The calls behind each release's stored journals. `python old_journals.py DIR` writes them."""

import sys
from contextlib import suppress
from pathlib import Path

from dpnsga3_core import ALGORITHMS, Problem, minimize

SETTINGS = {"pop_size": 8, "max_evals": 176, "seed": 1, "progress": False}
STORED = 117  # within a generation, and past the point where Plus leaves DP-NSGA-III's path
PLUS = "DP-NSGA-III-Plus"
NARROW = f"{PLUS}-narrow.csv"
CASES = [(name, False) for name in (*ALGORITHMS, PLUS)] + [("DP-NSGA-III", True), (PLUS, True)]


def file_name(algorithm, whole):
    return f"{algorithm.replace('/', '')}{'-integers' * whole}.csv"


def shelf(seen, whole, crash_at=None, narrow=False):
    """Few solutions are feasible on a `narrow` one, so that Plus follows the slopes."""

    def simulate(x):
        if len(seen) == crash_at:
            raise ConnectionError
        seen.append(tuple(x))
        width, depth = x
        excess = abs(depth - width**0.9) - 0.01 if narrow else depth - 2 * width
        return None if width > 13 else ([width + depth, width * depth], [excess])

    names = {"variable_names": ["width", "depth"], "objective_names": ["cost", "area"]}
    box = {"lower": [1, 1], "upper": [14, 14], "integers": whole, "maximize": "area"}
    return Problem(simulate=simulate, vectorized=False, **names, **box)


def write(path, problem, algorithm):
    with suppress(ConnectionError):
        minimize(problem, algorithm, journal=path, **SETTINGS)
    Path(f"{path}.lock").unlink(missing_ok=True)


if __name__ == "__main__":
    for algorithm, whole in CASES:
        write(Path(sys.argv[1], file_name(algorithm, whole)), shelf([], whole, STORED), algorithm)
    write(Path(sys.argv[1], NARROW), shelf([], False, STORED, narrow=True), PLUS)
