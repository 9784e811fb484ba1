"""Call a user's functions, in this process or in any other."""

from collections import OrderedDict
from collections.abc import Callable
from typing import Any

from .._arrays import Floats

Function = Callable[[Any], Any]
Answers = dict[str, Any]  # the keyword that a function was passed under -> what it returned
Reply = tuple[Answers, Exception | None]  # the answers up to the first error, and that error


def checked_functions(**given: Any) -> dict[str, Function]:
    functions = {role: function for role, function in given.items() if function is not None}
    for role, function in functions.items():
        if not callable(function):
            raise TypeError(
                f"{role} must be one function that returns all of them; got {function!r:.80}."
            )
    if "simulate" in functions and len(functions) > 1:
        raise TypeError(
            f"Pass simulate= or {next(iter(functions))}=, not both: simulate returns "
            "(objectives, constraints), and equalities as a third if there are any."
        )
    if not functions.keys() & {"objectives", "simulate"}:
        raise TypeError("A Problem needs a function: pass objectives= or simulate=.")
    return functions


def caller(
    functions: dict[str, Function], argument: Callable[[Floats], Any]
) -> Callable[[Floats], Reply]:
    """One function that calls them all in turn, on the `argument` for one solution or one batch.

    It names nothing outside itself, so a worker can run it without importing this package.
    """

    def copied(value: Any) -> Any:  # a function may use the same array for its next answer
        if isinstance(value, float):
            return value
        if isinstance(value, (list, tuple)):
            parts = [part if isinstance(part, float) else copied(part) for part in value]
            fields = getattr(value, "_fields", None)  # its class might not survive the way back
            return OrderedDict(zip(fields, parts, strict=True)) if fields else parts
        if isinstance(value, dict):
            plain = OrderedDict if isinstance(value, OrderedDict) else dict
            return plain((label, copied(part)) for label, part in value.items())
        return value.copy() if hasattr(value, "copy") else value

    def call(x: Floats) -> Reply:
        answers = {}
        for role, function in functions.items():
            try:
                answers[role] = value = copied(function(argument(x)))
            except Exception as error:
                return answers, error
            if value is None or (isinstance(value, float) and value != value):
                break  # it failed, and the next function may need what it left undone
        return answers, None

    return call
