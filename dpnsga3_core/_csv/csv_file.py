"""Read a CSV file row by row, and add rows with its own delimiter, decimal mark and encoding."""

import csv
import io
import itertools
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._text import encoding_of
from .cells import as_text, from_text, may_be_grouped, to_number
from .header import Header, as_header, plain

_MOST_TITLE_LINES = 100
_UNDECODED = re.compile("[\0\udc80-\udcff]")


class CsvFile:
    """A CSV file, which may be missing or empty. Anything doubtful in it is a ValueError.

    Parameters
    ----------
    columns
        The header of a new file. Let the last column hold one character, such as a version: a
        last row that has it was then written whole.
    required
        The columns that make a line the header. They are all of `columns` by default.
    kind
        What the file should be, for messages: "a study".
    digits
        Significant digits of the floats written. By default they read back exactly.
    """

    def __init__(
        self,
        path: Path,
        columns: Sequence[str],
        *,
        kind: str,
        required: Sequence[str] | None = None,
        digits: int | None = None,
    ) -> None:
        self.path, self._kind, self._digits = path, kind, digits
        self._known, self._required = list(columns), list(required or columns)
        self._read_header()

    def _read_header(self) -> None:
        """Forget what was known of the file, and find its encoding and its header."""
        size_and_time = self._size_and_time()
        self.header, self._header_line = Header([]), 0
        self.encoding, self.decimal = "utf-8", "."
        self._new_header_text = self._as_csv([map(as_text, self._known)])
        self.torn_from: int | None = None  # the byte at which a half-written last row starts
        self.line_open = False  # the last row is whole, but has no line end
        self._was_read = False
        self._decimal_marks: set[str] = set()  # the decimal marks that are beyond doubt
        self._errors_by_mark: dict[str, ValueError] = {}  # raised if a mark separates thousands

        start, new_header = b"", self._new_header_text.encode()
        if size_and_time:
            with self.path.open("rb") as file:
                start = b"".join(file.readlines(20))  # whole lines, and never a torn last row
        if start != new_header and new_header.startswith(start):  # empty, or cut off by a kill
            self.torn_from, self._was_read = 0, True
        else:
            self.encoding = encoding_of(start[: len(start) // 2 * 2], self.path)  # UTF-16 has pairs
            self._find_header()
        self._last_size_and_time = size_and_time

    def _size_and_time(self) -> tuple[int, int] | None:
        try:
            found = self.path.stat()
        except FileNotFoundError:
            return None
        return found.st_size, found.st_mtime_ns

    @property
    def columns(self) -> list[str]:
        """The columns that the next row will be written in; none while the file has no header."""
        return self.header.columns

    def records(self) -> Iterator["Record"]:
        """Each whole row, one at a time. Blank rows and a torn last row are passed over."""
        if not self.columns:
            return
        self.torn_from, self.line_open = None, False
        stray = None  # a lone cell, which is fine only as the title of a second header
        longest_heading = plain(max(self._required, key=len))
        may_be_header = re.compile(r"[\W_]*".join(longest_heading), re.IGNORECASE).search
        lines = self._lines()
        for number, offset, line in lines:
            if may_be_header(line) and self._use_as_header(line):  # joined files have one each
                stray, self.line_open = None, not line.endswith(("\n", "\r"))
                continue
            if number <= self._header_line:
                continue
            cells, end = self._cells(number, line, lines)
            if not end.endswith(("\n", "\r")):
                if self._is_torn(cells):
                    self.torn_from = offset
                    break
                self.line_open = True
            if any(cells[1:]):
                if stray:
                    break
                yield self._record(number, cells)
            elif any(cells) and not (cells[0].isdigit() and len(cells) > 1):  # torn, then padded
                stray = stray or (number, cells[:1])
        if stray:
            self._record(*stray)  # raises the error for a row with too few values
        for mark, error in self._errors_by_mark.items():
            if self._decimal_marks and mark not in self._decimal_marks:
                raise error
        self._was_read = True

    def append(self, rows: Iterable[Mapping[str, Any]], *, sync: bool = True) -> None:
        """Add rows, whose columns must all be in the header. Only a torn last row is removed.

        They outlive a kill of this process in any case, and with `sync` a power cut too.
        """
        self._read_if_changed()
        self._write([{key: self._cell(value) for key, value in row.items()} for row in rows], sync)

    def note_decimal_mark(self, record: "Record", column: str) -> None:
        """Learn from a number in the file. In 1,234 the mark may instead separate thousands."""
        cell = record.cells[column]
        self.decimal = "," if "," in cell else "."
        if self.decimal in self._decimal_marks:
            return
        if may_be_grouped(cell):
            error = record.fault(column, "without thousands separators")
            self._errors_by_mark.setdefault(self.decimal, error)
        else:
            self._decimal_marks.add(self.decimal)

    def _read_if_changed(self) -> None:
        """Read the file, unless we know it. A spreadsheet may have saved it since our last row."""
        if self._size_and_time() != self._last_size_and_time:
            self._read_header()
        if self._was_read:
            return
        for record in self.records():
            for column in self._known:
                cell = record.cells.get(column, "")
                if not self._decimal_marks and to_number(cell) is not None:
                    record.number(column)  # which notes the decimal mark

    def _write(self, rows: Sequence[Mapping[str, Any]], sync: bool) -> None:
        header = self.header if self.columns else Header(self._known)
        text = "" if self.columns else self._new_header_text
        if self.line_open:
            text += header.newline
        if unknown := set().union(*rows) - set(header.columns):
            raise ValueError(
                f"{self.path} has no column {min(unknown)!r}. Add it to the header, or use a new "
                "file."
            )
        text += self._as_csv([row.get(column, "") for column in header.columns] for row in rows)
        data = text.encode(self.encoding)
        with self.path.open("ab") as file:
            if self.torn_from is not None:
                file.truncate(self.torn_from)
            file.write(data)
            if sync:
                file.flush()
                os.fsync(file.fileno())
        self.header, self.torn_from, self.line_open = header, None, False
        self._last_size_and_time = self._size_and_time()

    def _cell(self, value: Any) -> Any:
        if isinstance(value, float):
            text = f"{value:.{self._digits}g}" if self._digits else repr(float(value))
            return text.replace(".", self.decimal)
        return as_text(value) if isinstance(value, str) else value

    def _as_csv(self, rows: Iterable[Iterable[Any]]) -> str:
        text, header = io.StringIO(newline=""), self.header
        writer = csv.writer(text, delimiter=header.delimiter, lineterminator=header.newline)
        writer.writerows(rows)
        return text.getvalue()

    def _lines(self) -> Iterator[tuple[int, int, str]]:
        """Each line, after its number and the byte at which it starts."""
        errors = "replace" if "16" in self.encoding else "surrogateescape"  # both keep lengths
        with self.path.open(encoding=self.encoding, errors=errors, newline="") as file:
            offset = 0
            for number, line in enumerate(file, start=1):
                yield number, offset, line.lstrip("\ufeff")
                offset += len(line.encode(self.encoding, errors))

    def _find_header(self) -> None:
        missing = self._required
        for number, _, line in itertools.islice(self._lines(), _MOST_TITLE_LINES):
            if self._use_as_header(line):
                self._header_line = number
                return
            if "\0" in line:
                raise ValueError(f"{self.path} is not a CSV file. Save it as 'CSV UTF-8'.")
            missing = min(missing, self._missing_columns(as_header(line, self._known)), key=len)
        names = ", ".join(missing[:10]) + (", ..." if len(missing) > 10 else "")
        raise ValueError(f"{self.path} is not {self._kind}: its header lacks {names}.")

    def _missing_columns(self, header: Header) -> list[str]:
        present = set(header.columns)
        return [name for name in self._required if name not in present]

    def _use_as_header(self, line: str) -> bool:
        header = as_header(line, self._known)
        if self._missing_columns(header):
            return False
        counts = Counter(header.columns)
        if twice := [name for name in self._known if counts[name] > 1]:
            raise ValueError(f"{self.path} has two {twice[0]} columns. Delete one.")
        self.header = header
        return True

    def _cells(
        self, number: int, line: str, rest: Iterator[tuple[int, int, str]]
    ) -> tuple[list[str], str]:
        """The row that starts on `line`, and its last line. A quoted cell may span several."""
        if '"' not in line:
            return [cell.strip() for cell in line.split(self.header.delimiter)], line
        taken = [line]

        def source() -> Iterator[str]:
            yield line
            for _, _, more in rest:
                taken.append(more)
                yield more

        reader = csv.reader(source(), delimiter=self.header.delimiter, skipinitialspace=True)
        try:
            cells = [cell.strip() for cell in next(reader)]
        except csv.Error as error:
            raise ValueError(f"{self.path}, line {number}: {error}.") from None
        if len(taken) > 1 and "".join(taken).count('"') % 2:  # it has swallowed the rows below
            raise ValueError(f"{self.path}, line {number}: a quote is never closed. Correct it.")
        return cells, taken[-1]

    def _is_torn(self, cells: list[str]) -> bool:
        """Whether a last row that has no line end was cut short."""
        if self.columns[-1] != self._known[-1]:
            return len(cells) < len(self.columns)
        last = "".join(cells[len(self.columns) - 1 :])
        return not last or not last.isascii() or "\0" in last

    def _record(self, number: int, cells: list[str]) -> "Record":
        record = Record(self, number, dict(zip(self.columns, cells, strict=False)))
        left_off = self.columns[len(cells) :]  # which is fine for the user's own columns
        if any(name in self._known for name in left_off) or any(cells[len(self.columns) :]):
            raise ValueError(
                f"{record.where}: expected {len(self.columns)} values, got {len(cells)}. "
                "Correct or delete it."
            )
        return record


@dataclass(frozen=True, slots=True)
class Record:
    """One row. A column that the file lacks reads as blank."""

    file: CsvFile
    line: int
    cells: dict[str, str]

    @property
    def where(self) -> str:
        return f"{self.file.path}, line {self.line}"

    def text(self, column: str) -> str:
        cell = self.cells.get(column, "")
        if _UNDECODED.search(cell):
            raise ValueError(f"{self.where}: {column} is not UTF-8 text. Save it as 'CSV UTF-8'.")
        return from_text(cell)

    def number(self, column: str) -> float:
        """The cell as a float, and NaN if it is blank."""
        cell = self.cells.get(column, "")
        if (value := to_number(cell)) is None:
            raise self.fault(column, "a plain number")
        if "," in cell or "." in cell:
            self.file.note_decimal_mark(self, column)
        return value

    def whole(self, column: str) -> int:
        """The cell as a whole number, 0 or more."""
        cell = self.cells.get(column, "")
        if cell.isdecimal():
            return int(cell)
        value = to_number(cell)
        if value is None or value < 0 or not value.is_integer() or may_be_grouped(cell):
            raise self.fault(column, "a whole number without separators")
        return int(value)

    def fault(self, column: str, wanted: str) -> ValueError:
        """The error to raise for a cell that is not what is `wanted`."""
        return ValueError(
            f"{self.where}: {column} is {self.cells.get(column, '')!r:.60}, but must be {wanted}. "
            "Correct it, or format it as General."
        )
