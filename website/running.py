"""Run a lesson far enough to get hold of its explorers and browser widgets."""

import ast
import builtins
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import nbformat
from IPython.core.inputtransformer2 import TransformerManager
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from dpnsga3_core.course.browser import BrowserWidget
from dpnsga3_core.course.drawing.explorer import Explorer

LivePicture = Explorer | BrowserWidget
Cell = Any  # nbformat's NotebookNode
EXPLORER, WIDGET = "<Explorer", "<BrowserWidget"  # how their saved outputs describe them


def is_live(output: dict[str, Any]) -> bool:
    """Whether a saved output is the still of something that moves, and not a plain picture."""
    data = output.get("data", {})
    return "image/png" in data and data.get("text/plain", "").startswith((EXPLORER, WIDGET))


def live_outputs(cell: Cell) -> list[Any]:
    return [output for output in cell.get("outputs", []) if is_live(output)]


def read_cells(lesson: Path) -> list[Cell]:
    return nbformat.read(lesson, as_version=4).cells


def lesson_title(cells: list[Cell]) -> str:
    return cells[0].source.splitlines()[0].lstrip("# ")


def all_live_outputs(lesson: Path) -> list[Any]:
    return [output for cell in read_cells(lesson) for output in live_outputs(cell)]


def cells_to_run(cells: list[Cell], variables: Iterable[str] = ()) -> list[Cell]:
    """The cells with live outputs, and each that touches their variables or these `variables`."""
    code = [cell for cell in cells if cell.cell_type == "code"]
    trees = [ast.parse(TransformerManager().transform_cell(cell.source)) for cell in code]
    imported = {name for tree in trees for name in _imports(tree)} | set(dir(builtins))
    wanted = set(variables)
    chosen = []
    for cell, tree in zip(reversed(code), reversed(trees), strict=True):
        names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        names |= {
            each.name for each in tree.body if isinstance(each, ast.FunctionDef | ast.ClassDef)
        }
        # Using a module does not change it, so a module's name counts only where it is imported.
        touched = (names - imported) | _imports(tree)
        if live_outputs(cell) or wanted & touched:
            wanted |= names
            chosen.append(cell)
    return chosen[::-1]


def _imports(tree: ast.AST) -> set[str]:
    aliases = (node for node in ast.walk(tree) if isinstance(node, ast.alias))
    return {(each.asname or each.name).split(".")[0] for each in aliases}


def run_lesson(
    cells: list[Cell], variables: Iterable[str]
) -> tuple[dict[str, Any], list[LivePicture]]:
    """The lesson's variables, these among them, and the object behind each live output."""
    config = Config({"HistoryManager": {"enabled": False}})
    shell: Any = InteractiveShell.instance(config=config)
    shown: list[LivePicture] = []
    for kind in (Explorer, BrowserWidget):
        shell.display_formatter.ipython_display_formatter.for_type(kind, shown.append)
    for cell in cells_to_run(cells, variables):
        before = len(shown)
        with capture_output(display=False):
            outcome = shell.run_cell(cell.source)
        if error := outcome.error_before_exec or outcome.error_in_exec:
            raise RuntimeError(f"This cell fails:\n{cell.source}") from error
        if len(shown) - before != len(live_outputs(cell)):
            raise ValueError(f"Refresh the lesson: this cell's output is outdated:\n{cell.source}")
    return shell.user_ns, list(shown)
