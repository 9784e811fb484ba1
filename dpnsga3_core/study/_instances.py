"""The problems of a study: the name that each is filed under, and what it is scored against."""

import itertools
import warnings
from collections.abc import Iterable, Mapping
from contextlib import closing
from typing import Any

import numpy as np

from .._arrays import Floats, as_floats, first_true
from .._evaluation.evaluator import Evaluator
from .._evaluation.repair import repaired
from .._inputs import look_up, suggestion
from .._options import RunOptions
from ..problems import PROBLEMS, Benchmark, Problem, get_problem
from ..problems._matching import in_order, places
from ..problems.budgets import PAPER_OBJECTIVES
from ..problems.from_pymoo import as_problem
from .runs_file import tidy

_MOST_LISTED = 10_000
_PROBES = (2, 3, *[1] * 95)  # rows a call; the later calls are made only while every row has failed

Named = list[tuple[str, Problem]]


def listed(value: Any, what: str) -> list[Any]:
    """One value or several, as a list."""
    if not isinstance(value, Iterable) or isinstance(value, str):
        return [value]
    values = list(itertools.islice(value, _MOST_LISTED + 1))
    if len(values) > _MOST_LISTED:
        raise ValueError(f"The limit is {_MOST_LISTED:,} entries in {what}. Ask for fewer.")
    return values


def named_problems(problems: Any, objectives: Any, options: RunOptions) -> Named:
    """Each problem asked for, after the name that its rows will have."""
    counts = listed(PAPER_OBJECTIVES if objectives is None else objectives, "objectives")
    given = listed(PROBLEMS if problems is None else problems, "problems")
    found: dict[tuple[str, int], tuple[Problem, Any]] = {}
    for each in given:
        label = None
        if isinstance(problems, Mapping) and not isinstance(problems[each], str):
            label, each = each, problems[each]
        if isinstance(each, str):
            name = look_up(each, PROBLEMS, "problem")
            found |= {(name, n_obj): (get_problem(name, n_obj), name) for n_obj in counts}
            continue
        problem = as_problem(each)
        name = _own_name(problem, label)
        if not problem.n_obj:  # a user's problem shows its width only when it is called
            _probe(problem, options)
        if found.setdefault((name, problem.n_obj), (problem, each))[1] is not each:
            raise ValueError(
                f"Two problems are called {name!r}. Give each its own name=, or pass a dict from "
                "a name to each problem."
            )
    return [(name, problem) for (name, _), (problem, _) in found.items()]


def _own_name(problem: Problem, label: Any) -> str:
    name = tidy(problem.name if label is None else label)
    if not name:
        raise ValueError("A problem in a study needs a name. Give it name=.")
    ours = isinstance(problem, Benchmark) and name == problem.name
    return f"{name} (own)" if name.upper() in PROBLEMS and not ours else name


def _probe(problem: Problem, options: RunOptions) -> Floats:
    """The objectives of a few random rows. Two heights expose a function of one solution."""
    rng, tables = np.random.default_rng(0), []
    with closing(Evaluator(problem, options)) as evaluator:
        for height in _PROBES:
            F = evaluator.evaluate(repaired(problem, problem.sample(height, rng), rng))[0]
            if problem.n_obj:
                tables.append(F)
            if tables and height != _PROBES[0]:
                return np.vstack(tables)
    raise ValueError(
        f"{problem.name!r} failed at all {sum(_PROBES)} random points that were tried. "
        "Check its functions and bounds."
    )


def references(reference: Any, problems: Named, options: RunOptions) -> list[Floats | None]:
    """The points that `reference` gives for each problem, in the signs of F."""
    if not isinstance(reference, Mapping):
        raise TypeError(
            "reference must be a dict from a problem's name to its points, as in "
            f"{{{problems[0][0] if problems else 'beam'!r}: points}}; got {reference!r:.60}."
        )
    names = list(dict.fromkeys(name for name, _ in problems))
    given: dict[str, Any] = {}
    unknown = []
    for key, points in reference.items():
        name = tidy(key) if isinstance(key, str) else None
        meant = [name] if name in names else [each for each, p in problems if _means(key, p)]
        given |= dict.fromkeys(meant, points)
        if not meant:
            unknown.append(key)
    for key in unknown:
        fault = (
            f"reference has {key!r:.60}, which is no problem of this study."
            f"{suggestion(str(key), names)} Its problems are {', '.join(map(repr, names))}."
        )
        if len(given) < len(names):
            raise ValueError(fault)
        warnings.warn(fault, stacklevel=5)  # every problem has its points, so no score can suffer
    return [
        None
        if given.get(name) is None
        else _points(given[name], problem, f"reference[{name!r}]", options)
        for name, problem in problems
    ]


def _means(key: Any, problem: Problem) -> bool:
    """Whether `key` is the problem itself, or the name that it has outside the study."""
    source = getattr(problem, "_source", None)  # pymoo's object
    if isinstance(key, str):
        outside = problem.name if source is None else type(source).__name__
        return tidy(key) in (tidy(problem.name), tidy(outside))
    return key is problem or (source is not None and key is source)


def _points(given: Any, problem: Problem, where: str, options: RunOptions) -> Floats:
    names = problem.objective_names
    columns = in_order(given, names, where)
    is_table = columns is not None
    is_result = not is_table and not hasattr(given, "columns") and hasattr(given, "F")
    if is_table:
        points = as_floats(columns, where).T
    elif is_result:
        points = as_floats(given.F, where)
        if order := places(getattr(given, "objective_names", ()), names, where):
            points = points[:, order]
    else:
        points = as_floats(given, where)
    if not points.size:
        raise ValueError(f"{where} has no points. Give at least one, or leave it out.")
    if points.shape[1:] != (problem.n_obj,):
        raise ValueError(f"{where} must have shape (k, {problem.n_obj}); got {points.shape}.")
    if not np.isfinite(points).all():
        raise ValueError(f"{where} must be finite. Remove the rows with NaN or inf.")
    if is_table:
        return points * problem.signs
    if not is_result:
        _check_signs(points, problem, where, options)
    return points


def _check_signs(points: Floats, problem: Problem, where: str, options: RunOptions) -> None:
    """Refuse a maximised objective that has plainly not been negated."""
    suspect = (problem.signs < 0) & (points.min(axis=0) >= 0) & (points.max(axis=0) > 0)
    if suspect.any():
        F = _probe(problem, options)
        F = F[np.isfinite(F).all(axis=1)]
        if (j := first_true(suspect & (F <= 0).all(axis=0) & (F < 0).any(axis=0))) is not None:
            raise ValueError(
                f"{where} is positive in {problem.objective_names[j]!r}, which is maximised. An "
                "array has the signs of result.F, so negate that column. Or pass a table with "
                "the objectives' names and your own signs, such as result.table()."
            )
