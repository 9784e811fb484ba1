"""What users bring to `Problem` and `minimize`, for every algorithm."""

import _thread
import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from dpnsga3_core import DPNSGA3, Problem, get_problem, hypervolume, igd, minimize
from tests.support.own_problems import assert_same_run, each_algorithm, problem, trade_off  # noqa: F401

pytestmark = pytest.mark.filterwarnings("error")
LINE = np.column_stack([np.linspace(0, 1, 200), np.linspace(1, 0, 200)])


@pytest.mark.parametrize(
    "third", [lambda X: 0 * X[:, 0] + 7, lambda X: X[:, 0]], ids=["constant", "twin"]
)
def test_a_constant_or_repeated_objective(run, third):
    result = run(
        problem(lambda X: np.column_stack([trade_off(X), third(X)])), pop_size=91, max_evals=9000
    )
    assert igd(result.F[:, :2], LINE) < 0.05


@pytest.mark.parametrize(
    ("scale", "shift"), [([1e6, 1, 1e-3], 0), (1, -1000)], ids=["scaled", "negative"]
)
def test_units_do_not_matter(run, scale, shift):
    base = get_problem("C2DTLZ2")
    box = {"lower": base.lower, "upper": base.upper}
    moved = Problem(
        lambda X: base.evaluate(X)[0] * scale + shift, lambda X: base.evaluate(X)[1], **box
    )
    plain, odd = (run(each, pop_size=91, max_evals=20_000).F for each in (base, moved))
    assert igd((odd - shift) / scale, base.pareto_front()) < 1.15 * igd(plain, base.pareto_front())


def test_a_front_of_one_point_and_a_population_of_duplicates(run):
    assert len(run(problem(lambda X: [X[:, 0], X[:, 0]])).F) == 1
    assert run(problem(lower=[0.5, 0], upper=[0.5, 0])).X.tolist() == [[0.5, 0]]
    result = run(problem(), initial=np.full((20, 2), 0.5))
    assert len(np.unique(result.F, axis=0)) == len(result.F) > 5


def test_no_constraints(run):
    result = run(problem())
    assert result.G.shape == (len(result.X), 0) and igd(result.F, LINE) < 0.04
    assert result.success and "2 from" in repr(result)


def test_nothing_is_feasible(run):
    result = run(problem(constraints=lambda X: 2 + X[:, 1]))
    assert not result.success and result.X.shape == (0, 2) and len(result.population) == 20
    assert "violation is 2" in result.message and "population" in result.message
    assert np.isnan(igd(result.F, LINE)) and np.isnan(hypervolume(result.F, LINE))


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("where", ["objectives", "constraints"])
def test_broken_rows_are_counted_and_left_out(run, bad, where):
    counts = []

    def spoil(X, values):
        counts.append((X[:, 0] > 0.3).sum())
        return np.where(X[:, :1] > 0.3, bad, values)

    healthy = trade_off if where == "objectives" else lambda X: X - 2
    with pytest.warns(UserWarning, match="NaN or inf") as caught:
        result = run(problem(**{where: lambda X: spoil(X, healthy(X))}))
    assert len(caught) == 1 and str(caught[0].message).startswith(f"{sum(counts)} of ")
    assert result.success and (result.population.X[:, 0] <= 0.3).all()


def test_whole_broods_may_break_but_not_the_whole_start(run):
    calls = iter(range(10**6))
    with pytest.warns(UserWarning):
        assert run(problem(lambda X: trade_off(X) * (1 if next(calls) < 2 else np.nan))).success
    with pytest.raises(ValueError, match="NaN or inf for all"):
        run(problem(lambda X: X * np.nan))


