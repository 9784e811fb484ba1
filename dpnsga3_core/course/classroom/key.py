"""`key.json`: everything that the marking needs.

It holds each student's questions as they were drawn, and not just the seed. So the marks do not
depend on a later release's generators, or on numpy's random streams, which change with its version.
"""

import hashlib
import json
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ... import __version__
from ..checking.bank import Template
from ..checking.question import Question
from .files import write_whole
from .roster import Student

FORMAT = 2  # adds written and fixed questions, weights, and the fields of `Key` from `format` on
NAME = "key.json"
# In each worksheet: the format, the assignment, and a token that only its owner's file has.
CODE = re.compile(r"dpnsga3-worksheet-(\d{1,4})-([0-9a-f]{8})-([0-9a-f]{16})")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # on Windows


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
        questions = []
        times_used = Counter[str]()
        for template in templates:
            times_used[template.name] += 1  # a question that is asked twice gets other numbers
            names = [template.name] * times_used[template.name]
            questions.append(template.draw(int(digest(self.seed, student.id, *names), 16)))
        if self.worksheets:  # a late student's are worth what the others' were
            first = self.worksheets[0].questions
            questions = [replace(a, points=b.points) for a, b in zip(questions, first, strict=True)]
        token = digest(self.seed, self.assignment, student.id)[:16]
        code = f"dpnsga3-worksheet-{self.format}-{self.assignment}-{token}"
        self.worksheets.append(Worksheet(student, self._stem(student.id), code, questions))

    def _stem(self, student_id: str) -> str:
        """The id, if every system allows it as a file's name. If not, it is changed and tagged."""
        stem = re.sub(r"[^\w.@+-]|^[.-]|\.$", "_", unicodedata.normalize("NFC", student_id))[:50]
        if stem == student_id and not _DEVICES.fullmatch(stem):
            return stem
        return f"{stem.replace('.', '_')}-{digest(student_id)[:6]}"

    def save(self, folder: Path) -> None:
        """A line for the assignment, and one for each student."""
        about = {name: value for name, value in vars(self).items() if name != "worksheets"}
        top = {"format": self.format, "written_by": __version__, **about, "worksheets": []}
        lines = (json.dumps(_dump(sheet), separators=(",", ":")) for sheet in self.worksheets)
        text = json.dumps(top).removesuffix("]}") + "\n" + ",\n".join(lines) + "\n]}\n"
        write_whole(folder / NAME, text)

    @classmethod
    def load(cls, folder: Path) -> "Key":
        path = folder / NAME
        if not path.is_file():
            raise ValueError(_missing(folder))
        damaged = f"{path} is damaged or was edited. Restore it from a copy."
        try:
            stored = json.loads(path.read_bytes())
            release = stored.pop("written_by", "unknown")
            is_newer = stored["format"] > FORMAT
            sheets = [] if is_newer else [_load(each) for each in stored["worksheets"]]
            key = cls(**stored | {"worksheets": sheets}) if sheets else None
        except (ValueError, TypeError, LookupError, AttributeError):
            raise ValueError(damaged) from None
        if is_newer:
            raise ValueError(f"{path} is from a later release ({release}). Upgrade dpnsga3.")
        if key is None:
            raise ValueError(damaged)
        return key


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


def _dump(sheet: Worksheet) -> dict[str, Any]:
    questions = [question.dump() for question in sheet.questions]
    return vars(sheet) | {"student": vars(sheet.student), "questions": questions}


def _load(stored: dict[str, Any]) -> Worksheet:
    questions = [Question.load(each) for each in stored["questions"]]
    return Worksheet(Student(**stored["student"]), stored["stem"], stored["code"], questions)
