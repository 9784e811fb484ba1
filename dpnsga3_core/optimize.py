"""`minimize`, which runs any of the algorithms on a problem."""

import os
from collections.abc import Callable
from contextlib import closing
from typing import Any

from numpy.typing import ArrayLike

from ._evaluation.evaluator import Evaluator
from ._inputs import look_up, suggests_keywords
from ._journal import open_journal
from ._options import RunOptions
from ._progress import progress_bar
from ._run.advice import warn_of_failures, warn_of_penalty_values
from ._run.ending import result_of
from ._run.function import FunctionAlgorithm
from ._run.generations import run_generations
from ._run.run import Run
from .algorithm import DPNSGA3, Algorithm, Generation, Population
from .algorithm._replaced_steps import with_checked_steps
from .peers import CTAEA, DCNSGA3, MOEAD2WA, NSGA2, NSGA3
from .plus import DPNSGA3Plus
from .problems.from_pymoo import as_problem
from .result import Result

__all__ = ["ALGORITHMS", "ALL_ALGORITHMS", "Result", "get_algorithm", "minimize"]

_CLASSES = {
    each.name: each for each in (NSGA3, CTAEA, DCNSGA3, MOEAD2WA, DPNSGA3, DPNSGA3Plus, NSGA2)
}
ALL_ALGORITHMS = tuple(_CLASSES)
ALGORITHMS = ALL_ALGORITHMS[:5]  # the paper's, in the order of its tables
QUIET_SECONDS = 3  # a run shorter than this shows no progress bar unless asked


def get_algorithm(algorithm: str | Algorithm | Callable[..., Any]) -> Algorithm:
    """An algorithm ready to run, from its name, an instance such as `DPNSGA3()`, or a function."""
    if isinstance(algorithm, DPNSGA3):
        return with_checked_steps(algorithm)
    if isinstance(algorithm, Algorithm):
        return algorithm
    if isinstance(algorithm, type) and issubclass(algorithm, Algorithm):
        raise TypeError(f"Pass an instance, {algorithm.__name__}(), and not the class.")
    if type(algorithm).__module__.startswith("pymoo"):
        raise TypeError(f"pymoo's algorithms do not run here. Name one of {', '.join(_CLASSES)}.")
    if callable(algorithm):
        return FunctionAlgorithm(algorithm)
    return _CLASSES[look_up(algorithm, ALL_ALGORITHMS, "algorithm")]()


@suggests_keywords
def minimize(
    problem: Any,
    algorithm: str | Algorithm | Callable[..., Any] = "DP-NSGA-III",
    *,
    max_evals: float | None = None,
    pop_size: int | None = None,
    seed: int | None = None,
    initial: ArrayLike | Result | Population | None = None,
    history: bool = False,
    callback: Callable[[Generation], object] | None = None,
    progress: bool | None = None,
    jobs: Any = None,
    max_seconds: float | None = None,
    journal: str | os.PathLike[str] | None = None,
    timeout: float | None = None,
    directions: ArrayLike | None = None,
) -> Result:
    """Search for the constrained Pareto front of `problem`, ours or pymoo's.

    Parameters
    ----------
    algorithm
        A name in `ALGORITHMS`, "NSGA-II", "DP-NSGA-III-Plus", or an instance such as
        `DPNSGA3(epsilon=mine)`. Or your own function, with the arguments of `textbook.dp_nsga3`,
        which returns X or (X, F).
    max_evals, pop_size
        The paper's by default. The budget is never exceeded.
    seed
        The same seed gives the same run on one machine. By default one is drawn: see `result.seed`.
    initial
        Rows to start from, or an earlier `Result`. If there are too few, random ones are added.
    history
        Keep every `Generation` in `result.history`.
    callback
        Called with a copy of each `Generation`. The run stops if it returns True.
    progress
        Whether to show a bar. By default one appears after three seconds.
    jobs
        Evaluate in this many processes (-1: one per core), or through an executor with `.map`.
    max_seconds
        Start no evaluation after this time.
    journal
        A CSV file that gets each evaluation. The same call then resumes a run that was cut off.
    timeout
        Seconds for one evaluation, which then runs in another process. One that takes longer, or
        ends its process, has failed, as if it had returned NaN.
    directions
        Your own reference directions, one a row. The default `pop_size` then fits their number.

    A run that ends early returns the best feasible solutions found. An interrupt (Ctrl-C, or
    Jupyter's stop button) does so with a warning, and an exception carries them as `error.result`.

    Examples
    --------
    >>> from dpnsga3_core import get_problem, igd
    >>> problem = get_problem("C2DTLZ2", n_obj=3)
    >>> result = minimize(problem, seed=1)
    >>> result.success, result.n_evals, igd(result.F, problem.pareto_front()) < 0.055
    (True, 23000, True)
    """
    problem = as_problem(problem)
    options = RunOptions(
        algorithm=get_algorithm(algorithm),
        max_evals=max_evals,
        pop_size=pop_size,
        seed=seed,
        initial=initial,
        history=history,
        callback=callback,
        progress=progress,
        jobs=jobs,
        max_seconds=max_seconds,
        journal=journal,
        timeout=timeout,
    )
    options = options.checked().with_directions(directions, problem)
    with (
        closing(Evaluator(problem, options)) as evaluator,
        open_journal(problem, options, evaluator) as opened_journal,
        progress_bar(
            desc=options.algorithm.name,
            disable=progress is not None and not progress,
            delay=0 if progress else QUIET_SECONDS,
            unit=" evals",
            unit_scale=True,
            leave=False,
        ) as bar,
    ):
        run = Run(evaluator, opened_journal, bar)
        stop = run_generations(run)
    warn_of_failures(run)
    warn_of_penalty_values(run, stacklevel=4)
    return result_of(run, stop)
