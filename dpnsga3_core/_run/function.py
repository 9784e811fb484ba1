"""A user's plain function, with the arguments of `textbook.dp_nsga3`, as an `Algorithm`."""

import functools
import inspect
import pickle
import sys
from collections.abc import Callable
from typing import Any

import cloudpickle

from ..algorithm import Algorithm

ARGUMENTS = ("evaluate", "lower", "upper", "pop_size", "max_evals", "seed")


class FunctionAlgorithm(Algorithm):
    """`function_run.py` runs it."""

    def __init__(self, function: Callable[..., Any]) -> None:
        inner = _unwrapped(function)
        self.function = function
        self.name = getattr(inner, "__name__", type(inner).__name__)  # type: ignore[misc]
        try:
            inspect.signature(function).bind(*ARGUMENTS)
        except (TypeError, ValueError):
            raise TypeError(
                f"To run as an algorithm, {self.name} must take the six arguments "
                f"({', '.join(ARGUMENTS)}). If yours takes others, call it from one that does."
            ) from None

    def __reduce__(self) -> tuple[Any, ...]:
        """Send a user's file to a worker whole. The worker may lack it, or have an older one."""
        module = inspect.getmodule(_unwrapped(self.function))
        is_lone_file = module and not module.__package__ and module is not sys.modules["__main__"]
        if not is_lone_file:
            return FunctionAlgorithm, (self.function,)
        cloudpickle.register_pickle_by_value(module)
        try:
            return _unpickled, (cloudpickle.dumps(self.function),)
        finally:
            cloudpickle.unregister_pickle_by_value(module)


def _unpickled(function: bytes) -> FunctionAlgorithm:
    return FunctionAlgorithm(pickle.loads(function))


def _unwrapped(function: Any) -> Any:
    return function.func if isinstance(function, functools.partial) else function
