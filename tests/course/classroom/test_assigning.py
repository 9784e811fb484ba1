"""`dpnsga3 assign`, and a worksheet's `answer`."""

import json

import nbformat
import numpy as np
import pytest

from dpnsga3_core.course import worksheet
from dpnsga3_core.course.checking.bank import bank
from dpnsga3_core.course.checking.presenting import as_html
from dpnsga3_core.course.classroom.answering import RECORD
from dpnsga3_core.course.classroom.files import alone_in
from tests.course.classroom.school import (
    ROSTER,
    assign,
    contents,
    executed,
    grade,
    read,
    refusal,
    run,
)


def test_solutions_earn_everything_and_hold_what_a_run_gives(tmp_path, monkeypatch):
    (sheet,) = assign(folder := tmp_path / "all", "id\nada\n", list(bank())).values()
    assert len(sheet.questions) == sum(map(len, bank().values()))
    (row,) = grade(folder, folder / "solutions")
    assert (row["points"], row["notes"]) == (row["out_of"], "")
    solution = folder / "solutions/ada.ipynb"
    assert executed(read(solution), monkeypatch) == read(solution)

    handout = folder / "handouts/ada.ipynb"
    for path in (solution, handout):
        nbformat.validate(read(path))
    text = "".join(cell["source"] for cell in read(handout)["cells"])
    assert '"tests"' not in text and not any(each.working in text for each in sheet.questions)
    assert RECORD not in json.dumps(
        executed(read(handout), monkeypatch)
    )  # and Run All gets through


def test_a_late_student_changes_nothing_else(tmp_path, capsys):
    first = assign(folder := tmp_path / "week")
    (folder / "handouts/1001.ipynb").write_text("edited by the instructor")
    before = contents(folder)
    (folder / "handouts/1002.ipynb").unlink()
    later = assign(folder, "id,name\n0999,Di Dorn\n1002,Bo Brun\n01001,\n")
    assert "Added: 0999.\nKept, though not on this roster: 1003." in capsys.readouterr().out
    after = contents(folder)
    assert {name for name in after if after[name] != before.get(name)} == {
        "key.json",
        "worksheet.html",
        "handouts/0999.ipynb",
        "solutions/0999.ipynb",
    }
    assert list(later.values())[:3] == list(first.values())
    assert assign(tmp_path / "alone", "id,name\n0999,Di Dorn\n")["0999"] == later["0999"]


def test_without_a_seed_each_assignment_and_student_differs(tmp_path):
    for name in "ab":
        run("assign", tmp_path / name, "--lessons", "2", "--students", 2)
    sheets = [each for name in "ab" for each in read(tmp_path / name / "key.json")["worksheets"]]
    assert len({json.dumps(each["questions"]) for each in sheets}) == 4


def test_names_and_ids_stay_text(tmp_path):
    name = "=<i>*A*</i> [b](c) $x$"
    ids = ["../up", "a/b", "a_b", "CON", "@x", "dot."]
    assign(folder := tmp_path / "week", "id,name\n" + "".join(f"{i},{name}\n" for i in ids), ["02"])
    handouts = list((folder / "handouts").iterdir())
    assert len(handouts) == len(ids) and len(list(tmp_path.rglob("*.ipynb"))) == 2 * len(ids)
    assert not {"CON", "dot."} & {path.stem for path in handouts}
    table = grade(folder, folder / "solutions")
    assert {row["name"] for row in table} == {f"'{name}"} and table[4]["id"] == "'@x"
    heading = as_html(read(handouts[0])["cells"][0]["source"].partition("The numbers")[0])
    feedback = (folder / "feedback/a_b.html").read_text(encoding="utf-8")
    assert not any(mark in heading for mark in ["<i>", "<em>", "<a ", "$x$"])
    assert "&lt;i&gt;*A*&lt;/i&gt;" in feedback and "<i>" not in feedback


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("new --students 3", "needs --lessons"),
        ("new --students 3 --lessons 00", "'00' has no questions. These do: 00b 01"),
        ("new --students 0 --lessons 02", "from 1 to 2,000"),
        ("new --students 2000 --lessons 00b 01 02 03 04 05", "30,000 questions"),
        ("new --roster none.csv --lessons 02", "no roster at none.csv"),
        ("week.csv --students 3 --lessons 02", "is a file"),
        ("week --students 3 --lessons 03", "another assignment, 'Worksheet on lesson 02'"),
        ("week --students 3 --seed other", "another assignment"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(tmp_path)
    assign(tmp_path / "week", ROSTER, ["02"])
    before = contents(tmp_path)
    assert message in refusal(capsys, "assign", *words.split())
    assert contents(tmp_path) == before and not (tmp_path / "new").exists()


def test_a_key_that_is_in_use_torn_too_new_or_lost(tmp_path, capsys):
    assign(folder := tmp_path / "week", ROSTER, ["02"])
    again = ["assign", folder, "--lessons", "02", "--students", 1]
    with alone_in(folder):
        assert "Another command" in refusal(capsys, *again)
    whole = (key := folder / "key.json").read_text()
    for text, message in [(whole[:-99], "damaged"), (whole.replace(": 2,", ": 3,", 1), "Upgrade")]:
        key.write_text(text)
        assert message in refusal(capsys, *again) and key.read_text() == text
    key.unlink()
    assert "worksheets but no key.json" in refusal(capsys, *again)


@pytest.mark.parametrize(
    ("arguments", "recorded"),
    [
        ((1, np.float32(0.5)), 0.5),
        ((1, 0, 25), None),
        ((1, np.nan), None),
        ((1, ...), None),
        ((2, 3, 4), [3, 4]),
        ((2, np.array([3, 4])), [3, 4]),
        ((2, [3]), None),
    ],
)
def test_answer_records_only_the_right_shape(monkeypatch, arguments, recorded):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda data, raw: shown.append(data))
    worksheet("", {1: {"kind": "number"}, 2: {"kind": "numbers", "names": ["a", "b"]}})(*arguments)
    assert shown[-1].get(RECORD, {}).get("value") == recorded
    assert shown[-1]["text/plain"].startswith("Recorded") == (recorded is not None)
