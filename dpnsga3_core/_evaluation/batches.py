"""Split a batch into the parts that workers evaluate, and join their values again."""

from typing import Any

import numpy as np

from .._arrays import Floats, Indices
from ..problems import Problem

MOST_PARTS = 32

Finished = tuple[Indices, Any]  # rows of a batch, and their F and G, or one row's checked answers


def split_batch(rows: Indices) -> list[Indices]:
    """A matrix product's last bit can depend on the height of the matrix. So the parts never depend
    on the number of jobs, and they hold a multiple of the four rows that BLAS takes at a time.
    A last row does not go alone.
    """
    size = 4 * int(np.ceil(len(rows) / (4 * MOST_PARTS)))
    return np.split(rows, range(size, len(rows) - 1, size))


def join_parts(finished: list[Finished], problem: Problem) -> tuple[Indices, Floats, Floats]:
    """The rows in order, with their F and G."""
    if not finished:
        return np.empty(0, dtype=np.int64), np.empty((0, problem.n_obj)), np.empty((0, 0))
    values = [each for _, each in finished]
    if isinstance(values[0], dict):
        F, G = problem.user_functions.join(values, len(values), problem.tolerance)
        return np.arange(len(values)), F, G
    if len(finished) == 1:
        rows, (F, G) = finished[0]
        return rows, F, G
    if len({(F.shape[1], G.shape[1]) for F, G in values}) > 1:
        values = _with_equal_widths(values)
    rows = np.concatenate([rows for rows, _ in finished])
    order = rows.argsort()
    F, G = (np.concatenate(tables)[order] for tables in zip(*values, strict=True))
    return rows[order], F, G


def _with_equal_widths(values: list[tuple[Floats, Floats]]) -> list[tuple[Floats, Floats]]:
    """Widen the parts that failed before the numbers of objectives and constraints were known."""
    succeeded = [np.isfinite(F).all() and np.isfinite(G).all() for F, G in values]
    n_obj, n_constraints = (table.shape[1] for table in values[np.argmax(succeeded)])
    widened = list(values)
    for i, (F, G) in enumerate(values):
        if (F.shape[1], G.shape[1]) != (n_obj, n_constraints) and not succeeded[i]:
            widened[i] = np.full((len(F), n_obj), np.nan), np.full((len(F), n_constraints), np.nan)
    return widened
