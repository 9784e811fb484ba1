"""Each step of the algorithm against published values, the textbook's, scipy or pymoo."""

import os
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting
from pymoo.util.ref_dirs import get_reference_directions
from scipy import optimize, stats

from dpnsga3_core import DPNSGA3, get_problem, minimize, textbook
from dpnsga3_core.algorithm import (
    directions,
    greedy,
    mating,
    niching,
    normalise,
    survival,
    variation,
)
from dpnsga3_core.algorithm.epsilon import epsilon
from dpnsga3_core.algorithm.p_norm import central_point, estimate_p, halley_iterates
from dpnsga3_core.algorithm.sorting import front_ranks
from dpnsga3_core.algorithm.violation import violation
from tests.support import plain


@pytest.mark.parametrize(
    ("sixteenths", "iterates"), [(7, [1.872989, 1.999856, 2.0]), (4, [2.0]), (2, [1.977503, 2.0])]
)
def test_halley_on_the_points_of_figure_2b(sixteenths, iterates):
    angle = sixteenths * np.pi / 16
    found = halley_iterates(np.array([np.cos(angle), np.sin(angle)]))
    assert_allclose(found[: len(iterates) + 1], [1, *iterates], atol=5e-7)


@given(st.floats(0.3, 5), st.integers(2, 15), st.integers(0, 1000))
def test_p_is_brents_root(p, n_obj, seed):
    point = np.random.default_rng(seed).dirichlet(np.full(n_obj, 10)) ** (1 / p)
    root = optimize.brentq(lambda p: np.log((point**p).sum()), 0.1, 20)
    for estimate in (estimate_p, textbook.estimate_p):
        assert estimate(np.append(point, 0)) == pytest.approx(root)


@pytest.mark.parametrize(
    "point", [[0, 0], [0.5, 0], [1, 0.5], [1.5, 2], [0.99, 0.99], [1e-9, 1e-9]]
)
def test_p_is_one_without_a_root_in_range(point):
    assert estimate_p(np.array(point, float)) == textbook.estimate_p(np.array(point, float)) == 1


def test_the_central_point_is_no_extreme():
    front = np.array([[0.5, 0.5], [1, 0], [0.2, 0.9], [0.7, 0.4]])
    assert_array_equal(central_point(front, np.array([0, 1])), [0.7, 0.4])


@given(plain.tables(most=150), st.integers(1, 150))
def test_sorting(F, enough):
    rank = textbook.front_ranks(F)
    assert_array_equal(front_ranks(F), rank)
    assert_array_equal(NonDominatedSorting().do(F, return_rank=True)[1], rank)
    last = np.sort(rank)[min(enough, len(F)) - 1]
    assert_array_equal(front_ranks(F, enough), np.where(rank <= last, rank, len(F)))


@pytest.mark.parametrize(
    "values",
    [
        [0, *(1 + 2e-16 * np.arange(20))],
        [-1e30, *range(20)],
        [-1.7e308, -1e39, 1e-320, 5e-324, 1e39, 1e40, 1.7e308],
        [-np.inf, -1, -0.0, 0.0, 1, np.inf],
        [np.inf],
    ],
)
@pytest.mark.parametrize("n", [0, 1, 2, 64, 65, 257])
def test_sorting_tells_apart_values_that_32_bits_cannot(values, n):
    F = np.random.default_rng(n).choice(values, (n, 3))
    assert_array_equal(front_ranks(F), textbook.front_ranks(F))


@given(plain.tables())
def test_ideal_and_extreme_points(T):
    assert_array_equal(normalise.lowest(T), T.min(axis=0))
    assert_array_equal(normalise.asf_extremes(T), textbook.asf_extremes(T))
    off_axis = np.array([textbook.line_distances(point, np.eye(T.shape[1])) for point in T])
    for extremes in (normalise.axis_extremes(T), textbook.axis_extremes(T)):
        assert_allclose(off_axis[extremes, range(T.shape[1])], off_axis.min(axis=0), atol=1e-7)


@pytest.mark.parametrize(
    ("T", "scale"),
    [
        ([[3, 1], [1, 5]], [3.5, 7]),
        ([[1, 1], [2, 4]], [2, 4]),  # one point is both extremes
        ([[0, 2], [0, 3]], [1, 3]),  # a constant objective
        ([[1, 0, 0], [0, 1, 0], [0.6, 0.6, 0.1]], [1, 1, 0.1]),  # a negative intercept
    ],
)
def test_scale_and_its_fall_backs(T, scale):
    T = np.array(T, float)
    for steps in (normalise, textbook):
        assert_allclose(steps.normalising_scale(T, steps.asf_extremes(T)), scale)


def test_without_the_safeguard_a_negative_intercept_stands():
    T = np.array([[1, 0, 0], [0, 1, 0], [0.6, 0.6, 0.1]])
    assert_allclose(normalise.normalising_scale(T, np.arange(3), safeguard=False), [1, 1, -0.5])


