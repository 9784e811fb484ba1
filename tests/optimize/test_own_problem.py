"""simulate=, names and signs, and runs that end early, for every algorithm."""

import ast
import pickle
import time

import moocore
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from dpnsga3_core import DPNSGA3, Problem, get_problem, hypervolume, minimize
from dpnsga3_core._run import best
from dpnsga3_core.course.drawing.plots import plot_result
from tests.support.own_problems import (  # noqa: F401
    assert_same_run,
    each_algorithm,
    problem,
    simulated,
    simulation,
    trade_off,
)

pytestmark = pytest.mark.filterwarnings("error")
NAMES = {"variable_names": ["width", "depth"], "objective_names": ["cost", "profit"]}


def test_a_simulation_is_called_once_for_each_evaluation(run):
    rows, batches = [], []
    single = run(simulated(lambda x: rows.append(x) or simulation(x)), max_evals=400)
    batched = simulated(lambda X: batches.extend(X) or simulation(X.T), vectorized=True)
    assert_same_run(single, run(batched, max_evals=400))
    assert_same_run(single, run(problem(constraints=lambda X: 0.2 - X[:, 0]), max_evals=400))
    assert len(rows) == len(batches) == single.n_evals


@pytest.mark.parametrize(
    ("rest", "G"),
    [([None], []), ([[]], []), ([-1], [-1]), ([[-1, 2], 3], [-1, 2, 2.5]), ([None, [-3]], [2.5])],
)
def test_a_simulations_constraints_and_equalities(rest, G):
    mine = simulated(lambda x: (x, *rest), tolerance=0.5)
    assert mine.evaluate([[0, 1], [1, 0]])[1].tolist() == [G, G]


@pytest.mark.parametrize("failure", [None, np.nan, (None, None), ([0, 0], np.nan), (np.inf, [])])
def test_a_simulation_that_fails(failure):
    calls = iter(range(1000))
    mine = simulated(lambda x: failure if next(calls) < 12 or x[0] < 0.5 else simulation(x))
    with pytest.warns(UserWarning, match="NaN or inf"):
        result = minimize(mine, max_evals=400, seed=1)
    assert result.success and result.population.X[:, 0].min() >= 0.5


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"objectives": None}, "objectives= or simulate="),
        ({"simulate": simulation}, "not both"),
        ({"objectives": None, "simulate": trade_off}, "a pair"),
        ({"objectives": None, "simulate": simulation}, "vectorized=False"),
        ({"objectives": None, "simulate": lambda X: list(X.T)}, "a pair"),
        ({"objectives": None, "simulate": lambda X: (X, X > 0)}, "g <= 0"),
        ({"maximize": ["profit"]}, "objective_names="),
        ({"maximize": ["profitt"], **NAMES}, "Did you mean 'profit'"),
        ({"maximize": [2]}, "from 0 to 1"),
        ({"maximize": [True]}, "1 values of True or False, for 2"),
        ({"maximize": [0.5]}, "by name or index"),
        ({"variable_names": ["a"]}, "1 names for 2"),
        ({"variable_names": "ab"}, "list of names"),
        ({"variable_names": ["a", 2]}, "must be text"),
        ({"variable_names": ["a", "a"]}, "used twice"),
        ({"variable_names": ["a", "f1"]}, "used twice"),
        ({"objective_names": ["a", "b", "c"]}, "3 names, but the function returned 2"),
        ({"objective_names": ["a"]}, "one name for each objective"),
    ],
)
def test_wrong_uses(changes, message):
    with pytest.raises((TypeError, ValueError), match=message) as caught:
        minimize(problem(**changes))
    assert not hasattr(caught.value, "result") or caught.value.result.n_evals <= 7


@pytest.mark.parametrize("maximize", ["profit", [1], [False, True]])
def test_names_and_signs(run, maximize):
    result = run(
        problem(lambda X: trade_off(X) * [1, -1], maximize=maximize, **NAMES), max_evals=400
    )
    assert_same_run(result, run(problem(), max_evals=400))
    table = result.table()
    assert list(table) == ["width", "depth", "cost", "profit"]
    assert_array_equal(table.profit, -(1 - table.width + table.depth))
    assert f"profit from {table.profit.min():.4g} to" in repr(result)


def test_named_answers_go_by_their_names_and_a_table_may_hold_the_constraints():
    mine = simulated(lambda x: ({"profit": x[1], "cost": x[0]}, -1 - x), **NAMES)
    table = minimize(mine, max_evals=200, seed=1).table(constraints=True)
    assert table.cost.equals(table.width) and table.g2.equals(-1 - table.depth)


@pytest.mark.parametrize("n_obj", [2, 3, 5])
def test_a_plot_has_the_users_names_and_signs(n_obj):
    names = ["$cost_$", "profit", "c", "d", "e"][:n_obj]
    mine = problem(
        lambda X: np.tile(X[:, :1], n_obj) - 10, objective_names=names, maximize="profit"
    )
    result = minimize(mine, pop_size=10, max_evals=200, seed=1)
    picture = plot_result(result)
    (panel,) = picture.axes
    assert picture.png()
    if n_obj > 3:
        assert panel.get_xticklabels()[1].get_text() == "profit\n(maximised)"
        assert all(float(text.get_text()) < -8 for text in panel.texts)
    else:
        assert panel.get_ylabel() == "profit (maximised)"
        assert panel.get_ylim()[0] < result.table().profit.min() < panel.get_ylim()[1] < -8


