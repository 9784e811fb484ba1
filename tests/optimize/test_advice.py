"""Runs that would end poorly without a word, and the word that they get."""

import moocore
import numpy as np
import pytest

from dpnsga3_core import minimize
from tests.support.own_problems import each_algorithm, problem, simulated, trade_off  # noqa: F401

pytestmark = pytest.mark.filterwarnings("error")


def test_a_short_run_returns_the_best_of_all_that_it_met(run):
    seen = []
    result = run(problem(lambda X: seen.extend(X) or trade_off(X)), pop_size=None, max_evals=300)
    best = moocore.filter_dominated(trade_off(np.array(seen)))
    assert sorted(result.F.tolist()) == sorted(best.tolist())
    size = int(result.message.split("Try pop_size=")[1].split(",")[0])
    advised = run(problem(), pop_size=size, max_evals=300)
    assert advised.n_generations >= 20 and "pop_size" not in advised.message


@pytest.mark.parametrize("huge", [1e10, 1e300, -1e10])
def test_a_huge_number_for_a_failure(run, huge):
    mine = problem(lambda X: np.where(X[:, 1:] > 0.7, huge, trade_off(X)), maximize=huge < 0)
    with pytest.warns(UserWarning, match="return NaN") as caught:
        run(mine, max_evals=200)
    assert len(caught) == 1 and caught[0].filename.endswith("own_problems.py")


def test_a_huge_number_that_is_true(run):
    assert run(problem(lambda X: [X[:, 0], 1 / X[:, 0] + 0 * X[:, 1]], lower=[1e-12, 0])).success


@pytest.mark.parametrize("readings", [{"stress": 3.0}, "converged"])
def test_extra_readings_as_a_third_value(run, readings):
    with pytest.raises(TypeError, match="third value .* is its equalities"):
        run(simulated(lambda x: (x, [], readings)))


def test_keywords_of_other_libraries():
    with pytest.raises(TypeError, match="directions"):
        minimize(problem(), ref_dirs=np.eye(2))
