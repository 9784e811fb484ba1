"""What lesson 08b says of the three scores, of crowding, and of where each baseline fails."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pymoo.decomposition.pbi import PBI
from pymoo.decomposition.tchebicheff import Tchebicheff

from dpnsga3_core import get_problem, igd, minimize
from dpnsga3_core.course.checking import attempts
from dpnsga3_core.course.lessons.replay_figures.views import laboratory
from dpnsga3_core.course.lessons.the_rivals import steps
from dpnsga3_core.course.lessons.the_rivals import views as view
from dpnsga3_core.peers.nsga2 import crowding_distances
from dpnsga3_core.study import load_runs
from dpnsga3_core.textbook import front_ranks
from tests.support.browsers import launch, needs_chromium

SLIDER = np.array([[k / 20, 1 - k / 20] for k in range(1, 20)])
CONCAVE, CONVEX = view.candidates(), view.candidates(0.6)


def test_the_plain_steps_equal_pymoos_and_the_fast_one():
    rng = np.random.default_rng(0)
    F, W = 1 + rng.random((40, 3)), rng.dirichlet(np.ones(3), 50)
    for ours, theirs in [(steps.tchebycheff, Tchebicheff()), (steps.pbi, PBI(theta=5))]:
        scores = theirs.do(F, W, _type="many_to_many", ideal_point=F.min(axis=0))
        assert_array_equal(ours(F, W), scores.argmin(axis=0))
    fast = crowding_distances(F, F.argsort(axis=0), np.zeros(40, np.int64))
    assert_allclose(steps.crowding_distance(F), fast)


def test_what_the_contours_show():
    assert front_ranks(CONCAVE).astype(bool).tolist() == [False] * 14 + [True] * 5
    assert set(steps.weighted_sum(CONCAVE, SLIDER)) == {0, 13}
    assert len(set(steps.weighted_sum(CONVEX, SLIDER))) > 7
    assert len(set(steps.tchebycheff(CONCAVE, steps.even_weights(7)))) == 7
    assert steps.pbi(CONCAVE, np.array([[0.5, 0.5]]))[0] >= 14


def test_the_four_selections():
    early, cv, _ = view.selections(7, 0.3, 0.3)
    late = view.selections(7, 0.3, 1)[0]
    assert {name for name, rows in early.items() if cv[rows].any()} == {"DA", "DCNSGA-III"}
    assert {name for name, rows in late.items() if cv[rows].any()} == {"DA"}
    assert len(set(early["MOEA/D"])) == 6
    assert not set(view.selections(7, 0, 0.3)[0]["NSGA-II"]) & {1, 2, 3, 4, 5}


def test_the_stored_failures_are_no_luck():
    runs = load_runs().set_index(["problem", "n_obj", "algorithm"]).igd.sort_index()
    for rival in ("MOEA/D-2WA", "C-TAEA"):
        theirs, ours = (runs[*view.FAILURES[rival], name] for name in (rival, "DP-NSGA-III"))
        assert theirs.median() > ours.quantile(0.9)
    assert (runs[*view.FAILURES["DCNSGA-III"], "DCNSGA-III"] > 4).sum() == 18


def test_the_laboratory_runs_nsga2():
    lab = laboratory()
    lab.set(**{"name": "C2DTLZ2", "NSGA-III": False, "DP-NSGA-III": False, "NSGA-II": True})
    assert "press Run" in lab.text
    lab.settings["budget"].value = 20
    lab.run()
    lab.worker.join()
    score = igd(lab.results["NSGA-II"].F, get_problem("C2DTLZ2", 3).pareto_front())
    assert lab.error is None and score < 0.5 and f"IGD {score:#.3g}" in lab.text


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_nsga2_never_comes_near_with_ten_objectives(seed):
    problem = get_problem(*view.FAILURES["NSGA-II"])
    F = minimize(problem, "NSGA-II", seed=seed, progress=False).population.F
    assert np.median(np.linalg.norm(F, axis=1)) > 50 and not front_ranks(F).any()


@pytest.mark.slow
def test_a_students_steps_are_run(capsys, monkeypatch):
    monkeypatch.setattr(attempts, "display", lambda picture: picture.png())
    view.run_tchebycheff(steps.tchebycheff)
    view.run_crowding(steps.crowding_distance)
    out = capsys.readouterr().out
    assert out.count("original: no difference") == out.count("is better") == 2
    view.run_tchebycheff(lambda F, W: 0)
    assert "one row number for each row of W" in capsys.readouterr().out


@pytest.mark.slow
@needs_chromium
def test_the_browser_names_pythons_winners():
    picks = {"Weighted sum": steps.weighted_sum, "Tchebycheff": steps.tchebycheff, "PBI": steps.pbi}
    with launch() as browser:
        page = browser.new_page()
        page.set_content(view.contours().html())
        status = page.get_by_role("status")
        opening = status.inner_text()
        for shape, F in {"concave": CONCAVE, "convex": CONVEX}.items():
            page.get_by_role("combobox", name="Front").select_option(shape)
            for name, pick in picks.items():
                page.get_by_role("combobox", name="Scalarising function").select_option(name)
                for w in SLIDER[::4]:
                    page.get_by_role("slider").fill(f"{w[0]:g}")
                    x, y = F[pick(F, w[None])[0]]
                    assert f"best candidate is at ({x:.3g},\u00a0{y:.3g})" in status.inner_text()
        page.get_by_role("button", name="Reset").click()
        assert status.inner_text() == opening and "You score 0.80" in opening
        page.locator(".dp-handle").press("Shift+ArrowLeft")
        assert "You score 0.78" in status.inner_text()
