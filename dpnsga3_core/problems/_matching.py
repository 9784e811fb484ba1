"""Match the labels of a user's table or dict to the names of a problem."""

import difflib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

_UNIT = re.compile(r"(.+?)\s*[(\[{](.*)[)\]}]\s*")


def numbered(letter: str, count: int) -> tuple[str, ...]:
    return tuple(f"{letter}{i}" for i in range(1, count + 1))


def labels_of(value: Any) -> tuple[Any, ...]:
    """The labels of a dict, table, Series, named tuple or record array. Numbering is none."""
    if isinstance(value, np.ndarray | np.void):
        return value.dtype.names or ()
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return tuple(value._fields)
    labels = tuple(value.keys() if hasattr(value, "keys") else getattr(value, "columns", ()))
    return labels if any(isinstance(label, str) for label in labels) else ()


def parts_of(value: Any) -> list[Any]:
    """What stands under each of its labels."""
    if isinstance(value, Mapping):
        return list(value.values())
    return list(value) if isinstance(value, tuple) else [value[each] for each in labels_of(value)]


def in_order(value: Any, names: Sequence[str], what: str) -> Any:
    """The parts of `value` as a list in the order of `names`; None if its labels name none.

    >>> in_order({"Output": 1, "cost (EUR)": 2, "note": 3}, ["cost", "output"], "The answer")
    [2, 1]
    """
    order = places(labels_of(value), tuple(names), what)
    return None if order is None else list(map(parts_of(value).__getitem__, order))


@lru_cache(maxsize=64)
def places(labels: tuple[Any, ...], names: tuple[str, ...], what: str) -> tuple[int, ...] | None:
    """Where each name stands among the labels, or None if they are to be taken in order.

    A partial or doubtful match is refused, but not for the names that we make up: a table with
    x0, x1, x2 is not a partial match for x1, x2, x3.
    """
    if not labels or not names:
        return None
    found = match_labels(labels, names)
    order = tuple(each[0] for each in found if len(each) == 1)
    if len(set(order)) == len(names):
        return order
    made_up = names in (numbered("x", len(names)), numbered("f", len(names)))
    if not made_up and (fault := _doubt(labels, names, found)):
        raise ValueError(
            f"{what} has the labels {list(labels)!r:.200}, and the problem has the names "
            f"{list(names)!r:.200}: {fault}. Use the same names, or a plain list in their order."
        )
    return None


def match_labels(labels: Sequence[Any], names: Sequence[str]) -> list[list[int]]:
    """For each name, the labels that spell it best: exactly, or but for case, spaces and a unit."""
    spelt: dict[str, list[int]] = {}
    for i, label in enumerate(labels):
        spelt.setdefault(_spelling(label)[0], []).append(i)

    def best(name: str) -> list[int]:
        stem, unit = _spelling(name)
        units = {i: _spelling(labels[i])[1] for i in spelt.get(stem, [])}
        return (
            [i for i in units if labels[i] == name]
            or [i for i in units if units[i] == unit]
            or [i for i in units if not (units[i] and unit)]
        )

    return list(map(best, names))


def _spelling(label: Any) -> tuple[str, str]:
    """Its letters and digits, and its unit. A unit keeps its case: mW is not MW."""
    text = unicodedata.normalize("NFKC", str(label))
    parts = _UNIT.fullmatch(text)
    stem, unit = parts.groups() if parts else (text, "")
    return re.sub(r"[\W_]", "", stem).casefold() or stem, "".join(unit.split())


def _doubt(labels: tuple[Any, ...], names: tuple[str, ...], found: list[list[int]]) -> str:
    """Why the labels can neither be matched nor be taken in order."""
    if any(found):
        for name, each in zip(names, found, strict=True):
            if len(each) != 1:
                return f"{'more than one' if each else 'none'} of the labels is {name!r}"
        return "one label could be either of two names"
    stems = [_spelling(name)[0] for name in names]
    for i, label in enumerate(labels[: len(names)] if len(names) <= 100 else ()):
        likeness = [_likeness(_spelling(label)[0], stem) for stem in stems]
        if likeness[i] < max(likeness) >= 0.8:
            return f"{label!r} looks like {names[np.argmax(likeness)]!r}, but is not in its place"
        if likeness[i] == 1:
            return f"{label!r} and {names[i]!r} have different units"
    return ""


def _likeness(a: str, b: str) -> float:
    within = min(len(a), len(b)) > 2 and (a in b or b in a)  # as "cost" is in "total cost"
    return max(difflib.SequenceMatcher(None, a, b).ratio(), 0.8 * within)
