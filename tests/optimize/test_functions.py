"""A plain function as the algorithm of `minimize` and `run_study`."""

import importlib
import sys
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from dpnsga3_core import Choice, Problem, Real, get_problem, igd, minimize, textbook
from dpnsga3_core.course.drawing.plots import plot_result
from dpnsga3_core.course.lessons.build_it_yourself import stages
from dpnsga3_core.study import compare, report, run_study

BENCHMARK = get_problem("C2DTLZ2")
SMALL = {"pop_size": 12, "max_evals": 360}


def sampler(evaluate, lower, upper, pop_size, max_evals, seed, batch=12):
    """Returns all that it evaluated."""
    X = np.random.default_rng(seed).uniform(lower, upper, (max_evals, len(lower)))
    for start in range(0, max_evals, batch):
        evaluate(X[start : start + batch])
    return X


def counted_line(**options):
    calls = []

    def objectives(X):
        calls.extend(X.tolist())
        return [X[:, 0], 1 - X[:, 0] + X[:, 1]]

    return Problem(objectives, lower=[0, 0], upper=[1, 1], **options), calls


def test_the_textbook_gives_what_it_gives_when_called_directly():
    _, F = textbook.dp_nsga3(BENCHMARK.evaluate, BENCHMARK.lower, BENCHMARK.upper, 12, 720, 3)
    result = minimize(BENCHMARK, textbook.dp_nsga3, pop_size=12, max_evals=720, seed=3)
    assert len(F) > 5
    assert_array_equal(result.F, np.unique(F, axis=0))
    assert (result.algorithm, result.n_evals, result.stop) == ("dp_nsga3", 720, "budget")
    assert plot_result(result, BENCHMARK.pareto_front()).png()


def test_the_loop_of_lesson_12_runs_as_the_manual_says():
    def solve(evaluate, lower, upper, pop_size, max_evals, seed):
        problem = SimpleNamespace(evaluate=evaluate, lower=lower, upper=upper, n_var=len(lower))
        main, _ = stages.loop(problem, pop_size, max_evals, np.random.default_rng(seed))[-1]
        return main.X

    result = minimize(BENCHMARK, solve, pop_size=12, max_evals=1200, seed=1)
    assert result.n_evals == 1200 and igd(result.F, BENCHMARK.pareto_front()) < 0.5


def test_the_values_are_ours_and_cost_no_more_evaluations():
    def liar(*arguments):
        X = sampler(*arguments)
        return X, np.zeros((len(X), 2))

    problem, calls = counted_line()
    result = minimize(problem, liar, seed=1, **SMALL)
    assert len(calls) == result.n_evals == 360 and len(result.X) == 12
    assert_allclose(result.F, problem.evaluate(result.X)[0])


@pytest.mark.parametrize("batch", [1, 12, 360])
def test_the_history_holds_the_best_so_far_and_changes_nothing(batch):
    problem, calls = counted_line()
    function = partial(sampler, batch=batch)
    result = minimize(problem, function, seed=1, history=True, **SMALL)
    step = max(batch, 12)
    assert [each.n_evals for each in result.history] == list(range(step, 361, step))
    for each in result.history:
        assert each.main.F[:, 0].min() == np.array(calls)[: each.n_evals, 0].min()
    plain = minimize(problem, function, seed=1, **SMALL)
    assert_array_equal(plain.X, result.X)
    assert plain.n_generations == result.n_generations == len(result.history) - 1


def test_a_callback_stops_even_a_function_that_catches_everything():
    def careless(evaluate, lower, upper, pop_size, max_evals, seed):
        X = np.random.default_rng(seed).uniform(lower, upper, (20, pop_size, len(lower)))
        for batch in X:
            try:  # noqa: SIM105
                evaluate(batch)
            except BaseException:
                pass
        return X[-1]

    problem, calls = counted_line()
    result = minimize(problem, careless, callback=lambda each: each.number == 2, **SMALL)
    assert (result.stop, len(calls), result.success) == ("callback", 36, True)
    with pytest.raises(ValueError, match="used 96 of 100 evaluations, and asked for 12") as error:
        minimize(problem, careless, pop_size=12, max_evals=100)
    assert len(calls) == 36 + 96 and error.value.result.success


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (lambda evaluate: None, "returned None"),
        (lambda evaluate: "done", "must be an array"),
        (lambda evaluate: np.zeros((5, 3)), r"shape \(n, 2\).*got shape \(5, 3\)"),
        (lambda evaluate: evaluate(np.zeros(2)), r"passed to evaluate must .* got shape \(2,\)"),
        (lambda evaluate: evaluate([[0, 1.1]]), "outside the bounds"),
        (lambda evaluate: [[0, np.nan]], "NaN"),
        (lambda evaluate: np.linspace([0, 0], [1, 0], 13), "13 solutions that it had not"),
    ],
)
def test_a_mistake_is_named(body, message):
    with pytest.raises((TypeError, ValueError), match=message):
        minimize(counted_line()[0], lambda evaluate, *others: body(evaluate), **SMALL)


