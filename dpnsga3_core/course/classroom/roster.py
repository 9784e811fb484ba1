"""Read a list of students, as it was typed, or as Moodle, Canvas or Brightspace exports it."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ..._csv import is_blank
from ..._csv.header import plain
from ..._inputs import suggestion
from ._tables import Table, read_table

MOST_STUDENTS = 2000
MOST_BYTES = 10_000_000
_LONGEST_ID = 100
ROUNDED_ID = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)  # a spreadsheet's 1.23E+11

# Headers as `plain` spells them. Of the ids, the first that every student has is taken.
_NUMBERS = (
    "id", "studentid", "idnumber", "studentnumber", "studentno", "matriculationnumber",
    "sisuserid", "sid", "matrikelnummer", "orgdefinedid", "userid",
)  # fmt: skip
_IDS = (*_NUMBERS, "username", "sisloginid", "login", "emailaddress", "email", "identifier")
_NAMES = ("name", "fullname", "studentname", "student")
_NAME_PARTS = ("firstname", "givenname", "lastname", "surname", "familyname")
# The same headers in German, French, Spanish, Portuguese, Italian and Dutch.
_TRANSLATIONS = {
    "idnumber": "idnummer numérodidentification númerodeid númerodeidentificação "
    "codiceidentificativo",
    "username": "anmeldename nomdutilisateur nombredeusuario gebruikersnaam",
    "emailaddress": "emailadresse adressedecourriel direccióndecorreo endereçodeemail "
    "indirizzoemail emailadres",
    "fullname": "vollständigername nomcomplet nombrecompleto nomecompleto volledigenaam",
    "firstname": "vorname prénom nombre nome voornaam",
    "lastname": "nachname nom nomdefamille apellidos sobrenome cognome achternaam",
    "maximumgrade": "bestwertung notemaximale calificaciónmáxima notamáxima",
}
_ENGLISH = {word: english for english, words in _TRANSLATIONS.items() for word in words.split()}
_KNOWN = {*_IDS, *_NAMES, *_NAME_PARTS, *_ENGLISH}
# What a gradebook matches its students by. Canvas wants its own first, and in this order.
_CANVAS_COLUMNS = (
    "Student", "LastName", "FirstName", "ID", "SIS User ID", "SIS Login ID", "Integration ID",
    "Root Account", "Section",
)  # fmt: skip
_OTHER_COLUMNS = (
    "Identifier", "OrgDefinedId", "ID number", "Username", "Email address", "Email",
    "Maximum grade",
)  # fmt: skip
_CANVAS_EXTRAS = ("pointspossible", "studenttest", "teststudent")

Row = dict[str, str]


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    gradebook: Row = field(default_factory=dict)  # the columns that an LMS knows them by

    @property
    def label(self) -> str:
        return self.id if self.name in ("", self.id) else f"{self.name} ({self.id})"


@dataclass(frozen=True)
class Roster:
    students: list[Student]
    id_column: str = ""  # as the file writes it; nothing if the names are the ids
    canvas_maxima: Row = field(default_factory=dict)  # its row "Points Possible", by header


def identity(student_id: str) -> str:
    """What is left of an id when a spreadsheet or a typist has changed its case or its zeros."""
    return student_id.casefold().lstrip("0")


def clean_id(cell: str) -> str:
    """The id without the ".0" that pandas adds in a column that had a gap."""
    return re.sub(r"^(\d+)[.,]0$", r"\1", " ".join(cell.split()))


def numbered(count: int) -> list[Student]:
    """Students s001 to `count`, for a class that has no roster."""
    if not 1 <= count <= MOST_STUDENTS:
        raise ValueError(f"--students must be from 1 to {MOST_STUDENTS:,}; got {count}.")
    return [Student(f"s{number:03}") for number in range(1, count + 1)]


def read_roster(path: Path, id_column: str = "") -> tuple[list[Student], str]:
    """The students, and the column that gave their ids: `id_column`, if the file has it."""
    roster = load_roster(path, usual_column=id_column)
    return roster.students, plain(roster.id_column)


def load_roster(
    path: Path, id_column: str = "", usual_column: str = "", names_are_ids: bool = False
) -> Roster:
    """The ids come from `id_column`. The other two say where an assignment got them so far."""
    if not path.is_file():
        raise ValueError(f"There is no roster at {path}.")
    asked = {plain(id_column), plain(usual_column)} - {""}
    table = read_table(path, _KNOWN | asked, MOST_BYTES)
    headers = table.headers
    rows = {line: _in_english(row) for line, row in table.rows.items()}
    is_canvas = {"id", "section"} <= set(headers) and (
        "student" in headers or next(iter(headers)) == "lastname"
    )
    maxima = _canvas_maxima(table) if is_canvas else {}
    if is_canvas:
        rows = {line: row for line, row in rows.items() if not _is_canvas_extra(row)}
    if not rows and _KNOWN.intersection(headers):
        raise ValueError(f"{path} has no students under its header.")
    if not rows:
        raise ValueError(f"{path} is not a roster: it needs a header line, such as `id,name`.")
    if len(rows) > MOST_STUDENTS:
        raise ValueError(f"{path} has {len(rows):,} students; the limit is {MOST_STUDENTS:,}.")

    if id_column and plain(id_column) not in headers:
        advice = suggestion(id_column, headers.values())
        raise ValueError(f"{path} has no column {id_column!r}.{advice} {_columns(table)}")
    column = plain(id_column or usual_column)
    is_settled = column in headers if column else names_are_ids
    if not is_settled:
        column = _guess_id_column(table, list(rows.values()))
    kept = _CANVAS_COLUMNS if is_canvas else _OTHER_COLUMNS

    students = []
    first_lines: dict[str, int] = {}
    for line, row in rows.items():
        cell = row[column] if column else _name(row)
        if column == "orgdefinedid":
            cell = cell.removeprefix("#")  # Brightspace's mark for text
        student_id = _checked_id(cell, table.where(line))
        first_line = first_lines.setdefault(identity(student_id), line)
        if first_line != line:
            raise ValueError(
                f"{table.where(line)}: {student_id!r} is on line {first_line} too. Each student "
                "needs an id of their own, in a column `id`."
            )
        gradebook = {header: row[plain(header)] for header in kept if plain(header) in row}
        students.append(Student(student_id, _name(row), gradebook))
    return Roster(students, headers[column] if column else "", maxima)


def _in_english(row: Row) -> Row:
    """The row with single spaces, and with each translated column under its English name too."""
    row = {column: " ".join(cell.split()) for column, cell in row.items()}
    english = {_ENGLISH[column]: cell for column, cell in row.items() if column in _ENGLISH}
    if "vorname" in row and "name" in row and "nachname" not in row:  # "Name" is the last name
        row = row | {"name": f"{row['vorname']} {row['name']}"}
    return english | row


def _guess_id_column(table: Table, rows: list[Row]) -> str:
    """The best known column, or nothing for the names. If another column may be better, ask."""
    present = [
        column
        for english in _IDS
        for column in table.headers
        if _ENGLISH.get(column, column) == english
    ]
    if "id" in present:
        return "id"
    complete = [column for column in present if not any(is_blank(row[column]) for row in rows)]
    best = next(iter(complete + present), "")
    if _ENGLISH.get(best, best) in _NUMBERS:
        return best

    # A column that we do not know may hold the student numbers, or the only real ids.
    pattern = r"\D{0,3}\d{4,}\w?" if best else r".*\d.*|\S+@\S+"
    for column in table.headers.keys() - _KNOWN - {"lastdownloadedfromthiscourse"}:
        cells = {row[column] for row in rows}
        if len(cells) == len(rows) and all(re.fullmatch(pattern, cell) for cell in cells):
            raise _ask_for_id_column(table)
    if not best and not any(map(_name, rows)):
        raise _ask_for_id_column(table)
    return best


def _ask_for_id_column(table: Table) -> ValueError:
    return ValueError(
        f"It is not clear which column of {table.path} holds the students' ids. {_columns(table)} "
        "Name one with --id-column. A roster needs a header line, such as `id,name`."
    )


def _columns(table: Table) -> str:
    names = ", ".join(repr(header[:40]) for header in list(table.headers.values())[:30])
    return f"Its columns are {names}."


def _canvas_maxima(table: Table) -> Row:
    for row in table.rows.values():
        if plain(_name(row)) == "pointspossible":
            return {table.headers[column]: cell for column, cell in row.items() if cell}
    return {}


def _is_canvas_extra(row: Row) -> bool:
    """Whether this is a row of points or of posting policies, or Canvas's own test student."""
    return plain(_name(row)) in _CANVAS_EXTRAS or not (_name(row) or row["id"])


def _name(row: Row) -> str:
    whole = next((row[column] for column in _NAMES if row.get(column)), "")
    return whole or " ".join(row[column] for column in _NAME_PARTS if row.get(column))


def _checked_id(cell: str, where: str) -> str:
    if is_blank(cell):
        raise ValueError(f"{where}: this student has no id. Give one, or delete the line.")
    if ROUNDED_ID.fullmatch(cell):
        raise ValueError(
            f"{where}: a spreadsheet has rounded the id to {cell}. Export the roster again, or "
            "format its column as Text."
        )
    if len(cell) > _LONGEST_ID:
        raise ValueError(f"{where}: an id may have {_LONGEST_ID} characters; got {len(cell):,}.")
    return clean_id(cell)
