"""variables=: Real, Integer and Choice."""

import itertools
from concurrent.futures import ThreadPoolExecutor

import moocore
import numpy as np
import pandas as pd
import pytest
from pymoo.core import variable as theirs
from pymoo.core.problem import ElementwiseProblem
from scipy.stats import chisquare

from dpnsga3_core import Choice, Integer, Problem, Real, minimize, study
from dpnsga3_core.algorithm.variation import vary
from tests.support.own_problems import assert_same_run, each_algorithm  # noqa: F401

pytestmark = pytest.mark.filterwarnings("error")
METALS = {"steel": (1, 8), "=gold": (9, 19), "aluminium": (3, 3), "tin, plated": (4, 7)}
SMALL = {"pop_size": 8, "max_evals": 96}


def bracket(seen=None, metals=METALS, vectorized=False, **more):
    def simulate(x):
        seen is None or seen.append(x)
        price, density = np.vectorize(METALS.get)(x["metal"])
        size = x["width"] + x["bolts"] + abs(np.log10(x["leak"]) + 7) + 1 / x["gauge"]
        return [price * size, density * size], [2 - x["bolts"]]

    variables = {"width": Real(0, 10), "leak": Real(1e-9, 1e-3, log=True), "bolts": Integer(1, 6)}
    variables |= {"metal": Choice(metals), "gauge": Choice([6, 8, 10, 12])}
    return Problem(simulate=simulate, vectorized=vectorized, variables=variables, **more)


def test_the_function_gets_values_by_name_and_the_table_shows_them(run):
    table = run(bracket(seen := []), max_evals=1500).table()
    assert {tuple(map(type, x.values())) for x in seen} == {(float, float, int, str, int)}
    met = pd.DataFrame(seen)
    assert set(met.metal) == set(METALS) and set(met.gauge) == {6, 8, 10, 12}
    assert met.leak.between(1e-9, 1e-3).all() and met.bolts.between(1, 6).all()
    assert set(table.metal) == {"steel", "aluminium"} and table.bolts.min() == 2
    assert abs(np.log10(table.leak[0]) + 7) < 0.5  # a ten-thousandth of the plain range
    np.testing.assert_allclose(bracket().evaluate(table)[0], table[["f1", "f2"]])


def test_columns_and_jobs_give_the_same_run(run):
    plain = run(bracket(), **SMALL)
    assert_same_run(run(bracket(seen := [], vectorized=True), **SMALL), plain)
    assert [column.dtype.kind for column in seen[0].values()] == list("ffiUi")
    with ThreadPoolExecutor(2) as threads:
        assert_same_run(run(bracket(), jobs=threads, **SMALL), plain)


def test_a_journal_holds_the_options(run, tmp_path):
    path = tmp_path / "journal.csv"
    run(bracket(), journal=path, callback=lambda generation: generation.n_evals > 40, **SMALL)
    assert_same_run(run(bracket(), journal=path, **SMALL), run(bracket(), **SMALL))
    table = pd.read_csv(path)
    assert set(table.metal) <= {"steel", "'=gold", "aluminium", "tin, plated"}
    assert set(table.gauge) <= {6, 8, 10, 12}
    with pytest.raises(ValueError, match="another problem"):
        run(bracket(metals=list(METALS)[::-1]), journal=path, **SMALL)


def test_a_start_names_its_options(run):
    start = {"width": 1.0, "leak": 1e-5, "bolts": 3, "metal": "aluminium", "gauge": 10}
    earlier = run(bracket(metals=list(METALS)[::-1]), initial=start, **SMALL)
    best = earlier.table().iloc[0, :5].to_dict()
    forms = [start, [start], pd.DataFrame([start]), [list(start.values())]]
    for initial in [*forms, earlier, earlier.table(), earlier.pick([1, 0])]:
        run(bracket(seen := []), initial=initial, pop_size=20, max_evals=40)
        assert seen[0] == (start if any(initial is form for form in forms) else best)
    with pytest.raises(ValueError, match="'brass', which is not one of its options"):
        run(bracket(), initial=start | {"metal": "brass"})


def test_a_study(tmp_path):
    call = {"algorithms": ["DP-NSGA-III-Plus"], "runs": 1, "jobs": 1, "progress": False} | SMALL
    alone = minimize(bracket(), "DP-NSGA-III-Plus", seed=1, **SMALL)
    runs = study.run_study(tmp_path, problems=[bracket()], reference={"problem": alone}, **call)
    assert runs.igd.tolist() == [0]
    with pytest.raises(ValueError, match="options"):
        other = bracket(metals=list(METALS)[::-1])
        study.run_study(tmp_path, problems=[other], reference={"problem": alone}, **call)


