"""Whole-number variables, and pymoo's kinds of variable, for every algorithm."""

import itertools
import runpy
from pathlib import Path

import moocore
import numpy as np
import pytest
from numpy.testing import assert_allclose
from pymoo.core.problem import ElementwiseProblem
from pymoo.core.problem import Problem as Theirs
from pymoo.core.variable import Binary, Choice, Integer, Real
from pymoo.problems import get_problem
from pymoo.problems.multi.clutch import Clutch

from dpnsga3_core import hypervolume, minimize
from dpnsga3_core.algorithm import Search
from dpnsga3_core.algorithm.integers import jump
from dpnsga3_core.problems import PymooProblem
from tests.support.own_problems import each_algorithm, problem  # noqa: F401

pytestmark = pytest.mark.filterwarnings("error")
knapsack = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks/own_problem.py"))["knapsack"]


def test_the_knapsacks_exact_front_against_trying_every_pack():
    small, front = knapsack(0, n_items=12)
    F, G = small.evaluate(list(itertools.product([0, 1], repeat=12)))
    assert sorted(moocore.filter_dominated(F[G[:, 0] <= 0]).tolist()) == sorted(front.tolist())


def test_a_knapsack_of_40_items(run):
    mine, front = knapsack(0)
    result = run(mine, pop_size=None, max_evals=20_000)
    assert 0.97 < hypervolume(result.F, ref=[0, 0]) / hypervolume(front, ref=[0, 0]) <= 1


@pytest.mark.parametrize("integers", [True, ["x1", 2], [False, True, False]])
def test_the_function_sees_whole_numbers_and_nothing_twice(run, integers):
    seen = []
    mine = problem(
        lambda X: seen.extend(X) or [X[:, 0] + X[:, 1], (X[:, 0] - 9) ** 2 + abs(X[:, 2] - 700)],
        lower=[-3.5, 0, 0],
        upper=[20.5, 1, 1000],
        integers=integers,
    )
    result, X = run(mine, max_evals=3000), np.array(seen)
    assert (X % 1 == 0).all(axis=0).tolist() == mine.integers.tolist()
    assert (mine.lower <= X).all() and (mine.upper >= X).all() and X[:, 0].min() >= -3.5
    assert len(np.unique(X, axis=0)) == len(X) == result.n_evals
    assert result.F[:, 1].min() < 3
    assert [kind.kind == "i" for kind in result.table().dtypes[:3]] == mine.integers.tolist()


@pytest.mark.parametrize("upper", [[0, 0], [1, 1], [4, 2], [9, 29]])
def test_a_small_space_is_tried_once_over_and_gives_its_exact_front(run, upper):
    seen = []
    mine = problem(
        lambda X: seen.extend(X.tolist()) or [X[:, 0], X[:, 1] - X[:, 0]],
        upper=upper,
        integers=True,
    )
    result = run(mine)
    assert sorted(seen) == [[a, b] for a in range(upper[0] + 1) for b in range(upper[1] + 1)]
    assert result.stop == "exhausted" and "Every possible" in result.message
    assert result.X.tolist() == [[a, 0] for a in range(upper[0] + 1)]


def test_a_jump_always_moves_within_the_bounds_and_can_reach_every_value():
    x, ends = np.tile(np.arange(6.0), 500), np.ones(3000)
    moved = jump(x, 0 * ends, 5 * ends, np.random.default_rng(0))
    assert set(zip(x, moved, strict=True)) == set(itertools.permutations(range(6), 2))


def test_a_sample_is_even_up_to_both_bounds():
    X = problem(upper=[2, 1], integers=[0]).sample(9000, np.random.default_rng(0))
    assert_allclose(np.bincount(X[:, 0].astype(int)), 3000, rtol=0.06)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"integers": [2]}, "from 0 to 1"),
        ({"integers": [1, 1]}, "twice"),
        ({"integers": ["teeth"]}, "variable_names="),
        ({"integers": [1.0]}, "by name or index"),
        ({"integers": [True]}, "for 2 variables"),
        ({"integers": 0, "lower": [0.2, 0], "upper": [0.8, 1]}, "no whole number"),
        ({"integers": 0, "upper": [1e18, 1]}, r"2\*\*53"),
    ],
)
def test_wrong_uses(changes, message):
    with pytest.raises((TypeError, ValueError), match=message):
        problem(**changes)


