"""What lesson 12 says."""

import numpy as np
import pytest

from dpnsga3_core import get_problem, textbook
from dpnsga3_core.course import check
from dpnsga3_core.course.lessons.build_it_yourself import stages
from dpnsga3_core.course.lessons.build_it_yourself import views as view
from tests.support.answers import pasted_solution
from tests.support.recorded_settings import captions


def test_the_stages_are_the_textbooks_loop():
    problem = get_problem("DC3DTLZ1", 3)
    main, _ = stages.loop(problem, 10, 610, np.random.default_rng(1))[-1]
    X, _ = textbook.dp_nsga3(problem.evaluate, problem.lower, problem.upper, 10, 610, seed=1)
    assert len(X) and np.array_equal(X, main.X[textbook.constrained_front(main.F, main.G)])


def test_the_example_by_hand():
    assert len(stages.loop(get_problem("C2DTLZ2"), 4, 30, np.random.default_rng(1))) == 3


@pytest.mark.slow
def test_only_population2_crosses_when_population1_never_sees_offspring2():
    seeds, (none, no_sharing, constant) = range(1, view.SEEDS + 1), view.WIRINGS
    ends = np.array([view.wired(no_sharing, seed)[1][:, -1] for seed in seeds])
    assert (ends[:, 0] >= 9).sum() >= 4 and (ends[:, 1] < 4).all()
    for seed in seeds:
        assert (view.wired(none, seed)[1][:, -1] < 4).all()
        assert np.array_equal(view.wired(none, seed)[1], view.wired(constant, seed)[1])


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.slow
def test_each_slip_shows_its_symptom(seed):
    def symptom(letter):
        main, auxiliary = view.slipped(letter, seed)
        near = (np.median(np.linalg.norm(each.F, axis=1)) < 1.1 for each in (main, auxiliary))
        return bool(np.mean((main.G > 0).any(axis=1)) > 0.5), *map(bool, near)

    assert symptom("") == (False, False, True)
    assert view.slipped("B", seed)[0].G.max() > 0.1  # far enough into the grey to be seen
    assert symptom("B") == (True, False, True)
    assert symptom("C") == (False, False, False)
    assert symptom("D") == (True, True, True)
    assert not symptom("A")[2] and len(np.unique(view.slipped("A", seed)[0].F, axis=0)) < 20


def test_a_students_loop_crosses_the_band_and_a_broken_one_is_explained(capsys):
    view.watch(pasted_solution("loop"), seed=2)
    assert "Your loop crossed the band." in capsys.readouterr().out
    view.watch(lambda *args: None)
    assert "`return`" in capsys.readouterr().out


def test_a_finished_loop_that_calls_an_unfinished_stage_is_told_which(capsys):
    def my_random_population(problem, n, rng):
        raise NotImplementedError

    def my_loop(problem, n, max_evals, rng):
        return [my_random_population(problem, n, rng)]

    check("loop", my_loop)
    said = capsys.readouterr().out
    assert "my_random_population" in said and "Not started" not in said


@pytest.mark.slow
def test_each_show_me_button_shows_its_answer():
    no_sharing, constant_epsilon = captions("12", view.wiring)
    assert no_sharing.count("has not crossed") == 1 and constant_epsilon == view.wiring().text
