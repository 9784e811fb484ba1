"""Small checks that every public function shares: names, keywords and whole numbers."""

import difflib
import functools
import inspect
import numbers
import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

T = TypeVar("T", bound=Callable[..., Any])

# What pymoo, SciPy, Platypus, jMetal and DEAP call our keywords.
_ALSO_CALLED = {
    "progress": "verbose verbosity disp display show_progress",
    "seed": "random_state random_seed rng",
    "max_evals": "n_eval n_evals n_max_evals nfe maxfev maxfun max_evaluations evaluations budget",
    "pop_size": "population_size population n_pop mu",
    "initial": "x0 init sampling initial_population generator warm_start",
    "history": "save_history keep_history",
    "jobs": "n_jobs workers n_workers max_workers n_procs processes parallel executor pool "
    "evaluator client elementwise_runner",
    "max_seconds": "max_time time time_limit seconds",
    "timeout": "eval_timeout evaluation_timeout trial_timeout",
    "directions": "ref_dirs reference_directions ref_points reference_points",
    "journal": "checkpoint resume log log_file",
    "algorithm": "method solver optimizer",
    "objectives": "fun func f function fitness objective objs evaluate",
    "constraints": "g cons constr ieq_constr constr_ieq inequalities",
    "equalities": "h eq_constr constr_eq",
    "lower": "xl lb low lower_bound lower_bounds",
    "upper": "xu ub up high upper_bound upper_bounds",
    "integers": "integrality vtype types var_types discrete binary",
    "maximize": "directions direction sense minimize",
    "tolerance": "tol eps",
    "variable_names": "names",
    "variables": "vars parameters params search_space",
    "n_obj": "m objectives n_objectives nobjs",
    "runs": "n_runs seeds repeats",
}
# Their keywords that ours do not simply rename: (spellings, our keyword, advice). The advice is
# for the functions that have our keyword, or with "", for those that make no run.
_WORK_OTHERWISE = [
    (
        "n_gen n_max_gen generations n_generations max_gen max_generations maxiter n_iter",
        "max_evals",
        "The budget is max_evals: pass generations x pop_size, and twice that for DP-NSGA-III.",
    ),
    ("termination stop", "callback", "A run ends by max_evals=, max_seconds= or callback=."),
    ("bounds", "lower", "Pass lower=[...] and upper=[...], with one number per variable."),
    ("n_var nvars n_variables", "lower", "Leave it out: lower and upper show the number."),
    (
        "n_obj nobjs n_constr n_ieq_constr n_eq_constr nconstrs",
        "lower",
        "Leave it out: what the functions return shows the number.",
    ),
    ("elementwise", "vectorized", "For functions of one solution, pass vectorized=False."),
    (
        "bounds xl xu lower upper constraints equalities simulate integers integrality maximize "
        "vectorized variable_names objective_names variables repair",
        "callback",
        "That describes the problem: see Problem(objectives, constraints, lower=..., upper=...).",
    ),
    (
        "pop_size max_evals seed jobs max_seconds journal initial callback timeout",
        "",
        "That is a setting of the run: pass it to minimize().",
    ),
]


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower().replace("iii", "3")


def nearest(name: str, valid: Iterable[str]) -> str:
    """The valid name that looks most like `name`."""
    spellings = {_plain(each): each for each in valid}
    return spellings[difflib.get_close_matches(_plain(name), spellings, n=1, cutoff=0)[0]]


def suggestion(name: str, valid: Iterable[str]) -> str:
    """A sentence to append to an error, or nothing where no valid name is close.

    >>> suggestion("sead", ["seed", "jobs"]), suggestion("colour", ["seed", "jobs"])
    (" Did you mean 'seed'?", '')
    """
    spellings = {_plain(each): each for each in valid}
    close = difflib.get_close_matches(_plain(name), spellings, n=1, cutoff=0.7)
    if not close and len(_plain(name)) > 1:
        close = [each for each in spellings if each.startswith(_plain(name))]
    return f" Did you mean {spellings[close[0]]!r}?" if close else ""


def look_up(name: object, valid: Iterable[str], kind: str) -> str:
    """The valid spelling of `name`, whatever its case and punctuation.

    >>> look_up("nsga3", ["NSGA-III", "C-TAEA"], "algorithm")
    'NSGA-III'
    """
    valid = list(valid)
    if not isinstance(name, str):
        raise TypeError(f"The {kind} must be a name such as {valid[0]!r}; got {name!r}.")
    for each in valid:
        if _plain(each) == _plain(name):
            return each
    raise ValueError(
        f"Unknown {kind} {name!r}.{suggestion(name, valid)} The choices are {', '.join(valid)}."
    )


def whole_number(value: Any, name: str, least: int) -> int:
    """`value` as an int, so that 1e5 is as good as 100_000."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a whole number; got {value!r}.")
    if not isinstance(value, numbers.Integral) and not float(value).is_integer():
        raise ValueError(f"{name} must be a whole number; got {value!r}.")
    number = int(cast(float, value))
    if number < least:
        raise ValueError(f"{name} must be at least {least}; got {number}.")
    return number


def _keyword_advice(name: str, valid: list[str]) -> str:
    def among(spellings: str) -> bool:
        return _plain(name) in map(_plain, spellings.split())

    for ours, theirs in _ALSO_CALLED.items():
        if ours in valid and among(f"{ours} {theirs}"):
            return f" Did you mean {ours!r}?"
    for spellings, own_keyword, advice in _WORK_OTHERWISE:
        applies = own_keyword in valid if own_keyword else "max_evals" not in valid
        if applies and among(spellings):
            return f" {advice}"
    return suggestion(name, valid) or f" It takes {', '.join(valid)}."


def suggests_keywords(target: T) -> T:
    """Make a function or class answer a mistyped keyword, or another library's, with its own."""
    function = target.__init__ if isinstance(target, type) else target  # type: ignore[misc]
    parameters = inspect.signature(function).parameters
    valid = [name for name in parameters if name != "self"]
    by_name = [name for name in valid if parameters[name].kind is inspect.Parameter.KEYWORD_ONLY]

    @functools.wraps(function)
    def checked(*args: Any, **keywords: Any) -> Any:
        for name in keywords:
            if name not in valid:
                advice = _keyword_advice(name, valid)
                raise TypeError(f"{target.__name__}() has no keyword {name!r}.{advice}")
        if len(args) > len(parameters) - len(by_name):
            raise TypeError(
                f"{target.__name__}() got too many arguments without a name."
                + (f" Pass these as keywords: {', '.join(by_name)}." if by_name else "")
            )
        return function(*args, **keywords)

    if isinstance(target, type):
        target.__init__ = checked  # type: ignore[misc]
        return target
    return cast(T, checked)
