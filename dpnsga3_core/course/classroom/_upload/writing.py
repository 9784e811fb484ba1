"""Write a marks file and a feedback zip for each system, and say where to upload them."""

import io
import re
import zipfile
from pathlib import Path
from typing import NamedTuple

from ...._csv import as_text
from ...._csv.spelling import plain
from .._tables import as_id, table_text
from .._wording import listed
from ..files import write_whole
from ..key import Key
from ..marking import Marked
from .recipients import Recipient, Recipients, find_recipients
from .senders import CANVAS, MOODLE, moodle_sender

UPLOAD = "upload"
_FEEDBACK_NAME = "feedback.html"
_CANVAS_IDS = ("SIS User ID", "SIS Login ID", "Section")


class _Export(NamedTuple):
    marks: str  # a CSV file
    feedback: dict[str, Marked]  # whose page goes to which path in the zip
    feedback_step: str
    marks_step: str
    remarks: list[str]


def write_upload(key: Key, results: list[Marked], pages: Path, folder: Path) -> list[str]:
    """Write `upload/` beside the feedback `pages`. The advice names its place in `folder`."""
    advice = []
    for system in (MOODLE, CANVAS):
        recipients = find_recipients(results, system)
        if recipients is None:
            continue
        if system == MOODLE:
            export = _for_moodle(recipients)
        else:
            export = _for_canvas(recipients, key, folder.resolve().name)
        feedback = Path(UPLOAD, f"{system.lower()}-feedback.zip")
        marks = Path(UPLOAD, f"{system.lower()}-grades.csv")

        advice += [*_left_out(recipients, system), *export.remarks]
        is_final = not any(result.unmarked for result in results)
        advice.append(f"In {system}:" if is_final else f"In {system}, once all is marked:")
        if export.feedback:
            write_whole(pages.parent / feedback, _zipped(export.feedback, pages))
            advice.append(f"  Upload {folder / feedback} with {export.feedback_step}.")
        write_whole(pages.parent / marks, export.marks)
        advice.append(f"  Upload {folder / marks} with {export.marks_step}.")
    return advice


def _for_moodle(recipients: Recipients) -> _Export:
    rows, feedback = [], {}
    everyone = [each.result for each in recipients.found] + recipients.missing
    stated = (_maximum(each.sheet.student.gradebook.get("Maximum grade", "")) for each in everyone)
    maximum = None if recipients.roster_is_stale else next(filter(None, stated), None)
    for recipient in recipients.found:
        result = recipient.result
        rows.append(
            {
                "Identifier": f"Participant {recipient.number}",
                "Full name": as_text(result.sheet.student.name),
                "Grade": _mark(result, maximum),
                "Last modified (grade)": "-",
            }
        )
        if recipient.sender or result.answers:
            feedback[_moodle_folder(recipient) + _FEEDBACK_NAME] = result

    remarks = []
    if recipients.roster_is_stale:
        remarks.append("The roster is the grading worksheet of another Moodle assignment.")
    if maximum:
        remarks.append(f"The marks for Moodle are scaled to its maximum grade, {maximum:g}.")
    else:
        out_of = everyone[0].out_of
        remarks.append(f"Moodle does not rescale marks, so set its Maximum grade to {out_of:g}.")
    return _Export(
        table_text(["Identifier", "Full name", "Grade", "Last modified (grade)"], rows),
        feedback,
        '"Upload multiple feedback files in a zip"',
        '"Upload grading worksheet", and tick the box that allows updating newer records',
        remarks + _over_maximum(recipients),
    )


def _moodle_folder(recipient: Recipient) -> str:
    """As it was downloaded. For work that came by another way, it is named as Moodle would."""
    name = re.sub(r"[^\w -]|_", "", recipient.result.sheet.student.name) or "Participant"
    return (recipient.sender or moodle_sender(name, recipient.number)).prefix


def _over_maximum(recipients: Recipients) -> list[str]:
    results = [each.result for each in recipients.found]
    ids = listed(each.sheet.student.id for each in results if each.total > each.out_of)
    return (
        [f"Moodle takes no mark above the maximum, so these get just that: {ids}."] if ids else []
    )


def _for_canvas(recipients: Recipients, key: Key, name: str) -> _Export:
    column, maximum = _canvas_column(key, name)
    out_of = [*(each.result for each in recipients.found), *recipients.missing][0].out_of
    header = as_id(column or name)
    rows = [{"Student": "Points Possible", header: f"{maximum or out_of:g}"}]
    feedback = {}
    for result, number, sender in recipients.found:
        student = result.sheet.student
        row = {each: as_id(student.gradebook.get(each, "")) for each in _CANVAS_IDS}
        row |= {"Student": as_text(student.name), "ID": number}
        rows.append(row | {header: _mark(result, maximum, may_exceed=True)})
        if sender:
            feedback[sender.prefix + _FEEDBACK_NAME] = result

    if maximum:
        remark = f"The marks for Canvas are scaled to the {maximum:g} points of {column!r}."
    else:
        remark = (
            f"The marks for Canvas are out of {out_of:g}, in the column {header!r}. If Canvas has "
            "no assignment of that name, it asks which one you mean."
        )
    return _Export(
        table_text(["Student", "ID", *_CANVAS_IDS, header], rows),
        feedback,
        '"Re-Upload Submissions", on the assignment\'s page',
        '"Import", in the gradebook',
        [remark],
    )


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


def _mark(result: Marked, maximum: float | None, may_exceed: bool = False) -> str:
    points = result.total if may_exceed else min(result.total, result.out_of)
    if maximum and result.out_of:
        points *= maximum / result.out_of
    return f"{points:.2f}"


def _left_out(recipients: Recipients, system: str) -> list[str]:
    """A student who is on the roster and handed in nothing is not worth a warning."""
    ids = listed(result.sheet.student.id for result in recipients.missing if result.answers)
    if not ids:
        return []
    return [f"It is not clear who these are in {system}, so enter their marks yourself: {ids}."]


def _zipped(feedback: dict[str, Marked], pages: Path) -> bytes:
    """The entries have no date, so that the same marks give the same file."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, result in feedback.items():
            page = (pages / f"{result.sheet.stem}.html").read_bytes()
            archive.writestr(zipfile.ZipInfo(path), page, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
