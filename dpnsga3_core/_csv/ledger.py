"""`Ledger`: a sheet that keeps taking rows while a spreadsheet has its file open.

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
from .sheet import Record, Sheet


class Ledger(Sheet):
    """Its records include those that are waiting. Whoever appends must `close` it."""

    def __init__(self, path: Path, columns: Sequence[str], **options: Any) -> None:
        super().__init__(path, columns, **options)
        beside = path.with_name(f"{path.name}.waiting")  # no .csv, or it might be opened too
        self._open_beside = partial(Sheet, beside, columns, **options)
        self._beside = self._open_beside() if beside.exists() else None
        if self._beside and not self.columns:
            raise ValueError(
                f"{beside} holds rows for {path.name}, which is missing or empty. Put that back, "
                f"rename this one to {path.name}, or delete it to start afresh."
            )

    def records(self) -> Iterator[Record]:
        """A row that is in both files comes once: a kill may have cut its move short."""
        waiting = {self._key(each): each for each in self._beside.records()} if self._beside else {}
        for record in super().records():
            if waiting:
                waiting.pop(self._key(record), None)
            yield record
        yield from waiting.values()

    def append(self, rows: Iterable[Mapping[str, Any]], *, sync: bool = True) -> None:
        rows = list(rows)
        if not self._beside:
            try:
                return super().append(rows, sync=sync)
            except PermissionError:
                if not os.access(self.path, os.W_OK):  # not held, but read-only
                    raise
            except ValueError:  # saved with a fault, which is raised again once the rows are safe
                pass
            self._beside = self._open_beside()
        self._beside.append(rows, sync=sync)
        self._take_in()

    def close(self) -> None:
        self._take_in()
        if self._beside:
            warnings.warn(
                f"{self.path} is open in another program, so its newest rows are kept in "
                f"{self._beside.path.name}. Leave that there: they are taken in next time.",
                stacklevel=1,
            )

    def _take_in(self) -> None:
        if not self._beside:
            return
        with suppress(PermissionError, FileNotFoundError):  # still held, or just being saved
            self.path.open("r+b").close()
            self._catch_up()
            waiting = [each.cells for each in self.records() if each.sheet is self._beside]
            filled = [{k: self._respelled(v) for k, v in row.items() if v} for row in waiting]
            self._write(filled, sync=True)
            self._beside.path.unlink(missing_ok=True)
            self._beside = None

    def _respelled(self, cell: str) -> str:
        is_number = not cell.startswith("'") and to_number(cell) is not None
        return cell.replace(".", self.decimal) if is_number else cell

    def _key(self, record: Record) -> tuple[str, ...]:
        return tuple(record.cells[column].replace(",", ".") for column in self._required)
