"""A user's plain function, with the arguments of `textbook.dp_nsga3`, as an `Algorithm`."""

import functools
import inspect
import pickle
import sys
from collections.abc import Callable, Iterator
from types import CodeType
from typing import Any

import cloudpickle

from .._journal.digests import digest
from ..algorithm import Algorithm

ARGUMENTS = ("evaluate", "lower", "upper", "pop_size", "max_evals", "seed")


class FunctionAlgorithm(Algorithm):
    """`function_run.py` runs it. `code` changes when the function is edited."""

    def __init__(self, function: Callable[..., Any], code: str | None = None) -> None:
        inner = _unwrapped(function)
        self.function = function
        self.name = getattr(inner, "__name__", type(inner).__name__)  # type: ignore[misc]
        self.code = digest("c", list(_contents(function, set()))) if code is None else code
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
            return FunctionAlgorithm, (self.function, self.code)
        cloudpickle.register_pickle_by_value(module)
        try:
            return _unpickled, (cloudpickle.dumps(self.function), self.code)
        finally:
            cloudpickle.unregister_pickle_by_value(module)


def _unpickled(function: bytes, code: str) -> FunctionAlgorithm:
    return FunctionAlgorithm(pickle.loads(function), code)


def _unwrapped(function: Any) -> Any:
    return function.func if isinstance(function, functools.partial) else function


def _contents(value: Any, seen: set[Any]) -> Iterator[Any]:
    """The instructions and constants of a function, and of those in its file that it uses."""
    if isinstance(value, bool | int | float | str):
        yield value
    elif isinstance(value, tuple):
        for each in value:
            yield from _contents(each, seen)
    elif isinstance(value, functools.partial):
        yield from _contents((value.func, value.args, *value.keywords.items()), seen)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names
        yield from _contents(value.co_consts, seen)
    elif inspect.isfunction(value) and value not in seen:
        seen.add(value)
        defaults = (value.__defaults__, *(value.__kwdefaults__ or {}).items())
        enclosed = tuple(inspect.getclosurevars(value).nonlocals.values())
        yield from _contents((value.__code__, defaults, enclosed), seen)
        for name in _names(value.__code__):
            used = value.__globals__.get(name)
            if getattr(used, "__module__", value.__module__) == value.__module__:
                yield from _contents(used, seen)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
