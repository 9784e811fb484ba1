"""Late work, `adjustments.csv` and `written.csv`; and then the report and the term's totals."""

import os
import shutil
from pathlib import Path

import pytest

from tests.course.classroom.school import (
    FIXED,
    assign_from,
    contents,
    edit_table,
    grade,
    hand_in,
    refusal,
    rows,
    run,
    text_of,
)

WEEK = Path("week")
ESSAY = '=1+1, "quoted"; <b>ε</b>\nand a second line'
SECOND_HEADER = "x\nquestion,id,name,answer,points,comment,out_of,check,more\n4,1001,,,0"
HEADER = "id,question,points,reason\n"


@pytest.fixture(autouse=True)
def marked_week(tmp_path, monkeypatch):
    """Ada has 6 points and Bo 3, before the written answers. Cy's work, for 3, comes late."""
    monkeypatch.chdir(tmp_path)
    assign_from(WEEK, FIXED)
    hand_in(WEEK, 1001, [4, "B", 0.25, ESSAY], Path("in/1001.ipynb"))
    hand_in(WEEK, 1002, [4, "C", 0.25, "No idea"], Path("in/1002.ipynb"))
    hand_in(WEEK, 1003, [4, "C", 0.25, "Late words"], Path("late/1003.ipynb"))
    assert points(grade(WEEK, "in")) == [6, 3, 0]


def points(table):
    return [float(row["points"]) for row in table]


def adjust(lines):
    (WEEK / "adjustments.csv").write_text(HEADER + lines, encoding="utf-8")


def mark_written(marks, **how):
    edit_table(WEEK / "written.csv", lambda row: row.update(marks.get(row["id"], {})), **how)


def test_late_work_is_added_without_the_earlier_files(capsys):
    before = contents(WEEK)
    error = refusal(capsys, "grade", WEEK, "late")
    assert "2 students would lose their marks" in error and "--add" in error
    assert contents(WEEK) == before

    shutil.rmtree("in")
    table = grade(WEEK, "late", "--add")
    assert points(table) == [6, 3, 3] and "New marks for: 1003." in capsys.readouterr().out
    assert contents(WEEK)["feedback/1001.html"] == before["feedback/1001.html"]
    assert grade(WEEK, "late", "--add") == table == grade(WEEK)
    assert points(grade(WEEK, "late", "--replace")) == [0, 0, 3]


def test_a_damaged_file_s_note_stays_until_it_is_replaced():
    whole = Path("late/1003.ipynb").read_bytes()
    Path("late/1003.ipynb").write_bytes(whole[:-50])
    grade(WEEK, "late", "--add")
    assert "damaged" in grade(WEEK)[2]["notes"]
    Path("late/1003.ipynb").write_bytes(whole)
    assert "damaged" not in grade(WEEK, "late", "--add")[2]["notes"]


def test_marks_of_an_earlier_release_are_not_lost(capsys):
    (WEEK / "marked.json").unlink()
    assert "Name all the submissions" in refusal(capsys, "grade", WEEK, "late", "--add")
    assert points(grade(WEEK, "in", "late")) == [6, 3, 3]


def test_each_kind_of_adjustment():
    adjust("1002,2,1.5,<b>Appeal\n*,q2,2,Unclear\n1001,total,-1,Late\n*,3,drop,A misprint\n")
    typed = (WEEK / "adjustments.csv").read_bytes()
    table = grade(WEEK)
    assert points(table) == [2 + 2 - 1, 2 + 1.5, 2]
    assert [(row["out_of"], row["q3"]) for row in table] == [("9", "")] * 3
    assert [row["adjustment"] for row in table] == ["-1", "0", "0"]
    ada, bo, cy = (text_of(WEEK / f"feedback/{n}.html") for n in (1001, 1002, 1003))
    assert "3 of 9 points" in ada and "by -1. Late" in ada and "A misprint" in ada
    assert "1.5 points. <b>Appeal" in bo and "Appeal" not in ada and "Unclear" in cy
    assert (WEEK / "adjustments.csv").read_bytes() == typed

    adjust("1002,total,-9,\n")
    assert points(grade(WEEK)) == [6, 0, 0]


@pytest.mark.parametrize(
    "content",
    [
        "ID;Question;Points;Reason\r\n1002;2;1,5;Geprüft\r\n;;;\r\n".encode("cp1252"),
        "id\tquestion\tpoints\treason\n1002\t2\t1.5\tGeprüft\n".encode("utf-16"),
        "Appeals,,,\nreason,points,id,question\nGeprüft,1.50,1002.0,2.0".encode("utf-8-sig"),
    ],
)
def test_adjustments_as_spreadsheets_save_them(content):
    (WEEK / "adjustments.csv").write_bytes(content)
    assert points(grade(WEEK)) == [6, 4.5, 0]
    assert "Geprüft" in text_of(WEEK / "feedback/1002.html")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("10022,1,1,", "no student has the id '10022'. Is it '1002'?"),
        (",1,1,", "no student has the id ''"),
        ("1002,5,1,", "from 1 to 4"),
        ("1002,totl,1,", "write `total`"),
        ("1002,1,3,", "from 0 to 2"),
        ("1002,1,,", "from 0 to 2"),
        ("1002,1,01.Mai,", "got '01.Mai'"),
        ("1002,total,-10%,", "such as 1 or -2"),
        ("1002,1,1,5,Appeal", "expected 4 values"),
        ("1002,1,1,5", "decimal comma"),
    ],
)
def test_a_wrong_adjustment_changes_nothing(capsys, line, message):
    adjust(f"1001,1,0,Fine\n{line}\n")
    before = contents(WEEK)
    error = refusal(capsys, "grade", WEEK)
    assert "adjustments.csv, line 3" in error and message in error
    assert contents(WEEK) == before