@pytest.mark.parametrize(
    ("n_obj", "n", "layers"), [(3, 92, [12]), (10, 276, [3, 2]), (15, 136, [2, 1])]
)
def test_directions_against_pymoo(n_obj, n, layers):
    parts = zip(layers, [1, 0.5], strict=False)
    theirs = np.vstack(
        [get_reference_directions("das-dennis", n_obj, n_partitions=H, scaling=s) for H, s in parts]
    )
    ours = directions.reference_directions(n_obj, n)
    assert sorted(ours.round(5).tolist()) == sorted((theirs + 1e-12).round(5).tolist())


@given(plain.tables(most=200), st.sampled_from([7, 400]), st.sampled_from([0, 0.7]))
def test_association(points, n, shift):
    points = points - shift
    rays = directions.unit_directions(points.shape[1], n)
    niche, distance = directions.associate(points, rays)
    for i in range(0, len(points), 17):
        distances = textbook.line_distances(points[i], rays)
        assert_allclose([distance[i], distances[niche[i]]], distances.min(), atol=1e-7)


@given(st.integers(0, 10**6), st.integers(1, 40))
def test_every_niching_pick_is_one_the_loop_could_make(seed, n):
    rng = np.random.default_rng(seed)
    niche, distance, counts = (
        rng.integers(0, 6, n),
        rng.integers(0, 4, n) / 4,
        rng.integers(0, 3, 6),
    )
    order = niching.niching_order(niche, distance, counts, rng)
    assert sorted(order) == list(range(n))
    for step, i in enumerate(order):
        left = order[step:]
        assert counts[niche[i]] == counts[niche[left]].min()
        assert counts[niche[i]] or distance[i] == distance[left][niche[left] == niche[i]].min()
        counts[niche[i]] += 1


def test_niching_orders_are_as_likely_as_in_the_loop():
    rng = np.random.default_rng(0)
    case = (
        np.array([0, 0, 0, 1, 1, 2]),
        np.array([0.3, 0.1, 0.2, 0.5, 0.1, 0.9]),
        np.array([0, 1, 0]),
    )
    ours = Counter(tuple(niching.niching_order(*case, rng)) for _ in range(2000))
    theirs = Counter(tuple(textbook.niching(*case, 6, rng)) for _ in range(2000))
    assert ours.keys() == theirs.keys()
    assert stats.chi2_contingency([[ours[key], theirs[key]] for key in ours]).pvalue > 0.001


def test_population1_sorts_on_violation_too_and_fills_with_the_least_infeasible():
    F, cv = np.array([[1.0, 1], [2, 2], [3, 3], [0, 0], [0, 0]]), np.array([0.2, 0.3, 0, 0.9, 0.6])

    def kept(bound, n):
        rays, rng = directions.unit_directions(2, 2), np.random.default_rng(0)
        return sorted(niching.select_main(F, cv, cv <= bound, n, rays, rng))

    assert kept(0.5, 2) == [0, 2]
    assert kept(0.1, 4) == [0, 1, 2, 4]


@given(
    plain.tables(least=3, most=80),
    st.sampled_from([0.11, 0.5, 0.998, 1, 1.004, 1.4, 1.99, 2, 2.01, 7, 19.9]),
    st.integers(1, 3),
    st.sampled_from([1, 1e-3, 100]),
)
def test_greedy_survival(front, p, n_extremes, size):
    front, n = front * size, n_extremes + len(front) // 2
    picks, scores = survival.survival_picks(front, np.arange(n_extremes), p, n)
    assert len(set(picks)) == min(n, len(front)) and list(picks[:n_extremes]) == list(
        range(n_extremes)
    )
    assert np.isinf(scores[:n_extremes]).all()
    for step in range(n_extremes, len(picks)):
        best = np.delete(textbook.survival_score(front, picks[:step], p, step + 1), picks[:step])
        own = textbook.survival_score(front[picks[: step + 1]], np.arange(step), p, step + 1)
        assert_allclose([scores[step], own[-1]], best.max(), rtol=1e-9)  # ties may go either way


@pytest.mark.parametrize("p", [0.3, 1, 1.1, 1.9, 2, 5])
@pytest.mark.parametrize(
    ("width", "outlier"), [(1e-9, 1), (1e-7, 1), (1e-5, 1), (1, 1e16), (1, 1e25), (1, 1e50)]
)
def test_greedy_survival_of_what_single_precision_cannot_hold(p, width, outlier):
    front = 1 + width * np.random.default_rng(1).random((60, 3))
    front[[7, 8, 9], [0, 0, 1]] *= outlier
    extremes = np.arange(3)
    assert_allclose(
        survival.survival_score(front, extremes, p, 30),
        textbook.survival_score(front, extremes, p, 30),
        rtol=1e-9,
    )


@pytest.mark.parametrize("p", [0.05, 0.1, 0.5, 1, 2, 3.3, 10, 20])
def test_rough_powers_keep_their_promise(p):
    x = (2.0 ** np.linspace(max(-115 / p, -125), min(120 / p, 120), 5001)).astype(np.float32)
    rough = [greedy.rough_power(each, np.float32(p)) for each in x]
    assert_allclose(rough, x.astype(float) ** p, rtol=greedy.ROUGHNESS * (1 + p))


