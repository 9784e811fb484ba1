"""Turn a run into a `Result`, however it ended."""

import time
import traceback
from contextlib import suppress

import numpy as np

from ..problems import Benchmark
from ..result import Result, feasible_front
from . import advice
from .function import FunctionAlgorithm
from .run import Run


def result_of(run: Run, stop: str) -> Result:
    problem, algorithm, generation = run.problem, run.options.algorithm, run.last_generation
    n = run.pop_size or run.options.pop_size or run.n_evals
    population = algorithm.outcome(run, generation) if generation else run.best.first(n)
    number = generation.number if generation else 0
    front = feasible_front(population)
    # The result is the final population's front, as in the paper, unless that may have lost much.
    function_chose = isinstance(algorithm, FunctionAlgorithm) and stop in ("budget", "returned")
    if not function_chose and (
        stop != "budget"
        or problem.integers.any()
        or advice.is_short(run, number)
        or (run.journal and run.journal.replay.has_diverged)
        or (not len(front) and not isinstance(problem, Benchmark))
    ):
        run.best.main = population
        best = feasible_front(run.best.front(n))
        front = best if len(best) else front
    notes = [_journal_note(run)]
    if stop == "budget" and not function_chose:
        notes += [advice.on_budget(run, number), advice.on_equalities(run)]
    names, choices = problem.variable_names, problem.variable_kinds.choices
    return Result(
        X=front.X,
        F=front.F,
        G=front.G,
        population=population,
        algorithm=algorithm.name,
        problem=problem.name,
        seed=run.seed,
        n_evals=run.n_evals,
        n_generations=number,
        seconds=time.perf_counter() - run.evaluator.started,
        stop=stop,
        history=run.history,
        variable_names=names,
        objective_names=problem.objective_names,
        signs=problem.signs.copy(),
        integers=problem.integers.copy(),
        note=" ".join(filter(None, notes)),
        options={names[i]: choice.options for i, choice in choices.items()},
    )


def attach_result(error: BaseException, run: Run, stop: str) -> None:
    """Give the error that ended a run the result so far, and a note on how to reproduce it."""
    result = result_of(run, stop)
    note = f"The run's seed was {run.seed}. error.result is the run so far."
    if (X := run.evaluator.failed_on) is not None:
        shown = run.problem.variable_kinds.argument_maker()(X if run.problem.vectorized else X[0])
        with np.printoptions(floatmode="unique", threshold=100):
            text = (
                repr(shown) if isinstance(shown, dict) else np.array2string(shown, separator=", ")
            )
        note += f" The input, which is also error.X:\n{text}"
    with suppress(AttributeError, TypeError):  # an exception may be frozen
        if X is not None:
            object.__setattr__(error, "X", shown)
        object.__setattr__(error, "result", result)
        if run.n_evals or (X is not None and not _is_refusal(error)):
            error.add_note(note)


def _is_refusal(error: BaseException) -> bool:
    """Whether the error is one of ours, whose last line had better be its advice."""
    *_, (frame, _) = traceback.walk_tb(error.__traceback__)
    ours = frame.f_globals.get("__name__", "").startswith("dpnsga3_core.problems")
    return ours and not hasattr(error, "__notes__")  # an error from a worker has its note


def _journal_note(run: Run) -> str:
    if not run.journal or not run.journal.replay.n_used:
        return ""
    note = f"{run.journal.replay.n_used:,} evaluations came from the journal."
    if count := run.journal.n_rechecked:
        note += f" To see if the functions have changed, {count} were repeated."
    return note
