"""Run a plain function as an algorithm: count its evaluations, and check what it returns."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._arrays import Floats, Mask
from .._evaluation.repair import check_rows_are_independent, clipped_and_rounded, repaired
from ..algorithm import Generation, Population
from ..algorithm.violation import summed_violation
from ..problems import Benchmark, Problem
from .best import BestSoFar, joined
from .run import Run
from .start import check_history_size

ROUNDING = 1e-6  # a solution may pass a bound by this share of the bounds' size, as in float32


class FunctionRun:
    """We cannot see the function's population, so a generation holds the best evaluated so far."""

    def __init__(self, run: Run, report: Callable[[Generation], None]) -> None:
        self.run, self.problem, self.report = run, run.problem, report
        self._evaluated: list[tuple[Floats, Mask, Population]] = []  # X, successes, their values
        self._unreported: list[Population] = []
        self._reported_evals = 0
        self._ending: BaseException | None = None  # raised again if the function catches it

    def call(self, function: Callable[..., Any]) -> str:
        """Returns why the run ended, as `Result.stop`."""
        run, problem = self.run, self.problem
        if run.options.initial is not None:
            raise ValueError("A function makes its own first population. Leave out initial=.")
        check_rows_are_independent(problem)
        # Another problem may not show its number of objectives until it is evaluated.
        n_obj = problem.n_obj if isinstance(problem, Benchmark) else 2
        run.pop_size, run.max_evals = run.options.sizes(problem, n_obj)
        run.bar.total = run.max_evals
        run.duplicates = None  # the function must get the values of the solutions that it gave

        bounds = problem.lower.copy(), problem.upper.copy()
        answer = function(self.evaluate, *bounds, run.pop_size, run.max_evals, run.seed)
        if self._ending:
            raise self._ending
        returned = self._with_values(_checked_rows(_solutions_in(answer), problem, "returned"))
        if len(returned) > run.pop_size:
            returned = self._best_of(returned)
        self._end_generation(returned)
        return "returned" if run.allows(2 * run.pop_size) else "budget"

    def evaluate(self, X: Any) -> tuple[Floats, Floats]:
        """F and G of the rows of X. A solution that failed has NaN."""
        if self._ending:
            raise self._ending
        X = _checked_rows(X, self.problem, "passed to evaluate")
        try:
            return self._evaluate(X)
        except BaseException as ending:
            self._ending = ending
            raise

    def _evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        run = self.run
        if not run.allows(len(X)):
            raise ValueError(
                f"The function exceeded its budget: it had used {run.n_evals:,} of "
                f"{run.max_evals:,} evaluations, and asked for {len(X):,} more. Each row passed to "
                "evaluate counts as one, so stop before the next batch would pass max_evals."
            )
        if run.n_evals - self._reported_evals >= run.pop_size:
            self._end_generation()
        origin = np.full(len(X), min(run.generation, 1), dtype=np.int64)
        population, succeeded = run.evaluate(clipped_and_rounded(self.problem, X), origin)
        if run.journal and run.journal.replay.has_diverged:
            raise ValueError(
                "The function asked for other solutions than those in the journal. If it has "
                "changed, use a new journal. It must take all its random numbers from `seed`."
            )
        if run.options.history and not self._evaluated:
            check_history_size(run, population.G.shape[1])
        self._evaluated.append((X, succeeded, population))
        self._unreported.append(population)
        F, G = (np.full((len(X), part.shape[1]), np.nan) for part in (population.F, population.G))
        F[succeeded], G[succeeded] = population.F, population.G
        return F, G

    def _end_generation(self, returned: Population | None = None) -> None:
        """A generation is one or more calls of `evaluate`, with at least pop_size solutions."""
        run = self.run
        offspring = joined(self._unreported, self.problem)
        self._unreported, self._reported_evals = [], run.n_evals
        main = returned
        if main is None and (run.options.history or run.options.callback):
            earlier = [run.last_generation.main] if run.last_generation else []
            main = self._best_of(joined([*earlier, offspring], self.problem))
        if main is not None:
            self.report(Generation(run.generation, run.n_evals, main, offspring=offspring))
        run.generation += 1

    def _best_of(self, pool: Population) -> Population:
        """At most pop_size: a well-spread feasible front, or else the least infeasible."""
        if not pool.feasible.any():
            return pool[summed_violation(pool.G).argsort(kind="stable")[: self.run.pop_size]]
        best = BestSoFar(self.problem)
        best.add(pool, pop_size=0)
        return best.front(self.run.pop_size)

    def _with_values(self, X: Floats) -> Population:
        """The returned solutions with our own record of their values, whatever F came with them."""
        run, problem = self.run, self.problem
        missing, parts = {x.tobytes(): x for x in X}, []
        for asked, succeeded, population in self._evaluated:
            is_returned = [missing.pop(x.tobytes(), None) is not None for x in asked]
            parts.append(population[np.array(is_returned, dtype=bool)[succeeded]])
        if len(missing) > run.pop_size:  # or we would be searching on the function's behalf
            raise ValueError(
                f"The function returned {len(missing):,} solutions that it had not evaluated. "
                f"The limit is pop_size, {run.pop_size}."
            )
        if missing:
            X = clipped_and_rounded(problem, np.array(list(missing.values())))
            X = repaired(problem, X, run.rng)
            F, G = run.evaluator.evaluate(X)
            new = Population(X, F, G, np.ones(len(X), np.int64), np.full(len(X), run.generation))
            is_finite = np.isfinite(np.hstack([F, G])).all(axis=1)
            parts.append(new[np.flatnonzero(is_finite)])
        return joined(parts, problem)


def _solutions_in(answer: Any) -> Any:
    if answer is None:
        raise TypeError("The function returned None. End it with `return X` or `return X, F`.")
    is_pair = isinstance(answer, tuple | list) and len(answer) == 2
    if is_pair and (np.ndim(answer[0]) == 2 or not np.size(answer[0])):
        return answer[0]
    return answer


def _checked_rows(given: Any, problem: Problem, how: str) -> Floats:
    """A copy, which the function cannot change later."""
    wanted = f"The solutions {how} must be an array of shape (n, {problem.n_var}), one in each row"
    try:
        X = np.array(given, dtype=float, order="C")
    except (TypeError, ValueError):
        raise TypeError(f"{wanted}; got {given!r:.60}.") from None
    if X.shape[:1] == (0,):
        return np.empty((0, problem.n_var))
    if X.ndim != 2 or X.shape[1] != problem.n_var:
        raise ValueError(f"{wanted}; got shape {X.shape}.")
    if not np.isfinite(X).all():
        raise ValueError(f"The solutions {how} contain NaN or inf.")
    slack = ROUNDING * np.maximum(abs(problem.lower), abs(problem.upper))
    if (abs(X - np.clip(X, problem.lower, problem.upper)) > slack).any():
        raise ValueError(
            f"Some solutions {how} are outside the bounds. Use np.clip(X, lower, upper) first."
        )
    return X
