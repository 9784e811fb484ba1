"""What lesson 03b says of its problems, its weights and its five rules."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pymoo.problems import get_problem as pymoo_problem
from scipy.stats import mannwhitneyu

from dpnsga3_core import get_problem
from dpnsga3_core.course.checking import attempts
from dpnsga3_core.course.lessons.other_ways import rules, stored
from dpnsga3_core.course.lessons.other_ways import views as view
from dpnsga3_core.course.lessons.other_ways.exercises import least_weight
from dpnsga3_core.course.lessons.other_ways.problems import TASKS
from tests.support.recorded_settings import captions

GAPS, FIRST = stored.stored_gaps(), "feasibility first"
CEC = {"g24": "g24", "g08": "g8", "g06": "g6"}


def sample(task, n):
    return np.random.default_rng(0).uniform(task.lower, task.upper, (n, len(task.lower)))


def penalty(weight):
    return f"penalty, weight {weight:,}"


def chance(name, a, b):
    return mannwhitneyu(GAPS[name, a], GAPS[name, b]).pvalue


def is_worse(name, a, b):
    """By a margin that survives a correction for 50 tests."""
    return np.median(GAPS[name, a]) > np.median(GAPS[name, b]) and chance(name, a, b) < 0.05 / 50


@pytest.mark.parametrize(("name", "share"), [("g24", 0.44), ("g08", 0.009), ("g06", 0.00007)])
def test_the_problems_are_pymoos(name, share):
    task, theirs = TASKS[name], pymoo_problem(CEC[name])
    X = sample(task, 500)
    (f, G), wanted = task.formulas(X), theirs.evaluate(X)
    assert_allclose(np.column_stack([f, *G]), np.hstack(wanted), atol=1e-9)
    assert_allclose([task.lower, task.upper], [theirs.xl, theirs.xu])
    assert_allclose(task.optimum, theirs.pareto_set()[0])
    feasible = np.mean(task.evaluate(sample(task, 10**6))[1] == 0)
    assert feasible == pytest.approx(share, rel=0.25 if name == "g06" else 0.06)


def test_the_band_is_lesson_00s():
    F, G = get_problem("C1DTLZ3", 3).at(np.full((50, 2), 0.3), np.linspace(0, 12, 50))
    assert_allclose(TASKS["band"].formulas(F)[1][0], G[:, 0], atol=1e-9)
    assert G.max() > 1000  # as lesson 08b says
    assert not TASKS["band"].evaluate(sample(TASKS["band"], 1000))[1].any()  # so ε is 0


def test_the_examples_by_hand():
    f, cv = TASKS["g24"].evaluate(np.array([TASKS["g24"].optimum - [0, 1e-9], [3, 4]]))
    assert f.round(2).tolist() == [-5.51, -7] and cv.tolist() == [0, 4]
    assert 0.1 < least_weight(f, cv) < 1


def test_the_rules_meet_at_their_extremes():
    rng = np.random.default_rng(0)
    f, cv = rng.random(30), rng.random(30) * (rng.random(30) < 0.5)
    first, tails = rules.feasibility_first(f, cv), np.zeros((30, 29), bool)
    assert_array_equal(rules.stochastic_ranking(f, cv, tails), first)
    assert_array_equal(rules.stochastic_ranking(f, cv, ~tails), f.argsort())
    assert_array_equal(rules.penalise(f, cv, 1e9), first)
    assert_array_equal(rules.tolerate(f, cv, 1), f.argsort())


def test_each_problem_needs_its_own_weight():
    for name, too_low, enough in [("g24", 0.1, 1), ("g08", 10, 100), ("g06", 1000, 10_000)]:
        assert is_worse(name, penalty(too_low), penalty(enough))
    assert is_worse("g24", penalty(10**6), penalty(1))
    harsh, mild = (np.median(GAPS["g24", penalty(w)]) for w in (10**6, 1))
    assert harsh > 6 * mild and chance("g08", penalty(10**6), penalty(100)) > 0.05
    assert GAPS["band", penalty(0.001)].max() < 300
    assert all(GAPS["band", rule].min() >= 800 for rule, w in stored.WEIGHTS.items() if w >= 0.01)


def test_what_the_explorers_show():
    X, _, cv, _ = view._run("g24", 0.1, 1)[-1]
    assert_allclose(X, [[3, 4]] * 20, atol=0.01)
    assert_allclose(view._run("g24", 1.0, 1)[-1][0], [TASKS["g24"].optimum] * 20, atol=0.02)
    X, _, cv, _ = view._run("g06", 1.0, 1)[-1]
    assert cv.all() and X[:, 1].max() < TASKS["g06"].optimum[1]


def test_no_rule_wins_everywhere():
    assert np.isinf(GAPS["g06", "discard"]).sum() == 27
    assert np.isinf(GAPS["g06", "stochastic, P = 0.45"]).sum() == 5
    assert all(np.isfinite(GAPS[name, FIRST]).all() for name in TASKS)
    assert [rule for rule in rules.RULES if GAPS["band", rule].min() < 300] == [
        "stochastic, P = 0.6"
    ]
    assert GAPS["band", "stochastic, P = 0.6"].max() < 300
    assert all(is_worse(name, "stochastic, P = 0.6", FIRST) for name in CEC)
    assert all(chance(name, "stochastic, P = 0.45", FIRST) > 0.05 / 3 for name in CEC)
    assert is_worse("g08", "ε", FIRST) and is_worse("g06", "ε", FIRST)
    assert np.isinf(GAPS["g06", "ε"]).sum() == 8
    assert np.median(GAPS["g24", "ε"]) < np.median(GAPS["g24", FIRST])


@pytest.mark.slow
@pytest.mark.parametrize("name", TASKS)
def test_the_stored_runs_are_what_the_code_gives(name):
    for label, rule in rules.RULES.items():
        fresh = [float(f"{stored.final_gap(name, rule, seed):.4g}") for seed in range(1, 9)]
        both = np.minimum([fresh, GAPS[name, label][:8]], 1e9)
        assert np.allclose(*both) or mannwhitneyu(*both).pvalue > 0.001  # another CPU, other runs


@pytest.mark.slow
def test_a_students_ranking_is_run(capsys, monkeypatch):
    monkeypatch.setattr(attempts, "display", lambda picture: picture.png())
    view.run_ranking(rules.stochastic_ranking)
    same, better = capsys.readouterr().out.splitlines()[1:]
    assert "no difference" in same and "first: yours is better" in better
    view.run_ranking(lambda f, cv, heads: None)
    assert "could not be drawn" in capsys.readouterr().out
    with pytest.raises(ValueError, match="from 0 to 1"):
        view.run_ranking(rules.stochastic_ranking, P=45)


@pytest.mark.slow
def test_show_me_gives_the_folded_answers():
    def gap(text):
        return float(re.search(r"gap of (.*)%", text)[1])

    g24, g06_low, g06_high, band_high, band_low = captions("03b", view.weight)
    assert gap(g24) < 1 and g06_low.startswith("0 of") and gap(g06_high) < 100
    assert gap(band_low) < 300 < gap(band_high)
    death, first, tolerance, low_p, high_p, high_p_on_g24 = captions("03b", view.five_rules)
    assert "No feasible solution" in death and first.startswith("20 of")
    assert gap(high_p) < 300 < min(gap(tolerance), gap(low_p))
    assert high_p_on_g24.startswith("0 of")
