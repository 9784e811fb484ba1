"""Small checks that every front door shares: names, keywords and whole numbers."""

import difflib
import functools
import inspect
import numbers
import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

T = TypeVar("T", bound=Callable[..., Any])


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower().replace("iii", "3")


def nearest(name: str, valid: Iterable[str]) -> str:
    """The valid name that looks most like `name`."""
    spellings = {_plain(each): each for each in valid}
    return spellings[difflib.get_close_matches(_plain(name), spellings, n=1, cutoff=0)[0]]


def look_up(name: object, valid: Iterable[str], kind: str) -> str:
    """The valid spelling of `name`, whatever its case and punctuation.

    >>> look_up("nsga3", ["NSGA-III", "C-TAEA"], "algorithm")
    'NSGA-III'
    """
    valid = list(valid)
    if not isinstance(name, str):
        raise TypeError(f"The {kind} must be a name such as {valid[0]!r}; got {name!r}.")
    for each in valid:
        if _plain(each) == _plain(name):
            return each
    raise ValueError(
        f"Unknown {kind} {name!r}. Did you mean {nearest(name, valid)!r}? "
        f"The choices are {', '.join(valid)}."
    )


def whole_number(value: Any, name: str, least: int) -> int:
    """`value` as an int, so that 1e5 is as good as 100_000."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a whole number; got {value!r}.")
    if not isinstance(value, numbers.Integral) and not float(value).is_integer():
        raise ValueError(f"{name} must be a whole number; got {value!r}.")
    number = int(cast(float, value))
    if number < least:
        raise ValueError(f"{name} must be at least {least}; got {number}.")
    return number


def suggests_keywords(target: T) -> T:
    """Make a function or class answer a mistyped keyword with the nearest valid one."""
    function = target.__init__ if isinstance(target, type) else target  # type: ignore[misc]
    valid = [name for name in inspect.signature(function).parameters if name != "self"]

    @functools.wraps(function)
    def checked(*args: Any, **keywords: Any) -> Any:
        for name in keywords:
            if name not in valid:
                raise TypeError(
                    f"{target.__name__}() has no keyword {name!r}. "
                    f"Did you mean {nearest(name, valid)!r}?"
                )
        return function(*args, **keywords)

    if isinstance(target, type):
        target.__init__ = checked  # type: ignore[misc]
        return target
    return cast(T, checked)
