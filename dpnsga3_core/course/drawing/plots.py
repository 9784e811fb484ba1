"""Pictures of problems and populations that several lessons and figures share."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.ticker import MaxNLocator

from ..._arrays import Floats, Mask
from ...problems import PROBLEMS, Benchmark, get_problem
from ...problems._matching import numbered
from ...problems.landscapes import MW14_GAP
from ...result import Result
from .palette import FEASIBLE, GREY, INFEASIBLE, INK, MARKS, PALE
from .style import Panel, Picture, canvas, dots, frame, square, subscript

SIDE_LABELS = ("√(f₁² + f₂²)", "f₃")


def on_circle(degrees: Any, radius: float = 1) -> Floats:
    return radius * np.column_stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def segments(panel: Panel, starts: Floats, ends: Floats, **style: Any) -> None:
    """A straight line from each row of `starts` to the same row of `ends`."""
    panel.plot(*np.stack([starts, ends, np.nan * ends], axis=1).reshape(-1, 2).T, **style)


def arrow(panel: Panel, start: Any, end: Any, colour: str = INK, **style: Any) -> None:
    """Join two boxed texts of a flow chart."""
    ends = {"patchA": start.get_bbox_patch(), "patchB": end.get_bbox_patch()}
    look = {"arrowstyle": "-|>", "color": colour, "lw": 1.3} | ends | style
    panel.annotate("", end.get_position(), start.get_position(), arrowprops=look)


def side_view(F: Floats) -> Floats:
    """Rotate each point about the last axis into one plane. Distance from the origin is kept."""
    return np.column_stack([np.linalg.norm(F[:, :-1], axis=1), F[:, -1]])


def on_grid(problem: Benchmark, reach: float, rows: int, columns: int) -> tuple[Floats, Floats]:
    """The side view of F, and G, on a grid whose last row lies `reach` behind the front."""
    along = np.linspace(0, 1, columns)
    if problem.name == "C3DTLZ4":
        along **= 0.01  # undoes its 100th power
    behind = np.geomspace(1, 1 + reach, rows) - 1
    first, g = np.meshgrid(along, behind)
    position = np.zeros((g.size, problem.n_obj - 1))
    position[:, 0] = first.ravel()
    F, G = problem.at(position, g.ravel())
    return side_view(F).reshape(rows, columns, 2), G


def slice_through(problem: Benchmark, limit: float) -> tuple[Floats, Floats]:
    """F, shape (rows, columns, 2), and G on a grid that covers the side view up to `limit`."""
    reach = 4 * limit if "DTLZ1" in problem.name else 2 * limit
    return on_grid(problem, 400 if problem.name == "MW14" else reach, rows=500, columns=181)


@lru_cache(maxsize=32)
def _regions(name: str, n_obj: int, limit: float) -> tuple[Any, Floats, Floats]:
    """The outlines of the feasible and infeasible regions, and the two fronts as broken lines."""
    problem = get_problem(name, n_obj)
    F, G = slice_through(problem, limit)
    worst = G.max(axis=1).reshape(F.shape[:2])
    filled = Figure().add_subplot().contourf(F[..., 0], F[..., 1], worst, [-1e30, 0, 1e30])
    flat = get_problem(name, 2)
    return filled.get_paths(), _broken(flat.unconstrained_front()), _broken(flat.pareto_front())


def in_pieces(front: Floats) -> list[Floats]:
    """A two-objective front in order of f1, and cut at each gap."""
    front = front[front[:, 0].argsort()]
    gaps = np.flatnonzero(np.linalg.norm(np.diff(front, axis=0), axis=1) > 0.02)
    return np.split(front, gaps + 1)


def _broken(front: Floats) -> Floats:
    """A two-objective front in order, with a row of NaN at each gap so that a line skips it."""
    gap = np.full((1, 2), np.nan)
    return np.vstack([rows for piece in in_pieces(front) for rows in (piece, gap)])


def landscape(
    panel: Panel, problem: Benchmark, title: str, limit: float, unconstrained: bool = False
) -> None:
    """A benchmark's feasible region and Pareto front. Beyond M = 2 it is the side view."""
    paths, free, front = _regions(problem.name, problem.n_obj, limit)
    colours = {"feasible": FEASIBLE, "infeasible": INFEASIBLE}
    for path, (label, colour) in zip(paths, colours.items(), strict=True):
        panel.add_artist(PathPatch(path, facecolor=colour, lw=0, label=label, zorder=0))
    hatch: dict[str, Any] = {"fc": "white", "ec": PALE, "lw": 0, "hatch": "/////", "zorder": -1}
    panel.add_artist(Rectangle((0, 0), limit, limit, label="no solutions here", **hatch))
    if unconstrained:
        panel.plot(*free.T, color=INK, lw=1, ls=(0, (3, 2)), label="unconstrained front (UPF)")
    label = "constrained front (CPF)" if unconstrained else "Pareto front"
    panel.plot(
        *front.T, color=INK, lw=3.5 if unconstrained else 1.5, label=label, solid_capstyle="butt"
    )
    square(panel, title, limit, *(SIDE_LABELS if problem.n_obj > 2 else ()))


