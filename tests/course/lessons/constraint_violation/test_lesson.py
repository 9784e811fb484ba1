"""What lesson 02 says of the beams, and of a violation that is always 0."""

import numpy as np

from dpnsga3_core.course.checking.registry import EXERCISES
from dpnsga3_core.course.checking.trial_runs import outcome
from dpnsga3_core.course.lessons.constraint_violation import views as view
from tests.support.recorded_settings import captions


def test_d_wins_in_pascals_though_it_sags_most():
    mega, plain = ([text.get_text() for text in each.texts] for each in view.change_of_unit().axes)
    assert mega[0] == "C: 22" and "A: 38" in mega and plain[0] == "D: 50"
    assert view.NAMES[view.BEAMS[:, 1].argmax()] == "D"


def test_the_predictions():
    explorer = view.rescaling()

    def orders(**values):
        explorer.set(**{"stress": 1, "sag": 1, "floor": True} | values)
        return ["".join(text.get_text()[0] for text in panel.texts) for panel in explorer._axes]

    raw, fair = orders()
    assert raw[0] == fair[0] == "C"
    assert orders(sag=1e6) == ["EBCFAD", fair]
    assert orders(stress=1e-6)[1] == "EBCFAD"  # by sag alone
    assert orders(stress=1e-6, floor=False)[1] == fair


def test_with_no_violation_about_half_of_the_population_is_feasible():
    trial = EXERCISES["violation"].trial
    shares = outcome(trial, trial.wrong, 1).values[trial.effect]
    assert np.all(abs(shares - 0.5) < 0.15)


def test_show_me_gives_the_folded_answers():
    large_sag, with_floor, without_floor = captions("02", view.rescaling)
    assert "summed violation: E" in large_sag and "by cv: C" in large_sag
    assert "by cv: E" in with_floor and "by cv: C" in without_floor
