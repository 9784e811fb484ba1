"""A worksheet that one release handed out is answered and marked the same by every later one."""

import json
import shutil
import zipfile

import pytest

from dpnsga3_core.course.checking.bank import bank
from dpnsga3_core.course.classroom.answering import RECORD
from tests.course.classroom.school import executed, grade, read, rows, run
from tests.support.released import RELEASES

ASSIGNMENTS = sorted(RELEASES.glob("*/assignment.zip"))


@pytest.fixture(params=ASSIGNMENTS, ids=lambda path: path.parent.name)
def week(request, tmp_path):
    shutil.unpack_archive(request.param, tmp_path)
    return tmp_path


def test_the_marks_are_the_same_with_no_random_number(week, monkeypatch):
    then = rows(week / "grades.csv")
    monkeypatch.delattr("numpy.random.default_rng")
    assert grade(week, week / "submissions") == then
    assert then[0]["points"] == then[0]["out_of"]


def records(notebook):
    outputs = (each for cell in notebook["cells"] for each in cell.get("outputs", []))
    return [each["data"][RECORD] for each in outputs if RECORD in each["data"]]


def test_an_old_worksheet_records_the_same(week, monkeypatch):
    path = week / "submissions/right.ipynb"
    assert records(executed(read(path), monkeypatch)) == records(read(path))


def test_a_late_student_joins_an_old_assignment(week):
    then = rows(week / "grades.csv")
    run("assign", week, "--students", 1)
    *others, late = grade(week, week / "submissions", week / "solutions/s001.ipynb")
    assert others == then and late["points"] == then[0]["out_of"]


def test_every_judge_is_stored():
    keys = (json.loads(zipfile.ZipFile(path).read("key.json")) for path in ASSIGNMENTS)
    stored = {(q["name"], q["judge"]) for key in keys for q in key["worksheets"][0]["questions"]}
    drawn = [each.draw(0) for lesson in bank().values() for each in lesson]
    assert not {(each.name, each.judge) for each in drawn if each.judge} - stored, "See freeze.py."
