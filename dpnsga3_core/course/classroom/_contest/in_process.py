"""What happens inside an entry's own process. This is the only place where students' code runs."""

import importlib
import io
import os
import random
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from .... import textbook
from ...._arrays import Floats
from ...._run.function import FunctionAlgorithm
from ....optimize import minimize
from ....problems import Problem, get_problem
from .._wording import printable
from .baselines import random_search

PRINTED_A_LOT = "printed-a-lot"  # a file that the process leaves, since it may then be killed
MANY_CHARACTERS = 100_000
_FILE_NAME = "<entry>"
_LONGEST_MESSAGE = 300


class Attempt(NamedTuple):
    """One run of an entry. If it failed, X is None and `note` says why."""

    X: Floats | None
    n_evals: int = 0
    seconds: float = 0
    note: str = ""


class EntryRunner:
    """The function that the process calls for each run."""

    def __init__(self, source: str, folder: str, pop_size: int, max_evals: int) -> None:
        self.source, self.folder = source, Path(folder)
        self.pop_size, self.max_evals = pop_size, max_evals

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Prepare the process when this object arrives in it, before any time limit starts."""
        vars(self).update(state)
        tqdm.set_lock(threading.RLock())  # its own is a semaphore, which a kill would leak
        minimize(get_problem("C2DTLZ2"), random_search, max_evals=500, seed=1, progress=False)
        threadpool_limits(1)
        os.environ["MPLBACKEND"] = "Agg"  # so that plt.show() opens no window, and does not wait
        nowhere = os.open(os.devnull, os.O_RDWR)
        for stream in (0, 1, 2):  # for input(), and for output that does not pass through Python
            os.dup2(nowhere, stream)

    def __call__(self, task: tuple[Problem, int]) -> Attempt:
        problem, seed = task
        try:
            self._reset(seed)
            return self._run(problem, seed)
        except BaseException as error:
            return Attempt(None, note=_describe(error))

    def _reset(self, seed: int) -> None:
        os.chdir(self.folder)
        sys.stdout = sys.stderr = _DiscardedOutput(self.folder / PRINTED_A_LOT)
        sys.argv = ["entry.py"]
        importlib.reload(textbook)  # the last run may have replaced one of its functions
        random.seed(seed)  # for an entry that ignores its `seed`
        np.random.seed(seed)

    def _run(self, problem: Problem, seed: int) -> Attempt:
        module = sys.modules["entry"] = ModuleType("entry")
        module.__file__ = str(self.folder / "entry.py")
        exec(compile(self.source, _FILE_NAME, "exec", dont_inherit=True), vars(module))
        if not callable(getattr(module, "solve", None)):
            return Attempt(None, note="The file defines no function called solve.")
        result = minimize(
            problem,
            FunctionAlgorithm(module.solve),
            pop_size=self.pop_size,
            max_evals=self.max_evals,
            seed=seed,
            progress=False,
        )
        if result.interrupted:
            raise KeyboardInterrupt
        return Attempt(result.population.X, result.n_evals, result.seconds)


class _DiscardedOutput(io.TextIOWrapper):
    """Creates the file `marker` when much has been printed."""

    def __init__(self, marker: Path) -> None:
        super().__init__(open(os.devnull, "wb"), encoding="utf-8", errors="replace")  # noqa: SIM115
        self.marker, self.count = marker, 0
        marker.unlink(missing_ok=True)

    def write(self, text: str) -> int:
        if self.count <= MANY_CHARACTERS < self.count + len(text):
            self.marker.touch()
        self.count += len(text)
        return len(text)


def _describe(error: BaseException) -> str:
    """The error for the student, with the last line of their own file that it passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == _FILE_NAME]
    message = ""
    with suppress(Exception):  # a student's own exception may have a bug in its __str__
        message = printable(" ".join(str(error).split())[:_LONGEST_MESSAGE])
    if isinstance(error, SyntaxError) and error.filename == _FILE_NAME:
        lines, message = [error.lineno], error.msg
    where = f" at line {lines[-1]}" if lines else ""
    if isinstance(error, SystemExit):
        return f"It called exit(){where}. Use `return X` to end a run."
    if isinstance(error, MemoryError):
        return f"It asked for too much memory{where}. {message}".strip()
    return f"{type(error).__name__}{where}: {message}".removesuffix(": ")
