"""Lesson 01: dominance, and the shapes that constraints give a front."""

from functools import cache
from itertools import pairwise

import numpy as np

from .... import PROBLEMS, get_problem
from ...._arrays import Floats
from ....problems import Benchmark
from ....textbook import front_ranks
from ...browser.dragging import DESIGNS, LEAST_F1, dominance_panel
from ...checking.attempts import show_attempt
from ...checking.exercise import Answer
from ...drawing.controls import choice, slider, switch
from ...drawing.explorer import Explorer
from ...drawing.palette import BLUE, FEASIBLE, GREY, INFEASIBLE, INK, RED
from ...drawing.plots import landscape, on_circle
from ...drawing.style import Panel, Panels, Picture, canvas, diagram, dots, frame, square
from ..evolution_basics.bell import LOWER, UPPER, mass_and_sag
from ..evolution_basics.views import bell_spaces
from .exercises import ANGLES, fan, fan_front

# name -> the axes' end, and what makes the problem hard
NOTES = {
    "C1DTLZ1": (0.8, "Only a thin region next to the CPF is feasible."),
    "C1DTLZ3": (
        8,
        "An infeasible band blocks the way to the CPF. Here it covers the distances from 4 to 6. "
        "With three objectives, as in lesson 00, it covers 4 to 9.",
    ),
    "C2DTLZ2": (
        1.7,
        "Three round regions are feasible. Here they cover the whole UPF, but with three or more "
        "objectives they leave gaps.",
    ),
    "C3DTLZ4": (
        2.4,
        "The whole UPF is infeasible, so the CPF is on the boundary of the feasible region.",
    ),
    "DC1DTLZ1": (1.2, "Only some directions are feasible, so the CPF is disconnected."),
    "DC1DTLZ3": (2.0, "Only some directions are feasible, so the CPF is disconnected."),
    "DC2DTLZ1": (1.2, "Two thin layers are feasible. A search can get stuck in the outer one."),
    "DC2DTLZ3": (2.0, "Two thin layers are feasible. A search can get stuck in the outer one."),
    "DC3DTLZ1": (1.5, "There are many feasible regions. A search can get stuck in each."),
    "DC3DTLZ3": (3.0, "There are many feasible regions. A search can get stuck in each."),
    "MW4": (1.5, "The feasible region is a row of thin triangles along the CPF."),
    "MW8": (1.5, "Four small, separate regions are feasible."),
    "MW14": (
        5.5,
        "Even the UPF is disconnected. Note that the two axes have different scales.",
    ),
}


def _arc(n: int, start: float = 0, stop: float = 1) -> Floats:
    """n points along a part of the quarter circle, from the top down."""
    return on_circle(90 * np.linspace(start, stop, n))[:, ::-1]


def weighted_sums() -> Picture:
    picture, (left, right) = canvas("A weighted sum finds only the two ends of the curve", 2)
    picture.shows = (
        "Fifteen solutions lie on a quarter circle. Every weight below 0.5 selects one end of it, "
        "and every weight above 0.5 selects the other end."
    )
    designs, weights = _arc(15), np.linspace(0.025, 0.975, 20)
    winners = (designs @ np.array([weights, 1 - weights])).argmin(axis=0)
    dots(left, designs, label="solution", color=GREY, ms=7)
    dots(left, designs[winners], label="best for some w", color=RED, marker="*", ms=16)
    square(left, "Fifteen good compromises", 1.15, "cost f₁", "mass f₂")
    dots(right, np.column_stack([weights, designs[winners, 0]]), color=RED, marker="*", ms=11)
    title = "Smallest w·f₁ + (1 − w)·f₂"
    frame(right, title, "weight w", "cost f₁ of the best solution", ylim=(-0.05, 1.15))
    return picture.with_key()


def dominance() -> Explorer:
    """For older copies of the lesson, which now shows `drag_dominance`."""

    def draw(panels: Panels, f1: float, f2: float, constrained: bool) -> str:
        (panel,), you = panels, np.array([f1, f2])
        everyone = np.vstack([DESIGNS, you])
        feasible = (everyone[:, 0] >= LEAST_F1) | (not constrained)
        others, differs = feasible[:-1], (you != DESIGNS).any(axis=1)
        better = others & differs & (you >= DESIGNS).all(axis=1)
        worse = others & differs & (you <= DESIGNS).all(axis=1)
        front = everyone[feasible][front_ranks(everyone[feasible]) == 0]
        if constrained:
            panel.axvspan(-1, LEAST_F1, color=INFEASIBLE, label="infeasible")
        dominance_panel(panel, you, better, worse, front)
        square(panel, "Smaller is better on both axes", 10)
        panel.set(xticks=range(11), yticks=range(11))
        if not feasible[-1]:
            return "You are infeasible, so your objectives are not compared."
        verdict = "You are dominated." if better.any() else "You are non-dominated."
        return (
            f"Solutions that dominate you: {better.sum()}. Solutions you dominate: {worse.sum()}. "
            f"{verdict}"
        )

    controls = {
        "f1": slider("Your f₁", 0.5, 9.5, 6, 0.5),
        "f2": slider("Your f₂", 0.5, 9.5, 5, 0.5),
        "constrained": switch("Require f₁ ≥ 2.5", False),
    }
    return Explorer("Who dominates whom", draw, controls, panels=1, height=4.4, key_columns=6)


