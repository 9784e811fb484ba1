"""The measures on tables: labels are matched, and a maximised column is never misread."""

import pandas as pd
import pytest

from dpnsga3_core import Problem, hypervolume, igd, igd_plus, minimize

F = pd.DataFrame({"cost": [1.0, 2.0], "mass": [20.0, 10.0]})


@pytest.mark.parametrize("kind", [pd.Series, dict])
def test_a_labelled_reference_point(kind):
    assert hypervolume(F, ref=kind({"mass": 30, "cost": 3})) == 30.0
    assert hypervolume(F.assign(width=9.0), ref=kind({"Mass (kg)": 30, "cost": 3})) == 30.0


@pytest.mark.parametrize("measure", [igd, igd_plus, hypervolume])
def test_a_labelled_front(measure):
    right = measure(F.to_numpy(), F.to_numpy())
    assert measure(F, F[["mass", "cost"]]) == right
    assert measure(F, F.assign(note="a")[["note", "mass", "cost"]]) == right
    assert measure(F, F.to_numpy()) == measure(F, F.set_axis(["a", "b"], axis=1)) == right
    with pytest.raises(ValueError, match="none of the labels is 'mass'"):
        measure(F, F.rename(columns={"mass": "price"}))


@pytest.mark.parametrize("offset", [0, -0.5], ids=["positive", "on both sides of zero"])
@pytest.mark.parametrize("measure", [igd, igd_plus, hypervolume])
def test_a_table_with_a_maximised_objective(measure, offset):
    mine = Problem(lambda X: [X[:, 0] ** 2, X[:, 0] + offset], lower=[0], upper=[1], maximize=[1])
    result = minimize(mine, pop_size=12, max_evals=240, seed=1)
    table = result.table()[["f1", "f2"]]
    for pair in [(table, table), (table.head(5), result.F), (result.F, table)]:
        with pytest.raises(ValueError, match="'f2' is maximised.*result.F"):
            measure(*pair)
    assert measure(table * result.signs, result.F) == measure(result.F, result.F)
