"""`runs.csv` after kills and spreadsheets."""

import re
from pathlib import Path

import pandas as pd
import pytest

from dpnsga3_core.study import load_runs, runs_file

FORMAT_1 = (Path(__file__).parent / "data/runs-format-1.csv").read_text()
ROW = {
    "algorithm": "ε-mine",
    "problem": "MW4",
    "n_obj": 3,
    "seed": 1,
    "max_evals": 5,
    "igd": 0.25,
    "hv": 0.5,
    "n_feasible": 7,
}
EUROPEAN = FORMAT_1.replace(",", ";").replace(".", ",")
SPELLINGS = {
    "bom": FORMAT_1.encode("utf-8-sig"),
    "crlf": FORMAT_1.replace("\n", "\r\n").encode(),
    "cr": FORMAT_1.replace("\n", "\r").encode(),
    "decimal commas": EUROPEAN.encode(),
    "utf-16": FORMAT_1.replace(",", "\t").encode("utf-16"),
    "blank rows": FORMAT_1.replace("\n", "\n\n,,,,,,,,,,\n").encode(),
    "title": ("sep=;\nMy study\n\n" + EUROPEAN).encode(),
    "quoted": re.sub(r"[^,\n]+", r'"\g<0>"', FORMAT_1).encode(),
    "no last line end": FORMAT_1.strip().encode(),
    "notes": FORMAT_1.replace("\n", ",note\n").encode(),
}


@pytest.fixture
def path(tmp_path):
    (tmp_path / "runs.csv").write_text(FORMAT_1)
    return tmp_path / "runs.csv"


def test_format_1_opens_whole(path):
    runs = load_runs(path)
    theirs = pd.read_csv(path).sort_values(
        ["problem", "n_obj", "algorithm", "seed"], ignore_index=True
    )
    columns = [*runs_file.REQUIRED, "pop_size"]
    pd.testing.assert_frame_equal(runs[columns], theirs[columns])
    assert runs.igd.isna().any() and runs.igd.notna().any()


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_resaved_file_reads_the_same_and_is_only_added_to(path, spelling):
    before = load_runs(path)
    path.write_bytes(SPELLINGS[spelling])
    pd.testing.assert_frame_equal(load_runs(path), before)
    runs_file.read(path).append(ROW)
    assert path.read_bytes().startswith(SPELLINGS[spelling])
    rows = runs_file.read(path).rows
    assert len(rows) == len(before) + 1 and ROW.items() <= rows[-1].items()


def test_a_kill_at_any_byte_loses_no_whole_row(path):
    runs_file.read(path).append(ROW)
    whole = path.read_bytes()
    for size in range(len(whole)):
        path.write_bytes(whole[:size])
        finished = max(whole[: size + 1].count(b"\n") - 1, 0)
        file = runs_file.read(path)
        assert len(file.rows) == finished
        file.append(ROW | {"seed": 2})
        assert [row["seed"] for row in runs_file.read(path).rows] == [
            row["seed"] for row in file.rows
        ]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text.replace("seed", "run"), "lacks seed"),
        (lambda text: text.replace(",2000,", ",2.000,", 1), "line 2: max_evals is '2.000'"),
        (lambda text: text.replace(",3,", ",", 1), "line 2: expected 11 values, got 10"),
        (lambda text: text + text.splitlines(True)[1], "lines 2 and"),
        (lambda text: text.replace(",1\n", ",2\n"), "newer"),
        (lambda text: text.replace("MW4", "é", 1), "UTF-8"),
    ],
)
def test_a_doubtful_file_is_refused_with_the_cause(path, damage, message):
    path.write_bytes(damage(FORMAT_1).encode("latin-1"))
    with pytest.raises(ValueError, match=message):
        load_runs(path)
