"""What lesson 03 says of the valleys, and of the schedules that get past them."""

import numpy as np
import pytest
from scipy.signal import find_peaks

from dpnsga3_core import get_problem, igd
from dpnsga3_core.course.checking.registry import EXERCISES
from dpnsga3_core.course.checking.trial_runs import FINAL, original, outcome, run_once
from dpnsga3_core.course.checking.verdict import judge
from dpnsga3_core.course.lessons.epsilon_schedule import views as view
from dpnsga3_core.course.lessons.epsilon_schedule.exercises import VALLEY_FLOOR, distance
from dpnsga3_core.textbook import mutate, violation
from tests.support.answers import SLIPS
from tests.support.recorded_settings import captions

TRIAL = EXERCISES["epsilon"].trial


def test_the_ridges_and_valleys():
    far, cv = view._profile(8)
    ridges = find_peaks(cv)[0]
    assert np.diff(far[ridges]) == pytest.approx(0.24, abs=0.015)
    assert cv[ridges].min() > 0.49 and cv.max() == pytest.approx(0.75, abs=0.005)
    assert cv[far > 5].min() == pytest.approx(VALLEY_FLOOR)
    assert far[cv == 0].max() < far[ridges[1]]  # only the first two valleys are feasible
    G0 = view._first_constraints()
    assert round(violation(G0, G0).mean(), 2) == 0.45


def test_children_jump_over_many_ridges():
    problem, rng = view.FLAT, np.random.default_rng(1)
    X = rng.random((2000, problem.n_var))
    mutants = mutate(X, problem.lower, problem.upper, rng)
    before, after = (distance(problem.evaluate(each)[0]) for each in (X, mutants))
    assert round(np.median(before), -2) == 200
    assert np.mean(abs(after - before)[(mutants != X).any(axis=1)] > 1) > 0.7


def test_random_solutions_lie_outside_lesson_00s_band():
    problem = get_problem("C1DTLZ3", 3)
    assert problem.evaluate(np.random.default_rng(1).random((10_000, problem.n_var)))[1].max() < 0


def ends(**schedule):
    """For the explorer's first seeds, the final distance and feasible share."""
    return np.array([view._trace(seed, **schedule)[-1, [1, 3]] for seed in range(1, 8)]).T


@pytest.mark.slow
def test_where_most_runs_end():
    assert np.median(ends()[0]) > 150
    assert np.median(ends(midpoint=0.05, cutoff=0.9)[0]) == pytest.approx(0.2, abs=0.01)
    assert np.median(ends(steepness=1, midpoint=0.05, cutoff=0.9)[0]) > 150
    assert 0.22 < view._trace(1, steepness=1, midpoint=0.05, cutoff=0.9)[0, 2] < VALLEY_FLOOR
    far, feasible = ends(midpoint=0.95, cutoff=0.9)
    assert np.median(far) < 0.02 and np.median(feasible) == 1


@pytest.mark.slow
def test_a_straight_line_reaches_the_front_as_the_papers_curve_does():
    line, curve = outcome(TRIAL, lambda t, cv0: cv0 * (1 - t), 1).values, original(TRIAL, 1).values
    assert np.median(line[FINAL]) < 0.01 and np.median(curve[FINAL]) < 0.01


@pytest.mark.slow
def test_the_patient_schedule_leaves_the_far_valleys():
    patient = EXERCISES["patient_schedule"].solution
    run = run_once(TRIAL, patient, seed=1)
    assert np.median(distance(run.history[-1].main.F)) < 1
    gaps = outcome(TRIAL, patient, 1).values[FINAL]
    assert gaps.max() < 1 and gaps.mean() > original(TRIAL, 1).values[FINAL].mean()


def test_the_second_valley_has_an_igd_of_a_fifth():
    far, cv = view._profile(1)
    nearest = far[(cv == 0) & (far > 0.1)].min()
    front = view.FLAT.pareto_front()
    assert igd(front + nearest / np.sqrt(2), front) == pytest.approx(0.2, abs=0.01)


def test_the_hasty_schedule_closes_the_far_valleys_early_but_well_on_the_way():
    runs = [view._trace(seed, midpoint=0.05, cutoff=0.9) for seed in range(1, 8)]
    progress, far = np.median([rows[rows[:, 2] < VALLEY_FLOOR][0, :2] for rows in runs], axis=0)
    assert progress < 0.1 and far < 100
    cv = view._profile(4)[1]
    assert np.all(np.diff(cv[find_peaks(-cv)[0]][1:]) > 0)  # the floors slope towards the front


def test_one_tournament_repeated_is_named_in_words():
    message = judge("tournament", SLIPS["tournament"][0]).message
    assert "the same row appears too often" in message and "its own tournament" in message


@pytest.mark.slow
def test_show_me_gives_the_folded_answers():
    (start,) = captions("03", view.schedule)
    assert "ε = 0.45" in start
    flat, late, papers = (
        text.partition(". Feasibility")[0] for text in captions("03", view.run_it)
    )
    assert "with 0% of its members feasible" in flat
    assert all("on the Pareto front, with 100%" in text for text in (late, papers))
