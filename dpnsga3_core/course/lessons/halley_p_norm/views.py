"""Lesson 05: p-norms, and three ways to solve for p."""

from itertools import pairwise
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ...._arrays import Floats
from ....algorithm.p_norm import (
    P_MAX,
    P_MIN,
    estimate_p,
    h_and_derivatives,
    halley_iterates,
    p_norm,
)
from ...drawing.controls import Stepper, slider
from ...drawing.explorer import Explorer
from ...drawing.figures import ABC, contour, name_points
from ...drawing.palette import BLUE, GREEN, GREY, INK, ORANGE, RED
from ...drawing.plots import on_circle
from ...drawing.style import Panel, Panels, Picture, canvas, dots, frame, square

STEPS = 8


def ruler() -> Picture:
    picture, (left, right) = canvas(
        "The Euclidean distance gives equally good solutions different values", 2, 3.6
    )
    picture.shows = (
        "Eight solutions lie on a linear front, and a cross lies behind its middle. The cross is "
        "nearer to the origin than the four outer solutions."
    )
    f1 = np.array([0, 0.1, 0.2, 0.3, 0.7, 0.8, 0.9, 1])
    F = np.column_stack([f1, 1 - f1])
    left.plot(*contour(1).T, color=INK, lw=1.5, label="Pareto front")
    dots(left, F, label="on the front", color=BLUE, ms=7)
    worse = np.array([0.62, 0.62])
    distance = float(p_norm(worse, 2))
    dots(left, worse, label="behind the front", color=RED, marker="X", ms=11)
    circle = contour(2, distance)
    left.plot(*circle.T, color=RED, ls="--", lw=1, label="as far from the origin as the cross")
    right.axhline(distance, color=RED, ls="--", lw=1)
    square(left, "A linear Pareto front", 1.1)
    dots(right, np.column_stack([f1, p_norm(F, 2)]), color=BLUE, ms=7)
    dots(right, (worse[0], distance), color=RED, marker="X", ms=11)
    title = "Euclidean distance from the origin"
    frame(right, title, "f₁", "distance (lower looks better)", ylim=(0.7, 1.05))
    return picture.with_key(2)


def norms() -> Explorer:
    """For older copies of the lesson, which now shows `drag_contour`."""

    def draw(panels: Panels, p: float) -> str:
        sizes = p_norm(ABC, p)
        for size in sizes:
            panels[0].plot(*contour(p, size).T, color=BLUE, lw=1, label="equal p-norm")
        panels[0].plot(*contour(1).T, color=INK, lw=3, label="Pareto front")
        name_points(panels[0], ABC, list("ABC"))
        square(panels[0], "The contour through each point", 1.5)
        panels[1].bar(range(3), sizes, color=BLUE)
        frame(panels[1], "Its p-norm", "", "", xlim=(-0.6, 2.6), ylim=(0, 3))
        panels[1].set_xticks(range(3), list("ABC"))
        listed = ", ".join(f"{name} {size:.2f}" for name, size in zip("ABC", sizes, strict=True))
        return (
            f"With p = {p:g}: {listed}. In truth A and C are equally far from the front, "
            "and B is farther."
        )

    return Explorer("Contours of the p-norm", draw, {"p": slider("p", 0.5, 5, 2, 0.1)}, height=3.7)


def tangents() -> Picture:
    picture, panels = canvas("One step of Newton's method, without and with the logarithm", 2, 3.5)
    picture.shows = (
        "From p = 1, the tangent to S(p) − 1 reaches zero at 1.82, and the tangent to the "
        "straighter h(p) at 1.97. The root is 2."
    )
    point, grid = np.array([0.6, 0.8]), np.linspace(0.3, 3, 100)
    S = (point[:, None] ** grid).sum(axis=0)
    curves = [
        ("S(p) − 1", S - 1, point.sum() - 1, point @ np.log(point)),
        ("h(p) = ln S(p)", np.log(S), *h_and_derivatives(point, 1)[:2]),
    ]
    for panel, (title, curve, value, slope) in zip(panels, curves, strict=True):
        landing = 1 - value / slope
        panel.axhline(0, color=GREY, lw=0.8)
        panel.plot(grid, curve, color=INK, lw=2, label="the curve")
        panel.plot(grid, value + slope * (grid - 1), color=ORANGE, ls="--", label="its tangent")
        dots(panel, (1, value), label="first guess", ms=8)
        dots(panel, (2, 0), label="root", mfc="white", ms=9)
        dots(panel, (landing, 0), label="next guess", color=ORANGE, marker="s", ms=6)
        panel.text(landing, -0.04, f"{landing:.2f}", ha="right", va="top")
        frame(panel, title, "p", "", xlim=(0.3, 3), ylim=(-0.4, 0.8), xticks=[1, 2, 3])
    return picture.with_key(5)


def _newton(point: Floats, start: float) -> list[float]:
    p, iterates = start, [start]
    while P_MIN < p < P_MAX and len(iterates) <= STEPS:
        h, slope, _ = h_and_derivatives(point, p)
        p -= h / slope
        iterates.append(p)
    return iterates