@pytest.mark.parametrize("kind", [list, tuple])
def test_columns_and_a_flat_constraint_and_one_at_a_time(run, kind):
    forms = [
        problem(trade_off, lambda X: 0.2 - X[:, :1]),
        problem(lambda X: kind(trade_off(X).T), lambda X: 0.2 - X[:, 0]),
        problem(lambda x: kind([x[0], 1 - x[0] + x[1]]), lambda x: 0.2 - x[0], vectorized=False),
    ]
    first, *others = (run(each).X for each in forms)
    assert first[:, 0].min() >= 0.2 and all(np.array_equal(first, each) for each in others)


def test_an_equality_holds_within_its_tolerance(run):
    result = run(problem(equalities=lambda X: X[:, 1] - 0.5, tolerance=0.01))
    assert result.success and abs(result.X[:, 1] - 0.5).max() <= 0.01


@pytest.mark.parametrize("pop_size", [2, 7, 8, 20])
@pytest.mark.parametrize("n_obj", [2, 7])
def test_a_transposed_answer_is_never_reshaped(run, pop_size, n_obj):
    with pytest.raises(ValueError, match=r"shape \(\d+, \w+\).*got"):
        run(problem(lambda X: np.array([X[:, 0]] * n_obj)), pop_size=max(pop_size, n_obj))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"objectives": lambda X: np.tile(X[:, :1], 2 + (len(X) > 7))},
            r"expected shape \(\d+, 2\), got \(\d+, 3\)",
        ),
        ({"objectives": lambda x: [x[0], 1 - x[0]]}, "vectorized=False"),
        ({"objectives": lambda x: [float(x[0]), float(x[1])]}, "vectorized=False"),
        ({"objectives": lambda x: [np.sum(x), np.sum(x**2)]}, "vectorized=False"),
        ({"objectives": lambda x: [x[0], x[1]] if x[0] > 0.5 else [0, 0]}, "vectorized=False"),
        ({"constraints": lambda x: x[0] + x[1] - 1}, "vectorized=False"),
        ({"constraints": lambda X: X[:, 0] < 0.5}, "g <= 0"),
        ({"constraints": lambda X: [X[:, 1], X[:, 0] < 0.5]}, "g <= 0"),
        ({"objectives": list, "constraints": lambda x: x[0] < 0.5, "vectorized": False}, "g <= 0"),
        ({"objectives": lambda X: None}, "returned None"),
        ({"objectives": lambda X: X + 1j}, "real numbers"),
        ({"objectives": lambda X: X[:, 0]}, "scipy.optimize"),
        ({"objectives": lambda X: np.tile(X, 26)}, "limit is 50"),
        ({"objectives": [trade_off]}, "one function"),
        ({"objectives": lambda X: (trade_off(X), X[:, 0])}, "simulate="),
        ({"objectives": lambda X: trade_off(X).tolist()}, "list of rows"),
        ({"objectives": lambda X: [X[:, 0], 1.0]}, "np.full"),
        ({"objectives": lambda X: {"a": X[:, 0], "b": X[:, 1]}}, "as a list"),
        ({"objectives": lambda X: X.astype(str).astype(object)}, "real numbers"),
        ({"constraints": lambda X: pd.DataFrame({"a": X[:, 0], "b": X[:, 0] < 1})}, "g <= 0"),
        ({"objectives": lambda x: (x, [0.0]), "vectorized": False}, "simulate="),
        ({"objectives": lambda x: None, "vectorized": False}, "for all .* `return`"),
        ({"lower": range(10**7), "upper": range(10**7)}, "limit is 1,000,000 variables"),
        ({"lower": np.ma.array([0, 0], mask=[0, 1])}, "variable 1"),
        ({"lower": [0, 2]}, "variable 1"),
        ({"lower": [0, None]}, "variable 1"),
        ({"upper": [np.inf, 1]}, "variable 0"),
        ({"upper": [1, np.nan]}, "variable 1"),
        ({"upper": [1, 1, 1]}, "variable 2"),
        ({"lower": None}, "each variable"),
        ({"vectorised": False}, "Did you mean 'vectorized'"),
    ],
)
def test_a_faulty_problem(run, changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        run(problem(**changes))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"initial": [[0.5, 1.5]]}, "variable 1"),
        ({"initial": [[0.5, np.nan]]}, "variable 1"),
        ({"initial": [[0.5] * 3]}, r"shape \(n, 2\)"),
        ({"initial": np.zeros((99, 2))}, "99 rows"),
        ({"initial": [[0.5, 1.000001]]}, r"= 1.000001, outside"),
        ({"initial": np.ma.masked_less([[0.5, 0.1]], 0.2)}, "variable 1"),
        ({"max_seconds": 0}, "above 0"),
        ({"max_seconds": np.nan}, "above 0"),
        ({"max_seconds": "00:01:00"}, "number of seconds"),
        ({"pop_size": 1}, "at least 2"),
        ({"pop_size": 20.5}, "whole number"),
        ({"pop_size": 10_001}, "10,000"),
        ({"max_evals": 19}, "first population"),
        ({"max_evals": "many"}, "whole number"),
        ({"max_evals": 1e8, "history": True}, "1 GB"),
        ({"seed": -1}, "seed"),
        ({"max_eval": 5}, "Did you mean 'max_evals'"),
    ],
)
def test_faulty_settings(run, settings, message):
    with pytest.raises((ValueError, TypeError), match=message):
        run(problem(), **settings)


