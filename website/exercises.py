"""Find a lesson's exercises, and write the HTML that `static/exercises/` turns into editors."""

import ast
import re
from dataclasses import dataclass
from typing import Any

from IPython.core.inputtransformer2 import TransformerManager

from .running import Cell
from .templating import element

CHECK = re.compile(r"""^check\(\s*["'](\w+)["'],\s*(\w+)\s*\).*\n?""", re.MULTILINE)
WATCH = re.compile(r"view\.watch\((\w+), seed=(\d+)\)")
MARKER = re.compile(r"^ *### (BEGIN|END) SOLUTION.*\n?", re.MULTILINE)
DEFINES = ast.Import | ast.ImportFrom | ast.FunctionDef | ast.ClassDef | ast.Assign


@dataclass(frozen=True)
class Task:
    """An exercise, as it stands in a notebook."""

    name: str
    function: str
    cell: int  # the answer's
    check_cell: int
    start: str  # the answer as it is handed out
    given: list[str]  # the lesson's own definitions, since the exercise before


def tasks(cells: list[Cell]) -> list[Task]:
    code = {i: cell.source for i, cell in enumerate(cells) if cell.cell_type == "code"}
    found: list[Task] = []
    for i, source in code.items():
        for name, function in CHECK.findall(source):
            cell = max((k for k in code if k < i and f"def {function}(" in code[k]), default=None)
            if cell is None:
                raise RuntimeError(f"No cell above this one defines {function}:\n{source}")
            since = found[-1].cell if found else -1
            given = [each for k in code if since < k < cell for each in _definitions(code[k])]
            found.append(Task(name, function, cell, i, MARKER.sub("", code[cell]).rstrip(), given))
    return found


def _definitions(source: str) -> list[str]:
    """One for each name or so, since the browser runs only those that an answer uses."""
    found: list[str] = []
    for node in ast.parse(TransformerManager().transform_cell(source)).body:
        if isinstance(node, ast.ImportFrom):
            found += [f"from {node.module} import {ast.unparse(each)}" for each in node.names]
        elif found and isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Subscript):
            found[-1] += f"\n{ast.unparse(node)}"
        elif isinstance(node, DEFINES):
            found.append(ast.unparse(node))
    return found


def exercise_html(task: Task) -> str:
    about = {"function": task.function, "cells": [task.cell, task.check_cell], "given": task.given}
    return _element("exercise", task.name, about, task.start)


def watch_html(source: str) -> str:
    """For the cell that plays the student's own loop; for any other, nothing."""
    found = WATCH.fullmatch(source.strip())
    return _element("watch", found[1], {"seed": int(found[2])}) if found else ""


def practice_html(lesson: str) -> str:
    return _element("practice", lesson, {})


def _element(kind: str, name: str, about: dict[str, Any], code: str = "") -> str:
    return str(element("task.html", kind=kind, name=name, about=about, code=code))
