"""What lesson 13 says."""

import numpy as np
import pytest
from pymoo.problems import get_problem

from dpnsga3_core import DPNSGA3, minimize
from dpnsga3_core.algorithm.epsilon import epsilon
from dpnsga3_core.algorithm.violation import violation
from dpnsga3_core.course.lessons.beat_the_paper import stored
from dpnsga3_core.course.lessons.beat_the_paper import views as view
from dpnsga3_core.course.lessons.beat_the_paper.exercises import archive, honest_gain
from dpnsga3_core.study.plus_results import (
    FOUR_IDEAS,
    MARGIN,
    PEERS,
    PLUS,
    behind,
    load_outside,
    load_suites,
    load_tuning,
    mean_scores,
    suite_means,
)
from tests.support.answers import RIGHT

PROBLEMS = view.DEVELOPMENT | view.HELD_OUT
quick_archive = RIGHT["archive"][0]


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_problem_is_pymoos_and_on_the_same_side_of_the_split(name):
    ours = PROBLEMS[name]()
    X = np.random.default_rng(1).uniform(ours.lower, ours.upper, (300, 2))
    for mine, theirs in zip(ours.evaluate(X), get_problem(name).evaluate(X), strict=True):
        assert np.allclose(mine, theirs)
    assert np.isfinite(ours.evaluate([ours.lower, ours.upper])[1]).all()
    part = load_outside().query("problem == @name").part.unique().tolist()
    assert part == ["held out" if name in view.HELD_OUT else "development"]


def test_the_narrowest_run_forgets_because_one_violation_dwarfs_the_rest():
    result = view.worst_run()
    history, G0 = result.history, result.history[0].main.G
    assert np.ptp(result.F[:, 0]) < 0.1 < 0.9 < np.ptp(view.run("CTP2", 1, "NSGA-III").F[:, 0])
    counts = [each.main.feasible.sum() for each in history]
    assert len(history) == 100 and 12 <= counts[0] <= 28 and max(counts[10:90]) <= 4
    assert G0.max() > 1e5 and 20_000 < epsilon(0, 1) / epsilon(0.8999, 1) < 23_000
    assert all(np.median(violation(each.main.G, G0)) < each.epsilon for each in history[:90])


def test_every_run_loses_its_feasible_members_and_plain_nsga3_is_always_wide():
    for seed in view.SEEDS:
        assert view.run("CTP2", seed).history[50].main.feasible.sum() <= 4
    assert np.ptp(view.run("CTP2", view.by_extent("NSGA-III")[0], "NSGA-III").F[:, 0]) > 0.9


def test_the_cause_is_the_mean_and_not_the_scale():
    def extent(measure):
        sizes = {"pop_size": view.POP_SIZE, "max_evals": view.MAX_EVALS, "progress": False}
        algorithm, seed = DPNSGA3(violation=measure), view.by_extent()[0]
        return np.ptp(minimize(PROBLEMS["CTP2"](), algorithm, seed=seed, **sizes).F[:, 0])

    start = view.worst_run().history[0]
    cv = violation(start.main.G, start.main.G)
    assert cv.max() > 0.9 * cv.sum() and start.epsilon == pytest.approx(cv.mean(), rel=0.01)
    assert extent(lambda G, G0: G[:, 0].clip(0)) < 0.1
    assert extent(lambda G, G0: G[:, 0].clip(0, 1)) > 0.9


def test_the_example_by_hand():
    F = np.array([[0.0, 4], [1, 3], [2, 2], [4, 0]])
    assert archive(F, np.zeros((4, 1)), 3).tolist() == [0, 2, 3]


def test_the_archive_gains_most_where_it_was_developed():
    pairs = {name: view.paired_scores(name, quick_archive) for name in PROBLEMS}
    gain = {name: np.diff(each.mean(axis=0)).item() for name, each in pairs.items()}
    assert gain["CTP2"] > 0.2 and 0.1 > gain["CTP4"] > 0.015 > gain["CTP7"] > 0
    assert gain["CTP7"] < gain["TNK"] < 0.02


def test_the_verdict_needs_every_run_and_a_wrong_archive_is_not_tried(capsys):
    pairs = np.array([[0.5, 0.6]] * 8)
    assert "more than luck" in view.verdict(pairs) and "+0.100" in view.verdict(pairs)
    pairs[0, 1] = 0.4
    assert "no difference" in view.verdict(pairs) and "no difference" in view.verdict(0 * pairs)
    view.try_archive(lambda F, G, n: [], ["CTP2"])
    view.try_archive(quick_archive, ["CTP2"])
    refusal, _picture, said = capsys.readouterr().out.splitlines()
    assert refusal.startswith("Get `check` to pass") and said.startswith("CTP2: the archive wins")


def test_tuning_on_the_test_overstates_the_gain():
    test, (claimed, new, elsewhere) = stored.retest("CTP2", 3)
    assert len(test) == 16 and round(claimed, 1) == 0.5
    assert 0.3 < new / claimed < 0.5 and 22 < claimed / elsewhere < 28
    papers = load_tuning().query("problem == 'CTP2' and steepness == 20 and midpoint == 0.4")
    assert papers.query("seed <= 3").score.max() < 0.4 < 0.6 < papers.query("seed > 3").score.mean()
    assert papers.score.min() < 0.2 and papers.score.max() > 0.98
    claimed, new, elsewhere = stored.retest("CTP2", 1)[1]
    assert round(claimed, 1) == 0.6 and -0.05 < new < 0 and abs(elsewhere) < 0.005
    claimed, new, _ = stored.retest("MW9", 3)[1]
    assert abs(claimed - new) < 0.01


def test_the_honest_gain_finds_nothing_in_noise():
    noise = np.random.default_rng(1).random((2000, 16, 6))
    assert abs(np.mean([honest_gain(table) for table in noise])) < 0.015


def test_the_reading_of_the_stored_runs():
    means = mean_scores(load_outside())
    assert means.groupby("part").size().tolist() == [23, 11]
    gains = (means[PLUS] - means["DP-NSGA-III"]).droplevel("part").sort_values(ascending=False)
    assert gains[:5].sum() > 0.75 * gains.sum() and gains[:5].index.str.contains("DAS").sum() == 4
    assert 0 < gains.median() < 0.02 and "CTP2" in gains[:5]

    table = stored.ideas().rename(lambda name: name.removeprefix("Plus without "))
    two_ideas = "rescaling and local search"
    cost = table.loc[PLUS] - table.drop([PLUS, "DP-NSGA-III", two_ideas, "the archive"])
    assert cost.idxmax()["the 34"] == "differential evolution"
    assert cost.idxmax()[["DOC", "equalities"]].tolist() == ["local search"] * 2
    assert cost.loc["local search", "the 34"] < 0.01
    assert cost.loc["rescaling"].abs().max() < 0.02
    assert table.DOC[PLUS] - table.DOC[two_ideas] > 0.5


def test_the_reading_of_the_test_set():
    means, table = suite_means(load_suites("held-out")), stored.scores_on_test_set()
    assert len(means) == 50 and means.mean().idxmax() == PLUS
    gains = means[PLUS] - means[FOUR_IDEAS]
    assert 0 < gains.mean() < 0.05 and abs(gains.median()) < 0.002
    medians = table["Plus's median gain"]
    assert medians["DP-NSGA-III"] > 2 * medians["the best baseline on each problem"] > 0
    behind_on = means.index[behind(means, PEERS)[PLUS] > MARGIN]
    assert set(behind_on.get_level_values("suite")) == {"NCTP"}
