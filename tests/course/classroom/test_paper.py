"""A paper exam, from `assign --paper` to the marks."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from dpnsga3_core.course.checking.bank import formulas_for
from dpnsga3_core.course.classroom.key import Key
from tests.course.classroom.school import (
    FIXED,
    ROSTER,
    assign_from,
    contents,
    edit_table,
    grade,
    refusal,
    rows,
    run,
    text_of,
)
from tests.support.browsers import launch, needs_chromium

EXAM = Path("exam")


@pytest.fixture(autouse=True)
def in_a_course_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def type_in(answers, **how):
    def change(row):
        row.update({f"q{n}": cell for n, cell in enumerate(answers.get(row["id"], []), start=1)})

    edit_table(EXAM / "answers.csv", change, **how)


@pytest.mark.parametrize(("delimiter", "point"), [(",", "."), (";", ",")])
def test_every_paper_question_s_answer_can_be_typed(delimiter, point):
    run("assign", EXAM, "--lessons", "all", "--students", 1, "--paper")
    (sheet,) = Key.load(EXAM).worksheets
    cells = [
        re.sub(r"[][',]", "", str(each.answer)).replace(".", point) for each in sheet.questions
    ]
    type_in({"s001": cells}, delimiter=delimiter)
    (row,) = grade(EXAM, EXAM / "answers.csv")
    assert (row["points"], row["notes"]) == (row["out_of"], "")

    titles = [each.title for each in formulas_for(each.name for each in sheet.questions)]
    assert titles and all(title in text_of(EXAM / "formulas.html") for title in titles)
    assert "right answer:" not in text_of(EXAM / "papers.html")


def test_typing_correcting_and_a_late_student(capsys):
    assign_from(EXAM, FIXED, "--paper")
    assert list(rows(EXAM / "answers.csv")[0]) == ["id", "name", "q1", "q2", "q3", "q4"]
    assert "no answers yet" in refusal(capsys, "grade", EXAM)
    type_in({"1001": ["4", "b", "1/4"], "1002": ["-", "B", "01-Apr"]})
    ada, bo, cy = grade(EXAM)
    assert (ada["points"], bo["points"], cy["notes"]) == ("6", "3", "none handed in")
    assert "q3 is typed as '01-Apr'" in bo["notes"]
    assert [row["id"] for row in rows(EXAM / "written.csv")] == ["1001", "1002"]
    edit_table(EXAM / "written.csv", lambda row: row.update(points="4"))

    assign_from(EXAM, FIXED, roster=f"{ROSTER}1004,Di Dorn\n")
    assert "Di Dorn (1004)" in text_of(EXAM / "papers.html")
    type_in({"1002": ["-", "C"], "1004": ["4"]})  # a correction counts, even if it is worse
    assert [row["points"] for row in grade(EXAM)] == ["10", "4", "0", "2"]
    assert "4 of 10 points" in text_of(EXAM / "feedback/1002.html")


def test_a_row_typed_under_the_wrong_student_can_be_moved():
    assign_from(EXAM, FIXED, "--paper")
    type_in({"1001": ["4"]})
    grade(EXAM)
    type_in({"1001": [""], "1002": ["4"]})
    assert [row["points"] for row in grade(EXAM)] == ["0", "2", "0"]


def test_refusals(capsys):
    Path("w.toml").write_text('[[question]]\nuse = "constraint_violation.unit_for_winner"')
    error = refusal(capsys, "assign", "w", "--from", "w.toml", "--students", "1", "--paper")
    assert "question 1 (line 1)" in error and "needs Python" in error and not Path("w").exists()

    assign_from(EXAM, FIXED, "--paper")
    type_in({"1001": ["4"]})
    grade(EXAM)
    before = contents(EXAM)
    Path("twice.csv").write_text("id,q1,q2,q3,q4\n1001,4\n1001,5\n")
    for table, message in {
        "twice.csv": "line 3: 1001 has an earlier row",
        "exam.csv": "no column `q1`",
        "exam/grades.csv": "holds marks",
        "exam": "name a table",
    }.items():
        assert message in refusal(capsys, "grade", EXAM, table)
    assert contents(EXAM) == before


@pytest.mark.slow
@needs_chromium
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not on the PATH")
def test_each_printed_page_has_its_owner_and_number():
    run("questions", "--paper", "--questions", 16, "--out", "exam.toml")
    sheets = assign_from(EXAM, Path("exam.toml").read_text(encoding="utf-8"), "--paper")
    with launch() as browser:
        page = browser.new_page()
        page.goto((EXAM / "papers.html").resolve().as_uri())
        page.pdf(path="papers.pdf", format="A4")
    text = subprocess.check_output(["pdftotext", "-layout", "papers.pdf", "-"], encoding="utf-8")
    pages = text.split("\f")[:-1]
    for sheet in sheets.values():
        own = [page for page in pages if sheet.student.label in page]
        assert [int(page.split()[-1]) for page in own] == list(range(1, len(own) + 1))
        assert "answer sheet" in own[0] and 3 <= len(own) <= 6
    assert all("Page" in page for page in pages)
