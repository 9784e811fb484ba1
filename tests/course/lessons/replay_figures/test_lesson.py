"""What lesson 09 says of its pictures is true of them, and its laboratory works."""

import time

import numpy as np
import pytest

from dpnsga3_core import ALGORITHMS, get_problem, igd
from dpnsga3_core.course.drawing.figures import median_runs, stored_runs
from dpnsga3_core.course.lessons.replay_figures import exercises
from dpnsga3_core.course.lessons.replay_figures import views as replay
from dpnsga3_core.problems.landscapes import MW14_GAP
from dpnsga3_core.study.medians import load_median
from dpnsga3_core.study.stored import CELL, load_published
from tests.support.recorded_settings import captions

NSGA3, CTAEA, DCNSGA3, MOEAD, DP = ALGORITHMS


def scores(problem, n_obj):
    runs = stored_runs().query("problem == @problem and n_obj == @n_obj")
    return runs.pivot(index="seed", columns="algorithm", values="igd")[list(ALGORITHMS)]


def shown(problem, n_obj):
    return median_runs().igd[problem, n_obj][list(ALGORITHMS)]


def printed(*cell):
    return load_published().query("metric == 'igd'").set_index(CELL)["mean"][cell]


def final(*cell):
    return load_median(*cell).F


def test_best_runs_hide_what_medians_show():
    runs = scores("C1DTLZ3", 3)
    assert (runs.min() < 0.1).all() and ((runs > 4).sum() > 15).sum() == 3
    assert sorted(shown("C1DTLZ3", 3).round())[2:] == [8, 8, 8]


def test_the_exercise_picks_the_run_that_the_figures_show():
    for name, column in scores("DC2DTLZ3", 15).items():
        seed = column.index[exercises.median_run(column.to_numpy())]
        assert seed == load_median("DC2DTLZ3", 15, name).seed
    assert exercises.median_run(np.array([0.5, np.nan, 0.1, 0.3])) == 3


def test_figures_4_6_and_7():
    assert shown("C1DTLZ1", 3).idxmax() == CTAEA and shown("C1DTLZ1", 3).max() < 0.025
    assert 1 < shown("C3DTLZ4", 3)[DP] / shown("C3DTLZ4", 3)[NSGA3] < 1.1
    means = scores("C3DTLZ4", 3).mean()
    assert means[DP] < 0.8 * printed("C3DTLZ4", 3, DP)
    assert means[MOEAD] > 1.2 * printed("C3DTLZ4", 3, MOEAD)
    assert [name for name in ALGORITHMS if final("DC1DTLZ1", 3, name)[:, 2].max() < 0.4] == [MOEAD]
    assert (shown("DC1DTLZ1", 3)[MOEAD] / shown("DC1DTLZ1", 3).drop(MOEAD)).between(1.8, 2.3).all()


def test_figure_9_disagrees_with_the_papers_text_but_not_its_table():
    assert (scores("DC3DTLZ3", 3) < 0.2).sum().tolist() == [0, 30, 0, 0, 30]
    assert round(printed("DC3DTLZ3", 3, CTAEA), 3) == 0.042
    assert (np.linalg.norm(final("DC3DTLZ3", 3, CTAEA), axis=1) > 2).sum() > 20


def test_figures_5_and_8():
    crossed = (scores("C1DTLZ3", 15) < 4).sum()
    assert crossed[DP] == 30 and crossed[MOEAD] == 0
    assert crossed[[NSGA3, CTAEA, DCNSGA3]].between(1, 14).all()
    assert final("C1DTLZ3", 15, MOEAD).max(axis=0) == pytest.approx(15, abs=0.2)
    F = final("C1DTLZ3", 15, DP)
    on_the_front = F / np.linalg.norm(F, axis=1, keepdims=True)
    floor = igd(on_the_front, get_problem("C1DTLZ3", 15).pareto_front())
    assert len(F) == 136 and round(floor, 2) == round(shown("C1DTLZ3", 15)[DP], 2) == 0.62
    assert scores("DC2DTLZ3", 15)[NSGA3].isna().sum() == 24
    assert final("DC2DTLZ3", 15, NSGA3).max() == pytest.approx(1.6, abs=0.05)


def test_figures_10_and_11():
    assert shown("MW8", 15).max() < 1.05 * shown("MW8", 15).min()
    halfway = {name: (abs(final("MW8", 15, name) - 0.71) < 0.03).sum() for name in ALGORITHMS}
    assert halfway.pop(CTAEA) < min(halfway.values()) / 10
    assert all(final("MW8", 15, name).max(axis=0).min() > 0.95 for name in (NSGA3, DCNSGA3))
    upper = {name: (final("MW14", 15, name)[:, :14] > MW14_GAP[1]).sum() for name in ALGORITHMS}
    assert upper.pop(MOEAD) == 0 and upper.pop(CTAEA) < min(upper.values()) / 5
    assert shown("MW14", 15).rank()[MOEAD] == scores("MW14", 15).mean().rank()[MOEAD] == 2


