"""Accept a pymoo problem as it is, without importing pymoo."""

from typing import Any

import numpy as np

from .._arrays import Floats
from .benchmarks import PROBLEMS
from .problem import Function, Problem, check_n_obj
from .variables import Choice


class PymooProblem(Problem):
    """A view of a pymoo problem. One call of its `evaluate` gives F, G and H together.

    It is named after its class, with "pymoo" in front if one of our benchmarks has that name.
    A `Choice` is searched as an integer, the position of its option. Tables show the option.
    """

    def __init__(self, source: Any, name: str | None = None) -> None:
        check_n_obj(source.n_obj)
        variables = getattr(source, "vars", None)
        if variables:
            lower, upper, whole = zip(*map(_range, variables.items()), strict=True)
        elif source.xl is None or source.xu is None:
            raise ValueError("This pymoo problem has no bounds. Give it xl= and xu=.")
        else:
            lower, upper, whole = source.xl, source.xu, _dtype(source.vtype) is not float
        super().__init__(
            simulate=_simulation(source),
            lower=lower,
            upper=upper,
            integers=whole,
            vectorized=not getattr(source, "elementwise", False) or _has_own_runner(source),
            variable_names=list(map(str, variables)) if variables else None,
            name=name or _own_name(type(source).__name__),
        )
        self.declare_n_obj(source.n_obj)
        self._source = source
        for i, variable in enumerate((variables or {}).values()):
            if hasattr(variable, "options"):
                self.variable_kinds.choices[i] = Choice(variable.options)

    def pareto_front(self) -> Floats:
        """pymoo's own front. Some of its problems download theirs."""
        front = self._source.pareto_front()
        return super().pareto_front() if front is None else np.array(front, dtype=float)


def as_problem(problem: Any) -> Problem:
    """`problem` itself, or a view of it if it comes from pymoo."""
    if isinstance(problem, Problem):
        return problem
    if all(hasattr(problem, name) for name in ("evaluate", "xl", "xu", "n_obj", "n_ieq_constr")):
        return PymooProblem(problem)
    remedy = "Use Problem(objectives=..., lower=..., upper=...)."
    if isinstance(problem, str):
        remedy = f"For a benchmark, use get_problem({problem!r})."
    elif isinstance(problem, type) or getattr(problem, "__module__", "").endswith(".engineering"):
        remedy = f"Call it first: {problem.__name__}()."
    elif hasattr(problem, "first_size"):
        remedy = "The problem comes first, and then the algorithm."
    raise TypeError(f"Expected a Problem or a pymoo problem; got {problem!r:.80}. {remedy}")


def _own_name(name: str) -> str:
    return f"pymoo {name}" if name.upper().replace("_", "") in PROBLEMS else name


def _has_own_runner(source: Any) -> bool:
    """A runner that the user chose, such as a pool's, needs whole batches."""
    return type(source.elementwise_runner).__name__ != "LoopedElementwiseEvaluation"


def _dtype(vtype: Any) -> type:
    try:
        kind = np.dtype(vtype).kind  # None is float
        return {"f": float, "i": int, "u": int, "b": bool}[kind]
    except (TypeError, KeyError):
        raise ValueError(
            f"This pymoo problem has vtype={vtype!r}. Use float, int or bool, or vars= to mix them."
        ) from None


def _range(item: tuple[str, Any]) -> tuple[Any, Any, bool]:
    """A pymoo variable's two bounds, and whether it is whole."""
    name, variable = item
    if hasattr(variable, "options"):
        return 0, len(variable.options) - 1, True
    dtype = _dtype(getattr(variable, "vtype", object))
    if dtype is not bool and None in tuple(variable.bounds):
        raise ValueError(f"The pymoo variable {name!r} has no bounds. Give it bounds=(low, high).")
    low, high = (0, 1) if dtype is bool else variable.bounds
    return low, high, dtype is not float


def _simulation(source: Any) -> Function:
    """`source.evaluate` on floats, which it gets in the types that pymoo would give it."""
    variables = getattr(source, "vars", None) or {}
    dtype = float if variables else _dtype(source.vtype)
    steps = ("evaluate", "do", "_evaluate_vectorized", "_format_dict")
    is_bare = (
        {getattr(getattr(source, step, None), "__module__", "") for step in steps}
        == {"pymoo.core.problem"}
        and not (source.elementwise or source.callback)
        and source.replace_nan_values_by is None
    )

    def value(variable: Any, number: float) -> Any:
        if hasattr(variable, "options"):
            return variable.options[int(number)]
        return variable.vtype(number)

    def filled(part: Any) -> Any:
        if isinstance(part, list):
            return list(map(filled, part))
        return np.ma.filled(part.astype(float), np.nan) if np.ma.isMaskedArray(part) else part

    def directly(rows: Any) -> Any:
        """As `evaluate`, which would drop masks, reshape a transposed table without a word, and
        refuse pymoo's own Clutch: that declares 19 constraints and returns 8.
        """
        out: dict[str, Any] = dict.fromkeys("FGH")
        source._evaluate(rows, out)
        out = {key: filled(out[key]) for key in "FGH" if out[key] is not None}
        tables = {
            key: part
            for key, part in out.items()
            if getattr(part, "ndim", 0) == 2 and part.shape != (1, len(rows))
        }
        rest = {key: part for key, part in out.items() if key not in tables}
        tables = source._format_dict(rest, len(rows), list("FGH")) | tables
        return [np.array(tables[key], dtype=float) for key in "FGH"]

    def simulate(X: Floats) -> Any:
        rows: Any = np.atleast_2d(X).astype(dtype)
        if variables:
            rows = np.array(
                [dict(zip(variables, map(value, variables.values(), x), strict=True)) for x in rows]
            )
        tables = directly(rows) if is_bare else source.evaluate(rows, return_values_of=list("FGH"))
        return tables if X.ndim == 2 else [table[0] for table in tables]

    return simulate
