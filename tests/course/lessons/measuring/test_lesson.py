"""What lesson 08's prose and folded answers say is so."""

from itertools import combinations

import numpy as np
import pytest

from dpnsga3_core import hypervolume, igd, igd_plus
from dpnsga3_core.course.browser.dragging import on_circle
from dpnsga3_core.course.lessons.measuring import views as view
from dpnsga3_core.course.lessons.measuring.exercises import wins
from dpnsga3_core.study import load_runs, rank_sum
from dpnsga3_core.textbook import dominates

FRONT = on_circle(np.linspace(0, 90, 40))
START = on_circle(np.arange(22, 63, 8), 1.12)


def test_the_three_predictions_on_the_dragged_set():
    for measure in (igd, hypervolume):
        assert measure([*START, [1.3, 1]], FRONT) == measure(START, FRONT)
    far, farther = (START / 1.12 * radius for radius in (1.6, 1.7))
    assert hypervolume(far, FRONT) == 0 and igd(far, FRONT) < igd(farther, FRONT)
    assert round(hypervolume(on_circle(np.linspace(12, 78, 6)), FRONT), 1) == 0.3
    assert round(hypervolume(on_circle(np.linspace(0, 90, 4000)), FRONT), 2) == 0.35


def test_what_igd_overlooks():
    near, stray = [0.001, 0, 1], [0, 0, 20]
    assert not dominates(np.array(near), np.array(stray))
    for measure in (igd, hypervolume):
        assert measure([near, stray], np.eye(3)) == measure([near], np.eye(3))
    assert igd_plus([[0, 1]], [[1, 0]]) == 1


def test_the_p_value_by_hand():
    scores = set(range(1, 7))
    counts = [wins(hand, scores - set(hand)) for hand in combinations(scores, 3)]
    assert wins([1, 2, 4], [3, 5, 6]) == 8 and len(counts) == 20
    assert sum(count in (0, 1, 8, 9) for count in counts) == 4


def test_the_predictions_on_real_runs():
    explorer = view.evidence()
    assert "With 10 runs of each" in explorer.text and "no significant difference" in explorer.text
    scores = load_runs().query("n_obj == 3").groupby(["problem", "algorithm"]).igd
    a, b = (scores.get_group(("C2DTLZ2", name)) for name in ("NSGA-III", "DP-NSGA-III"))
    assert round(rank_sum(a, b)[1], 4) == 0.0002 and round(a.median() / b.median(), 2) == 1.01

    a, b = (scores.get_group(("MW4", name)) for name in ("NSGA-III", "DP-NSGA-III"))
    assert (round(a.mean(), 3), round(b.mean(), 3)) == (0.049, 0.042) and wins(a, b) > 0.9 * 900
    explorer.set(pair="MW4: NSGA-III", runs=30)
    assert ": NSGA-III is significantly better" in explorer.text
    assert f"A12 = {1 - wins(a.fillna(9), b) / 900:.2f}" in explorer.text
    assert explorer._axes[0].texts[0].get_text() == "↑ one run at 0.27\n↑ 1 failed"
    assert explorer._axes[0].get_ylim()[1] < 0.045  # the stray run does not flatten the others


def test_peeking_quadruples_the_false_positives():
    alarms = view._p_values_without_a_difference() < 0.05
    assert alarms[:, -1].mean() == pytest.approx(0.05, abs=0.005)
    assert alarms.any(axis=1).mean() == pytest.approx(0.2, abs=0.02)
