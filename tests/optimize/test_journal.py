"""journal=: a run that is cut off goes on, and a file that is not its own is left alone."""

import csv
import io
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from dpnsga3_core import DPNSGA3, minimize
from tests.support.own_problems import assert_same_run, each_algorithm, problem, simulated  # noqa: F401

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*NaN or inf")
SMALL = {"pop_size": 10, "max_evals": 200, "seed": 1, "progress": False}
FORMAT_1 = Path(__file__).parents[1] / "data/journal-format-1.csv"


def gears(seen, crash_at=None, scale=2.0, **changes):
    def simulate(x):
        if len(seen) == crash_at:
            raise ConnectionError
        seen.append(tuple(x))
        return None if x[0] > 0.9 else ([scale * x[0], x[0] - x[1] / 7], [0.2 - x[0], -1.0])

    facts = {"variable_names": ["width", "teeth"], "objective_names": ["cost", "life"]}
    facts |= {"upper": [1, 40], "integers": "teeth", "maximize": "life"}
    return simulated(simulate, **facts | changes)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "new földer" / "evaluations.csv"


@pytest.fixture
def half(path):
    """The bytes of a journal whose run crashed halfway."""
    with pytest.raises(ConnectionError):
        minimize(gears([], crash_at=105), journal=path, **SMALL)
    return path.read_bytes()


def test_after_each_crash_the_same_call_goes_on_and_repeats_five_at_most(run, path):
    seen, settings = [], {"journal": path, "seed": None, "max_evals": 400}
    for crash_at in (5, 30, 37, 250):
        with pytest.raises(ConnectionError):
            run(gears(seen, crash_at), **settings)
    result = run(gears(seen), **settings)
    assert len(set(seen)) == result.n_evals >= len(seen) - 4 * 5
    assert "evaluations came from the journal" in result.message
    assert_same_run(result, run(gears([]), max_evals=400, seed=result.seed))
    assert_same_run(result, run(gears(seen, crash_at=len(seen) + 5), **settings))


def test_the_file_has_the_users_names_and_signs(path):
    minimize(gears(seen := []), journal=path, **SMALL)
    table = pd.read_csv(path)
    assert list(table)[:7] == ["evaluation", "width", "teeth", "cost", "life", "g1", "g2"]
    assert_allclose(table[["width", "teeth"]], seen, rtol=1e-12)
    assert table.evaluation.tolist() == list(range(1, 201)) and table.teeth.dtype == int
    assert_allclose(table.life, (table.width - table.teeth / 7).where(table.width <= 0.9))


def test_a_real_kill(path):
    script = """if True:
        import os, sys
        from dpnsga3_core import Problem, minimize
        def simulate(x, calls=[]):
            calls.append(x)
            return os._exit(9) if len(calls) > 77 else (x, 1 - x.sum())
        mine = Problem(simulate=simulate, lower=[0, 0], upper=[1, 1], vectorized=False)
        minimize(mine, journal=sys.argv[1], pop_size=10, max_evals=200, seed=1)"""
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 9
    mine = simulated(lambda x: (x, 1 - x.sum()))
    result = minimize(mine, journal=path, **SMALL)
    assert "77 evaluations came" in result.message
    assert_same_run(result, minimize(mine, **SMALL))


def test_a_file_cut_at_any_byte_ends_as_the_whole_one(path):
    settings = SMALL | {"pop_size": 4, "max_evals": 16, "journal": path}
    unbroken, whole = minimize(gears([]), **settings), path.read_bytes()
    for end in [*range(0, 200, 7), *range(len(whole) - 100, len(whole) - 1, 7)]:
        path.write_bytes(whole[:end])
        assert_same_run(minimize(gears([]), **settings), unbroken)
        assert path.read_bytes() == whole


def test_batches_with_no_names_and_rows_that_finish_out_of_order(path):
    def make(seen):
        return problem(lambda X: seen.extend(X) or X, equalities=lambda X: X[:, 0] - X[:, 1])

    with ThreadPoolExecutor(3) as threads:
        unbroken = minimize(make([]), journal=path, jobs=threads, **SMALL)
    header, *rows = path.read_text().splitlines(keepends=True)
    path.write_text("".join([header, *rows[::-1][::2]]))
    assert_same_run(minimize(make(seen := []), journal=path, **SMALL), unbroken)
    assert len(seen) == 5 + 100
    assert_same_run(minimize(make(seen := []), journal=path, **SMALL), unbroken)
    assert len(seen) == 5


def test_the_time_limit_is_not_spent_on_what_the_journal_holds(path, half):
    result = minimize(gears([]), journal=path, max_seconds=1e-9, **SMALL)
    assert (result.stop, result.n_evals) == ("time", 106)


