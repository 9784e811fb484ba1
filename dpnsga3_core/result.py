"""What `minimize` returns."""

from dataclasses import dataclass

import numpy as np

from ._arrays import Floats
from .algorithm import Generation, Population
from .algorithm.sorting import front_ranks
from .algorithm.violation import summed_violation


def feasible_front(population: Population) -> Population:
    """The feasible, non-dominated members, with no objective vector twice, in order of f1."""
    feasible = population[population.feasible]
    front = feasible[front_ranks(feasible.F, enough=1) == 0]
    return front[np.unique(front.F, axis=0, return_index=True)[1]]


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The outcome of a run. X, F and G hold the feasible front, and may have no rows."""

    X: Floats
    F: Floats
    G: Floats
    population: Population  # the whole final main population
    algorithm: str
    problem: str
    seed: int  # pass it to `minimize` to repeat the run
    n_evals: int
    n_generations: int
    seconds: float
    stop: str  # "budget", "callback" or "interrupt"
    history: list[Generation]  # empty unless history=True

    @property
    def success(self) -> bool:
        """Whether the final population holds a feasible solution."""
        return len(self.X) > 0

    @property
    def interrupted(self) -> bool:
        return self.stop == "interrupt"

    @property
    def message(self) -> str:
        ending = {
            "budget": "The budget is spent.",
            "callback": "Stopped by the callback.",
            "interrupt": "Interrupted: this is the result so far.",
        }[self.stop]
        if self.success:
            return f"{ending} Feasible, non-dominated solutions: {len(self.X)}."
        least = summed_violation(self.population.G).min()
        return (
            f"{ending} No feasible solution: the least summed violation is {least:.3g}. "
            "See result.population for the nearest misses."
        )

    def __repr__(self) -> str:
        lines = [
            f"{self.algorithm} on {self.problem}, seed {self.seed}: {self.n_evals:,} evaluations, "
            f"{self.n_generations:,} generations, {self.seconds:.1f} s",
            self.message,
        ]
        if self.success:
            lines += [
                f"  f{j} from {column.min():.4g} to {column.max():.4g}"
                for j, column in enumerate(self.F.T, start=1)
            ]
        return "\n".join(lines)