def test_the_sets_drawn_both_ways():
    sets = replay._sets()
    assert (
        sets["well spread"].shape == (28, 3)
        and sets["well spread"][0].round(2).tolist() == [0.58] * 3
    )
    assert sets["not converged"].max(axis=0).min() > 1.2
    assert (sets["one corner missing"].max(axis=0) > 0.8).tolist() == [True, True, False]
    assert 0.4 < sets["crowded in the middle"].min() < sets["crowded in the middle"].max() < 0.8


def test_the_mysteries_are_what_the_answer_says():
    key, sets = exercises.reading(), exercises.mystery_populations()
    peaks = {name: sets[letter].max(axis=0) for name, letter in key.items() if letter in sets}
    assert peaks["good"] == pytest.approx(1) and peaks["not converged"].min() > 1.2
    assert peaks["bunched"].max() < 0.75
    assert np.flatnonzero(peaks["one corner missing"] < 0.9) + 1 == [key["missing objective"]]


@pytest.mark.slow
def test_twice_the_budget_hardly_ever_saves_nsga3():
    runs = [replay._igd_over_time(seed) for seed in (1, 2, 3)]
    assert all(run[-1, 0] > 195 for run in runs)
    assert sum(run[-1, 1] < 0.2 for run in runs) <= 1


@pytest.fixture
def laboratory():
    return replay.laboratory()


def press(laboratory, label):
    next(each for each in laboratory.buttons.children if each.description == label).click()


def banner(laboratory):
    return laboratory._picture.get_suptitle()


def run_live(laboratory):
    press(laboratory, "Run")
    laboratory.worker.join()
    assert laboratory.error is None and laboratory.text.startswith("LIVE")
    return laboratory.player.numbers


def test_every_live_setting_changes_the_run_that_is_played(laboratory):
    laboratory.set(**{"name": "C2DTLZ2", NSGA3: False})
    laboratory.settings["budget"].value = 20
    usual = run_live(laboratory)
    for control in laboratory.settings.values():
        default, control.value = (
            control.value,
            control.max if control.value == control.min else control.min,
        )
        assert run_live(laboratory) != usual, control.description
        control.value = default
    assert laboratory._screen.children == (laboratory.player,)
    laboratory.set(spent=0)
    assert "generation 0:" in laboratory.text
    laboratory.set(name="MW4")
    assert banner(laboratory).startswith("STORED") and not laboratory._screen.children


def test_a_live_runs_score_is_that_of_its_result(laboratory):
    laboratory.set(**{NSGA3: False, DP: False, "DP-NSGA-III-Plus": True})
    laboratory.settings["budget"].value = 20
    run_live(laboratory)
    (result,) = laboratory.results.values()
    assert f"IGD {igd(result.F, get_problem('DC3DTLZ3', 3).pareto_front()):#.3g}" in laboratory.text


def test_the_heading_says_stored_only_of_stored_runs_and_clears_the_titles(laboratory):
    laboratory.set(n_obj=4)
    assert "STORED" not in banner(laboratory) and "press Run" in laboratory.text
    laboratory.set(**{"n_obj": 3, NSGA3: False})
    laboratory.set(**{CTAEA: True, DP: False})  # a title of three lines, in the same panel
    (heading,) = laboratory._picture.texts
    assert not heading.get_window_extent().overlaps(laboratory._axes[0].title.get_window_extent())


def test_what_the_laboratory_says_of_awkward_fronts(laboratory):
    laboratory.set(name="MW14", n_obj=10)
    assert "a gap in the front" in laboratory._axes[0].get_legend_handles_labels()[1]
    laboratory.set(name="DC3DTLZ1", n_obj=15)
    assert "a gap in the front" not in laboratory._axes[0].get_legend_handles_labels()[1]
    assert "undefined" in laboratory.text and laboratory.text.count("136 of 136 feasible") == 2
    assert "median" not in banner(laboratory)


def test_the_stop_button(laboratory):
    laboratory.set(name="DC2DTLZ3", n_obj=10)
    press(laboratory, "Run")
    while not laboratory.bar.value and laboratory.worker.is_alive():
        time.sleep(0.01)
    press(laboratory, "Stop")
    laboratory.worker.join()
    assert "STOPPED EARLY" in laboratory.text and laboratory.error is None
    assert list(laboratory.results) == [NSGA3] and laboratory.bar.value < 0.5


def test_a_finished_run_is_shown_even_if_a_choice_changed_while_it_ran(laboratory):
    laboratory.set(name="DC2DTLZ3", n_obj=10)
    press(laboratory, "Run")
    assert laboratory.controls[CTAEA].disabled
    laboratory.set(**{CTAEA: True})
    press(laboratory, "Stop")
    laboratory.worker.join()
    assert laboratory.text.startswith("LIVE") and laboratory._screen.children
    assert not laboratory.controls[CTAEA].disabled


@pytest.mark.slow
def test_each_show_me_button_shows_its_answer():
    assert captions("09", replay.both_ways)[0].count("0.58") == 3
    assert captions("09", replay.laboratory)[0].count("no IGD, 136 of 136 feasible") == 2
