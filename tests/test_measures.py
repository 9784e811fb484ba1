"""IGD, hypervolume and the rank-sum test against independent implementations."""

import moocore
import numpy as np
import plain
import pytest
from hypothesis import given
from pymoo.indicators.igd import IGD
from scipy import stats

from dpnsga3_core import get_problem, hypervolume, igd
from dpnsga3_core.algorithm.directions import reference_directions, unit_length
from dpnsga3_core.study import measures, rank_sum


@given(plain.tables(least=2))
def test_igd_against_pymoo(points):
    F, front = points[::2], points[1::2]
    assert igd(F, front) == pytest.approx(IGD(front)(F[plain.ranks(F) == 0]))


@given(plain.tables(most=150))
def test_the_counting_kernel(points):
    with pytest.MonkeyPatch.context() as patch:
        samples = np.random.default_rng(0).integers(0, 30, (300, points.shape[1])) / 30
        patch.setattr(measures, "_sobol", lambda n_obj: [samples])
        count = measures.dominated_share(points) * measures.SOBOL_POINTS
    assert count == (points <= samples[:, None]).all(axis=2).any(axis=1).sum()


def test_the_estimate_is_near_the_exact_value():
    F = unit_length(reference_directions(6, 70))
    assert hypervolume(F, F) == pytest.approx(
        moocore.hypervolume(F / 1.1, ref=np.ones(6)), abs=5e-4
    )


@pytest.mark.parametrize(
    ("n_obj", "n", "printed"),
    [(3, 92, 0.55933), (5, 212, 0.81257), (10, 276, 0.96981), (15, 136, 0.99069)],
)
def test_a_perfect_population_scores_as_dc2dtlz3s_do_in_the_paper(n_obj, n, printed):
    perfect, front = (
        unit_length(reference_directions(n_obj, n)),
        get_problem("DC2DTLZ3", n_obj).pareto_front(),
    )
    assert hypervolume(perfect, front) == pytest.approx(printed, abs=5e-4)


def test_the_box():
    front = [[0, 1], [1, 0]]
    assert hypervolume([[2, 0]], front) == 0
    assert hypervolume([[-1, 0.55], [5, 0]], front) == pytest.approx(0.5)


@pytest.mark.parametrize("measure", [igd, hypervolume])
def test_empty_and_faulty_sets(measure):
    assert np.isnan(measure([], [[0, 1]])) and np.isnan(measure([[0, 1]], np.empty((0, 2))))
    with pytest.raises(ValueError, match="shapes"):
        measure([[0, 1, 2]], [[0, 1]])
    with pytest.raises(ValueError, match="finite"):
        measure([[0, np.nan]], [[0, 1]])


def test_rank_sum():
    a, b = np.random.default_rng(0).normal([[0], [1]], 1, (2, 30))
    assert rank_sum(a, b) == ("+", pytest.approx(stats.ranksums(a, b).pvalue, rel=0.05))
    assert rank_sum(b, a)[0] == "-" and rank_sum(a, a)[0] == "="
    assert rank_sum([-9] + [np.nan] * 29, b)[0] == "-"
    assert rank_sum([np.nan] * 5, [np.nan] * 5) == ("=", 1)
