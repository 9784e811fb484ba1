"""Evaluate a batch of solutions, in this process or in workers."""

import time
from collections.abc import Iterator

import numpy as np

from .._arrays import Floats, Indices
from .._options import RunOptions
from ..problems import Problem
from .batches import Finished, join_parts, split_batch
from .workers import Workers


class Evaluator:
    """Carries out the options `jobs`, `timeout` and `max_seconds`. Close it to end its workers."""

    def __init__(self, problem: Problem, options: RunOptions) -> None:
        self.problem, self.options = problem, options
        self.started = time.perf_counter()
        self.failed_on: Floats | None = None  # the input at which the problem raised an error
        self.workers: Workers | None = None
        if options.jobs not in (None, 1) or options.timeout is not None:
            self.workers = Workers(problem, options.jobs, options.timeout)
        self._has_a_result = False  # the time limit waits for one evaluation

    def close(self) -> None:
        if self.workers:
            self.workers.close()

    def evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        """F and G of all of X, however late it is."""
        if self.workers is None:
            return self.problem.evaluate(X)
        finished = self.workers.evaluate(X, self._split(np.arange(len(X))), is_late=lambda: False)
        return join_parts(list(finished), self.problem)[1:]

    def as_finished(self, X: Floats, rows: Indices) -> Iterator[Finished]:
        """Evaluate these rows of X, and yield each part as it finishes, until the time is up."""
        parts = self._split(rows)
        if self.workers is None:
            finished = self._evaluate_here(X, parts)
        else:
            finished = self.workers.evaluate(X, parts, self._is_late)
        try:
            for each in finished:
                self._has_a_result = True
                yield each
        finally:
            if self.workers:
                self.failed_on = self.workers.failed_on

    def describe_failures(self) -> str:
        """A sentence on the evaluations that gave no answer, if there were any."""
        lost = self.workers.lost.items() if self.workers else ()
        causes = " and ".join(f"{count} {cause}" for cause, count in lost)
        return f" That includes those with no answer: {causes}." if causes else ""

    def _split(self, rows: Indices) -> list[Indices]:
        """With a timeout each solution goes alone, so that one that hangs costs no other."""
        if not self.problem.vectorized or self.options.timeout is not None or not len(rows):
            return list(rows[:, None])
        return [rows] if self.options.jobs is None else split_batch(rows)

    def _is_late(self) -> bool:
        limit = self.options.max_seconds
        if limit is None or not self._has_a_result:
            return False
        return time.perf_counter() > self.started + limit

    def _evaluate_here(self, X: Floats, parts: list[Indices]) -> Iterator[Finished]:
        problem, functions = self.problem, self.problem.user_functions
        # To make F and G of each single answer is slow, and only a journal needs them at once.
        join_later = not (problem.vectorized or self.options.journal or problem.overrides_evaluate)
        call = functions.caller() if join_later else None
        for rows in parts:
            if self._is_late():
                return
            self.failed_on = part = X.take(rows, axis=0)
            values = functions.read(call(part[0]), part[0]) if call else problem.evaluate(part)
            self.failed_on = None
            yield rows, values
