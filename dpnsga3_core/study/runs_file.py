"""Read and extend a study's `runs.csv`, also after a kill or a trip through a spreadsheet."""

import codecs
import csv
import io
import math
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

FORMAT = 1
REQUIRED = ("algorithm", "problem", "n_obj", "seed", "max_evals", "igd", "hv", "n_feasible")
# `format` is last and one character long, so a row that has it was written whole.
COLUMNS = (*REQUIRED, "pop_size", "settings", "format")
KEY = REQUIRED[:4]
_WHOLE = ("n_obj", "seed", "max_evals", "n_feasible", "pop_size", "format")
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}

Row = dict[str, Any]


@dataclass
class RunsFile:
    """The rows of a `runs.csv`, and how it is spelled, so that new rows can match."""

    path: Path
    rows: list[Row] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    encoding: str = "utf-8"
    delimiter: str = ","
    decimal: str = "."
    newline: str = "\n"
    torn_from: int | None = None  # the byte at which a half-written last row starts
    line_open: bool = False  # the last row is whole, but has no line end

    def append(self, row: Row) -> None:
        """Add one run and flush it to disk. Nothing but a torn last row is ever removed."""
        text = io.StringIO(newline="")
        text.write(self.newline * self.line_open)
        writer = csv.writer(text, delimiter=self.delimiter, lineterminator=self.newline)
        if not self.columns:
            writer.writerow(COLUMNS)
            self.columns = list(COLUMNS)
        row = {**row, "format": FORMAT}
        writer.writerow(self._spell(row.get(column, "")) for column in self.columns)
        with self.path.open("ab") as file:
            if self.torn_from is not None:
                file.truncate(self.torn_from)
            file.write(text.getvalue().encode(self.encoding))
            file.flush()
            os.fsync(file.fileno())
        self.torn_from, self.line_open = None, False
        self.rows.append(row)

    def _spell(self, value: object) -> object:
        return f"{value:.10g}".replace(".", self.decimal) if isinstance(value, float) else value


def read(path: Path) -> RunsFile:
    """Parse the file, which may be missing or empty. Anything doubtful is a ValueError."""
    raw = path.read_bytes() if path.exists() else b""
    if ",".join(COLUMNS).encode().startswith(raw):  # empty, or killed while writing the header
        return RunsFile(path, torn_from=0)
    file = RunsFile(path)
    lines = io.StringIO(_decode(raw, file), newline="").readlines()
    top = _find_header(lines, file)
    reader = csv.reader(lines[top + 1 :], delimiter=file.delimiter)
    try:
        records = [(top + 1 + reader.line_num, cells) for cells in reader]
    except csv.Error as error:
        raise ValueError(f"{path}, line {top + 1 + reader.line_num}: {error}.") from None

    file.line_open = not lines[-1].endswith(("\n", "\r"))
    if file.line_open and records and _is_torn(records[-1][1], file.columns):
        records.pop()
        end = file.newline[-1].encode(file.encoding)
        file.torn_from, file.line_open = raw.rindex(end) + len(end), False

    seen: dict[tuple[Any, ...], int] = {}
    for line, cells in records:
        if any(cell.strip() for cell in cells):
            row = _parse(cells, file, f"{path}, line {line}")
            first = seen.setdefault(tuple(row[column] for column in KEY), line)
            if first != line:
                raise ValueError(f"{path}: lines {first} and {line} are the same run. Delete one.")
            file.rows.append(row)
    return file


def _decode(raw: bytes, file: RunsFile) -> str:
    mark = next((mark for mark in _MARKS if raw.startswith(mark)), b"")
    file.encoding = _MARKS.get(mark, "utf-8")
    decoder = codecs.getincrementaldecoder(file.encoding)()
    try:
        text = decoder.decode(raw[len(mark) :])
        text += "?" * bool(decoder.getstate()[0])  # stands for a character that a kill cut in two
        if "\0" not in text:
            return text
    except UnicodeDecodeError:
        pass
    raise ValueError(f"{file.path} is not UTF-8 or marked UTF-16 text. Save it as 'CSV UTF-8'.")


def _find_header(lines: list[str], file: RunsFile) -> int:
    """The header's line number. A title or blank lines may stand above it."""
    missing = list(REQUIRED)
    for number, line in enumerate(lines[:20]):
        for delimiter in ",;\t|":
            cells = next(csv.reader([line[:10_000]], delimiter=delimiter), [])
            names = [cell.strip().lower() for cell in cells]
            missing = min(missing, [name for name in REQUIRED if name not in names], key=len)
            if not missing:
                if twice := [name for name in COLUMNS if names.count(name) > 1]:
                    raise ValueError(f"{file.path} has two {twice[0]} columns. Delete one.")
                file.columns, file.delimiter = names, delimiter
                file.newline = line[len(line.rstrip("\r\n")) :] or "\n"
                return number
    raise ValueError(f"{file.path} is not a study: its header lacks {', '.join(missing)}.")


def _is_torn(cells: list[str], columns: list[str]) -> bool:
    return len(cells) < len(columns) or (columns[-1] == "format" and not cells[-1].strip())


def _parse(cells: list[str], file: RunsFile, where: str) -> Row:
    if len(cells) < len(file.columns) or any(map(str.strip, cells[len(file.columns) :])):
        raise ValueError(
            f"{where}: expected {len(file.columns)} values, got {len(cells)}. Mend or delete it."
        )
    row: Row = {}
    for column, cell in zip(file.columns, map(str.strip, cells), strict=False):
        if column in ("igd", "hv") or (column in _WHOLE and (cell or column in REQUIRED)):
            row[column] = _number(cell, column, where)
            file.decimal = "," if "," in cell else file.decimal
        elif column in ("algorithm", "problem", "settings"):
            row[column] = " ".join(cell.split())
    if not row["algorithm"] or not row["problem"]:
        raise ValueError(f"{where}: the algorithm or the problem is blank. Mend or delete it.")
    if row.get("format", FORMAT) > FORMAT:
        raise ValueError(f"{where}: format {row['format']} needs a newer dpnsga3. Upgrade it.")
    return row


def _number(cell: str, column: str, where: str) -> float | int:
    if column not in _WHOLE and cell.lower() in ("", "nan", "na", "n/a", "#n/a"):
        return math.nan
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        value = math.nan
    grouped = re.fullmatch(r"\d{1,3}[.,]\d{3}", cell)  # is 92,000 a count, or 92 to three places?
    if 0 <= value < math.inf and column not in _WHOLE:
        return value
    if value >= 0 and value.is_integer() and not grouped:
        return int(value)
    kind = "a whole number without separators" if column in _WHOLE else "a plain number >= 0"
    raise ValueError(f"{where}: {column} is {cell!r}, but must be {kind}. Format it as General.")
