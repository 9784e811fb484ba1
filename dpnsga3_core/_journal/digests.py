"""Short codes that change when a problem, an algorithm's settings or a row's numbers do."""

import dataclasses
import hashlib
from collections.abc import Sequence
from typing import Any

from .._options import RunOptions
from ..problems import Problem


def problem_digest(problem: Problem, n_obj: int, n_constraints: int) -> str:
    """All that is known of a problem without calling it."""
    functions = problem.user_functions
    facts = [problem.name, problem.variable_names, functions.objective_names, n_obj, n_constraints]
    facts.append(float(problem.tolerance))
    facts += [(problem.lower + 0.0).tolist(), (problem.upper + 0.0).tolist()]
    facts += [problem.integers.tolist(), functions.signs_for(n_obj).tolist()]
    return digest("p", facts + problem.variable_kinds.facts())


def changed_fields(algorithm: Any) -> dict[str, Any]:
    """The settings in which an algorithm differs from its defaults."""
    fields = dataclasses.fields(algorithm) if dataclasses.is_dataclass(algorithm) else ()
    changed = [each.name for each in fields if getattr(algorithm, each.name) is not each.default]
    return {name: getattr(algorithm, name) for name in changed}


def describe_algorithm(options: RunOptions) -> str:
    """The algorithm's name, how it differs from its defaults, and a digest of any directions."""
    words = [options.algorithm.name]
    for name, value in changed_fields(options.algorithm).items():
        words.append(f"{name}={'own' if callable(value) else value}")
    if options.directions is not None:
        words.append(f"directions={digest('d', options.directions.round(9).tolist())}")
    return " ".join(words)


def checksum(values: Sequence[float]) -> str:
    """Shows whether a row's numbers still have their first nine digits."""
    return hashlib.sha256((b"%.9g," * len(values)) % tuple(values)).hexdigest()[:6]


def digest(letter: str, facts: list[Any]) -> str:
    """The letter keeps a spreadsheet from reading the code as a number."""
    return letter + hashlib.sha256(ascii(facts).encode()).hexdigest()[:10]