def front_type(problem: Benchmark) -> str:
    """I: the CPF is the UPF. II: the CPF is a part of the UPF. III: it lies elsewhere."""
    front, free = problem.pareto_front(), problem.unconstrained_front()
    if not {*map(tuple, front)} <= {*map(tuple, free)}:
        return "III"
    return "I" if len(front) > 0.99 * len(free) else "II"


def fronts_by_rank(F: Floats) -> Picture:
    """The rows of F, lettered from A, with a line through each front."""
    picture, (panel,) = canvas("Solutions sorted into fronts", height=3.4)
    rank = front_ranks(F)
    for each in range(rank.max() + 1):
        front = F[rank == each][F[rank == each, 0].argsort()]
        look = {"color": [BLUE, RED, GREY][each % 3], "marker": "os^"[each % 3]}
        dots(panel, front, label=f"rank {each}", ls=":", ms=9, **look)
    for i, point in enumerate(F):
        panel.annotate(chr(ord("A") + i), point, (6, 5), textcoords="offset points", fontsize=12)
    square(panel, "Smaller is better on both axes", F.max() + 1)
    panel.locator_params(nbins=8, integer=True)
    return picture.with_key()


def _bell_pareto_set() -> Floats:
    """The corners of the bell's Pareto set, joined by straight lines.

    A depth of 1 m gives the least sag for any mass. Where the diameter reaches a bound, only
    another depth can lower the mass or the sag further. The sag is least at a depth of √2 m.
    """
    corners = np.array([LOWER, [1, LOWER[1]], [1, UPPER[1]], [np.sqrt(2), UPPER[1]]])
    return np.vstack([np.linspace(start, end, 200) for start, end in pairwise(corners)])


def pareto_set_and_front() -> Picture:
    """The Pareto-optimal solutions of lesson 00b's bell, in both spaces."""
    picture, (left, right) = canvas("The Pareto set and the Pareto front of the bell", 2, 3.6)
    picture.shows = (
        "In decision space, the Pareto set runs along the lower bound of the diameter, up at a "
        "depth of 1 m, and along the upper bound. In objective space, the Pareto front is the "
        "lower left edge of all possible solutions."
    )
    bell_spaces([left, right])
    X = _bell_pareto_set()
    F = mass_and_sag(X)
    best = F.sum(axis=1).argmin()
    for panel, points in [(left, X), (right, F)]:
        panel.plot(*points.T, color=INK, lw=3, label="Pareto-optimal solutions")
        dots(panel, points[best], label="smallest mass + sag", color=RED, marker="X", ms=12)
    left.title.set_text("Decision space: the Pareto set")
    left.set(xlim=(0.4, 2.1), ylim=(5.6, 13.4))
    right.title.set_text("Objective space: the Pareto front")
    return picture.with_key()


def front_shapes() -> Picture:
    """One Pareto front for each of the five words that describe a shape."""
    picture, panels = canvas("Five shapes of Pareto front", 5, height=2.3)
    picture.shows = (
        "A convex curve bends towards the origin, a linear one is straight, and a concave one "
        "bends away. A disconnected front has three pieces. A degenerate front is a curve in a "
        "space of three objectives."
    )
    gap = np.full((1, 2), np.nan)
    pieces = [_arc(20, 0, 0.18), gap, _arc(20, 0.38, 0.62), gap, _arc(20, 0.82, 1)]
    fronts = {
        "Convex": 1 - _arc(60),
        "Linear": np.array([[0, 1], [1, 0]]),
        "Concave": _arc(60),
        "Disconnected": np.vstack(pieces),
    }
    for panel, (title, F) in zip(panels[:4], fronts.items(), strict=True):
        panel.plot(*F.T, color=BLUE, lw=3)
        square(panel, title, 1.1)
        panel.set(xticks=[], yticks=[])
    _degenerate_front(panels[4])
    return picture


