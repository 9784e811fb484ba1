"""What `minimize` returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Mask
from ._inputs import suggestion
from .algorithm import Generation, Population
from .algorithm.sorting import front_ranks
from .algorithm.violation import summed_violation
from .problems import Choice
from .problems._matching import labels_of, match_labels, numbered, parts_of

if TYPE_CHECKING:
    import pandas as pd

# For any other value of `Result.stop`, the message is of the form "Stopped by the callback."
_ENDINGS = {
    "budget": "The budget is spent.",
    "interrupt": "Interrupted: this is the result so far.",
    "time": "The time limit, max_seconds, was reached before the budget was spent.",
    "error": "Stopped by an error: this is the result so far.",
    "exhausted": "Every possible solution has been tried.",
    "returned": "The function returned before the budget was spent.",
}


def feasible_front(population: Population) -> Population:
    """The feasible, non-dominated members, with no objective vector twice, in order of f1."""
    feasible = population[population.feasible]
    if not len(feasible):
        return feasible
    front = feasible[front_ranks(feasible.F, enough=1) == 0]
    return front[np.unique(front.F, axis=0, return_index=True)[1]]


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The outcome of a run. X, F and G hold the feasible front, and may have no rows.

    F is always minimised. `table()` and `F * signs` have the user's signs. For a `Choice`, X holds
    the position of the option, and `table()` the option.
    """

    X: Floats
    F: Floats
    G: Floats
    population: Population  # the whole final main population
    algorithm: str
    problem: str
    seed: int  # pass it to `minimize` to repeat the run
    n_evals: int
    n_generations: int
    seconds: float
    stop: str  # "budget", "callback", "interrupt", "time", "error", "exhausted" or "returned"
    history: list[Generation]  # empty unless history=True
    variable_names: tuple[str, ...] = ()
    objective_names: tuple[str, ...] = ()
    signs: Floats = field(default_factory=lambda: np.ones(0))  # -1 for a maximised objective
    integers: Mask = field(default_factory=lambda: np.zeros(0, dtype=bool))
    note: str = ""  # what a journal gave, and any advice
    options: dict[str, tuple[Any, ...]] = field(default_factory=dict)  # of each Choice, by name

    def __post_init__(self) -> None:
        n_var, n_obj = self.X.shape[1], self.F.shape[1]
        defaults = {
            "variable_names": numbered("x", n_var),
            "objective_names": numbered("f", n_obj),
            "signs": np.ones(n_obj),
            "integers": np.zeros(n_var, dtype=bool),
        }
        for name, default in defaults.items():
            if len(getattr(self, name)) != len(default):
                object.__setattr__(self, name, default)

    @property
    def success(self) -> bool:
        """Whether there is a feasible solution to return."""
        return len(self.X) > 0

    @property
    def interrupted(self) -> bool:
        return self.stop == "interrupt"

    @property
    def message(self) -> str:
        reason = _ENDINGS.get(self.stop, f"Stopped by the {self.stop}.")
        ending = f"{reason} {self.note}".strip()
        if self.success:
            return f"{ending} Feasible, non-dominated solutions: {len(self.X)}."
        if not len(self.population) and self.stop in ("budget", "returned"):
            return f"{ending} The function gave no solutions."
        if not len(self.population):
            return f"{ending} No evaluation had succeeded."
        least = summed_violation(self.population.G).min()
        return (
            f"{ending} No feasible solution: the least summed violation is {least:.3g}. "
            "See result.population for the least infeasible solutions."
        )

    def table(self, *, constraints: bool = False) -> "pd.DataFrame":
        """The rows of X and F with the user's names and signs, and those of G if asked."""
        import pandas as pd

        parts = [
            pd.DataFrame(_variable_columns(self, self.X)),
            pd.DataFrame(self.F * self.signs + 0.0, columns=list(self.objective_names)),
        ]
        if constraints:
            parts.append(pd.DataFrame(self.G, columns=list(numbered("g", self.G.shape[1]))))
        table = pd.concat(parts, axis=1)
        maximised = [self.objective_names[j] for j in np.flatnonzero(self.signs < 0)]
        if maximised:  # so that a measure can tell whether these columns were negated since
            table.attrs["maximised"] = {name: tuple(table[name].tolist()) for name in maximised}
        return table

    def pick(
        self,
        weights: Mapping[str, float] | Sequence[float] | None = None,
        *,
        among: ArrayLike | None = None,
    ) -> "pd.Series":
        """The most balanced row of `table()`. Its `name` is its row number.

        Each objective is measured from its best on the front (0) to its worst (1), and multiplied
        by its weight, 1 by default. The row whose largest such number is the least wins.
        `among` has True for each row that may be picked.
        """
        if not self.success:
            raise ValueError(f"There is nothing to pick from. {self.message}")
        allowed = np.ones(len(self.F), dtype=bool) if among is None else np.asarray(among)
        if allowed.dtype != bool or allowed.shape != (len(self.F),) or not allowed.any():
            raise ValueError(
                f"among must have True or False for each of the {len(self.F)} rows of table(), and "
                "True for at least one."
            )
        half = self.F / 2  # no range overflows
        span = np.ptp(half, axis=0)
        scaled = (half - half.min(axis=0)) / np.where(span > 0, span, 1)
        worst = (scaled * _checked_weights(weights, self.objective_names)).max(axis=1)
        return self.table().iloc[np.lexsort((scaled.sum(axis=1), worst, ~allowed))[0]]

    def __repr__(self) -> str:
        lines = [
            f"{self.algorithm} on {self.problem}, seed {self.seed}: {self.n_evals:,} evaluations, "
            f"{self.n_generations:,} generations, {self.seconds:.1f} s",
            self.message,
        ]
        if self.success:
            columns = (self.F * self.signs + 0.0).T
            lines += [
                f"  {name} from {column.min():.4g} to {column.max():.4g}"
                + (" (maximised)" if sign < 0 else "")
                for name, sign, column in zip(
                    self.objective_names, self.signs.tolist(), columns, strict=True
                )
            ]
        return "\n".join(lines)


def _variable_columns(result: Result, X: Floats) -> dict[str, Any]:
    """Each variable of X as the user knows it."""
    columns = {}
    for name, whole, column in zip(result.variable_names, result.integers, X.T, strict=True):
        columns[name] = column.astype("int64") if whole else column
        if name in result.options:
            columns[name] = Choice(result.options[name]).as_array()[columns[name]]
    return columns


def _checked_weights(given: Any, names: tuple[str, ...]) -> Floats:
    if given is None or (isinstance(given, dict) and not given):
        return np.ones(len(names))
    weights = given
    if labels := labels_of(given):
        found, parts = match_labels(labels, names), parts_of(given)
        if unknown := [label for i, label in enumerate(labels) if found.count([i]) != 1]:
            raise ValueError(
                f"weights has {unknown[0]!r}, which is not one of the objectives, {list(names)}."
                + suggestion(str(unknown[0]), names)
            )
        weights = [parts[at[0]] if at else 1 for at in found]
    array = np.asarray(weights)
    is_row = array.dtype.kind in "iuf" and array.shape == (len(names),)
    if not (is_row and np.isfinite(array).all() and array.min() >= 0 and array.any()):
        raise ValueError(
            f"weights must be numbers >= 0, not all 0: a dict such as {{{names[0]!r}: 3}}, or one "
            f"for each of the {len(names)} objectives; got {given!r:.80}."
        )
    return array / array.max()
