"""Check the box that a problem is searched in."""

import numbers
from collections.abc import Sized
from typing import Any

import numpy as np

from .._arrays import Floats, Mask, first_true
from ._matching import in_order, labels_of, match_labels, numbered, parts_of, places

MAX_VARIABLES = 1_000_000
LARGEST_WHOLE = 2.0**53  # beyond it, floats skip whole numbers


def box(lower: Any, upper: Any, names: tuple[str, ...]) -> tuple[Floats, Floats]:
    """The two bounds as arrays of finite numbers, of one length, in the order of any `names`."""
    names, own = names or numbered("x", len(labels_of(lower))), labels_of(lower)
    low = _bounds(_by_label(lower, names, "lower"), "lower")
    if own and all(match_labels(labels_of(upper), own)) and places(own, names, "lower") is None:
        names = own  # they are not our names, but the two must still agree with each other
    high = _bounds(_by_label(upper, names, "upper"), "upper")
    if len(low) != len(high):
        raise ValueError(
            f"lower has {len(low)} values and upper has {len(high)}, so variable "
            f"{min(len(low), len(high))} lacks a bound. Give both for every variable."
        )
    if (i := first_true(low > high)) is not None:
        raise ValueError(
            f"For variable {i}, lower ({low[i]}) is above upper ({high[i]}). Swap them."
        )
    if (i := first_true(high / 2 - low / 2 > np.finfo(float).max / 2)) is not None:
        raise ValueError(f"The range of variable {i} overflows. Give it narrower bounds.")
    return low, high


def whole_box(low: Floats, high: Floats, integers: Mask) -> tuple[Floats, Floats]:
    """The box with each integer variable's bounds moved inward to whole numbers."""
    lower = np.where(integers, np.ceil(low) + 0.0, low)  # adding zero turns -0.0 into 0.0
    upper = np.where(integers, np.floor(high) + 0.0, high)
    if (i := first_true(lower > upper)) is not None:
        raise ValueError(
            f"integers= names variable {i}, but there is no whole number from {low[i]} to "
            f"{high[i]}. Widen its bounds, or leave it real."
        )
    if (i := first_true(integers & (np.maximum(-lower, upper) > LARGEST_WHOLE))) is not None:
        raise ValueError(f"The limit on an integer is ±2**53. Narrow the bounds of variable {i}.")
    return lower, upper


def _by_label(values: Any, names: tuple[str, ...], keyword: str) -> Any:
    if not (labels := labels_of(values)):
        return values
    ordered = in_order(values, names or numbered("x", len(labels)), keyword)
    if ordered is not None and len(ordered) < len(labels):
        raise ValueError(f"{keyword} has {len(labels)} bounds for {len(ordered)} variable_names.")
    return ordered or parts_of(values)


def _bounds(values: Any, name: str) -> Floats:
    flat = getattr(values, "ndim", 1) == 1
    if isinstance(values, Sized) and flat and len(values) > MAX_VARIABLES:
        raise ValueError(f"The limit is {MAX_VARIABLES:,} variables; {name} has {len(values):,}.")
    array = np.array(values.tolist() if np.ma.isMaskedArray(values) else values, dtype=object)
    if array.ndim != 1 or not len(array):
        raise ValueError(f"{name} must list one number for each variable; got {values!r:.80}.")
    real = {kind: issubclass(kind, numbers.Real | np.bool_) for kind in set(map(type, array))}
    bounds = np.array([value if real[type(value)] else np.nan for value in array], dtype=float)
    if (i := first_true(~np.isfinite(bounds))) is not None:
        raise ValueError(
            f"{name}[{i}] is {array[i]!r}, but variable {i} needs a finite number as its bound."
        )
    return bounds
