"""`Problem`: objectives to minimise, constraints g <= 0, and a box to search in."""

import numbers
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats, Mask
from .._inputs import suggests_keywords
from ._bounds import box, whole_box
from ._calling import Function, checked_functions
from ._labels import check_distinct, checked_names, picked
from ._matching import numbered
from ._rows import rows_of
from ._user_functions import MAX_OBJECTIVES, UserFunctions, check_n_obj
from ._variable_kinds import VariableKinds, read_variables
from .variables import Choice, Integer, Real

__all__ = ["DEFAULT_GENERATIONS", "MAX_OBJECTIVES", "Function", "Problem", "check_n_obj"]

DEFAULT_GENERATIONS = 500

_Some = Iterable[int | str] | int | str | None


@suggests_keywords
class Problem:
    """A constrained problem with two or more objectives.

    Parameters
    ----------
    objectives, constraints, equalities
        Functions from an (n, D) array to an (n, width) array or a list of columns.
        A constraint holds where g <= 0, an equality where |h| <= `tolerance`.
    simulate
        In their place, one function that returns (objectives, constraints), and perhaps
        equalities as a third. It is called once for each batch or solution.
    lower, upper
        One bound for each variable. Where they are equal, the variable is fixed.
    variables
        In place of the bounds, `variable_names` and `integers`: a dict from each name to a `Real`,
        an `Integer` or a `Choice`. The functions then get a dict by name, of columns or of values.
    repair
        Takes solutions as the other functions do, and returns them as they are to be evaluated.
    vectorized
        False for functions that take one solution and return one row, or None if they fail.
    integers
        The variables that are whole numbers, by index or name. Yes-or-no is one from 0 to 1.
    maximize
        The objectives to maximise, by index or name. F holds them negated: F is always minimised.
    variable_names, objective_names
        For tables, plots and files. By default x1, x2, ... and f1, f2, ...

    Examples
    --------
    >>> mine = Problem(
    ...     objectives=lambda X: [X[:, 0], X[:, 1]],
    ...     constraints=lambda X: 1 - X.sum(axis=1),
    ...     lower=[0, 0], upper=[1, 5],
    ... )
    >>> mine.evaluate([[0.5, 2.0]])
    (array([[0.5, 2. ]]), array([[-1.5]]))
    """

    name: str
    lower: Floats
    upper: Floats
    integers: Mask
    tolerance: float
    vectorized: bool
    variable_kinds: VariableKinds  # for algorithms: logarithmic scales and choices
    user_functions: UserFunctions  # for `minimize`, which may call them in another process
    same_scale = False  # True where the objectives are known to share one unit, as benchmarks do

    def __init__(
        self,
        objectives: Function | None = None,
        constraints: Function | None = None,
        *,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        equalities: Function | None = None,
        tolerance: float = 1e-4,
        vectorized: bool = True,
        name: str = "problem",
        simulate: Function | None = None,
        integers: _Some = None,
        maximize: _Some = None,
        variable_names: Iterable[str] | None = None,
        objective_names: Iterable[str] | None = None,
        variables: Mapping[str, Real | Integer | Choice] | None = None,
        repair: Function | None = None,
    ) -> None:
        functions = checked_functions(
            objectives=objectives, constraints=constraints, equalities=equalities, simulate=simulate
        )
        if not (isinstance(tolerance, numbers.Real) and 0 <= tolerance < np.inf):
            raise ValueError(f"tolerance must be a finite number, 0 or more; got {tolerance!r}.")
        if repair is not None and not callable(repair):
            raise TypeError(f"repair must be a function of the solutions; got {repair!r:.80}.")
        self.tolerance, self.vectorized, self.name = tolerance, vectorized, name

        _check_one_way(
            variables, lower=lower, upper=upper, integers=integers, variable_names=variable_names
        )
        if variables is not None:
            lower, upper, integers, self.variable_kinds = read_variables(variables)
            variable_names = list(variables)
        x_names = checked_names(variable_names, "variable_names")
        self.lower, self.upper = box(lower, upper, x_names)
        if variables is None:
            self.variable_kinds = VariableKinds(*np.zeros((2, self.n_var), dtype=bool))
        if variable_names is not None and len(x_names) != self.n_var:
            raise ValueError(
                f"variable_names has {len(x_names)} names for {self.n_var} variables. Give one "
                "for each bound."
            )

        f_names = checked_names(objective_names, "objective_names")
        if objective_names is not None and not 2 <= len(f_names) <= MAX_OBJECTIVES:
            raise ValueError(
                f"objective_names must have one name for each objective, 2 to {MAX_OBJECTIVES}; "
                f"got {len(f_names)}. For one objective, use scipy.optimize."
            )
        maximize = list(maximize) if isinstance(maximize, Iterator) else maximize
        self.user_functions = UserFunctions(
            functions, repair, self.variable_kinds, x_names, f_names, maximize
        )
        check_distinct(self.variable_names + self.objective_names)

        self.integers = picked(integers, self.variable_names, "integers", "variable")
        self.lower, self.upper = whole_box(self.lower, self.upper, self.integers)
        if f_names or np.asarray(maximize).dtype != bool:  # refuse now what can never fit
            self.user_functions.signs_for(len(f_names) or MAX_OBJECTIVES)

    def __repr__(self) -> str:
        objectives = f"{self.n_obj} objectives, " if self.n_obj else ""
        return f"<{self.name}: {objectives}{self.n_var} variables>"

    @property
    def n_var(self) -> int:
        return len(self.lower)

    @property
    def n_obj(self) -> int:
        """The number of objectives; 0 until their names or the first evaluation show it."""
        return self.user_functions.n_obj

    @property
    def variable_names(self) -> tuple[str, ...]:
        return self.user_functions.variable_names or numbered("x", self.n_var)

    @property
    def objective_names(self) -> tuple[str, ...]:
        return self.user_functions.objective_names or numbered("f", self.n_obj)

    @property
    def signs(self) -> Floats:
        """-1 for each maximised objective and 1 for the others: F * signs has the user's signs."""
        return self.user_functions.signs

    @property
    def overrides_evaluate(self) -> bool:
        """Whether a subclass evaluates in its own way, and not only through `user_functions`."""
        methods = [getattr(each, "__func__", None) for each in (self.evaluate, self._evaluate)]
        return methods != [Problem.evaluate, Problem._evaluate]

    def declare_n_obj(self, n_obj: int) -> None:
        """State the number of objectives, if it is known before an evaluation has shown it."""
        self.user_functions.widths.setdefault("objectives", n_obj)

    def default_budget(self, pop_size: int) -> int:
        """The evaluations that `minimize` spends unless told otherwise."""
        return DEFAULT_GENERATIONS * pop_size

    def pareto_front(self) -> Floats:
        """Points on the true constrained front. Only the benchmarks know theirs."""
        raise ValueError(
            f"The front of {self.name!r} is not known. Compare results by hypervolume, with the "
            "union of their fronts as the reference."
        )

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        """n solutions drawn evenly from the box, with whole numbers where they belong."""
        low, high = map(self.variable_kinds.to_search_scale, (self.lower, self.upper))
        X = low + rng.random((n, self.n_var)) * (high - low + self.integers)
        X = np.minimum(np.where(self.integers, np.floor(X), X), high)
        return self.variable_kinds.from_search_scale(X, self.lower, self.upper)

    def evaluate(self, X: ArrayLike) -> tuple[Floats, Floats]:
        """The objectives F and constraints G of the rows of X. Equalities come last in G.

        X is an array like `result.X`, or a table or dict by name. It is not repaired.
        """
        if type(X) is not np.ndarray or X.dtype != float:
            X = self.as_rows(X, "X")
        if X.ndim != 2 or X.shape[1] != self.n_var:
            raise ValueError(
                f"X must have shape (n, {self.n_var}), one row per solution; got {X.shape}."
            )
        if np.count_nonzero(self.integers):
            if len(fractions := np.argwhere(self.integers & (np.rint(X) != X))):
                row, i = fractions[0]
                raise ValueError(
                    f"Variable {i} is an integer, but row {row} has {X[row, i]}. Round it first."
                )
            for i in self.variable_kinds.choices:
                if ((X[:, i] < 0) | (X[:, i] > self.upper[i])).any():
                    raise ValueError(
                        f"In an array, {self.variable_names[i]} is the position of its option, "
                        f"from 0 to {self.upper[i]:.0f}. Pass the options in a list or a table."
                    )
        return self._evaluate(X)

    def as_rows(self, given: Any, what: str) -> Floats:
        """Solutions as a user writes them, as rows of X. `what` names them in an error."""
        return rows_of(given, self.variable_names, self.variable_kinds, what)

    def _evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        functions = self.user_functions
        call = functions.caller()
        arguments = [X] if self.vectorized and len(X) else list(X)
        answers = [functions.read(call(each), each) for each in arguments]
        return functions.join(answers, len(X), self.tolerance)


def _check_one_way(variables: Any, **others: Any) -> None:
    given = [keyword for keyword, value in others.items() if value is not None]
    if variables is not None and given:
        raise TypeError(
            f"Pass variables= or {given[0]}=, not both: variables has the names, bounds and kinds."
        )
    if variables is None and not {"lower", "upper"} & set(given):
        raise TypeError("A Problem needs lower= and upper=, or else variables=.")
