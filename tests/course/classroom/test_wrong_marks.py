"""A right answer earns its points, or the instructor gets a note that names the question."""

import errno
import os
import shutil
import tracemalloc
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from dpnsga3_core.course.checking.form import number, rows
from dpnsga3_core.course.classroom.answering import RECORD, receipt
from tests.course.classroom.school import (
    FIXED,
    answer_cells,
    assign,
    assign_from,
    contents,
    executed,
    grade,
    hand_in,
    read,
    refusal,
    run,
    save,
    typed,
)

WEEK = Path("week")
RIGHT = [4, "B", 0.25]


@pytest.fixture(autouse=True)
def week(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assign_from(WEEK, FIXED)


def cell(source, recorded=None, kind="code"):
    record = {"format": 1, "question": 3, "value": recorded}
    outputs = [] if recorded is None else [{"data": {RECORD: record}}]
    return {"cell_type": kind, "metadata": {}, "source": source, "outputs": outputs}


def graded(notebook):
    save(notebook, Path("in/1001.ipynb"))
    return grade(WEEK, "in")[0]


def with_third_answer(*cells):
    notebook = typed(WEEK / "handouts/1001.ipynb", RIGHT[:2])
    at = notebook["cells"].index(answer_cells(notebook)[2])
    notebook["cells"][at : at + 1] = cells
    return notebook


@pytest.mark.parametrize(
    ("cells", "points", "note"),
    [
        ([cell("answer(3, 0.25)", 0.25), cell('answer(3, "B")')], "1", ""),
        ([cell('answer(3, 0.25)\nanswer(3, "B")', 0.25)], "1", ""),
        ([cell(" answer(3, 0.25)")], "1", ""),
        ([cell("answer(3, 0.25)", kind="markdown")], "1", ""),
        ([cell("```python\nanswer(3, 0.25)\n```", kind="markdown")], "1", ""),
        ([cell("It is 0.25.", kind="markdown")], "0", "no answer to q3, but there is text"),
        ([cell("# answer(3, 0.25)")], "0", "no answer to q3, but there is text"),
        ([cell("answer(3, ...)  # 0.25")], "0", "no answer to q3, but there is text"),
        ([cell("answer(3, 0,25)")], "0", "wrong shape in q3"),
        ([cell("answer(3, (0.3 + 0.45) / 3)", 0.9)], "1", "text of q3 differs"),
        ([cell("answer(3, 0.5**2)", 0.25)], "1", ""),
        ([cell("answer(3, np.sqrt(1 / 16))", 0.9)], "0", "text of q3 may differ"),
        ([cell("answer(3, 0.9)", 0.9), cell("answer(3, x)")], "0", "text of q3 may differ"),
        ([cell("answer(3, 0.25)"), cell("answer(3, 0.9)")], "0", "another answer to q3"),
        ([cell("answer(3, 0.9)", 0.9), cell("answer(3, 0,25)")], "0", "text of q3 may differ"),
        ([cell("answer(3, 0.9)", 0.9)], "0", ""),
        ([cell("answer(3, 0.25)"), cell("answer(9, 1)")], "1", "does not exist: q9"),
        ([cell("answer(3, [0] * 10**12)")], "0", "code but no recorded answer in q3"),
    ],
)
def test_where_and_how_an_answer_is_written(cells, points, note):
    row = graded(with_third_answer(*cells))
    assert (row["q1"], row["q2"], row["q3"]) == ("2", "3", points)
    assert note in row["notes"] and bool(note) == bool(row["notes"])


def test_a_cell_that_ran_as_it_stands_needs_no_note(monkeypatch):
    source = "x = 0.9\nanswer(3, x)\n"
    shell = SimpleNamespace(history_manager=SimpleNamespace(input_hist_raw=[source]))
    monkeypatch.setattr("IPython.get_ipython", lambda: shell)
    notebook = executed(with_third_answer(third := cell(source)), monkeypatch)
    assert graded(notebook)["notes"] == ""
    third["source"] = source.replace("0.9", "0.25")
    assert "text of q3 may differ" in graded(notebook)["notes"]


def test_a_written_answer_in_a_markdown_cell_reaches_the_instructor():
    notebook = read(WEEK / "handouts/1001.ipynb")
    notebook["cells"].insert(-1, cell("Because it scouts.", kind="markdown"))
    assert "q4 not marked yet" in graded(notebook)["notes"]
    assert "Because it scouts." in (WEEK / "written.csv").read_text()


@pytest.mark.parametrize("how", ["joined", "joined, with no labels", "one cell pasted"])
def test_a_file_with_two_students_cells_names_both(how):
    ada = typed(WEEK / "handouts/1001.ipynb", RIGHT)
    bo = typed(WEEK / "handouts/1002.ipynb", [7, "A", 0.5])
    ada["cells"] += answer_cells(bo)[:1] if how == "one cell pasted" else bo["cells"]
    if "no labels" in how:
        for each in ada["cells"]:
            del each["metadata"]["dpnsga3"]
    save(ada, Path("in/work.ipynb"))
    first, second, _ = grade(WEEK, "in")
    assert (first["points"], second["points"]) == ("6", "0")
    assert all("mixes cells of 1001, 1002" in row["notes"] for row in (first, second))


@pytest.mark.parametrize("form", [number(2), rows(20, "x", "y")], ids=["number", "rows"])
def test_a_long_string_among_many_numbers_takes_little_memory(form):
    tracemalloc.start()
    with pytest.raises(ValueError, match="Give"):
        form.read(["x" * 9_000, *[0] * 4_500])  # 160 MB as an array of strings
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 5e6


def test_an_unforeseen_fault_in_one_file_stops_nothing(monkeypatch):
    def too_much(source):
        raise MemoryError

    monkeypatch.setattr("dpnsga3_core.course.classroom.submission._statements", too_much)
    assert "1001.ipynb could not be marked" in graded(with_third_answer())["notes"]


@pytest.mark.parametrize(("copies", "points", "rule"), [(3, "6", "best"), (4, "4", "newest")])
def test_of_many_different_files_the_newest_counts(copies, points, rule):
    for age, first in enumerate([7, 8, 4, 9][:copies]):
        hand_in(WEEK, 1001, [first, *RIGHT[1:]], path := Path(f"in/guess {age}.ipynb"))
        os.utime(path, (1.7e9 - 60 * age,) * 2)
        shutil.copy2(path, f"in/the same {age}.ipynb")
    row = grade(WEEK, "in")[0]
    assert row["points"] == points and f"the {rule}" in row["notes"]
    assert ("better in q1" in row["notes"]) == (rule == "newest")


@pytest.mark.parametrize("guess", [0.25, 0.9])
def test_a_classmate_s_files_change_no_mark(guess):
    hand_in(WEEK, 1001, [4, "A", 0.5], Path("in/Ada Ames_1_assignsubmission_file/a.ipynb"))
    grade(WEEK, "in")
    for n in range(5):
        hand_in(WEEK, 1001, [10 + n, "B", guess], Path(f"late/Bo Brun_2_file/{n}.ipynb"))
    ada, bo, _ = grade(WEEK, "late", "--add")
    assert ada["points"] == "2" and "is the worksheet of 1001" in bo["notes"]


def test_a_name_that_moves_to_another_id_is_refused(capsys):
    assign(folder := Path("w"), "id,name\n1,Ann\n2,Bob\n3,Cat\n", ["02"])
    before = contents(folder)
    Path("w.csv").write_text("id,name\n1,Ann\n2,Cat\n3,Dan\n")
    assert "Cat has the id 3" in refusal(capsys, "assign", folder, "--roster", "w.csv")
    assert contents(folder) == before
    assign(folder, "id,name\n1,Ann\n2,Robert\n3,Cat\n4,Ann\n", ["02"])
    assert "Added: 4.\nRenamed: 2, from 'Bob' to 'Robert'." in capsys.readouterr().out


@pytest.mark.parametrize(("seed", "warned"), [("123456", True), ("f3a1c9e07b2d4856", False)])
def test_a_short_seed_gets_a_warning(capsys, seed, warned):
    assign_from(Path("w"), FIXED, "--seed", seed)
    assert ("a student could find it" in capsys.readouterr().err) == warned


def test_a_failed_write_and_a_lost_key_name_the_file_and_the_remedy(capsys, monkeypatch):
    def disk_full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    run("grade", WEEK, WEEK / "solutions")
    before = contents(WEEK)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", disk_full)
        error = refusal(capsys, "grade", WEEK)
    assert "grades.csv: No space left" in error and "Free some space" in error
    assert contents(WEEK) == before
    (WEEK / "key.json").unlink()
    error = refusal(capsys, "grade", WEEK, WEEK / "solutions")
    assert "key.json is missing" in error and "Restore it" in error


def test_the_student_is_warned_of_too_few_decimals_and_too_many_rows():
    short, full = (receipt(9, number(2), value) for value in (1.2, 1.25))
    assert "asks for 2 decimals" in short["text/plain"] and short[RECORD]["value"] == 1.2
    assert "decimals" not in full["text/plain"]
    many = receipt(1, rows(20, "r", "h", or_fewer=True), np.ones((92, 2)))
    assert "You gave 92 rows. Choose 20" in many["text/plain"]
