"""Problems of our own with 20 or more variables and 7 or more constraints, for small budgets.

The five `DESIGNS` are simple models, with each constraint in its natural unit. In a `polytope`, the
difficulty is to find any feasible solution.
"""

from collections.abc import Callable

import numpy as np

from dpnsga3_core import Problem
from dpnsga3_core._arrays import Floats

Values = tuple[list[Floats], Floats]
STEEL = 2e11  # Young's modulus, Pa


def cantilever() -> Problem:
    """A beam of ten segments, each with a width and a height. Volume against deflection."""
    load, segment = 5e4, 0.5
    arm = segment * np.arange(10, 0, -1)

    def simulate(X: Floats) -> Values:
        width, height = X[:, :10], X[:, 10:]
        stress = 6 * load * arm / (width * height**2)
        stiffness = STEEL * width * height**3 / 12
        deflection = (load * (arm**3 - (arm - segment) ** 3) / (3 * stiffness)).sum(axis=1)
        volume = segment * (width * height).sum(axis=1)
        limits = [stress - 1.4e8, height - 20 * width, deflection - 0.027]
        return [volume, deflection], np.column_stack(limits)

    return Problem(simulate=simulate, lower=[0.01] * 10 + [0.05] * 10, upper=[0.05] * 10 + [1] * 10)


def truss() -> Problem:
    """A cantilever truss of six square bays, with 24 round bars. Mass against deflection."""
    load, bays = 1e5, np.arange(6, 0, -1)
    top, bottom, diagonal, post = bays, 1 - bays, np.full(6, -(2**0.5)), np.ones(6)
    force = load * np.concatenate([top, bottom, diagonal, post])
    length = np.repeat([2, 2, 2 * 2**0.5, 2], 6)

    def simulate(diameter: Floats) -> Values:
        area = np.pi * diameter**2 / 4
        buckling_load = np.pi**3 * STEEL * diameter**4 / (64 * length**2)
        mass = 7850 * area @ length
        deflection = (force**2 * length / (load * STEEL * area)).sum(axis=1)
        limits = [abs(force) / area - 2e8, (-force / buckling_load - 1)[:, force < 0], mass - 2500]
        return [mass, deflection], np.column_stack(limits)

    return Problem(simulate=simulate, lower=[0.005] * 24, upper=[0.15] * 24)


def gearbox() -> Problem:
    """Five pairs of gears, each with whole numbers of teeth. Mass against power loss."""

    def simulate(X: Floats) -> Values:
        pinion, wheel, module, width = np.split(X, 4, axis=1)  # teeth, teeth, mm, mm
        ratio = wheel / pinion
        torque = 100 * ratio.cumprod(axis=1) / ratio  # N mm, on each pinion
        force = 2 * torque / (module * pinion)
        bending = force / (width * module * (0.484 - 2.87 / pinion))
        contact = 475 * np.sqrt(force * (1 + 1 / ratio) / (width * module * pinion))
        length = (module * (pinion + wheel) / 2).sum(axis=1)
        total = ratio.prod(axis=1)
        mass = 6.2e-6 * (width * module**2 * (pinion**2 + wheel**2)).sum(axis=1)
        loss = 0.2 * (1 / pinion + 1 / wheel).sum(axis=1)
        limits = [
            1 - 200 / bending.max(axis=1),
            1 - 800 / contact.max(axis=1),
            (width / (module * pinion)).max(axis=1) - 1,
            length - 160,
            width.sum(axis=1) - 50,
            100 - total,
            total - 130,
        ]
        return [mass, loss], np.column_stack(limits)

    lower, upper = np.repeat([[10, 20, 0.3, 2], [40, 120, 2, 20]], 5, axis=1)
    return Problem(simulate=simulate, lower=lower, upper=upper, integers=range(10))


def reactors() -> Problem:
    """Seven stirred tanks in a row turn A into B, which decays. Yield against cost."""

    def simulate(X: Floats) -> Values:
        temperature, volume, cooling = np.split(X, 3, axis=1)
        a, b, overheating = np.ones(len(X)), np.zeros(len(X)), []
        for kelvin, size, removed in zip(temperature.T, volume.T, cooling.T, strict=True):
            forward = size * np.exp(5000 * (1 / 370 - 1 / kelvin))
            decay = size * 0.05 * np.exp(9000 * (1 / 370 - 1 / kelvin))
            a = a / (1 + forward)
            b = (b + forward * a) / (1 + decay)
            overheating.append(800 * forward * a - removed)
        cost = (volume**0.6 + cooling / 200).sum(axis=1)
        jumps = abs(np.diff(temperature)) - 15
        limits = [*overheating, jumps, a - 0.08, 1 - a - b - 0.15]
        return [-b, cost], np.column_stack(limits)

    lower, upper = np.repeat([[300, 0.1, 0], [450, 5, 300]], 7, axis=1)
    return Problem(simulate=simulate, lower=lower, upper=upper)


def products() -> Problem:
    """Eight limits on products of powers of 20 sizes, as in geometric programming."""
    rng = np.random.default_rng(20)
    powers = rng.integers(-2, 3, (20, 8)) * (rng.random((20, 8)) < 0.35)
    inside = rng.uniform(1, 6, 20)
    weights = rng.uniform(0.2, 1, (2, 20))

    def simulate(X: Floats) -> Values:
        excess = np.exp(np.log(X / inside) @ powers) - 1
        too_large = X.sum(axis=1) - 1.05 * inside.sum()
        return [X**2 @ weights[0], 1 / X @ weights[1]], np.column_stack([excess, too_large])

    return Problem(simulate=simulate, lower=[0.5] * 20, upper=[10] * 20)


def polytope(n_var: int, n_constraints: int, slack: float, whole: bool = False) -> Problem:
    """Random linear constraints, which all hold with this much slack at one random point."""
    rng = np.random.default_rng(n_var)
    A = rng.normal(size=(n_var, n_constraints)) / n_var**0.5
    inside = rng.integers(2, 9, n_var)
    return Problem(
        lambda X: [(X**2).mean(axis=1), ((X - 10) ** 2).mean(axis=1)],
        lambda X: (X - inside) @ A - slack,
        lower=[0] * n_var,
        upper=[10] * n_var,
        integers=range(n_var if whole else 0),
    )


DESIGNS: dict[str, Callable[[], Problem]] = {
    make.__name__: make for make in (cantilever, truss, gearbox, reactors, products)
}