def parallel_lines(panel: Panel, F: Floats, **style: Any) -> None:
    """Each row of F as a line across axes 1 ... M."""
    x = np.broadcast_to(np.arange(1, F.shape[1] + 1), F.shape)
    lines = LineCollection(list(np.stack([x, F], axis=-1)), **{"lw": 0.8, "alpha": 0.6} | style)
    panel.add_collection(lines, autolim=False)


def projection(n_obj: int) -> str | None:
    return "3d" if n_obj == 3 else None


def axis_ends(F: Floats, front: Floats) -> Floats:
    """Room for the front and the population. A few outliers must not flatten the rest."""
    if len(F):
        reach, scatter = F.max(axis=1), F.shape[1] <= 3
        F = np.minimum(F, 1.3 * np.quantile(reach, 0.85 if scatter else 0.97))
        if scatter and len(front):  # even many outliers must leave the front large enough to see
            F = np.minimum(F, 2 * np.median(reach))
    return 1.05 * np.vstack([F, front, np.full(F.shape[1], 0.1)]).max(axis=0)


def within_axes(F: Floats, top: Floats) -> Mask:
    """The rows that `population_panel` has room for. Parallel lines share one scale."""
    return np.all((top.max() if F.shape[1] > 3 else top) >= F, axis=1)


