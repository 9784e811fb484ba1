"""Three pictures with points to drag: what each opens on, and its still picture.

The module of the same name in `js/` draws each one, with the formulas in `js/formulas.js`.
"""

from typing import Any

import numpy as np

from ..._arrays import Floats, Mask
from ..._moved import WithOldKeys
from ...algorithm.p_norm import p_norm
from ...algorithm.sorting import front_ranks
from ...study.measures import hypervolume, igd
from ..drawing.figures import contour
from ..drawing.palette import BLUE, GREY, INK, RED, SKY
from ..drawing.plots import on_circle, segments
from ..drawing.style import Panel, Panels, Picture, canvas, dots, frame, square
from .widget import BrowserWidget

DESIGNS = np.array([[1, 8], [2, 5], [4, 3], [8, 1], [3, 8], [5, 6], [7, 4], [9, 3], [8, 8]], float)
LEAST_F1 = 2.5  # the constraint that can be switched on: f1 >= 2.5
SHAPES = WithOldKeys(
    {"linear": 1.0, "concave": 2.0, "convex": 0.5},  # a front's shape, and the p that fits it
    renamed={"flat": "linear", "round": "concave", "sagging": "convex"},
)
_YOU: dict[str, Any] = {"label": "you", "marker": "*", "ms": 17, "zorder": 5}


def on_front(p: float, n: int) -> Floats:
    """n points of p-norm 1, in directions that are evenly spaced along f1 + f2 = 1."""
    share = np.linspace(0, 1, n)
    flat = np.column_stack([share, 1 - share])
    return flat / p_norm(flat, p)[:, None]


def dominance_panel(panel: Panel, you: Floats, better: Mask, worse: Mask, front: Floats) -> None:
    """A point among `DESIGNS`, of which the `better` dominate it, and it dominates the `worse`."""
    panel.fill_between([-1, you[0]], -1, you[1], color=RED, alpha=0.1, lw=0)
    panel.fill_between([you[0], 10], you[1], 10, color=BLUE, alpha=0.1, lw=0)
    dots(panel, DESIGNS[better], label="dominates you", color=RED, marker="v", ms=9)
    dots(panel, DESIGNS[worse], label="you dominate it", color=BLUE, marker="^", ms=9)
    dots(panel, DESIGNS[~better & ~worse], label="neither", color=GREY, ms=7)
    dots(panel, front, label="non-dominated", mfc="none", ms=16)
    dots(panel, you, **_YOU)


def measure_panels(panels: Panels, F: Floats, front: Floats) -> tuple[str, str]:
    """The distances that make the IGD of F, and the area that is its HV. Returns both titles."""
    nearest = F[np.linalg.norm(front[:, None] - F, axis=2).argmin(axis=1)]
    label = "distance to the nearest solution"
    segments(panels[0], front, nearest, color=RED, lw=0.8, label=label)
    x, y = np.vstack([F[(F <= 1.1).all(axis=1)][::-1], [1.1, 1.1]]).T
    panels[1].fill_between(x, y, 1.1, step="post", color=SKY, lw=0, label="dominated area")
    panels[1].plot([0, 1.1, 1.1], [1.1, 1.1, 0], color=INK, lw=0.8, ls="--")
    scores = f"IGD = {igd(F, front):.3f}", f"HV = {hypervolume(F, front):.3f}"
    for panel, score in zip(panels, scores, strict=True):
        panel.plot(*front.T, color=INK, lw=1.5, label="Pareto front")
        dots(panel, F, label="solution", color=BLUE, ms=7)
        square(panel, score, 1.5)
    return scores


def drag_dominance() -> BrowserWidget:
    """A point among nine designs: which dominate it, which it dominates, and the front."""
    title, you = "Which solutions dominate which", np.array([6.0, 5.0])

    def still() -> Picture:
        picture, (panel,) = canvas(title, height=4.4)
        picture.shows = f"You are at {you.tolist()}, and the designs are at {DESIGNS.tolist()}."
        better, worse = np.all(you >= DESIGNS, axis=1), np.all(you <= DESIGNS, axis=1)
        dominance_panel(panel, you, better, worse, DESIGNS[front_ranks(DESIGNS) == 0])
        square(panel, title, 10)
        return picture.with_key(5)

    data = {"designs": DESIGNS.tolist(), "you": you.tolist(), "least": LEAST_F1}
    return BrowserWidget(title, "dominance", data, still)


def drag_contour() -> BrowserWidget:
    """A point and its p-norm contour, beside the norms of eleven solutions on the Pareto front."""
    title, you, p = "A point and its p-norm contour", np.array([0.62, 0.62]), 2.0

    def still() -> Picture:
        picture, (left, right) = canvas(title, 2)
        optimal, size = on_front(SHAPES["linear"], 11), float(p_norm(you, p))
        norms = np.column_stack([np.linspace(0, 1, 11), p_norm(optimal, p)])
        behind = norms[:, 1] > size
        left.plot(*contour(SHAPES["linear"]).T, color=INK, lw=1.5, label="Pareto front")
        left.plot(*contour(p, size).T, color=BLUE, ls="--", label="the same norm as you")
        right.axhline(size, color=BLUE, ls="--")
        for panel, points, own in ((left, optimal, you), (right, norms, (0.5, size))):
            dots(panel, points[~behind], label="Pareto-optimal", color=GREY, ms=7)
            label = "Pareto-optimal, but with a larger norm than you"
            dots(panel, points[behind], label=label, color=RED, marker="^", ms=9)
            dots(panel, own, **_YOU)
        square(left, f"Your contour, with p = {p:g}", 1.5)
        frame(right, "Each solution's norm", "direction, f₁ / (f₁ + f₂)", "p-norm", ylim=(0, 2))
        return picture.with_key(3)

    fronts = [
        {"name": k, "p": each, "optimal": on_front(each, 11).tolist()} for k, each in SHAPES.items()
    ]
    return BrowserWidget(title, "contour", {"you": you.tolist(), "p": p, "fronts": fronts}, still)


def drag_measures() -> BrowserWidget:
    """A set of solutions, with the distances that make its IGD and the area that is its HV."""
    title, front = "IGD and hypervolume of a set", on_circle(np.linspace(0, 90, 40))
    F = on_circle(np.array([22, 30, 38, 46, 54, 62]), 1.12).round(2)

    def still() -> Picture:
        picture, panels = canvas(title, 2)
        measure_panels(panels, F, front)
        return picture.with_key()

    return BrowserWidget(title, "measures", {"set": F.tolist(), "front": front.tolist()}, still)
