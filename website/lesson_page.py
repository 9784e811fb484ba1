"""A saved lesson as the site shows it: live pictures, exercises to do, and folded answers."""

import base64
import io
import re
import shutil
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

import nbformat
from markupsafe import Markup
from nbformat.v4 import new_markdown_cell, new_output
from PIL import Image

from dpnsga3_core.course.checking import find
from dpnsga3_core.course.checking.bank import bank

from .exercises import CHECK, Task, exercise_html, practice_html, tasks, watch_html
from .links import Links
from .running import Cell, is_live
from .slides import deck_file
from .templating import element, page

ANSWER = re.compile(r"^# *solution\(.*\n?", re.MULTILINE)
PRACTISE = re.compile(r"^practise\(", re.MULTILINE)
GET_PYTHON = "docs/website.html#what-needs-python"


def stage_lesson(lesson: Path, links: Links, binder: str) -> list[str]:
    """Write the notebook that Sphinx reads, and return the names of its exercises.

    Its live outputs are already in `assets/live`.
    """
    notebook = nbformat.read(lesson, as_version=4)
    assets = links.stage / "assets"
    numbers, stills = count(), count()
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = links.rewrite(cell.source, lesson)
        for i, output in enumerate(cell.get("outputs", [])):
            if is_live(output):
                html = live_html(output, assets, f"live/{lesson.stem}/{next(numbers)}", "../")
            elif "image/png" in output.get("data", {}):  # myst-nb knows only one alt text a cell
                html = _image(output, assets, f"stills/{lesson.stem}/{next(stills)}", "../")
            else:
                continue
            cell.outputs[i] = new_output("display_data", {"text/html": str(html)})
    found = tasks(notebook.cells)
    cells = [each for i, cell in enumerate(notebook.cells) for each in _on_page(cell, i, found)]
    if (number := lesson.name.split("_")[0]) in bank():
        _add_practice(cells, number)
    title, _, rest = cells[0].source.partition("\n")
    buttons = element(
        "lesson_links.html",
        lesson=lesson,
        binder=binder,
        python=f"../{GET_PYTHON}",
        has_slides=deck_file(assets, lesson).exists(),
    )
    cells[0].source = f"{title}\n\n{buttons}\n\n{rest}"
    notebook.cells = cells
    nbformat.write(notebook, links.stage / links.places[lesson])
    shutil.copyfile(lesson, assets / "download" / lesson.name)
    return [task.name for task in found]


def live_html(output: Any, assets: Path, name: str, root: str, autoplay: bool = False) -> Markup:
    """The saved still, which `static/site.js` replaces with the real thing."""
    return element(
        "live.html",
        still=_image(output, assets, name, root),
        exported=(assets / f"{name}.json").exists(),
        address=f"{root}{name}.json",
        python=root + GET_PYTHON,
        autoplay=autoplay,
    )


def _image(output: Any, assets: Path, name: str, root: str) -> Markup:
    """Write an output's picture to a file, and return its tag."""
    png = base64.b64decode(output.data["image/png"])
    (assets / name).parent.mkdir(parents=True, exist_ok=True)
    (assets / f"{name}.png").write_bytes(png)
    width, height = Image.open(io.BytesIO(png)).size
    about = output.get("metadata", {}).get("image/png", {})
    alt = about.get("alt") or output.data.get("text/plain", "")
    return element("picture.html", source=f"{root}{name}.png", alt=alt, width=width, height=height)


def _on_page(cell: Cell, number: int, found: list[Task]) -> Iterator[Cell]:
    """An answer becomes an editor, and its check the worked answer."""
    if cell.cell_type != "code":
        yield cell
        return
    if answered := [task for task in found if task.cell == number]:
        yield from (new_markdown_cell(exercise_html(task)) for task in answered)
        return
    cell.source = CHECK.sub("", ANSWER.sub("", cell.source)).rstrip()
    cell.outputs = [each for each in cell.outputs if not _says_not_started(each)]
    if watch := watch_html(cell.source):
        yield new_markdown_cell(watch)
        cell.metadata["tags"] = ["remove-input"]
        cell.outputs = [each for each in cell.outputs if each.output_type != "stream"]
    elif not cell.outputs and _only_imports(cell.source):
        cell.metadata["tags"] = ["hide-input"]
    if cell.source:
        yield cell
    if not cell.outputs and any(task.function in cell.source for task in found):
        yield new_markdown_cell(page("needs_notebook.md"))
    for task in found:
        if task.check_cell == number:
            yield new_markdown_cell(page("worked_answer.md", code=find(task.name).worked))


def _add_practice(cells: list[Cell], lesson: str) -> None:
    """In place of the lesson's own call of `practise`, or else at the end."""
    for i, cell in enumerate(cells):
        if cell.cell_type == "code" and PRACTISE.search(cell.source):
            cells[i] = new_markdown_cell(practice_html(lesson))
            return
    cells.append(new_markdown_cell(f"## Practise\n\n{practice_html(lesson)}"))


def _only_imports(source: str) -> bool:
    starts = [line.split()[0] for line in source.splitlines() if line[:1].strip()]
    return set(starts) <= {"import", "from", ")"}


def _says_not_started(output: Any) -> bool:
    folded = output.get("data", {}).get("text/plain", "")
    return bool(output.get("text", folded).startswith("Not started"))
