"""What a run can tell the owner of a problem about how it is posed."""

import warnings

import numpy as np

from ..plus import DPNSGA3Plus
from ..problems import Benchmark
from .run import Run

FEW_GENERATIONS = 10
ENOUGH_GENERATIONS = 20
FAR_OUT = 1000  # a value that stands for failure is at least this many times as large as any other


def is_short(run: Run, n_generations: int) -> bool:
    return n_generations < FEW_GENERATIONS and not isinstance(run.problem, Benchmark)


def on_budget(run: Run, n_generations: int) -> str:
    """For a run that spent its budget."""
    if not is_short(run, n_generations):
        return ""
    evaluations_per_member = run.options.algorithm.first_size(run.pop_size) / run.pop_size
    size = int(run.max_evals / evaluations_per_member / (ENOUGH_GENERATIONS + 1))
    size = max(size, 2 * run.problem.n_obj, 6)
    smaller = f"Try pop_size={size}" if run.directions is None else "Give fewer directions"
    remedy = f"{smaller}, or raise max_evals" if size < run.pop_size else "Raise max_evals"
    generations = "1 generation" if n_generations == 1 else f"{n_generations} generations"
    return (
        f"With pop_size={run.pop_size} it had room for {generations}, so this is the best of all "
        f"the solutions evaluated. {remedy}."
    )


def on_equalities(run: Run) -> str:
    functions = run.problem.user_functions
    if not functions.widths.get("equalities") or functions.repair is not None:
        return ""
    advice = "Equalities slow the search: if you can make them hold yourself, do so in repair=."
    if isinstance(run.options.algorithm, DPNSGA3Plus):
        return advice
    return f'{advice} If they are smooth, try "{DPNSGA3Plus.name}".'


def warn_of_failures(run: Run) -> None:
    if run.n_broken:
        warnings.warn(
            f"{run.n_broken} of {run.n_evals} evaluations returned NaN or inf. "
            f"Those solutions were left out.{run.evaluator.describe_failures()}",
            stacklevel=4,
        )


def warn_of_penalty_values(run: Run, stacklevel: int) -> None:
    """Look for a huge number that stands for failure. It would squash the objectives' scale."""
    problem = run.problem
    if run.has_warned_of_penalty_values or isinstance(problem, Benchmark):
        return
    latest = run.best.latest(2000)
    real = ~problem.integers & (problem.lower < problem.upper)
    for name, values in zip(problem.objective_names, (latest.F * problem.signs).T, strict=True):
        size = abs(values)
        largest = size == size.max(initial=0)
        if largest.sum() < 2 or size.max() / FAR_OUT < size[~largest].max(initial=0):
            continue
        X = latest.X[largest][:, real]
        # A true value repeats where some variable does, as 1 / x does with x at its bound.
        if len(np.unique(size)) > 5 and not (X[0] == X).all(axis=0).any():
            warnings.warn(
                f"{name} is exactly {values[largest][0]:g} for {largest.sum()} of {len(values)} "
                "solutions, far beyond its other values. If that stands for failure, return NaN "
                "instead: a huge number spoils the scale, and leaves a poorer front.",
                stacklevel=stacklevel,
            )
            run.has_warned_of_penalty_values = True
            return
