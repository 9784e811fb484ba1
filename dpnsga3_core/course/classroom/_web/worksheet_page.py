"""Build `worksheet.html`, which holds everyone's questions, and no answer, name or readable id.

A student's id decrypts their worksheet's code, and the code decrypts the worksheet. An id is no
secret, so this keeps the class list from a reader of the page, but not from someone who guesses.
"""

import base64
import hashlib
import json
import re
import unicodedata
import zlib
from collections import Counter
from pathlib import Path
from typing import Any

from markupsafe import Markup

from ...._csv.header import plain
from ...checking.bank import formulas_for
from ...checking.form import LONGEST_TEXT, Form, number
from ...checking.presenting import as_html, options, picture
from .._pages import render_page
from ..files import progress
from ..handout import notebook
from ..key import Key, Worksheet, digest
from ..roster import Student
from .encryption import encrypt

PAGE_NAME = "worksheet.html"
_ROUNDS = 5000  # of hashing an id: they slow down guessing, and also a student's phone
_MODULES = ("hashing", "decryption", "reading", "storage", "question", "saving", "main")
_IMPORT = re.compile(r"^import .*;\n", re.MULTILINE)
_PICTURE = re.compile(r"(?<=data:image/svg\+xml;base64,)[\w+/]+=*", re.ASCII)
# Students do not know their number in Canvas's column "ID", so these open a worksheet too.
_CANVAS_ALIASES = {"SIS User ID": "student number", "SIS Login ID": "login for Canvas"}
_ID_NAMES = {
    "emailaddress": "email address",
    "email": "email address",
    "username": "user name",
    "login": "user name",
    "sisloginid": "login for Canvas",
}


def worksheet_page(key: Key, name: str) -> str:
    """The page. The files that students download from it begin with `name`."""
    salt = digest(key.seed, key.assignment, PAGE_NAME)[:16]
    aliases = _usable_aliases(key)
    parts = []
    for sheet in progress(key.worksheets, f"Writing {PAGE_NAME}"):
        for student_id in _passwords(sheet.student, aliases):
            parts.append(encrypt(sheet.code.encode(), student_id, salt, _ROUNDS))
        parts.append(encrypt(_compressed_worksheet(key, sheet), sheet.code, salt, rounds=1))
    script = _script()
    return render_page(
        "worksheet.html",
        title=key.title,
        instructions=key.instructions,
        id_hint=_id_hint(key, aliases),
        questions=len(key.worksheets[0].questions),
        formulas=formulas_for(question.name for question in key.worksheets[0].questions),
        points=key.worksheets[0].out_of,
        # Sorted by label, so that the order says nothing about the roster.
        data={"name": name, "salt": salt, "rounds": _ROUNDS, "parts": dict(sorted(parts))},
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _password(student_id: str) -> str:
    """The id without what a typist may change. `passwordOf` in `js/decryption.js` does the same."""
    tidy = " ".join(unicodedata.normalize("NFC", student_id).split())
    return tidy.lower().lstrip("0")


def _passwords(student: Student, aliases: list[str]) -> set[str]:
    ids = [student.id, *(student.gradebook.get(column) for column in aliases)]
    return {_password(each) for each in ids if each}


def _usable_aliases(key: Key) -> list[str]:
    """The other columns that open a worksheet. None of their values may open a classmate's."""
    students = [sheet.student for sheet in key.worksheets]
    usable: list[str] = []
    for column in _CANVAS_ALIASES:
        uses = Counter(
            each for student in students for each in _passwords(student, [*usable, column])
        )
        if max(uses.values()) == 1 and any(student.gradebook.get(column) for student in students):
            usable.append(column)
    return usable


def _id_hint(key: Key, aliases: list[str]) -> str:
    if aliases:
        return f"Type your {' or your '.join(_CANVAS_ALIASES[each] for each in aliases)}."
    if plain(key.id_column) in _ID_NAMES:
        return f"Type your {_ID_NAMES[plain(key.id_column)]}, as it is on the class list."
    if all(sheet.student.id == sheet.student.name for sheet in key.worksheets):
        return "Type your full name, as it is on the class list."
    return "Type the id that you have on the class list, such as your student number."


def _compressed_worksheet(key: Key, sheet: Worksheet) -> bytes:
    """A worksheet as HTML and as a notebook, compressed. Each picture is stored once, as SVG."""
    pictures: dict[str, int] = {}

    def numbered(match: re.Match[str]) -> str:
        return f"#{pictures.setdefault(match[0], len(pictures))}"

    nameless = notebook(key, sheet, solved=False, owner=sheet.student.id)
    content = {
        "html": _PICTURE.sub(numbered, _questions_html(sheet)),
        "notebook": _PICTURE.sub(numbered, nameless),
        "pictures": [base64.b64decode(each).decode() for each in pictures],
    }
    return zlib.compress(json.dumps(content).encode())


def _questions_html(sheet: Worksheet) -> str:
    return render_page(
        "worksheet_questions.html",
        questions=sheet.questions,
        picture=lambda question: Markup(picture(question)),
        inline=_inline_html,
        options=options,
        shape=_shape,
        one_number=number,
        longest_text=LONGEST_TEXT,
    )


def _inline_html(markdown: str) -> Markup:
    return Markup(as_html(markdown).strip().removeprefix("<p>").removesuffix("</p>"))


def _shape(form: Form) -> dict[str, Any]:
    """What `js/reading.js` needs to know of a form."""
    return {name: getattr(form, name) for name in ("kind", "names", "decimals", "fewest", "most")}


def _script() -> str:
    """The modules as one script, since a page that is opened from a file cannot import any."""
    paths = [Path(__file__).with_name("js") / f"{name}.js" for name in _MODULES]
    return "\n".join(_IMPORT.sub("", path.read_text(encoding="utf-8")) for path in paths)
