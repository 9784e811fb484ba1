"""Completion marks for the lessons' exercises, with nbgrader. `nbgrader_config.py` needs:

from dpnsga3_core.course.classroom.completion import configure
configure(get_config())
"""

import csv
import json
import re
import shutil
from pathlib import Path
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbgrader.converters import Autograde, GenerateAssignment
from nbgrader.plugins import CsvExportPlugin
from nbgrader.preprocessors import Execute, NbGraderPreprocessor
from nbgrader.utils import is_grade, is_solution

from ..._csv import as_text

_HINT = re.compile(r"\n?^# solution\(.*", re.MULTILINE)
_ONLY_DRAWS = re.compile(r"(view\.\w+|run_with|figure|show_source|practise)\(.*\)")
# Run before each cell of tests, to undo whatever the cells above have done to `check`.
_RESTORE_CHECK = (
    "__import__('os').environ['NBGRADER_EXECUTION'] = 'autograde'; "
    "from dpnsga3_core.course import check\n"
)
_NO_EXIT = "get_ipython().ask_exit = __import__('sys').exit"  # exit() then fails only its cell


def configure(config: Any) -> None:
    """Set nbgrader up for the lessons."""
    config.GenerateAssignment.preprocessors = [
        _RemoveHints,
        *GenerateAssignment.preprocessors.default(),
    ]
    config.Autograde.autograde_preprocessors = [
        _ExecutePastFailures if step is Execute else step
        for step in Autograde.autograde_preprocessors.default()
    ]
    config.Autograde.pre_convert_hook = _restore_names
    config.ExportApp.plugin_class = _ExportWithNotes


class _RemoveHints(NbGraderPreprocessor):
    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        if is_grade(cell):
            cell.source = _HINT.sub("", cell.source)
        return cell, resources


class _ExecutePastFailures(Execute):
    """When a cell hangs or kills the kernel, fail it, and start again without it."""

    def preprocess(self, nb: NotebookNode, resources: Any = None, km: Any = None) -> Any:
        self.interrupt_on_timeout, self.shutdown_kernel = False, "immediate"
        self.extra_arguments.append(f"--IPKernelApp.exec_lines={_NO_EXIT}")
        self._fatal: dict[int, str] = {}
        while True:
            self._running_cell: int | None = None
            try:
                return super().preprocess(nb, resources)
            except (CellTimeoutError, DeadKernelError) as error:
                if self._running_cell is None:
                    raise
                hung = isinstance(error, CellTimeoutError)
                self._fatal[self._running_cell] = (
                    f"This cell ran for over {self.timeout} s." if hung else "The kernel died here."
                )

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        source = cell.source
        if why := self._fatal.get(index):
            cell.outputs = [new_output("error", ename="Stopped", evalue=why, traceback=[why])]
        elif is_grade(cell) or is_solution(cell) or not _ONLY_DRAWS.fullmatch(source.strip()):
            self._running_cell = index
            cell.source = _RESTORE_CHECK + source if is_grade(cell) else source
            try:
                super().preprocess_cell(cell, resources, index)
            finally:
                cell.source = source
        return cell, resources


def _exercises(path: Path) -> set[str]:
    """The names of a notebook's graded cells, which say what lesson it is."""
    try:
        cells = json.loads(path.read_bytes())["cells"]
        return {each["metadata"].get("nbgrader", {}).get("grade_id") for each in cells} - {None}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return set()


def _assigned_lessons(handed_in: Path) -> list[Path]:
    """The lessons that were assigned, given the folder `submitted/STUDENT/ASSIGNMENT`."""
    return sorted((handed_in.parents[2] / "source" / handed_in.name).glob("*.ipynb"))


def _restore_names(notebooks: list[str], **_: Any) -> None:
    """Copy a lesson that was saved under another name to its own, and have that marked."""
    folder = Path(notebooks[0]).parent
    newest_first = sorted(map(Path, notebooks), key=lambda path: -path.stat().st_mtime)
    for lesson in _assigned_lessons(folder):
        wanted = _exercises(lesson)
        place = folder / lesson.name
        found = (path for path in newest_first if wanted & _exercises(path))
        if not place.exists() and (path := next(found, None)):
            notebooks.append(str(shutil.copy2(path, place)))


def _notes(handed_in: Path) -> str:
    lessons = [handed_in / lesson.name for lesson in _assigned_lessons(handed_in)]
    marked = {path.read_bytes(): path.name for path in lessons if path.exists()}
    notes = [f"{path.name} was not handed in" for path in lessons if not path.exists()]
    for path in sorted(set(handed_in.glob("*.ipynb*")) - set(lessons)):
        if path.is_file():
            name = marked.get(path.read_bytes())
            notes.append(f"{path.name} was " + (f"marked as {name}" if name else "not marked"))
    return "; ".join(notes)


class _ExportWithNotes(CsvExportPlugin):
    """nbgrader's `grades.csv`, with a last column that names each missing or renamed file."""

    def export(self, gradebook: Any) -> None:
        super().export(gradebook)
        path = Path(self.to or "grades.csv")
        with path.open(newline="") as file:
            header, *rows = csv.reader(file)
        student, assignment = header.index("student_id"), header.index("assignment")
        for row in rows:
            row.append(as_text(_notes(Path("submitted", row[student], row[assignment]).absolute())))
        with path.open("w", newline="", errors="replace") as file:
            csv.writer(file).writerows([[*header, "notes"], *rows])
