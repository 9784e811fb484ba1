"""repair=: every solution is moved before it is evaluated."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose

from dpnsga3_core import Choice, Integer, Problem, Real, hypervolume, minimize, study
from tests.support.own_problems import assert_same_run, each_algorithm, problem  # noqa: F401

pytestmark = pytest.mark.filterwarnings("error")
SMALL = {"pop_size": 8, "max_evals": 96}
GAIN = np.linspace(0.02, 0.2, 10)
RISK = np.linspace(0.1, 0.4, 10) ** 2


def to_one(X):
    return X / X.sum(axis=1, keepdims=True)


def portfolio(seen=None, **more):
    def objectives(X):
        seen is None or seen.extend(X)
        return [(X**2 * RISK).sum(axis=-1), -(X * GAIN).sum(axis=-1)]

    return problem(objectives, lower=np.zeros(10), upper=np.ones(10), **more)


def exact_front():
    """From Lagrange's conditions: each weight is (gain - level) / risk, or else 0."""
    levels = 0.2 - np.geomspace(0.01, 100, 3000)
    return portfolio().evaluate(to_one(np.maximum(GAIN - levels[:, None], 0) / RISK))[0]


@pytest.mark.parametrize("algorithm", ["DP-NSGA-III", "DP-NSGA-III-Plus"])
def test_ten_weights_reach_99_per_cent(algorithm):
    F, front = minimize(portfolio(repair=to_one), algorithm, seed=1).F, exact_front()
    corner = front.max(axis=0) + np.ptp(front, axis=0) / 10
    assert hypervolume(F, ref=corner) > 0.99 * hypervolume(front, ref=corner)


def test_an_equality_gets_a_hint():
    mine = portfolio(equalities=lambda X: X.sum(axis=1) - 1)
    assert "repair=" in (message := minimize(mine, seed=1, **SMALL).message) and "Plus" in message
    assert "smooth" not in minimize(mine, "DP-NSGA-III-Plus", seed=1, **SMALL).message


def test_only_repaired_rows_are_evaluated_and_kept(run, tmp_path):
    start = np.array([np.ones(10), np.zeros(10)])  # the repair makes NaN of the second
    call = SMALL | {"initial": start}
    result = run(portfolio(seen := [], repair=to_one), **call)
    assert_allclose(np.vstack([seen, result.X, result.population.X]).sum(axis=1), 1)
    assert_allclose(seen[0], 0.1)
    with ThreadPoolExecutor(2) as threads:
        assert_same_run(run(portfolio(repair=to_one), jobs=threads, **call), result)
    for repair in (to_one, lambda x: x / x.sum()):
        assert_allclose(run(portfolio(repair=repair, vectorized=False), **call).X, result.X)
    call["journal"] = tmp_path / "journal.csv"
    run(portfolio(repair=to_one), callback=lambda generation: generation.number == 2, **call)
    assert_same_run(run(portfolio(repair=to_one), **call), result)


@pytest.mark.parametrize("vectorized", [True, False])
def test_by_name(run, vectorized):
    mine = Problem(
        lambda x: [x["width"] + x["bolts"], -x["width"]],
        vectorized=vectorized,
        variables={"width": Real(0, 1), "bolts": Integer(1, 6), "metal": Choice(["tin", "lead"])},
        repair=lambda x: {"bolts": x["bolts"] + x["bolts"] % 2, "metal": "lead"},
    )
    X = run(mine, **SMALL).population.X
    assert not (X[:, 1] % 2).any() and (X[:, 2] == 1).all()


def test_a_study_repairs_even_what_it_only_tries(tmp_path):
    call = {"algorithms": ["NSGA-II"], "runs": 1, "jobs": 1, "progress": False} | SMALL
    study.run_study(tmp_path, problems=[portfolio(seen := [], repair=to_one)], **call)
    assert_allclose(np.sum(seen, axis=1), 1)
    with pytest.raises(ValueError, match="repair="):
        study.run_study(tmp_path, problems=[portfolio()], **call)


@pytest.mark.parametrize(
    ("repair", "message"),
    [
        (lambda X: None, "returned None"),
        (lambda X: X[:, :3], "must return what it gets"),
        (lambda X: X + 1, "from 0 to 1"),
        (lambda X: X * np.nan, "keeps returning NaN"),
        ("normalise", "must be a function"),
    ],
)
def test_wrong_repairs(repair, message):
    with pytest.raises((TypeError, ValueError), match=message):
        minimize(portfolio(repair=repair))


def test_a_repair_of_one_solution_that_is_given_many():
    with pytest.warns(UserWarning, match="keepdims"):
        minimize(portfolio(repair=lambda x: x / x.sum()), **SMALL)
