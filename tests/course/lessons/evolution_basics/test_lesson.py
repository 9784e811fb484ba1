"""What lesson 00b says of the bell, and of each step."""

import re
from itertools import islice

import numpy as np
import pytest
from scipy.optimize import minimize

from dpnsga3_core.course.checking.verdict import judge
from dpnsga3_core.course.lessons.evolution_basics import bell
from dpnsga3_core.course.lessons.evolution_basics import views as view
from dpnsga3_core.course.lessons.evolution_basics.exercises import BROKEN_RUNS
from dpnsga3_core.textbook import crossover
from tests.support.answers import RIGHT, pasted_solution
from tests.support.recorded_settings import captions


def test_the_rods_obey_statics_and_hookes_law():
    depth, diameter = 1.3, 9.0
    length, area = np.hypot(1, depth), np.pi * (diameter / 1000) ** 2 / 4
    tension = 1000 * 9.81 / 2 * length / depth
    stretched = length * (1 + tension / area / 200e9)
    expected = [2 * 7850 * area * length, 1000 * (np.sqrt(stretched**2 - 1) - depth)]
    assert bell.mass_and_sag(np.array([depth, diameter])) == pytest.approx(expected, rel=1e-3)


def test_the_lowest_score_and_what_flat_rods_do():
    found = minimize(lambda x: bell.score_of(x[None])[0], [1.5, 11], method="Nelder-Mead")
    assert found.fun == pytest.approx(bell.BEST_SCORE) and round(found.fun, 2) == 2.48
    assert found.x == pytest.approx([1, 8.5], abs=0.1)
    explorer = view.two_spaces()
    assert explorer.values["depth"] == 1.5
    mass, sag = np.divide(*bell.mass_and_sag(np.array([[0.5, 11], [1.5, 11]])))
    assert mass < 1 and 1.9 < sag < 2.2
    explorer.set(depth=1, diameter=8.5)
    assert explorer.text.endswith("fitness is 2.48.")


def test_guessing_does_for_one_bell_but_not_for_six():
    one, six = (
        np.array([line.get_ydata()[-1] for line in panel.lines[:10]]) / bell.BEST_SCORE - 1
        for panel in view.guessing().axes
    )
    assert one.max() < 0.005 and six[5:].max() < 0.01 and six[:5].min() > 0.03


def test_the_children_that_are_printed():
    children = crossover(np.array([[0.8, 8.0]]), np.array([[1.6, 12.0]]), np.random.default_rng(6))
    assert children[:, 0] == pytest.approx([0.8, 1.6])
    assert 0.01 < abs(children[:, 1] - [12, 8]).max() < 0.2


def test_crossover_changes_less_than_mutation_and_nothing_without_a_gap():
    explorer = view.children()

    def steps():
        return [float(part.split()[-1]) for part in explorer.text.split(" mm")[:2]]

    crossed, mutated = steps()
    assert 0 < crossed < mutated
    explorer.set(eta_c=50, eta_m=50)
    assert np.all(np.less(steps(), [crossed, mutated]))
    explorer.set(gap=0)
    assert steps()[0] == 0 < steps()[1]


def test_a_little_over_half_become_parents_and_all_end_in_one_spot():
    pools = [next(bell.generations(seed)).parents for seed in range(200)]
    assert 10 < np.mean([len(set(pool)) for pool in pools]) < 13
    assert len(set(pools[1])) == 11  # the explorer's own
    last = next(islice(bell.generations(seed=1), 11, None)).population
    assert abs(bell.mass_and_sag(last) - bell.BEST_SCORE / 2).max() < 0.15


def test_each_broken_run_shows_its_fault():
    change = {fault: np.diff(view._excess(fault)) for fault in BROKEN_RUNS.values()}
    assert np.all(change["copies"] == 0)
    assert change["backwards"].min() >= 0 < change["backwards"].sum()
    assert change["no elitism"].sum() < 0 and (change["no elitism"] > 0).sum() > 10
    assert change["no mutation"][:20].sum() < -5 and change["no mutation"][50:].sum() > -0.01


def test_the_diagnosis_takes_the_bugs_old_name_too():
    rest = {"backwards": "B", "no mutation": "C", "copies": "D"}
    for name in ("no elitism", "no elders"):
        assert judge("diagnosis", (rest | {name: "A"}).copy).passed
        assert not judge("diagnosis", (rest | {name: "B"}).copy).passed


def test_a_right_evolve_passes_whatever_random_numbers_it_draws():
    def reseeded(seed):
        return lambda *case: RIGHT["evolve"][0](*case[:-1], np.random.default_rng(seed))

    for seed in range(10):
        passed, message = judge("evolve", reseeded(seed))
        assert passed, message


def test_the_race_draws_an_answer_or_says_why_not(capsys):
    view.against_guessing(pasted_solution("evolve"))
    assert re.search(r"is 2\.4[89] for your algorithm and 2\.63", capsys.readouterr().out)
    view.against_guessing(lambda *case: None)
    assert "never calls score_of" in capsys.readouterr().out


def test_show_me_gives_the_folded_answers():
    flat, best = captions("00b", view.two_spaces)
    assert "sag 1.44 mm" in flat and best.endswith("fitness is 2.48.")
    (equal_parents,) = captions("00b", view.children)
    assert "crossover typically moves it 0.00 mm" in equal_parents
    pool, converged = captions("00b", view.step_by_step)
    assert pool.startswith("11 different members") and re.search(r"2\.48. to 2\.48", converged)
