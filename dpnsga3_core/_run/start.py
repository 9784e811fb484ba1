"""Make a run's first population, and settle the sizes that depend on the number of objectives."""

import numpy as np

from .._evaluation.repair import check_rows_are_independent
from .._options import check_memory
from ..algorithm import Population
from ..problems.budgets import paper_pop_size
from .best import joined
from .initial import EARLIER_RUN, checked_initial
from .run import Run

MAX_HISTORY_BYTES = 10**9


def first_population(run: Run) -> Population:
    """Evaluate the `initial` rows, and as many random ones as are needed."""
    problem, options = run.problem, run.options
    given = checked_initial(options.initial, problem)
    check_rows_are_independent(problem)
    check_memory(problem, _first_size(run, len(given)))

    def evaluate_up_to(end: int) -> Population:
        run.n_initial = min(len(given), end)
        X = given[run.n_evals : end]
        X = np.vstack([X, problem.sample(end - run.n_evals - len(X), run.rng)])
        population, _ = run.evaluate(X, np.zeros(len(X), dtype=np.int64))
        if options.history and len(population):
            _first_size(run, len(given))
            check_history_size(run, n_constraints=population.G.shape[1])
        return population

    # The first few rows go alone. They reveal the widths, which the defaults need, and two calls
    # of different heights expose a function that answers by columns or for one solution only.
    few = 8 if problem.n_var == 7 else 7  # never a square array
    if options.pop_size:
        few = min(few, options.pop_size - 1)
    parts = [evaluate_up_to(min(few, options.max_evals or few))]
    while run.n_evals < (size := _first_size(run, len(given))):
        parts.append(evaluate_up_to(size))

    first = joined(parts, problem)
    if not len(first):
        raise ValueError(
            f"The problem returned NaN or inf for all {size} starting solutions, or None. Check "
            "its functions, their `return` and the bounds, or pass initial= rows where it works."
            + run.evaluator.describe_failures()
        )
    return first[np.arange(size) % len(first)]  # copies stand in for the rows that failed


def _first_size(run: Run, n_given: int) -> int:
    """The first population's size. Until the objectives are counted, the least that it can be."""
    problem, options, algorithm = run.problem, run.options, run.options.algorithm
    if not problem.n_obj:
        if options.pop_size:
            options.sizes(problem, n_obj=2)  # refuse at once a budget that is too small
        least = algorithm.first_size(options.pop_size or paper_pop_size(2) - 1)
        return int(min(least, options.max_evals or least))
    if not run.pop_size:
        run.pop_size, run.max_evals = options.sizes(problem, problem.n_obj)
        run.bar.total = run.max_evals
    size = algorithm.first_size(run.pop_size)
    if n_given > size and not isinstance(options.initial, EARLIER_RUN):
        raise ValueError(
            f"initial has {n_given} rows, but {algorithm.name} starts from {size}. "
            "Pass fewer rows or raise pop_size."
        )
    return size


def check_history_size(run: Run, n_constraints: int) -> None:
    row_bytes = 8 * (run.problem.n_var + run.problem.n_obj + n_constraints + 2)
    # At most three rows are kept for each evaluation, and some bookkeeping for each generation.
    size = run.max_evals * (3 * row_bytes + 3000 / run.pop_size)
    if size > MAX_HISTORY_BYTES:
        raise ValueError(
            f"This history could take {size / 1e9:.1f} GB, and the limit is 1 GB. "
            "Lower max_evals, or keep just what you need with callback=."
        )
