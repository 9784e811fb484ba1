"""The exercises of lesson 12: the five stages of the loop, and four bugs to recognise."""

import inspect

import numpy as np

from .... import textbook
from ...checking.exercise import Answer, Cases, Exercise
from . import audits, stages

_SYMPTOMS = {
    "A": "Neither population has reached its front. What does a population need in order to move?",
    "B": "Population1 is a short way inside the infeasible region. What allows small violations?",
    "C": "Population1 is where it should be. Is Population2?",
    "D": "Population1 lies on top of Population2. What should have kept it feasible?",
}
_LENT = (
    *("Solutions", "__add__", "__getitem__", "__len__", "__init__"),
    *("Problem", "evaluate", "n_var", "n_obj"),
    *{name for name, step in vars(textbook).items() if inspect.isfunction(step)} - {"dp_nsga3"},
)


def find_the_slips() -> dict[str, int]:
    # A: no new solution is ever made.  B: a small violation is still tolerated at the end.
    # C: Population2 is still the initial population.  D: Population1 ignores the constraints.
    return {"A": 3, "B": 1, "C": 4, "D": 2}


def _check_diagnosis(answer: Answer) -> str:
    given = answer()
    if not isinstance(given, dict) or set(given) != set(_SYMPTOMS):
        return 'Return a bug\'s number for each picture, as in {"A": 1, "B": 2, "C": 3, "D": 4}.'
    wrong = [picture for picture, bug in find_the_slips().items() if given[picture] != bug]
    return f"Look at {wrong[0]} again. {_SYMPTOMS[wrong[0]]}" if wrong else ""


def _stage(name: str, hint: str, builds_on: tuple[str, ...] = ()) -> Exercise:
    """The solution in `stages.py` and the check in `audits.py` both have this `name`."""
    solution, target = getattr(stages, name), audits.audit(getattr(audits, name))

    def inputs(rng: np.random.Generator) -> Cases:
        problem = audits.Ledger()
        pool, Z = stages.random_population(problem, 8, rng), np.eye(2)
        given = {"problem": problem, "n": 4, "max_evals": 16, "rng": rng, "bound": 1.0, "Z": Z}
        given |= {"main": pool, "auxiliary": pool, "pool": pool, "G0": pool.G}
        given |= {"rank": np.zeros(8, dtype=int), "score": np.ones(8)}
        return [tuple(given[each] for each in inspect.signature(solution).parameters)]

    return Exercise(solution, inputs, hint, lends=_LENT, builds_on=builds_on, target=target)


_STAGES = {
    "random_population": "rng.uniform(lower, upper, shape) draws X. Then evaluate it.",
    "children": "A tournament gives row numbers. `vary` turns main.X[rows] into the offspring's X.",
    "next_main": "select_main takes cv, not G, and gives row numbers. pool[rows] picks those rows.",
    "next_auxiliary": "select_auxiliary gives row numbers, and pool[rows] picks those rows.",
}
EXERCISES = {name: _stage(name, hint) for name, hint in _STAGES.items()} | {
    "loop": _stage(
        "loop",
        "G0, cv0 and Z are set once. Then, while 2n more evaluations fit: set ε, create the "
        "offspring, and let each population select from itself and all the offspring.",
        builds_on=tuple(_STAGES),
    ),
    "find_the_slips": Exercise(
        find_the_slips,
        hint="For each bug, ask which population it affects, and where that population would end.",
        target=_check_diagnosis,
    ),
}
