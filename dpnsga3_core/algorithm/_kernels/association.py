"""The loop of `directions.associate`."""

import numpy as np

from ..._arrays import Floats, Indices
from ..._compile import kernel

_UNSIGNED = 2**31 - 1  # the upper half of a float's bits, without its sign


@kernel
def nearest_lines(points: Floats, columns: Floats) -> tuple[Indices, Floats]:
    n_obj, n_lines = columns.shape
    niche, distances = np.empty(len(points), np.int64), np.empty(len(points))
    along, rough = np.empty(n_lines), np.empty(n_lines, np.int32)
    for i in range(len(points)):
        for j in range(0, n_obj - 2, 3):  # three objectives a pass, for fewer trips to memory
            x, y, z = points[i, j], points[i, j + 1], points[i, j + 2]
            for k in range(n_lines):
                so_far = (along[k] if j else 0.0) + x * columns[j, k] + y * columns[j + 1, k]
                along[k] = so_far + z * columns[j + 2, k]
        for j in range(n_obj - n_obj % 3, n_obj):
            x = points[i, j]
            for k in range(n_lines):
                along[k] = (along[k] if j else 0.0) + x * columns[j, k]
        longest, first, last = np.int32(0), np.int32(n_lines), np.int32(0)
        for k in range(n_lines):  # without the sign, the bits sort as the lengths do, and faster
            rough[k] = np.int32((np.float64(along[k]).view(np.int64) >> 32) & _UNSIGNED)
            longest = max(longest, rough[k])
        for k in range(n_lines):
            first = min(first, np.int32(k) if rough[k] == longest else np.int32(n_lines))
            last = max(last, np.int32(k) if rough[k] == longest else np.int32(0))
        line = int(first)
        for k in range(first + 1, last + 1):  # seldom are two lines so close a match
            line = k if abs(along[k]) > abs(along[line]) else line
        across = 0.0
        for j in range(n_obj):
            across += (points[i, j] - along[line] * columns[j, line]) ** 2
        niche[i], distances[i] = line, np.sqrt(across)
    return niche, distances
