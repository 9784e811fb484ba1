"""The benchmarks' constraints. Each maps objectives F, position y and distance g to G <= 0.

C: Jain and Deb (2014). DC: Li, Chen, Fu and Yao (2019). MW: Ma and Wang (2019).
"""

import numpy as np

from .._arrays import Floats


def _squared_length(F: Floats) -> Floats:
    return np.einsum("ij,ij->i", F, F)


def c1_wedge(F: Floats, y: Floats, g: Floats) -> Floats:
    return (F[:, -1] / 0.6 + F[:, :-1].sum(axis=1) / 0.5 - 1)[:, None]


def c1_band(F: Floats, y: Floats, g: Floats) -> Floats:
    M, s = F.shape[1], _squared_length(F)
    radius = {2: 6, 3: 9}.get(M, 12.5 if M <= 8 else 15)
    return (-(s - 16) * (s - radius**2))[:, None]


def c2_islands(F: Floats, y: Floats, g: Floats) -> Floats:
    M = F.shape[1]
    radius = 0.4 if M == 3 else 0.5
    # For a unit vector c, |F - c|^2 = |F|^2 - 2 F.c + 1: the nearest centre has the largest F.c.
    along = np.maximum(F.max(axis=1), F.sum(axis=1) / np.sqrt(M))
    return (_squared_length(F) - 2 * along + 1 - radius**2)[:, None]


def c3_ellipsoids(F: Floats, y: Floats, g: Floats) -> Floats:
    return 1 - _squared_length(F)[:, None] + 0.75 * F**2


def _stripes(values: Floats) -> Floats:
    return 0.5 - np.cos(3 * np.pi * values)


def dc1(F: Floats, y: Floats, g: Floats) -> Floats:
    return _stripes(y[:, :1])


def dc2(F: Floats, y: Floats, g: Floats) -> Floats:
    return np.column_stack([_stripes(g), 0.5 - np.exp(-g)])


def dc3(F: Floats, y: Floats, g: Floats) -> Floats:
    return _stripes(np.column_stack([y, g]))


def mw4(F: Floats, y: Floats, g: Floats) -> Floats:
    total = F.sum(axis=1)
    return (total - 1 - 0.4 * np.sin(2.5 * np.pi * (2 * F[:, -1] - total)) ** 8)[:, None]


def mw8(F: Floats, y: Floats, g: Floats) -> Floats:
    s = _squared_length(F)
    elevation = np.arcsin(np.minimum(F[:, -1] / np.sqrt(s), 1))
    return (s - (1.25 - 0.5 * np.sin(6 * elevation) ** 2) ** 2)[:, None]


def mw14(F: Floats, y: Floats, g: Floats) -> Floats:
    f = F[:, :-1]
    ceiling = (5.1 - f - 0.5 * f**2 - 1.5 * np.sin(1.1 * np.pi * f**2)).mean(axis=1)
    return (F[:, -1] - ceiling)[:, None]
