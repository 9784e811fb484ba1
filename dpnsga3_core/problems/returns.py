"""Turn what a user's function returns into a table of numbers, or say what is wrong with it."""

from typing import Any

import numpy as np

from .._arrays import Floats

ONE_AT_A_TIME = "If it takes one solution at a time, pass vectorized=False to Problem."


def as_table(value: Any, n_rows: int, role: str) -> Floats:
    """A vectorised function's answer as an (n_rows, width) array. Lists hold columns."""
    table = _numbers(value, role)
    received = f"an array of shape {table.shape}"
    if isinstance(value, list | tuple):
        received = f"a {type(value).__name__} of shape {table.shape}, read as columns"
        table = table.T if len(value) else np.empty((n_rows, 0))
    if table.ndim not in (1, 2) or len(table) != n_rows:
        transposed = table.ndim == 2 and table.shape[1] == n_rows
        width = len(table) if transposed else "width"
        cure = "Return a list of columns, or np.column_stack of them. " if transposed else ""
        raise ValueError(
            f"The {role} function must return shape ({n_rows}, {width}), one row a solution; "
            f"got {received}. {cure}{ONE_AT_A_TIME}"
        )
    return np.ascontiguousarray(table[:, None] if table.ndim == 1 else table)


def as_row(value: Any, role: str) -> Floats:
    """A one-solution function's answer as a 1-D array."""
    row = np.atleast_1d(_numbers(value, role))
    if row.ndim > 1:
        raise ValueError(
            f"With vectorized=False the {role} function must return shape (width,) for one "
            f"solution; got shape {row.shape}."
        )
    return row


def _numbers(value: Any, role: str) -> Floats:
    if value is None:
        raise TypeError(f"The {role} function returned None. Is a `return` missing?")
    parts = value if isinstance(value, list | tuple) else [value]
    try:
        kinds = {np.asarray(part).dtype.kind for part in parts}
        array = np.array(value, dtype=float) if kinds <= set("biuf") else None
    except ValueError:
        shapes = [np.shape(np.array(part, dtype=object)) for part in parts]
        raise ValueError(
            f"The {role} function must return columns of one length; got shapes {shapes}. "
            + ONE_AT_A_TIME
        ) from None
    if array is None:
        raise TypeError(f"The {role} function must return real numbers; got {value!r:.80}.")
    if "b" in kinds and role != "objectives":
        raise TypeError(
            f"The {role} function returned True or False. Return a number that says by how much: "
            "a constraint holds where g <= 0, so write x - 3 for x <= 3; an equality where h = 0."
        )
    return array
