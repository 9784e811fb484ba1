"""Non-negative least squares, by the active-set method of Lawson and Hanson (1974).

`scipy.optimize.nnls` does the same job, but in SciPy 1.17 it writes outside its memory on some
degenerate systems, which ends Python. tests/data/nnls_crash.csv is one of them.
"""

import numpy as np

from ..._arrays import Floats, Indices
from ..._compile import kernel

_NEGLIGIBLE = 1e-13  # a relative size that rounding alone may explain


@kernel
def nnls(columns: Floats, b: Floats) -> tuple[Floats, Floats]:
    """The x >= 0 that minimises the length of the residual b - A x, and that residual.

    Each row of `columns` is a column of A. The columns in use are kept factorised as Q R.
    """
    n_columns, n_rows = columns.shape
    x, residual = np.zeros(n_columns), b.copy()
    used, n_used = np.zeros(n_rows, np.int64), 0
    Q, R = np.zeros((n_rows, n_rows)), np.zeros((n_rows, n_rows))  # both are stored transposed
    coordinates = np.zeros(n_rows)  # of b, along the columns of Q

    for _ in range(3 * n_columns):  # the limit ends a cycle that rounding could cause
        if n_used == n_rows or _length(residual) <= _NEGLIGIBLE * _length(b):
            break
        entering = _most_helpful(columns, residual)
        if entering < 0:
            break
        used[n_used] = entering
        n_factorised = n_used
        n_used += 1
        while True:
            for k in range(n_factorised, n_used):
                _orthogonalise(columns[used[k]], Q, k, R[k], Q[k])
                R[k, k] = _length(Q[k])
                for i in range(n_rows):
                    Q[k, i] /= R[k, k]
            _orthogonalise(b, Q, n_used, coordinates, residual)
            leaving = _advance(x, used, _back_substitute(R, coordinates, n_used))
            if leaving < 0:
                break
            n_used -= 1
            for k in range(leaving, n_used):
                used[k] = used[k + 1]
            n_factorised = leaving
    return x, residual


@kernel
def _most_helpful(columns: Floats, residual: Floats) -> int:
    """The column along which the residual falls fastest, or -1 if there is none.

    The residual is at right angles to the columns in use. So a column that depends on them, such
    as a repeated one, is never chosen, and R has no zero on its diagonal.
    """
    best, steepest = -1, 0.0
    rounding = _NEGLIGIBLE * _length(residual)
    for j in range(len(columns)):
        descent = columns[j] @ residual
        if descent > steepest and descent > rounding * _length(columns[j]):
            best, steepest = j, descent
    return best


@kernel
def _orthogonalise(vector: Floats, Q: Floats, n: int, coordinates: Floats, rest: Floats) -> None:
    """Split `vector` into its `coordinates` along the first n rows of Q, and the `rest`."""
    for i in range(len(vector)):
        coordinates[i], rest[i] = 0.0, vector[i]
    for _ in range(2):  # a second pass of Gram-Schmidt removes the rounding errors of the first
        for k in range(n):
            along = Q[k] @ rest
            coordinates[k] += along
            for i in range(len(rest)):
                rest[i] -= along * Q[k, i]


@kernel
def _back_substitute(R: Floats, coordinates: Floats, n: int) -> Floats:
    """The least-squares weights of the n columns in use, which may be negative."""
    weights = np.zeros(n)
    for k in range(n - 1, -1, -1):
        remainder = coordinates[k]
        for later in range(k + 1, n):
            remainder -= R[later, k] * weights[later]
        weights[k] = remainder / R[k, k]
    return weights


@kernel
def _advance(x: Floats, used: Indices, weights: Floats) -> int:
    """Move x towards `weights` until an entry reaches 0. Return its place in `used`, or -1."""
    leaving, share = -1, 1.0
    for k in range(len(weights)):
        if weights[k] < 0:
            reaches_zero = x[used[k]] / (x[used[k]] - weights[k])
            if reaches_zero <= share:
                leaving, share = k, reaches_zero
    for k in range(len(weights)):
        moved = (1 - share) * x[used[k]] + share * weights[k]
        x[used[k]] = 0.0 if k == leaving else max(moved, 0.0)
    return leaving


@kernel
def _length(vector: Floats) -> float:
    return float(vector @ vector) ** 0.5
