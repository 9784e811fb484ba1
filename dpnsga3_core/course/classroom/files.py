"""Write files and lock folders, so that an interruption or a second command loses nothing."""

import errno
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import filelock
from tqdm import tqdm

T = TypeVar("T")
# Names that Windows allows for no file.
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def write_whole(path: Path, content: str | bytes) -> None:
    """The file appears complete or not at all."""
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
        os.replace(draft, path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise write_failure(path, error) from None


def write_failure(path: Path, error: OSError) -> OSError:
    """An error that names the file, the cause and the remedy."""
    if error.errno in (errno.ENOSPC, errno.EFBIG):
        remedy = "Free some space on the disk"
    else:
        remedy = "Check that you may write in its folder, close any program that has it open"
    cause = error.strerror or error
    return OSError(f"Could not write {path}: {cause}. {remedy}, and run the command again.")


@contextmanager
def alone_in(folder: Path) -> Iterator[None]:
    """Lock `folder`, so that no other command works in it at the same time."""
    try:
        lock = filelock.FileLock(folder / ".lock").acquire(timeout=0)
    except filelock.Timeout:
        raise ValueError(f"Another command is working in {folder}. Wait for it to end.") from None
    except OSError as error:
        raise write_failure(folder / ".lock", error) from None
    with lock:
        yield


def progress(items: Sequence[T], doing: str) -> Iterable[T]:
    """A bar on stderr, for whatever takes over a second."""
    return tqdm(items, desc=doing, unit="", delay=1, leave=False)
