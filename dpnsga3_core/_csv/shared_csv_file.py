"""A CSV file that keeps taking rows while a spreadsheet has it open.

On Windows, nobody else may write to the file then. So the rows wait in a second one beside it.
"""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from .cells import to_number
from .csv_file import CsvFile, Record


class SharedCsvFile(CsvFile):
    """Its records include those that are waiting. Whoever appends must `close` it."""

    def __init__(self, path: Path, columns: Sequence[str], **options: Any) -> None:
        super().__init__(path, columns, **options)
        waiting = path.with_name(f"{path.name}.waiting")  # no .csv, or it might be opened too
        self._open_waiting_file = partial(CsvFile, waiting, columns, **options)
        self._waiting_file = self._open_waiting_file() if waiting.exists() else None
        if self._waiting_file and not self.columns:
            raise ValueError(
                f"{waiting} holds rows for {path.name}, which is missing or empty. Put that back, "
                f"rename this one to {path.name}, or delete it to start afresh."
            )

    def records(self) -> Iterator[Record]:
        """A row that is in both files comes once: a kill may have cut its move short."""
        waiting = {}
        if self._waiting_file:
            waiting = {self._key(each): each for each in self._waiting_file.records()}
        for record in super().records():
            if waiting:
                waiting.pop(self._key(record), None)
            yield record
        yield from waiting.values()

    def append(self, rows: Iterable[Mapping[str, Any]], *, sync: bool = True) -> None:
        rows = list(rows)
        if not self._waiting_file:
            try:
                return super().append(rows, sync=sync)
            except PermissionError:
                if not os.access(self.path, os.W_OK):  # not held, but read-only
                    raise
            except ValueError:  # saved with a fault, which is raised again once the rows are safe
                pass
            self._waiting_file = self._open_waiting_file()
        self._waiting_file.append(rows, sync=sync)
        self._move_waiting_rows()

    def close(self) -> None:
        self._move_waiting_rows()
        if self._waiting_file:
            warnings.warn(
                f"{self.path} is open in another program, so its newest rows are kept in "
                f"{self._waiting_file.path.name}. Leave that there: they are taken in next time.",
                stacklevel=1,
            )

    def _move_waiting_rows(self) -> None:
        if not self._waiting_file:
            return
        with suppress(PermissionError, FileNotFoundError):  # still held, or just being saved
            self.path.open("r+b").close()
            self._read_if_changed()
            waiting = [each for each in self.records() if each.file is self._waiting_file]
            self._write([self._cells_to_move(each) for each in waiting], sync=True)
            self._waiting_file.path.unlink(missing_ok=True)
            self._waiting_file = None

    def _cells_to_move(self, record: Record) -> dict[str, str]:
        """Those that are not empty, with this file's decimal mark."""
        cells = {column: cell for column, cell in record.cells.items() if cell}
        for column, cell in cells.items():
            if not cell.startswith("'") and to_number(cell) is not None:
                cells[column] = cell.replace(".", self.decimal)
        return cells

    def _key(self, record: Record) -> tuple[str, ...]:
        return tuple(record.cells[column].replace(",", ".") for column in self._required)
