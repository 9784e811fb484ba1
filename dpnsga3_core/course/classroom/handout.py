"""Write a worksheet as a Jupyter notebook: blank for the student, or with its solutions."""

import json
from typing import Any

from ..checking.form import Form
from ..checking.presenting import as_markdown, posed, worked
from ..checking.question import Question
from ._wording import counted
from .answering import READY, receipt
from .key import Key, Worksheet

_INSTRUCTIONS = """\
This worksheet is for you alone. It has {count} questions, for {points:g} points. \
Where several letters may apply, a wrong one costs points. An order counts up to its first mistake.

1. Run the cell below, with Shift+Enter. Do so again whenever you reopen this file.
2. In each `answer(1, ...)`, put your value in place of the dots, and run that cell. It checks \
only the value's shape, and says what it has recorded. You may add cells to calculate in.
3. Save, and hand in this file. None of your code is run again, so keep the cells' outputs.

**Which answer counts?** The one that is written in the cell. If you use a variable or a function \
there, its value is the one recorded when the cell last ran, so run a cell again after you change \
it. If you answer a question in two cells, the lower one counts, unless it has the wrong shape."""

_EXAMPLES = {
    "number": "a number",
    "numbers": "numbers in square brackets, with commas between",
    "rows": "a list of lists, or an array",
    "choice": 'a letter in quotes, such as "A"',
    "choices": 'letters in quotes, such as "A, B"',
    "order": 'letters in quotes, such as "B, A"',
    "text": 'your words between triple quotes: """Because ..."""',
}
_LAST_CELL = "That was the last question. **Save the notebook** before you hand it in."
_KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


def notebook(key: Key, sheet: Worksheet, solved: bool, owner: str | None = None) -> str:
    """The notebook's JSON. `owner` is shown in place of the student's name and id."""
    title = f"{key.title}: solutions" if solved else key.title
    introduction = [
        f"# {as_markdown(title)}",
        f"For {as_markdown(owner or sheet.student.label)}",
        as_markdown(key.instructions),
        _INSTRUCTIONS.format(count=len(sheet.questions), points=sheet.out_of),
    ]
    cells = [_markdown_cell("\n\n".join(filter(None, introduction))), _first_cell(sheet, solved)]
    for number, question in enumerate(sheet.questions, start=1):
        text = f"{_heading(number, question)}\n\n{posed(question, code=False)}"
        cells.append(_markdown_cell(text))
        if question.code:
            cells.append(_code_cell(question.code.strip()))
        if solved and question.form.kind != "text":
            source = f"answer({number}, {json.dumps(question.answer)})"
            cells.append(_code_cell(source, receipt(number, question.form, question.answer)))
        else:
            cells.append(_code_cell(_blank_answer(number, question)))
        if solved and worked(question):
            cells.append(_markdown_cell(worked(question)))
    cells.append(_markdown_cell(_LAST_CELL))

    for count, cell in enumerate((each for each in cells if "outputs" in each), start=1):
        cell["execution_count"] = count if solved else None
    label = {"dpnsga3": {"worksheet": sheet.code}}
    for cell in cells:  # so that a cell still says whose it is when it is pasted elsewhere
        cell["metadata"] |= label
    content = {
        "metadata": label | {"kernelspec": _KERNEL},
        "nbformat": 4,
        "nbformat_minor": 5,
        "cells": [{"id": f"cell-{at}", **cell} for at, cell in enumerate(cells)],
    }
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


def was_handed_out(text: str, number: int, question: Question) -> bool:
    """Whether this text under a question was in the worksheet when it was handed out."""
    ours = (_blank_answer(number, question), question.code.strip(), _LAST_CELL, "")
    return text.strip() in ours


def _heading(number: int, question: Question) -> str:
    points = counted(question.points, "point")
    about = f"lesson {question.lesson}, {points}" if question.lesson else points
    return f"## {number}. {as_markdown(question.title)} ({about})"


def _blank_answer(number: int, question: Question) -> str:
    return f"answer({number}, ...)  # {_EXAMPLES[question.form.kind]}"


def _first_cell(sheet: Worksheet, solved: bool) -> dict[str, Any]:
    """The cell that defines `answer`. It is folded, since a student has no need to read it."""
    forms = (
        f"    {n}: {_form_arguments(each.form)},\n"
        for n, each in enumerate(sheet.questions, start=1)
    )
    cell = _code_cell(
        "# Run this cell first, and do not change it.\n"
        "import numpy as np\n\nfrom dpnsga3_core.course import worksheet\n\n"
        f'answer = worksheet("{sheet.code}", {{\n{"".join(forms)}}})',
        READY if solved else None,
    )
    cell["metadata"] = {"deletable": False, "jupyter": {"source_hidden": True}}
    return cell


def _form_arguments(form: Form) -> dict[str, Any]:
    """The form without its defaults, and without the options' texts."""
    defaults = vars(Form("number")) | {"kind": None}
    short = vars(form) | {"options": {letter: letter for letter in form.options}}
    return {name: value for name, value in short.items() if value != defaults[name]}


def _markdown_cell(source: str) -> dict[str, Any]:
    return {"cell_type": "markdown", "metadata": {"editable": False}, "source": source}


def _code_cell(source: str, shown: dict[str, Any] | None = None) -> dict[str, Any]:
    outputs = [{"output_type": "display_data", "data": shown, "metadata": {}}] if shown else []
    return {"cell_type": "code", "metadata": {}, "source": source, "outputs": outputs}
