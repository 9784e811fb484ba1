"""Recognise the usual answers of a user's function: plain numbers, labelled ones, or a failure."""

import sys
from collections import OrderedDict
from math import isfinite
from typing import Any

import numpy as np

from .._arrays import Floats
from ._matching import in_order, labels_of, match_labels, parts_of

PLAIN_NUMBERS = {float, int, np.float64}


def without_labels(value: Any, names: tuple[str, ...], who: str) -> Any:
    """An answer that carries labels, in the order of `names`. So is a list of named columns."""
    if isinstance(value, list) and value and hasattr(value[0], "name"):
        headings = [getattr(part, "name", None) for part in value]
        if len(value) == len(names) and all(len(at) == 1 for at in match_labels(headings, names)):
            value = dict(zip(headings, value, strict=True))
    if not labels_of(value):
        return value
    ordered = in_order(value, names, f"{who}'s answer")
    has_order = isinstance(value, OrderedDict | np.ndarray)  # a named tuple arrives as the first
    return ordered or (parts_of(value) if has_order else value)


def is_plain_row(value: Any, width: int | None) -> bool:
    """Whether the answer is `width` numbers that need no closer look. Most are."""
    if type(value) is list:
        return len(value) == width and PLAIN_NUMBERS.issuperset(map(type, value))
    return width == 1 and type(value) in PLAIN_NUMBERS


def plain_table(value: Any, n_rows: int, width: int) -> Floats | None:
    """The same for a batch: the answer as a table, or None if it needs a closer look."""
    if _is_floats(value, (n_rows, width)) or (width == 1 and _is_floats(value, (n_rows,))):
        return np.ascontiguousarray(value).reshape(n_rows, width)
    if type(value) is not list or len(value) != width:
        return None
    table = np.empty((n_rows, width))
    for j, column in enumerate(value):
        if not _is_floats(column, (n_rows,)):
            return None
        table[:, j] = column
    return table


def _is_floats(value: Any, shape: tuple[int, ...]) -> bool:
    return type(value) is np.ndarray and value.shape == shape and value.dtype == float


def failure_value(value: Any) -> float | None:
    """NaN or ±inf if that is the whole answer, as when a function gives up; otherwise None."""
    while isinstance(value, list | tuple):
        if len(value) != 1:
            return None
        (value,) = value
    if isinstance(value, np.ndarray):
        if value.size != 1:
            return None
        value = value.ravel()[0]
    if is_missing(value):
        return np.nan
    return float(value) if isinstance(value, float | np.floating) and not isfinite(value) else None


def is_missing(cell: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return cell is None or cell is np.ma.masked or cell is getattr(pandas, "NA", None)
