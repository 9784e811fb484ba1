"""Read a handed-in notebook or answers file: whose it is, and its answers. Nothing is ever run."""

import ast
import json
import operator
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from ._web.answers_file import is_answers_file, read_answers_file
from .answering import FORMAT, RECORD, cell_checksum, one_value
from .key import CODE
from .uploads import Unreadable

_MOST_SOURCE = 200_000  # characters that are parsed for typed answers, over the whole notebook
_LONGEST_VALUE = 100_000  # characters
_CALL = re.compile(r"^[ \t]*answer\s*\(\s*(\d{1,4})\s*,(?!\s*\.\.\.\s*\))", re.MULTILINE)
_MAGIC = re.compile(r"^[%!].*", re.MULTILINE)
_HEADING = re.compile(r"## (\d{1,4})\. .* points?\)$", re.MULTILINE)
_ARITHMETIC = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}

_Cell = dict[str, Any]


@dataclass
class Submission:
    """What one file says. Each dict and set goes by the question's number."""

    name: str
    code: str  # of the worksheet
    answers: dict[int, Any] = field(default_factory=dict)  # the last value that was given
    attempted: set[int] = field(default_factory=set)  # with a value or not
    # Only a notebook has the rest.
    replaced: dict[int, list[Any]] = field(default_factory=dict)  # values given before the last
    recorded: dict[int, Any] = field(default_factory=dict)  # the last value in a cell's output
    uncertain: set[int] = field(default_factory=set)  # the text may not be what was recorded
    edited: set[int] = field(default_factory=set)  # the cell has certainly changed since it ran
    cells_under: dict[int, list[str]] = field(default_factory=dict)  # their text
    other_codes: list[str] = field(default_factory=list)  # of worksheets that cells came from

    def give(self, number: int, value: Any) -> None:
        """Take `value` as the answer, and keep the earlier one in case this one is refused."""
        if number in self.answers:
            self.replaced.setdefault(number, []).append(self.answers[number])
        self.answers[number] = value


def read_submission(name: str, content: bytes) -> Submission:
    try:
        parsed = json.loads(content)
    except (ValueError, RecursionError):
        parsed = None
    if is_answers_file(parsed):
        code, answers = read_answers_file(parsed)
        small = {number: value if _is_small(value) else None for number, value in answers.items()}
        return Submission(name, code, small)
    if isinstance(_part(parsed, "cells"), list):
        return _read_notebook(name, parsed)
    if name.lower().endswith(".ipynb") or content.lstrip().startswith(b"{"):
        raise Unreadable("is damaged")
    raise Unreadable("is not a notebook or an answers file")


def _read_notebook(name: str, notebook: dict[str, Any]) -> Submission:
    cells = [cell for cell in notebook["cells"] if isinstance(cell, dict)]
    # An editor may drop the metadata, and a student the first cell, so either will do.
    codes = chain([_labelled_code(notebook)], map(_opened_code, cells), map(_labelled_code, cells))
    code = next(filter(None, codes), "")
    if not code:
        raise Unreadable("is a notebook, but not a worksheet")

    origins = _origins(cells, code)
    others = [origin for origin in dict.fromkeys(origins) if origin != code]
    submission = Submission(name, code, other_codes=others)
    own = [cell for cell, origin in zip(cells, origins, strict=True) if origin == code]
    pasted = [cell for cell, origin in zip(cells, origins, strict=True) if origin != code]
    # A later value replaces an earlier one, so the student's own code cells come last.
    notes = [cell for cell in own if _is_students_markdown(cell)]
    _read_answers(submission, notes + list(filter(_is_code, pasted + own)))
    for cell in filter(_is_code, pasted):
        submission.uncertain |= _called(_source(cell))
    submission.cells_under = _cells_under(own)
    return submission


def _origins(cells: list[_Cell], code: str) -> list[str]:
    """Which worksheet each cell came from. One with no label goes with the last opening cell."""
    origins = []
    for cell in cells:
        code = _opened_code(cell) or code
        origins.append(_labelled_code(cell) or code)
    return origins


def _labelled_code(notebook_or_cell: Any) -> str:
    label = _part(notebook_or_cell, "metadata", "dpnsga3", "worksheet")
    found = CODE.search(label) if isinstance(label, str) else None
    return found[0] if found else ""


def _opened_code(cell: _Cell) -> str:
    found = CODE.search(_source(cell)) if _is_code(cell) else None
    return found[0] if found else ""


def _is_code(cell: _Cell) -> bool:
    return cell.get("cell_type") == "code"


