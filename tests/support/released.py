"""What a release promises: its lessons' code, its worked answers, and its public names.

To record a release, with its checkout first on the path:

    PYTHONPATH=CHECKOUT python tests/support/released.py
"""

import ast
import importlib
import inspect
import json
import pkgutil
from pathlib import Path

import dpnsga3_core

RELEASES = Path(__file__).parents[1] / "data" / "releases"


def parameters(thing):
    """[name, kind, has a default] for each parameter; None for what is not called."""
    thing = getattr(thing, "py_func", thing)
    if not (inspect.isfunction(thing) or inspect.ismethod(thing) or inspect.isclass(thing)):
        return None
    try:
        signature = inspect.signature(thing)
    except ValueError:  # a class with a built-in constructor
        return None
    return [[p.name, p.kind.name, p.default is not p.empty] for p in signature.parameters.values()]


def own_names(module):
    """What a module defines. For a package, also what it hands on from its modules."""
    for node in ast.parse(Path(module.__file__).read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
            assigned = (each.id for each in names if isinstance(each.ctx, ast.Store))
            yield from (name for name in assigned if hasattr(module, name))
        elif isinstance(node, ast.ImportFrom) and node.level and hasattr(module, "__path__"):
            yield from (each.asname or each.name for each in node.names)


def public_names():
    """{"module:name" or "module:Class.member": its parameters}"""
    found = {}
    inner = pkgutil.walk_packages(dpnsga3_core.__path__, "dpnsga3_core.")
    for path in ["dpnsga3_core", *(each.name for each in inner if "._" not in each.name)]:
        module = importlib.import_module(path)
        for name in own_names(module):
            if name.startswith("_"):
                continue
            thing = getattr(module, name)
            found[f"{path}:{name}"] = parameters(thing)
            if inspect.isclass(thing) and thing.__module__ == path:
                for member in vars(thing):
                    if not member.startswith("_"):
                        found[f"{path}:{name}.{member}"] = parameters(getattr(thing, member))
    return found


def record():
    from dpnsga3_core.course.checking.registry import EXERCISES
    from dpnsga3_core.course.lab import lessons

    def code(path):
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]

    parts = {
        "lessons": {path.stem: code(path) for path in lessons()},
        "answers": {name: exercise.worked for name, exercise in EXERCISES.items()},
        "names": public_names(),
    }
    (folder := RELEASES / dpnsga3_core.__version__).mkdir(parents=True, exist_ok=True)
    for part, entries in parts.items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        (folder / f"{part}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    record()
