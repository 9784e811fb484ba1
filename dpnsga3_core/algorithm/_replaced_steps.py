"""Check the steps that a user has replaced, so that an error names the step that went wrong."""

import dataclasses
import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from .loop import DPNSGA3

# step -> its arguments, whether it returns one value for each row of the first, and what they are
_CONTRACTS = {
    "violation": ("G, G0", True, "finite numbers >= 0"),
    "epsilon": ("progress, cv0", False, "a number >= 0"),
    "tournament": ("cv, bound, rng", True, "integer row numbers below len(cv)"),
    "estimate_p": ("point", False, "a finite number > 0"),
    "survival_score": ("front, extremes, p, n", True, "numbers other than NaN"),
}
_VALID: dict[str, Callable[[Any], Any]] = {
    "violation": lambda cv: np.isfinite(cv) & (cv >= 0),
    "epsilon": lambda bound: bound >= 0,
    "tournament": lambda rows: (rows.dtype.kind in "iu") & (rows >= 0) & (rows < len(rows)),
    "estimate_p": lambda p: np.isfinite(p) & (p > 0),
    "survival_score": lambda score: ~np.isnan(score),
}


def with_checked_steps(algorithm: DPNSGA3) -> DPNSGA3:
    """The same algorithm, with a guard around each step that is not the package's own."""
    replaced: dict[str, Any] = {
        name: _checked(name, getattr(algorithm, name))
        for name in _CONTRACTS
        if getattr(algorithm, name) is not getattr(DPNSGA3, name)
    }
    return dataclasses.replace(algorithm, **replaced)


def _checked(name: str, step: Any) -> Callable[..., Any]:
    arguments, per_row, meaning = _CONTRACTS[name]
    try:
        inspect.signature(step).bind(*arguments.split(", "))
    except TypeError:
        raise TypeError(
            f"The {name} step must be a function that takes ({arguments}); got {step!r}."
        ) from None
    except ValueError:
        pass  # a compiled function may have no signature to read

    def checked(*args: Any) -> Any:
        answer = step(*(each.copy() if isinstance(each, np.ndarray) else each for each in args))
        shape = (len(args[0]),) if per_row else ()
        wanted = f"The {name} step must return {meaning}" + (f", shape {shape}" if per_row else "")
        try:
            value = np.asarray(answer)
        except ValueError:
            raise ValueError(f"{wanted}; got rows of different lengths.") from None
        if value.dtype.kind not in "iuf":
            raise TypeError(f"{wanted}; got {answer!r:.60}.")
        if value.shape != shape:
            raise ValueError(f"{wanted}; got shape {value.shape}.")
        valid = np.asarray(_VALID[name](value))
        if not valid.all():
            raise ValueError(f"{wanted}; got {value[~valid].flat[0]}.")
        return value.astype(int if name == "tournament" else float) if per_row else float(value)

    return checked
