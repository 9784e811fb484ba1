"""What lesson 01 says of its designs and of the benchmarks."""

import numpy as np
import pytest

from dpnsga3_core import PROBLEMS, get_problem
from dpnsga3_core.course.browser.dragging import DESIGNS
from dpnsga3_core.course.lessons.constrained_fronts import views as view
from dpnsga3_core.course.lessons.constrained_fronts.exercises import ANGLES, fan, fan_front
from dpnsga3_core.course.lessons.evolution_basics.bell import LOWER, UPPER, mass_and_sag
from dpnsga3_core.textbook import constrained_front, dominates
from tests.support.answers import RIGHT, SLIPS
from tests.support.recorded_settings import captions


def test_only_the_two_ends_win_a_weighted_sum():
    designs, winners = (line.get_xydata() for line in view.weighted_sums().axes[0].lines)
    assert len(designs) == 15 and designs[7] == pytest.approx([0.71, 0.71], abs=0.005)
    assert len(winners) == 20 and {*map(tuple, winners.round(9))} == {(0, 1), (1, 0)}


def test_the_drawn_pareto_set_of_the_bell_is_what_a_search_of_a_grid_finds():
    drawn = mass_and_sag(view._bell_pareto_set())
    grid = np.stack(np.meshgrid(*np.linspace(LOWER, UPPER, 60).T), axis=-1).reshape(-1, 2)
    F = mass_and_sag(grid)
    assert not dominates(F[:, None], drawn - 1e-9).any()
    assert (drawn[:, None] <= 1.02 * F).all(axis=2).any(axis=0).all()  # no part is missing


def test_each_shape_bends_the_way_that_its_name_says():
    fronts = {each.get_title(): each.lines[0].get_xydata() for each in view.front_shapes().axes}
    assert fronts["Convex"][1:-1].sum(axis=1).max() < 1 < fronts["Concave"][1:-1].sum(axis=1).min()
    assert np.all(fronts["Linear"].sum(axis=1) == 1)


def front_with(you, least_f1=0):
    F = np.vstack([DESIGNS, you])
    return {*map(tuple, F[constrained_front(F, least_f1 - F[:, :1])])}


def test_the_two_moves_of_the_star():
    assert front_with([3, 4]) == front_with([9, 9]) | {(3, 4)}
    assert dominates(np.array([3, 4]), np.array(DESIGNS)).sum() == 4
    assert np.array(DESIGNS)[dominates(np.array(DESIGNS), np.array([3, 6]))].tolist() == [[2, 5]]
    assert (3, 6) in front_with([3, 6], least_f1=2.5)


def test_the_types_of_the_benchmarks():
    types = {name: view.front_type(get_problem(name, 2)) for name in PROBLEMS}
    assert len(types) == 13 and [name for name in types if types[name] == "III"] == ["C3DTLZ4"]
    assert types["C1DTLZ1"] == types["C1DTLZ3"] == types["DC2DTLZ1"] == "I"
    assert types["DC3DTLZ1"] == types["DC3DTLZ3"] == "II"


def test_hardly_any_random_solution_of_c1dtlz1_is_feasible():
    problem = get_problem("C1DTLZ1", 2)
    G = problem.evaluate(np.random.default_rng(1).random((100_000, problem.n_var)))[1]
    assert (G <= 0).all(axis=1).mean() < 1e-4


@pytest.mark.parametrize(("n_obj", "outer"), [(2, 6), (3, 9)])
def test_the_band(n_obj, outer):
    distance = np.array([3.99, 4.01, outer - 0.01, outer + 0.01])
    G = get_problem("C1DTLZ3", n_obj).at(np.zeros((4, n_obj - 1)), distance - 1)[1]
    assert (G[:, 0] > 0).tolist() == [False, True, True, False]


def test_a_front_behind_the_circle_is_the_plain_definitions():
    def straight(F):
        return abs(F.sum(axis=1) - 1.5) - 0.05

    feasible, front = fan_front(straight)
    F = fan()[feasible]
    assert not front[:ANGLES].any()
    assert np.array_equal(front[feasible], constrained_front(F, np.zeros((len(F), 1))))


@pytest.mark.filterwarnings("error")
def test_a_students_constraint_is_drawn_right_or_wrong(capsys):
    for constraint in [RIGHT["two_pieces"][1], *SLIPS["two_pieces"][1:3]]:
        view.your_front(constraint)
        assert "thick line" in capsys.readouterr().out
    view.your_front(lambda F: F[:, 0] > 0.5)
    assert "not True or False" in capsys.readouterr().out


def test_show_me_gives_the_folded_answers():
    assert [text.split(".")[0] for text in captions("01", view.gallery)] == ["Type I", "Type III"]
