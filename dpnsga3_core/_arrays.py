"""Names for the three kinds of array that the package passes around, and two helpers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]


def first_true(mask: Mask) -> int | None:
    """The index of the first True, or None if there is none."""
    return int(mask.argmax()) if mask.any() else None


def as_floats(values: Any, name: str) -> Floats:
    """A new array, with NaN where `values` is masked. `name` is for the error message."""
    try:
        return np.ma.array(values, dtype=float, copy=True).filled(np.nan)
    except (TypeError, ValueError):
        hint = " Pass its .F." if hasattr(values, "F") else ""
        raise TypeError(f"{name} must be an array of numbers; got {values!r:.60}.{hint}") from None
