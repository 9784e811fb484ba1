"""What lesson 11 says in words, and its chooser."""

import json
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest

from dpnsga3_core import ALGORITHMS, Choice, Integer, Problem, Real, hypervolume, minimize
from dpnsga3_core.course.checking.verdict import judge
from dpnsga3_core.course.lessons.your_own_problem import views as view
from dpnsga3_core.course.lessons.your_own_problem.exercises import (
    can_constraints,
    can_objectives,
    crush_problem,
)
from dpnsga3_core.problems import car_side_impact, water_resource_planning
from tests.course.lessons.your_own_problem.answers import limits
from tests.support.own_problems import problem
from tests.support.released import RELEASES


def cans():
    names = {"variable_names": ["radius", "height"], "objective_names": ["metal", "volume"]}
    can = Problem(
        can_objectives, can_constraints, lower=[2, 4], upper=[5.2, 25], maximize=1, **names
    )
    return minimize(can, max_evals=20_000, seed=1, progress=False)


def press(explorer, label):
    next(each for each in explorer.buttons.children if each.description == label).click()


def test_random_cars_are_neither_the_lightest_nor_the_safest():
    car = car_side_impact()
    best = minimize(car, max_evals=20_000, seed=1, progress=False)
    F, G = car.evaluate(car.sample(best.n_evals, np.random.default_rng(1)))
    assert (best.F.min(axis=0) < F[(G <= 0).all(axis=1)].min(axis=0)).all()
    at_bounds = np.minimum(best.X - car.lower, car.upper - best.X) < 0.02
    assert (at_bounds[best.F[:, 1:].argmin(axis=0)].sum(axis=1) >= 2).all()


def test_the_best_cans_against_calculus():
    table = cans().table()
    inner = table[table.radius < 5]
    least_metal = 3 * (2 * np.pi * inner.volume**2) ** (1 / 3)  # at height = 2 radius
    assert (inner.metal < 1.02 * least_metal).all()
    assert (inner.height / inner.radius).median() == pytest.approx(2, abs=0.2)
    assert table.volume.min() == pytest.approx(330, rel=0.02)
    assert (table.height / table.radius).max() > 3.8


def run_released_can_cell(objectives, constraints, *edits):
    """Run the cell of the 1.4.0 lesson that students were told to copy, with their changes."""
    cells = json.loads((RELEASES / "1.4.0/lessons.json").read_text())["11_your_own_problem"]
    (cell,) = (each for each in cells if each.startswith("can = Problem("))
    for old, new in edits:
        cell = cell.replace(old, new)
    names = {"my_can_objectives": objectives, "my_can_constraints": constraints}
    names["display"] = lambda picture: names.update(picture=picture)
    exec(cells[0] + "\n" + cell, names)
    return names["free"].table(), names["picture"]


def test_a_students_own_problem_is_solved_and_drawn_in_the_released_lesson():
    table, picture = run_released_can_cell(
        lambda X: [X[:, 0] + X[:, 1], X[:, 0] * X[:, 1]],
        lambda X: [20 - X[:, 0] * X[:, 1]],
        ('"radius", "height"', '"width", "length"'),
        ('"metal"', '"fence"'),
        ('"volume"', '"area"'),
    )
    assert table.area.tolist() == pytest.approx(table.width * table.length)
    assert [panel.get_xlabel() for panel in picture.axes] == ["width", "fence"]


def test_a_changed_can_keeps_its_volume_and_stays_inside_the_axes():
    table, picture = run_released_can_cell(
        can_objectives, limits(least=500), ("upper=[5.2, 25]", "upper=[9, 40]")
    )
    assert table.volume.min() >= 500 and table.radius.max() > 8
    assert picture.axes[0].get_xlim()[1] >= table.radius.max()
    assert picture.axes[0].get_ylim()[1] >= table.height.max()


def test_only_an_unwritten_function_is_replaced_and_the_student_is_told(capsys):
    def unwritten(X):
        raise NotImplementedError

    def broken(X):
        return 1 / 0

    assert view.yours_or_ours("can_objectives", broken) is broken
    assert "differs" in capsys.readouterr().out
    assert view.yours_or_ours("can_objectives", unwritten) is can_objectives
    assert "worked answer for the can" in capsys.readouterr().out


def test_the_template_runs_alone_and_solves_its_own_problem():
    lesson = nbformat.read(Path(__file__).parents[4] / "notebooks/11_your_own_problem.ipynb", 4)
    (cell,) = (each for each in lesson.cells if each.id == "template")
    exec(cell.source, names := {})
    table = names["my_result"].table()
    assert table.fence.min() == pytest.approx(4 * 20**0.5, rel=0.01)  # a square
    assert table.area.max() == pytest.approx(8 * 15, rel=0.01)


def test_each_of_five_metals_has_its_own_colour():
    def objectives(x):
        place = np.array(["abcde".index(each) for each in x["metal"]]) + x["radius"]
        return [place, -place]

    kinds = {"radius": Real(0, 1), "height": Real(0, 1), "metal": Choice(list("abcde"))}
    result = minimize(Problem(objectives, variables=kinds), max_evals=1000, seed=1)
    assert len({line.get_color() for line in view.metals(result).axes[0].lines}) == 5


