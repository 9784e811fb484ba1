"""Run an algorithm's generations until something stops them."""

import dataclasses
import warnings
from functools import partial
from typing import Any

import numpy as np

from ..algorithm import Generation, Population
from .advice import warn_of_penalty_values
from .ending import attach_result
from .function import FunctionAlgorithm
from .function_run import FunctionRun
from .run import Run, Stop
from .start import first_population


def run_generations(run: Run) -> str:
    """Returns why the run ended, as `Result.stop`. An error carries the result so far."""
    algorithm = run.options.algorithm
    try:
        if isinstance(algorithm, FunctionAlgorithm):
            return FunctionRun(run, partial(_report, run)).call(algorithm.function)
        first = first_population(run)
        warn_of_penalty_values(run, stacklevel=5)
        for generation in algorithm.run(run, first):
            _report(run, generation)
        run.use_rest_of_journal()
    except Stop as stop:
        return str(stop)
    except BaseException as error:
        reason = "interrupt" if _is_interrupt(error) else "error"
        if reason == "error" or not run.n_evals:
            attach_result(error, run, reason)
            raise
        warnings.warn("Interrupted: returning the result so far.", stacklevel=4)
        return reason
    return "budget"


def _report(run: Run, generation: Generation) -> None:
    """Keep a generation, and show it to the callback."""
    run.last_generation = generation
    run.best.main = generation.main
    if run.options.history:
        run.history.append(generation)
    if run.options.callback and _is_true(run.options.callback(_copied(generation))):
        raise Stop("callback")


def _copied(generation: Generation) -> Generation:
    """For a callback, which may write into what it gets."""
    parts = vars(generation).items()
    copies: Any = {name: part[:] for name, part in parts if isinstance(part, Population)}
    return dataclasses.replace(generation, **copies)


def _is_true(answer: object) -> bool:
    return isinstance(answer, bool | np.bool_) and bool(answer)


def _is_interrupt(error: BaseException | None) -> bool:
    """numba wraps an interrupt in SystemError if it lands while a kernel is returning."""
    while isinstance(error, SystemError):
        error = error.__cause__
    return isinstance(error, KeyboardInterrupt)
