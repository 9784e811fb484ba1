"""The kinds of variable that `Problem(variables=...)` takes."""

import math
import numbers
from collections import Counter
from collections.abc import Iterable, Set
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Real:
    """Any number from `lower` to `upper`. With `log`, each power of ten gets the same attention."""

    lower: float
    upper: float
    _: KW_ONLY
    log: bool = False

    def __post_init__(self) -> None:
        _check_bounds(self)
        if not isinstance(self.log, bool | np.bool_):
            raise TypeError(f"log must be True or False; got {self.log!r:.80}.")
        if self.log and self.lower <= 0:
            raise ValueError(f"{self} needs a lower bound above 0. Raise it, or leave out log.")


@dataclass(frozen=True)
class Integer:
    """Any whole number from `lower` to `upper`, both included."""

    lower: float
    upper: float

    def __post_init__(self) -> None:
        _check_bounds(self)
        if math.ceil(self.lower) > self.upper:
            raise ValueError(f"{self} holds no whole number. Widen its bounds, or make it a Real.")


class Choice:
    """One of `options`, which may be anything, and have no order. X holds its position.

    >>> Choice(["steel", "aluminium"])
    Choice(['steel', 'aluminium'])
    """

    def __init__(self, options: Iterable[Any]) -> None:
        if isinstance(options, str | bytes | Set) or not isinstance(options, Iterable):
            raise TypeError(
                f"A Choice takes a list of options, such as ['steel', 'tin']; got {options!r:.80}."
            )
        self.options = tuple(
            each.item() if isinstance(each, np.generic) else each for each in options
        )
        if not self.options:
            raise ValueError("A Choice needs at least one option.")
        texts = [_text(option) for option in self.options]
        counts = Counter(texts)
        # Each option as a file or a picture shows it. Two lambdas, say, need their numbers.
        self.labels = tuple(
            text if counts[text] == 1 else f"{text} #{i + 1}" for i, text in enumerate(texts)
        )

    def __repr__(self) -> str:
        return f"Choice({list(self.options)!r})"

    def as_array(self) -> np.ndarray:
        """The options as an array: of their own type where they share a simple one."""
        kinds = set(map(type, self.options))
        if kinds in ({str}, {bool}) or kinds <= {int, float}:
            return np.array(self.options)
        return np.fromiter(self.options, dtype=object)

    def position_of(self, value: Any) -> int | None:
        """Which option is meant by `value`, which may have been through a file. None if unclear."""
        text, number = _text(value), _number(value)
        for matches in (  # from the strictest test to the loosest
            (option is value for option in self.options),
            (label == text for label in self.labels),
            (label.casefold() == text.casefold() for label in self.labels),
            (math.isclose(_number(option), number, rel_tol=1e-6) for option in self.options),
        ):
            if found := [i for i, is_match in enumerate(matches) if is_match]:
                return found[0] if len(found) == 1 else None
        return None


def _check_bounds(variable: Real | Integer) -> None:
    for bound in (variable.lower, variable.upper):
        if not (isinstance(bound, numbers.Real) and math.isfinite(bound)):
            raise ValueError(f"{variable} needs two finite numbers as its bounds.")
    if variable.lower > variable.upper:
        raise ValueError(f"In {variable}, lower is above upper. Swap them.")


def _text(option: Any) -> str:
    text = str(getattr(option, "__name__", option))
    return type(option).__name__ if " at 0x" in text else " ".join(text.split())


def _number(value: Any) -> float:
    return float(value) if isinstance(value, numbers.Real) else math.nan
