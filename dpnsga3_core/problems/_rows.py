"""Solutions as a user writes them down, turned into rows of X."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._arrays import Floats
from ._answers import is_missing
from ._matching import in_order, labels_of, parts_of
from ._variable_kinds import VariableKinds
from .variables import Choice

# The texts that `pandas.read_csv` turns into NaN.
_PANDAS_NAN = {"", "None", "NA", "N/A", "n/a", "#N/A", "#NA", "<NA>", "NULL", "null", "NaN", "nan"}


def rows_of(given: Any, names: tuple[str, ...], kinds: VariableKinds, what: str) -> Floats:
    """Labels go by `names`, and options become positions. An array of numbers is X already.

    One labelled solution gives one row. Otherwise the shape is as it came, for the caller to check.
    """
    if isinstance(given, list | tuple) and not labels_of(given) and any(map(labels_of, given)):
        return np.vstack([rows_of(row, names, kinds, what) for row in given])
    columns = in_order(given, names, what)
    if columns is None and type(given) is dict:
        raise ValueError(f"{what} must have the keys {list(names)!r:.200}; got {given!r:.80}.")
    if columns is None and labels_of(given):
        columns = parts_of(given)
    is_numeric = isinstance(given, np.ndarray) and given.dtype.kind in "iuf"
    if columns is None and kinds.by_name and kinds.choices and not is_numeric:
        columns = _columns(given)
    if columns is None:
        return _numbers(given, what)
    if len(columns) != len(names):
        raise ValueError(f"{what} must have shape (n, {len(names)}); got {len(columns)} columns.")
    for i, choice in kinds.choices.items():
        columns[i] = _positions(columns[i], choice, f"In {what}, {names[i]}")
    numbers = [np.atleast_1d(_numbers(column, what)) for column in columns]
    if len({len(column) for column in numbers} - {1}) > 1 or any(c.ndim > 1 for c in numbers):
        raise ValueError(f"{what} must have one value for each variable of each solution.")
    return np.column_stack(np.broadcast_arrays(*numbers))


def _columns(rows: Any) -> list[Any] | None:
    rows = rows.to_numpy(dtype=object) if hasattr(rows, "to_numpy") else rows
    if not isinstance(rows, Sequence | np.ndarray) or isinstance(rows, str):
        return None
    if not all(isinstance(row, list | tuple | np.ndarray) for row in rows):
        return list(rows)  # one solution
    if len(set(map(len, rows))) != 1:
        return None
    return [list(column) for column in zip(*rows, strict=True)]


def _positions(column: Any, choice: Choice, where: str) -> list[int]:
    is_one = not hasattr(column, "__len__") or isinstance(column, str | dict)
    values = [column] if is_one or choice.position_of(column) is not None else list(column)
    return [_option_position(value, choice, where) for value in values]


def _option_position(value: Any, choice: Choice, where: str) -> int:
    position = choice.position_of(value)
    if position is not None:
        return position
    read_as_nan = [text for text in choice.options if type(text) is str and text in _PANDAS_NAN]
    is_nan = is_missing(value) or (isinstance(value, float | np.floating) and np.isnan(value))
    is_empty_text = isinstance(value, str) and not value
    if is_empty_text or (is_nan and not read_as_nan):  # which is how a table stores None
        for position, option in enumerate(choice.options):
            if option is None:
                return position
    message = f"{where} is {value!r:.60}, which is not one of its options, "
    message += f"{list(choice.options)!r:.200}."
    if is_nan and read_as_nan:
        message += (
            f" pandas reads the text {read_as_nan[0]!r} as a missing value. To prevent that, use "
            "pd.read_csv(..., keep_default_na=False)."
        )
    raise ValueError(message)


def _numbers(given: Any, what: str) -> Floats:
    try:
        return np.array(np.ma.array(given, dtype=float).filled(np.nan))
    except (TypeError, ValueError):
        raise ValueError(
            f"{what} must be numbers, one row per solution; got {given!r:.80}."
        ) from None
