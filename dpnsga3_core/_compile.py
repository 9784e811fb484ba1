"""The `@kernel` decorator: compile a loop with numba, keep it on disk, and say so once."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

T = TypeVar("T", bound=Callable[..., Any])


def kernel(function: T) -> T:
    """Compile `function` at its first call. It is plain Python under NUMBA_DISABLE_JIT=1."""
    options: dict[str, Any] = {
        "error_model": "numpy",
        "fastmath": {"contract"},
    }  # allow a*b+c fused
    try:
        return cast(T, numba.njit(function, cache=True, **options))
    except RuntimeError:  # neither the package's folder nor the user's cache is writable
        return cast(T, numba.njit(function, **options))


class _Notice(event.Listener):
    """Explains the pause. numba sends this event only when its cache has no answer."""

    given = False

    def on_start(self, compilation: Any) -> None:
        module = compilation.data["dispatcher"].py_func.__module__ or ""
        if not self.given and module.startswith(__package__):
            self.given = True
            print("Compiling the inner loops: a few seconds, once.", file=sys.stderr, flush=True)

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _Notice())
