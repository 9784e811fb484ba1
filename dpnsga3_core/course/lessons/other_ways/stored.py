"""The lesson's stored runs. `python -m` with this module's name makes them again, in a minute."""

import csv
from functools import cache
from pathlib import Path

import numpy as np

from ...._arrays import Floats
from .problems import TASKS
from .rules import RULES, Rule, search, with_weight

FILE = Path(__file__).with_name("gaps.csv")
SEEDS = range(1, 31)
WEIGHTS = {f"penalty, weight {10**power:,}": 10**power for power in range(-4, 7)}
SETTINGS = {name: with_weight(weight) for name, weight in WEIGHTS.items()} | RULES


def final_gap(task: str, rule: Rule, seed: int) -> float:
    """The gap of the best feasible solution that a run found, or infinity if it found none."""
    return float(TASKS[task].gap(np.array(search(TASKS[task], rule, seed)[-1][-1])))


@cache
def stored_gaps() -> dict[tuple[str, str], Floats]:
    """(problem, rule) -> a gap for each seed."""
    _, *rows = csv.reader(FILE.read_text(encoding="utf-8").splitlines())
    return {(task, rule): np.array(gaps, dtype=float) for task, rule, *gaps in rows}


if __name__ == "__main__":
    table = [
        [task, name, *(f"{final_gap(task, rule, seed):.4g}" for seed in SEEDS)]
        for task in TASKS
        for name, rule in SETTINGS.items()
    ]
    with FILE.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([["problem", "rule", *SEEDS], *table])
