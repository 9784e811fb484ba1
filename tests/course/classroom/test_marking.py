"""`dpnsga3 grade`, on what a class really hands in."""

import io
import shutil
import zipfile
from html import escape

import numpy as np
import pytest

from dpnsga3_core.course.classroom import uploads
from dpnsga3_core.course.classroom.answering import RECORD
from dpnsga3_core.course.classroom.submission import read_submission
from tests.course.classroom.school import (
    answer_cells,
    assign,
    contents,
    executed,
    grade,
    read,
    refusal,
    save,
    typed,
)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class") / "week"
    return folder, assign(folder)


@pytest.fixture
def week(original, tmp_path):
    return shutil.copytree(original[0], tmp_path / "week")


@pytest.fixture
def sheets(original):
    return original[1]


@pytest.fixture
def inbox(week):
    """Everyone's solutions, as if handed in."""
    return shutil.copytree(week / "solutions", week.with_name("inbox"))


def right(sheet):
    return [question.answer for question in sheet.questions]


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def is_clean(row):
    return (row["points"], row["notes"]) == (row["out_of"], "")


def test_one_right_one_half_right_and_one_copied(week, inbox, sheets, monkeypatch):
    questions = sheets["1002"].questions
    half = [each.answer if n % 2 else None for n, each in enumerate(questions)]
    half[0], hint = questions[0].slips[0]
    save(executed(typed(week / "handouts/1002.ipynb", half), monkeypatch), inbox / "1002.ipynb")
    save(typed(week / "handouts/1003.ipynb", right(sheets["1001"])), inbox / "1003.ipynb")
    ada, bo, cy = grade(week, inbox)

    columns = [f"q{n}" for n in range(1, len(questions) + 1)]
    assert list(ada) == ["id", "name", "points", "out_of", *columns, "notes"] and is_clean(ada)
    earned = [float(bo[column]) for column in columns]
    assert earned[1:] == [each.points * (n % 2) for n, each in enumerate(questions)][1:]
    assert earned[0] < questions[0].points and float(bo["points"]) == pytest.approx(sum(earned))
    assert not bo["notes"] and "fit the worksheet of 1001" in cy["notes"]
    assert float(cy["points"]) < float(cy["out_of"]) / 2
    assert escape(hint) in (week / "feedback/1002.html").read_text(encoding="utf-8")
    assert "1001" not in (week / "feedback/1003.html").read_text(encoding="utf-8")


def test_in_a_class_that_slips_and_guesses_only_the_copy_is_named(tmp_path):
    ids, rng = [f"s{n:03}" for n in range(40)], np.random.default_rng(0)
    sheets = assign(folder := tmp_path / "week", "\n".join(["id", *ids]), ["02", "03"])
    for name, sheet in sheets.items():
        choices = [[each.answer, *(slip for slip, _ in each.slips)] for each in sheet.questions]
        values = [each[rng.integers(len(each))] for each in choices]
        values = right(sheets["s020"]) if name == "s007" else values
        save(typed(folder / f"handouts/{name}.ipynb", values), tmp_path / "in" / name)
    named = {row["id"]: row["notes"] for row in grade(folder, tmp_path / "in") if row["notes"]}
    assert list(named) == ["s007"] and "worksheet of s020" in named["s007"]


