"""What lesson 04 says of its pictures and examples."""

from math import comb

import numpy as np
import pytest

from dpnsga3_core import textbook
from dpnsga3_core.course.checking.registry import EXERCISES
from dpnsga3_core.course.checking.trial_runs import FINAL, difference, original, outcome
from dpnsga3_core.course.lessons.reference_points import views as view


def test_no_point_of_the_lattice_is_a_compromise_with_15_objectives():
    explorer = view.directions()
    assert "H = 12 gives 91 reference points, of which 55 " in explorer.text
    explorer.set(n_obj=15)
    assert "H = 1 gives 15 reference points, of which 0 " in explorer.text and comb(16, 14) == 120
    assert "inner lattice adds 15" in explorer.text
    assert textbook.reference_directions(15, 92)[15:].min() > 0.01


def test_one_direction_takes_over_until_the_objectives_are_normalised():
    explorer = view.normalising()
    even = [bar.get_height() for bar in explorer._axes[1].patches]
    explorer.set(stretch=100)
    assert explorer._axes[1].patches[0].get_height() == 22 and sum(even) == 24 and min(even) >= 2
    explorer.set(normalise=True)
    assert [bar.get_height() for bar in explorer._axes[1].patches] == even


def test_the_nadir_point_ignores_dominated_solutions():
    for panel, corners in zip(
        view.ideal_and_nadir().axes, [[[2, 10], [6, 50]], [[0, 0], [1, 1]]], strict=True
    ):
        drawn = {line.get_label(): line.get_xydata() for line in panel.lines}
        shown = np.vstack([drawn["ideal point"], drawn["nadir point"]])
        assert shown == pytest.approx(np.array(corners))
        for point in drawn["dominated solution"]:
            assert textbook.dominates(drawn["Pareto front"], point).any()
            assert (point > drawn["nadir point"]).any()


def test_the_plane_by_hand():
    ideal = view.CANDIDATES.min(axis=0)
    T = view.CANDIDATES - ideal
    extremes = textbook.asf_extremes(T)
    cuts = textbook.intercepts(T[extremes])
    assert list(ideal) == [2, 1, 3] and cuts == pytest.approx([5, 4, 8])
    assert list(view.CANDIDATES[extremes[0]]) == [6, 1.8, 3]
    assert T[extremes[0]] / cuts == pytest.approx([0.8, 0.2, 0])
    assert not textbook.front_ranks(T).any()


def test_the_projection_and_the_two_picks_by_hand():
    distances = textbook.line_distances(np.array([0.9, 0.3]), np.array([[0.5, 0.5], [1, 0]]))
    assert list(distances.round(2)) == [0.42, 0.3]
    case = np.array([0, 0, 1]), np.array([0.3, 0.1, 0.2]), np.array([0, 2])
    assert list(textbook.niching(*case, 2, np.random.default_rng(0))) == [1, 0]


def test_niches_1_and_4_go_first_in_either_order_and_5_stays_empty():
    explorer, firsts = view.picks(), set()

    def counts():
        return np.reshape([bar.get_height() for bar in explorer._axes[1].patches], (2, 6)).sum(0)

    assert list(np.flatnonzero(counts() == 0) + 1) == [1, 4, 5]
    for seed in range(1, 5):
        explorer.set(step=1, seed=seed)
        firsts.add(counts()[0])
        explorer.set(step=2)
        assert list(np.flatnonzero(counts() == 0) + 1) == [5]
    explorer.set(step=explorer.controls["step"].max)
    assert firsts == {0, 1} and counts()[4] == 0


def test_random_choice_leaves_four_or_five_niches_empty_and_scores_worse():
    trial = EXERCISES["niching"].trial
    random = outcome(trial, trial.wrong, 1).values
    assert 3.5 < np.median(random[trial.effect]) < 5.5
    assert difference(FINAL, random[FINAL], original(trial, 1).values[FINAL]) == "worse"


def test_the_last_task_opens_unsolved_and_explains_a_bad_list():
    assert EXERCISES["aimed_rays"].target(lambda: textbook.lattice(2, 6))
    with pytest.raises(ValueError, match="six rows of two"):
        view.broken_front([[1, 0], [0]])
