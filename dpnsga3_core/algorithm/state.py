"""The records that the steps pass around, and the budget that they spend."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from .._arrays import Floats, Indices, Mask
from ..problems import Problem
from ._kernels.reductions import birth_and_finiteness


@dataclass(frozen=True, eq=False)
class Population:
    """Solutions, one a row. `a + b` joins two populations; `a[rows]` picks from one."""

    X: Floats  # variables
    F: Floats  # objectives
    G: Floats  # constraints, each satisfied where <= 0
    origin: Indices  # 1 for Offspring1, 2 for Offspring2, and 0 for the initial population
    born: Indices  # the generation that made it

    def __len__(self) -> int:
        return len(self.X)

    def __add__(self, other: "Population") -> "Population":
        join = np.concatenate
        X, F, G = join((self.X, other.X)), join((self.F, other.F)), join((self.G, other.G))
        return Population(X, F, G, join((self.origin, other.origin)), join((self.born, other.born)))

    def __getitem__(self, rows: Indices | Mask | slice) -> "Population":
        if not (isinstance(rows, np.ndarray) and rows.dtype.kind == "i"):
            rows = np.arange(len(self))[rows]
        X, F, G = self.X.take(rows, 0), self.F.take(rows, 0), self.G.take(rows, 0)
        return Population(X, F, G, self.origin.take(rows), self.born.take(rows))

    def __repr__(self) -> str:
        return f"<Population of {len(self)}, {self.feasible.sum()} feasible>"

    @property
    def feasible(self) -> Mask:
        holds = np.less_equal(self.G.T, 0, order="C")  # numpy is slow along short rows
        return np.asarray(holds.all(axis=0))


@dataclass(frozen=True)
class Generation:
    """A run just after selection. What an algorithm does not have is None."""

    number: int  # 0 is the random start
    n_evals: int
    main: Population  # Population1
    auxiliary: Population | None = None  # Population2, or C-TAEA's diversity archive
    offspring: Population | None = None  # Offspring1 and Offspring2, survivors or not
    epsilon: float | None = None
    p: float | None = None
    archive: Population | None = None  # the feasible solutions that DP-NSGA-III-Plus remembers


@dataclass
class Search:
    """One run's problem, random numbers and budget."""

    problem: Problem
    pop_size: int
    max_evals: int
    rng: np.random.Generator
    n_evals: int = 0
    n_broken: int = 0
    generation: int = 0
    directions: Floats | None = None  # the user's own, in place of the even ones

    @property
    def progress(self) -> float:
        """The paper's t / MaxT: the share of the budget spent."""
        return self.n_evals / self.max_evals

    def allows(self, n: int) -> bool:
        return self.n_evals + n <= self.max_evals

    def evaluate(self, X: Floats, origin: Indices) -> tuple[Population, Mask]:
        """Spend budget on X. Rows with NaN or inf are left out: the mask says which are in."""
        return self._count(X, *self.problem.evaluate(X), origin)

    def _count(self, X: Floats, F: Floats, G: Floats, origin: Indices) -> tuple[Population, Mask]:
        self.n_evals += len(X)
        born, is_finite = birth_and_finiteness(
            np.ascontiguousarray(F), np.ascontiguousarray(G), self.generation
        )
        population = Population(X, F, G, origin, born)
        if np.count_nonzero(is_finite) == len(X):
            return population, is_finite
        self.n_broken += len(X) - int(is_finite.sum())
        return population[is_finite], is_finite

    def breed(self, *broods: Floats) -> tuple[Population, Mask]:
        """Begin a generation: evaluate its groups of offspring as one batch, labelled 1, 2, ..."""
        self.generation += 1
        return self.evaluate(np.concatenate(broods), _labels(*map(len, broods)).copy())


@lru_cache
def _labels(*sizes: int) -> Indices:
    return np.arange(1, len(sizes) + 1).repeat(sizes)


class Algorithm:
    """What `minimize` needs from an algorithm."""

    name: ClassVar[str]
    # Raise it when a change alters the results, so that a study never mixes old and new runs.
    algorithm_version: ClassVar[int] = 1
    has_directions: ClassVar[bool] = False  # whether it heeds `search.directions`
    one_per_direction: ClassVar[bool] = False  # default to as many members as there are directions

    def first_size(self, pop_size: int) -> int:
        """How many random solutions the run starts from."""
        return pop_size

    def run(self, search: Search, first: Population) -> Iterator[Generation]:
        """Yield the start, and then each generation until the budget is spent."""
        raise NotImplementedError

    def outcome(self, search: Search, generation: Generation) -> Population:
        """The population that a run hands back if it ends at this generation."""
        return generation.main
