"""Detect an answer that calls this package's own function instead of doing the work."""

import sys
from collections.abc import Collection
from types import FrameType

from .exercise import Answer, Case

PACKAGE = __name__.split(".")[0]
_PRINTING = f"{__package__}.describing"  # which an answer enters when it prints


def borrowed(answer: Answer, case: Case, lent: Collection[str] = ()) -> str | None:
    """The name of a function of ours that `answer` calls, however it was imported.

    It may call those that are `lent`, and any function that it is handed as an argument.
    """
    handed = (each.__name__ for each in case if hasattr(each, "__code__"))
    allowed = {*lent, *handed, "__getattr__"}  # by which the package loads a name on first use
    found: list[str] = []
    inside: FrameType | None = None  # the answer is not responsible for what this frame calls

    def watch(frame: FrameType, event: str, _: object) -> None:
        nonlocal inside
        if inside is not None:
            if event == "return" and frame is inside:
                inside = None
        elif event == "call" and frame.f_code.co_filename.startswith("<frozen importlib"):
            inside = frame  # any import may run our modules, or our finder of moved ones
        elif event == "call" and _ours(frame.f_globals.get("__name__")):
            found.append(frame.f_code.co_name)
            inside = frame
        elif event == "call":
            for name in frame.f_code.co_names:  # a compiled kernel runs without a Python frame
                value = frame.f_globals.get(name)
                if type(value).__name__ == "CPUDispatcher" and _ours(value.__module__):
                    found.append(name)

    previous = sys.getprofile()
    sys.setprofile(watch)
    try:
        answer(*case)
    finally:
        sys.setprofile(previous)
    return next((name for name in found if name not in allowed), None)


def _ours(module: object) -> bool:
    return str(module).split(".")[0] == PACKAGE and module != _PRINTING
