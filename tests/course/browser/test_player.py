"""What `play` sends to the browser is the run, and what it refuses it explains."""

import json
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.path import Path

from dpnsga3_core import ALGORITHMS, PROBLEMS, Problem, get_problem, minimize
from dpnsga3_core.course.browser import frames, play
from dpnsga3_core.course.browser.background import background, explored

pytestmark = pytest.mark.filterwarnings("error")


def run(problem="C2DTLZ2", algorithm="DP-NSGA-III", n_obj=3, **options):
    problem = get_problem(problem, n_obj) if isinstance(problem, str) else problem
    usual = {"pop_size": 20, "max_evals": 1200, "seed": 1, "history": True, "progress": False}
    return minimize(problem, algorithm, **usual | options)


def array(player, address):
    return np.frombuffer(player.numbers, f"<{address['packed']}", address["length"], address["at"])


def test_each_moment_is_each_runs_latest_generation_at_that_cost():
    runs = {name: run(algorithm=name) for name in ALGORITHMS}
    player = play(runs)
    spent = array(player, player.spec["evaluations"])
    assert spent[-1] == max(each.n_evals for each in runs.values())
    for panel, result in zip(player.spec["panels"], runs.values(), strict=True):
        for t, now in enumerate(spent):
            step = [result.history[0], *(each for each in result.history if each.n_evals <= now)][
                -1
            ]
            assert array(player, panel["generations"])[t] == step.number
            for layer, members in zip(panel["layers"], frames.populations(step), strict=True):
                rows = slice(*array(player, layer["starts"])[t : t + 2].astype(int))
                F, flags = array(player, layer["F"]).reshape(-1, 3), array(player, layer["flags"])
                assert F[rows] == pytest.approx(members.F, rel=1e-6, abs=1e-30)
                assert ((flags[rows] >= 4) == members.feasible).all()
                assert (flags[rows] % 4 == members.origin).all()


def test_a_long_run_is_thinned_but_keeps_its_ends():
    result = run(pop_size=8, n_obj=2, max_evals=8000)
    edited = frames.choose_frames([result.history])
    assert 100 < len(edited.clock) <= frames.MOMENTS and (np.diff(edited.clock) > 0).all()
    assert edited.steps[0][0] is result.history[0] and edited.steps[0][-1] is result.history[-1]


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_shaded_region_is_where_solutions_are_infeasible(name):
    problem, rng = get_problem(name, 2), np.random.default_rng(0)
    across = rng.random((400, 1)) ** (0.01 if name == "C3DTLZ4" else 1)
    F, G = problem.at(across, rng.random(400) ** 2)
    rings = background(problem, 2 * problem.pareto_front().max())["infeasible"]
    shaded = sum(Path(ring).contains_points(F).astype(int) for ring in rings) % 2 == 1
    assert np.mean(shaded == (G > 0).any(axis=1)) > 0.96


@pytest.mark.parametrize("sign", [1, -1])
def test_a_users_infeasible_ground_is_guessed_from_the_run(sign):
    def hole(X):
        return 0.3 - np.linalg.norm(X - 0.3, axis=1)

    problem = Problem(
        lambda X: sign * (1e9 + X * [1, 1000]), hole, lower=[0, 0], upper=[1, 1],
        maximize=[0, 1] if sign < 0 else [],
    )  # fmt: skip
    result = minimize(problem, pop_size=200, max_evals=2000, seed=1, history=True, progress=False)
    X = 0.7 * np.random.default_rng(0).random((400, 2))
    rings = (
        (sign * ring - 1e9) / [1, 1000]
        for ring in explored(result.history, result.signs)["infeasible"]
    )
    shaded = sum(Path(ring).contains_points(X).astype(int) for ring in rings) % 2 == 1
    assert np.mean(shaded == (hole(X) > 0)) > 0.93
    assert "infeasible (estimated)" in play(result).still.alt


@pytest.mark.parametrize("objectives", [lambda X: X[:, [0, 0]], lambda X: 0 * X])
def test_solutions_on_one_line_shade_nothing(objectives):
    problem = Problem(objectives, lambda X: 0.5 - X[:, 1], lower=[0, 0], upper=[1, 1])
    assert not play(run(problem, max_evals=200)).spec["background"]


@pytest.mark.parametrize(("n_obj", "views"), [(2, ["map"]), (3, ["3d"]), (5, [])])
def test_a_users_problem_keeps_its_names_and_signs_in_every_view(n_obj, views):
    names = ["profit in $ after $tax^{", *(f"cost {j}" for j in range(1, n_obj))]
    problem = Problem(
        lambda X: 1e9 + X, lower=[0] * n_obj, upper=[1] * n_obj, name="MW4",
        objective_names=names, maximize=[0],
    )  # fmt: skip
    result = run(problem, max_evals=200)
    for view in [*views, "lines"]:
        player = play(result, view=view)
        assert player.spec["views"] == [*views, "lines"] and not player.spec["background"]
        assert player.spec["names"] == [f"{names[0]} (maximised)", *names[1:]]
        assert "image/png" in player._repr_mimebundle_()[0]
    last = array(player, player.spec["panels"][0]["layers"][0]["F"]).reshape(-1, n_obj)[-20:]
    assert (last == 1e9 + result.population.X).all()
    json.dumps(player.export().spec, allow_nan=False)


def test_a_run_that_stopped_at_once_or_has_no_known_front_still_plays():
    assert play(run(callback=lambda step: True), start=50).spec["opening"] == 0
    assert play(run("DC3DTLZ1", n_obj=10, max_evals=200), by_origin=True).still.png()


def test_bad_input_is_explained():
    result = run(max_evals=200)
    for arguments, options, error, words in [
        ([replace(result, history=[])], {}, ValueError, "history=True"),
        ([[result]], {}, TypeError, "a dict from labels"),
        ([{}], {}, ValueError, "no run"),
        ([{"a": result, "b": run("MW4", max_evals=200)}], {}, ValueError, "share a problem"),
        ([result, get_problem("MW4", 3)], {}, ValueError, "runs are of C2DTLZ2"),
        ([result, "C2DTLZ2"], {}, TypeError, "get_problem"),
        ([result], {"view": "map"}, ValueError, "lines"),
        ([result], {"start": -1}, ValueError, "start"),
    ]:
        with pytest.raises(error, match=words):
            play(*arguments, **options)


def test_the_still_draws_infeasible_members_hollow():
    result = run(n_obj=2, algorithm="NSGA-III", problem="DC1DTLZ3")
    first = result.history[0].main
    assert 0 < first.feasible.sum() < len(first)
    (panel,) = play(result, start=0).still.axes
    drawn = {
        line.get_markerfacecolor() == "white": line.get_xydata()
        for line in panel.lines
        if line.get_marker() == "s"
    }
    assert drawn[True] == pytest.approx(first.F[~first.feasible], rel=1e-6)
    assert drawn[False] == pytest.approx(first.F[first.feasible], rel=1e-6)