def test_rounding_a_height_breaks_the_rule():
    assert can_objectives(np.array([[3.76, 7.44], [3.76, 7]]))[1].round().tolist() == [330, 311]


@pytest.fixture(scope="module")
def priced():
    prices = {"aluminium": (2, 0.02), "brass": (3, 0.05), "steel": (6, 0.012)}

    def simulate(x):
        area, volume = can_objectives(X := np.column_stack([x["radius"], x["height"]]))
        shaping, per_cm2 = np.transpose([prices[metal] for metal in x["metal"]])
        return [shaping + per_cm2 * area, volume], can_constraints(X)

    kinds = {"radius": Real(2, 5.2), "height": Integer(4, 25), "metal": Choice(prices)}
    can = Problem(
        simulate=simulate, variables=kinds, objective_names=["cost", "volume"], maximize=1
    )
    return minimize(can, max_evals=20_000, seed=1, progress=False)


def test_aluminium_below_12_cents_and_steel_above(priced):
    table = priced.table()
    assert set(table.metal[table.cost < 11.9]) == {"aluminium"}
    assert set(table.metal[table.cost > 12.1]) == {"steel"}


def test_choosing_and_saving_a_can(priced, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chooser = view.choose(priced)
    assert chooser.choice.to_dict() == priced.pick().to_dict()
    press(chooser, "Save as CSV")
    press(chooser, "Save as CSV")  # a double click
    chooser.set(f1=(0, 10))
    press(chooser, "Save as CSV")
    first, second = (pd.read_csv(f"design-{number}.csv") for number in (1, 2))
    assert first.cost[0] > 10 and second.height.dtype == int and second.metal[0] == "aluminium"
    assert second.volume[0] == pytest.approx(chooser.designs.query("cost <= 10").volume.max())
    assert second.volume[0] == pytest.approx(600, rel=0.05)
    assert f"height {second.height[0]}, metal aluminium" in chooser.text
    chooser.set(f2=(1000, 2000))
    press(chooser, "Save as CSV")
    assert chooser.error is None and "Not saved" in chooser.caption.value
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("n_obj", [2, 6])
def test_the_chooser_with_a_constant_objective_and_awkward_names(n_obj, tmp_path):
    names = ["=1+1", "$a_$", *"bcde"][:n_obj]
    mine = problem(lambda X: [0 * X[:, 0] + 293, *[X[:, 0]] * (n_obj - 1)], objective_names=names)
    chooser = view.choose(minimize(mine, pop_size=10, max_evals=100, seed=1))
    assert not chooser.controls and "=1+1 293" in chooser.text
    assert chooser.export(tmp_path).read_text().startswith("'=1+1,")


def test_an_awkward_option_stays_text(tmp_path):
    mine = Problem(lambda x: [0, 0], vectorized=False, variables={"way": Choice(["=$a_$<b>"])})
    chooser = view.choose(minimize(mine))
    assert chooser.error is None and "<b>" not in chooser.caption.value
    assert chooser.export(tmp_path).read_text().endswith(",'=$a_$<b>\n")


def test_a_constraint_that_is_wrong_only_on_its_limit_is_shown_one_can():
    message = judge("can_constraints", lambda X: np.add(limits()(X), 1e-12).T).message
    assert "16" in message and len(message.splitlines()) < 10


@pytest.mark.filterwarnings("ignore:.*NaN or inf")
def test_the_simulator_fails_only_where_no_can_bears_the_load(tmp_path):
    path, crush_test = tmp_path / "cans.csv", view.Simulator(seconds=0)
    result = minimize(crush_problem(crush_test), pop_size=20, max_evals=400, seed=1, journal=path)
    failed = pd.read_csv(path).query("mass != mass")
    assert len(failed) and (failed.wall < 0.14).all() and (failed.height > 3 * failed.radius).all()
    assert result.success and crush_test(4, 12, 0.14)["load"] < 1500
    assert view.journal_map(pd.read_csv(path), result).axes


def test_on_the_storm_drain_one_algorithm_is_far_behind_and_the_others_are_close():
    water, size = water_resource_planning(), {"pop_size": 92, "max_evals": 6000}
    fronts = [[minimize(water, a, seed=s, **size).F for s in (1, 2, 3)] for a in ALGORITHMS]
    pool = np.vstack(sum(fronts, []))
    low, span = pool.min(axis=0), np.ptp(pool, axis=0)
    hv = [[hypervolume((F - low) / span, (pool - low) / span) for F in runs] for runs in fronts]
    medians = dict(zip(ALGORITHMS, np.median(hv, axis=1), strict=True))
    last = medians.pop("MOEA/D-2WA")
    assert last < 0.95 * min(medians.values()) and min(medians.values()) > 0.95 * max(
        medians.values()
    )
