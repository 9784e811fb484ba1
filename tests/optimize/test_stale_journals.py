"""A journal whose values are no longer true is refused, and one that was only handled goes on."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from dpnsga3_core import Problem, minimize
from tests.support.own_problems import (  # noqa: F401
    assert_same_run,
    each_algorithm,
    problem,
    read_exactly,
    simulated,
)

pytestmark = pytest.mark.filterwarnings("error")
SMALL = {"pop_size": 8, "max_evals": 176, "seed": 1, "progress": False}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "journal.csv"


def written(source, setting, calls=None):
    """A problem whose function reads the global name `setting`, as in a notebook."""
    names = {"setting": setting, "calls": [] if calls is None else calls, "np": np}
    return simulated(eval(f"lambda x: calls.append(x) or ({source})", names))


CHANGES = {
    "string": ("x, [(0.5 if setting == 'low' else 1) - x.sum()]", "low", "high"),
    "bool": ("x, [(1 if setting else 0.5) - x.sum()]", False, True),
    "dict": ("x, [setting['need'] - x.sum()]", {"need": 0.5}, {"need": 1}),
    "Series": ("x, [setting.need - x.sum()]", *(pd.Series({"need": n}) for n in (0.5, 1))),
    "object": ("x, [setting.need - x.sum()]", *(SimpleNamespace(need=n) for n in (0.5, 1))),
    "max": ("x, [max(0, setting - x.sum())]", 0.5, 1),
    "slightly": ("x, [max(0, setting - x.sum())]", 0.5, 0.501),
    "never broken": ("x + [0, 1 - x[0]], [max(0, setting - x.sum())]", -1, 0.5),
    "tiny": ("[setting * x[0], x[1]], [0.5 - x.sum()]", 1e-13, 5e-13),
    "offset": ("[1e9 + setting * x[0], x[1]], [0.5 - x.sum()]", 1, 2),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_function_is_found_out(run, path, change):
    source, before, after = CHANGES[change]
    run(written(source, before), journal=path, **SMALL)
    stored, calls = path.read_bytes(), []
    with pytest.raises(ValueError, match="the functions have changed"):
        run(written(source, after, calls), journal=path, **SMALL)
    assert len(calls) <= 5 and path.read_bytes() == stored


@pytest.mark.parametrize("change", CHANGES)
def test_an_unchanged_function_is_only_rechecked(path, change):
    source, setting, _ = CHANGES[change]
    first = minimize(written(source, setting), journal=path, **SMALL)
    assert_same_run(minimize(written(source, setting, calls := []), journal=path, **SMALL), first)
    assert len(calls) == 5


@pytest.mark.parametrize(
    "read", ["float(np.loadtxt(setting))", "float(np.fromfile(setting, sep=' ')[0])"]
)
def test_a_file_that_the_function_reads(path, tmp_path, read):
    mine = written(f"x, [{read} - x.sum()]", str(limit := tmp_path / "limit.txt"))
    limit.write_text("0.5")
    minimize(mine, journal=path, **SMALL)
    limit.write_text("1")
    with pytest.raises(ValueError, match="have changed"):
        minimize(mine, journal=path, **SMALL)


def test_a_noisy_function_goes_on_with_a_warning(path):
    mine = written("x + setting.normal(0, 0.01, 2), [0.5 - x.sum()]", np.random.default_rng(0))
    first = minimize(mine, journal=path, **SMALL)
    with pytest.warns(UserWarning, match="another answer each time"):
        assert_same_run(minimize(mine, journal=path, **SMALL), first)


@pytest.mark.parametrize("sealed", [True, False], ids=["today's", "1.3.0's"])
def test_values_rounded_to_two_decimals(run, path, sealed):
    mine = written("x, [0.5 - x.sum()]", None)
    run(mine, journal=path, **SMALL)
    table = read_exactly(path).round({"f1": 2, "f2": 2, "g1": 2})
    table.assign(code=table.code if sealed else "c0123456789").to_csv(path, index=False)
    with pytest.raises(ValueError, match="were rounded or edited"):
        run(mine, journal=path, **SMALL)


def test_a_small_variable_as_a_spreadsheet_shows_it(run, path):
    mine = problem(lambda X: [X[:, 0], 1 - X[:, 0] + 1e5 * X[:, 1]], upper=[1, 1e-5])
    unbroken = run(mine, **SMALL)
    run(mine, journal=path, callback=lambda generation: generation.n_evals > 90, **SMALL)
    table = read_exactly(path)
    table.assign(x2=table.x2.map("{:.2E}".format)).to_csv(path, index=False)
    assert_same_run(run(mine, journal=path, **SMALL), unbroken)


@pytest.mark.parametrize("kept", [1, 3, 6, 10])
def test_a_torn_row_that_a_spreadsheet_padded(run, path, kept):
    unbroken = run(problem(), journal=path, **SMALL)
    *lines, last = path.read_text().splitlines()[:100]
    cells = last.split(",")
    torn = ",".join(cells[:kept])[:-1] + "," * (len(cells) - kept)
    path.write_text("\n".join([*lines, torn, ""]))
    result = run(problem(), journal=path, **SMALL)
    assert "98 evaluations came" in result.message
    assert_same_run(result, unbroken)


def test_a_file_moved_during_the_run(run, path, tmp_path):
    def move(generation):
        if generation.number == 3:
            path.rename(tmp_path / "moved.csv")

    with pytest.warns(UserWarning, match="was moved"):
        first = run(problem(), journal=path, callback=move, **SMALL)
    parts = [tmp_path / "moved.csv", path]
    assert pd.concat(map(pd.read_csv, parts)).evaluation.tolist() == list(range(1, 177))
    path.write_bytes(b"".join(part.read_bytes() for part in parts))
    again = run(problem(), journal=path, **SMALL)
    assert "176 evaluations came" in again.message
    assert_same_run(again, first)


def test_a_subclass_is_never_trusted(path):
    class Scaled(Problem):
        factor = 1

        def evaluate(self, X):
            F, G = super().evaluate(X)
            return F * self.factor, G

    mine = Scaled(lambda X: X, lower=[0, 0], upper=[1, 1])
    minimize(mine, journal=path, **SMALL)
    mine.factor = 2
    with pytest.raises(ValueError, match="have changed"):
        minimize(mine, journal=path, **SMALL)
