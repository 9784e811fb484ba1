"""Short digests in a row's `settings`, which show what a run was scored against and searched in."""

import hashlib
import re

import numpy as np

from .._arrays import Floats
from .._journal.digests import digest
from ..problems import Benchmark, Problem

_STAMP = re.compile(r"(?:^| )(problem|reference)=([0-9a-f]{8})(?= |$)", re.IGNORECASE)
_VERSION = re.compile(r"(?:^| )algorithm_version=(\d+)(?= |$)", re.IGNORECASE)


def stamps(problem: Problem, reference: Floats | None) -> dict[str, str]:
    """None for a benchmark that is scored against its own front."""
    found = {}
    if not isinstance(problem, Benchmark):
        box = [*problem.lower, *problem.upper, *problem.integers]
        found["problem"] = _digest(np.array([[*box, *problem.signs, problem.tolerance]], float))
        more = problem.variable_kinds.facts()
        if problem.user_functions.repair is not None:
            more.append("repair")
        if more:
            found["problem"] = digest("", [found["problem"], *more])[:8]
    if reference is not None:
        found["reference"] = _digest(reference)
    return found


def version_of(settings: str) -> int:
    """The version of the algorithm that made a row. Version 1 is not written."""
    found = _VERSION.search(settings)
    return int(found[1]) if found else 1


def options(timeout: float | None, directions: Floats | None) -> list[str]:
    """The keywords of `minimize` that a study was given, as words of its settings."""
    words = [] if timeout is None else [f"timeout={timeout:g}"]
    return words + ([] if directions is None else [f"directions={_digest(directions)}"])


def split(settings: str) -> tuple[str, dict[str, str]]:
    """A `settings` cell as the algorithm's part, and the stamps."""
    settings = _VERSION.sub("", settings)
    return _STAMP.sub("", settings).strip(), dict(_STAMP.findall(settings.lower()))


def _digest(table: Floats) -> str:
    """The same for any order of the rows, and whatever another CPU does to the last bits."""
    mantissas, exponents = np.frexp(table)
    rounded = np.ldexp(np.round(mantissas * 2**24), exponents - 24) + 0.0
    rows = sorted(row.astype("<f8").tobytes() for row in rounded)
    return hashlib.sha256(b"".join(rows)).hexdigest()[:8]
