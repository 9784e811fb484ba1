"""`written.csv`: the written answers, and the marks that the instructor types beside them."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ...._csv import is_blank
from ...._csv.spelling import plain
from .._tables import Row, as_id, as_number_or_text, read_table, table_text, tidy
from ..files import write_whole
from ..marking import Correction, Marked
from .students import ClassList

WRITTEN = "written.csv"
_COLUMNS = ("question", "id", "name", "answer", "points", "comment", "out_of", "check")
_HEADERS = {plain(column): column for column in _COLUMNS}
_CHANGED = "The answer changed after you marked it. Check the points, and empty this cell."


@dataclass
class WrittenMarks:
    """The table as the instructor left it, with a row added for each new answer."""

    path: Path
    headers: dict[str, str] = field(default_factory=_HEADERS.copy)  # and any that were added
    rows: dict[tuple[int, Marked], Row] = field(default_factory=dict)  # by question and student
    has_changed: bool = False

    def save(self, students: ClassList) -> None:
        """The file is left alone unless there is something new in it."""
        if not self.has_changed:
            return
        order = {result: at for at, result in enumerate(students.results)}
        lines = []
        for number, result in sorted(self.rows, key=lambda pair: (pair[0], order[pair[1]])):
            row = self.rows[number, result]
            line = {self.headers[column]: as_number_or_text(cell) for column, cell in row.items()}
            line[self.headers["id"]] = as_id(result.sheet.student.id)
            lines.append(line)
        write_whole(self.path, table_text(list(self.headers.values()), lines))


def apply_written_marks(
    folder: Path, students: ClassList, before: dict[str, dict[int, str]]
) -> WrittenMarks:
    """Give each student the points that were typed. Nothing is written until `save`.

    `before` has the answers at the last marking, by worksheet code, as far as they are known.
    """
    marks = WrittenMarks(folder / WRITTEN)
    if marks.path.exists():
        _read(marks, students)
    for result in students.results:
        for number in result.written_answers:
            marks.rows.setdefault((number, result), {})
    for (number, result), row in marks.rows.items():
        _update(marks, row, number, result, before.get(result.sheet.code))
        if row.get("check"):
            result.notes.append(f"q{number} changed after it was marked: see {WRITTEN}")
    return marks


def _read(marks: WrittenMarks, students: ClassList) -> None:
    table = read_table(marks.path, _HEADERS, required=("question", "id", "points"))
    marks.headers = table.headers | {
        column: header for column, header in _HEADERS.items() if column not in table.headers
    }
    for line, row in table.rows.items():
        where = table.where(line)
        result = students.student(row, where)
        number = students.question(row["question"], where)
        if result.sheet.questions[number - 1].form.kind != "text":
            raise ValueError(f"{where}: question {number} is not a written question.")
        if number in result.written and not is_blank(row["points"]):
            raise ValueError(f"{where}: this answer has points on an earlier line too. Delete one.")
        if number not in result.written:
            marks.rows[number, result] = row
        if not is_blank(row["points"]):
            points = students.points(row["points"], number, where)
            result.written[number] = Correction(points, row.get("comment", ""))


def _update(
    marks: WrittenMarks, row: Row, number: int, result: Marked, before: dict[int, str] | None
) -> None:
    """Put in the student's answer as it is now. What the instructor typed stays."""
    answer = tidy(result.written_answers.get(number, ""))
    is_new = not row
    if before is None:
        has_changed = _letters(row.get("answer", answer)) != _letters(answer)
    else:
        has_changed = tidy(before.get(number, "")) != answer
    if has_changed and number in result.written:
        row["check"] = _CHANGED
    marks.has_changed |= is_new or has_changed
    row["question"] = str(number)
    row["name"] = result.sheet.student.name
    row["answer"] = answer
    row["outof"] = f"{result.sheet.questions[number - 1].points:g}"


def _letters(text: str) -> str:
    """What is left of an answer however a spreadsheet saves it."""
    return re.sub(r"[^a-z0-9]", "", text.lower())
