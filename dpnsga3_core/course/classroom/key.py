"""An assignment's answer key, `key.json`, which has everything that the marking needs.

It holds each student's questions as they were drawn, and not just the seed. So the marks do not
depend on a later release's generators, or on numpy's random streams, which change with its version.
"""

import hashlib
import json
import re
import unicodedata
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ... import __version__
from ..checking.bank import Template
from ..checking.question import Question
from ._assignment.plan import with_seed_words
from ._stored_files import read_stored
from .files import WINDOWS_DEVICE, write_whole
from .roster import Student

FORMAT = 2  # adds written and fixed questions, weights, and the fields of `Key` from `format` on
NAME = "key.json"
# In each worksheet: the format, the assignment, and a token that only its owner's file has.
CODE = re.compile(r"dpnsga3-worksheet-(\d{1,4})-([0-9a-f]{8})-([0-9a-f]{16})")


def digest(*words: str) -> str:
    return hashlib.sha256(json.dumps(words).encode()).hexdigest()


@dataclass
class Worksheet:
    student: Student
    stem: str  # of the student's files
    code: str
    questions: list[Question]

    @property
    def out_of(self) -> float:
        return round(sum(question.points for question in self.questions), 2)


@dataclass
class Key:
    seed: str
    title: str
    lessons: list[str]
    id_column: str = ""  # of the roster
    worksheets: list[Worksheet] = field(default_factory=list)
    format: int = FORMAT  # an assignment keeps the format, and the rules, that it was made with
    instructions: str = ""  # plain text, as the title is
    paper: bool = False
    checksum: str = ""  # of what the assignment file asks for, if there is one
    source: str = ""  # that file's path, from which a late student's questions are drawn
    canvas_maxima: dict[str, str] = field(default_factory=dict)  # its row "Points Possible"

    @property
    def assignment(self) -> str:
        """The part of a worksheet's code that the whole class shares."""
        questions = [self.checksum] if self.checksum else self.lessons
        return digest(self.seed, *questions)[:8]

    def add(self, student: Student, templates: list[Template]) -> None:
        """Draw a worksheet. It depends on the seed and the student's id, and on nobody else."""
        questions = [
            template.draw(int(digest(self.seed, student.id, *words), 16))
            for template, words in with_seed_words(templates)
        ]
        if self.worksheets:  # a late student's are worth what the others' were
            first = self.worksheets[0].questions
            questions = [replace(a, points=b.points) for a, b in zip(questions, first, strict=True)]
        token = digest(self.seed, self.assignment, student.id)[:16]
        code = f"dpnsga3-worksheet-{self.format}-{self.assignment}-{token}"
        self.worksheets.append(Worksheet(student, self._stem(student.id), code, questions))

    def _stem(self, student_id: str) -> str:
        """The id, if every system allows it as a file's name. If not, it is changed and tagged."""
        stem = re.sub(r"[^\w.@+-]|^[.-]|\.$", "_", unicodedata.normalize("NFC", student_id))[:50]
        if stem == student_id and not WINDOWS_DEVICE.fullmatch(stem):
            return stem
        return f"{stem.replace('.', '_')}-{digest(student_id)[:6]}"

    def save(self, folder: Path) -> None:
        """A line for the assignment, and one for each student."""
        about = {name: value for name, value in vars(self).items() if name != "worksheets"}
        top = {"format": self.format, "written_by": __version__, **about, "worksheets": []}
        first_line = json.dumps(top).removesuffix("]}")  # leaves the list of worksheets open
        lines = [json.dumps(_dump_sheet(each), separators=(",", ":")) for each in self.worksheets]
        write_whole(folder / NAME, first_line + "\n" + ",\n".join(lines) + "\n]}\n")

    @classmethod
    def load(cls, folder: Path) -> "Key":
        path = folder / NAME
        if not path.is_file():
            raise ValueError(_missing(folder))
        return read_stored(path, FORMAT, _load_key, "Restore it from a copy.")


def holds_an_assignment(folder: Path) -> bool:
    """Whether `assign` has written here, even if the key is gone."""
    return any((folder / name).exists() for name in ("handouts", "solutions", "papers.html"))


def _missing(folder: Path) -> str:
    if not holds_an_assignment(folder):
        return f"{folder} has no {NAME}. Name the folder that `assign` made."
    return (
        f"{folder / NAME} is missing, and the marking needs it. Restore it from your copy. If you "
        "have none but gave --seed, run the same `assign` command with a new folder, and use that."
    )


def _dump_sheet(sheet: Worksheet) -> dict[str, Any]:
    questions = [question.dump() for question in sheet.questions]
    return vars(sheet) | {"student": vars(sheet.student), "questions": questions}


def _load_sheet(stored: dict[str, Any]) -> Worksheet:
    questions = [Question.load(each) for each in stored["questions"]]
    return Worksheet(Student(**stored["student"]), stored["stem"], stored["code"], questions)


def _load_key(stored: dict[str, Any]) -> Key:
    sheets = [_load_sheet(each) for each in stored.pop("worksheets")]
    if not sheets:
        raise ValueError("An assignment has at least one worksheet.")
    return Key(**stored, worksheets=sheets)
