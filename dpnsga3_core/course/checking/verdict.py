"""`check` tries a student's function on many inputs; `solution` shows a worked answer."""

import copy
import os
import sys
import traceback
from collections.abc import Callable
from typing import NamedTuple

from ..._inputs import look_up
from ._row_numbers import USE_INTEGERS, fails_because_of_floats, returns_float_rows
from .borrowing import borrowed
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
    given = []  # for each case, the answer's result or its error
    for case in cases:
        try:
            if own := borrowed(answer, copy.deepcopy(case), exercise.lends):
                message = f"✗ This calls the package's own `{own}`. Write this step yourself."
                return Verdict(False, message)
            if not exercise.target:
                given.append(exercise.observe(answer, case))
        except NotImplementedError as error:
            return Verdict(False, not_started(error))
        except Exception as error:
            given.append(error)
    if not exercise.target:
        return _compare(exercise, answer, cases, given)
    if fault := _fault(exercise.target, answer):
        return Verdict(False, f"✗ Not yet. {fault}\nHint: {exercise.hint}")
    return Verdict(True, "✓ Correct.")


def _compare(exercise: Exercise, answer: Answer, cases: list[Case], given: list[object]) -> Verdict:
    """Compare the answer's results with the solution's, and then with each known mistake's."""

    def first_difference(function: Answer) -> int | None:
        for i, case in enumerate(cases):
            try:
                if not exercise.same(given[i], exercise.observe(function, case)):
                    return i
            except Exception as error:  # a known mistake may be one that crashes
                if type(error) is not type(given[i]):
                    return i
        return None

    def matches(function: Answer) -> bool:
        return first_difference(function) is None

    first = first_difference(exercise.solution)
    if first is None or any(matches(each) for each in exercise.also_right):
        if exercise.further and (fault := _fault(exercise.further, answer)):
            return Verdict(False, f"✗ Not yet. {fault}")
        message = f"✓ Correct on all {len(cases)} inputs." if len(cases) > 1 else "✓ Correct."
        if returns_float_rows(exercise, answer, cases[-1]):
            message += f"\nOne thing to fix before you use this function: {USE_INTEGERS}"
        return Verdict(True, message)
    known = (hint for hint, mistake in exercise.mistakes.items() if matches(mistake))
    hint = next(known, None) or _general_hint(exercise, answer, cases[first], given[first])
    failure = show_failure(exercise, answer, cases[first], given[first])
    return Verdict(False, f"{failure}\nHint: {hint}")


def not_started(error: NotImplementedError) -> str:
    """What to tell a student. If their answer called another unfinished one, that one is named."""
    calls = [frame.name for frame in traceback.extract_tb(error.__traceback__)]
    answers = [name for name in calls if name.startswith("my_")]
    if calls[-1] in answers and calls[-1] != answers[0]:
        outer, inner = answers[0], calls[-1]
        return f"✗ `{outer}` calls `{inner}`, which is not written yet. Finish that one first."
    return NOT_STARTED


def _general_hint(exercise: Exercise, answer: Answer, case: Case, given: object) -> str:
    """The hint for a wrong answer that makes none of the exercise's known mistakes."""
    if given is None:
        return "Your function returns None. Is a `return` missing?"
    if fails_because_of_floats(exercise, answer, case, given):
        return USE_INTEGERS
    return exercise.hint


def _fault(find_fault: Callable[[Answer], str], answer: Answer) -> str:
    try:
        return find_fault(answer)
    except Exception as error:
        return describe(error)
