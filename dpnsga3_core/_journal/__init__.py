"""The journal: a CSV file of every evaluation, from which a killed run resumes.

Nothing of the algorithm's state is stored. The run starts again from its seed, makes the same
offspring as before, and takes their values from the file. docs/journal.md has the format.
"""

import errno
import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from .._evaluation.evaluator import Evaluator
from .._options import RunOptions
from ..problems import Problem
from .file import JournalFile
from .recheck import recheck
from .replay import Replay


@dataclass(frozen=True)
class Journal:
    file: JournalFile  # reads the stored evaluations, and appends new ones
    replay: Replay  # hands the stored ones to the run
    n_rechecked: int  # how many were evaluated again, to see that the functions have not changed


@contextmanager
def open_journal(
    problem: Problem, options: RunOptions, evaluator: Evaluator
) -> Iterator[Journal | None]:
    """The run's journal, if it has one. A file that does not fit is refused, and left untouched."""
    if options.journal is None:
        yield None
        return
    path = Path(options.journal).expanduser().resolve()
    with _locked(path), closing(JournalFile(path, problem, options)) as file:
        n_rechecked = recheck(file, evaluator.evaluate)
        yield Journal(file, Replay(file), n_rechecked)


def _locked(path: Path) -> AbstractContextManager[object]:
    """The operating system frees this lock even if the process is killed."""
    import filelock

    if path.is_dir():
        raise ValueError(f"{path} is a folder. Give journal= the name of a CSV file.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
        return filelock.FileLock(f"{path}.lock").acquire(timeout=0)
    except filelock.Timeout:
        raise ValueError(
            f"The journal {path} is in use by another run. Wait for it, or name a new journal."
        ) from None
    except OSError as error:
        raise ValueError(
            f"Cannot write the journal {path} ({error.strerror}). Name a file in a writable folder."
        ) from None
