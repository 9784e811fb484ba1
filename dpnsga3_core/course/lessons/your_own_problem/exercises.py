"""The exercises of lesson 11: a drinks can, from its formulas to a simulation."""

import itertools
from typing import Any

import numpy as np

from ...._arrays import Floats
from ....problems import Problem
from ...checking.exercise import Answer, Case, Cases, Exercise


def can_objectives(X: Floats) -> list[Floats]:
    radius, height = X.T
    metal = 2 * np.pi * radius**2 + 2 * np.pi * radius * height
    return [metal, np.pi * radius**2 * height]


def can_constraints(X: Floats) -> Floats:
    radius, height = X.T
    volume = np.pi * radius**2 * height
    return np.column_stack([330 - volume, height - 4 * radius])


def crush_problem(crush_test: "Answer") -> "Problem":
    from dpnsga3_core import Problem

    def simulate(x: Floats) -> tuple | None:
        report = crush_test(*x)
        if report is None:
            return None
        return [report["mass"], report["volume"]], [330 - report["volume"], 1500 - report["load"]]

    return Problem(
        simulate=simulate,
        vectorized=False,
        lower=[2, 4, 0.08],
        upper=[5.2, 25, 0.3],
        variable_names=["radius", "height", "wall"],
        objective_names=["mass", "volume"],
        integers=["height"],
        maximize=["volume"],
    )


def _cans(rng: np.random.Generator) -> Cases:
    yield from ((np.array([can]),) for can in [[4.0, 10.0], [2.0, 5.0], [3.0, 15.0]])
    for n in (3, 5, 40):
        yield (np.column_stack([rng.uniform(2, 5, n), rng.uniform(4, 25, n)]).round(2),)


def _cans_at_the_limits(rng: np.random.Generator) -> Cases:
    """After the plain cases, cans on either side of each rule, ever closer to it."""
    plain = list(_cans(rng))
    yield from plain[:3]
    yield (np.array([[4.0, 16.0]]),)  # exactly twice as tall as it is wide
    for margin, radius, side in itertools.product((1e-2, 1e-4, 1e-7), (3.2, 4.5), (1, -1)):
        for height in (330 / (np.pi * radius**2), 4 * radius):
            yield (np.array([[radius, height * (1 + side * margin)]]),)
    yield from ((X + [0, 0.005],) for (X,) in plain[3:])  # so that none is exactly at a limit


def _table(function: Answer, case: Case) -> Floats | None:
    """The answer as `Problem` would read it: a list holds columns."""
    if (value := function(*case)) is None:
        return None
    if isinstance(value, list | tuple):
        return np.column_stack(value)
    return np.asarray(value)


def _signs(function: Answer, case: Case) -> Floats | None:
    """A constraint may be scaled or rearranged in many ways; only its sign is fixed."""

    def numeric(X: Floats) -> Any:
        value = function(X)
        parts = value if isinstance(value, list | tuple) else [value]
        if any(np.asarray(part).dtype == bool for part in parts):
            raise TypeError("a constraint is a number (<= 0 if satisfied), and not True or False")
        return value

    if (G := _table(numeric, case)) is None:
        return None
    return np.where(G > 0, 1, np.where(G <= 0, -1, np.nan))


def _check_violations_grow(answer: Answer) -> str:
    ever_worse = {"volume": [11.5, 10, 7, 4], "shape": [12.1, 14, 18, 25]}  # heights, at radius 3
    for column, (rule, heights) in enumerate(ever_worse.items()):
        for pair in itertools.pairwise(heights):
            cans = np.column_stack([[3.0, 3.0], pair])
            near, far = np.asarray(_table(answer, (cans.copy(),)))[:, column]
            if not far > near:
                return (
                    "The signs are right, but the search also needs to know how large a violation "
                    f"is. Of the cans {cans.tolist()}, the second violates the {rule} constraint "
                    f"by more, but your values for them are {near:.4g} and {far:.4g}."
                )
    return ""


def _metal(ends: float = 2, side: float = 2, pi: float = np.pi) -> Answer:
    return lambda X: [pi * X[:, 0] * (ends * X[:, 0] + side * X[:, 1]), pi * X[:, 0] ** 2 * X[:, 1]]