@pytest.mark.parametrize(
    ("source", "recorded", "counts"),
    [
        ("answer(1, x)", 5, 5),
        ("answer(1, 7)  # changed, and not run again", 5, 7),
        ("answer(1, 7)\nanswer(1, x)", 5, 5),
        ("answer(1, ...)", 5, 5),
        ("%time\nanswer(1, -3/4)", None, -0.75),
        ("answer(1, np.array([[1, 2], (3, 4)]))", None, [[1, 2], [3, 4]]),
        ("answer(1, 'A', 'C')", None, ["A", "C"]),
        ("answer(1, open('ran', 'w').write('x'))", None, None),
        ("while True: pass\nanswer(1, 2)", None, 2),
        ("# answer(1, 2)", None, None),
        ("answer(1, 9**9**9)", None, None),
        ("answer(1, 1/0)", None, None),
        pytest.param("answer(1, " + "[" * 5000 + "]" * 5000 + ")", None, None, id="deep"),
        pytest.param("answer(1, " + "1/" * 50000 + "1)", None, None, id="long"),
    ],
)
def test_which_value_counts(week, monkeypatch, source, recorded, counts):
    monkeypatch.chdir(week)
    notebook = read(week / "handouts/1001.ipynb")
    record = {"format": 1, "question": 1, "value": recorded}
    outputs = [{"data": {RECORD: record}}] if recorded else []
    answer_cells(notebook)[0].update(source=source.splitlines(keepends=True), outputs=outputs)
    save(notebook, path := week / "one.ipynb")
    assert read_submission("", path.read_bytes()).answers.get(1) == counts
    assert not (week / "ran").exists()


