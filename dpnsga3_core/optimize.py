"""`minimize`: the front door to all five algorithms."""

import secrets
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from ._checked_steps import with_checked_steps
from ._inputs import look_up, suggests_keywords, whole_number
from ._start import start
from .algorithm import DPNSGA3, Algorithm, Generation
from .peers import CTAEA, DCNSGA3, MOEAD2WA, NSGA3
from .problems.from_pymoo import as_problem
from .result import Result, feasible_front

__all__ = ["ALGORITHMS", "Result", "get_algorithm", "minimize"]

_CLASSES = {each.name: each for each in (NSGA3, CTAEA, DCNSGA3, MOEAD2WA, DPNSGA3)}
ALGORITHMS = tuple(_CLASSES)  # in the order of the paper's tables
QUIET_SECONDS = 3  # a run shorter than this shows no progress bar unless asked


def get_algorithm(algorithm: str | Algorithm) -> Algorithm:
    """An algorithm ready to run, from its name or from an instance such as `DPNSGA3(...)`."""
    if isinstance(algorithm, DPNSGA3):
        return with_checked_steps(algorithm)
    if isinstance(algorithm, Algorithm):
        return algorithm
    if isinstance(algorithm, type) and issubclass(algorithm, Algorithm):
        raise TypeError(f"Pass an instance, {algorithm.__name__}(), and not the class.")
    return _CLASSES[look_up(algorithm, ALGORITHMS, "algorithm")]()


@suggests_keywords
def minimize(
    problem: Any,
    algorithm: str | Algorithm = "DP-NSGA-III",
    *,
    max_evals: float | None = None,
    pop_size: int | None = None,
    seed: int | None = None,
    initial: ArrayLike | None = None,
    history: bool = False,
    callback: Callable[[Generation], object] | None = None,
    progress: bool | None = None,
) -> Result:
    """Search for the constrained Pareto front of `problem`, ours or pymoo's.

    Parameters
    ----------
    algorithm
        A name in `ALGORITHMS`, or an instance such as `DPNSGA3(epsilon=my_schedule)`.
    max_evals, pop_size
        The paper's by default. The budget is never exceeded.
    seed
        The same seed gives the same run on one machine. By default one is drawn: see `result.seed`.
    initial
        Rows to start from. Too few are topped up at random.
    history
        Keep every `Generation` in `result.history`.
    callback
        Called with each `Generation`. The run stops if it returns True.
    progress
        Whether to show a bar. By default one appears after three seconds.

    An interrupt (Ctrl-C, or Jupyter's stop button) returns the result so far, with a warning.

    Examples
    --------
    >>> from dpnsga3_core import get_problem, igd
    >>> problem = get_problem("C2DTLZ2", n_obj=3)
    >>> result = minimize(problem, seed=1)
    >>> result.success, result.n_evals, igd(result.F, problem.pareto_front()) < 0.055
    (True, 23000, True)
    """
    began = time.perf_counter()
    problem, algorithm = as_problem(problem), get_algorithm(algorithm)
    seed = secrets.randbits(32) if seed is None else whole_number(seed, "seed", least=0)
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function of one generation; got {callback!r:.80}.")
    search, first = start(
        problem,
        algorithm,
        np.random.default_rng(seed),
        pop_size=pop_size,
        max_evals=max_evals,
        initial=initial,
        history=history,
    )

    generation, kept, stop = Generation(0, search.n_evals, first[: search.pop_size]), [], "budget"
    bar = tqdm(
        desc=algorithm.name,
        total=search.max_evals,
        unit=" evals",
        unit_scale=True,
        disable=progress is not None and not progress,
        delay=0 if progress else QUIET_SECONDS,
        leave=False,
    )
    try:
        for generation in algorithm.run(search, first):
            if history:
                kept.append(generation)
            bar.update(search.n_evals - bar.n)
            if callback and isinstance(answer := callback(generation), bool | np.bool_) and answer:
                stop = "callback"
                break
    except (KeyboardInterrupt, SystemError) as error:
        if not _is_interrupt(error):
            raise
        stop = "interrupt"
        warnings.warn("Interrupted: returning the result so far.", stacklevel=3)
    finally:
        bar.close()

    if search.n_broken:
        warnings.warn(
            f"{search.n_broken} of {search.n_evals} evaluations returned NaN or inf. "
            "Those solutions were left out.",
            stacklevel=3,
        )
    front = feasible_front(generation.main)
    return Result(
        X=front.X,
        F=front.F,
        G=front.G,
        population=generation.main,
        algorithm=algorithm.name,
        problem=problem.name,
        seed=seed,
        n_evals=search.n_evals,
        n_generations=generation.number,
        seconds=time.perf_counter() - began,
        stop=stop,
        history=kept,
    )


def _is_interrupt(error: BaseException | None) -> bool:
    """numba wraps an interrupt in SystemError if it lands while a kernel is returning."""
    while isinstance(error, SystemError):
        error = error.__cause__
    return isinstance(error, KeyboardInterrupt)
