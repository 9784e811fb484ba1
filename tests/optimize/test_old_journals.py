"""A half-finished journal goes on whole, even if the run now breeds other children."""

import shutil
from pathlib import Path

import moocore
import numpy as np
import pandas as pd
import pytest

from dpnsga3_core import minimize
from dpnsga3_core._run.run import Run
from tests.support.old_journals import CASES, NARROW, PLUS, SETTINGS, STORED, file_name, shelf
from tests.support.own_problems import each_algorithm, problem, read_exactly  # noqa: F401
from tests.support.released import RELEASES

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*NaN or inf", "ignore:.*run differs")
FOLDER = RELEASES / "1.3.0/journals"


def change_path(monkeypatch, way):
    """As a later version might: one more random number, or one child fewer, in each generation."""
    breed, init = Run.breed, Run.__init__

    def other_start(run, *given):
        init(run, *given)
        run.rng.random()

    ways = {
        "start": ("__init__", other_start),
        "children": ("breed", lambda run, *broods: (run.rng.random(), breed(run, *broods))[1]),
        "size": ("breed", lambda run, first, *rest: breed(run, first[1:], *rest)),
    }
    if way:
        monkeypatch.setattr(Run, *ways[way])


@pytest.mark.parametrize("way", [None, "start", "children"])
@pytest.mark.parametrize(("algorithm", "whole"), CASES)
@pytest.mark.parametrize("release", ["1.3.0", "1.4.0"])
def test_a_released_journal(release, algorithm, whole, way, tmp_path, monkeypatch):
    change_path(monkeypatch, way)
    old = RELEASES / release / "journals" / file_name(algorithm, whole)
    path, stored = Path(shutil.copy(old, tmp_path)), read_exactly(old)
    result = minimize(shelf(seen := [], whole), algorithm, journal=path, **SETTINGS)

    assert f"{STORED} evaluations came" in result.message and len(stored) == STORED
    assert result.n_evals == STORED + len(seen) - 5  # five are rechecked
    shrinks = algorithm == "MOEA/D-2WA"  # so its last whole generation may end short of the budget
    assert 0 <= SETTINGS["max_evals"] - result.n_evals <= shrinks * (SETTINGS["pop_size"] - 1)
    assert path.read_bytes().startswith(old.read_bytes())
    assert pd.read_csv(path).evaluation.tolist() == list(range(1, result.n_evals + 1))
    np.testing.assert_allclose(result.F, shelf([], whole).evaluate(result.X)[0], rtol=1e-12)
    if whole:
        assert len({*seen, *zip(stored.width, stored.depth, strict=True)}) == result.n_evals
    if way:
        F = (stored[stored.g1 <= 0][["cost", "area"]] * [1, -1]).to_numpy()
        assert moocore.is_nondominated(np.vstack([result.F, F]), keep_weakly=True)[
            : len(result.F)
        ].all()

    again = minimize(shelf(seen := [], whole), algorithm, journal=path, **SETTINGS)
    assert len(seen) == 5 and f"{result.n_evals} evaluations came" in again.message


@pytest.mark.parametrize(("algorithm", "whole"), CASES)
def test_the_stored_solutions_become_parents(algorithm, whole, tmp_path, monkeypatch):
    change_path(monkeypatch, "start")
    path = shutil.copy(FOLDER / file_name(algorithm, whole), tmp_path)
    stored = read_exactly(path)[["width", "depth"]].to_numpy()
    with pytest.warns(UserWarning, match="run differs"):
        result = minimize(shelf([], whole), algorithm, journal=path, history=True, **SETTINGS)
    last = [each for each in result.history if each.n_evals <= STORED][-1]
    assert {*map(tuple, last.main.X)} <= {*map(tuple, stored)}


def test_a_journal_of_plus_from_before_it_followed_slopes(tmp_path):
    path, stored = Path(shutil.copy(FOLDER / NARROW, tmp_path)), read_exactly(FOLDER / NARROW)
    problem = shelf(seen := [], False, narrow=True)
    with pytest.warns(UserWarning, match="run differs"):
        result = minimize(problem, PLUS, journal=path, history=True, **SETTINGS)
    ends = np.array([each.n_evals for each in result.history])
    assert (np.diff(ends[ends <= STORED]) > 16).any()  # so stored rows stood in for its steps
    assert f"{STORED} evaluations came" in result.message and len(stored) == STORED
    assert result.n_evals == STORED + len(seen) - 5  # five are rechecked
    assert path.read_bytes().startswith((FOLDER / NARROW).read_bytes())
    last = result.population
    np.testing.assert_allclose(last.G, problem.evaluate(last.X)[1], atol=1e-12)


def test_a_journal_of_plus_from_1_4_0_that_holds_local_search(tmp_path):
    old = RELEASES / "1.4.0/journals" / NARROW
    path = Path(shutil.copy(old, tmp_path))
    result = minimize(shelf(seen := [], False, narrow=True), PLUS, journal=path, **SETTINGS)
    assert f"{STORED} evaluations came" in result.message
    assert result.n_evals == STORED + len(seen) - 5  # five are rechecked
    assert path.read_bytes().startswith(old.read_bytes())


def test_what_lies_beyond_the_last_generation_is_used_too(tmp_path, monkeypatch):
    calls, settings = [], SETTINGS | {"journal": tmp_path / "full.csv"}
    mine = problem(lambda X: calls.extend(X) or [X[:, 0], 1 - X[:, 0] + X[:, 1]])
    minimize(mine, **settings)
    change_path(monkeypatch, "size")
    result = minimize(mine, **settings)
    assert result.n_evals == len(calls) - 5 == 176 and "176 evaluations came" in result.message


def test_a_small_space_is_still_used_up_exactly(run, tmp_path, monkeypatch):
    calls, settings = [], {"journal": tmp_path / "small.csv", "pop_size": 6}
    mine = problem(
        lambda X: calls.extend(X) or [X[:, 0], X[:, 1] - X[:, 0]], upper=[7, 7], integers=True
    )
    run(mine, callback=lambda generation: generation.n_evals > 30, **settings)
    change_path(monkeypatch, "start")
    assert run(mine, **settings).stop == "exhausted"
    assert len({*map(tuple, calls)}) == len(calls) - 5 == 64


def test_stored_solutions_that_cannot_stand_in(tmp_path, monkeypatch):
    path = tmp_path / "half.csv"
    settings = SETTINGS | {"journal": path}
    minimize(problem(), callback=lambda generation: generation.number == 4, **settings)
    with pytest.raises(ValueError, match="repair= has changed"):
        minimize(problem(repair=lambda X: X / X.sum(axis=1, keepdims=True)), **settings)

    table = read_exactly(path)
    table.assign(x1=table.x1.mask(table.evaluation == 30, 0.123456789)).to_csv(path, index=False)
    with pytest.raises(ValueError, match="edited.*evaluation 30"):
        minimize(problem(), **settings)

    table.assign(x1=table.x1.round(3)).to_csv(path, index=False)
    change_path(monkeypatch, "start")
    with pytest.raises(ValueError, match="rounded"):
        minimize(problem(), **settings)
