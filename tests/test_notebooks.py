"""The lessons as files: complete, small, readable without a kernel, and gradable."""

import csv
import os
import re
import subprocess
import sys
import sysconfig

import nbformat
import pytest

from dpnsga3_core.course.exercises import EXERCISES
from dpnsga3_core.course.lab import lessons

LESSONS = {path.name: path for path in lessons()}


def marks(notebook, kind):
    return [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get(kind)]


@pytest.mark.parametrize("name", LESSONS)
def test_a_saved_lesson(name):
    text, notebook = LESSONS[name].read_text(encoding="utf-8"), nbformat.read(LESSONS[name], 4)
    nbformat.validate(notebook)
    assert len(text.encode()) < 1.5e6 and "jupyter.widget" not in text and "VBox(" not in text
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert not any(
        output.get("name") == "stderr" or output.output_type == "error" for output in outputs
    )
    stills = [
        output.data
        for output in outputs
        if "<Explorer" in output.get("data", {}).get("text/plain", "")
    ]
    assert stills and all("image/png" in each for each in stills)
    links = set(re.findall(r"\]\((\w+\.ipynb)\)", text))
    assert links <= set(LESSONS) and [*LESSONS, "00_start_here.ipynb"][int(name[:2]) + 1] in links
    assert text.count("Predict, then try") >= 2 and "What to remember" in text
    if "01" < name < "09":
        assert len(marks(notebook, "solution")) >= 2 and "show_source(" in text


def test_every_exercise_is_in_one_lesson_blank_and_with_points():
    assert len(LESSONS) == 12
    notebooks = [nbformat.read(path, 4) for path in LESSONS.values()]
    answers = [cell for notebook in notebooks for cell in marks(notebook, "solution")]
    checks = [cell for notebook in notebooks for cell in marks(notebook, "grade")]
    assert [cell.metadata.nbgrader.grade_id for cell in answers] == list(EXERCISES)
    for name, answer, check in zip(EXERCISES, answers, checks, strict=True):
        assert f"def my_{name}({', '.join(EXERCISES[name].parameters)}):" in answer.source
        assert "### BEGIN SOLUTION" in answer.source and check.metadata.nbgrader.points > 0
        assert check.source.startswith(f'check("{name}", my_{name})')
        assert check.outputs[0].text.startswith("Not started")


def test_nbgrader_from_release_to_export(tmp_path, monkeypatch):
    """The steps of docs/instructors.md, with four students."""
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)  # for alembic

    def run(*words):
        done = subprocess.run(
            [sys.executable, "-m", *words], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr

    name = "02_constraint_violation.ipynb"
    run("dpnsga3_core", "lab", "source/week1", "--copy-only")
    run("nbgrader", "generate_assignment", "week1")  # all twelve must be fit for release
    assert len(list(tmp_path.glob("release/week1/*.ipynb"))) == 12
    for other in [*tmp_path.glob("source/week1/*.ipynb")]:
        if other.name != name:
            other.unlink()
    run("nbgrader", "generate_assignment", "week1", "--force")

    right = {each: EXERCISES[each].worked for each in ("summed_violation", "violation")}
    own = (
        "from dpnsga3_core.algorithm.violation import {0} as theirs\nmy_{0} = lambda *args: "
        "theirs(*args)"
    )
    students = {
        "right": right,
        "partly": right | {"violation": right["violation"].replace(".mean(", ".sum(")},
        "untouched": {},
        "borrowed": {each: own.format(each) for each in right},
    }
    for student, answers in students.items():
        notebook = nbformat.read(tmp_path / "release/week1" / name, 4)
        for cell in marks(notebook, "solution"):
            cell.source = answers.get(cell.metadata.nbgrader.grade_id, cell.source)
        (folder := tmp_path / "submitted" / student / "week1").mkdir(parents=True)
        nbformat.write(notebook, folder / name)
    run("nbgrader", "autograde", "week1")
    run("nbgrader", "export")
    with (tmp_path / "grades.csv").open() as file:
        scores = {
            row["student_id"]: (float(row["score"]), float(row["max_score"]))
            for row in csv.DictReader(file)
        }
    assert scores == {"right": (3, 3), "partly": (1, 3), "untouched": (0, 3), "borrowed": (0, 3)}
