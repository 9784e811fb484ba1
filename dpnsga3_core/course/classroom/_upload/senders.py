"""Tell who sent a file, by the name that Moodle or Canvas gave it in the downloaded zip."""

import re
import unicodedata
from typing import NamedTuple

from ..roster import Student

MOODLE, CANVAS = "Moodle", "Canvas"
# "Bo OBrien_4_assignsubmission_file" is a folder, or the start of a file's name.
_MOODLE = re.compile(r"(?:^|/)([^/]*?)_([0-9]{1,12})_assignsubmission_")
# "obrienbo_LATE_104_9001_answers.json"
_CANVAS = re.compile(r"(?:^|/)(([^/]*?)_(?:LATE_)?([0-9]{1,18})_[0-9]{1,18}_)")


class Sender(NamedTuple):
    system: str
    number: str  # Moodle's participant, or Canvas's user
    name: str
    prefix: str  # that a feedback file's path must have, to reach this person; or ""


def sender_of(path: str) -> Sender | None:
    """The system's label comes first in a path, so a student's own file name cannot replace it."""
    if found := _MOODLE.search(path):
        return moodle_sender(name=found[1], number=found[2])
    if found := _CANVAS.search(path):
        return Sender(CANVAS, number=found[3], name=found[2], prefix=found[1])
    return None


def moodle_sender(name: str, number: str) -> Sender:
    return Sender(MOODLE, number, name, f"{name}_{number}_assignsubmission_file/")


def roster_number(student: Student, system: str) -> str:
    """The number that the roster gave for a student in this system, or ""."""
    cell = student.gradebook.get("Identifier" if system == MOODLE else "ID", "")
    found = re.search(r"[0-9]+$", cell)  # Moodle writes "Participant 4"
    return found[0] if found else ""


def name_words(text: str) -> list[str]:
    """The words without their case, accents and punctuation, which a file's name may have lost."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", "".join(letters).casefold())
