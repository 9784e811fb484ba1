"""Read an assignment file, such as `week1.toml`, and report any mistake with its place."""

import re
import tomllib
from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from ...._inputs import nearest
from ...._text import decode
from ...checking.bank import Template
from ...checking.practice import lesson_number
from ..key import digest
from .fixed import fixed_template
from .generators import own_template
from .plan import Plan, bank_by_name

_MOST_BYTES = 1_000_000
_MOST_POINTS = 1000
_FILE_KEYS = ("title", "instructions", "question")
_SHARED_KEYS = ("points", "title", "lesson")
_FIXED_KEYS = ("text", "answer", "options", "tolerance", "explanation")
_TEXT_KEYS = ("title", "instructions", "use", "text", "explanation")
_QUESTION_HEADER = re.compile(r"\s*\[\[\s*question\s*\]\]")


def read_assignment_file(path: Path) -> Plan:
    text = _read(path)
    try:
        content = tomllib.loads(text, parse_float=Decimal)  # 0.50 keeps its two decimals
    except tomllib.TOMLDecodeError as error:
        raise ValueError(
            f'{path} is not valid TOML: {error}. Put text in "straight quotes", or in '
            "'single quotes' if it has a backslash, and start each question with [[question]]."
        ) from None
    try:
        _check_keys(content, _FILE_KEYS)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    entries = content.get("question")
    if not entries or not isinstance(entries, list):
        raise ValueError(f"{path} has no questions. Start each one with the line [[question]].")

    places = _places(path, text, len(entries))
    templates = []
    for number, (entry, place) in enumerate(zip(entries, places, strict=True), start=1):
        try:
            templates.append(_template(entry, number, path.parent))
        except ValueError as error:
            raise ValueError(f"{place}: {error}") from None
    title = " ".join(content.get("title", "").split()) or path.stem
    instructions = content.get("instructions", "").strip()
    return Plan(title, templates, instructions, digest(repr(content)), places)


def _read(path: Path) -> str:
    if not path.is_file():
        raise ValueError(f"There is no file {path}. `dpnsga3 questions --out {path}` starts one.")
    if path.stat().st_size > _MOST_BYTES:
        raise ValueError(f"{path} is too large: the limit is {_MOST_BYTES:,} bytes.")
    return decode(path.read_bytes(), path)


def _places(path: Path, text: str, count: int) -> list[str]:
    places = [f"{path}, question {number}" for number in range(1, count + 1)]
    lines = [n for n, line in enumerate(text.split("\n"), start=1) if _QUESTION_HEADER.match(line)]
    if len(lines) != count:
        return places
    return [f"{place} (line {line})" for place, line in zip(places, lines, strict=True)]


def _check_keys(table: dict[str, Any], valid: Collection[str]) -> None:
    for name, value in table.items():
        if name not in valid:
            raise ValueError(
                f"unknown key {name!r}. Did you mean {nearest(name, valid)!r}? "
                f"The keys here are {', '.join(valid)}."
            )
        if name in _TEXT_KEYS and not isinstance(value, str):
            raise ValueError(f"{name} must be text in quotes; got {value}.")


def _template(entry: Any, number: int, folder: Path) -> Template:
    if not isinstance(entry, dict):
        raise ValueError("start each question with the line [[question]].")
    _check_keys(entry, ("use", *_FIXED_KEYS, *_SHARED_KEYS))
    if "use" in entry:
        if extra := [name for name in entry if name in _FIXED_KEYS]:
            raise ValueError(
                f"a question with `use` cannot have `{extra[0]}`. Is a [[question]] line missing?"
            )
        template = _generator_named(entry["use"].strip(), folder)
    elif entry.get("text", "").strip():
        template = fixed_template(entry, f"question {number}")
    else:
        raise ValueError("give `use` for a generated question, or `text` for one of your own.")

    if "points" in entry:
        template = replace(template, points=_points(entry["points"]))
    if title := " ".join(entry.get("title", "").split()):
        template = replace(template, title=title)
    if "lesson" in entry:
        template = replace(template, lesson=lesson_number(entry["lesson"]))
    return template


def _generator_named(name: str, folder: Path) -> Template:
    if ":" in name or name.endswith(".py"):
        return own_template(name, folder)
    known = bank_by_name()
    if name not in known:
        raise ValueError(
            f"the bank has no question {name!r}. Did you mean {nearest(name, known)!r}? "
            "`dpnsga3 questions` lists them all."
        )
    return known[name]


def _points(value: Any) -> float:
    if type(value) not in (int, Decimal) or not 0.01 <= float(value) <= _MOST_POINTS:
        raise ValueError(
            f"points must be a number from 0.01 to {_MOST_POINTS}, with no quotes; got {value}."
        )
    return value if isinstance(value, int) else round(float(value), 2)