def _is_students_markdown(cell: _Cell) -> bool:
    return not _is_code(cell) and _part(cell, "metadata", "editable") is not False


def _read_answers(submission: Submission, cells: list[_Cell]) -> None:
    # Worksheets of format 1 were handed out with the rule that only a division is worked out.
    arithmetic = not submission.code.startswith("dpnsga3-worksheet-1-")
    characters_left = _MOST_SOURCE
    for cell in cells:
        source = _source(cell)
        if not _is_code(cell):
            source = re.sub(r"```\w*|`", "", source)
        called = _called(source)
        typed = {}
        if called and len(source) <= characters_left:
            characters_left -= len(source)
            typed = _typed(source, arithmetic)

        submission.attempted |= called
        submission.uncertain |= called
        checksum_now = cell_checksum(source)
        for number, value, checksum_when_run in _records(cell):
            submission.give(number, value)
            submission.recorded[number] = value
            submission.uncertain.add(number)
            if checksum_when_run == checksum_now:
                submission.uncertain.discard(number)
            elif checksum_when_run is not None:
                submission.edited.add(number)
        for number, value in typed.items():
            submission.give(number, value)
        submission.uncertain -= set(typed)
        submission.edited -= set(typed)


def _cells_under(cells: list[_Cell]) -> dict[int, list[str]]:
    """The text of the cells under each question, with any that was added to the question's cell."""
    found: dict[int, list[str]] = {}
    current: list[str] = []
    for cell in cells:
        text = _source(cell)
        if heading := _HEADING.match(text):
            current = found.setdefault(int(heading[1]), [])
            last_sentence = text.rpartition("*Give ")[2]  # a question ends with "*Give ….*"
            text = last_sentence.partition(".*")[2]
        current.append(text)
    return found


def _part(value: Any, *names: str) -> Any:
    for name in names:
        value = value.get(name) if isinstance(value, dict) else None
    return value


def _source(cell: _Cell) -> str:
    source = cell.get("source")
    lines = source if isinstance(source, list) else [source]
    return "".join(line for line in lines if isinstance(line, str))


def _called(source: str) -> set[int]:
    return {int(number) for number in _CALL.findall(source)}


def _records(cell: _Cell) -> Iterator[tuple[int, Any, Any]]:
    """The question's number, the value, and the checksum of the cell as it ran, if there is one."""
    outputs = cell.get("outputs")
    for output in outputs if isinstance(outputs, list) else []:
        record = _part(output, "data", RECORD)
        number, value = _part(record, "question"), _part(record, "value")
        if isinstance(version := _part(record, "format"), int) and version > FORMAT:
            raise Unreadable("was answered with a later release: upgrade to mark it")
        if isinstance(number, int):
            yield number, value if _is_small(value) else None, _part(record, "cell")


def _is_small(value: Any) -> bool:
    try:
        return len(repr(value)) <= _LONGEST_VALUE
    except RecursionError:
        return False


def _typed(source: str, arithmetic: bool) -> dict[int, Any]:
    """For each question, the value in the cell's last call of `answer`, if it needs no running."""
    found: dict[int, Any] = {}
    for statement in _statements(source):
        match statement:
            case ast.Expr(ast.Call(ast.Name("answer"), [ast.Constant(int(number)), *nodes], [])):
                try:
                    found[number] = one_value(tuple(_literal(each, arithmetic) for each in nodes))
                except (ValueError, TypeError, ArithmeticError, RecursionError):
                    found[number] = ...
    return {number: value for number, value in found.items() if value is not ...}


def _statements(source: str) -> list[ast.stmt]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(_MAGIC.sub("", source).lstrip()).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def _literal(node: ast.expr, arithmetic: bool) -> Any:
    """A Python literal, which may hold `np.array(...)`, fractions, and perhaps other arithmetic."""

    def number(operand: ast.expr) -> float:
        return 1.0 * _literal(operand, arithmetic)  # a float, so that no result can be huge

    match node:
        case ast.Call(ast.Attribute(ast.Name("np" | "numpy"), "array"), [inside], []):
            return _literal(inside, arithmetic)
        case ast.List(items) | ast.Tuple(items):
            return [_literal(item, arithmetic) for item in items]
        case ast.BinOp(left, ast.Div(), right):
            return number(left) / number(right)
        case ast.BinOp(left, sign, right) if arithmetic and type(sign) in _ARITHMETIC:
            return _ARITHMETIC[type(sign)](number(left), number(right))
        case ast.UnaryOp(ast.USub(), ast.BinOp() as inside) if arithmetic:
            return -number(inside)
    return ast.literal_eval(node)
