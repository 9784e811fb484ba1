"""Settle a run's sizes and make its first population, refusing what cannot work."""

from typing import Any

import numpy as np

from ._arrays import Floats
from ._inputs import whole_number
from .algorithm import Algorithm, Population, Search
from .algorithm.directions import reference_directions
from .problems import Problem
from .problems.budgets import paper_pop_size

MAX_POP_SIZE = 10_000
MAX_HISTORY_BYTES = 10**9


def sizes(
    problem: Problem, algorithm: Algorithm, pop_size: int | None, max_evals: int | None
) -> tuple[int, int]:
    """The population size and the budget, with defaults filled in. `problem.n_obj` is known."""
    if pop_size is None:
        pop_size = paper_pop_size(problem.n_obj)
        if algorithm.one_per_direction:
            pop_size = len(reference_directions(problem.n_obj, pop_size))
    if pop_size < problem.n_obj:
        raise ValueError(
            f"pop_size must be at least the number of objectives, {problem.n_obj}; got {pop_size}."
        )
    if max_evals is None:
        max_evals = problem.default_budget(pop_size)
    if max_evals < (needed := algorithm.first_size(pop_size)):
        raise ValueError(
            f"max_evals is {max_evals}, but {algorithm.name} needs {needed} evaluations for its "
            "first population. Raise max_evals or lower pop_size."
        )
    return pop_size, max_evals


def checked_sizes(pop_size: Any, max_evals: Any) -> tuple[int | None, int | None]:
    """What can be said of the two sizes before the problem is known."""
    if pop_size is not None:
        pop_size = whole_number(pop_size, "pop_size", least=2)
        if pop_size > MAX_POP_SIZE:
            raise ValueError(f"The limit on pop_size is {MAX_POP_SIZE:,}; got {pop_size:,}.")
    return pop_size, None if max_evals is None else whole_number(max_evals, "max_evals", least=1)


def start(
    problem: Problem,
    algorithm: Algorithm,
    rng: np.random.Generator,
    *,
    pop_size: Any,
    max_evals: Any,
    initial: Any,
    history: bool,
) -> tuple[Search, Population]:
    """The run's state, and its evaluated first population."""
    pop_size, max_evals = checked_sizes(pop_size, max_evals)
    given = _checked_initial(initial, problem)
    if problem.n_obj:
        sizes(problem, algorithm, pop_size, max_evals)
    search = Search(problem, pop_size=0, max_evals=0, rng=rng)

    def evaluate_up_to(end: int) -> Population:
        X = given[search.n_evals : end]
        shares = rng.random((end - search.n_evals - len(X), problem.n_var))
        drawn = problem.lower + shares * (problem.upper - problem.lower)
        X = np.vstack([X, np.minimum(drawn, problem.upper)])
        return search.evaluate(X, np.zeros(len(X), dtype=np.int64))[0]

    # The first few rows go alone. They reveal the widths, which the defaults need, and two calls
    # of different heights expose a function that answers by columns or for one solution only.
    few = evaluate_up_to(min(8 if problem.n_var == 7 else 7, (pop_size or 9) - 1, max_evals or 9))
    search.pop_size, search.max_evals = sizes(problem, algorithm, pop_size, max_evals)
    size = algorithm.first_size(search.pop_size)
    if len(given) > size:
        raise ValueError(
            f"initial has {len(given)} rows, but {algorithm.name} starts from {size}. "
            "Pass fewer rows or raise pop_size."
        )
    if history:
        _check_history(search, row_bytes=8 * (problem.n_var + problem.n_obj + few.G.shape[1] + 2))

    first = few + evaluate_up_to(size)
    if not len(first):
        raise ValueError(
            f"The problem returned NaN or inf for all {size} starting solutions. "
            "Check its functions and bounds, or pass initial= rows at which it is defined."
        )
    return search, first[np.arange(size) % len(first)]  # copies stand in for the broken rows


def _check_history(search: Search, row_bytes: int) -> None:
    # At most three rows are kept for each evaluation, and some bookkeeping for each generation.
    size = search.max_evals * (3 * row_bytes + 3000 / search.pop_size)
    if size > MAX_HISTORY_BYTES:
        raise ValueError(
            f"This history could take {size / 1e9:.1f} GB, and the limit is 1 GB. "
            "Lower max_evals, or keep just what you need with callback=."
        )


def _checked_initial(initial: Any, problem: Problem) -> Floats:
    if initial is None:
        return np.empty((0, problem.n_var))
    try:
        X = np.array(initial, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        raise ValueError(f"initial must be numbers, shape (n, {problem.n_var}).") from None
    if X.ndim != 2 or X.shape[1] != problem.n_var:
        raise ValueError(f"initial must have shape (n, {problem.n_var}); got {X.shape}.")
    for row, i in np.argwhere(~((problem.lower <= X) & (problem.upper >= X))):
        raise ValueError(
            f"Row {row} of initial has variable {i} = {X[row, i]:g}, outside its bounds "
            f"[{problem.lower[i]:g}, {problem.upper[i]:g}]. Clip it or widen the bounds."
        )
    return X