def test_options_may_be_anything(run, tmp_path):
    options = [np.sin, lambda x: x, lambda x: -x, None, (1, 2), {"a": 1}]
    mine = Problem(
        lambda x: [options.index(x["way"]), -options.index(x["way"])],
        vectorized=False,
        variables={"way": Choice(options)},
    )
    for _ in range(2):
        result = run(mine, journal=tmp_path / "ways.csv")
        assert result.stop == "exhausted" and result.table().way.tolist() == options


def test_the_exact_front_of_a_space_too_large_to_use_up(run):
    values = np.random.default_rng(0).random((5, 6, 2))
    every = values[range(5), list(itertools.product(range(6), repeat=5))].sum(axis=1)
    mine = Problem(
        lambda x: values[range(5), np.transpose(list(x.values()))].sum(axis=1),
        variables={name: Choice(range(6)) for name in "abcde"},
    )
    found, exact = (moocore.hypervolume(F, ref=[4, 4]) for F in (run(mine).F, every))
    assert found > 0.99 * exact


@pytest.mark.parametrize("n_real", [0, 3])
def test_no_option_is_nearer_than_another(n_real):
    variables = {"a": Choice(list("abcdefgh"))} | {k: Real(0, 1) for k in "xyz"[:n_real]}
    parents = np.zeros((20_000, 1 + n_real))
    parents[:, 0] = np.repeat([1, 3], 10_000)
    children = vary(parents, Problem(abs, variables=variables), np.random.default_rng(0))
    counts = np.bincount(children[:, 0].astype(int))
    assert chisquare(np.delete(counts, [1, 3])).pvalue > 0.001 and counts.min() > 100


def test_no_algorithm_breeds_what_lies_between_two_options(run):
    seen, variables = [], {"way": Choice(range(200)), "x": Real(0, 1), "y": Real(0, 1)}

    def objectives(x):
        seen.extend(x["way"])
        penalty = ~np.isin(x["way"], [95, 105]) + x["y"]
        return [x["x"] + penalty, 1 - x["x"] + penalty]

    start = pd.DataFrame({"way": [95, 105] * 10, "x": np.linspace(0, 1, 20), "y": 0.5})
    run(Problem(objectives, variables=variables), initial=start)
    others = np.array(seen)[~np.isin(seen, [95, 105])]
    assert (abs(others - 100) < 20).mean() < 0.35  # chance gives 0.19


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Real(2, 1), "Swap"),
        (lambda: Real(0, np.inf), "finite"),
        (lambda: Real(0, 1, log=True), "above 0"),
        (lambda: Integer(0.2, 0.8), "no whole number"),
        (lambda: Choice([]), "at least one"),
        (lambda: Choice("steel"), "list of options"),
        (lambda: Choice({"a", "b"}), "list of options"),
        (lambda: Problem(abs, variables={"a": Choice([1, 1])}), "twice"),
        (lambda: Problem(abs, variables={"a": (0, 1)}), "'a' must be"),
        (lambda: Problem(abs, variables=[Real(0, 1)]), "must be a dict"),
        (lambda: Problem(abs, variables={"a": Real(0, 1)}, lower=[0]), "not both"),
        (lambda: Problem(abs), "lower= and upper=, or else variables="),
        (lambda: minimize(Problem(lambda x: x[0], variables={"a": Real(0, 1)})), "gets a dict"),
    ],
)
def test_wrong_uses(make, message):
    with pytest.raises((TypeError, ValueError, KeyError), match=message):
        make()


def test_pymoos_options_show_as_themselves(run):
    class Bolts(ElementwiseProblem):
        def _evaluate(self, x, out):
            out["F"] = [x["size"], -x["size"]]

    bolts = Bolts(vars={"size": theirs.Choice(options=[6, 8, 10, 12])}, n_obj=2)
    table = run(bolts).table()
    assert table["size"].tolist() == [6, 8, 10, 12] == run(bolts, initial=table).table().f1.tolist()


def coated(options):
    variables = {"x": Real(0, 1), "coat": Choice(options)}
    return Problem(lambda v: [v["x"], 1 - v["x"]], variables=variables)


@pytest.mark.parametrize("reading", [{}, {"keep_default_na": False}, {"dtype": {"coat": "string"}}])
def test_the_option_none_survives_a_csv_file(tmp_path, reading):
    mine, small = coated([None, "steel"]), {"pop_size": 8, "max_evals": 16, "seed": 1}
    result = minimize(mine, **small)
    assert set(result.X[:, 1]) == {0, 1}
    result.table().to_csv(tmp_path / "front.csv", index=False)
    again = minimize(
        mine, initial=pd.read_csv(tmp_path / "front.csv", **reading), **small, history=True
    )
    np.testing.assert_allclose(again.history[0].main.X[: len(result.X)], result.X[:8])


@pytest.mark.parametrize("options", [["None", "steel"], ["NA", "EU"], [None, "NA"]])
def test_an_option_that_pandas_reads_as_missing(options):
    with pytest.raises(ValueError, match="keep_default_na=False"):
        minimize(coated(options), initial=pd.DataFrame({"x": [0.5], "coat": [np.nan]}))
