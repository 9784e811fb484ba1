"""Non-negative least squares, checked by its conditions of optimality."""

from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import lsq_linear

from dpnsga3_core.plus._kernels.nnls import nnls

ROOT = Path(__file__).parents[2]


def solve(A, b):
    return nnls(np.ascontiguousarray(A.T), b)


def assert_optimal(A, b):
    """The Karush-Kuhn-Tucker conditions, which are sufficient because the problem is convex."""
    x, residual = solve(A, b)
    lengths = np.linalg.norm(A, axis=0)
    rounding = 1e-12 * (np.linalg.norm(b) + lengths @ x)
    assert (x >= 0).all()
    assert np.linalg.norm(b - A @ x - residual) <= rounding
    descent, negligible = residual @ A, 1e-12 * lengths * np.linalg.norm(b)
    assert (descent <= negligible).all()
    assert (abs(descent) <= negligible)[x > 0].all()


def test_the_system_that_crashed_scipy_is_solved():
    A = np.loadtxt(ROOT / "tests/data/nnls_crash.csv", delimiter=",")
    b = np.eye(len(A))[-1]
    assert_optimal(A, b)
    theirs = lsq_linear(A, b, bounds=(0, np.inf), method="bvls").x
    assert np.linalg.norm(solve(A, b)[1]) <= np.linalg.norm(b - A @ theirs) + 1e-9


def degenerate(kind, rng):
    """A matrix with a row for each constraint, of which half are degenerate in this way."""
    n_var, n = rng.integers(1, 12), rng.integers(1, 20)
    rows = rng.normal(size=(n, n_var))
    copies = rows[rng.integers(n, size=n)]
    extra = {
        "repeated": copies,
        "parallel": copies * 10.0 ** rng.integers(-6, 7, (n, 1)),
        "opposite": -copies,
        "nearly opposite": -copies + 10.0 ** rng.integers(-16, -6) * rng.normal(size=rows.shape),
        "zero": 0 * copies,
        "dependent": rng.normal(size=(n, 2)) @ rows[[0, -1]],
        "bounds": np.vstack([np.eye(n_var), -np.eye(n_var)]),
        "tied": rng.integers(-1, 2, (4 * n_var, n_var)),
    }[kind]
    return rng.permutation(np.vstack([rows, extra]))


@pytest.mark.parametrize(
    "kind",
    ["repeated", "parallel", "opposite", "nearly opposite", "zero", "dependent", "bounds", "tied"],
)
def test_degenerate_systems_are_solved(kind):
    rng = np.random.default_rng(1)
    for _ in range(100):
        rows = degenerate(kind, rng)
        for A in (rows, rows.T):
            assert_optimal(A, rng.normal(size=len(A)))
            assert_optimal(A, np.eye(len(A))[-1])
            assert_optimal(A, A @ rng.integers(2, size=A.shape[1]))  # an exact fit exists


@pytest.mark.parametrize("value", [np.nan, np.inf, 1e300, 1e-170])
def test_a_gradient_that_overflowed_raises_nothing(value):
    rng = np.random.default_rng(1)
    for _ in range(50):
        A = rng.normal(size=(4, 9))
        A[rng.random(A.shape) < 0.4] *= value
        with np.errstate(all="ignore"):
            x, _ = solve(A, np.eye(4)[-1])
        assert not (x < 0).any()
