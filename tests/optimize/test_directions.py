"""directions=: the user's own reference directions."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from dpnsga3_core import minimize, study
from dpnsga3_core.optimize import ALL_ALGORITHMS, get_algorithm
from tests.support.own_problems import assert_same_run, problem

W = np.column_stack([np.linspace(0.2, 0.3, 18), np.linspace(0.8, 0.7, 18)])
SMALL = {"max_evals": 200, "seed": 1, "directions": W}
WITH_DIRECTIONS = [name for name in ALL_ALGORITHMS if get_algorithm(name).has_directions]
each_algorithm = pytest.mark.parametrize("name", WITH_DIRECTIONS)


@each_algorithm
def test_the_result_gathers_where_they_point(name):
    result = minimize(problem(), name, directions=W, max_evals=6000, seed=1)
    assert len(result.population) == 20  # with the two axes
    assert (abs(result.F[:, 0] - 0.25) < 0.07).mean() > 0.6  # an even spread has 0.14


@each_algorithm
def test_with_labels_jobs_and_a_journal(name, tmp_path):
    mine, path = problem(objective_names=["cost", "loss"]), tmp_path / "journal.csv"
    result = minimize(mine, name, **SMALL)
    table = pd.DataFrame({"Loss": 4 * W[:, 1], "Cost": 4 * W[:, 0]})
    with ThreadPoolExecutor(2) as threads:
        assert_same_run(minimize(mine, name, jobs=threads, **SMALL | {"directions": table}), result)
    minimize(mine, name, journal=path, callback=lambda each: each.number == 2, **SMALL)
    assert_same_run(minimize(mine, name, journal=path, **SMALL), result)
    with pytest.raises(ValueError, match="other settings"):
        minimize(mine, name, journal=path, **SMALL | {"directions": W[:, ::-1]})


@each_algorithm
def test_one_direction_and_a_larger_population(name):
    for size in (None, 30):
        result = minimize(problem(), name, pop_size=size, **SMALL | {"directions": [1, 2]})
        assert result.success and len(result.population) in ((30,) if size else (3, 4))


def test_a_study(tmp_path):
    call = {"problems": [problem()], "algorithms": ["NSGA-III"], "runs": 1, "max_evals": 200}
    call |= {"reference": {"problem": minimize(problem(), "NSGA-III", **SMALL)}, "jobs": 1}
    assert study.run_study(tmp_path, directions=W, **call).igd.tolist() == [0]
    with pytest.raises(ValueError, match="directions"):
        study.run_study(tmp_path, directions=W[:, ::-1], **call)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"algorithm": "NSGA-II"}, "NSGA-II has no reference directions"),
        ({"directions": np.eye(3)}, r"shape \(k, 2\)"),
        ({"directions": [[1, -1]]}, "Row 0"),
        ({"directions": [[1, 1], [0, 0]]}, "Row 1"),
        ({"directions": [[1, np.nan]]}, "Row 0"),
        ({"directions": ["minimize", "maximize"]}, "maximize="),
        ({"directions": []}, "table of numbers"),
        ({"pop_size": 10}, "18 directions need"),
    ],
)
def test_wrong_uses(settings, message):
    with pytest.raises(ValueError, match=message):
        minimize(problem(), **SMALL | settings)