def test_mistyped_names(run):
    with pytest.raises(ValueError, match="Did you mean 'C1DTLZ3'"):
        get_problem("C1DLTZ3")
    with pytest.raises(ValueError, match="Did you mean 'C-TAEA'"):
        minimize(problem(), "CTEA")
    with pytest.raises(TypeError, match="Did you mean 'epsilon'"):
        DPNSGA3(epsilom=None)
    with pytest.raises(TypeError, match="get_problem"):
        run("MW4")
    with pytest.raises(ValueError, match="number of objectives, 5"):
        run(get_problem("MW4", 5), pop_size=4)


@pytest.mark.parametrize(
    ("target", "keyword", "advice"),
    [
        (minimize, "verbose", "'progress'"),
        (minimize, "random_state", "'seed'"),
        (minimize, "n_jobs", "'jobs'"),
        (minimize, "x0", "'initial'"),
        (minimize, "n_gen", "generations x pop_size"),
        (minimize, "termination", "max_seconds="),
        (minimize, "bounds", "describes the problem"),
        (minimize, "colour", "It takes problem, algorithm"),
        (Problem, "bounds", r"lower=\[...\] and upper="),
        (Problem, "xl", "'lower'"),
        (Problem, "n_obj", "Leave it out"),
        (Problem, "maximise", "'maximize'"),
        (Problem, "elementwise", "vectorized=False"),
        (DPNSGA3, "pop_size", "pass it to minimize"),
    ],
)
def test_other_libraries_keywords_point_to_ours(target, keyword, advice):
    with pytest.raises(TypeError, match=advice):
        target(**{keyword: 1})


def test_no_guess_where_nothing_is_close():
    with pytest.raises(ValueError, match="'SPEA2'. The choices"):
        minimize(problem(), "SPEA2")
    with pytest.raises(TypeError, match="as keywords: max_evals"):
        minimize(problem(), "NSGA-III", ("n_gen", 100))


def test_too_many_numbers_are_refused_before_any_evaluation(run):
    wide = problem(pytest.fail, lower=np.zeros(10**4), upper=np.ones(10**4))
    with pytest.raises(ValueError, match="limit is 50,000,000 numbers"):
        run(wide, pop_size=10_000, max_evals=1e5)