def watched(seen, at=None, error=None, **more):
    """A problem whose infeasible corner draws the population away while ε allows it."""

    def simulate(x):
        if len(seen) == at:
            raise error
        seen.append(x)
        return x, 1 - x.sum()

    return simulated(simulate, **more)


def assert_best_of(result, seen, n=20):
    X = np.array(seen)
    front = moocore.filter_dominated(X[X.sum(axis=1) >= 1]).tolist()
    assert len(result.X) == min(n, len(front)) and all(x in front for x in result.X.tolist())
    assert_array_equal(result.F, result.X)


def test_a_run_stopped_by_its_callback_returns_the_best_that_it_met(run):
    result = run(watched(seen := []), max_evals=1e5, callback=lambda each: each.number == 30)
    assert_best_of(result, seen)


@pytest.mark.parametrize("at", [3, 15, 777])
def test_an_interrupt_keeps_every_evaluation_that_had_finished(run, at):
    with pytest.warns(UserWarning, match="Interrupted"):
        result = run(watched(seen := [], at, KeyboardInterrupt), max_evals=1e5)
    assert result.n_evals == at and result.interrupted
    assert_best_of(result, seen)


def test_an_error_carries_the_run_so_far_its_seed_and_its_input(run):
    with pytest.raises(OSError) as caught:
        run(watched(seen := [], 777, OSError("no licence")), seed=None)
    error = pickle.loads(pickle.dumps(caught.value))
    assert caught.traceback[-1].name == "simulate" and error.result.n_evals == 777
    assert_best_of(error.result, seen)
    assert f"seed was {error.result.seed}" in error.__notes__[0]
    assert ast.literal_eval(error.__notes__[0].splitlines()[-1]) == error.X.tolist()
    run(watched(again := []), seed=error.result.seed)
    assert_array_equal(again[777], error.X)


def test_any_error_carries_the_run_so_far():
    def fail(*args):
        raise ZeroDivisionError

    for changes in ({"callback": fail}, {"algorithm": DPNSGA3(tournament=fail)}):
        with pytest.raises(ZeroDivisionError) as caught:
            minimize(problem(), **changes)
        assert caught.value.result.success and caught.value.result.stop == "error"
    with pytest.raises(ZeroDivisionError) as caught:
        minimize(problem(fail))
    assert "No evaluation" in repr(caught.value.result) and caught.value.result.table().empty


@pytest.mark.parametrize("n_obj", [3, 5])
def test_an_early_result_is_no_worse_than_the_population_however_long_the_run(n_obj, monkeypatch):
    monkeypatch.setattr(best, "BLOCK_ROWS", 500)
    benchmark = get_problem("C2DTLZ2", n_obj)
    result = minimize(benchmark, pop_size=40, seed=1, callback=lambda each: each.number == 100)
    held = result.population.F[result.population.feasible]
    assert len(result.F) == 40 and len(held) and (result.G <= 0).all()
    assert all((f >= result.F).all(axis=1).any() for f in held)
    assert_array_equal(benchmark.evaluate(result.X)[0].round(12), result.F.round(12))


def test_what_was_feasible_long_ago_is_not_forgotten(monkeypatch):
    monkeypatch.setattr(best, "BLOCK_ROWS", 200)
    tolerant = DPNSGA3(epsilon=lambda progress, cv0: np.inf)
    result = minimize(watched(seen := []), tolerant, pop_size=20, max_evals=3000, seed=1)
    assert not result.population.feasible.any()
    assert_best_of(result, seen)
    assert hypervolume(result.F, ref=[1, 1]) > 0.3


@pytest.mark.parametrize("vectorized", [False, True])
def test_the_time_limit(run, vectorized, monkeypatch):
    seen = []
    monkeypatch.setattr(time, "perf_counter", lambda: len(seen))  # an evaluation takes a second
    mine = problem(lambda X: seen.extend(X) or X, lambda X: 1 - X.sum(axis=1))
    result = run(mine if vectorized else watched(seen), max_seconds=100.5)
    assert result.stop == "time" and "max_seconds" in result.message
    assert 101 <= result.n_evals == len(seen) <= (140 if vectorized else 101)
    assert_best_of(result, seen)
    assert run(problem(), max_evals=200, max_seconds=1e6).stop == "budget"


def test_a_time_limit_shorter_than_one_evaluation(run):
    assert run(simulated(), max_seconds=1e-9).n_evals == 1


@pytest.mark.parametrize("seed", range(1, 7))
@pytest.mark.parametrize("n_obj", [2, 4])
def test_the_result_holds_the_best_value_found_for_each_objective(run, n_obj, seed, monkeypatch):
    monkeypatch.setattr(best, "BLOCK_ROWS", 400)
    seen = []

    def simulate(X):
        F = ((X[:, None, :] / [5, 1, 1, 1] - np.eye(4)[:n_obj]) ** 2).sum(axis=2)
        g = abs(X[:, 1:].sum(axis=1) - 1) - 0.05
        seen.extend(F[g <= 0])
        return F, g

    mine = Problem(simulate=simulate, lower=[0] * 4, upper=[5, 1, 1, 1], integers=[0])
    result = run(mine, pop_size=20, max_evals=1500, seed=seed)
    assert_array_equal(result.F.min(axis=0), np.min(seen, axis=0))
