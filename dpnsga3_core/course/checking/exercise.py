"""The parts of an exercise: its solution, its test inputs, its hints and its trial runs."""

import copy
import inspect
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ... import textbook
from ..._arrays import Floats
from ...algorithm import Generation
from ...problems import Benchmark

Answer = Callable[..., Any]
Case = tuple[Any, ...]
Cases = Iterable[Case]


@dataclass(frozen=True)
class Run:
    """One run of a trial, for an `Effect` to measure."""

    problem: Benchmark
    F: Floats  # the result: feasible and non-dominated
    calls: list[tuple[Case, Any]]  # the arguments and the answer, each time that the step ran
    history: list[Generation]  # empty where the step is one of `textbook`'s


@dataclass(frozen=True)
class Effect:
    """What a step is there to do, as one number per run. NaN means "never", and counts as worst."""

    label: str  # a noun phrase that fits an axis, such as "parents' mean violation"
    measure: Callable[[Run], float]
    better: Literal["lower", "higher"] = "lower"


@dataclass(frozen=True)
class Trial:
    """Runs small enough for a step written in plain Python."""

    step: str  # a replaceable step of `DPNSGA3`, or else a function of `textbook`, which is slower
    problem: str
    limit: float  # of the axes
    n_obj: int = 2
    pop_size: int = 40
    max_evals: int = 8000
    auxiliary: bool = True
    effect: Effect | None = None
    wrong: Answer | None = None  # a plainly wrong step, which `effect` must tell from the original
    seeds: int = 8


@dataclass(frozen=True)
class Exercise:
    """An answer must give the results of `solution` on all `inputs`, unless there is a `target`."""

    solution: Answer
    inputs: Callable[[np.random.Generator], Cases] = lambda rng: [()]  # arguments, smallest first
    hint: str = ""  # for a wrong answer that makes none of the known mistakes
    mistakes: Mapping[str, Answer] = field(default_factory=dict)  # hint -> a wrong answer
    also_right: tuple[Answer, ...] = ()  # where the task leaves room for another result
    tolerance: float = 1e-6
    relative: float = 1e-6
    # What to compare, if not the answer itself: numbers, a sentence, or a dict of either by label.
    # Of a dict, the student is shown the first entry that differs.
    measure: Callable[[Answer, Case], Any] | None = None
    reading: str = ""  # tells the student what `measure` reports
    trial: Trial | None = None
    lends: tuple[str, ...] = ()  # functions of the package that an answer may call
    builds_on: tuple[str, ...] = ()  # earlier exercises, whose answers the solution calls
    # For a task with no one right output: says what is wrong with an answer, or returns "".
    # `inputs` then gives one call, which shows whether the answer is written and what it calls.
    target: Callable[[Answer], str] | None = None
    # Like `target`, but for an answer that is right on every input: checks what `measure` does not.
    further: Callable[[Answer], str] | None = None

    @property
    def parameters(self) -> list[str]:
        return list(inspect.signature(self.solution).parameters)

    @property
    def worked(self) -> str:
        """The solution as a student can paste it, with what it needs from the package."""
        functions, to_import = [self.solution], defaultdict(set)
        for function in functions:  # the list grows by the textbook's functions that these call
            for each in _names_used(function):
                if each.__name__ in self.lends:
                    to_import[each.__module__].add(each.__name__)
                elif each.__module__ == textbook.__name__ and each not in functions:
                    functions.append(each)
        answer, *helpers = map(inspect.getsource, functions)
        answer = answer.replace("def ", "def my_", 1)
        for name in self.builds_on:
            answer = re.sub(rf"\b{name}\(", f"my_{name}(", answer)
        imports = ""
        for module, names in sorted(to_import.items()):
            imports += f"from {module} import {', '.join(sorted(names))}\n"
        source = "\n\n".join(part for part in [imports, answer, *helpers] if part)
        # A notebook does not have our names for types.
        source = re.sub(r"\b(Floats|Indices|Mask|Array)\b", "np.ndarray", source)
        source = re.sub(r"(?<![.\w])Generator\b", "np.random.Generator", source)
        return re.sub(r"\bNames\b", "list", source)

    def cases(self) -> list[Case]:
        return list(self.inputs(np.random.default_rng(0)))

    def observe(self, function: Answer, case: Case) -> Any:
        """What `same` compares: the result of `function` on a copy of `case`, or its `measure`."""
        case = copy.deepcopy(case)
        with np.errstate(all="ignore"):
            return self.measure(function, case) if self.measure else function(*case)

    def same(self, given: Any, wanted: Any) -> bool:
        if given is None:
            return False
        if isinstance(wanted, dict):
            return isinstance(given, dict) and all(
                self.same(given.get(label), value) for label, value in wanted.items()
            )
        if isinstance(wanted, str) or isinstance(given, str):
            return isinstance(given, str) and isinstance(wanted, str) and given == wanted
        try:
            a, b = np.asarray(given, dtype=float), np.asarray(wanted, dtype=float)
        except (TypeError, ValueError):
            return False
        if a.shape != b.shape:
            return False
        return np.allclose(a, b, rtol=self.relative, atol=self.tolerance, equal_nan=True)


def _names_used(function: Answer) -> list[Answer]:
    """The functions and classes that `function` calls, or is annotated with, by bare name."""
    source = inspect.getsource(function)
    calls = re.findall(r"(?<![.\w])(?<!def )(\w+)\(", source)
    signature = source[: source.index(":\n")]
    names = calls + re.findall(r"\b[A-Z]\w+", signature)
    found = (function.__globals__.get(name) for name in dict.fromkeys(names))
    return [each for each in found if inspect.isfunction(each) or inspect.isclass(each)]
