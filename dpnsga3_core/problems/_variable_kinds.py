"""The kinds of a problem's variables: which are on a logarithmic scale, and which are choices."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._arrays import Floats, Mask
from .variables import Choice, Integer, Real


@dataclass(frozen=True)
class VariableKinds:
    """What `variables=` says beyond the bounds. Without it, the masks are all False."""

    logs: Mask  # the variables that are searched by their logarithm
    unordered: Mask  # those whose values are neither near to nor far from each other
    choices: dict[int, Choice] = field(default_factory=dict)  # by column
    declared: dict[str, Real | Integer | Choice] = field(default_factory=dict)

    @property
    def by_name(self) -> bool:
        """Whether the user's functions take a dict, and not an array."""
        return bool(self.declared)

    def facts(self) -> list[Any]:
        """For a digest of the problem. Empty without `variables=`."""
        labels = [each.labels for each in self.choices.values()]
        return [self.logs.tolist(), self.unordered.tolist(), labels] if self.by_name else []

    def to_search_scale(self, X: Floats) -> Floats:
        """Rows, or bounds, on the scale on which they are varied."""
        return np.log(X, out=X.copy(), where=self.logs) if self.declared else X

    def from_search_scale(self, X: Floats, lower: Floats, upper: Floats) -> Floats:
        """The way back. What was at or beyond a bound lands exactly on it."""
        if not self.declared:
            return X
        X, logs = X.copy(), self.logs
        low, high, given = lower[logs], upper[logs], X[:, logs]
        inside = np.exp(np.minimum(given, np.log(high))).clip(low, high)
        X[:, logs] = np.select([given <= np.log(low), given >= np.log(high)], [low, high], inside)
        return X

    def argument_maker(self) -> Callable[[Floats], Any]:
        """A function from one solution, or a batch, to the argument of the user's functions.

        That is a copy, or a dict by name. The function names nothing outside itself, so a worker
        can run it without importing this package.
        """
        if not self.declared:
            return np.ndarray.copy
        dtypes = {
            name: "float64" if isinstance(kind, Real) else "int64"
            for name, kind in self.declared.items()
        }
        options = {i: each.options for i, each in self.choices.items()}
        option_arrays = {i: each.as_array() for i, each in self.choices.items()}

        def by_name(X: Floats) -> dict[str, Any]:
            named = {}
            for i, (name, dtype) in enumerate(dtypes.items()):
                values: Any = X[..., i].astype(dtype)
                if X.ndim == 1:
                    named[name] = options[i][values.item()] if i in options else values.item()
                else:
                    named[name] = option_arrays[i][values] if i in options else values
            return named

        return by_name


def read_variables(variables: Any) -> tuple[list[float], list[float], list[bool], VariableKinds]:
    """From `variables=`: the two bounds, which variables are whole numbers, and their kinds."""
    if not isinstance(variables, Mapping) or not variables:
        raise TypeError(
            "variables must be a dict from each name to a Real, an Integer or a Choice, such as "
            f"{{'width': Real(0, 10)}}; got {variables!r:.80}."
        )
    for name, each in variables.items():
        if not isinstance(each, Real | Integer | Choice):
            raise TypeError(
                f"The variable {name!r} must be dpnsga3_core's Real(lower, upper), "
                f"Integer(lower, upper) or Choice(options); got {each!r:.80}."
            )
        if isinstance(each, Choice) and any(
            each.position_of(option) != i for i, option in enumerate(each.options)
        ):
            raise ValueError(f"The variable {name!r} has an option twice. List each once.")
    kinds = list(variables.values())
    choices = {i: each for i, each in enumerate(kinds) if isinstance(each, Choice)}
    logs = np.array([isinstance(each, Real) and each.log for each in kinds], dtype=bool)
    unordered = np.array([isinstance(each, Choice) for each in kinds])
    return (
        [0 if i in choices else each.lower for i, each in enumerate(kinds)],
        [len(each.options) - 1 if i in choices else each.upper for i, each in enumerate(kinds)],
        [not isinstance(each, Real) for each in kinds],
        VariableKinds(logs, unordered, choices, {str(k): v for k, v in variables.items()}),
    )
