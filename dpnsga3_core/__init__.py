"""DP-NSGA-III and baselines. Start with `minimize`; the algorithm is `algorithm/loop.py`.

The names below load on first use, so that `textbook` and `problems` need numpy alone.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__ as __version__

if TYPE_CHECKING:
    from .algorithm import DPNSGA3, Generation, Population
    from .optimize import ALGORITHMS, Result, minimize
    from .problems import PROBLEMS, Choice, Integer, Problem, Real, get_problem
    from .study.measures import hypervolume, igd, igd_plus


__all__ = [
    "ALGORITHMS",
    "DPNSGA3",
    "PROBLEMS",
    "Choice",
    "Generation",
    "Integer",
    "Population",
    "Problem",
    "Real",
    "Result",
    "get_problem",
    "hypervolume",
    "igd",
    "igd_plus",
    "minimize",
]
_HOMES = ("problems", "algorithm", "result", "plus", "peers", "optimize", "study.measures")


def __getattr__(name: str) -> Any:
    for home in _HOMES:  # the lightest first
        if name == home.partition(".")[0]:
            import_module(f".{home}", __name__)
            return globals()[name]
        if name in __all__ and hasattr(module := import_module(f".{home}", __name__), name):
            return globals().setdefault(name, getattr(module, name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
