"""result.pick(): one row of the table."""

import pandas as pd
import pytest

from dpnsga3_core import Choice, Problem, minimize
from tests.support.own_problems import each_algorithm, problem  # noqa: F401

# From best (0) to worst (1), these are (0, 1), (0.2, 0.6), (0.5, 0.4), (0.8, 0.1) and (1, 0).
PLANS = {"a": (100, 0), "b": (120, 4), "c": (150, 6), "d": (180, 9), "e": (200, 10)}
MINE = Problem(
    lambda x: PLANS[x["plan"]],
    vectorized=False,
    variables={"plan": Choice(PLANS)},
    objective_names=["cost", "output"],
    maximize="output",
)


def test_by_hand(run):
    result = run(MINE)
    pd.testing.assert_series_equal(result.pick(), result.table().iloc[2])
    tilts = [{"cost": 2}, {"Output": 3}, [1, 0], pd.Series({"output": 1, "cost": 0}), {}]
    assert [result.pick(weights=each).plan for each in tilts] == list("bdaec")
    assert result.pick(among=result.table().cost > 160).plan == "d"


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"weights": {"cots": 2}}, "'cost'"),
        *[({"weights": each}, "numbers >= 0") for each in ([1], [0, 0], [-1, 1], "cost", 3)],
        ({"among": [False] * 5}, "at least one"),
        ({"among": [0, 1]}, "True or False"),
    ],
)
def test_wrong_uses(keywords, message):
    with pytest.raises(ValueError, match=message):
        minimize(MINE).pick(**keywords)


@pytest.mark.filterwarnings("error")
def test_a_front_of_one_point_and_of_none():
    small = {"pop_size": 6, "max_evals": 24}
    assert minimize(problem(lambda X: 0 * X), **small).pick().f1 == 0
    with pytest.raises(ValueError, match="nothing to pick"):
        minimize(problem(constraints=lambda X: X + 1), **small).pick()
