"""What an exercise consists of."""

import copy
import inspect
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

Answer = Callable[..., Any]
Case = tuple[Any, ...]
Cases = Iterable[Case]


@dataclass(frozen=True)
class Trial:
    """A run small enough for a step written in plain Python."""

    step: str
    problem: str
    limit: float  # of the axes
    n_obj: int = 2
    pop_size: int = 40
    max_evals: int = 8000
    auxiliary: bool = True


@dataclass(frozen=True)
class Exercise:
    solution: Answer
    inputs: Callable[[np.random.Generator], Cases]  # smallest first
    hint: str  # for a wrong answer that is none of the known mistakes
    mistakes: Mapping[str, Answer]  # hint -> a function that makes that mistake
    also_right: tuple[Answer, ...] = ()  # where the task leaves room for another result
    tolerance: float = 1e-6
    relative: float = 1e-6
    measure: Callable[[Answer, Case], Any] | None = field(default=None)  # default: just call it
    reading: str = ""  # tells the student what `measure` reports
    trial: Trial | None = None

    @property
    def parameters(self) -> list[str]:
        return list(inspect.signature(self.solution).parameters)

    @property
    def worked(self) -> str:
        """The solution as a student can paste it: under their name, with none of our type names."""
        source = inspect.getsource(self.solution).replace("def ", "def my_", 1)
        source = re.sub(r"\b(Floats|Indices|Mask)\b", "np.ndarray", source)
        return source.replace("Names", "list")

    def cases(self) -> list[Case]:
        return list(self.inputs(np.random.default_rng(0)))

    def observe(self, function: Answer, case: Case) -> Any:
        case = copy.deepcopy(case)
        with np.errstate(all="ignore"):
            return self.measure(function, case) if self.measure else function(*case)

    def same(self, given: Any, wanted: Any) -> bool:
        try:
            a, b = np.asarray(given, dtype=float), np.asarray(wanted, dtype=float)
        except (TypeError, ValueError):
            return False
        close = a.shape == b.shape and np.allclose(a, b, self.relative, self.tolerance, True)
        return given is not None and close
