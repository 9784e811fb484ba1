"""The file that *Save my answers* downloads."""

import json
import zipfile
from pathlib import Path

import pytest

from tests.course.classroom.school import assign, grade, read, save, typed

DATA = Path(__file__).parents[2] / "data"


def test_format_1_is_still_marked(tmp_path):
    """Chromium saved the fixture, from the page for the stored assignment of release 1.4.0."""
    fixture = DATA / "answers-format-1.json"
    with zipfile.ZipFile(DATA / "releases/1.4.0/assignment.zip") as archive:
        archive.extract("key.json", tmp_path)
    marked = grade(tmp_path, fixture)[0]
    # Question 2 has the wrong form, and question 3 is blank. All the others are right.
    assert (marked["q2"], marked["q3"]) == ("0", "0") and "wrong shape in q2" in marked["notes"]
    assert float(marked["points"]) == float(marked["out_of"]) - 4


def answers_file(sheet, values):
    answers = {str(number): value for number, value in enumerate(values, start=1)}
    return {"dpnsga3": "answers", "format": 1, "worksheet": sheet.code, "answers": answers}


def test_usual_mistakes_get_the_same_marks_and_feedback_in_either_file(tmp_path):
    results = []
    for kind in ("json", "ipynb"):
        sheet = assign(week := tmp_path / kind)["1001"]
        values = [each.slips[0][0] if each.slips else "?" for each in sheet.questions]
        notebook = typed(week / "handouts/1001.ipynb", values)
        path = tmp_path / f"work.{kind}"
        save(answers_file(sheet, values) if kind == "json" else notebook, path)
        results.append((grade(week, path), (week / "feedback/1001.html").read_bytes()))
    assert results[0] == results[1]


@pytest.mark.parametrize(
    ("change", "note"),
    [
        ({"format": 2}, "later release"),
        ({"format": "1"}, "was edited"),
        ({"answers": [1]}, "was edited"),
        ({"answers": {"one": 1}}, "was edited"),
        ({"answers": {"99": 1}}, "does not exist: q99"),
        ({"answers": {"1": ["x" * 90_000, *range(45_000)]}}, "wrong shape in q1"),
        ({"answers": {}}, "blank"),
    ],
)
def test_an_edited_file_gets_a_note_and_stops_nobody(tmp_path, change, note):
    ada, bo, _ = assign(week := tmp_path / "week", lessons=["02"]).values()
    save(answers_file(ada, []) | change, tmp_path / "in/a.json")
    save(answers_file(bo, [each.answer for each in bo.questions]), path := tmp_path / "in/b.json")
    path.write_text(json.dumps(read(path)), encoding="utf-16")  # as an editor may save it
    first, second, _ = grade(week, tmp_path / "in")
    assert note in first["notes"] and first["points"] == "0"
    assert second["points"] == second["out_of"]
