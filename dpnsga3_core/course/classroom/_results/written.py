"""List the written answers in `written.csv`, and read the marks that the instructor types there."""

import re
from pathlib import Path

from ...._csv import is_blank
from ...._csv.header import plain
from .._tables import Row, read_table, tidy, write_table_to_edit
from ..marking import Correction, Marked
from .students import ClassList

WRITTEN = "written.csv"
_COLUMNS = ("question", "id", "name", "answer", "points", "comment", "out_of", "check")
_HEADERS = {plain(column): column for column in _COLUMNS}
_CHANGED = "The answer changed after you marked it. Check the points, and empty this cell."


class WrittenMarks:
    """The table as the instructor left it. Reading it gives each student the points typed there."""

    def __init__(self, folder: Path, students: ClassList) -> None:
        self._path, self._students = folder / WRITTEN, students
        self._headers = dict(_HEADERS)  # and any that the instructor added
        self._rows: dict[tuple[int, Marked], Row] = {}  # by question and student
        self._has_changed = False
        if self._path.exists():
            table = read_table(self._path, _HEADERS, required=("question", "id", "points"))
            self._headers = table.headers
            for column, header in _HEADERS.items():
                self._headers.setdefault(column, header)
            for line, row in table.rows.items():
                self._read_row(row, table.where(line))

    def _read_row(self, row: Row, where: str) -> None:
        result = self._students.student(row, where)
        number = self._students.question(row["question"], where)
        if result.sheet.questions[number - 1].form.kind != "text":
            raise ValueError(f"{where}: question {number} is not a written question.")
        if number in result.written and not is_blank(row["points"]):
            raise ValueError(f"{where}: this answer has points on an earlier line too. Delete one.")
        if number not in result.written:
            self._rows[number, result] = row
        if not is_blank(row["points"]):
            points = self._students.points(row["points"], number, where)
            result.written[number] = Correction(points, row.get("comment", ""))

    def update(self, earlier: list[Marked]) -> None:
        """Put in the answers as they are now. `earlier` has the last marking's results, if any."""
        answers_before = {result.sheet.code: result.written_answers for result in earlier}
        for result in self._students.results:
            for number in result.written_answers:
                self._rows.setdefault((number, result), {})
        for (number, result), row in self._rows.items():
            answer = tidy(result.written_answers.get(number, ""))
            if earlier:
                is_different = tidy(answers_before[result.sheet.code].get(number, "")) != answer
            else:
                is_different = _letters(row.get("answer", answer)) != _letters(answer)
            if is_different or not row:
                self._has_changed = True
            if is_different and number in result.written:
                row["check"] = _CHANGED
            if row.get("check"):
                result.notes.append(f"q{number} changed after it was marked: see {WRITTEN}")
            row["question"] = str(number)
            row["id"] = result.sheet.student.id
            row["name"] = result.sheet.student.name
            row["answer"] = answer
            row["outof"] = f"{result.sheet.questions[number - 1].points:g}"

    def save(self) -> None:
        """The file is left alone unless there is something new in it."""
        if self._has_changed:
            position = {result: at for at, result in enumerate(self._students.results)}
            in_order = sorted(self._rows, key=lambda pair: (pair[0], position[pair[1]]))
            write_table_to_edit(self._path, self._headers, [self._rows[each] for each in in_order])


def _letters(text: str) -> str:
    """What is left of an answer however a spreadsheet saves it."""
    return re.sub(r"[^a-z0-9]", "", text.lower())
