"""The form of an answer, such as one number or three letters, and reading what a student gave.

A form does not reveal the answer, so a student's worksheet may hold it.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

LARGEST = 1e12  # no question needs more, and below it no judge overflows
LONGEST_TEXT = 10_000  # characters in a written answer
_WORD = re.compile(r"[^\s,;\[\]()]+")


@dataclass(frozen=True)
class Form:
    """What to hand in. `Form(**asdict(form))` is the same form, also by way of JSON.

    kind      value                       described by
    number    0.25                        decimals
    numbers   [0.25, 3]                   names, decimals
    rows      [[0.25, 3], [1, 2]]         names (of the columns), fewest, most
    choice    "B"                         options
    choices   ["A", "C"], in any order    options
    order     ["C", "A"]                  options, most
    text      "Because …"                 nothing; a person marks it
    """

    kind: Literal["number", "numbers", "rows", "choice", "choices", "order", "text"]
    names: list[str] = field(default_factory=list)
    decimals: int | None = None  # 0 asks for whole numbers, and None for no rounding
    options: dict[str, str] = field(default_factory=dict)  # "B": its text, or "B" for a point
    fewest: int = 1
    most: int = 1

    def wanted(self) -> str:
        """The form in words, to follow "Give"."""
        names = ", ".join(self.names)
        letters = ", ".join(self.options)
        whole = "whole " if self.decimals == 0 else ""
        places = f", to {self._places()}" if self.decimals else ""
        count = f"{self.fewest} to {self.most}" if self.fewest < self.most else str(self.most)
        return {
            "number": f"one {whole}number{places}",
            "numbers": f"a list of {len(self.names)} {whole}numbers, [{names}]{places}",
            "rows": f"a list of {count} rows, each of them [{names}]",
            "choice": f"one of the letters {letters}",
            "choices": f"all the letters that apply, out of {letters}",
            "order": f"{self.most} of the letters {letters}, in order",
            "text": "your answer in words",
        }[self.kind]

    def read(self, value: Any) -> Any:
        """`value` as plain JSON data, or a ValueError that tells a student what is wanted."""
        try:
            if self.kind == "text":
                return self._text(value)
            return self._letters(value) if self.options else self._numbers(value)
        except (TypeError, ValueError, OverflowError, RecursionError):
            raise ValueError(f"Give {self.wanted()}.{self._advice(value)}") from None

    def read_typed(self, typed: str) -> Any:
        """Like `read`, for what was typed into a box or into a cell of a table.

        >>> number().read_typed("0,25"), numbers("a", "b").read_typed("1/2; 3")
        (0.25, [0.5, 3.0])
        """
        if self.kind == "text":
            return self.read(typed)
        if self.options:
            return self.read(re.sub(r"\band\b", " ", typed))
        try:
            values = self._typed_numbers(typed)
        except (ValueError, ZeroDivisionError):
            raise ValueError(f"Give {self.wanted()}.") from None
        if self.kind != "rows":
            return self.read(values)
        width = len(self.names)
        return self.read([values[start : start + width] for start in range(0, len(values), width)])

    def rounding_advice(self, value: Any) -> str:
        """A warning if `value`, which `read` gave, has fewer decimals than were asked for."""
        if not self.decimals or np.any(np.round(value, self.decimals - 1) != value):
            return ""
        return (
            f"The question asks for {self._places()}, and your answer has fewer. "
            "That is fine if the missing digits are zeros."
        )

    def _places(self) -> str:
        return "1 decimal" if self.decimals == 1 else f"{self.decimals} decimals"

    def _advice(self, value: Any) -> str:
        """What else may help a student whose value was refused."""
        if self.kind == "text" and isinstance(value, str) and len(value) > LONGEST_TEXT:
            return f" Use at most {LONGEST_TEXT:,} characters."
        is_list = isinstance(value, list) or (isinstance(value, np.ndarray) and value.ndim > 0)
        if not is_list:
            return ""
        if self.kind == "number" and [type(each) for each in value[:3]] == [int, int]:
            return " Write decimals with a point."
        if self.kind == "rows" and len(value) > self.most:
            return f" You gave {len(value)} rows. Choose {self.most} of them."
        return ""

    def _text(self, value: Any) -> str:
        if isinstance(value, int | float):
            value = str(value)
        if not isinstance(value, str) or not 0 < len(value.strip()) <= LONGEST_TEXT:
            raise ValueError
        return value.strip()

    def _letters(self, value: Any) -> str | list[str]:
        text = value if isinstance(value, str) else " ".join(value)
        text = text.replace(" and ", " ")
        letters = [letter for letter in text[:200].upper() if letter not in " ,;'\"[]()"]
        if isinstance(value, Mapping) or (self.kind == "order" and isinstance(value, set)):
            raise TypeError
        if len(text) > 200 or not letters or not set(letters) <= set(self.options):
            raise ValueError
        if self.kind == "choices":
            return sorted(set(letters))
        if not len(letters) == len(set(letters)) == self.most:
            raise ValueError
        return letters[0] if self.kind == "choice" else letters

    def _numbers(self, value: Any) -> Any:
        if isinstance(value, str):
            value = value.replace("−", "-")  # copied from a question's text
        # Count first: beside one long string, numpy would make every item as long as that string.
        if np.array(value, dtype=object).size > self.most * max(len(self.names), 1):
            raise ValueError
        if np.iscomplexobj(value) or np.asarray(value).dtype == bool:
            raise TypeError
        array = np.array(value, dtype=float)
        if self.kind == "number":
            array = array.reshape(())
        elif self.kind == "numbers":
            array = array.reshape(len(self.names))
        elif array.shape[1:] != (len(self.names),) or not self.fewest <= len(array) <= self.most:
            raise ValueError
        if not np.all(abs(array) <= LARGEST) or (self.decimals == 0 and np.any(array % 1)):
            raise ValueError
        return (array.astype(np.int64) if self.decimals == 0 else array).tolist()

    def _typed_numbers(self, typed: str) -> list[float]:
        """Numbers may be fractions. A comma is a decimal comma if there are too many otherwise."""
        text = re.sub(r"\s*/\s*", "/", typed[:2000].replace("\N{MINUS SIGN}", "-"))
        words = _WORD.findall(text)
        if self.kind != "rows" and len(words) != max(len(self.names), 1):
            words = _WORD.findall(re.sub(r"(?<=\d),(?=\d)", ".", text))
        fractions = (word.partition("/") for word in words)
        return [float(top) / float(bottom if slash else 1) for top, slash, bottom in fractions]


def number(decimals: int | None = None) -> Form:
    return Form("number", decimals=decimals)


def numbers(*names: str, decimals: int | None = None) -> Form:
    return Form("numbers", list(names), decimals)


def rows(count: int, *names: str, or_fewer: bool = False) -> Form:
    return Form("rows", list(names), fewest=1 if or_fewer else count, most=count)


def choice(options: Iterable[str]) -> Form:
    """`options` is a string of letters that label points, or a dict of a text for each letter."""
    return Form("choice", options=_lettered(options))


def choices(options: Iterable[str]) -> Form:
    return Form("choices", options=_lettered(options))


def order(options: Iterable[str], count: int) -> Form:
    return Form("order", options=_lettered(options), most=count)


def _lettered(options: Iterable[str]) -> dict[str, str]:
    return dict(options) if isinstance(options, Mapping) else {each: each for each in options}
