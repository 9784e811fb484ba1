"""What lesson 05 says of its pictures and examples."""

import numpy as np
import pytest

from dpnsga3_core import textbook
from dpnsga3_core.algorithm.p_norm import h_and_derivatives
from dpnsga3_core.course.checking.registry import EXERCISES
from dpnsga3_core.course.checking.trial_runs import FINAL, original, outcome, run_once
from dpnsga3_core.course.lessons.halley_p_norm import views as view


def test_the_euclidean_distance_ranks_a_poor_solution_ahead_of_four():
    drawn = {line.get_label(): line.get_xydata() for line in view.ruler().axes[0].lines}
    blue, red = drawn["on the front"], drawn["behind the front"]
    assert not textbook.dominates(blue, red).any() and red.sum() > 1
    assert np.sum(textbook.p_norm(blue, 2) > textbook.p_norm(red, 2)) == 4


def test_the_steps_by_hand():
    assert [panel.texts[0].get_text() for panel in view.tangents().axes] == ["1.82", "1.97"]
    point = np.array([0.6, 0.8])
    h, slope, bend = h_and_derivatives(point, 1)
    assert list(np.round([h, slope, bend], 4)) == [0.3365, -0.3464, 0.0203]
    assert list(np.round([-h / slope, h * bend / (2 * slope**2)], 3)) == [0.971, 0.028]
    assert round(textbook.halley_step(point, 1), 4) == 1.9996


def test_the_lines_that_are_drawn_touch_the_curve_and_end_on_the_next_guess():
    lines = {line.get_label(): line.get_xydata() for line in view.solvers()._axes[1].lines}
    point = np.array([np.cos(np.radians(79)), np.sin(np.radians(79))])
    h, slope, _ = h_and_derivatives(point, 1)
    landings = {
        "Newton's tangent": 1 - h / slope,
        "Halley's curve": textbook.halley_step(point, 1),
    }
    for name, landing in landings.items():
        assert lines[name][[0, -1]] == pytest.approx(np.array([[1, h], [landing, 0]]))


@pytest.mark.parametrize(
    ("values", "said", "unsaid"),
    [
        ({"step": 2}, [], ["Halley is at 2.0000"]),
        ({"step": 3}, ["Halley is at 2.0000"], ["Newton is at 2.0000"]),
        ({"step": 4}, ["Newton is at 2.0000"], []),
        ({"angle": 45}, ["Step 1: Halley is at 2.0000. Newton is at 2.0000."], []),
        ({"push": 1.05}, ["no root from 0.1 to 20", "uses p = 1."], []),
        ({"push": 1.05, "angle": 45}, ["ends with p = 2.33"], []),
        (
            {"start": 7, "step": 8},
            ["Halley has left", "Newton has left", "Brent is at 1.999", "always starts from 1"],
            [],
        ),
    ],
)
def test_the_solvers(values, said, unsaid):
    explorer = view.solvers()
    explorer.set(**values)
    assert all(words in explorer.text for words in said), explorer.text
    assert not any(words in explorer.text for words in unsaid), explorer.text


def test_points_that_fool_the_estimate_are_rare_but_a_loop_finds_them():
    points = np.random.default_rng(1).uniform(0.05, 0.95, (1000, 3))
    missed = [f for f in points if textbook.estimate_p(f) == 1 and textbook.p_norm(f, 20) < 1]
    assert 5 < len(missed) < 50 and not EXERCISES["fooling_point"].target(lambda: missed[0])


def test_a_wrong_p_thins_the_middle_and_moves_the_final_score_by_under_one_per_cent():
    trial = EXERCISES["estimate_p"].trial
    wrong, right = outcome(trial, trial.wrong, 1).values, original(trial, 1).values
    assert np.median(wrong[FINAL]) == pytest.approx(np.median(right[FINAL]), rel=0.01)
    F = np.vstack([each.auxiliary.F for each in run_once(trial, trial.wrong, 1).history[-30:]])
    assert np.mean(F.min(axis=1) > np.tan(np.pi / 8) * F.max(axis=1)) < 0.46
