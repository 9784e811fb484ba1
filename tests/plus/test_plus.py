"""DP-NSGA-III-Plus: each idea against a plain version, and the stored runs against the targets."""

from dataclasses import replace

import numpy as np
import pytest

from dpnsga3_core import ALGORITHMS, Problem, get_problem, hypervolume, igd, minimize, textbook
from dpnsga3_core.algorithm import Population
from dpnsga3_core.plus import DPNSGA3Plus
from dpnsga3_core.plus._kernels.differential import add_differences, nearest_two
from dpnsga3_core.plus.archive import remember
from dpnsga3_core.plus.broods import brood_sizes
from dpnsga3_core.plus.thinning import thin
from dpnsga3_core.problems.classics import ctp2
from dpnsga3_core.study import load_runs
from dpnsga3_core.study import plus_results as results
from dpnsga3_core.study.plus_results import PLUS, PLUS_DATA

IDEAS = ["archive", "archive_breeds", "differential", "blend"]


def run(problem, algorithm=PLUS, seed=1, **options):
    options = {"pop_size": 40, "max_evals": 8000, "progress": False} | options
    return minimize(problem, algorithm, seed=seed, **options)


def plain_thin(points, protected, n, lag_weight):
    def gap(i, k):
        step = points[k] - points[i]
        return (np.where(step > 0, 1, lag_weight) * step**2).sum()

    kept = []
    for i, point in enumerate(points):
        if not any((points[k] <= point).all() for k in kept):
            kept = [k for k in kept if not (point <= points[k]).all()] + [i]
        if len(kept) > n:
            gaps = {a: min(gap(a, b) for b in kept if b != a) for a in kept if not protected[a]}
            kept.remove(min(gaps, key=gaps.get))
    return kept


@pytest.mark.parametrize("lag_weight", [0, 0.1])
@pytest.mark.parametrize("n_obj", [2, 3, 8])
def test_thinning_is_the_plain_rule(n_obj, lag_weight):
    rng = np.random.default_rng(n_obj)
    for n in (3, 8, 15, 80):
        points = rng.dirichlet(np.ones(n_obj), 60) * rng.uniform(1, 1.2, (60, 1))
        points[-5:], protected = points[:5], np.isin(range(60), [7, 30])
        assert thin(points, protected, n, lag_weight).tolist() == plain_thin(
            points, protected, n, lag_weight
        )


def test_the_neighbours_are_the_nearest_two_drawn():
    rng = np.random.default_rng(1)
    points, a, drawn = rng.random((30, 3)), rng.integers(0, 30, 50), rng.integers(0, 30, (50, 9))
    for i, pair in enumerate(nearest_two(points, a, drawn, np.full(50, 9)).T):
        others = sorted({*drawn[i]} - {a[i]}, key=lambda k: ((points[k] - points[a[i]]) ** 2).sum())
        assert {*pair} == {*others[:2]}


def test_a_differential_step_is_the_plain_formula():
    rng, ends = np.random.default_rng(1), np.array([4, 9])
    X, points, dice, draws = map(rng.random, [(30, 3), (30, 2), (4, 200), (200, 20)])
    which, end, far, step = dice
    a = np.where(end < 0.3, ends[(which * 2).astype(int)], (which * 30).astype(int))
    b, c = nearest_two(points, a, (draws * 30).astype(int), np.where(far < 0.1, 2, 20))
    expected = X[a] + np.outer(np.where(step < 0.5, 0.5, 1), [1, 0, 1]) * (X[b] - X[c])
    assert (
        add_differences(X, np.array([False, True, False]), points, ends, dice, draws) == expected
    ).all()


def test_with_room_the_archive_is_the_front_of_all_that_it_has_met():
    rng = np.random.default_rng(1)
    F, G = rng.random((200, 3)) * [1, 1e6, -1], rng.normal(size=(200, 1))
    everyone = Population(np.arange(200.0)[:, None], F, G, np.zeros(200), np.zeros(200))
    archive = everyone[:0]
    for start in range(0, 200, 20):
        archive = remember(archive, everyone[start : start + 20], 200)
    assert archive.X[:, 0].tolist() == np.flatnonzero(textbook.constrained_front(F, G)).tolist()


@pytest.mark.parametrize("breeds", [False, True])
@pytest.mark.parametrize("differential", [False, True])
def test_a_generation_keeps_its_size_and_population2_its_half(breeds, differential):
    for n in (2, 3, 7, 92):
        sizes = brood_sizes(2 * n, breeds, differential)
        assert sizes.sum() == 2 * n and sizes[1].sum() == n
    assert sizes[2].any() == breeds and sizes[:, 1].any() == differential


