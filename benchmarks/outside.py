"""The problems that the paper never tried, with their budgets, and one run on one of them.

CRE, CF, LIR-CMOP and NCTP are the test set: no choice may rest on them. All the others are the
tuning set. Tune on seeds from 101, because the stored runs have the seeds 1, 2, ...
"""

import warnings
from collections.abc import Callable

import moocore
import numpy as np
from cmo.problems import cf, cre, doc, lircmop, nctp, rcm
from designs import DESIGNS
from equalities import EQUALITIES
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize as pymoo_minimize
from pymoo.problems import get_problem

from dpnsga3_core import Problem, minimize
from dpnsga3_core._arrays import Floats
from dpnsga3_core.algorithm import Algorithm
from dpnsga3_core.optimize import ALL_ALGORITHMS
from dpnsga3_core.plus import DPNSGA3Plus
from dpnsga3_core.problems.from_pymoo import as_problem
from dpnsga3_core.study.plus_results import FOUR_IDEAS, PEERS

OWN = EQUALITIES | DESIGNS
POP_SIZE = 100
ABLATIONS: dict[str, str | Algorithm] = {
    "no archive": DPNSGA3Plus(archive=False),
    "no archive children": DPNSGA3Plus(archive_breeds=False),
    "no differential": DPNSGA3Plus(differential=False),
    "no rescale": DPNSGA3Plus(rescale=False),
    "no slopes": DPNSGA3Plus(slopes=False),
    FOUR_IDEAS: DPNSGA3Plus(rescale=False, slopes=False),
}
SUITES: dict[str, dict[str, int]] = {
    "pymoo": {
        **{f"MW{i}": 40_000 for i in (1, 2, 3, 5, 6, 7, 9, 10, 11, 12, 13)},
        **{f"CTP{i}": 40_000 for i in range(1, 9)},
        **{f"DASCMOP{i}": 100_000 for i in range(1, 10)},
        **dict.fromkeys(["BNH", "OSY", "TNK", "Truss2D", "Welded_beam", "Carside"], 10_000),
    },
    # On RCM17 every solver reaches degenerate values.
    "RCM": {name: 20_000 for name in rcm.__all__ if name != "RCM17"},
    "DOC": dict.fromkeys(doc.__all__, 100_000),
    "equalities": dict.fromkeys(EQUALITIES, 50_000),
    "designs": dict.fromkeys(DESIGNS, 4000),
    "CRE": dict.fromkeys(cre.__all__, 10_000),
    "CF": dict.fromkeys(cf.__all__, 30_000),
    "LIR-CMOP": dict.fromkeys(lircmop.__all__, 30_000),
    "NCTP": dict.fromkeys(nctp.__all__, 30_000),
}
TEST_SUITES = ("CRE", "CF", "LIR-CMOP", "NCTP")
BUDGETS = {name: budget for suite in SUITES.values() for name, budget in suite.items()}

# Each gives the same feasible set, from G and the first variable's share of its range.
REWRITINGS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "small": lambda G, _: G * 1e-6,
    "mixed": lambda G, _: G * np.resize([1e6, 1e-6], G.shape[1]),
    "cubed": lambda G, _: G**3,
    "ratio": lambda G, share: G / (share[:, None] ** 2 + 1e-6),
}


def _source(name: str) -> object:
    """DAS-CMOP is at difficulty 6, and the others as their packages have them by default."""
    if name in OWN:
        return OWN[name]()
    if name in SUITES["pymoo"]:
        return get_problem(name, 6) if name.startswith("DASCMOP") else get_problem(name)
    module = next(each for each in (rcm, doc, cre, cf, lircmop, nctp) if name in each.__all__)
    return getattr(module, name)()


def outside_problem(name: str, rewriting: str = "") -> Problem:
    problem = as_problem(_source(name))
    if not rewriting:
        return problem

    def simulate(X: Floats) -> tuple[Floats, Floats]:
        F, G = problem.evaluate(X)
        share = (X - problem.lower)[:, 0] / (problem.upper - problem.lower)[0]
        return F, REWRITINGS[rewriting](G, share)

    return Problem(
        simulate=simulate, lower=problem.lower, upper=problem.upper, integers=problem.integers
    )


def _with_reals(problem: Problem) -> Problem:
    """For the other libraries, which we run on real variables: round the integers inside."""

    def simulate(X: Floats) -> tuple[Floats, Floats]:
        return problem.evaluate(np.where(problem.integers, np.rint(X), X))

    return Problem(simulate=simulate, lower=problem.lower, upper=problem.upper)


def final_front(
    name: str, algorithm: str | Algorithm, seed: int, budget: int, rewriting: str = ""
) -> Floats:
    """The feasible, non-dominated objectives that one run ends with. "NSGA-II" is pymoo's."""
    problem = outside_problem(name, rewriting)
    with warnings.catch_warnings(action="ignore"):  # some of these problems divide by zero
        if algorithm == "NSGA-II":
            found = pymoo_minimize(_source(name), NSGA2(POP_SIZE), ("n_eval", budget), seed=seed).F
            return np.empty((0, problem.n_obj)) if found is None else np.atleast_2d(found)
        if algorithm in PEERS and algorithm not in ALL_ALGORITHMS:
            from libraries import LIBRARIES  # which needs the extra `benchmarks`

            problem = _with_reals(problem) if problem.integers.any() else problem
            F, G = problem.evaluate(LIBRARIES[str(algorithm)](problem, POP_SIZE, budget, seed))
            F = F[(G <= 0).all(axis=1) & np.isfinite(F).all(axis=1)]
            return moocore.filter_dominated(F) if len(F) else F
        result = minimize(
            problem, algorithm, pop_size=POP_SIZE, max_evals=budget, seed=seed, progress=False
        )
    if result.interrupted:  # half a run must never be stored as a whole one
        raise KeyboardInterrupt
    return result.F
