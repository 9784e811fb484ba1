"""Find the student and the question that a row of an instructor's table is about."""

from collections.abc import Sequence

from ...._csv.cells import to_number
from ...._inputs import nearest
from .._tables import Row
from ..marking import Marked
from ..roster import ROUNDED_ID, clean_id, identity


class ClassList:
    def __init__(self, results: Sequence[Marked]) -> None:
        self.results = results
        self._by_id = {identity(result.sheet.student.id): result for result in results}
        self._by_name: dict[str, list[Marked]] = {}
        for result in results:
            self._by_name.setdefault(result.sheet.student.name.casefold(), []).append(result)
        self._by_name.pop("", None)

    def student(self, row: Row, where: str) -> Marked:
        """By the row's id. If a spreadsheet has spoiled that, by its name."""
        student_id = clean_id(row["id"])
        by_id = self._by_id.get(identity(student_id)) if student_id else None
        by_name = self._by_name.get(row.get("name", "").casefold(), [])
        if by_id and by_name and by_id not in by_name:
            raise ValueError(
                f"{where}: the id {student_id} is not that of {row['name']}. Was one column "
                "sorted without the others?"
            )
        if by_id:
            return by_id
        if len(by_name) == 1:
            return by_name[0]
        if ROUNDED_ID.fullmatch(student_id):
            raise ValueError(
                f"{where}: a spreadsheet has rounded the id to {student_id}. Format its column "
                "as Text, and type it again."
            )
        closest = nearest(student_id, (result.sheet.student.id for result in self.results))
        raise ValueError(f"{where}: no student has the id {student_id!r}. Is it {closest!r}?")

    def question(self, cell: str, where: str) -> int:
        """The number in "3" or "q3"."""
        count = len(self.results[0].sheet.questions)
        number = to_number(cell.lower().removeprefix("q"))
        if number is None or number not in range(1, count + 1):
            raise ValueError(f"{where}: the question must be from 1 to {count}; got {cell!r}.")
        return int(number)

    def points(self, cell: str, number: int, where: str) -> float:
        """A mark for question `number`."""
        most = self.results[0].sheet.questions[number - 1].points
        points = to_number(cell)
        if points is None or not 0 <= points <= most:
            raise ValueError(
                f"{where}: the points for question {number} must be a number from 0 to {most:g}; "
                f"got {cell!r}."
            )
        return round(points, 2)
