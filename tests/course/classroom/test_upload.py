"""From the zip that Moodle or Canvas downloads to the two files that go back.

`moodle_takes` and `canvas_takes` apply each system's rules, as docs/instructors.md gives them.
"""

import json
import re
import zipfile

import pytest

from tests.course.classroom.school import assign, contents, rows, run, typed

# Moodle 5.0's three exports of one class, in which two students have the same name.
GRADING_WORKSHEET = """\ufeff\
Identifier,"Full name","Email address",Status,Grade,"Maximum grade","Last modified (grade)"
"Participant 3","Ana García López",ana@example.com,"No submission -  - ",,100.00,-
"Participant 4","Bo O'Brien",bo@example.com,"No submission -  - ",,100.00,-
"Participant 2","Wei Li",li1@example.com,"No submission -  - ",,100.00,-
"Participant 1","Wei Li",li2@example.com,"No submission -  - ",,100.00,-
"""
GRADEBOOK = """\
"First name","Last name","ID number","Email address","Assignment: week1 (Real)"
Ana,"García López",00123,ana@example.com,-
Bo,O'Brien,00124,bo@example.com,-
Wei,Li,00125,li1@example.com,-
Wei,Li,00126,li2@example.com,-
"""
PARTICIPANTS = """\ufeff\
"First name","Last name","Email address",Groups
Ana,"García López",ana@example.com,
Bo,O'Brien,bo@example.com,
Wei,Li,li1@example.com,
Wei,Li,li2@example.com,
Tea,Cher,teach@example.com,
"""
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Essay (51),Week 1 (52),Current Score
    Points Possible,,,,,5.00,"1,000.00",(read only)
"García López, Ana",103,00123,ana,A,,,
"O'Brien, Bo",104,00124,bo,A,,,
"Li, Wei",102,00125,li1,A,,,
"Li, Wei",101,00126,li2,B,,,
"""
FOLDERS = [
    f"{name}_assignsubmission_file/"
    for name in ("Ana García López_3", "Bo OBrien_4", "Wei Li_2", "Wei Li_1")
]
PREFIXES = ["garcialopezana_103_901_", "obrienbo_LATE_104_902_", "liwei_102_903_", "liwei_101_904_"]
RIGHT = [4, 3, 2, 1]  # how many questions each student answers, for 9, 6, 4 and 2 points


class Class:
    def __init__(self, tmp_path, roster, name="week1"):
        self.folder = tmp_path / name
        self.sheets = list(assign(self.folder, roster, lessons=["02"]).values())
        self.out_of = self.sheets[0].out_of
        self.points = [sum(q.points for q in self.sheets[0].questions[:n]) for n in RIGHT]

    def work(self, student):
        """The file's name and content. Every second student hands in a notebook."""
        sheet = self.sheets[student]
        values = [question.answer for question in sheet.questions[: RIGHT[student]]]
        if student % 2:
            return "my_work_1_2_.ipynb", typed(self.folder / f"handouts/{sheet.stem}.ipynb", values)
        answers = dict(enumerate(values, start=1))
        content = {"dpnsga3": "answers", "format": 1, "worksheet": sheet.code, "answers": answers}
        return "answers.json", content

    def grade(self, prefixes, students=range(4), *options):
        with zipfile.ZipFile(path := self.folder.with_suffix(".zip"), "w") as archive:
            for prefix, student in zip(prefixes, students, strict=True):
                name, content = self.work(student)
                archive.writestr(prefix + name, json.dumps(content))
        run("grade", self.folder, path, *options)

    def feedback(self, system):
        """For each path in the zip, the position in the roster of the student whose page it is."""
        pages = [(self.folder / f"feedback/{s.stem}.html").read_bytes() for s in self.sheets]
        with zipfile.ZipFile(self.folder / f"upload/{system}-feedback.zip") as archive:
            return {
                name.removesuffix("feedback.html"): pages.index(archive.read(name))
                for name in archive.namelist()
            }

    def moodle_takes(self):
        table = rows(self.folder / "upload/moodle-grades.csv")
        assert all(row["Last modified (grade)"] == "-" for row in table)
        numbers = [int(row["Identifier"].removeprefix("Participant ")) for row in table]
        assert len(set(numbers)) == len(numbers)
        return dict(zip(numbers, (float(row["Grade"]) for row in table), strict=True))

    def canvas_takes(self):
        possible, *table = rows(self.folder / "upload/canvas-grades.csv")
        *first, column = possible
        assert first == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
        assert possible["Student"] == "Points Possible"
        return column, float(possible[column]), {int(r["ID"]): float(r[column]) for r in table}

    def marks(self, numbers, maximum=None):
        scale = maximum / self.out_of if maximum else 1
        expected = {n: scale * points for n, points in zip(numbers, self.points, strict=True)}
        return pytest.approx(expected, abs=0.005)


def in_order(prefixes):
    return {prefix: student for student, prefix in enumerate(prefixes)}


@pytest.mark.parametrize(
    ("roster", "maximum"),
    [
        (GRADING_WORKSHEET, 100),
        (GRADING_WORKSHEET.replace(",", ";").replace("100.00", "12,50"), 12.5),
        (GRADEBOOK, None),
        (PARTICIPANTS, None),
    ],
    ids=["worksheet", "decimal comma", "gradebook", "participants"],
)
def test_moodle(tmp_path, capsys, roster, maximum):
    week = Class(tmp_path, roster)
    week.grade(FOLDERS)
    assert week.moodle_takes() == week.marks([3, 4, 2, 1], maximum)
    assert week.feedback("moodle") == in_order(FOLDERS)
    assert sorted(contents(week.folder / "upload")) == ["moodle-feedback.zip", "moodle-grades.csv"]
    *before, feedback_step, marks_step = capsys.readouterr().out.splitlines()
    assert "moodle-feedback.zip" in feedback_step and "multiple feedback files" in feedback_step
    assert "moodle-grades.csv" in marks_step and "grading worksheet" in marks_step
    assert (f"Maximum grade to {week.out_of:g}" in before[-2]) == (maximum is None)


