"""Make a question's tables fit a phone, together with `../templates/tables.css`."""

import itertools
import re
from collections.abc import Iterable, Sequence

from markupsafe import Markup, escape

_TABLE = re.compile(r"<table>.*?</table>", re.DOTALL)
_ROW = re.compile(r"<tr>.*?</tr>", re.DOTALL)
_CELL = re.compile(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", re.DOTALL)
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
    rows = [
        [Markup(cell).striptags() for cell in _CELL.findall(row)] for row in _ROW.findall(table)
    ]
    if _fits(itertools.zip_longest(*rows, fillvalue="")):
        return table
    if _fits(rows):
        return table.replace("<table>", f'<table class="turned" style="--rows: {len(rows[0])}">', 1)
    names = itertools.cycle(rows[0])
    labelled = re.sub(r"<td\b", lambda _: f'<td data-label="{escape(next(names))}"', table)
    return labelled.replace("<table>", '<table class="stacked">', 1)


def _fits(columns: Iterable[Sequence[str]]) -> bool:
    """A column is at least as wide as its longest word."""
    longest = [max(map(len, " ".join(column).split()), default=0) for column in columns]
    return sum(longest) + _CELL_PADDING * len(longest) <= _SCREEN_WIDTH
