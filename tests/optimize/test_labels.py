"""Whatever carries labels is matched by them, or refused."""

from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from dpnsga3_core import minimize, study
from tests.support.own_problems import assert_same_run, each_algorithm, problem  # noqa: F401

GOALS = {"objective_names": ["cost", "output"], "maximize": "output"}
SIDES = {"variable_names": ["width", "height"], "upper": [10, 10]}
TINY = {"pop_size": 6, "max_evals": 24}
Swapped = namedtuple("Swapped", "output cost")

FORMS = {
    "Series": (False, lambda cost, output: pd.Series({"output": output, "cost": cost})),
    "namedtuple": (False, lambda cost, output: Swapped(output, cost)),
    "dict": (False, lambda cost, output: {"OUTPUT ": output, "note": 7, "Cost [EUR]": cost}),
    "table": (True, lambda cost, output: pd.DataFrame({"Output (t/h)": output, "Cost": cost})),
    "columns": (True, lambda cost, output: Swapped(output, cost)),
    "records": (True, lambda cost, output: np.rec.fromarrays([output, cost], names="output,cost")),
    "named": (True, lambda c, o: [pd.Series(o, name="output"), pd.Series(c, name="cost")]),
    "others": (True, lambda cost, output: pd.DataFrame({"b": cost, "a": output})),
}


def line(vectorized, form, as_simulate=False):
    def objectives(X):
        return form(X[..., 0] + X[..., 1], 3 * X[..., 0])

    if as_simulate:
        return problem(None, simulate=lambda X: (objectives(X), []), vectorized=vectorized, **GOALS)
    return problem(objectives, vectorized=vectorized, **GOALS)


@pytest.mark.parametrize("form", FORMS)
def test_labelled_objectives(run, form):
    plain = run(line(True, lambda *both: both), **TINY)
    assert_same_run(run(line(*FORMS[form]), **TINY), plain)
    with ThreadPoolExecutor(1) as threads:
        assert_same_run(run(line(*FORMS[form], as_simulate=True), jobs=threads, **TINY), plain)


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["yield", "cost"], "none of the labels is 'output'"),
        (["Cost", "COST", "output"], "more than one"),
        (["outputs", "costs"], "looks like"),
        (["net output", "total cost"], "looks like"),
    ],
)
def test_a_partial_or_doubtful_match_is_refused(labels, message):
    with pytest.raises(ValueError, match=message):
        minimize(problem(lambda X: pd.DataFrame(dict.fromkeys(labels, X[:, 0])), **GOALS))


def test_another_unit_is_no_match():
    mine = problem(lambda X: {"p (MW)": X[:, 0], "m": X[:, 1]}, objective_names=["p (mW)", "m"])
    with pytest.raises(ValueError, match="none of the labels is 'p"):
        minimize(mine)


@pytest.mark.parametrize(
    "initial",
    [
        pd.DataFrame({"Height": [9], "Width": [2]}),
        pd.DataFrame({"f1": [0], "height (cm)": [9], " width": [2]}),
        pd.Series({"height": 9, "width": 2}),
        {"height": 9, "width": 2},
        [{"height": 9, "width": 2}],
        [namedtuple("Box", "height width")(9, 2)],
        pd.DataFrame({"a": [2], "b": [9]}),
    ],
)
def test_a_labelled_start(run, initial):
    seen = []
    run(problem(lambda X: seen.extend(X) or X, **SIDES), initial=initial, **TINY)
    assert seen[0].tolist() == [2, 9]


def test_a_result_in_the_other_order(run):
    seen, other = [], run(problem(variable_names=["height", "width"]), **TINY)
    run(problem(lambda X: seen.extend(X) or X, **SIDES), initial=other, **TINY)
    assert_array_equal(seen[0], other.X[0, ::-1])


def test_labelled_bounds_masks_and_rows():
    upper, names = pd.Series({"height": 8, "width": 3}), SIDES["variable_names"]
    whole = pd.Series({"height": True, "width": False})
    mine = problem(lambda X: X, variable_names=names, upper=upper, integers=whole)
    assert (mine.upper.tolist(), mine.integers.tolist()) == ([3, 8], [False, True])
    assert mine.evaluate(pd.DataFrame({"height": [5], "width": [1]}))[0].tolist() == [[1, 5]]
    unnamed = problem(lower=pd.Series({"width": 1, "height": 2}), upper=upper)
    assert (unnamed.lower.tolist(), unnamed.upper.tolist()) == ([1, 2], [3, 8])
    with pytest.raises(ValueError, match="none of the labels is 'width'"):
        problem(variable_names=names, upper=pd.Series({"height": 8, "depth": 3}))
    with pytest.raises(ValueError, match="none of the labels is 'width'"):
        minimize(mine, initial=pd.DataFrame({"height": [1], "depth": [1]}))


def test_a_studys_reference(tmp_path):
    mine, front = line(True, lambda *both: both), {"cost": [0, 1], "output": [0, 3]}
    tables = [
        pd.DataFrame(front),
        pd.DataFrame(front)[["output", "cost"]].rename(columns=str.title),
    ]
    call = {"problems": [mine], "algorithms": ["NSGA-II"], "runs": 1, "jobs": 1, "progress": False}
    one, other = (
        study.run_study(tmp_path / str(i), reference={"problem": table}, **call, **TINY).igd[0]
        for i, table in enumerate(tables)
    )
    assert one == other < 1
