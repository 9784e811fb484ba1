"""Add a roster's students to an assignment, without ever giving one student another's work."""

from ...checking.bank import Template
from .._wording import listed
from ..files import progress
from ..key import Key
from ..roster import Student, identity


def enrol(key: Key, students: list[Student], templates: list[Template]) -> list[str]:
    """Add the new students, and update the names of the others. Nobody is ever removed."""
    _refuse_moved_names([sheet.student for sheet in key.worksheets], students)
    absent = {identity(sheet.student.id): sheet for sheet in key.worksheets}
    added, renamed = [], []
    for student in progress(students, "Drawing"):
        sheet = absent.pop(identity(student.id), None)
        if sheet is None:
            key.add(student, templates)
            added.append(student.id)
            continue
        old = sheet.student
        sheet.student = Student(old.id, student.name or old.name, old.gradebook | student.gradebook)
        if sheet.student.name != old.name:
            renamed.append(f"Renamed: {old.id}, from {old.name!r} to {student.name!r}.")

    remarks = [f"Added: {listed(added)}." if added else "Nobody was added.", *renamed]
    if absent:
        kept = listed(sheet.student.id for sheet in absent.values())
        remarks.append(f"Kept, though not on this roster: {kept}.")
    return remarks


def _refuse_moved_names(enrolled: list[Student], students: list[Student]) -> None:
    """Work is credited by id. Two students may share a name, if both are on the roster."""
    before = {(identity(each.id), _name(each)) for each in enrolled}
    now = {(identity(each.id), _name(each)) for each in students}
    left = {_name(each): each for each in enrolled if (identity(each.id), _name(each)) not in now}
    for student in students:
        name = _name(student)
        if name and name in left and (identity(student.id), name) not in before:
            raise ValueError(
                f"{student.name} has the id {left[name].id} in this assignment, but {student.id} "
                "on the roster, so their work would count for someone else. Nothing was changed. "
                "Give each student the id that they had. If two share a name, list them both."
            )


def _name(student: Student) -> frozenset[str]:
    """The same for "Cole, Cat" and "cat cole"."""
    return frozenset(student.name.casefold().replace(",", " ").split())
