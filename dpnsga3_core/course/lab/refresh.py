"""`python -m dpnsga3_core.course.lab.refresh [NOTEBOOK ...]` runs lessons and saves outputs."""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from . import lessons
from .saving import keep_stills


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook, record_timing=False, store_widget_state=False, coalesce_streams=True
    )
    client.execute(cwd=path.parent)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [each for each in cell.outputs if not _is_progress_bar(each)]
    notebook.metadata.language_info = {"name": "python"}
    keep_stills(notebook)
    nbformat.write(notebook, path)


def _is_progress_bar(output: dict[str, str]) -> bool:
    return output.get("name") == "stderr" and output["text"].startswith("\r")


if __name__ == "__main__":
    for lesson in [Path(each) for each in sys.argv[1:]] or lessons():
        began = time.perf_counter()
        refresh(lesson)
        print(
            f"{lesson.name}: {time.perf_counter() - began:.0f} s, {lesson.stat().st_size:,} bytes"
        )
