"""Problems of our own with smooth equalities, whose exact fronts SLSQP can trace."""

from collections.abc import Callable
from functools import partial

import moocore
import numpy as np
from scipy.optimize import minimize

from dpnsga3_core import Problem
from dpnsga3_core._arrays import Floats


def _problem(objectives: Callable, equalities: Callable, n: int, low: float = 0) -> Problem:
    return Problem(objectives, equalities=equalities, lower=[low] * n, upper=[1] * n)


def _targets(n: int, low: float, high: float) -> Callable:
    """Squared distances from two points."""
    points = np.random.default_rng(n).uniform(low, high, (2, n))
    return lambda X: [((X - point) ** 2).sum(axis=1) for point in points]


def portfolio(n: int) -> Problem:
    """Risk against return, for weights that sum to one. Most of the best weights are 0."""
    rng = np.random.default_rng(n)
    gain, loadings = np.linspace(0.02, 0.12, n), rng.normal(0.05, 0.05, (n, 3))
    risk = loadings @ loadings.T + np.diag((gain * rng.uniform(1.5, 2.5, n)) ** 2)
    return _problem(lambda X: [(X @ risk * X).sum(axis=1), -X @ gain], lambda X: X.sum(1) - 1, n)


def planes(n: int) -> Problem:
    """Three linear balances at once."""
    A = np.random.default_rng(n).normal(size=(3, n))
    return _problem(_targets(n, 0, 1), lambda X: (X - 0.5) @ A.T, n)


def sphere(n: int) -> Problem:
    """Both targets are inside the unit sphere, so the objectives pull away from it."""
    return _problem(_targets(n, -(n**-0.5), n**-0.5), lambda X: (X**2).sum(axis=1) - 1, n, -1)


def chain(n: int) -> Problem:
    """Two curved equalities, in which each variable is linked to its neighbour."""

    def balances(X: Floats) -> list[Floats]:
        links = X[:, 1:] * X[:, :-1]
        return [np.sin(2 * links).mean(axis=1) - 0.3, np.log(1 + X[:, ::2].sum(axis=1) / n) - 0.2]

    return _problem(_targets(n, 0, 1), balances, n)


EQUALITIES: dict[str, Callable[[], Problem]] = {
    f"{make.__name__}{n}": partial(make, n)
    for make in (portfolio, planes, sphere, chain)
    for n in (8, 20)
}


def exact_front(problem: Problem, points: int = 400) -> Floats:
    """Minimise weighted sums, each from the last one's answer."""

    def objectives(x: Floats) -> Floats:
        return problem.evaluate(x[None])[0][0]

    def solved(weights: Floats, x: Floats) -> Floats:
        found = minimize(
            lambda x: objectives(x) @ weights,
            x,
            method="SLSQP",
            bounds=list(zip(problem.lower, problem.upper, strict=True)),
            constraints={"type": "eq", "fun": lambda x: np.ravel(equalities(x[None]))},
            options={"ftol": 1e-12, "maxiter": 500},
        )
        return np.asarray(found.x)

    equalities, X = (
        problem.user_functions.by_role["equalities"],
        [(problem.lower + 3 * problem.upper) / 4],
    )
    span = np.ptp([objectives(solved(weights, X[0])) for weights in np.eye(2)], axis=0)
    for share in np.linspace(0, 1, points):
        X.append(solved(np.array([share, 1 - share]) / span, X[-1]))
    F, G = problem.evaluate(np.array(X))
    return moocore.filter_dominated(F[(G <= 0).all(axis=1)])
