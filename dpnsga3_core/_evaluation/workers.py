"""Evaluate a batch in other processes: in those that we start, or through the user's executor."""

import concurrent.futures
import queue
import uuid
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from .._arrays import Floats, Indices
from ..problems import Problem
from ..problems._calling import caller
from .batches import Finished
from .processes import Processes, TimedOut
from .worker_function import WATCHED_TASKS, Task, WorkerFunction, unpickled_error


class Workers:
    """`jobs` is a number of processes to start, or the user's executor."""

    def __init__(self, problem: Problem, jobs: Any, timeout: float | None) -> None:
        self.problem, self.timeout = problem, timeout
        self.lost: Counter[str] = Counter()  # evaluations that gave no answer, by the cause
        self.failed_on: Floats | None = None  # the input at which the problem raised an error
        self._sends_problem = problem.overrides_evaluate  # or else only the user's functions
        if self._sends_problem:
            function = WorkerFunction(caller({"both": problem.evaluate}, np.ndarray.copy))
        else:
            function = WorkerFunction(problem.user_functions.caller())
        self._processes = None
        if isinstance(jobs, int):
            self._processes = Processes(jobs, function.pickled(), timeout)
        self._executor = self._processes.threads if self._processes else jobs
        self._function = self._processes or function
        self._n_tasks = 0
        self._generator_states: dict[bytes, Any] = {}  # and who drew from each
        self._has_warned = False

    def close(self) -> None:
        if self._processes:
            self._processes.close()

    def evaluate(
        self, X: Floats, parts: list[Indices], is_late: Callable[[], bool]
    ) -> Iterator[Finished]:
        """Each part as it finishes. After an error or too late, those under way still come."""
        if not parts or is_late():
            return
        takes_one = not (self.problem.vectorized or self._sends_problem)
        inputs = [X[rows[0]] if takes_one else X[rows] for rows in parts]
        batch, to_watch = uuid.uuid4().hex, WATCHED_TASKS - self._n_tasks
        tasks = [(batch, i, given, i < to_watch) for i, given in enumerate(inputs)]
        self._n_tasks += len(tasks)
        errors: dict[int, BaseException] = {}
        for i, answers, failure, draws in self._map(tasks, lambda: bool(errors) or is_late()):
            try:
                if answers is None:
                    values = self._without_answer(failure)
                else:
                    error = unpickled_error(*failure) if failure else None
                    values = self._read(answers, error, inputs[i], len(parts[i]))
            except (Exception, SystemExit) as raised:
                errors[i] = raised
            else:
                yield parts[i], values
                self._warn_of_repeated_draws(draws)
        if errors:
            self.failed_on = X[parts[min(errors)]]
            raise errors[min(errors)]

    def _without_answer(self, error: BaseException) -> tuple[Floats, Floats]:
        if self.timeout is None:
            note = (
                "An evaluation ended its process. To count that as a failure and continue, pass "
                "timeout=, with a number for jobs."
            )
            if self._processes is None:
                note += " With an executor, it may have been one of the inputs after the one below."
            error.add_note(note)
            raise error
        late = isinstance(error, TimedOut)
        self.lost[f"ran past timeout={self.timeout:g}" if late else "ended their process"] += 1
        return self.problem.user_functions.join([{}], 1, self.problem.tolerance)

    def _read(
        self, answers: Any, error: Exception | None, given: Floats, n_rows: int
    ) -> tuple[Floats, Floats]:
        if not self._sends_problem:
            functions = self.problem.user_functions
            tables = functions.read((answers, error), given)
            return functions.join([tables], n_rows, self.problem.tolerance)
        if error is not None:
            raise error
        F, G = answers["both"]
        if F.shape[1] > 1:
            self.problem.declare_n_obj(F.shape[1])
        return F, G

    def _warn_of_repeated_draws(self, draws: list[tuple[bytes, Any]]) -> None:
        """Warn once if two evaluations drew from a generator in the same state."""
        for state, owner in draws:
            first_owner = self._generator_states.setdefault(state, owner)
            if first_owner != owner and not self._has_warned:
                self._has_warned = True
                warnings.warn(
                    "Different evaluations drew the same random numbers: each worker has its own "
                    "copy of a random generator that was made or seeded outside the function. Make "
                    "it inside, as in rng = np.random.default_rng(), or pass a ThreadPoolExecutor "
                    "as jobs.",
                    stacklevel=1,
                )

    def _map(self, tasks: list[Task], should_stop: Callable[[], bool]) -> Iterable[Any]:
        executor = self._executor
        if isinstance(executor, concurrent.futures.Executor):
            return _as_finished(executor, self._function, tasks, should_stop)
        map_tasks = getattr(executor, "imap_unordered", executor.map)
        return _resolved(map_tasks(self._function, tasks), len(tasks))


def _as_finished(
    executor: concurrent.futures.Executor,
    work: Any,
    tasks: list[Task],
    should_stop: Callable[[], bool],
) -> Iterator[Any]:
    finished: queue.SimpleQueue[concurrent.futures.Future[Any]] = queue.SimpleQueue()
    futures: dict[concurrent.futures.Future[Any], int] = {}
    left, cancelled = len(tasks), False
    try:
        for task in tasks:
            future = executor.submit(work, task)
            futures[future] = task[1]  # its number
            future.add_done_callback(finished.put)
        while left:
            try:
                future = finished.get(timeout=0.1)  # a longer wait would not hear an interrupt
            except queue.Empty:
                pass
            else:
                left -= 1
                if not (cancelled and future.cancelled()):
                    yield _reply(future, futures[future])
            if not cancelled and should_stop():
                cancelled = True
                for future in futures:
                    future.cancel()
    finally:
        for future in futures:
            future.cancel()


def _reply(future: concurrent.futures.Future[Any], number: int) -> Any:
    """What the worker returned, or no answers and the reason if its process was ended."""
    error = future.exception()
    was_ended = isinstance(error, concurrent.futures.BrokenExecutor | TimedOut | SystemExit)
    if was_ended or type(error).__name__ == "KilledWorker":  # which is Dask's
        return number, None, error, []
    return future.result()


def _resolved(replies: Iterable[Any], expected: int) -> Iterator[Any]:
    """What some object's `.map` gave, which may be futures."""
    count = 0
    for reply in replies or ():
        count += 1
        yield reply.result() if hasattr(reply, "result") else reply
    if count != expected:
        raise ValueError(
            f"jobs.map(function, items) must give one answer per item; got {count} for {expected}."
        )
