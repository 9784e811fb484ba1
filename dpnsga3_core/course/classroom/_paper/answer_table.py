"""Write and mark `answers.csv`, the table into which a paper exam's answers are typed."""

from collections.abc import Sequence
from pathlib import Path

from ...._csv import is_blank
from ...._csv.cells import may_be_grouped
from ...checking.question import Question
from .._results.answers import NOT_ANSWERED, Answer, ReceivedFile, judged, refused
from .._results.students import ClassList
from .._tables import Row, Table, read_table, write_table_to_edit
from ..key import Key
from ..marking import Marked

ANSWERS = "answers.csv"
_ON_PAPER = "(on paper)"  # stands for a written answer that nobody typed in


def extend_answer_table(folder: Path, key: Key) -> None:
    """Give each student a row. What was typed already stays."""
    path = folder / ANSWERS
    students = ClassList([Marked(sheet) for sheet in key.worksheets])
    headers = {column: column for column in ("id", "name", *_question_columns(key))}
    typed: dict[Marked, Row] = {}
    if path.exists():
        table = _read(path, key)
        typed = _rows_by_student(table, students)
        if len(typed) == len(students.results):
            return
        headers |= table.headers
    rows = []
    for result in students.results:
        student = result.sheet.student
        rows.append(typed.get(result, {}) | {"id": student.id, "name": student.name})
    write_table_to_edit(path, headers, rows)


def mark_answer_tables(
    folder: Path, key: Key, paths: Sequence[Path]
) -> tuple[list[Marked], set[str]]:
    """Everyone's result, and the tables' names. A student with an empty row was absent."""
    results = [Marked(sheet) for sheet in key.worksheets]
    names = set()
    for path in paths:
        is_in_folder = path.resolve().parent == folder.resolve()
        name = path.name if is_in_folder else str(path.resolve())
        names.add(name)
        for result, row in _rows_by_student(_read(path, key), ClassList(results)).items():
            cells = [row[column] for column in _question_columns(key)]
            if any(cells):
                result.received.append(_marked_row(name, result.sheet.questions, cells))
    if not any(result.received for result in results):
        raise ValueError(f"{paths[0]} has no answers yet. Type them in, and save it as CSV.")
    return results, names


def _question_columns(key: Key) -> list[str]:
    return [f"q{number}" for number in range(1, len(key.worksheets[0].questions) + 1)]


def _read(path: Path, key: Key) -> Table:
    if not path.is_file():
        raise ValueError(f"This is a paper exam, so name a table such as {ANSWERS}; got {path}.")
    columns = ["id", *_question_columns(key)]
    table = read_table(path, columns, required=columns)
    if "outof" in table.headers:
        raise ValueError(f"{path} holds marks, and not answers. Name a table such as {ANSWERS}.")
    return table


def _rows_by_student(table: Table, students: ClassList) -> dict[Marked, Row]:
    rows: dict[Marked, Row] = {}
    for line, row in table.rows.items():
        result = students.student(row, table.where(line))
        if result in rows:
            raise ValueError(
                f"{table.where(line)}: {result.sheet.student.id} has an earlier row too. Keep one."
            )
        rows[result] = row
    return rows


def _marked_row(name: str, questions: list[Question], cells: list[str]) -> ReceivedFile:
    file = ReceivedFile(name, path=name)
    for number, (question, cell) in enumerate(zip(questions, cells, strict=True), start=1):
        answer = _marked_cell(question, cell)
        file.answers.append(answer)
        if answer.raw:
            wanted = question.form.wanted()
            file.doubts.append(f"q{number} is typed as {cell[:40]!r}, which is not {wanted}")
        elif answer.share < 1 and _is_right_as_thousands(question, cell):
            file.doubts.append(f"q{number} is typed as {cell!r}, which was read as a decimal")
    return file


def _marked_cell(question: Question, cell: str) -> Answer:
    if question.form.kind == "text" and not cell:
        return judged(question, _ON_PAPER)
    if is_blank(cell):
        return NOT_ANSWERED
    try:
        return judged(question, question.form.read_typed(cell.removeprefix("'")))
    except ValueError as error:
        return refused(error, cell)


def _is_right_as_thousands(question: Question, cell: str) -> bool:
    digits = cell.replace(",", "").replace(".", "")
    return may_be_grouped(cell) and _marked_cell(question, digits).share == 1
