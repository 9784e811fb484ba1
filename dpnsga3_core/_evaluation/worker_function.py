"""The function that is sent to workers. It needs this package there only if the user's one does."""

import hashlib
import io
import os
import pickle
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import cloudpickle

from .._arrays import Floats

WATCHED_TASKS = 200  # tasks of a run, in which we look for random numbers that repeat

# A plain tuple, which any process can unpickle: the batch's unique name, the task's number in it,
# the input, and whether to watch the random generators.
Task = tuple[str, int, Floats, bool]
_DRAWS = ("random", "random_raw", "rand", "normal", "uniform", "rvs", "manual_seed")


class WorkerFunction:
    """The function that workers run. It is pickled once, lambdas and a notebook's functions too.

    It returns the task's number, the answers, any error, and marks of the random draws made.
    """

    def __init__(self, call: Callable[[Floats], Any]) -> None:
        self.__name__ = "evaluate"  # some executors name a task after its function
        self._work = _worker(call)
        self._pickled = b""

    def __call__(self, task: Task) -> Any:
        return *self._work(task), []

    def __reduce__(self) -> tuple[Any, ...]:
        return pickle.loads, (self.pickled(),)

    def pickled(self) -> bytes:
        try:
            self._pickled = self._pickled or _watched(self._work)
        except Exception as error:
            raise TypeError(
                "jobs= and timeout= send the problem's functions to other processes, but they hold "
                f"something that cannot be sent ({error}). Open it inside the function, or pass "
                "jobs=concurrent.futures.ThreadPoolExecutor(4) and no timeout."
            ) from error
        return self._pickled


def unpickled_error(pickled: bytes, trace: str) -> Exception:
    error: Exception = pickle.loads(pickled)
    error.add_note(f"In the worker:\n{trace.rstrip()}")
    return error


def _worker(call: Callable[[Floats], Any]) -> Callable[[Task], Any]:
    def work(task: Task) -> Any:
        _, number, X, _ = task
        answers, error = call(X)
        if error is None:
            return number, answers, None
        try:
            pickled = cloudpickle.dumps(error)
            cloudpickle.loads(pickled)
        except Exception:  # such as a class whose __init__ takes other arguments than its message
            pickled = cloudpickle.dumps(RuntimeError(f"{type(error).__name__}: {error}"))
        return number, answers, (pickled, "".join(traceback.format_exception(error)))

    return work


def _watched(work: Callable[[Task], Any]) -> bytes:
    """`work` pickled, so that it also reports the state from which each random generator drew.

    Each report is that state, and whose it was. Two owners of one state drew the same numbers.
    """
    copied: list[Any] = []  # the generators that travel with the function
    shared: dict[str, list[Any]] = {}  # those that a process has of its own, by their module

    def is_generator(value: Any) -> bool:
        return any(hasattr(type(value), draw) for draw in _DRAWS)

    def in_modules() -> list[Any]:
        for name in sys.modules.keys() - shared.keys():
            found = getattr(sys.modules[name], "__dict__", {})
            file = str(found.get("__file__") or sys.prefix)
            is_users = not file.startswith((sys.prefix, sys.base_prefix))
            looked = is_users or name in ("random", "numpy.random.mtrand")
            shared[name] = list(filter(is_generator, found.values())) if looked else []
        return [each for found in shared.values() for each in found]

    def state(generator: Any) -> bytes:
        with suppress(Exception):
            return hashlib.sha256(cloudpickle.dumps(generator)).digest()
        return b""

    def watching(task: Task) -> Any:
        batch, number, _, is_watched = task
        if not is_watched:
            return *work(task), []
        owned: list[Any] = [(each, (batch, number)) for each in copied]
        owned += [(each, os.getpid()) for each in in_modules()]
        before = [(state(generator), generator, owner) for generator, owner in owned]
        reply = work(task)
        return *reply, [(old, owner) for old, generator, owner in before if state(generator) != old]

    class Finder(cloudpickle.Pickler):
        def reducer_override(self, value: Any) -> Any:
            if is_generator(value):
                copied.append(value)
            return super().reducer_override(value)

    Finder(io.BytesIO()).dump(work)
    return cloudpickle.dumps(watching)
