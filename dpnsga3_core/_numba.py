"""Compile a loop with numba, once for all processes and all users, and say so."""

import os
import shutil
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

_PATIENCE = 60  # seconds; a process that holds a lock for longer has been suspended


def compiled(function: Callable[..., Any]) -> Any:
    options: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}}  # fuses a*b+c
    options["no_cfunc_wrapper"] = True  # nothing calls it from C, and it takes time to compile
    try:
        dispatcher = numba.njit(function, cache=True, **options)
    except RuntimeError:  # neither the package's folder nor the user's cache is writable
        return numba.njit(function, **options)
    if dispatcher is not function:
        _take_turns(dispatcher)
    return dispatcher


def _take_turns(dispatcher: Any) -> None:
    """Let one process at a time fetch or compile this kernel, so that the rest find it cached.

    numba has no such lock. Two processes would do the work twice, and if they stored different
    signatures at the same moment, its index could name the wrong code.
    """
    compile_ = dispatcher.compile

    def in_turn(signature: Any) -> Any:
        from filelock import FileLock

        function, cache = dispatcher.py_func, Path(dispatcher.stats.cache_path)
        path = cache / f"{function.__module__}.{function.__name__}.lock"
        with global_compiler_lock, ExitStack() as held:  # in this order, threads cannot deadlock
            with suppress(OSError, NotImplementedError):  # a time-out, or a disk with no locks
                held.enter_context(FileLock(path, timeout=_PATIENCE))
            with suppress(OSError):
                _copy_shared(function, cache)
            return compile_(signature)

    dispatcher.compile = in_turn


def _copy_shared(function: Callable[..., Any], cache: Path) -> None:
    """Give this user what the owner of a read-only install has compiled.

    numba looks only where it can write. It still checks that the code fits the source and the CPU.
    """
    source = Path(function.__code__.co_filename)
    shared = source.with_name("__pycache__")
    if os.access(shared, os.W_OK):
        return
    for index in shared.glob(f"{source.stem}.{function.__name__}-*.nbi"):
        own = cache / index.name
        if not own.exists() or own.stat().st_mtime < index.stat().st_mtime:
            own.unlink(missing_ok=True)  # so that a kill leaves no index to the wrong code
            for file in [*shared.glob(f"{index.stem}.*.nbc"), index]:
                draft = cache / f"{file.name}.part"
                shutil.copyfile(file, draft)
                draft.replace(cache / file.name)


class _Notice(event.Listener):
    """Explains the pause. numba sends this event only when its cache has no answer."""

    given = False

    def on_start(self, compilation: Any) -> None:
        module = compilation.data["dispatcher"].py_func.__module__ or ""
        if not self.given and module.startswith(__package__) and not _in_a_notebook():
            self.given = True
            print("Compiling the inner loops: a few seconds, once.", file=sys.stderr, flush=True)

    def on_end(self, compilation: Any) -> None:
        pass


def _in_a_notebook() -> bool:
    """There a cell shows that it is busy, and stderr is a red box that costs nbgrader's marks."""
    return "JPY_PARENT_PID" in os.environ or "ipykernel" in sys.modules  # the first, in workers too


event.register("numba:compile", _Notice())
