"""The exercises of lesson 07: sharing offspring, and the transfer rate."""

from itertools import product
from typing import Any

import numpy as np

from .... import textbook
from ...._arrays import Floats, Indices
from ....problems import get_problem
from ...checking.exercise import Answer, Case, Cases, Exercise
from ...checking.swapping import swapped

Names = list[str]


def pools(main: Names, auxiliary: Names, brood1: Names, brood2: Names) -> tuple[Names, Names]:
    offspring = brood1 + brood2
    return main + offspring, auxiliary + offspring


def imported_share(origin: Indices, born: Indices, generation: int) -> float:
    survivors = origin[born == generation]  # the origins of the surviving offspring
    if len(survivors) == 0:
        return 0.0
    return float(np.mean(survivors == 2))


def starving_constraint(F: Floats) -> Floats:
    # Everything nearer than 1.5 to the origin is infeasible. Population2 converges to radius 1.
    return 1.5 - np.linalg.norm(F, axis=1)


def _check_starving(answer: Answer) -> str:
    """Run DP-NSGA-III under the constraint `answer`, and watch the second half of each run."""
    base, n = get_problem("C2DTLZ2", 2), 20

    def evaluate(X: Floats) -> tuple[Floats, Floats]:
        F = base.evaluate(X)[0]
        g = np.array(answer(F.copy()))
        if g.size != len(X) or g.dtype.kind not in "iuf" or not np.isfinite(g).all():
            raise ValueError("Return one number for each row of F: at most 0 if it is feasible.")
        return F, g.reshape(-1, 1).astype(float)

    kept: list[Indices] = []  # rows of the pool: Population1, then Offspring1, then Offspring2

    def select_main(*arguments: Any) -> Indices:
        kept.append(textbook.select_main(*arguments))
        return kept[-1]

    loop = swapped(textbook.dp_nsga3, select_main=select_main)
    late = []
    for seed in (1, 2, 3):
        kept.clear()
        _, F = loop(evaluate, base.lower, base.upper, n, 2400, seed)
        if not len(F):
            return "A run found no feasible solution. The problem must still be solvable."
        late += kept[len(kept) // 2 :]
    rows = np.concatenate(late)
    share = int(np.sum(rows >= 2 * n)) / max(int(np.sum(rows >= n)), 1)
    if share >= 0.05:
        return f"Population1's transfer rate is {share:.0%}. It must be below 5%."
    return ""


def _groups(rng: np.random.Generator) -> Cases:
    for sizes in [(1, 1, 1, 1), (2, 2, 2, 2), (3, 2, 4, 5)]:
        names = zip(("main", "aux", "one", "two"), sizes, strict=True)
        yield tuple([f"{group}_{letter}" for letter in "abcde"[:n]] for group, n in names)


def _members(function: Answer, case: Case) -> dict[str, str] | str | None:
    """Each pool's members by name. Their order does not matter."""
    if (answer := function(*case)) is None:
        return None
    answer = list(answer)
    if len(answer) != 2 or any(isinstance(pool, str) for pool in answer):
        return f"{answer}, which is not two lists"
    return {
        f"Population{i}'s candidates": ", ".join(sorted(map(str, pool))) or "nobody"
        for i, pool in enumerate(answer, start=1)
    }


def _records(rng: np.random.Generator) -> Cases:
    for n, _ in product([2, 4, 8, 20], range(6)):
        born = rng.integers(0, 4, n)
        origin = np.where(born > 0, rng.integers(1, 3, n), 0)
        yield origin, born, int(rng.integers(1, 4)) if n < 8 else 3
    yield np.array([0, 0]), np.array([0, 0]), 0


EXERCISES = {
    "pools": Exercise(
        pools,
        _groups,
        "Return two lists. Each holds one population, Offspring1 and Offspring2.",
        {
            "Each population must also choose from the other population's offspring.": (
                lambda main, aux, one, two: (main + one, aux + two)
            ),
            "Only offspring are shared, and not the members of the other population.": (
                lambda main, aux, one, two: (main + aux + one + two,) * 2
            ),
            "The sharing goes both ways: Population2 also chooses from Offspring1.": (
                lambda main, aux, one, two: (main + one + two, aux + two)
            ),
            "Population1's candidates come first.": (
                lambda main, aux, one, two: (aux + one + two, main + one + two)
            ),
            "The current members are candidates too, or good solutions would be lost.": (
                lambda main, aux, one, two: (one + two,) * 2
            ),
        },
        measure=_members,
    ),
    "imported_share": Exercise(
        imported_share,
        _records,
        "Take the members that were born in this generation, and find the fraction of them whose "
        "origin is 2. If there are no such members, return 0.",
        {
            "Count only the members born in this generation.": (
                lambda origin, born, t: np.mean(origin == 2)
            ),
            "Divide by the number of surviving offspring, and not by the size of the population.": (
                lambda origin, born, t: np.mean((origin == 2) & (born == t))
            ),
            "If there are no surviving offspring, return 0.": (
                lambda origin, born, t: ((origin == 2) & (born == t)).sum() / (born == t).sum()
            ),
        },
    ),
    "starving_constraint": Exercise(
        starving_constraint,
        lambda rng: [(np.array([[1.0, 0.0], [0.9, 1.2], [2.0, 2.0]]),)],
        "Population2 ignores your constraint, so it ends on the circle of radius 1, and its "
        "offspring are near that circle. Which constraint makes them useless to Population1?",
        target=_check_starving,
        lends=("p_norm",),
    ),
}
