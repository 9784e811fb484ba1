"""An instructor and some students, for the classroom's tests."""

import csv
import html
import json
import re

from dpnsga3_core.cli import main
from dpnsga3_core.course.classroom.key import Key

ROSTER = "id,name\n1001,Ada Ames\n1002,Bo Brun\n1003,Cy Cole\n"
# The right answers are 4, "B" and 0.25, for 2 + 3 + 1 points; a person marks the last, out of 4.
FIXED = """\
title = "Week 1"
instructions = "Hand in by Friday."

[[question]]
text = "How many?"
answer = 4
lesson = "01"

[[question]]
text = "Which one?"
options = ["Population1", "Population2", "Both"]
answer = "Population2"
points = 3
lesson = "07"

[[question]]
text = "What share?"
answer = 0.25
points = 1

[[question]]
text = "Why?"
points = 4
"""


def run(*words):
    assert main(list(map(str, words))) == 0


def refusal(capsys, *words):
    capsys.readouterr()
    assert main(list(map(str, words))) == 2
    return capsys.readouterr().err


def assign(folder, roster=ROSTER, lessons=("00b", "01", "02"), seed="tests"):
    """The worksheets, by their owners' ids."""
    (path := folder.with_suffix(".csv")).write_text(roster, encoding="utf-8")
    run("assign", folder, "--lessons", *lessons, "--roster", path, "--seed", seed)
    return {sheet.student.id: sheet for sheet in Key.load(folder).worksheets}


def grade(folder, *places):
    run("grade", folder, *places)
    return rows(folder / "grades.csv")


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def read(path):
    return json.loads(path.read_bytes())


def save(notebook, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(notebook), encoding="utf-8")


def answer_cells(notebook):
    return [cell for cell in notebook["cells"] if cell["source"].startswith("answer(")]


def typed(handout, values):
    """The worksheet with these values typed into it, and never run. None leaves a blank."""
    notebook = read(handout)
    for number, (cell, value) in enumerate(zip(answer_cells(notebook), values, strict=False), 1):
        if value is not None:
            cell["source"] = f"answer({number}, {value!r})"
    return notebook


def executed(notebook, monkeypatch):
    """The worksheet after its cells have run, here and not in a kernel."""

    def display(data, raw):
        cell["outputs"].append({"output_type": "display_data", "data": data, "metadata": {}})

    monkeypatch.setattr("IPython.display.display", display)
    names = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell["outputs"] = []
            exec(cell["source"], names)
    return notebook


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def assign_from(folder, toml, *options, roster=ROSTER):
    """Like `assign`, from an assignment file with this content."""
    folder.with_suffix(".csv").write_text(roster, encoding="utf-8")
    folder.with_suffix(".toml").write_text(toml, encoding="utf-8")
    files = ["--from", folder.with_suffix(".toml"), "--roster", folder.with_suffix(".csv")]
    run("assign", folder, *files, *options)
    return {sheet.student.id: sheet for sheet in Key.load(folder).worksheets}


def hand_in(folder, student, values, path):
    save(typed(folder / f"handouts/{student}.ipynb", values), path)


def edit_table(path, change, encoding="utf-8", delimiter=","):
    """Call `change` on each row, and save the table as a spreadsheet might."""
    table = rows(path)
    for row in table:
        change(row)
    with path.open("w", encoding=encoding, errors="replace", newline="") as file:
        writer = csv.DictWriter(file, list(table[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(table)


def text_of(path):
    """A page as its reader sees it."""
    page = re.sub(r"<style>.*?</style>", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", page)).split())
