"""What a study repeats over seeds, and how a row of `runs.csv` describes it."""

import dataclasses
import functools
from typing import Any

import numpy as np

from .._arrays import Floats
from .._run.function import FunctionAlgorithm
from ..algorithm import Algorithm
from ..optimize import Result, minimize
from ..problems import Benchmark, Problem
from . import _stamps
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
        stamps = _stamps.stamps(self.problem, self.reference).items()
        words = [describe(self.algorithm), *_stamps.options(self.timeout, self.directions)]
        if isinstance(self.algorithm, FunctionAlgorithm):
            words.append(f"code={self.algorithm.code}")
        if self.algorithm.algorithm_version != 1:
            words.append(f"algorithm_version={self.algorithm.algorithm_version}")
        return {
            "algorithm": self.label,
            "problem": self.name or tidy(self.problem.name),
            "n_obj": self.problem.n_obj,
            "seed": seed,
            "max_evals": self.max_evals,
            "pop_size": self.pop_size,
            "settings": tidy(" ".join([*words, *map("=".join, stamps)])),
        }

    @property
    def front(self) -> Floats:
        """What the runs are scored against, if anything. pymoo is not asked: it may download."""
        if self.reference is not None:
            return self.reference
        known = isinstance(self.problem, Benchmark)
        return self.problem.pareto_front() if known else np.empty((0, 0))


def describe(algorithm: Algorithm) -> str:
    """How an algorithm differs from its defaults, as 'auxiliary=False'. Functions go by name."""
    fields: Any = dataclasses.fields(algorithm) if dataclasses.is_dataclass(algorithm) else ()
    changed = [each.name for each in fields if getattr(algorithm, each.name) is not each.default]
    return " ".join(f"{name}={_name(getattr(algorithm, name))}" for name in changed)


def _name(value: Any) -> str:
    if isinstance(value, functools.partial):
        given = [*map(_name, value.args), *(f"{k}={_name(v)}" for k, v in value.keywords.items())]
        return f"{_name(value.func)}({' '.join(given)})"
    if callable(value):
        return getattr(value, "__name__", type(value).__name__)
    return " ".join(str(value).split())
