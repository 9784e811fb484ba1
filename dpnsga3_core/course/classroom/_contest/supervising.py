"""Run an entry in a process that no other entry uses, and end that process if it passes a limit.

This runs in a study's worker. To start a process takes longer than a run, so the worker keeps it
for a moment, in case its next run is of the same entry.
"""

import multiprocessing
import pickle
import tempfile
import threading
from concurrent.futures import BrokenExecutor, wait
from pathlib import Path

from ...._evaluation.processes import OutOfMemory, Processes, TimedOut
from ....problems import Problem
from .entries import Entry
from .in_process import MANY_CHARACTERS, PRINTED_A_LOT, Attempt, EntryRunner
from .rules import Rules

IDLE_SECONDS = 2
MOST_TIMEOUTS = 3  # after these, an entry that has never finished in time is not started again
_worker = threading.local()  # its latest process, and the timer that will close it


def attempt(entry: Entry, rules: Rules, problem: Problem, seed: int) -> Attempt:
    """One run. Whatever the entry does, the answer is an `Attempt`."""
    if entry.fault:
        return Attempt(None, note=entry.fault)
    process = _process_for(entry, rules)
    try:
        answer = process.run(problem, seed)
    except BaseException:  # such as Ctrl-C
        process.close()
        raise
    _worker.process, _worker.timer = process, threading.Timer(IDLE_SECONDS, process.close)
    _worker.timer.start()
    return answer


def _process_for(entry: Entry, rules: Rules) -> "EntryProcess":
    if latest := getattr(_worker, "process", None):
        _worker.process = None
        _worker.timer.cancel()
        _worker.timer.join()
        if (latest.entry, latest.rules) == (entry, rules) and not latest.is_closed:
            return latest
        latest.close()
    return EntryProcess(entry, rules)


class EntryProcess:
    """It works in a temporary folder, where any files that the entry writes will go."""

    def __init__(self, entry: Entry, rules: Rules) -> None:
        self.entry, self.rules, self.is_closed = entry, rules, False
        self._n_runs = self._n_timeouts = 0
        self._folder = tempfile.TemporaryDirectory(prefix="entry-", ignore_cleanup_errors=True)
        runner = EntryRunner(entry.source, self._folder.name, rules.pop_size, rules.max_evals)
        # Dask's workers are daemons, which Python forbids to start a process that might outlive
        # them. Ours ends when its parent does.
        if multiprocessing.current_process().daemon:
            multiprocessing.current_process().daemon = False
        most_bytes = rules.memory_limit * 1e6
        self._processes = Processes(1, pickle.dumps(runner), rules.time_limit, most_bytes)

    def run(self, problem: Problem, seed: int) -> Attempt:
        if self._n_runs == self._n_timeouts == MOST_TIMEOUTS:
            note = f"Not started, because {MOST_TIMEOUTS} runs in a row had passed the time limit."
            return Attempt(None, note=note)
        self._n_runs += 1
        future = self._processes.threads.submit(self._processes, (problem, seed))
        while not wait([future], 0.1).done:  # on Windows, one long wait would not hear Ctrl-C
            pass
        try:
            return future.result()
        except TimedOut:
            self._n_timeouts += 1
            note = f"It did not finish within the time limit of {self.rules.time_limit:g} s."
            if Path(self._folder.name, PRINTED_A_LOT).exists():
                note += f" It had printed over {MANY_CHARACTERS:,} characters."
            return Attempt(None, note=f"{note} Look for a loop that is slow or never ends.")
        except OutOfMemory:
            note = f"It used more than the memory limit of {self.rules.memory_limit:g} MB."
            return Attempt(None, note=note)
        except BrokenExecutor:
            return Attempt(None, note="Its process crashed or exited before solve returned.")

    def close(self) -> None:
        self.is_closed = True
        self._processes.close()
        self._folder.cleanup()
