"""Read a lesson's predictions, and the settings that its "Show me" buttons ask for."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from bs4 import BeautifulSoup

from .running import Cell, live_outputs

Settings = dict[str, Any]
HEADING = "**Predict, then try.**"
BUTTON = re.compile(r"<button\b.*?</button>", re.DOTALL)
ANSWER = re.compile(r"<details>\s*<summary>.*?</summary>(.*?)</details>", re.DOTALL)


@dataclass(frozen=True)
class Prediction:
    question: str  # Markdown
    answer: str
    settings: list[Settings]  # one for each of its buttons
    picture: int  # the number of the first live picture below it


def predictions(cells: list[Cell]) -> list[Prediction]:
    """One that stands above a live picture must have a button."""
    found = []
    for i, picture in _markdown_cells(cells):
        for text in cells[i].source.split(HEADING)[1:]:
            answer = ANSWER.search(text)
            if answer is None:
                raise ValueError(f"This prediction has no folded answer:\n{text}")
            question = BUTTON.sub("", text[: answer.start()]).strip()
            settings = _button_settings(text[: answer.end()])
            below = next(cell for cell in cells[i:] if cell.cell_type == "code")
            if live_outputs(below) and not settings:
                raise ValueError(f"This prediction has no Show me button:\n{question}")
            found.append(Prediction(question, answer[1].strip(), settings, picture))
    return found


def settings_asked(cells: list[Cell]) -> defaultdict[int, list[Settings]]:
    """For each live picture's number, the settings of all the buttons that act on it."""
    asked = defaultdict[int, list[Settings]](list)
    count = sum(len(live_outputs(cell)) for cell in cells)
    for i, picture in _markdown_cells(cells):
        settings = _button_settings(cells[i].source)
        if settings and picture == count:
            raise ValueError(f"No live picture is below this Show me button:\n{cells[i].source}")
        asked[picture] += settings
    return asked


def _markdown_cells(cells: list[Cell]) -> Iterator[tuple[int, int]]:
    """The index of each, and the number of live pictures above it."""
    pictures = 0
    for i, cell in enumerate(cells):
        pictures += len(live_outputs(cell))
        if cell.cell_type == "markdown":
            yield i, pictures


def _button_settings(markdown: str) -> list[Settings]:
    found = []
    for tag in BUTTON.findall(markdown):
        (button,) = BeautifulSoup(tag, "html.parser").select("button")
        try:
            found.append(json.loads(str(button["value"])))
        except (KeyError, ValueError):
            raise ValueError(f"The value of this button is not JSON:\n{tag}") from None
    return found
