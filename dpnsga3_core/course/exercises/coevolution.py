"""Lesson 07."""

from itertools import product

import numpy as np

from ..._arrays import Indices
from .exercise import Answer, Case, Cases, Exercise

Names = list[str]


def pools(main: Names, auxiliary: Names, brood1: Names, brood2: Names) -> tuple[Names, Names]:
    offspring = brood1 + brood2
    return main + offspring, auxiliary + offspring


def imported_share(origin: Indices, born: Indices, generation: int) -> float:
    newcomers = origin[born == generation]
    return float(np.mean(newcomers == 2)) if len(newcomers) else 0.0


def _groups(rng: np.random.Generator) -> Cases:
    for n in (1, 2, 4):
        yield tuple([f"{group}{i}" for i in range(n)] for group in ("main", "aux", "one", "two"))


def _counts(function: Answer, case: Case) -> Indices | None:
    """How many of each group are in each pool, since order within a pool does not matter."""
    groups = [list(group) for group in case]
    if (answer := function(*case)) is None:
        return None
    return np.array([[sum(name in group for name in pool) for group in groups] for pool in answer])


def _records(rng: np.random.Generator) -> Cases:
    for n, _ in product([2, 4, 8, 20], range(6)):
        born = rng.integers(0, 4, n)
        yield rng.integers(1, 3, n) * (born > 0), born, int(rng.integers(1, 4)) if n < 8 else 3


EXERCISES = {
    "pools": Exercise(
        pools,
        _groups,
        "Return two lists. Each holds one population and both broods.",
        {
            "Then the populations never meet. Each also sees the other's brood.": (
                lambda main, aux, one, two: (main + one, aux + two)
            ),
            "Only offspring are shared. Neither population sees the other's members.": (
                lambda main, aux, one, two: (main + aux + one + two,) * 2
            ),
            "The exchange goes both ways: Population2 sees Offspring1 too.": (
                lambda main, aux, one, two: (main + one + two, aux + two)
            ),
            "The parents compete too, or good solutions would be lost.": (
                lambda main, aux, one, two: (one + two,) * 2
            ),
        },
        measure=_counts,
        reading=" (a row a pool, counting what it has of main, auxiliary, brood1 and brood2)",
    ),
    "imported_share": Exercise(
        imported_share,
        _records,
        "Keep the rows born in this generation. Of those, what share has origin 2? With none, 0.",
        {
            "Count only the members born in this generation.": lambda origin, born, t: np.mean(
                origin == 2
            ),
            "Divide by the number of newcomers, not by the whole population.": (
                lambda origin, born, t: np.mean((origin == 2) & (born == t))
            ),
            "With no newcomers, return 0.": (
                lambda origin, born, t: ((origin == 2) & (born == t)).sum() / (born == t).sum()
            ),
        },
    ),
}