def population_panel(
    panel: Panel,
    F: Floats,
    feasible: Mask,
    front: Floats,
    who: str,
    title: str,
    view: tuple[float, float] = (25, 45),
    top: Floats | None = None,
) -> None:
    """A population over the Pareto front in grey: a scatter up to M = 3, parallel lines beyond."""
    n_obj, look = F.shape[1], MARKS.get(who, MARKS["DP-NSGA-III"])
    if top is None:
        top = axis_ends(F, front)
    shown = within_axes(F, top)
    if not shown.all():
        title += f"\n({(~shown).sum()} outside the axes)"
    infeasible_label = "infeasible solution" if not feasible.all() else ""
    if n_obj > 3:
        axes = np.arange(1, n_obj + 1)
        if len(front):
            band = (front.min(axis=0), front.max(axis=0))
            panel.fill_between(
                axes, *band, color="#E8E8E8", lw=0, label="range of the Pareto front", zorder=0
            )
            panel.plot(axes, band[1], color=INK, lw=0.9, ls="--", zorder=3)  # lines hide the grey
        parallel_lines(panel, F[feasible], color=look["color"])
        parallel_lines(panel, F[~feasible], color=INK, ls=":", label=infeasible_label)
        ticks = axes[:: 1 + n_obj // 9]
        frame(
            panel, title, "objective", "value", xlim=(1, n_obj), ylim=(0, top.max()), xticks=ticks
        )
        return
    dots(panel, front, color="#C4C4C4", marker="s", ms=2.2, zorder=1, rasterized=True)
    panel.plot(*[[]] * n_obj, color="#C4C4C4", lw=7, label="Pareto front")
    dots(panel, F[feasible & shown], **look, ms=4.5, mec=INK, mew=0.3)
    dots(panel, F[~feasible & shown], label=infeasible_label, marker="x", mew=1, ms=4)
    frame(panel, title, xlim=(0, top[0]), ylim=(0, top[1]))
    if n_obj == 3:
        panel.set(zlim=(0, top[2]), zlabel=f"f{subscript(3)}")
        panel.view_init(*view)
        panel.set_box_aspect(None, zoom=0.85)
        panel.tick_params(pad=-2, labelsize=9)
        for axis, end in zip((panel.xaxis, panel.yaxis, panel.zaxis), top, strict=True):
            axis.labelpad = -7 if axis is panel.zaxis else -3
            axis.set_ticks(_inner_ticks(end))
            axis.set_pane_color("white")
            axis.line.set_color(GREY)


def _inner_ticks(end: float) -> Floats:
    """At least two round numbers, so that a scale can be read, and none where the axes meet."""
    marks = np.array(MaxNLocator(4, steps=[1, 2, 4, 5, 10]).tick_values(0, 0.93 * end))
    return marks[(marks > 0) & (marks <= 0.93 * end)]


def thin_front(name: str, n_obj: int) -> str:
    """A warning, if a benchmark's sampled front has too few points to judge a whole population."""
    count = len(get_problem(name, n_obj).pareto_front())
    return f"the front has only {count} points" if 0 < count < 100 else ""


def mark_mw14_gap(panel: Panel, n_obj: int, label: str = "") -> None:
    """In parallel coordinates, cut the values that MW14's front skips out of its grey range."""
    panel.fill_between([1, n_obj - 1], *MW14_GAP, color="white", lw=0, zorder=0.5)
    panel.hlines(MW14_GAP, 1, n_obj - 1, color=INK, lw=0.9, ls=":", zorder=3, label=label)


def plot_result(result: Result, front: Floats | None = None) -> Picture:
    """A run on a benchmark: its final population. Any other: its front, in the user's terms.

    `front` is drawn in grey behind it, and has the signs of `result.F`.
    """
    final, title = result.population, f"{result.algorithm} on {result.problem}"
    n_obj = final.F.shape[1]
    if not n_obj:
        raise ValueError(f"There is nothing to draw. {result.message}")
    picture, (panel,) = canvas(title, height=5, projection=projection(n_obj))
    grey = np.empty((0, n_obj)) if front is None else np.asarray(front, dtype=float)
    named = result.objective_names != numbered("f", n_obj) or (result.signs < 0).any()
    if result.problem in PROBLEMS and not named and result.stop == "budget":
        population_panel(panel, final.F, final.feasible, grey, result.algorithm, title)
    else:
        _front_panel(panel, result, grey, literal(title))
    return picture.with_key()


def literal(text: str) -> str:
    """A user's words, which matplotlib must not read as a formula."""
    return text.replace("$", r"\$")


def objective_labels(names: Sequence[str], signs: Floats, gap: str = " ") -> list[str]:
    return [
        f"{literal(name)}{gap}(maximised)" if sign < 0 else literal(name)
        for name, sign in zip(names, signs.tolist(), strict=True)
    ]


def plain_number(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e9 else f"{value + 0.0:.4g}"


def _front_panel(panel: Panel, result: Result, front: Floats, title: str) -> None:
    """Objectives of any size and sign: a scatter up to M = 3, and beyond it an axis for each."""
    look, n_obj = MARKS.get(result.algorithm, MARKS["DP-NSGA-III"]), len(result.signs)
    F, label = result.F * result.signs, "feasible, non-dominated"
    if not result.success:
        F, label = result.population.F * result.signs, "infeasible: nothing feasible was found"
        look = {"color": INK, "marker": "x", "mew": 1}
    front = front * result.signs
    if n_obj <= 3:
        labels = objective_labels(result.objective_names, result.signs)
        if len(front):
            dots(panel, front, label="given front", color=PALE, ms=3, zorder=1)
        dots(panel, F, label=label, **look, ms=4.5)
        frame(panel, title, *labels[:2])
        if n_obj == 3:
            panel.set(zlabel=labels[2])
            panel.view_init(25, 45)
            panel.set_box_aspect(None, zoom=0.85)
        return
    both, axes = np.vstack([F, front]), np.arange(1, n_obj + 1)
    low, high = (both.min(axis=0), both.max(axis=0)) if len(both) else np.zeros((2, n_obj))
    span = np.where(high > low, high - low, 1)
    if len(front):
        parallel_lines(panel, (front - low) / span, color=PALE, label="given front")
    parallel_lines(panel, (F - low) / span, color=look["color"], label=label)
    panel.vlines(axes, 0, 1, color=INK, lw=1)
    turn = 0 if n_obj <= 7 else 90
    for x, least, most in zip(axes, low, high, strict=True):
        panel.text(x, -0.02, plain_number(least), ha="center", va="top", rotation=turn)
        panel.text(x, 1.02, plain_number(most), ha="center", va="bottom", rotation=turn)
    room = 0.3 if turn else 0.1
    frame(panel, title, "", "", xlim=(0.6, n_obj + 0.4), ylim=(-room, 1 + room), yticks=[])
    labels = objective_labels(result.objective_names, result.signs, gap=" " if turn else "\n")
    panel.set_xticks(axes, labels, rotation=turn)
    panel.spines[["left", "bottom"]].set_visible(False)
