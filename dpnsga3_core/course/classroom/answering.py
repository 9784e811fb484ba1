"""The student's side of a worksheet: `answer` checks a value's shape, and records it."""

import zlib
from collections.abc import Callable, Mapping
from typing import Any

from ..checking.form import Form

RECORD = "application/vnd.dpnsga3.answer+json"
FORMAT = 1  # of a record
READY = {"text/plain": "Ready for your answers."}


def worksheet(code: str, forms: Mapping[int, Mapping[str, Any]]) -> Callable[..., None]:
    """The function `answer` of a worksheet. `code` is for the marking, which reads it as text."""
    from IPython import get_ipython
    from IPython.display import display

    def answer(number: int, *value: Any) -> None:
        """Record the answer to a question in this cell's output, which is saved with the file."""
        if not isinstance(number, int) or number not in forms:
            raise ValueError(f"First comes the question's number, 1 to {len(forms)}: answer(1, …).")
        output = receipt(number, Form(**forms[number]), one_value(value))
        if RECORD in output and (shell := get_ipython()):
            output[RECORD]["cell"] = cell_checksum(shell.history_manager.input_hist_raw[-1])
        display(output, raw=True)

    display(READY, raw=True)
    return answer


def one_value(arguments: tuple[Any, ...]) -> Any:
    """`answer(1, 2, 3)` means `answer(1, [2, 3])`, and `answer(1)` is no answer yet."""
    if not arguments:
        return ...
    return arguments[0] if len(arguments) == 1 else list(arguments)


def receipt(number: int, form: Form, value: Any) -> dict[str, Any]:
    """The cell's output: a line for the student, and the record if the shape is right."""
    if value is ...:
        return {"text/plain": f"Question {number} has no answer yet."}
    try:
        value = form.read(value)
    except ValueError as error:
        return {"text/plain": f"✗ Question {number} is NOT recorded. {error}"}
    message = f"Recorded for question {number}: {_shown(form, value)}. It is marked later."
    if advice := form.rounding_advice(value):
        message += f"\n⚠ {advice}"
    record = {"format": FORMAT, "question": number, "value": value}
    return {"text/plain": message, RECORD: record}


def cell_checksum(source: str) -> int:
    """Stored with a record, so that the marking can tell if the cell was edited after it ran."""
    return zlib.crc32("".join(source.split()).encode(errors="replace"))


def _shown(form: Form, value: Any) -> str:
    if form.kind == "rows":
        return "1 row" if len(value) == 1 else f"{len(value)} rows"
    return f"a text of {len(value)} characters" if form.kind == "text" else repr(value)
