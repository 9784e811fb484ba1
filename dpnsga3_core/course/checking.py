"""`check` tries a student's function on many inputs; `solution` shows a worked answer."""

import copy
import os
import sys
import traceback
from collections.abc import Callable
from types import FrameType
from typing import Any, NamedTuple

import numpy as np
from IPython.display import Markdown, display

from .._inputs import look_up
from .exercises import EXERCISES
from .exercises.exercise import Answer, Exercise

PACKAGE = __name__.split(".")[0]
NOT_STARTED = "Not started: replace `raise NotImplementedError` with your code, and run both cells."


class Verdict(NamedTuple):
    passed: bool
    message: str


def find(name: str) -> Exercise:
    return EXERCISES[look_up(name, EXERCISES, "exercise")]


def check(name: str, answer: Answer) -> None:
    """Say whether `answer` solves the exercise. Under nbgrader, anything less raises."""
    passed, message = judge(name, answer)
    if not passed and os.environ.get("NBGRADER_EXECUTION"):
        raise AssertionError(message)
    print(message)


def solution(name: str) -> None:
    """Show a worked answer."""
    display(Markdown(f"```python\n{find(name).worked}```"))


def judge(name: str, answer: Answer) -> Verdict:
    """Pass, or the smallest input on which `answer` is wrong, with a hint."""
    exercise = find(name)
    if not callable(answer):
        raise TypeError(f"Pass the function itself, without calling it; got {answer!r:.60}.")
    cases = exercise.cases()
    given = []
    for case in cases:
        try:
            if borrowed := _borrowed(answer, copy.deepcopy(case)):
                return Verdict(
                    False, f"✗ This uses the package's own `{borrowed}`. Write it yourself."
                )
            given.append(exercise.observe(answer, case))
        except NotImplementedError:
            return Verdict(False, NOT_STARTED)
        except Exception as error:
            given.append(error)

    def differs(function: Answer) -> int | None:
        wanted = (exercise.observe(function, case) for case in cases)
        pairs = enumerate(zip(given, wanted, strict=True))
        return next((i for i, (a, b) in pairs if not exercise.same(a, b)), None)

    first = differs(exercise.solution)
    if first is None or any(differs(each) is None for each in exercise.also_right):
        return Verdict(True, f"✓ Correct on all {len(cases)} inputs.")
    known = (hint for hint, mistake in exercise.mistakes.items() if differs(mistake) is None)
    hint = next(known, "Is a `return` missing?" if given[first] is None else exercise.hint)
    shown = dict(zip(exercise.parameters, cases[first], strict=True))
    shown |= {"expected": exercise.observe(exercise.solution, cases[first]), "yours": given[first]}
    lines = [f"  {label:>10}: {_show(value)}" for label, value in shown.items()]
    head = f"✗ Not yet. The smallest input that fails{exercise.reading}:"
    return Verdict(False, "\n".join([head, *lines, f"Hint: {hint}"]))


def _borrowed(answer: Answer, case: tuple[Any, ...]) -> str | None:
    """The name of a function of ours that `answer` calls, however it was imported."""
    found: list[str] = []

    def ours(module: object) -> bool:
        return str(module).split(".")[0] == PACKAGE

    def watch(frame: FrameType, event: str, _: object) -> None:
        if event != "call":
            return
        if ours(frame.f_globals.get("__name__")):
            found.append(frame.f_code.co_name)
        for name in frame.f_code.co_names:  # a compiled kernel runs without a Python frame
            value = frame.f_globals.get(name)
            if type(value).__name__ == "CPUDispatcher" and ours(value.__module__):
                found.append(name)

    previous: Callable[..., Any] | None = sys.getprofile()
    sys.setprofile(watch)
    try:
        answer(*case)
    finally:
        sys.setprofile(previous)
    return found[0] if found else None


def _show(value: Any) -> str:
    if isinstance(value, Exception):
        frames = traceback.extract_tb(value.__traceback__)
        own = [
            each.line
            for each in frames
            if PACKAGE not in each.filename and "numpy" not in each.filename
        ]
        return f"{type(value).__name__}: {value}" + (
            f"  (at `{own[-1]}`)" if own and own[-1] else ""
        )
    if isinstance(value, np.random.Generator):
        return "a numpy random generator"
    if isinstance(value, np.ndarray):
        return np.array2string(
            value, precision=4, separator=", ", prefix=" " * 14, suppress_small=True
        )
    return f"{value:.6g}" if isinstance(value, float) else str(value)
