"""`check` tries a student's function on many inputs; `solution` shows a worked answer."""

import copy
import os
import sys
import traceback
from collections.abc import Callable
from typing import NamedTuple

from ..._inputs import look_up
from ._row_numbers import USE_INTEGERS, fails_because_of_floats, returns_float_rows
from .borrowing import borrowed as _borrowed
from .describing import describe, relayed
from .exercise import Answer, Case, Exercise
from .failure import show_failure

NOT_STARTED = (
    "Not started: replace `raise NotImplementedError` with your code. Then run it and check again."
)


class Verdict(NamedTuple):
    passed: bool
    message: str


def find(name: str) -> Exercise:
    from .registry import EXERCISES  # which imports the lessons, and they this package

    return EXERCISES[look_up(name, EXERCISES, "exercise")]


def check(name: str, answer: Answer) -> None:
    """Print whether `answer` solves the exercise. Under nbgrader, a wrong answer raises."""
    grading = os.environ.get("NBGRADER_EXECUTION")
    if grading and type(sys.stderr).__name__ == "OutStream":
        # nbgrader gives no points to a cell with output on stderr. Renaming the kernel's stream
        # also covers what no redirection reaches: loggers, threads and C libraries.
        sys.stderr.name = "stdout"  # type: ignore[misc]
    with relayed():
        passed, message = judge(name, answer)
    if grading and not passed:
        raise AssertionError(message)
    print(message)


def solution(name: str) -> None:
    """Show a worked answer."""
    from IPython.display import Markdown, display  # which the website's Python lacks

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
            if own := _borrowed(answer, copy.deepcopy(case), exercise.lends):
                message = f"✗ This calls the package's own `{own}`. Write this step yourself."
                return Verdict(False, message)
            given.append(None if exercise.target else exercise.observe(answer, case))
        except NotImplementedError as error:
            return Verdict(False, not_started(error, answer))
        except Exception as error:
            given.append(error)
    if exercise.target:
        if fault := _shortfall(exercise.target, answer):
            return Verdict(False, f"✗ Not yet. {fault}\nHint: {exercise.hint}")
        return Verdict(True, "✓ Correct.")

    def differs(function: Answer) -> int | None:
        """The number of the first case on which `function` and the answer disagree."""
        for i, case in enumerate(cases):
            try:
                if not exercise.same(given[i], exercise.observe(function, case)):
                    return i
            except Exception as error:  # a known mistake may be one that crashes
                if type(error) is not type(given[i]):
                    return i
        return None

    first = differs(exercise.solution)
    if first is None or any(differs(each) is None for each in exercise.also_right):
        if exercise.further and (fault := _shortfall(exercise.further, answer)):
            return Verdict(False, f"✗ Not yet. {fault}")
        message = f"✓ Correct on all {len(cases)} inputs." if len(cases) > 1 else "✓ Correct."
        if returns_float_rows(exercise, answer, cases[-1]):
            message += f"\nOne thing to fix before you use this function: {USE_INTEGERS}"
        return Verdict(True, message)
    known = (hint for hint, mistake in exercise.mistakes.items() if differs(mistake) is None)
    hint = next(known, None) or _general_hint(exercise, answer, cases[first], given[first])
    failure = show_failure(exercise, answer, cases[first], given[first])
    return Verdict(False, f"{failure}\nHint: {hint}")


def not_started(error: NotImplementedError, answer: Answer) -> str:
    """What to tell a student. If `answer` called another unfinished exercise, that one is named."""
    raised_in = traceback.extract_tb(error.__traceback__)[-1].name
    name = getattr(answer, "__name__", "")
    if raised_in.startswith("my_") and name.startswith("my_") and raised_in != name:
        return f"✗ `{name}` calls `{raised_in}`, which is not written yet. Finish that one first."
    return NOT_STARTED


def _general_hint(exercise: Exercise, answer: Answer, case: Case, given: object) -> str:
    """The hint for a wrong answer that makes none of the exercise's known mistakes."""
    if given is None:
        return "Your function returns None. Is a `return` missing?"
    if fails_because_of_floats(exercise, answer, case, given):
        return USE_INTEGERS
    return exercise.hint


def _shortfall(demand: Callable[[Answer], str], answer: Answer) -> str:
    try:
        return demand(answer)
    except Exception as error:
        return describe(error)
