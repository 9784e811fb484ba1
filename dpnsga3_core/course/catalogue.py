"""Find every explorer of the course, for the tests and the benchmarks."""

import inspect
import pkgutil
from collections.abc import Callable
from importlib import import_module

from . import views
from .explorer import Explorer


def explorers() -> dict[str, Callable[[], Explorer]]:
    """'file.function' -> function, for each function in `views` that is declared to return one."""
    found: dict[str, Callable[[], Explorer]] = {}
    for file in pkgutil.iter_modules(views.__path__):
        module = import_module(f"{views.__name__}.{file.name}")
        for name, function in inspect.getmembers(module, inspect.isfunction):
            made = function.__annotations__.get("return")
            if inspect.isclass(made) and issubclass(made, Explorer):
                found[f"{file.name}.{name}"] = function
    return found
