"""Lesson 05: p-norms, and three ways to solve for p."""

import numpy as np
from scipy.optimize import brentq

from ..._arrays import Floats
from ...algorithm.p_norm import P_MAX, P_MIN, estimate_p, h_and_derivatives, halley_iterates, p_norm
from ..controls import Stepper, slider
from ..explorer import Explorer
from ..figures import ABC, contour, name_points
from ..style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    Panels,
    Picture,
    canvas,
    dots,
    frame,
    square,
)

STEPS = 8


def ruler() -> Picture:
    picture, (left, right) = canvas(
        "Euclidean length ranks equally good solutions unequally", 2, 3.6
    )
    f1 = np.linspace(0, 1, 11)
    F = np.column_stack([f1, 1 - f1])
    left.plot(*contour(1).T, color=INK, lw=1.5, label="true front")
    dots(left, F, label="optimal solution", color=BLUE, ms=7)
    dots(left, worse := np.array([[0.62, 0.62]]), label="a worse one", color=RED, marker="X", ms=11)
    square(left, "A flat front", 1.1)
    dots(right, np.column_stack([f1, p_norm(F, 2)]), color=BLUE, ms=7)
    dots(right, np.column_stack([worse[:, 0], p_norm(worse, 2)]), color=RED, marker="X", ms=11)
    frame(right, "Distance from the origin", "f₁", "Euclidean length", ylim=(0.6, 1.05))
    return picture.with_key()


def norms() -> Explorer:
    def draw(panels: Panels, p: float) -> str:
        sizes = p_norm(ABC, p)
        for size in sizes:
            panels[0].plot(*contour(p, size).T, color=BLUE, lw=1, label="equal p-norm")
        panels[0].plot(*contour(1).T, color=INK, lw=3, label="true front")
        name_points(panels[0], ABC, list("ABC"))
        square(panels[0], "The contour through each point", 1.5)
        panels[1].bar(range(3), sizes, color=BLUE)
        frame(
            panels[1],
            "Its p-norm",
            "",
            "",
            xlim=(-0.6, 2.6),
            ylim=(0, 3),
            xticks=range(3),
            xticklabels=list("ABC"),
        )
        listed = ", ".join(f"{name} {size:.2f}" for name, size in zip("ABC", sizes, strict=True))
        return (
            f"With p = {p:g}: {listed}. In truth A and C are equally far from the front, "
            "and B is farther."
        )

    return Explorer("Contours of the p-norm", draw, {"p": slider("p", 0.5, 5, 2, 0.1)}, height=3.7)


def _newton(point: Floats, start: float) -> list[float]:
    iterates = [p := start]
    while P_MIN < p < P_MAX and len(iterates) <= STEPS:
        h, slope, _ = h_and_derivatives(point, p)
        iterates.append(p := p - h / slope)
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


def solvers() -> Explorer:
    grid = np.linspace(P_MIN, 7, 150)

    def draw(panels: Panels, step: int, shape: float, angle: int, push: float, start: float) -> str:
        way = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
        point = push * way / p_norm(way, shape)
        brent, root = _brent(point)
        methods = {
            "Halley": (halley_iterates(point, start), BLUE, "o"),
            "Newton": (_newton(point, start), ORANGE, "s"),
            "brentq": (brent, GREEN, "^"),
        }
        panels[0].plot(*contour(shape).T, color=INK, lw=1.5)
        panels[1].plot(grid, np.log((point[:, None] ** grid).sum(axis=0)), color=INK, lw=1.5)
        panels[1].axhline(0, color=GREY, lw=0.8)
        words = []
        for size, (name, (iterates, colour, marker)) in zip(
            [9, 6, 6], methods.items(), strict=True
        ):
            seen, look = iterates[: step + 1], {"color": colour, "marker": marker, "ms": size}
            panels[2].plot(
                [max(abs(p - root), 1e-12) for p in seen] if root else [], label=name, **look
            )
            if seen and P_MIN < seen[-1] <= P_MAX:
                panels[1].plot(seen[-1], h_and_derivatives(point, seen[-1])[0], **look)
                words.append(f"{name} is at {seen[-1]:.6f}.")
                if name == "Halley":
                    panels[0].plot(
                        *contour(seen[-1]).T,
                        color=BLUE,
                        ls="--",
                        label="the front that Halley's p implies",
                    )
            else:
                words.append(
                    f"{name} has left (0.1, 20)." if seen else f"{name} finds no change of sign."
                )
        dots(panels[0], point[None], color=RED, marker="*", ms=13)
        square(panels[0], "The point and the front", 1.3)
        frame(panels[1], "h(p)", "p", "", xlim=(0, 7), ylim=(-1.5, 0.8))
        frame(
            panels[2],
            "Error in p",
            "step",
            "",
            yscale="log",
            xlim=(-0.3, STEPS + 0.3),
            ylim=(3e-13, 50),
        )
        panels[2].set_yticks([1, 1e-4, 1e-8, 1e-12])
        panels[2].minorticks_off()
        truth = f"The root is {root:.6f}." if root else "There is no root in (0.1, 20)."
        return (
            f"Step {step}: {' '.join(words)} {truth} The algorithm would use p = "
            f"{estimate_p(point):.3g}."
        )

    controls = {
        "step": Stepper("Step", STEPS, 2, pause_ms=1500),
        "shape": slider("The front's true p", 0.3, 6, 2, 0.1),
        "angle": slider("Angle of the point (°)", 1, 89, 79),
        "push": slider("Push it outwards ×", 1, 1.3, 1, 0.01),
        "start": slider("Start p₀", 0.2, 7, 1, 0.1),
    }
    return Explorer("Halley, Newton and Brent solve for p", draw, controls, panels=3, height=3.3)