def test_a_fraction_never_reaches_the_function():
    mine = problem(pytest.fail, integers=[1])
    with pytest.raises(ValueError, match="variable 1 = 0.5, but that variable is an integer"):
        minimize(mine, initial=[[0.5, 0.5]])
    with pytest.raises(ValueError, match="Variable 1 is an integer"):
        Search(mine, 2, 9, np.random.default_rng(0)).breed(np.array([[0.5, 0.5]]))


def test_pymoos_clutch(run):
    result = run(Clutch(), max_evals=1000)
    Clutch()._evaluate(result.X.astype(int), out := {})
    assert result.success and (out["G"] <= 0).all()
    assert_allclose(result.F, out["F"])


def test_pymoo_neither_drops_a_mask_nor_reshapes_a_table():
    class Given(Theirs):
        def _evaluate(self, X, out):
            out["F"] = self.data["f"](X)

    def given(f):
        return PymooProblem(Given(n_var=2, n_obj=2, xl=0, xu=1, f=f))

    F, _ = given(lambda X: [np.ma.sqrt(X[:, 0] - 1), X[:, 1]]).evaluate([[0, 0], [1, 1]])
    assert_allclose(F, [[np.nan, 0], [0, 1]])
    with pytest.raises(ValueError, match=r"shape \(7, 2\)"):
        minimize(given(np.transpose))


@pytest.mark.parametrize("vtype", [None, np.float64, np.float32, int, np.int32, bool, np.bool_])
def test_pymoo_gets_its_own_type(vtype):
    class Typed(Theirs):
        def _evaluate(self, X, out):
            assert X.dtype.kind == np.dtype(vtype).kind
            out["F"] = [X[:, :5].sum(axis=1), 5 - X[:, :5].sum(axis=1) + X[:, 5]]

    assert minimize(Typed(n_var=12, n_obj=2, xl=0, xu=1, vtype=vtype), max_evals=400).success


def test_pymoos_named_variables(run):
    class Mixed(ElementwiseProblem):
        def _evaluate(self, x, out):
            assert [type(x[name]) for name in self.vars] == [float, int, bool, str][: len(x)]
            out["F"] = [x["r"], x.get("n", 2) + x.get("on", 0) + len(x.get("metal", "")) - x["r"]]

    kinds = {"r": Real(bounds=(0, 1)), "n": Integer(bounds=(2, 9)), "on": Binary()}
    kinds["metal"] = Choice(options=["copper", "tin", "steel"])
    table = run(Mixed(vars=kinds, n_obj=2), max_evals=800).table()
    assert table[["n", "on", "metal"]].mode().iloc[0].tolist() == [2, 0, "tin"]
    assert run(Mixed(vars={"r": kinds["r"]}, n_obj=2), max_evals=100).success


def test_a_pymoo_problem_has_its_own_name_and_its_front_only_when_asked(monkeypatch):
    theirs = get_problem("mw4")
    monkeypatch.setattr(theirs, "pareto_front", pytest.fail)
    assert minimize(theirs, max_evals=200).problem == "pymoo MW4"
    zdt1 = PymooProblem(get_problem("zdt1"))
    front = zdt1.pareto_front()
    assert zdt1.name == "ZDT1" and np.allclose(front[:, 1], 1 - np.sqrt(front[:, 0]))
    with pytest.raises(ValueError, match="not known"):
        PymooProblem(Theirs(n_var=2, n_obj=2, xl=0, xu=1)).pareto_front()
    with pytest.raises(ValueError, match="xl= and xu="):
        minimize(Theirs(n_var=2, n_obj=2))