def test_with_no_idea_it_is_the_papers_algorithm():
    problem, none = get_problem("DC1DTLZ1"), DPNSGA3Plus(**dict.fromkeys(IDEAS, False))
    assert np.array_equal(run(problem, none).X, run(problem, "DP-NSGA-III").X)
    rescaled = replace(none, rescale=True)
    assert not np.array_equal(run(problem, rescaled).X, run(problem, none).X)
    assert PLUS not in ALGORITHMS
    with pytest.raises(TypeError, match="blend must be True or False"):
        DPNSGA3Plus(blend="no")


@pytest.mark.parametrize("idea", [*IDEAS, "rescale", "slopes"])
def test_each_switch_changes_the_result(idea):
    problem = get_problem("C3DTLZ4")
    assert not np.array_equal(run(problem, DPNSGA3Plus(**{idea: False})).X, run(problem).X)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_it_covers_ctp2_as_well_as_nsga3(seed):
    ours, plain = (run(ctp2(), name, seed).F for name in (PLUS, "NSGA-III"))
    assert hypervolume(ours, ref=[1.1, 1.1]) > 0.97 * hypervolume(plain, ref=[1.1, 1.1])


def test_differential_evolution_follows_linked_variables():
    def objectives(X):
        off = ((X[:, 1:] - np.sin(np.pi / 2 * X[:, :1])) ** 2).sum(axis=1)
        return [X[:, 0] + off, 1 - X[:, 0] ** 2 + off]

    problem = Problem(objectives, lower=[0] * 30, upper=[1] * 30)
    front = np.column_stack([f := np.linspace(0, 1, 200), 1 - f**2])
    on, off = (
        igd(run(problem, DPNSGA3Plus(differential=each), max_evals=40_000).F, front)
        for each in (True, False)
    )
    assert on < off / 2


def test_the_stored_outside_runs_meet_their_targets():
    runs = results.load_outside()
    means = results.mean_scores(runs)
    assert len(means) == 34 and set(runs.groupby(["problem", "algorithm"]).size()) == {10}
    assert means[PLUS].mean() >= 1.06 * means["DP-NSGA-III"].mean()
    assert (results.behind(means)[PLUS] > 0.02).sum() <= 1
    assert means.drop(columns="no rescale").mean().idxmax() == PLUS
    # `rescale` is for badly written constraints. On these problems it need only do no harm.
    by_seed = runs.groupby(["algorithm", "seed"]).score.mean()
    assert by_seed["no rescale"].mean() - by_seed[PLUS].mean() < 2 * by_seed[PLUS].sem()


@pytest.mark.xfail(strict=True, reason="Plus has 0.9803, and without `rescale` 0.9806")
def test_no_ablation_scores_higher_on_the_outside_problems():
    assert results.mean_scores(results.load_outside()).mean().idxmax() == PLUS


def test_the_stored_hard_runs_meet_their_targets():
    runs = results.load_suites("hard")
    means = results.suite_means(runs)
    assert set(runs.groupby(["problem", "rewriting", "algorithm"]).size()) == {10}
    assert runs.query("suite == 'equalities' and algorithm == @PLUS").score.min() >= 0.95
    assert means[PLUS]["DOC"].mean() >= means.loc["DOC", results.PEERS].max(axis=1).mean()
    assert (means[PLUS] - means[results.FOUR_IDEAS])["RCM"].min() > -0.005


def test_in_the_stored_runs_no_rewriting_costs_much_unless_rescale_is_off():
    runs = results.load_suites("hard")
    means = runs.pivot_table("score", ["algorithm", "problem"], "rewriting").dropna()
    costs = (means[""] - means.min(axis=1)).groupby("algorithm").max()
    assert costs[PLUS] <= 0.03 < costs["no rescale"]


def test_the_stored_runs_on_the_papers_instances_meet_their_target():
    ours = load_runs(PLUS_DATA)
    table = results.compare(ours, load_runs().query("algorithm == 'DP-NSGA-III'"), "igd")
    assert len(table) == 50 and set(table.seeds) == {30} and table.level.sum() >= 47


def test_todays_code_gives_the_stored_results():
    problem = get_problem("C2DTLZ2", 3)
    stored = load_runs(PLUS_DATA).query("problem == 'C2DTLZ2' and n_obj == 3").igd
    today = igd(minimize(problem, PLUS, seed=1, progress=False).F, problem.pareto_front())
    assert abs(today - stored.mean()) < 4 * stored.std()


def test_the_score_is_a_share_of_the_pooled_hypervolume():
    ends, middle = np.array([[0, 10], [2, 0]]), np.array([[1, 5]])
    found = results.scores([ends, middle, np.empty((0, 2))])
    assert np.allclose(found, np.array([0.21, 0.36, 0]) / 0.46)
