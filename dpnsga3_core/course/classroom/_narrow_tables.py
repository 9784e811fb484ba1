"""Make a question's tables fit a phone, together with `templates/tables.css`."""

import itertools
import re
from collections.abc import Iterable, Sequence

from markupsafe import Markup

from ..._templates import render

_TABLE = re.compile(r"<table>.*?</table>", re.DOTALL)
_ROW = re.compile(r"<tr>.*?</tr>", re.DOTALL)
_CELL = re.compile(r"<t[hd]\b([^>]*)>(.*?)</t[hd]>", re.DOTALL)  # its attributes and content
# Widths in characters, on a screen of 390 px with a wide font.
_SCREEN_WIDTH = 37
_CELL_PADDING = 1.4


def fit_tables(html: str) -> Markup:
    """Mark the wide tables in HTML that was made from Markdown, and is safe to show.

    A phone then swaps such a table's rows and columns. If it is still too wide, each row becomes
    a block, with the column's name above each value.
    """
    return Markup(_TABLE.sub(lambda table: _fitted(table[0]), html))


def _fitted(table: str) -> str:
    cells = [_CELL.findall(row) for row in _ROW.findall(table)]
    rows = [[Markup(content).striptags() for _, content in row] for row in cells]
    if _fits(itertools.zip_longest(*rows, fillvalue="")):
        return table
    return render(__package__, "wide_table.html", cells=cells, names=rows[0], is_turned=_fits(rows))


def _fits(columns: Iterable[Sequence[str]]) -> bool:
    """A column is at least as wide as its longest word."""
    longest = [max(map(len, " ".join(column).split()), default=0) for column in columns]
    return sum(longest) + _CELL_PADDING * len(longest) <= _SCREEN_WIDTH
