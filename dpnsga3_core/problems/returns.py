"""Turn what a user's function returns into a table of numbers, or say what is wrong with it."""

import numbers
import warnings
from decimal import Decimal
from typing import Any

import numpy as np

from .._arrays import Floats
from ._answers import PLAIN_NUMBERS, is_missing

ONE_AT_A_TIME = "If it takes one solution at a time, pass vectorized=False to Problem."
_BOTH_AT_ONCE = "If it returns (objectives, constraints), pass it as simulate=."


def as_table(value: Any, n_rows: int, role: str, who: str = "") -> Floats:
    """A vectorised function's answer as an (n_rows, width) array. Lists hold columns."""
    who = who or f"The {role} function"
    if value is None:
        raise TypeError(f"{who} returned None. Is a `return` missing? {ONE_AT_A_TIME}")
    if isinstance(value, list | tuple):
        table = _columns([_numbers(part, role, who) for part in value], n_rows, who)
        received = f"a list or tuple of shape {table.T.shape}, read as columns"
    else:
        table = _numbers(value, role, who)
        received = f"an array of shape {table.shape}"
    if table.ndim not in (1, 2) or len(table) != n_rows:
        transposed = table.ndim == 2 and table.shape[1] == n_rows
        remedy = ONE_AT_A_TIME
        if transposed and isinstance(value, list | tuple):
            remedy = "For a list of rows, return np.array of it."
        elif transposed:
            remedy = f"Return a list of columns, or np.column_stack of them. {remedy}"
        raise ValueError(
            f"{who} must return shape ({n_rows}, {len(table) if transposed else 'width'}), "
            f"one row per solution; got {received}. {remedy}"
        )
    return np.ascontiguousarray(table[:, None] if table.ndim == 1 else table)


def as_row(value: Any, role: str, who: str = "") -> Floats:
    """A one-solution function's answer as a 1-D array. None is a lone NaN."""
    if type(value) in PLAIN_NUMBERS:
        return np.array([value], dtype=float)
    listed, who = isinstance(value, list | tuple), who or f"The {role} function"
    if listed and PLAIN_NUMBERS.issuperset(map(type, value)):
        return np.array(value, dtype=float)
    parts = [_numbers(part, role, who) for part in (value if listed else [value])]
    if len(parts) == 1 and parts[0].squeeze().ndim <= 1:
        return parts[0].ravel()
    if any(part.size != 1 for part in parts):
        shapes = f"shapes {[part.shape for part in parts]}" if listed else f"shape {parts[0].shape}"
        raise ValueError(
            f"{who} must return shape (width,) for one solution, since vectorized=False; "
            f"got {shapes}. {_BOTH_AT_ONCE if len(parts) == 2 else 'Return one flat list.'}"
        )
    return np.array([part.item() for part in parts])


def _columns(parts: list[Floats], n_rows: int, who: str) -> Floats:
    if not parts:
        return np.empty((n_rows, 0))
    if len(parts) == n_rows > 1 and all(part.size == 1 for part in parts):
        return np.array([part.item() for part in parts])  # one column, as a list
    columns = [part[:, 0] if part.shape[1:] == (1,) else part for part in parts]
    shapes = [column.shape for column in columns]
    if len(set(shapes)) > 1 or len(shapes[0]) > 1:
        remedy = ONE_AT_A_TIME
        if any(len(shape) > 1 for shape in shapes):
            remedy = f"Join blocks of columns with np.column_stack. {_BOTH_AT_ONCE}"
        elif set(shapes) == {(), (n_rows,)}:
            remedy = f"For a constant, return np.full(len(X), value). {remedy}"
        raise ValueError(
            f"{who} must return columns of one length, {n_rows}; got shapes {shapes!r:.200}. "
            + remedy
        )
    return np.array(columns).T


def _numbers(value: Any, role: str, who: str) -> Floats:
    """An array of floats, with NaN for whatever is masked or missing."""
    if type(value) is np.ndarray and value.dtype == float:
        return value.copy()
    if isinstance(value, list | tuple) and not PLAIN_NUMBERS.issuperset(map(type, value)):
        parts = [_numbers(part, role, who) for part in value]
        if len({part.shape for part in parts}) > 1:
            raise ValueError(f"{who} must return rows of one length; got {value!r:.80}.")
        return np.array(parts)
    array = np.asarray(value)
    if array.dtype == object:
        cells = [np.nan if is_missing(cell) else _unwrapped(cell) for cell in array.flat]
        kinds = set(map(_kind, cells))
    else:
        cells, kinds = [], {array.dtype.kind}
    if not kinds <= set("biuf"):
        remedy = " Return its values as a list." if isinstance(value, dict) else ""
        raise TypeError(f"{who} must return real numbers; got {value!r:.80}.{remedy}")
    if "b" in kinds and role != "objectives":
        raise TypeError(
            f"{who} returned True or False. Return a number that says by how much: "
            "a constraint holds where g <= 0, so write x - 3 for x <= 3; an equality where h = 0."
        )
    array = np.array(cells, dtype=float).reshape(array.shape) if cells else array.astype(float)
    if np.ma.isMaskedArray(value):
        array[np.ma.getmaskarray(value)] = np.nan
        if value.ndim == 2 and value.mask is np.ma.nomask:
            warnings.warn(
                f"{who} returned a masked array with no mask. np.column_stack and its like drop "
                "masks: use np.ma.column_stack, or return a list of columns.",
                stacklevel=1,
            )
    return array


def _unwrapped(cell: Any) -> Any:
    return cell.item() if isinstance(cell, np.ndarray) and cell.size == 1 else cell


def _kind(cell: Any) -> str:
    """numpy's letter for a truth value, a number, or any other object."""
    if isinstance(cell, bool | np.bool_):
        return "b"
    return "f" if isinstance(cell, numbers.Real | Decimal) else "O"
