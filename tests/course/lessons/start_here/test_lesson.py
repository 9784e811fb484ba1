"""What lesson 00 says of the race is true of it."""

import numpy as np
import pytest

from dpnsga3_core import get_problem, igd, minimize
from dpnsga3_core.course.browser.frames import choose_frames
from dpnsga3_core.course.lessons.start_here import views as start
from dpnsga3_core.study import load_runs

PROBLEM, (INNER, OUTER) = get_problem("C1DTLZ3", 3), start.BAND


@pytest.fixture(scope="module")
def race():
    seed = start.stalling_seed()
    names = ("NSGA-III", "DP-NSGA-III")
    return [minimize(PROBLEM, name, seed=seed, history=True, progress=False) for name in names]


def radii(run, part="main"):
    return np.linalg.norm([getattr(step, part).F for step in run.history], axis=2)


def test_the_setting(race):
    assert PROBLEM.n_var == 12 and [run.n_evals for run in race] == [92_000] * 2
    assert radii(race[0]).shape[1] == 92 and 90 < np.median(radii(race[0])[0]) < 130
    assert race[0].n_generations // 2 == race[1].n_generations
    _, G = PROBLEM.at(np.full((4, 2), 0.5), np.array([3.99, 4.01, 8.99, 9.01]) - 1)
    assert (G[:, 0] <= 0).tolist() == [True, False, False, True]


def test_population1_never_stands_in_the_band_and_the_player_opens_as_population2_does(race):
    assert all(step.main.feasible.all() for step in race[1].history)
    opening = start.wading(race[1])
    assert INNER < np.median(radii(race[1], "auxiliary")[opening]) < OUTER
    assert np.median(radii(race[1])[opening]) > OUTER


def test_nsga3_ends_spread_over_the_outer_wall(race):
    assert igd(race[0].F / OUTER, PROBLEM.pareto_front()) < 0.07


def test_the_crossing_is_a_small_part_of_the_run_and_a_large_part_of_the_film(race):
    enters = (radii(race[1], "auxiliary") < OUTER).any(axis=1).argmax()
    across = (radii(race[1]) < INNER).all(axis=1).argmax()
    assert 0 < across - enters < race[1].n_generations / 10
    film = choose_frames([run.history for run in race])
    numbers = [step.number for step in film.steps[1]]
    assert set(range(enters, across)) <= set(numbers)
    assert np.ptp(film.clock[np.searchsorted(numbers, [enters, across])]) > 0.2


def test_about_half_of_nsga3s_runs_stay_outside_and_none_of_dp_nsga3s():
    runs = load_runs().query("problem == 'C1DTLZ3' and n_obj == 3")
    outside = (runs.igd > INNER).groupby(runs.algorithm).sum()
    assert 12 <= outside["NSGA-III"] <= 18 and outside["DP-NSGA-III"] == 0
