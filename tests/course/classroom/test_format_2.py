"""Format 2 of `key.json`, and format 1 of `marked.json`, give the same marks in every release.

`python -m tests.course.classroom.test_format_2` wrote the fixture. Never write it again.
"""

import shutil
import tempfile
from pathlib import Path

import pytest

from tests.course.classroom.school import FIXED, assign_from, edit_table, grade, hand_in, rows, run

FIXTURE = Path(__file__).parents[2] / "data/assignment-format-2.zip"
WEIGHTED = '[[question]]\nuse = "constraint_violation.one_cv"\npoints = 1.5\n'


@pytest.fixture
def week(tmp_path):
    shutil.unpack_archive(FIXTURE, tmp_path)
    return tmp_path


def test_the_stored_answers_and_corrections_give_the_same_marks(week):
    then = rows(week / "grades.csv")
    assert [row["points"] for row in then] == ["9", "5", "2.5"]
    shutil.rmtree(week / "submissions")
    assert grade(week) == then


def test_the_submissions_give_the_same_marks(week):
    then = rows(week / "grades.csv")
    assert grade(week, week / "submissions", "--replace") == then


def test_a_late_student_joins(week):
    then = rows(week / "grades.csv")
    run("assign", week, "--students", 1)
    *others, late = grade(week, week / "solutions/s001.ipynb", "--add")
    assert others == then and late["points"] == "6.5"


def write_fixture(scratch):
    sheets = assign_from(week := scratch / "week", FIXED + WEIGHTED)
    answers = {
        "1001": [4, "B", 0.25, "It explores.", sheets["1001"].questions[4].answer],
        "1002": [4, "C", 0.3, "No idea"],
        "1003": [5, "B", "a quarter"],
    }
    for student, values in answers.items():
        hand_in(week, student, values, week / f"submissions/{student}.ipynb")
    grade(week, week / "submissions")
    edit_table(week / "written.csv", lambda row: row.update(points="2.5", comment="Say more."))
    lines = ["id,question,points,reason", "*,3,drop,", "1002,2,0.5,Appeal", "1003,total,-0.5,Late"]
    (week / "adjustments.csv").write_text("\n".join(lines))
    grade(week)

    shutil.copytree(week / "submissions", scratch / "kept/submissions")
    for name in ("key.json", "marked.json", "adjustments.csv", "written.csv", "grades.csv"):
        shutil.copy(week / name, scratch / "kept")
    shutil.make_archive(str(FIXTURE.with_suffix("")), "zip", scratch / "kept")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        write_fixture(Path(folder))
