"""Accept a pymoo problem as it is, without importing pymoo."""

from typing import Any

import numpy as np

from .._arrays import Floats
from .problem import Problem, check_n_obj


class PymooProblem(Problem):
    """A view of a pymoo problem. One call of its `evaluate` gives F, G and H together."""

    def __init__(self, source: Any) -> None:
        check_n_obj(source.n_obj)
        if getattr(source, "vars", None) or source.vtype not in (None, float):
            raise ValueError("Only real variables are supported; this pymoo problem has others.")
        name = type(source).__name__
        super().__init__(source.evaluate, lower=source.xl, upper=source.xu, name=name)
        self._widths["objectives"] = source.n_obj
        self._source = source

    def _evaluate(self, X: Floats) -> tuple[Floats, Floats]:
        F, G, H = self._source.evaluate(X.copy(), return_values_of=["F", "G", "H"])
        return np.ascontiguousarray(F, dtype=float), np.hstack([G, np.abs(H) - self.tolerance])


def as_problem(problem: Any) -> Problem:
    """`problem` itself, or a view of it if it comes from pymoo."""
    if isinstance(problem, Problem):
        return problem
    if all(hasattr(problem, name) for name in ("evaluate", "xl", "xu", "n_obj", "n_ieq_constr")):
        return PymooProblem(problem)
    cure = f"get_problem({problem!r})" if isinstance(problem, str) else "Problem(objectives=...)"
    raise TypeError(f"Expected a Problem or a pymoo problem; got {problem!r:.80}. Use {cure}.")