@pytest.mark.parametrize(
    ("changes", "settings", "message"),
    [
        ({"upper": [1, 41]}, {}, "another problem"),
        ({"maximize": None}, {}, "another problem"),
        ({"integers": None}, {}, "another problem"),
        ({"name": "other"}, {}, "another problem"),
        ({"objective_names": None, "maximize": 1}, {}, "another problem"),
        ({"scale": 2.5}, {}, "another problem: the functions have changed"),
        ({}, {"seed": 2}, "seed 1 and not 2"),
        ({}, {"max_evals": 400}, "max_evals 200 and not 400"),
        ({}, {"pop_size": 12}, "pop_size 10 and not 12"),
        ({}, {"algorithm": "NSGA-III"}, "algorithm"),
        ({}, {"algorithm": DPNSGA3(epsilon=lambda progress, cv0: 0)}, "epsilon=own"),
        ({}, {"initial": [[0.5, 3]]}, "initial="),
    ],
)
def test_another_runs_journal_is_refused_and_untouched(path, half, changes, settings, message):
    path.write_bytes(half[:-9])
    with pytest.raises(ValueError, match=message):
        minimize(gears(seen := [], **changes), journal=path, **SMALL | settings)
    assert path.read_bytes() == half[:-9]
    assert len(seen) == 5 * ("scale" in changes or "initial" in settings)


def test_a_function_that_was_only_mended_goes_on_after_a_check(path, half):
    seen, old = [], gears([]).user_functions.by_role["simulate"]
    mended = gears([])
    mended.user_functions.by_role["simulate"] = lambda x: seen.append(x) or old(x)
    result = minimize(mended, journal=path, **SMALL)
    assert len(seen) == 200 - 105 + 5 and "5 were repeated" in result.message


def test_a_journal_in_use(path):
    def second_run(generation):
        before = path.read_bytes()
        with pytest.raises(ValueError, match="in use"):
            minimize(gears([]), journal=path, **SMALL)
        return path.read_bytes() == before

    assert minimize(gears([]), journal=path, callback=second_run, **SMALL).stop == "callback"


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: "my,own,data\n1,2,3\n", "not a journal"),
        (lambda text: "a note with no line end", "not a journal"),
        (lambda text: text.replace(",1\n", ",2\n"), "newer dpnsga3"),
        (lambda text: text.replace("\n50,", "\n51,"), "there twice"),
        (lambda text: text.replace("-1.0", "much", 1), "line 2: g2 is 'much'"),
    ],
)
def test_a_doubtful_file_is_refused_and_untouched(path, half, spoil, message):
    path.write_text(text := spoil(half.decode()))
    with pytest.raises(ValueError, match=message):
        minimize(gears([]), journal=path, **SMALL)
    assert path.read_text() == text


def test_what_is_no_file(tmp_path):
    for journal, message in [(True, "name a file"), (tmp_path, "is a folder")]:
        with pytest.raises((TypeError, ValueError), match=message):
            minimize(gears([]), journal=journal)


def reordered(text):
    rows = [[*row[::-1], "a note"] for row in csv.reader(io.StringIO(text))]
    return "".join(",".join(row) + "\n" for row in rows).encode()


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace(",", ";").replace(".", ",").encode(),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: ("My run\n\n" + text.replace("\n", "\n\n").replace("nan", "NA")).encode(),
        lambda text: text.upper().replace("MAX_EVALS", "Max Evals").encode(),
        lambda text: (text + text).encode(),
        reordered,
    ],
)
def test_a_journal_saved_again_by_a_spreadsheet(path, half, resave):
    path.write_bytes(resave(half.decode()))
    unbroken = minimize(gears([]), **SMALL)
    for expected in (5 + 95, 5):  # five are rechecked each time
        assert_same_run(minimize(gears(seen := []), journal=path, **SMALL), unbroken)
        assert len(seen) == expected


def test_rounded_numbers_lose_no_evaluation(path):
    settings = SMALL | {"max_evals": 3000, "journal": path}
    exact = minimize(problem(), **settings)
    pd.read_csv(path).to_csv(path, index=False, float_format="%.6g")
    with pytest.warns(UserWarning, match="were rounded"):
        result = minimize(problem(), **settings)
    assert "3,000 evaluations came" in result.message and len(result.F) == len(exact.F)
    assert_allclose(result.F, problem().evaluate(result.X)[0], atol=1e-5)


def test_awkward_names_stay_text_and_read_back(path):
    names = {"variable_names": ["=1+1", "seed"], "objective_names": ["D, in €", "g1"]}
    mine = gears(seen := [], integers=1, maximize=1, **names)
    assert_same_run(*(minimize(mine, journal=path, **SMALL) for _ in range(2)))
    header = path.read_text(encoding="utf-8").splitlines()[0]
    assert header.startswith('evaluation,\'=1+1,seed,"D, in €",g1,g1_too,g2,') and len(seen) == 205


def test_format_1_is_still_read_whole(tmp_path):
    path = shutil.copy(FORMAT_1, tmp_path)
    result = minimize(gears(seen := []), journal=path, **SMALL | {"max_evals": 60})
    assert "45 evaluations came" in result.message and result.n_evals == 60 and len(seen) <= 20
    assert Path(path).read_bytes().startswith(FORMAT_1.read_bytes())
    assert_allclose(result.F, gears([]).evaluate(result.X)[0])
    assert np.isfinite(result.F).all()
