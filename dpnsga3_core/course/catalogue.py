"""Find what the lessons' folders hold, so that no list of them has to be kept."""

import inspect
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from .._moved import COURSE, MOVED, WithOldKeys


def lesson_files(name: str) -> Iterator[tuple[str, ModuleType]]:
    """(folder, module) for each lesson's file of this name, which may be a pattern."""
    for path in sorted(Path(__file__).with_name("lessons").glob(f"*/{name}.py")):
        if path.stem != "__init__":
            folder = path.parent.name
            yield folder, import_module(f".lessons.{folder}.{path.stem}", __package__)


def explorers() -> dict[str, Callable[[], Any]]:
    """'folder.function' -> function, for each that is declared to return an `Explorer`."""
    from .drawing.explorer import Explorer

    found, renamed = {}, {}
    old_paths = {COURSE + new: old for old, new in MOVED.items()}
    for folder, module in lesson_files("*"):
        for name, function in inspect.getmembers(module, inspect.isfunction):
            made = function.__annotations__.get("return")
            if inspect.isclass(made) and issubclass(made, Explorer):
                found[f"{folder}.{name}"] = function
                if old := old_paths.get(module.__name__):
                    renamed[f"{old.removeprefix('views.')}.{name}"] = f"{folder}.{name}"
    return WithOldKeys(found, renamed)