FORMS = {
    "columns of (n, 1)": lambda F: [F[:, :1], F[:, 1:]],
    "one such column": lambda F: (F[:, :1], F[:, 1]),
    "objects": lambda F: F.astype(object),
    "columns of objects": lambda F: list(F.astype(object).T),
    "nullable frame": lambda F: pd.DataFrame(F).astype("Float64"),
    "nullable series": lambda F: [pd.Series(column, dtype="Float64") for column in F.T],
    "None": lambda F: np.where(np.isnan(F), None, F),
    "masked": lambda F: np.ma.array(np.nan_to_num(F, nan=-5), mask=np.isnan(F)),
    "masked columns": lambda F: [np.ma.array(np.nan_to_num(f), mask=np.isnan(f)) for f in F.T],
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("role", ["objectives", "constraints", "equalities"])
def test_every_form_of_table_gives_its_numbers_and_nan_for_the_missing(form, role):
    X = np.array([[0.1, 0.2], [np.nan, 0.4], [0.5, 0.6]])
    F, G = problem(**{role: FORMS[form]}, tolerance=0).evaluate(X)
    assert_array_equal(F if role == "objectives" else G, X)


@pytest.mark.parametrize(
    "form",
    [
        lambda x: [x[:1], x[1]],
        lambda x: x[None],
        lambda x: x[:, None],
        lambda x: pd.Series(x, dtype="Float64"),
        lambda x: [np.ma.masked if np.isnan(each) else each for each in x],
        lambda x: [None if np.isnan(each) else each for each in x],
    ],
)
def test_every_form_of_row(form):
    X = np.array([[0.1, 0.2], [np.nan, 0.4]])
    assert_array_equal(problem(form, vectorized=False).evaluate(X)[0], X)


def test_masked_values_never_reach_the_front(run):
    with pytest.warns(UserWarning, match="NaN or inf"):
        result = run(problem(lambda X: [np.ma.sqrt(X[:, 0] - 0.3), 1 - X[:, 0]]), max_evals=400)
    assert result.success and result.population.X[:, 0].min() >= 0.3
    with pytest.warns(UserWarning, match="np.ma.column_stack"):
        problem(lambda X: np.column_stack([np.ma.sqrt(X[:, 0] - 1), X[:, 1]])).evaluate([[0, 0]])


@pytest.mark.parametrize("reused", [False, True])
def test_one_rows_functions_are_called_before_the_next_rows(run, reused):
    state, out = {}, np.zeros(2)

    def objectives(x):
        state["stress"], out[:] = 0.5 - x[0], x
        return out if reused else x

    mine = problem(objectives, lambda x: state["stress"], vectorized=False)
    final = run(mine, max_evals=400).population
    assert_array_equal(final.G[:, 0], 0.5 - final.X[:, 0])
    assert_array_equal(final.F, final.X)


@pytest.mark.parametrize("lone", [None, np.nan, np.inf, [np.nan]])
@pytest.mark.parametrize("role", ["objectives", "constraints"])
def test_a_lone_nan_or_none_is_a_broken_row_even_at_the_start(run, lone, role):
    calls = []

    def failing(x):
        calls.append(len(calls) < 9 or x[0] > 0.8)
        return lone if calls[-1] else x - 2

    mine = problem(**{"objectives": list, role: failing}, vectorized=False)
    with pytest.warns(UserWarning) as caught:
        result = run(mine, max_evals=200)
    assert str(caught[0].message).startswith(f"{sum(calls)} of {len(calls)} ")
    assert_array_equal(result.population.F, result.population.X - 2 * (role == "objectives"))


def test_a_callback_may_write_into_what_it_gets(run):
    def vandal(generation):
        for part in filter(None, [generation.main, generation.auxiliary, generation.offspring]):
            part.F[:, 0] *= -1
            part.X[:] = 9

    harmed = run(problem(), callback=vandal, history=True, max_evals=400)
    assert_same_run(harmed, run(problem(), max_evals=400))
    assert harmed.history[1].main.X.max() <= 1


def test_initial_may_be_float32_a_table_or_an_earlier_run(run):
    mine = problem(upper=[0.1, 0.7], variable_names=["a", "b"])
    start = run(mine, initial=np.float32([[0.1, 0.7]]), max_evals=80, history=True).history[0]
    assert [0.1, float(np.float32(0.7))] in start.main.X.tolist()
    earlier = run(mine, max_evals=400)
    for initial in (earlier, earlier.population, earlier.table().iloc[:, ::-1]):
        seen = []
        spy = problem(
            lambda X, seen=seen: seen.extend(X.tolist()) or X,
            upper=mine.upper,
            variable_names=["a", "b"],
        )
        run(spy, initial=initial, max_evals=80)
        assert all(x in seen for x in earlier.X.tolist() if x in earlier.population.X.tolist())
    assert run(mine, initial=earlier, pop_size=4, max_evals=80).success


def test_a_function_may_write_into_its_argument(run):
    def vandal(X):
        F = trade_off(X)
        X[:] = -1
        return F

    assert_array_equal(
        run(problem(vandal, lambda X: -X)).X, run(problem(trade_off, lambda X: -X)).X
    )


@pytest.mark.parametrize("kind", [ZeroDivisionError, ValueError])
def test_a_functions_own_error_comes_through(run, kind):
    def broken(X):
        raise kind("mine")

    with pytest.raises(kind, match="^mine\nThe run's seed was 1") as caught:
        run(problem(broken))
    assert caught.traceback[-1].name == "broken"


def test_a_fixed_variable_stays_fixed(run):
    assert (run(problem(lower=[0, 0.3], upper=[1, 0.3])).population.X[:, 1] == 0.3).all()


@pytest.mark.parametrize("pop_size", [2, 3, 21])
def test_sizes_are_honoured_and_evaluations_counted(run, pop_size):
    seen = []
    counted = problem(lambda X: seen.extend(X.tolist()) or trade_off(X), lambda X: 0.1 - X[:, 0])
    result = run(counted, pop_size=pop_size, max_evals=1e3, initial=[[0.25, 0.75]])
    assert len(result.population) == pop_size and seen[0] == [0.25, 0.75]
    assert 1000 - 2 * pop_size < len(seen) == result.n_evals <= 1000


def test_a_seed_repeats_and_global_state_is_untouched(run):
    state, mine = np.random.get_state()[1].copy(), problem()
    first = run(mine, seed=None)
    assert_array_equal(first.population.X, run(mine, seed=first.seed).population.X)
    assert not np.array_equal(first.population.X, run(mine, seed=first.seed + 1).population.X)
    assert_array_equal(state, np.random.get_state()[1])


@pytest.mark.parametrize("answer", [None, np.nan, np.zeros((2, 2)), "text"])
@pytest.mark.parametrize(
    "step", ["violation", "epsilon", "tournament", "estimate_p", "survival_score"]
)
def test_a_faulty_step_is_named(step, answer):
    with pytest.raises((ValueError, TypeError), match=f"The {step} step"):
        minimize(get_problem("MW4"), DPNSGA3(**{step: lambda *args: answer}))


def test_a_callback_can_stop_the_run(run):
    result = run(problem(), callback=lambda generation: generation.number == 3)
    assert result.n_generations == 3 and "callback" in result.message


@pytest.mark.parametrize("delay", [0.011, 0.023, 0.037])
def test_an_interrupt_returns_the_result_so_far(run, delay):
    def press_soon(generation):
        if generation.number == 1:
            threading.Timer(delay, _thread.interrupt_main).start()

    with pytest.warns(UserWarning, match="Interrupted"):
        result = run(get_problem("C2DTLZ2"), pop_size=91, max_evals=1e7, callback=press_soon)
    assert result.interrupted and result.success and result.n_evals < 1e7


def test_the_progress_bar(capsys):
    minimize(problem(), max_evals=500, progress=True)
    assert "DP-NSGA-III" in capsys.readouterr().err


def test_importing_is_light():
    code = (
        "import sys, dpnsga3_core; print({'matplotlib', 'ipywidgets', 'pandas', 'pymoo'} & "
        "set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
