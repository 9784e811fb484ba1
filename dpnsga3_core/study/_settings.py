"""The `settings` column of `runs.csv`, which shows how a run differs from the defaults.

It holds words such as `auxiliary=False timeout=60 algorithm_version=2 reference=1a2b3c4d`.
"""

import functools
import hashlib
import re
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Floats
from .._journal.digests import changed_fields, digest
from ..algorithm import Algorithm
from ..problems import Benchmark, Problem

_DIGEST = re.compile(r"(?:^| )(problem|reference)=([0-9a-f]{8})(?= |$)", re.IGNORECASE)
_UNUSED = re.compile(r"(?:^| )code=\w+", re.IGNORECASE)  # some stored rows of functions have it
_VERSION = re.compile(r"(?:^| )algorithm_version=(\d+)(?= |$)", re.IGNORECASE)


class Settings(NamedTuple):
    options: str  # of the algorithm, and of `minimize`
    version: int  # of the algorithm. Version 1 is not written
    digests: dict[str, str]  # as `problem_digests` gives them


@functools.lru_cache  # thousands of rows share a few texts
def parse_settings(text: str) -> Settings:
    """
    >>> parse_settings("blend=False algorithm_version=2 reference=1a2b3c4d")
    Settings(options='blend=False', version=2, digests={'reference': '1a2b3c4d'})
    """
    version = _VERSION.search(text)
    options = text
    for pattern in (_VERSION, _DIGEST, _UNUSED):
        options = pattern.sub("", options)
    digests = dict(_DIGEST.findall(text.lower()))
    return Settings(options.strip(), int(version[1]) if version else 1, digests)


def describe(algorithm: Algorithm) -> str:
    """How an algorithm differs from its defaults, as 'auxiliary=False'. Functions go by name."""
    return " ".join(f"{name}={_name(value)}" for name, value in changed_fields(algorithm).items())


def _name(value: Any) -> str:
    if isinstance(value, functools.partial):
        given = [*map(_name, value.args), *(f"{k}={_name(v)}" for k, v in value.keywords.items())]
        return f"{_name(value.func)}({' '.join(given)})"
    if callable(value):
        return getattr(value, "__name__", type(value).__name__)
    return " ".join(str(value).split())


def problem_digests(problem: Problem, reference: Floats | None) -> dict[str, str]:
    """Of a user's problem, and of any reference points. A plain benchmark has neither."""
    found = {}
    if not isinstance(problem, Benchmark):
        box = [*problem.lower, *problem.upper, *problem.integers]
        numbers = np.array([[*box, *problem.signs, problem.tolerance]], float)
        found["problem"] = table_digest(numbers)
        more = problem.variable_kinds.facts()
        if problem.user_functions.repair is not None:
            more.append("repair")
        if more:
            found["problem"] = digest("", [found["problem"], *more])[:8]
    if reference is not None:
        found["reference"] = table_digest(reference)
    return found


def table_digest(table: Floats) -> str:
    """The same for any order of the rows, and whatever another CPU does to the last bits."""
    mantissas, exponents = np.frexp(table)
    rounded = np.ldexp(np.round(mantissas * 2**24), exponents - 24) + 0.0
    rows = sorted(row.astype("<f8").tobytes() for row in rounded)
    return hashlib.sha256(b"".join(rows)).hexdigest()[:8]