def _degenerate_front(panel: Panel) -> None:
    """A quarter circle in a space of three objectives, drawn in perspective."""
    on_page = np.array([[-0.7, -0.45], [1, -0.15], [0, 1]])  # where each axis points
    for name, end in zip(["f₁", "f₂", "f₃"], on_page, strict=True):
        panel.plot(*np.array([[0, 0], 1.1 * end]).T, color=INK, lw=0.8)
        panel.text(*(1.3 * end), name, ha="center", va="center")
    across, up = _arc(60).T
    F = np.column_stack([0.5 * across, 0.87 * across, up])
    panel.plot(*(F @ on_page).T, color=BLUE, lw=3)
    diagram(panel, "Degenerate", xlim=(-1, 1.4), ylim=(-0.85, 1.55), aspect="equal")


def two_goals() -> Picture:
    picture, panels = canvas("Convergence and diversity in three populations", 3, height=3.2)
    picture.shows = (
        "Ten solutions beside a quarter circle: in one small group on it, spread along an arc "
        "behind it, and spread along it."
    )
    populations = {
        "Convergence only": _arc(10, 0.15, 0.4),
        "Diversity only": 1.3 * _arc(10),
        "Both": _arc(10),
    }
    for panel, (title, F) in zip(panels, populations.items(), strict=True):
        panel.plot(*_arc(100).T, color=INK, lw=1, label="Pareto front")
        dots(panel, F, label="a population of N = 10", color=BLUE, ms=6)
        square(panel, title, 1.45)
    return picture.with_key()


def _constrained_circle(panel: Panel, constraint: Answer, title: str) -> None:
    """What `constraint` does to a problem whose unconstrained front is the quarter circle."""
    F, front = fan(), fan_front(constraint)[1]
    g = np.clip(np.ravel(constraint(F.copy())), -1e9, 1e9).reshape(-1, ANGLES)
    f1, f2 = F.T.reshape(2, -1, ANGLES)
    panel.contourf(f1, f2, g, [-2e9, 0, 2e9], colors=[FEASIBLE, INFEASIBLE])
    panel.fill([], [], color=FEASIBLE, label="feasible")
    panel.fill([], [], color=INFEASIBLE, label="infeasible")
    panel.plot(*F[:ANGLES].T, color=INK, lw=1, ls=(0, (3, 2)), label="unconstrained front (UPF)")
    dots(panel, F[front], ms=4)
    panel.plot([], [], color=INK, lw=3.5, label="constrained front (CPF)")
    square(panel, title, 1.55)


def three_types() -> Picture:
    picture, panels = canvas("The three types of constrained problem", 3, height=3.4)
    picture.shows = (
        "In Type I an infeasible band lies behind the UPF. In Type II the infeasible region covers "
        "the upper end of the UPF. In Type III it covers the whole UPF, and the CPF is its outer "
        "edge."
    )
    _constrained_circle(panels[0], lambda F: 0.07 - abs(np.hypot(*F.T) - 1.25), "Type I")
    _constrained_circle(panels[1], lambda F: 0.6 - F[:, 0], "Type II")
    _constrained_circle(panels[2], lambda F: 1.2 - np.hypot(*F.T), "Type III")
    return picture.with_key()


def your_front(constraint: Answer) -> None:
    """Draw the front that a student's constraint leaves of the quarter circle."""

    def draw() -> tuple[Picture, str]:
        picture, (panel,) = canvas("The CPF with your constraint", height=3.8)
        _constrained_circle(panel, constraint, "With your constraint")
        return picture.with_key(), "The thick line should have two pieces, both on the UPF."

    show_attempt(draw)


def gallery() -> Explorer:
    type_of = cache(lambda name: front_type(get_problem(name, 2)))

    def draw(panels: Panels, name: str, zoom: int) -> str:
        problem, (limit, note) = get_problem(name, 2), NOTES[name]
        landscape(panels[0], problem, f"{name}, M = 2", limit * zoom, unconstrained=True)
        if name == "MW14":  # f1 ends at 1.5, so equal scales would leave a sliver
            panels[0].set(xlim=(-0.045, 1.5), aspect=1.545 / (1.03 * limit * zoom))
        return f"Type {type_of(name)}. {note} No solutions exist in the striped part."

    controls = {
        "name": choice("Problem", PROBLEMS, "DC3DTLZ3"),
        "zoom": slider("Zoom out", 1, 4, 1),
    }
    title = "The 13 benchmarks with two objectives"
    return Explorer(title, draw, controls, panels=1, height=4.6, key_columns=3)
