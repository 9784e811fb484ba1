"""Tell from a file's path which student handed it in."""

import re
from collections.abc import Iterable
from pathlib import PurePosixPath

from .._upload.senders import CANVAS, MOODLE, name_words, roster_number, sender_of
from ..key import Worksheet


class FileOwners:
    """Whom a path names. That is a guess, so a file's points go to the worksheet's own student."""

    def __init__(self, sheets: Iterable[Worksheet]) -> None:
        self._by_name: dict[str, list[Worksheet]] = {}
        self._by_number: dict[tuple[str, str], Worksheet] = {}
        for sheet in sheets:
            student = sheet.student
            for system in (MOODLE, CANVAS):
                self._by_number[system, roster_number(student, system)] = sheet
            spellings = {sheet.stem, student.id, student.name}
            # Canvas joins the last name to the first; Moodle leaves them as they are.
            words = student.name.split()
            spellings.add(" ".join(words[-1:] + words[:-1]))
            for name in filter(None, {"".join(name_words(each)) for each in spellings}):
                self._by_name.setdefault(name, []).append(sheet)

    def owner(self, path: str) -> Worksheet | None:
        """An LMS puts its label before the student's own name for the file, so the first wins."""
        if sender := sender_of(path):
            if sheet := self._by_number.get((sender.system, sender.number)):
                return sheet
            path = path.replace(f"_{sender.number}_", "_", 1)  # it may look like a classmate's id
        # Try each run of words, the longest first. The limits keep a very long path quick.
        for part in PurePosixPath(path).parts[-8:]:
            words = name_words(re.sub(r"\(\d\)", "", part))[:30]
            for start in range(len(words)):
                for end in range(min(len(words), start + 8), start, -1):
                    name = "".join(words[start:end])
                    found = self._by_name.get(name, [])
                    is_whole_part = start == 0 and end >= len(words) - 1
                    # A short id, such as 1, also turns up in "week 1".
                    if len(found) == 1 and (len(name) > 3 or is_whole_part):
                        return found[0]
        return None
