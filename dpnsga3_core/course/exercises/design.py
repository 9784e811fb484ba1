"""Lesson 11."""

import numpy as np

from ..._arrays import Floats
from .exercise import Answer, Case, Cases, Exercise


def can_constraints(X: Floats) -> Floats:
    radius, height = X.T
    volume = np.pi * radius**2 * height
    return np.column_stack([330 - volume, height - 4 * radius])


def _cans(rng: np.random.Generator) -> Cases:
    yield from ((np.array([can]),) for can in [[4.0, 10.0], [2.0, 5.0], [3.0, 15.0]])
    for n in (3, 5, 40):
        yield (np.column_stack([rng.uniform(2, 6, n), rng.uniform(4, 20, n)]).round(2),)


def _signs(function: Answer, case: Case) -> Floats | None:
    """A constraint may be scaled or rearranged in many ways; only its sign is fixed."""
    if (G := function(*case)) is None:
        return None
    G = np.array(G).T if isinstance(G, list | tuple) else np.asarray(G)
    if G.dtype == bool:
        raise TypeError("a constraint is a number that is <= 0 where it holds, not True or False")
    return np.sign(G)


EXERCISES = {
    "can_constraints": Exercise(
        can_constraints,
        _cans,
        "Move everything to one side, so that each column is <= 0 exactly where its rule holds.",
        {
            "'At least 330' becomes 330 - volume <= 0.": lambda X: can_constraints(X) * [-1, 1],
            "Both signs are flipped: a constraint holds where g <= 0.": lambda X: (
                -can_constraints(X)
            ),
            "The diameter is twice the radius.": (
                lambda X: np.column_stack([can_constraints(X)[:, 0], X[:, 1] - 2 * X[:, 0]])
            ),
        },
        measure=_signs,
        reading=" (signs only: -1 holds, 1 is violated)",
    ),
}