def _brent(point: Floats) -> tuple[list[float], float | None]:
    """The values that brentq tries from the top of its bracket on, and the root if any."""
    tried = []

    def h(p: float) -> float:
        tried.append(p)
        return h_and_derivatives(point, p)[0]

    try:
        root = brentq(h, P_MIN, P_MAX, xtol=1e-14)
    except ValueError:  # h has the same sign at both ends
        return [], None
    return tried[1:], root


def _approximations(
    panel: Panel, point: Floats, guesses: list[float], bent: bool, **look: Any
) -> None:
    """For each step, the tangent or Halley's curve that approximates h, down to its zero."""
    for p, landing in pairwise(guesses):
        h, slope, bend = h_and_derivatives(point, p)
        d = np.linspace(0, np.clip(landing - p, -30, 30), 200)
        below = 1 - bend * d / (2 * slope) if bent else np.ones_like(d)
        line = np.where(below > 0, h + slope * d / np.maximum(below, 1e-9), np.nan)
        name, dashes = ("Halley's curve", "-.") if bent else ("Newton's tangent", "--")
        panel.plot(p + d, line, color=look["color"], lw=1.5, ls=dashes, label=name)
        panel.plot([p, p], [0, h], color=look["color"], lw=0.8, ls=":")
    dots(panel, (guesses[-1], 0), **look)


def solvers() -> Explorer:
    def draw(panels: Panels, step: int, shape: float, angle: int, push: float, start: float) -> str:
        front, curve, errors = panels
        front.get_gridspec().set_width_ratios([2, 3.6, 1.9])
        way = on_circle(angle)[0]
        point = push * way / p_norm(way, shape)
        brent, root = _brent(point)
        methods: dict[str, tuple[list[float], dict[str, Any]]] = {
            "Halley": (halley_iterates(point, start), {"color": BLUE, "marker": "o", "ms": 9}),
            "Newton": (_newton(point, start), {"color": ORANGE, "marker": "s", "ms": 6}),
            "Brent": (brent, {"color": GREEN, "marker": "^", "ms": 6}),
        }
        front.plot(*contour(shape).T, color=INK, lw=1.5)
        dots(front, point, color=RED, marker="*", ms=13)
        square(front, "The point", 1.2)
        front.set(xticks=[0, 1], yticks=[0, 1])

        second_guesses = [p for name in ("Halley", "Newton") for p in methods[name][0][1:2]]
        smallest, largest = min(start, root or 3, *second_guesses), max(start, root or 3)
        grid = np.linspace(max(P_MIN, 0.7 * smallest), 1.2 * largest, 150)
        left = grid[0] if smallest > P_MIN else -0.3  # shows a step that leaves the allowed range
        h = np.log((point[:, None] ** grid).sum(axis=0))
        curve.plot(grid, h, color=INK, lw=1.5)
        curve.axhline(0, color=GREY, lw=0.8)
        low, high = min(h.min(), 0), max(h.max(), 0)
        pad = 0.08 * (high - low)
        frame(curve, "h(p)", "p", "", xlim=(left, grid[-1]), ylim=(low - pad, high + pad))
        curve.yaxis.set_major_formatter("{x:.2f}")

        words = []
        for name, (iterates, look) in methods.items():
            seen = iterates[: step + 1]
            misses = [max(abs(p - root), 1e-12) for p in iterates[: STEPS + 1] if root]
            errors.plot(misses, color=look["color"], lw=1, alpha=0.4)  # the steps still to come
            errors.plot(misses[: step + 1], label=name, **look)
            if name != "Brent":
                _approximations(curve, point, seen, name == "Halley", **look)
            if not seen:
                words.append(f"{name} cannot start without a root.")
            elif P_MIN < seen[-1] <= P_MAX:
                words.append(f"{name} is at {seen[-1]:.4f}.")
            else:
                words.append(f"{name} has left the allowed range, and is at {seen[-1]:.3g}.")
        span = (-0.5, STEPS + 0.5)
        frame(errors, "Error in p", "step", "", yscale="log", xlim=span, ylim=(2e-13, 100))
        errors.set(xticks=range(0, STEPS + 1, 2), yticks=[1, 1e-4, 1e-8, 1e-12])
        errors.minorticks_off()
        if root is None:
            errors.text(STEPS / 2, 1e-6, "no root", ha="center")
        truth = f"The root is {root:.4f}." if root else "There is no root from 0.1 to 20."
        own = " always starts from 1, and" if start != 1 else ""
        ends = "uses" if root is None else "ends with"
        return (
            f"Step {step}: {' '.join(words)} {truth} "
            f"DP-NSGA-III{own} {ends} p = {estimate_p(point):.3g}."
        )

    controls = {
        "step": Stepper("Step", STEPS, 1, pause_ms=1500),
        "angle": slider("Angle of the point (°)", 45, 89, 79),
        "push": slider("Move it outwards ×", 1, 1.05, 1, 0.01),
        "start": slider("First guess", 0.2, 7, 1, 0.1),
        "shape": slider("The front's true p", 0.3, 6, 2, 0.1),
    }
    title = "Halley, Newton and Brent solve for p"
    return Explorer(title, draw, controls, panels=3, height=3.6, key_columns=5)
