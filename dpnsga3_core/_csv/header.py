"""What a CSV file's header line shows: its columns, its delimiter and its line ends."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass

from .cells import from_text

_DELIMITERS = ",;\t|"


@dataclass(frozen=True)
class Header:
    """A header line. Columns that we know go by our names for them, and others as they are."""

    columns: list[str]
    delimiter: str = ","
    newline: str = "\n"


def plain(name: str) -> str:
    """A name without its case, spaces and punctuation, so that `Max Evals` is `max_evals`."""
    return re.sub(r"[\W_]+", "", name).casefold()


def split(line: str, delimiter: str) -> list[str]:
    """The cells of one line, or none if it is not CSV."""
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def as_header(line: str, known: Sequence[str]) -> Header:
    """`line` read as a header, with the delimiter that shows the most of the `known` columns."""
    exact, spellings = set(known), {plain(name): name for name in known if plain(name)}

    def read(delimiter: str) -> Header:
        names = map(from_text, split(line, delimiter))
        columns = [name if name in exact else spellings.get(plain(name), name) for name in names]
        return Header(columns, delimiter, line[len(line.rstrip("\r\n")) :] or "\n")

    return max(map(read, _DELIMITERS), key=lambda header: len(exact.intersection(header.columns)))
