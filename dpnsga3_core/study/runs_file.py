"""Read and extend a study's `runs.csv`: its columns, and what each may hold."""

import math
import unicodedata
from dataclasses import astuple, dataclass, field
from pathlib import Path
from typing import Any

from .._csv import Record, SharedCsvFile, is_blank
from ..optimize import ALGORITHMS
from ..problems import PROBLEMS
from ._settings import parse_settings

FORMAT = 1
DIGITS = 10  # significant digits of a score
REQUIRED = ("algorithm", "problem", "n_obj", "seed", "max_evals", "igd", "hv", "n_feasible")
# `format` is last and one character long, so a row that has it was written whole.
COLUMNS = (*REQUIRED, "pop_size", "settings", "format")
KEY = REQUIRED[:4]

Row = dict[str, Any]


@dataclass
class RunsFile:
    """The rows of a `runs.csv`, and how it is spelled. New rows are spelled to match."""

    path: Path
    rows: list[Row] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    encoding: str = "utf-8"
    delimiter: str = ","
    decimal: str = "."
    newline: str = "\n"
    torn_from: int | None = None  # the byte at which a half-written last row starts
    line_open: bool = False  # the last row is whole, but has no line end

    def __post_init__(self) -> None:
        self._csv = SharedCsvFile(
            self.path, COLUMNS, required=REQUIRED, kind="a study", digits=DIGITS
        )

    def append(self, row: Row) -> None:
        """Add one run and flush it to disk. Nothing but a torn last row is ever removed."""
        row = {**row, "format": FORMAT}
        # A file may lack the optional columns if the run has the defaults, as `_resuming` checks.
        optional = {"pop_size", "format"}
        if not parse_settings(row.get("settings", "")).options:
            optional.add("settings")
        left_out = optional - set(self.columns or COLUMNS)
        self._csv.append([{name: value for name, value in row.items() if name not in left_out}])
        # Keep the scores as the file has them, so that a new run can tie with a stored one.
        scores = {name: float(f"{row[name]:.{DIGITS}g}") for name in ("igd", "hv") if name in row}
        self.rows.append(row | scores)
        self._note_spelling()

    def load(self) -> None:
        """Parse the file, which may be missing or empty. Anything doubtful is a ValueError."""
        self.rows = []
        seen: dict[tuple[Any, ...], Record] = {}
        for record in self._csv.records():
            row = _parse(record)
            first = seen.setdefault(_key(row), record)
            if first is not record:
                other = "" if first.file is record.file else f" of {record.file.path.name}"
                raise ValueError(
                    f"{first.file.path}: lines {first.line} and {record.line}{other} are the "
                    "same run. Delete one."
                )
            self.rows.append(row)
        self._note_spelling()
        _restore_case(self.rows)

    def close(self) -> None:
        self._csv.close()

    def _note_spelling(self) -> None:
        table = self._csv
        self.columns, self.delimiter, self.newline = astuple(table.header)
        self.encoding, self.decimal = table.encoding, table.decimal
        self.torn_from, self.line_open = table.torn_from, table.line_open


def read(path: Path) -> RunsFile:
    file = RunsFile(path)
    file.load()
    return file


def tidy(name: object) -> str:
    """A name as it is filed: on one line, with single spaces, and each accent on its letter."""
    return unicodedata.normalize("NFC", " ".join(str(name).split()))


def _key(row: Row) -> tuple[Any, ...]:
    return tuple(row[column] for column in KEY)


def _restore_case(rows: list[Row]) -> None:
    """Spell our own names as we do, unless the file uses two spellings to tell runs apart."""
    for column, names in {"algorithm": ALGORITHMS, "problem": PROBLEMS}.items():
        for name in names:
            alike = [row for row in rows if row[column].casefold() == name.casefold()]
            respelled = any(row[column] != name for row in alike)
            if respelled and len({_key(row | {column: name}) for row in alike}) == len(alike):
                for row in alike:
                    row[column] = name


def _parse(record: Record) -> Row:
    row: Row = {name: tidy(record.text(name)) for name in ("algorithm", "problem")}
    if not all(row.values()):
        raise ValueError(
            f"{record.where}: the algorithm or the problem is blank. Correct or delete it."
        )
    given = [name for name in ("pop_size", "format") if not is_blank(record.cells.get(name, ""))]
    if "format" in given and record.whole("format") > FORMAT:
        raise ValueError(
            f"{record.where}: format {record.whole('format')} needs a newer dpnsga3. Upgrade it."
        )
    for column in ("n_obj", "seed", "max_evals", "n_feasible", *given):
        row[column] = record.whole(column)
    for column in ("igd", "hv"):
        row[column] = record.number(column)
        if row[column] < 0 or row[column] == math.inf:
            raise record.fault(column, "a plain number >= 0")
    if "settings" in record.cells:
        settings = tidy(record.text("settings"))
        row["settings"] = "" if is_blank(settings) else settings
    return row