def test_population2_ranks_later_fronts_by_convergence():
    F = np.array([[0, 1], [1, 0], [0.6, 0.8], [3, 1], [0.7, 1.5], [5, 5]])
    rows, rank, score, p = survival.select_auxiliary(F, 4)
    assert p == pytest.approx(2) and list(rows) == [0, 1, 2, 4] and list(rank) == [0, 0, 0, 1]
    assert score[3] == pytest.approx(1 / np.hypot(0.7, 1.5))


@pytest.mark.parametrize("steps", [variation, textbook])
def test_sbx_has_debs_distribution(steps):
    a, b = np.zeros((20_000, 1)), np.ones((20_000, 1))
    first, second = steps.crossover(a, b, np.random.default_rng(0)).reshape(2, -1)
    assert_allclose(first + second, 1)
    spread = (second - first)[first != 0]
    assert_allclose([len(spread) / len(a), (spread < 0).mean()], 0.5, atol=0.02)
    assert (
        stats.kstest(abs(spread), lambda x: np.where(x < 1, x**21 / 2, 1 - x**-21 / 2)).pvalue
        > 0.001
    )


@pytest.mark.parametrize("steps", [variation, textbook])
def test_mutation_has_pymoos_distribution(steps):
    from pymoo.operators.mutation.pm import mut_pm

    X, lower, upper = (
        np.tile([0.03, 2.0, 9.9], (20_000, 1)),
        np.array([0.0, -5, 0]),
        np.array([1.0, 5, 10]),
    )
    ours = steps.mutate(X, lower, upper, np.random.default_rng(0))
    settings = np.full(len(X), 20.0), np.full(len(X), 1 / 3), False
    theirs = mut_pm(X, lower, upper, *settings, random_state=np.random.default_rng(1))
    assert min(stats.ks_2samp(ours, theirs).pvalue) > 0.001


@pytest.mark.parametrize("steps", [mating, textbook])
def test_population1s_tournament(steps):
    rng, cv = np.random.default_rng(0), np.array([0, 0.2, 0.21, 0.5])
    winners = np.ravel([steps.tournament(cv, 0.2, rng) for _ in range(3000)])
    assert_allclose(np.bincount(winners) / len(winners), np.array([6, 6, 3, 1]) / 16, atol=0.02)


@pytest.mark.parametrize("steps", [mating, textbook])
def test_population2s_tournament(steps):
    rng, rank, score = np.random.default_rng(0), np.array([0, 0, 1]), np.array([1, np.inf, 9])
    winners = np.ravel([steps.mate_by_rank(rank, score, rng) for _ in range(3000)])
    assert_allclose(np.bincount(winners) / len(winners), [3 / 9, 5 / 9, 1 / 9], atol=0.02)


def test_history_tells_what_the_loop_did():
    result = minimize(get_problem("DC3DTLZ1"), seed=1, pop_size=20, max_evals=2010, history=True)
    G0 = result.history[0].main.G
    assert result.n_evals == 2000 and len(result.history) == 50
    for before, now in zip(result.history, result.history[1:], strict=False):
        assert now.epsilon == epsilon(before.n_evals / 2010, violation(G0, G0).mean())
        assert 0.1 < now.p < 20 and np.bincount(now.offspring.origin).tolist() == [0, 20, 20]
        for part in ("main", "auxiliary"):
            members, pool = getattr(now, part), getattr(before, part) + now.offspring
            labelled = [
                np.column_stack([each.X, each.origin, each.born]).tolist()
                for each in (members, pool)
            ]
            assert len(members) == 20 and all(row in labelled[1] for row in labelled[0])


@pytest.mark.parametrize(
    "step", ["violation", "epsilon", "tournament", "estimate_p", "survival_score"]
)
def test_a_replaced_step_is_the_one_that_runs(step):
    calls = []

    def spy(*args):
        calls.append(args)
        return getattr(DPNSGA3, step)(*args)

    runs = [
        minimize(get_problem("MW8"), each, seed=1, max_evals=1840)
        for each in (DPNSGA3(**{step: spy}), DPNSGA3())
    ]
    assert len(calls) >= 9
    assert_array_equal(runs[0].population.X, runs[1].population.X)


def test_the_kernels_give_the_same_runs_as_plain_python():
    code = (
        "from dpnsga3_core import *\n"
        "for name in ALGORITHMS:\n"
        "    run = minimize(get_problem('C2DTLZ2'), name, seed=1, pop_size=10, max_evals=200, "
        "progress=False)\n"
        "    print(run.population.F.round(6).tolist())"
    )
    outputs = [
        subprocess.check_output(
            [sys.executable, "-c", code], env=os.environ | {"NUMBA_DISABLE_JIT": flag}
        )
        for flag in "01"
    ]
    assert outputs[0] == outputs[1]
