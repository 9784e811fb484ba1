"""Notice an answer that holds its row numbers as floats, which numpy cannot use as an index."""

import copy
from typing import Any

import numpy as np

from .exercise import Answer, Case, Exercise

USE_INTEGERS = (
    "Row numbers must be integers, but yours are floats, such as 1.0. Create your array with "
    "`dtype=int`, as in `np.zeros(n, dtype=int)`, or convert it with `.astype(int)`."
)


def returns_float_rows(exercise: Exercise, answer: Answer, case: Case) -> bool:
    """Whether the solution returns a row of integers, and `answer` whole numbers as floats."""
    try:
        wanted = np.asarray(exercise.solution(*copy.deepcopy(case)))
        if wanted.ndim != 1 or wanted.dtype.kind not in "iu":
            return False
        given = np.asarray(answer(*copy.deepcopy(case)))
    except Exception:  # one of the two does not return an array
        return False
    return given.dtype.kind == "f" and bool(np.all(given == given.round()))


def fails_because_of_floats(exercise: Exercise, answer: Answer, case: Case, given: Any) -> bool:
    """Whether integers would change `given`, the wrong result that `answer` gave."""
    if isinstance(given, Exception) or not returns_float_rows(exercise, answer, case):
        return False

    def with_integers(*arguments: Any) -> Any:
        return np.asarray(answer(*arguments)).astype(int)

    return not exercise.same(given, exercise.observe(with_integers, case))
