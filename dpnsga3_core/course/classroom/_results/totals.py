"""`dpnsga3 totals`: join the marks of a term's assignments into one table."""

import statistics
from collections.abc import Sequence
from pathlib import Path

from ...._csv import as_text
from .._paper.answer_table import ANSWERS
from .._tables import Row, as_id, read_table, table_text
from .._wording import counted, listed
from ..files import write_whole
from ..roster import identity
from .adjustments import ADJUSTMENTS
from .grades_table import GRADES, Grade, read_grades
from .notes import UNMARKED
from .written import WRITTEN

_OWN_COLUMNS = ("id", "name", "points", "out_of")

_Marks = dict[str, Grade]  # one assignment's, by the identity of each student's id


def totals(folders: Sequence[Path], out: Path) -> list[str]:
    """A student who is missing from an assignment gets no points for it. Says what was done."""
    columns = _column_names(folders)
    _refuse_to_overwrite(out)
    assignments = {column: _marks(folder) for column, folder in zip(columns, folders, strict=True)}
    students = {who: grade for marks in assignments.values() for who, grade in marks.items()}
    rows = [_row(who, student, assignments) for who, student in students.items()]
    write_whole(out, table_text(["id", "name", *columns, "points", "out_of"], rows))

    lines = [
        f"{out} holds {counted(len(rows), 'student')} and {counted(len(folders), 'assignment')}."
    ]
    for folder, marks in zip(folders, assignments.values(), strict=True):
        if missing := [student.id for who, student in students.items() if who not in marks]:
            lines.append(f"Not in {folder}, and so with no points for it: {listed(missing)}.")
        lines += _reminders(folder, marks)
    return lines


def _column_names(folders: Sequence[Path]) -> list[str]:
    if len({folder.resolve() for folder in folders}) < len(folders):
        raise ValueError("An assignment is named twice. Name each one once.")
    names = [folder.resolve().name for folder in folders]
    if len({*names, *_OWN_COLUMNS}) < len(names) + len(_OWN_COLUMNS):
        names = [f"{folder.as_posix()}/" for folder in folders]
    return [as_id(name) for name in names]


def _refuse_to_overwrite(out: Path) -> None:
    """An earlier table of totals may be replaced, and nothing else."""
    if not out.exists():
        return
    try:
        last_columns = list(read_table(out, ("points", "outof")).headers)[-2:]
    except ValueError:
        last_columns = []
    if last_columns != ["points", "outof"]:
        raise ValueError(f"{out} exists, and is kept. Give another --out, or delete it.")


def _marks(folder: Path) -> _Marks:
    if not (folder / GRADES).is_file():
        raise ValueError(f"{folder} has no {GRADES}. Mark it first, with `dpnsga3 grade`.")
    marks = {identity(grade.id): grade for grade in read_grades(folder)}
    if not marks:
        raise ValueError(f"{folder / GRADES} has no students. Run `dpnsga3 grade` again.")
    return marks


def _row(who: str, student: Grade, assignments: dict[str, _Marks]) -> Row:
    row = {"id": as_id(student.id), "name": as_text(student.name)}
    points = out_of = 0.0
    for column, marks in assignments.items():
        if who in marks:
            row[column] = f"{marks[who].points:g}"
            points += marks[who].points
            out_of += marks[who].out_of
        else:
            out_of += statistics.mode(grade.out_of for grade in marks.values())
    return row | {"points": f"{points:g}", "out_of": f"{out_of:g}"}


def _reminders(folder: Path, marks: _Marks) -> list[str]:
    """Why this assignment's marks may not be final."""
    marked_at = (folder / GRADES).stat().st_mtime
    lines = [
        f"{path} has changed since the marking. Run `dpnsga3 grade {folder}`, and then this again."
        for path in (folder / ADJUSTMENTS, folder / WRITTEN, folder / ANSWERS)
        if path.exists() and path.stat().st_mtime > marked_at
    ]
    if waiting := [grade.id for grade in marks.values() if UNMARKED in grade.notes]:
        lines.append(f"{folder / WRITTEN} has answers with no points yet: {listed(waiting)}.")
    return lines
