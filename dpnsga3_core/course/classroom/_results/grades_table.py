"""Write and read `grades.csv`: a row for each student, then one for each file with no owner."""

import math
from pathlib import Path
from typing import NamedTuple

from ...._csv import as_text
from ...._csv.cells import to_number
from .._tables import Row, as_id, read_table, table_text
from .._wording import printable
from ..marking import Marked
from ..roster import clean_id

GRADES = "grades.csv"


class Grade(NamedTuple):
    id: str
    name: str
    points: float
    out_of: float
    notes: str


def grades_text(results: list[Marked], strays: list[str]) -> str:
    gradebook = dict.fromkeys(name for each in results for name in each.sheet.student.gradebook)
    gradebook.pop("Maximum grade", None)
    questions = [f"q{number}" for number in range(1, len(results[0].points) + 1)]
    adjustment = ["adjustment"] if any(result.added_to_total for result in results) else []
    # Canvas needs its own columns first.
    headers = [*gradebook, "id", "name", "points", "out_of", *questions, *adjustment, "notes"]
    rows = [_row(result) for result in results]
    rows += [{"notes": as_text(printable(note))} for note in strays]
    return table_text(headers, rows)


def _row(result: Marked) -> Row:
    student = result.sheet.student
    row = {name: as_id(cell) for name, cell in student.gradebook.items()}
    row["id"] = as_id(student.id)
    row["name"] = as_text(student.name)
    row["points"] = f"{result.total:g}"
    row["out_of"] = f"{result.out_of:g}"
    for number, points in enumerate(result.points, start=1):
        row[f"q{number}"] = "" if number in result.dropped else f"{points:g}"
    row["adjustment"] = f"{sum(each.points for each in result.added_to_total):g}"
    row["notes"] = as_text(printable("; ".join(result.notes)))
    return row


def read_grades(folder: Path) -> list[Grade]:
    # Canvas's column `ID` comes before our `id`. Neither is listed as known, so the last one wins.
    table = read_table(
        folder / GRADES, ("points", "outof", "notes"), required=("id", "points", "outof")
    )
    grades = []
    for line, row in table.rows.items():
        if not row["id"]:
            continue
        points, out_of = to_number(row["points"]), to_number(row["outof"])
        if points is None or out_of is None or not math.isfinite(points + out_of):
            raise ValueError(
                f"{table.where(line)}: the points are not a number. Run `grade` again."
            )
        name, notes = row.get("name", ""), row.get("notes", "")
        grades.append(Grade(clean_id(row["id"]), name, points, out_of, notes))
    return grades
