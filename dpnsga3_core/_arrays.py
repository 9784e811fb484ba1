"""Names for the three kinds of array that the package passes around."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]


def first_true(mask: Mask) -> int | None:
    """The index of the first True, or None if there is none."""
    return int(mask.argmax()) if mask.any() else None