def test_moodle_without_folders_and_with_late_work(tmp_path):
    week = Class(tmp_path, GRADING_WORKSHEET)
    week.grade([each.replace("/", "_") for each in FOLDERS[:3]], range(3))
    assert week.moodle_takes()[1] == 0 and week.feedback("moodle") == in_order(FOLDERS[:3])
    week.grade(["by email/"], [3], "--add")
    assert week.moodle_takes() == week.marks([3, 4, 2, 1], 100)
    assert week.feedback("moodle") == in_order(FOLDERS)
    before = contents(week.folder)
    run("grade", week.folder)
    assert contents(week.folder) == before


def test_the_grading_worksheet_of_another_assignment_is_not_trusted(tmp_path, capsys):
    week = Class(tmp_path, GRADING_WORKSHEET)
    week.grade([re.sub(r"_(\d)_", r"_1\1_", each) for each in FOLDERS])
    assert week.moodle_takes() == week.marks([13, 14, 12, 11])
    assert "another Moodle assignment" in capsys.readouterr().out


def test_a_copy_from_a_namesake_gets_neither_the_mark_nor_the_feedback(tmp_path, capsys):
    known = Class(tmp_path, GRADING_WORKSHEET)
    known.grade(FOLDERS, [0, 1, 2, 2])
    assert known.moodle_takes()[2] > known.moodle_takes()[1] == 0
    assert known.feedback("moodle") == in_order(FOLDERS)
    assert "is the worksheet of li1@" in rows(known.folder / "grades.csv")[3]["notes"]

    unknown = Class(tmp_path, GRADEBOOK, "week2")
    unknown.grade(FOLDERS, [0, 0, 2, 2])
    assert unknown.moodle_takes() == {3: unknown.points[0], 4: 0}
    assert unknown.feedback("moodle") == in_order(FOLDERS[:2])
    assert "enter their marks yourself: 00125." in capsys.readouterr().out


def test_corrections_are_scaled_and_stay_within_moodles_maximum(tmp_path, capsys):
    week = Class(tmp_path, GRADING_WORKSHEET)
    (week.folder / "adjustments.csv").write_text(
        "id,question,points,reason\n*,1,drop,unclear\nana@example.com,total,50,bonus\n"
    )
    week.grade(FOLDERS)
    dropped = week.sheets[0].questions[0].points
    share = (week.points[1] - dropped) / (week.out_of - dropped)
    assert [week.moodle_takes()[number] for number in (3, 4)] == [100, round(100 * share, 2)]
    assert "get just that: ana@example.com" in capsys.readouterr().out


@pytest.mark.parametrize("system", ["Moodle", "Canvas"])
def test_a_question_dropped_for_one_student_changes_nobody_elses_maximum(tmp_path, capsys, system):
    week = Class(tmp_path, GRADEBOOK)  # which states no maximum
    last = len(week.sheets[0].questions)
    (week.folder / "adjustments.csv").write_text(f"id,question,points\n00123,{last},drop\n")
    week.grade(FOLDERS if system == "Moodle" else PREFIXES)
    if system == "Moodle":
        assert f"Maximum grade to {week.out_of:g}." in capsys.readouterr().out
        marks = week.moodle_takes()
    else:
        _, maximum, marks = week.canvas_takes()
        assert maximum == week.out_of
    ana = rows(week.folder / "grades.csv")[0]
    share = float(ana["points"]) / float(ana["out_of"])
    assert list(marks.values()) == pytest.approx([share * week.out_of, *week.points[1:]], abs=0.005)


@pytest.mark.parametrize(
    ("roster", "name", "column", "maximum"),
    [
        (CANVAS, "week1", "Week 1 (52)", 1000),
        (CANVAS, "week2", "week2", None),
        (GRADEBOOK, "week1", "week1", None),
    ],
    ids=["its column", "no column", "another roster"],
)
def test_canvas(tmp_path, capsys, roster, name, column, maximum):
    week = Class(tmp_path, roster, name)
    week.grade(PREFIXES)
    marks = week.marks([103, 104, 102, 101], maximum)
    assert week.canvas_takes() == (column, maximum or week.out_of, marks)
    assert week.feedback("canvas") == in_order(PREFIXES)
    assert sorted(contents(week.folder / "upload")) == ["canvas-feedback.zip", "canvas-grades.csv"]
    assert "canvas-grades.csv" in capsys.readouterr().out.splitlines()[-1]


def test_nothing_is_written_for_a_class_with_no_system(tmp_path):
    week = Class(tmp_path, GRADEBOOK)
    week.grade(["a/", "b/", "c/", "d/"])
    assert not (week.folder / "upload").exists()


def test_discarded_marks_are_not_left_for_uploading(tmp_path):
    week = Class(tmp_path, GRADEBOOK)
    week.grade(FOLDERS)
    week.grade(["a/"], [0], "--replace")
    assert not (week.folder / "upload").exists()
    assert (week.folder / "earlier/1/upload/moodle-grades.csv").exists()