def test_other_arguments_and_options_that_cannot_work_are_refused():
    with pytest.raises(TypeError, match="loop must take the six arguments"):
        minimize(BENCHMARK, stages.loop)
    with pytest.raises(ValueError, match="Leave out initial="):
        minimize(BENCHMARK, sampler, initial=np.zeros((1, 12)))
    with pytest.raises(ValueError, match="sampler has no reference directions"):
        minimize(BENCHMARK, sampler, directions=[[1, 1, 1]])


def test_a_function_may_return_early_or_with_nothing():
    two = minimize(counted_line()[0], lambda *arguments: [[0, 0], [1, 0]], **SMALL)
    assert (two.stop, two.F.tolist()) == ("returned", [[0, 1], [1, 0]])
    none = minimize(BENCHMARK, lambda *arguments: ([], []), **SMALL)
    assert not none.success and "gave no solutions" in none.message
    assert plot_result(none).png()


def test_choices_failures_and_maximised_objectives():
    def objectives(x):
        return None if x["size"] > 0.8 else [x["size"], x["size"] * x["grade"]]

    variables = {"size": Real(0, 1), "grade": Choice([1, 2, 5])}
    problem = Problem(objectives, variables=variables, maximize=1, vectorized=False)
    with pytest.warns(UserWarning, match="returned NaN"):
        table = minimize(problem, sampler, seed=1, **SMALL).table()
    assert table["size"].max() <= 0.8 and table.grade.mode()[0] == 5
    assert_allclose(table.f2, table["size"] * table.grade)


@pytest.mark.filterwarnings("ignore:.*journal")
def test_a_journal_resumes_the_same_function_and_refuses_another(tmp_path):
    def other(evaluate, lower, upper, pop_size, max_evals, seed):
        return sampler(evaluate, lower, upper, pop_size, max_evals, seed + 1)

    other.__name__ = "sampler"
    problem, calls = counted_line()
    options = {"journal": tmp_path / "journal.csv", "seed": 1, **SMALL}
    first, again = (minimize(problem, sampler, **options) for _ in range(2))
    assert_array_equal(first.F, again.F)
    assert len(calls) < 380
    with pytest.raises(ValueError, match="other solutions than those in the journal"):
        minimize(problem, other, **options)


STUDY = {"problems": "C2DTLZ2", "objectives": 3, "runs": 3, "progress": False, **SMALL}
FILE = """
SHARE = {}
def rows(lower, upper):
    return [lower + SHARE * (upper - lower)]
def solve(evaluate, lower, upper, pop_size, max_evals, seed):
    return rows(lower, upper)
"""


def test_a_study_scores_a_function_as_it_does_the_others(tmp_path):
    runs = run_study(tmp_path, algorithms=[textbook.dp_nsga3, "DP-NSGA-III"], jobs=1, **STUDY)
    alone = minimize(BENCHMARK, textbook.dp_nsga3, seed=2, **SMALL)
    row = runs.query("algorithm == 'dp_nsga3' and seed == 2")
    assert row.igd.item() == pytest.approx(igd(alone.F, BENCHMARK.pareto_front()))
    assert "dp_nsga3" in report(runs) and compare(runs).algorithm.tolist() == ["dp_nsga3"]
    assert run_study(tmp_path, algorithms=textbook.dp_nsga3, jobs=1, **STUDY).equals(runs)


@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_an_edited_file_never_gets_the_old_results(tmp_path, monkeypatch, jobs):
    def version(share):
        (tmp_path / "edited_entry.py").write_text(FILE.format(share))
        sys.modules.pop("edited_entry", None)
        importlib.invalidate_caches()
        return importlib.import_module("edited_entry").solve

    monkeypatch.syspath_prepend(tmp_path)
    old = run_study(tmp_path / "a", algorithms=version(0.5), jobs=jobs, **STUDY)
    with pytest.raises(ValueError, match="before its code was changed"):
        run_study(tmp_path / "a", algorithms=version(0.45), jobs=jobs, **STUDY)
    new = run_study(tmp_path / "b", algorithms=version(0.45), jobs=jobs, **STUDY)
    assert old.igd.nunique() == new.igd.nunique() == 1 and old.igd[0] != new.igd[0]


def test_an_edited_class_is_noticed_before_runs_are_added(tmp_path):
    class Sampler:
        shares = [0.5]

        def __call__(self, evaluate, lower, upper, pop_size, max_evals, seed):
            return [lower + self.shares[0] * (upper - lower)]

    run_study(tmp_path, algorithms=Sampler(), jobs=1, **STUDY)
    before = (tmp_path / "runs.csv").read_bytes()
    Sampler.shares = [0.45]
    with pytest.raises(ValueError, match="before its code was changed"):
        run_study(tmp_path, algorithms=Sampler(), jobs=1, **STUDY | {"runs": 4})
    assert (tmp_path / "runs.csv").read_bytes() == before


def test_functions_whose_labels_differ_only_in_capitals_resume(tmp_path):
    algorithms = {"mine": sampler, "Mine": textbook.dp_nsga3}
    first = run_study(tmp_path, algorithms=algorithms, jobs=1, **STUDY)
    assert run_study(tmp_path, algorithms=algorithms, jobs=1, **STUDY).equals(first)