def test_any_value_is_marked_and_stays_text(week, inbox):
    odd = ["<script>", None, {"a": 1}, float("inf"), [[1], [2, 3]], 10**400, True, [], "\ud800"]
    notebook = read(week / "handouts/1002.ipynb")
    for number, (cell, value) in enumerate(zip(answer_cells(notebook), odd, strict=False), 1):
        cell["outputs"] = [7, {"data": {RECORD: {"format": 1, "question": number, "value": value}}}]
    answer_cells(notebook)[-1]["source"] = f"answer({len(answer_cells(notebook))}, x)"
    notebook["cells"] += [None, {"cell_type": "code", "source": 3, "outputs": "none"}]
    save(notebook, inbox / "1002.ipynb")
    row = grade(week, inbox)[1]
    assert row["points"] == "0" and "code but no recorded answer" in row["notes"]
    feedback = (week / "feedback/1002.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in feedback and "<script>" not in feedback


@pytest.mark.parametrize(
    ("name", "spoil", "note"),
    [
        (None, None, "none handed in"),
        ("x.ipynb", lambda whole: whole[: len(whole) // 2], "x.ipynb is damaged"),
        ("Bo Brun_77_assignsubmission_file/x.ipynb", lambda _: b"", "x.ipynb is damaged"),
        ("brunbo_52_9_1001.pdf", lambda _: b"%PDF-\xff", "is not a notebook"),
        ("1002.ipynb", lambda _: b"[" * 100_000, "is damaged"),
        ("1002.ipynb", lambda _: b'{"cells": []}', "not a worksheet"),
        ("1002.zip", lambda whole: zipped({"a": whole})[:-30], "damaged zip"),
        ("x.ipynb", lambda whole: whole + b" " * 10_000_000, "too large"),
        ("x.ipynb", lambda whole: whole.replace(b'"format": 1', b'"format": 2'), "later release"),
    ],
)
def test_a_bad_file_is_named_and_costs_nobody_else(week, inbox, name, spoil, note):
    whole = (inbox / "1002.ipynb").read_bytes()
    (inbox / "1002.ipynb").unlink()
    if name:
        (inbox / name).parent.mkdir(exist_ok=True)
        (inbox / name).write_bytes(spoil(whole))
    ada, bo, cy = grade(week, inbox)
    assert is_clean(ada) and is_clean(cy) and bo["points"] == "0" and note in bo["notes"]
    assert "right answer" not in (week / "feedback/1002.html").read_text(encoding="utf-8")


def test_files_of_other_weeks_and_of_strangers(week, inbox, tmp_path):
    assign(tmp_path / "other", lessons=["03"])
    assign(tmp_path / "twin", "id\nstranger\n")
    shutil.copy(tmp_path / "other/solutions/1002.ipynb", inbox)
    shutil.copy(tmp_path / "twin/solutions/stranger.ipynb", inbox / "=x.ipynb")
    ada, bo, cy, nobody = grade(week, inbox)
    assert is_clean(ada) and is_clean(cy)
    assert bo["points"] == "0" and "1002.ipynb is a worksheet of another assignment" in bo["notes"]
    assert nobody["notes"] == "'=x.ipynb is a worksheet of someone not on the roster"


def test_a_classmate_s_spoilt_copy_costs_its_owner_nothing(week, inbox):
    shutil.copy(week / "handouts/1002.ipynb", inbox / "1001.ipynb")
    shutil.copy(week / "handouts/1003.ipynb", inbox / "1003.ipynb")
    ada, bo, cy = grade(week, inbox)
    assert ada["points"] == "0" and "1001.ipynb is the worksheet of 1002" in ada["notes"]
    assert bo["points"] == bo["out_of"] and bo["notes"].startswith("two handed in")
    assert cy["notes"] == "the worksheet is blank"


def test_a_zip_with_any_names_gives_the_same_marks_and_writes_nothing(week, inbox, tmp_path):
    ada, bo, cy = (read(inbox / f"{name}.ipynb") for name in (1001, 1002, 1003))
    del ada["metadata"], bo["cells"][1]  # either says whose it is
    for name, notebook in zip("abc", [ada, bo, cy], strict=True):
        save(notebook, tmp_path / "parts" / name)
    parts = contents(tmp_path / "parts")
    files = {
        "../../up (1).ipynb.txt": parts["a"],
        "/Bo Brun_77_assignsubmission_file/work.zip": zipped({"w.ipynb": parts["b"]}),
        "c\\Untitled.ipynb": parts["c"].decode().encode("utf-16"),
        "__MACOSX/._x.ipynb": b"\0",
        "c/.ipynb_checkpoints/Untitled-checkpoint.ipynb": parts["c"],
    }
    (tmp_path / "lms.zip").write_bytes(zipped(files))
    before = set(contents(tmp_path))
    assert [is_clean(row) for row in grade(week, tmp_path / "lms.zip")] == [True] * 3
    results = {"week/grades.csv", "week/marked.json", "week/report.html"}
    results |= {"week/upload/moodle-grades.csv", "week/upload/moodle-feedback.zip"}
    feedback = {f"week/feedback/{name}.html" for name in (1001, 1002, 1003)}
    assert set(contents(tmp_path)) - before == {*results, *feedback}


def test_marking_again_keeps_what_was_edited(week, inbox, tmp_path):
    late = shutil.move(inbox / "1003.ipynb", tmp_path)
    assert grade(week, inbox) == grade(week, inbox) and not (week / "earlier").exists()
    (week / "grades.csv").write_text("changed by hand")
    assert all(map(is_clean, grade(week, inbox, late)))
    assert (week / "earlier/1/grades.csv").read_text() == "changed by hand"


def test_refusals_leave_the_marks_alone(week, inbox, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    grade(week, inbox)
    (tmp_path / "empty").mkdir()
    (tmp_path / "torn.zip").write_bytes(zipped(contents(inbox))[:-50])
    (tmp_path / "bomb.zip").write_bytes(zipped({f"{n}": bytes(900_000) for n in range(3)}))
    (tmp_path / "many.zip").write_bytes(zipped({f"{n}": b"" for n in range(6)}))
    monkeypatch.setattr(uploads, "MOST_ZIP_BYTES", 2_000_000)
    monkeypatch.setattr(uploads, "MOST_FILES", 5)
    before = contents(week)
    for words, message in {
        "inbox week": "inbox has no key.json",
        "week nowhere": "no folder or zip at nowhere",
        "week empty": "no files in empty",
        "week .": "holds the solutions",
        "week torn.zip": "torn.zip is damaged",
        "week bomb.zip": "over 2 MB",
        "week many.zip": "over 5 files",
    }.items():
        assert message in refusal(capsys, "grade", *words.split())
    assert contents(week) == before


def test_a_judge_that_fails_is_named_and_stops_nothing(week, inbox):
    key = (week / "key.json").read_text()
    (week / "key.json").write_text(key.replace('"judge":"judge_', '"judge":"judge_later_', 1))
    ada, bo, cy = grade(week, inbox)
    assert "could not be judged" in ada["notes"] and is_clean(bo) and is_clean(cy)