def test_a_table_in_a_spreadsheet_s_own_format_gets_a_warning(capsys):
    (WEEK / "adjustments.xlsx").write_bytes(b"PK")
    grade(WEEK)
    assert "adjustments.xlsx is not read" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("encoding", "delimiter", "mark"),
    [("utf-8", ",", "2.5"), ("cp1252", ";", "2,5"), ("utf-16", "\t", "2.5")],
)
def test_written_marks_survive_late_work(encoding, delimiter, mark):
    ada, bo = rows(WEEK / "written.csv")
    assert (ada["answer"], ada["points"], ada["comment"]) == (f"'{ESSAY}", "", "")
    assert "q4 not marked yet" in rows(WEEK / "grades.csv")[0]["notes"]
    marks = {"1001": {"points": mark, "comment": "Très <bien>", "marker": "TA"}}
    mark_written(marks, encoding=encoding, delimiter=delimiter)
    as_saved = (WEEK / "written.csv").read_bytes()
    assert points(grade(WEEK)) == [8.5, 3, 0] and (WEEK / "written.csv").read_bytes() == as_saved

    grade(WEEK, "late", "--add")
    table = grade(WEEK)
    assert points(table) == [8.5, 3, 3] and not table[0]["notes"]
    ada, bo, cy = rows(WEEK / "written.csv")
    assert (ada["answer"], ada["marker"], cy["answer"]) == (f"'{ESSAY}", "TA", "Late words")
    feedback = text_of(WEEK / "feedback/1001.html")
    assert "2.5 points. Très <bien>" in feedback and "<b>ε</b>" in feedback


def test_an_answer_that_changes_after_it_was_marked_is_pointed_out():
    mark_written({"1002": {"points": "1"}})
    hand_in(WEEK, 1002, [4, "C", 0.25, "No idea!"], Path("again/1002.ipynb"))
    grade(WEEK, "--add", "again")
    bo = grade(WEEK)[1]
    assert bo["q4"] == "1" and "q4 changed after it was marked" in bo["notes"]
    mark_written({"1002": {"points": "3", "check": ""}})
    bo = grade(WEEK)[1]
    assert bo["q4"] == "3" and "changed" not in bo["notes"]


@pytest.mark.parametrize("answer", ["\0\x1a\ud800", '"' * 999, SECOND_HEADER, "§¤" * 4000, "中文"])
def test_no_written_answer_spoils_the_table(answer):
    hand_in(WEEK, 1003, [4, "C", 0.25, answer], Path("late/1003.ipynb"))
    grade(WEEK, "late", "--add")
    mark_written({"1001": {"points": "4", "comment": "Très bien"}, "1003": {"points": "1"}})
    table = grade(WEEK)
    assert points(table) == [10, 3, 4] and not table[0]["notes"] and not table[2]["notes"]
    assert "Très bien" in text_of(WEEK / "feedback/1001.html")


@pytest.mark.parametrize(
    ("cells", "message"),
    [({"points": "5"}, "from 0 to 4"), ({"name": "Ada Ames"}, "not that of Ada Ames")],
)
def test_a_wrong_written_mark_is_refused(capsys, cells, message):
    mark_written({"1002": cells})
    assert message in refusal(capsys, "grade", WEEK)


def test_the_report_s_figures():
    grade(WEEK, "late", "--add")
    report = text_of(WEEK / "report.html")
    assert "the mean is 4.0 and the median is 3.0" in report
    assert "0, 0, 0, 2, 0, 0, 1, 0, 0, 0" in (WEEK / "report.html").read_text(encoding="utf-8")
    assert "Revisit lesson 07, coevolution first" in report
    assert "from the lowest. 2. Choose one 33% 1. Short answer 100%" in report
    assert "The mean is 1.00 of 3 points" in report and "Chose “Both” 2" in report
    assert "Not marked yet: 3" in report and "Ada" not in report


def test_the_report_counts_a_known_mistake_whatever_its_numbers():
    sheets = assign_from(
        other := Path("other"), '[[question]]\nuse = "constraint_violation.one_cv"'
    )
    for student, sheet in sheets.items():
        mistake, hint = sheet.questions[0].slips[0]
        hand_in(other, student, [mistake], Path(f"other-in/{student}.ipynb"))
    grade(other, "other-in")
    assert f"{hint}” 3" in text_of(other / "report.html")


def test_totals(capsys):
    adjust("*,4,drop,\n")
    grade(WEEK)
    canvas = "Student,ID,Section\nBo Brun,1002,A\n=Di,0999,A\n"
    assign_from(second := Path("second"), FIXED, roster=canvas)
    assert "Mark it first" in refusal(capsys, "totals", WEEK, second, "--out", "term.csv")
    grade(second, second / "solutions")
    run("totals", WEEK, second, "--out", "term.csv")
    assert "Not in week, and so with no points for it: 0999." in capsys.readouterr().out
    assert Path("term.csv").read_text().splitlines() == [
        "id,name,week,second,points,out_of",
        "1001,Ada Ames,6,,6,16",
        "1002,Bo Brun,3,6,9,16",
        "1003,Cy Cole,0,,0,16",
        "0999,'=Di,,6,6,16",
    ]

    os.utime(WEEK / "grades.csv", (1e9, 1e9))
    run("totals", WEEK, "--out", "term.csv")
    assert "adjustments.csv has changed since the marking" in capsys.readouterr().out
    assert "week.csv exists" in refusal(capsys, "totals", WEEK, "--out", "week.csv")
    assert "named twice" in refusal(capsys, "totals", WEEK, WEEK, "--out", "term.csv")
