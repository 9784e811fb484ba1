"""`runs.csv` after kills and spreadsheets."""

import re
from pathlib import Path

import pandas as pd
import pytest

from dpnsga3_core._csv import CsvFile
from dpnsga3_core.study import load_runs, runs_file

FORMAT_1 = (Path(__file__).parents[1] / "data/runs-format-1.csv").read_text()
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
HEADER, *LINES = FORMAT_1.splitlines(True)
FIRST, SECOND = HEADER + "".join(LINES[:3]), HEADER + "".join(LINES[3:])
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
    "one note, in a code page": FORMAT_1.replace("format", "format,note")
    .replace(",1\n", ",1,é\n", 1)
    .encode("cp1252"),
    "unmarked utf-16": FORMAT_1.encode("utf-16-le"),
    "lower case": FORMAT_1.lower().encode(),
    "upper case": FORMAT_1.upper().encode(),
    "NA for blanks": FORMAT_1.replace("nan", "NA").replace(",,", ",NA,").encode(),
    "headers in words": FORMAT_1.replace("_", " ").title().encode(),
    "row numbers": re.sub(r"(?m)^(?=.)", "7,", FORMAT_1)[1:].encode(),
    "joined": (FIRST + SECOND).encode(),
    "joined, each with a mark and a title": b"".join(
        f"Part\n{part}".encode("utf-8-sig") for part in (FIRST, SECOND)
    ),
    "joined, in two spellings": (FIRST + SECOND.replace(",", ";").replace(".", ",")).encode(),
    "joined, in two orders": (FIRST + re.sub(r"(?m)^(.*?),(.*?),", r"\2,\1,", SECOND)).encode(),
    "joined to an empty study": (FORMAT_1 + HEADER).encode(),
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


@pytest.mark.parametrize("newline", [b"\n", b"\r\n"], ids=["LF", "CRLF"])
def test_a_kill_at_any_byte_loses_no_whole_row(path, newline):
    runs_file.read(path).append(ROW)
    whole = b"".join(line + newline for line in path.read_bytes().splitlines())
    for size in range(len(whole)):
        path.write_bytes(whole[:size])
        finished = max(whole[: size + 1].count(newline[:1]) - 1, 0)  # a row needs no line end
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
        (lambda text: text.replace("MW4", "MW4\0", 1), "line 2: problem is not UTF-8"),
        (lambda text: text.replace("MW4", "é", 1), "line 2: problem is not UTF-8"),
        (lambda text: text.replace("0.1752827048", '"1,752"'), "line 4: igd .* thousands"),
        (lambda text: text.replace("MW4", '"MW4', 1), "line 2: a quote is never closed"),
        (lambda text: text.replace("\n", "\nNSGA\n", 1), "line 2: expected 11 values, got 1"),
    ],
)
def test_a_doubtful_file_is_refused_with_the_cause(path, damage, message):
    path.write_bytes(damage(FORMAT_1).encode("latin-1"))
    with pytest.raises(ValueError, match=message):
        load_runs(path)


@pytest.mark.parametrize(
    "name", ["=1+1", "+a", "-ε", "@a", "'=1", "007", "1e5", "1/2", "TRUE", "Mar-1"]
)
def test_a_name_that_a_spreadsheet_would_evaluate_stays_text(path, name):
    runs_file.read(path).append(ROW | {"algorithm": name, "problem": name})
    assert path.read_text("utf-8").splitlines()[-1].startswith(f"'{name},'{name},")
    assert name in set(load_runs(path).algorithm) & set(load_runs(path).problem)


@pytest.mark.parametrize("name", ["=1+1", "'mine", "NA", "<b>", 'a "b", c', "nsga3", "n_feasible"])
def test_a_bare_name_reads_as_it_stands(path, name):
    pd.read_csv(path).head(1).assign(algorithm=name).to_csv(path, index=False)
    assert load_runs(path).algorithm.item() == name


def test_two_spellings_that_tell_runs_apart_are_kept(path):
    path.write_text(FORMAT_1.replace("MOEA/D-2WA", "nsga-iii"))
    assert set(load_runs(path).algorithm) == {"NSGA-III", "nsga-iii"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_csv_file_gives_floats_back_exactly_after_a_kill_at_any_byte(tmp_path, encoding):
    path, values = tmp_path / "sheet.csv", [0.1 + 0.2, -5e-324, float("inf"), 1.234]

    def sheet():
        return CsvFile(path, ["=ε", "a", "A", "v"], kind="a sheet")

    sheet().append({"=ε": value, "v": 1} for value in values)
    whole = path.read_text("utf-8").encode(encoding)
    top = len("".join(path.read_text("utf-8").splitlines(True)[:1]).encode(encoding))
    for size in range(0 if encoding == "utf-8" else top, len(whole) + 1):
        path.write_bytes(whole[:size])
        sheet().append([{"=ε": 7.5, "v": 1}], sync=False)
        *kept, last = (record.number("=ε") for record in sheet().records())
        assert (kept, last) == (values[: len(kept)], 7.5)
        assert len(kept) >= whole[top:size].count(b"\n") - (size % 2 and encoding == "utf-16")


def test_a_column_that_the_file_lacks_is_refused_and_not_dropped(tmp_path):
    (path := tmp_path / "old.csv").write_text("a,v\n1,1\n")
    with pytest.raises(ValueError, match="no column 'b'"):
        CsvFile(path, ["a", "b", "v"], required=["a", "v"], kind="a sheet").append(
            [{"b": 2, "v": 1}]
        )
    assert path.read_text() == "a,v\n1,1\n"


def test_a_new_row_is_kept_as_it_will_be_read(path):
    file = runs_file.read(path)
    file.append(ROW | {"igd": 1 / 3})
    assert file.rows[-1]["igd"] == runs_file.read(path).rows[-1]["igd"] == 0.3333333333
