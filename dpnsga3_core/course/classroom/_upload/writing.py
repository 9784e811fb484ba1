"""Write a marks file and a feedback zip for Moodle or Canvas, and say where to upload them."""

import io
import re
import zipfile
from collections.abc import Iterable
from pathlib import Path

from ...._csv import as_text
from ...._csv.header import plain
from .._tables import as_id, table_text
from .._wording import listed
from ..files import write_whole
from ..key import Key
from ..marking import Marked, usual_out_of
from .recipients import Recipients, find_recipients
from .senders import CANVAS, MOODLE

UPLOAD = "upload"
_FEEDBACK_STEPS = {
    MOODLE: '"Upload multiple feedback files in a zip"',
    CANVAS: '"Re-Upload Submissions", on the assignment\'s page',
}
_MARKS_STEPS = {
    MOODLE: '"Upload grading worksheet", and tick the box that allows updating newer records',
    CANVAS: '"Import", in the gradebook',
}
_CANVAS_IDS = ("SIS User ID", "SIS Login ID", "Section")


def write_upload(key: Key, results: list[Marked], pages: Path, folder: Path) -> list[str]:
    """Write `upload/` beside the feedback `pages`. The advice names its place in `folder`."""
    advice = []
    for system in (MOODLE, CANVAS):
        recipients = find_recipients(results, system)
        if recipients is None:
            continue
        # A student who is on the roster and handed in nothing is not worth a warning.
        if missing := [each for each in results if each.answers and each not in recipients.found]:
            advice.append(
                f"It is not clear who these are in {system}, so enter their marks yourself: "
                f"{_ids(missing)}."
            )
        if system == MOODLE:
            table, remarks = _moodle_marks(results, recipients)
        else:
            table, remarks = _canvas_marks(results, recipients, key, folder.resolve().name)
        advice += remarks

        is_final = not any(result.unmarked for result in results)
        advice.append(f"In {system}:" if is_final else f"In {system}, once all is marked:")
        if any(sender.prefix for sender in recipients.found.values()):
            feedback = Path(UPLOAD, f"{system.lower()}-feedback.zip")
            write_whole(pages.parent / feedback, _feedback_zip(recipients, pages))
            advice.append(f"  Upload {folder / feedback} with {_FEEDBACK_STEPS[system]}.")
        marks = Path(UPLOAD, f"{system.lower()}-grades.csv")
        write_whole(pages.parent / marks, table)
        advice.append(f"  Upload {folder / marks} with {_MARKS_STEPS[system]}.")
    return advice


def _moodle_marks(results: list[Marked], recipients: Recipients) -> tuple[str, list[str]]:
    """A CSV file, and remarks for the instructor."""
    remarks = []
    stated = (_maximum(each.sheet.student.gradebook.get("Maximum grade", "")) for each in results)
    maximum = next(filter(None, stated), None)
    if recipients.roster_is_stale:
        remarks.append("The roster is the grading worksheet of another Moodle assignment.")
        maximum = None
    if maximum:
        remarks.append(f"The marks for Moodle are scaled to its maximum grade, {maximum:g}.")
    else:
        maximum = usual_out_of(results)
        remarks.append(f"Moodle does not rescale marks, so set its Maximum grade to {maximum:g}.")
    if ids := _ids(each for each in recipients.found if each.total > each.out_of):
        remarks.append(f"Moodle takes no mark above the maximum, so these get just that: {ids}.")

    rows = [
        {
            "Identifier": f"Participant {sender.number}",
            "Full name": as_text(result.sheet.student.name),
            "Grade": f"{min(_scaled(result, maximum), maximum):.2f}",
            "Last modified (grade)": "-",
        }
        for result, sender in recipients.found.items()
    ]
    return table_text(["Identifier", "Full name", "Grade", "Last modified (grade)"], rows), remarks


def _canvas_marks(
    results: list[Marked], recipients: Recipients, key: Key, name: str
) -> tuple[str, list[str]]:
    """A CSV file, and remarks for the instructor. `name` is that of the assignment's folder."""
    column, maximum = _canvas_column(key, name)
    header = as_id(column or name)
    if maximum:
        remark = f"The marks for Canvas are scaled to the {maximum:g} points of {column!r}."
    else:
        maximum = usual_out_of(results)
        remark = (
            f"The marks for Canvas are out of {maximum:g}, in the column {header!r}. If Canvas has "
            "no assignment of that name, it asks which one you mean."
        )

    rows = [{"Student": "Points Possible", header: f"{maximum:g}"}]
    for result, sender in recipients.found.items():
        student = result.sheet.student
        row = {each: as_id(student.gradebook.get(each, "")) for each in _CANVAS_IDS}
        row |= {"Student": as_text(student.name), "ID": sender.number}
        rows.append(row | {header: f"{_scaled(result, maximum):.2f}"})
    return table_text(["Student", "ID", *_CANVAS_IDS, header], rows), [remark]


def _canvas_column(key: Key, name: str) -> tuple[str, float | None]:
    """The exported column that has the folder's name or the title, such as "Week 1 (52)"."""
    for wanted in (name, key.title):
        columns = [
            header
            for header in key.canvas_maxima
            if plain(re.sub(r"\(\d+\)$", "", header)) == plain(wanted)
        ]
        if len(columns) == 1:
            return columns[0], _maximum(key.canvas_maxima[columns[0]])
    return "", None


def _maximum(cell: str) -> float | None:
    """A number such as "100.00", "100,00" or "1,000.00". A scale of letters has none."""
    found = re.fullmatch(r"([0-9]+(?:[ .,][0-9]{3})*?)(?:[.,]([0-9]{1,2}|0+))?", cell)
    if not found:
        return None
    whole = re.sub("[ .,]", "", found[1])
    return float(f"{whole}.{found[2] or 0}")


def _scaled(result: Marked, maximum: float) -> float:
    return result.total * (maximum / result.out_of) if result.out_of else result.total


def _ids(results: Iterable[Marked]) -> str:
    return listed(result.sheet.student.id for result in results)


def _feedback_zip(recipients: Recipients, pages: Path) -> bytes:
    """The entries have no date, so that the same marks give the same file."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for result, sender in recipients.found.items():
            if sender.prefix:
                page = (pages / f"{result.sheet.stem}.html").read_bytes()
                entry = zipfile.ZipInfo(f"{sender.prefix}feedback.html")
                archive.writestr(entry, page, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