def _check_problem(answer: Answer) -> str:
    calls: list[tuple[float, ...]] = []
    report: dict[str, float] = {}

    def crush_test(radius: float, height: float, wall: float) -> dict[str, float] | None:
        if np.ndim(radius):
            raise TypeError("crush_test takes one can at a time")
        calls.append((radius, height, wall))
        return dict(report) or None

    crush_test.__qualname__ = "crush_test"  # as Python's own errors name it
    problem = answer(crush_test)
    if not isinstance(problem, Problem):
        return f"It must return a Problem; it returned {problem!r:.60}."
    wanted = crush_problem(crush_test)
    for fact in ("variable_names", "objective_names", "lower", "upper"):
        yours = np.array(getattr(problem, fact)).tolist()
        if yours != list(getattr(wanted, fact)):
            return f"Its {fact} are {yours}. Compare them with the statement."
    if problem.integers.tolist() != wanted.integers.tolist():
        return "The height, and no other variable, must be a whole number."
    if problem.signs.tolist() != wanted.signs.tolist():
        return "Maximise the volume and minimise the mass: name only the volume in maximize=."

    limits = (400, 330.001, 330, 329.999, 300), (2e3, 1500, 1499.999, 1000)
    excess = {}
    for can, volume, load in itertools.product([[3.5, 9, 0.2], [2.5, 22, 0.3]], *limits):
        report.update(mass=12.5, volume=volume, load=load)
        calls.clear()
        F, G = problem.evaluate([can])
        told = f"For the can {can}, when crush_test reports {report},"
        if calls != [tuple(can)]:
            return (
                f"To evaluate the can {can}, it called crush_test with {np.array(calls).tolist()}."
            )
        if (F * problem.signs).tolist() != [[12.5, volume]]:
            return f"{told} your mass and volume are {(F[0] * problem.signs).tolist()}."
        feasible = (G <= 0).all()
        if feasible != (volume >= 330 and load >= 1500):
            word = "feasible" if feasible else "infeasible"
            return f"{told} your constraints wrongly say that the can is {word}."
        excess[volume, load] = np.maximum(G, 0).sum()
    if not excess[400, 1000] > excess[400, 1499.999]:
        return "A load of 1,000 N must give a larger violation than a load of 1,499 N."
    if not excess[300, 2e3] > excess[329.999, 2e3]:
        return "A volume of 300 cm³ must give a larger violation than a volume of 329.999 cm³."
    report.clear()
    try:
        if np.isfinite(np.hstack(problem.evaluate([can]))).all():
            return "When crush_test returns None, your function must return None too."
    except (TypeError, AttributeError) as error:
        return f"When crush_test returns None, your function raises {error!r}."
    return ""


EXERCISES = {
    "can_objectives": Exercise(
        can_objectives,
        _cans,
        "The surface is two discs and a wall, which is a rectangle if you unroll it. "
        "The volume is the area of one disc times the height.",
        {
            "A can has a lid and a base.": _metal(ends=1),
            "Count the lid and the base too.": _metal(ends=0),
            "The length of the unrolled wall is the circumference, 2 π r.": _metal(side=1),
            "Use np.pi: 3.14 is not close enough.": _metal(pi=3.14),
            "Leave the volume positive: maximize= will change its sign.": (
                lambda X: np.column_stack(can_objectives(X)) * [1, -1]
            ),
            "The metal comes first, and then the volume.": lambda X: can_objectives(X)[::-1],
        },
        measure=_table,
        reading=" (one row for each can: metal, volume)",
    ),
    "can_constraints": Exercise(
        can_constraints,
        _cans_at_the_limits,
        "Move everything to one side of each inequality, so that it reads g <= 0. "
        "Check your numbers against the statement.",
        {
            "'At least 330' becomes 330 - volume <= 0.": lambda X: can_constraints(X) * [-1, 1],
            "'At most' becomes height - limit <= 0.": lambda X: can_constraints(X) * [1, -1],
            "Both signs are wrong: a constraint is satisfied if g <= 0.": (
                lambda X: -can_constraints(X)
            ),
            "The diameter is twice the radius.": lambda X: can_constraints(X) + X[:, :1] * [0, 2],
            "The volume constraint comes first.": lambda X: can_constraints(X)[:, ::-1],
        },
        measure=_signs,
        reading=" (signs only: -1 means satisfied, and 1 means violated)",
        further=_check_violations_grow,
    ),
    "crush_problem": Exercise(
        crush_problem,
        lambda rng: [(lambda radius, height, wall: None,)],
        "simulate(x) gets one can: a row, or with variables= a dict, as in x['radius']. It returns "
        "None if the report is None. Leave the volume positive, and name it in maximize.",
        lends=("checked", "__init__"),  # what calling Problem, Real or Integer enters
        target=_check_problem,
    ),
}
