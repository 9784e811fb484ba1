"""Apply `adjustments.csv`: appeals, late penalties and dropped questions. We never write it."""

import math
from pathlib import Path

from ...._csv.cells import to_number
from .._tables import Row, read_table
from ..marking import Correction, Marked
from .students import ClassList

ADJUSTMENTS = "adjustments.csv"


def apply_adjustments(folder: Path, students: ClassList) -> int:
    """Returns the number of lines. One student's line overrides a line for everyone."""
    path = folder / ADJUSTMENTS
    if not path.exists() or path.stat().st_size == 0:
        return 0
    required = ("id", "question", "points")
    table = read_table(path, (*required, "reason"), required=required)
    everyone_first = sorted(table.rows, key=lambda line: table.rows[line]["id"] != "*")
    for line in everyone_first:
        row, where = table.rows[line], table.where(line)
        if row.get("reason", "").isdigit() and row["points"].lstrip("-").isdigit():
            raise ValueError(
                f"{where}: the reason is a number. If this is a decimal comma, write "
                f"{row['points']}.{row['reason']} with a point."
            )
        results = students.results if row["id"] == "*" else [students.student(row, where)]
        for result in results:
            _apply(row, where, result, students)
    return len(table.rows)


def _apply(row: Row, where: str, result: Marked, students: ClassList) -> None:
    reason = row.get("reason", "")
    if row["question"].lower() == "total":
        points = to_number(row["points"].replace("\N{EN DASH}", "-"))
        if points is None or not math.isfinite(points):
            raise ValueError(
                f"{where}: give the points to add to the total, such as 1 or -2; "
                f"got {row['points']!r}."
            )
        result.added_to_total.append(Correction(round(points, 2), reason))
        return
    try:
        number = students.question(row["question"], where)
    except ValueError as error:
        raise ValueError(
            f"{error} To add to the total, write `total`. To drop question 3, write `*,3,drop`."
        ) from None
    if row["points"].lower() == "drop":
        result.dropped[number] = reason
    else:
        result.adjusted[number] = Correction(students.points(row["points"], number, where), reason)
