"""The page with a worksheet and its feedback, made by the commands that an instructor runs."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from dpnsga3_core.course.checking.presenting import as_html
from dpnsga3_core.course.classroom.key import Key

from .templating import element, page

FOLDER = "example"  # of the site, as templates/worksheet.md links to it
SEED = "an-example-for-the-website"


def worksheet_page(assets: Path) -> str:
    """The page as Markdown. The files that it links to are written into `assets`."""
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        week = home / "week"
        assigned = _run(home, f"assign week --lessons 01 02 --students 3 --seed {SEED}")
        handed_in = _hand_in(week, home / "submissions")
        graded = _run(home, "grade week submissions")
        examined = _run(
            home, f"quiz --lessons 01 02 --variants 2 --format html --out exam.html --seed {SEED}"
        )
        (assets / FOLDER).mkdir(parents=True, exist_ok=True)
        for name in [
            "week/handouts/s002.ipynb",
            "week/feedback/s002.html",
            "week/report.html",
            "week/worksheet.html",
            "exam.html",
            "exam-formulas.html",
            "exam-key.html",
        ]:
            shutil.copy(home / name, assets / FOLDER)
        grades = (week / "grades.csv").read_text(encoding="utf-8-sig")
    return page(
        "worksheet.md",
        assigned=assigned,
        notebook=element("worksheet_notebook.html", cells=map(_as_shown, handed_in)),
        graded=graded,
        grades=grades.strip(),
        examined=examined,
    )


def _run(folder: Path, words: str) -> str:
    """The command and what it printed."""
    command = [sys.executable, "-m", "dpnsga3_core", *words.split()]
    done = subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, encoding="utf-8")
    return f"$ dpnsga3 {words}\n{done.stdout.strip()}"


def _hand_in(week: Path, inbox: Path) -> list[dict[str, Any]]:
    """Fill in the three worksheets, and return the cells of the second."""
    first, second, _ = Key.load(week).worksheets
    right = [question.answer for question in first.questions]
    mixed = [
        question.slips[0][0] if at % 2 and question.slips else question.answer
        for at, question in enumerate(second.questions)
    ]
    inbox.mkdir()
    for name, values in {"s001": right, "s003": right, "s002": mixed}.items():
        notebook = json.loads((week / "handouts" / f"{name}.ipynb").read_bytes())
        blanks = (cell for cell in notebook["cells"] if cell["source"].startswith("answer("))
        for number, (cell, value) in enumerate(zip(blanks, values, strict=True), start=1):
            cell["source"] = f"answer({number}, {json.dumps(value)})"
        (inbox / f"{name}.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    return list(notebook["cells"])


def _as_shown(cell: dict[str, Any]) -> dict[str, str]:
    """A cell as JupyterLab shows it. Its headings go below those of the page."""
    source = cell["source"]
    if cell["cell_type"] == "markdown":
        return {"html": as_html(re.sub("^#+", "###", source)), "code": ""}
    is_folded = "jupyter" in cell["metadata"]
    return {"html": "", "code": source.splitlines()[0] if is_folded else source}
