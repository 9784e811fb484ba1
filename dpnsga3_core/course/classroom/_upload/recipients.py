"""Who gets which mark and which feedback in Moodle or Canvas."""

from dataclasses import dataclass
from typing import NamedTuple

from ..marking import Marked
from .matching import match_numbers
from .senders import CANVAS, MOODLE, Sender, roster_number, sender_of


class Recipient(NamedTuple):
    result: Marked
    number: str  # in the system
    sender: Sender | None  # None if the system has no file from this student


@dataclass(frozen=True)
class Recipients:
    found: list[Recipient]
    missing: list[Marked]  # students whose number is unknown or doubtful
    roster_is_stale: bool  # its numbers are those of another Moodle assignment


def find_recipients(results: list[Marked], system: str) -> Recipients | None:
    """None if neither the roster nor the submissions came from this system."""
    students = [result.sheet.student for result in results]
    known = {each.id: number for each in students if (number := roster_number(each, system))}
    files = [(result, file) for result in results for file in result.received]
    files.sort(key=lambda pair: pair[1].batch)  # Canvas takes only the name of a current file

    senders: dict[str, Sender] = {}
    sent_worksheet = set()
    labelled = 0
    for result, file in files:
        sender = sender_of(file.path)
        if sender and sender.system == system:
            labelled += 1
            senders[sender.number] = sender
            if file.answers:
                sent_worksheet.add((result.sheet.student.id, sender.number))
    if system == CANVAS and not known and 2 * labelled <= len(files):
        return None  # a few names, such as "answers_10_2_final.json", only look like Canvas's
    if not known and not senders:
        return None

    # Moodle numbers its participants anew in each assignment.
    is_stale = system == MOODLE and bool(known and senders) and not senders.keys() & known.values()
    if is_stale:
        known = {}
    numbers = match_numbers(students, known, list(senders.values()), sent_worksheet)
    found, missing = [], []
    for result in results:
        if number := numbers.get(result.sheet.student.id, ""):
            found.append(Recipient(result, number, senders.get(number)))
        else:
            missing.append(result)
    return Recipients(found, missing, is_stale)
