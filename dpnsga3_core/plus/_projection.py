"""Project a step onto linear constraints: find the nearest step that satisfies them."""

import numpy as np

from .._arrays import Floats
from ._kernels.nnls import nnls


def project(steps: Floats, normals: Floats, least: Floats, most: Floats) -> Floats:
    """For each step, the nearest s with least <= normals @ s <= most, or 0 if there is none.

    This is least-distance programming, which Lawson and Hanson (1974) reduce to `nnls`.

    >>> normals, least, most = np.array([[1.0, 1.0]]), np.array([[-np.inf]]), np.array([[1.0]])
    >>> project(np.array([[2.0, 1.0]]), normals, least, most).round(6) + 0
    array([[1., 0.]])
    """
    along = steps @ normals.T
    violations = np.hstack([least - along, along - most])
    sides = np.vstack([normals, -normals])
    last_axis = np.eye(normals.shape[1] + 1)[-1]
    projected = steps.copy()
    for i, worst in enumerate(violations.max(axis=1).tolist()):
        if worst > 0:
            within_reach = violations[i] > -1e6 * worst
            columns = np.concatenate([sides, violations[i, :, None] / worst], axis=1)
            _, residual = nnls(np.ascontiguousarray(columns[within_reach]), last_axis)
            if residual[-1] > 1e-12:
                projected[i] -= worst * residual[:-1] / residual[-1]
            else:  # the constraints contradict each other
                projected[i] = 0
    return projected
