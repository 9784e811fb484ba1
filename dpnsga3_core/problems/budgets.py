"""Default population sizes and budgets: Tables 1 and 2 of Geng et al. (2023)."""

import csv
from functools import cache
from pathlib import Path

PAPER_OBJECTIVES = (3, 5, 10, 15)


@cache
def _table() -> dict[tuple[str, int], tuple[int, int]]:
    with Path(__file__).with_name("budgets.csv").open(encoding="utf-8") as file:
        return {
            (row["problem"], int(row["n_obj"])): (int(row["pop_size"]), int(row["max_evals"]))
            for row in csv.DictReader(file)
        }


def _column(n_obj: int) -> int:
    """An M that the paper skips borrows the settings of the next larger one, or of M = 15."""
    return next((each for each in PAPER_OBJECTIVES if each >= n_obj), PAPER_OBJECTIVES[-1])


def paper_pop_size(n_obj: int) -> int:
    """Table 1. It is the same for every problem."""
    return _table()["C1DTLZ1", _column(n_obj)][0]


def paper_budget(name: str, n_obj: int) -> int:
    """Table 2: the number of evaluations that a run on this benchmark may use."""
    return _table()[name, _column(n_obj)][1]
