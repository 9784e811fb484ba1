"""What a study repeats over seeds, and how a row of `runs.csv` describes it."""

import dataclasses

import numpy as np

from .._arrays import Floats
from ..algorithm import Algorithm
from ..optimize import Result, minimize
from ..problems import Benchmark, Problem
from ._settings import describe, problem_digests, table_digest
from .runs_file import Row, tidy


@dataclasses.dataclass(frozen=True)
class Cell:
    """One algorithm on one problem: a cell of the paper's tables."""

    label: str
    algorithm: Algorithm
    problem: Problem
    pop_size: int
    max_evals: int
    reference: Floats | None = None  # stands in for a front that is not known
    name: str = ""  # of the problem in the study, if not its own
    timeout: float | None = None
    directions: Floats | None = None

    def run(self, seed: int) -> Result:
        return minimize(
            self.problem,
            self.algorithm,
            seed=seed,
            pop_size=self.pop_size,
            max_evals=self.max_evals,
            timeout=self.timeout,
            directions=self.directions,
            progress=False,
        )

    def row(self, seed: int) -> Row:
        """What is known of a run before it starts."""
        words = [describe(self.algorithm)]
        if self.timeout is not None:
            words.append(f"timeout={self.timeout:g}")
        if self.directions is not None:
            words.append(f"directions={table_digest(self.directions)}")
        if self.algorithm.algorithm_version != 1:
            words.append(f"algorithm_version={self.algorithm.algorithm_version}")
        words += [f"{k}={v}" for k, v in problem_digests(self.problem, self.reference).items()]
        return {
            "algorithm": self.label,
            "problem": self.filed_name,
            "n_obj": self.problem.n_obj,
            "seed": seed,
            "max_evals": self.max_evals,
            "pop_size": self.pop_size,
            "settings": tidy(" ".join(words)),
        }

    @property
    def filed_name(self) -> str:
        """The problem's name in `runs.csv`."""
        return self.name or tidy(self.problem.name)

    @property
    def front(self) -> Floats:
        """What the runs are scored against, if anything. pymoo is not asked: it may download."""
        if self.reference is not None:
            return self.reference
        known = isinstance(self.problem, Benchmark)
        return self.problem.pareto_front() if known else np.empty((0, 0))
