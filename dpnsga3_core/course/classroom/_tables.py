"""Read and write the CSV files that an instructor opens in a spreadsheet."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..._csv import as_text, from_text
from ..._csv.header import plain, split
from ..._text import decode
from ._wording import listed
from .files import write_whole

_MOST_TITLE_LINES = 100
_INVISIBLE = re.compile("[\0-\x08\x0e-\x1b\x7f\u200b\ufeff]")

Row = dict[str, str]


@dataclass(frozen=True)
class Table:
    """Columns go by their plain names, so that `Student ID` is `studentid`."""

    path: Path
    headers: dict[str, str]  # for each plain name, the header as it is written
    rows: dict[int, Row]  # those that are not blank, by the number of their first line

    def where(self, line: int) -> str:
        return f"{self.path}, line {line}"


def read_table(
    path: Path,
    known: Collection[str],
    most_bytes: int = 100_000_000,
    *,
    required: Collection[str] = (),
) -> Table:
    """Title lines above the header are skipped. No `known` column may be there twice."""
    if (size := path.stat().st_size) > most_bytes:
        raise ValueError(f"{path} has {size:,} bytes; the limit is {most_bytes:,}.")
    data = path.read_bytes()
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):  # a spreadsheet's own formats
        raise ValueError(f"{path} is not a CSV file. Save it as 'CSV UTF-8'.")
    lines = io.StringIO(decode(data, path), newline="").readlines() or [""]
    header_line, delimiter = _find_header(lines, known, required)
    written = [tidy(cell) for cell in split(lines[header_line - 1], delimiter)]
    columns = [plain(cell) for cell in written]
    for column in columns:
        if column in known and columns.count(column) > 1:
            raise ValueError(f"{path} has two {column} columns. Delete one.")
    if missing := [column for column in required if column not in columns]:
        raise ValueError(
            f"{path} has no column `{missing[0]}`. It needs a header line with {listed(required)}."
        )
    table = Table(path, dict(zip(columns, written, strict=True)), {})

    reader = csv.reader(lines[header_line:], delimiter=delimiter, skipinitialspace=True)
    first_line = header_line + 1
    try:
        for raw in reader:
            last_line = header_line + reader.line_num
            quotes = "".join(lines[first_line - 1 : last_line]).count('"')
            if quotes % 2 and any("\n" in cell or "\r" in cell for cell in raw):
                raise ValueError(f"{table.where(first_line)}: a quote is never closed. Close it.")
            cells = [from_text(tidy(cell)) for cell in raw]
            if any(cells[len(columns) :]):
                raise ValueError(
                    f"{table.where(first_line)}: expected {len(columns)} values, got {len(cells)}. "
                    f"Put quotes around a value that has a {delimiter!r} in it."
                )
            names = [plain(cell) for cell in cells]
            if any(names) and names != columns:  # files that were joined repeat the header
                blank = dict.fromkeys(columns, "")
                table.rows[first_line] = blank | dict(zip(columns, cells, strict=False))
            first_line = last_line + 1
    except csv.Error as error:
        raise ValueError(f"{table.where(first_line)}: {error}.") from None
    return table


def _find_header(
    lines: list[str], known: Collection[str], required: Collection[str]
) -> tuple[int, str]:
    """The line number and the delimiter.

    It is the first line with every required column, or else the one with the most known columns.
    """
    scores = {}
    for number, line in enumerate(lines[:_MOST_TITLE_LINES], start=1):
        for delimiter in ",;\t|":
            columns = [plain(cell) for cell in split(line, delimiter)]
            if required and set(required) <= set(columns):
                return number, delimiter
            scores[number, delimiter] = len(set(columns).intersection(known)), len(columns)
    return max(scores, key=lambda guess: scores[guess])


def tidy(cell: str) -> str:
    """Without invisible characters, and without spaces at either end."""
    return _INVISIBLE.sub("", unicodedata.normalize("NFC", cell)).strip()


def table_text(headers: Sequence[str], rows: Iterable[Mapping[str, str]]) -> str:
    """A CSV file with these columns. Pass a user's text through `as_text` or `as_id` first."""
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, headers, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    text = buffer.getvalue()
    return text if text.isascii() else f"\N{BYTE ORDER MARK}{text}"  # or Excel garbles accents


def as_id(cell: str) -> str:
    """A gradebook must find the id as it gave it, so only what could be a formula is quoted."""
    return cell if re.match(r"\w", cell) else as_text(cell)


def write_table_to_edit(path: Path, headers: Mapping[str, str], rows: Iterable[Row]) -> None:
    """Write a table that the instructor types into. `headers` and `rows` are as a `Table`'s."""
    written = []
    for row in rows:
        cells = {column: _as_number_or_text(cell) for column, cell in row.items()}
        cells["id"] = as_id(row["id"])
        written.append({headers[column]: cell for column, cell in cells.items()})
    write_whole(path, table_text(list(headers.values()), written))


def _as_number_or_text(cell: str) -> str:
    return cell if re.fullmatch(r"-?[\d.,]+", cell) else as_text(cell)
