"""Processes that evaluate, of which any one can be ended alone, with all that it has started.

Each is a pool of one, from joblib's loky. A larger pool loses all its work when one worker dies,
and cannot say which input was the cause.
"""

import ctypes
import itertools
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

IDLE_SECONDS = 300  # a process waits this long for the next run, which then starts at once
_THREAD_LIMITS = (
    "OMP_NUM_THREADS OPENBLAS_NUM_THREADS MKL_NUM_THREADS BLIS_NUM_THREADS "
    "VECLIB_MAXIMUM_THREADS NUMBA_NUM_THREADS NUMEXPR_NUM_THREADS"
)
_spare: dict[tuple[int, str], list[Any]] = {}  # by their number in a run, and their folder


class TimedOut(Exception):
    """An evaluation has passed its time limit."""


class OutOfMemory(Exception):
    """A process, with those that it started, has passed its memory limit."""


class Processes:
    """Call it with a task, in one of its `threads`. Each thread looks after one process."""

    def __init__(
        self, count: int, pickled: bytes, timeout: float | None, most_bytes: float | None = None
    ) -> None:
        from joblib import cpu_count

        count = cpu_count() if count == -1 else count
        self.threads = ThreadPoolExecutor(count)
        self._pickled, self._timeout, self._closing = pickled, timeout, False
        self._most_bytes = most_bytes
        share = str(max(cpu_count() // count, 1))
        self._env = {name: os.environ.get(name, share) for name in _THREAD_LIMITS.split()}
        self._spare = [] if timeout else _spare.setdefault((count, os.getcwd()), [])
        self._pools: dict[int, Any] = {}  # these two are by thread
        self._pids: dict[int, int] = {}

    def __call__(self, task: Any) -> Any:
        thread = threading.get_ident()
        try:
            # A worker that was idle for long, or has leaked memory, is replaced by a blank one.
            while thread not in self._pids or not (reply := self._ask(self._timeout, _work, task)):
                self._load(thread)
            return reply
        except BaseException:
            self._end(thread)
            raise

    def close(self) -> None:
        """End what is under way. With a time limit, no process is kept."""
        self._closing = True
        self.threads.shutdown(cancel_futures=True)
        for thread in list(self._pools):
            if self._timeout:
                self._end(thread)
            else:
                self._spare.append(self._pools[thread])

    def _load(self, thread: int) -> None:
        """Starting, and importing what the function needs, do not count against the time limit."""
        from joblib.externals.loky import ProcessPoolExecutor

        self._pids.pop(thread, None)
        with suppress(IndexError, BrokenExecutor):  # there is none to spare, or it has died
            self._pools[thread] = self._pools.get(thread) or self._spare.pop()
            self._pids[thread] = self._ask(None, _load_function, self._pickled)
            return
        idle = None if self._timeout else IDLE_SECONDS
        self._pools[thread] = ProcessPoolExecutor(
            1, timeout=idle, initializer=_tie_to_parent, env=self._env
        )
        try:
            self._pids[thread] = self._ask(None, _load_function, self._pickled)
        except BrokenExecutor as error:
            raise RuntimeError("A process ended before it could evaluate anything.") from error

    def _ask(self, seconds: float | None, function: Any, argument: Any) -> Any:
        future: Future[Any] = self._pools[threading.get_ident()].submit(function, argument)
        began = time.monotonic()
        memory = _memory_readings(self._pids.get(threading.get_ident()))
        while not wait([future], min(0.05, seconds or 1)).done:
            if self._closing or (seconds and time.monotonic() > began + seconds):
                raise TimedOut
            if self._most_bytes and next(memory) > self._most_bytes:
                raise OutOfMemory
        return future.result()

    def _end(self, thread: int) -> None:
        if pool := self._pools.pop(thread, None):
            pool.shutdown(kill_workers=True)
        if (pid := self._pids.pop(thread, None)) and sys.platform != "win32":
            with suppress(OSError):  # whatever it had started and left
                os.killpg(pid, signal.SIGKILL)


def _memory_readings(pid: int | None) -> Iterator[int]:
    """The bytes that a process and its descendants hold, each time that it is asked."""
    import psutil

    family = []
    for count in itertools.count():
        total = 0
        with suppress(psutil.Error):  # any of them may just have ended
            if pid and count % 10 == 0:  # to look for descendants is slow
                process = psutil.Process(pid)
                family = [process, *process.children(recursive=True)]
            for member in family:
                total += member.memory_info().rss
        yield total


# The rest runs in the worker.
_function: Any = None


def _load_function(pickled: bytes) -> int:
    global _function
    _function = pickle.loads(pickled)
    return os.getpid()


def _work(task: Any) -> Any:
    """None if this process has not been given the function yet."""
    return None if _function is None else _function(task)


def _tie_to_parent() -> None:
    """Tie the programs that this process starts to it, and itself to its parent."""
    import psutil

    if sys.platform == "win32":  # a job, which ends its members when its last handle is closed
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        system, limits = ctypes.WinDLL("kernel32"), (ctypes.c_uint32 * 36)()
        limits[4] = 0x2000  # JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE, in the extended limits' flags
        system.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(system.CreateJobObjectW(None, None))
        system.SetInformationJobObject(job, 9, limits, ctypes.sizeof(limits))
        system.AssignProcessToJobObject(job, ctypes.c_void_p(-1))
    else:
        os.setsid()
    parent = psutil.Process(os.getppid())

    def follow() -> None:
        with suppress(psutil.Error):
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        if sys.platform != "win32":
            os.killpg(0, signal.SIGKILL)
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()
