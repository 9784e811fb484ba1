"""Draw the player's opening frame with matplotlib, for readers who have no kernel."""

import math
from typing import Any

import numpy as np
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text

from ..._arrays import Floats, Mask
from ..drawing.palette import FEASIBLE, INFEASIBLE, INK, PALE
from ..drawing.plots import parallel_lines, side_view
from ..drawing.style import Panel, Picture, canvas, dots, frame


def still(title: str, data: dict[str, Any]) -> Picture:
    count, t, view = len(data["panels"]), data["opening"], data["view"]
    rows = 2 if count == 4 else math.ceil(count / 3)
    picture, axes = canvas(title, count, 1 + 3.2 * rows, rows, "3d" if view == "3d" else None)
    picture.shows = "One moment of the run, with each member of a population marked."
    ends = np.array([each["ends"][t] for each in data["panels"]])
    if data["zoom"] == "together":
        ends[:] = ends[:, 0].min(axis=0), ends[:, 1].max(axis=0)
    draw_background = {"map": _map, "3d": _space, "lines": _lines}[view]
    for panel, shown, (low, high) in zip(axes, data["panels"], ends, strict=True):
        draw_background(panel, data, low, high)
        panel.set_title(f"{shown['title']}\ngeneration {shown['generations'][t]}", fontsize=11)
        for F, feasible, look in _groups(shown["layers"], t, data["origins"]):
            if view == "lines":
                heights = F if data["oneScale"] else (F - low) / (high - low)
                _members_as_lines(panel, heights, feasible, look)
            elif view == "3d":
                inside = ((low <= F) & (high >= F)).all(axis=1)
                _members_as_marks(panel, F[inside], feasible[inside], look)
            else:
                _members_as_marks(panel, side_view(F) if F.shape[1] == 3 else F, feasible, look)
    if view == "lines":
        axes[-1].plot([], [], color=INK, lw=0.8, alpha=0.25, label="faint: infeasible")
    else:
        dots(axes[-1], np.empty((0, 2)), label="hollow or thin: infeasible", mfc="white")
    for text in picture.with_key(3).findobj(Text):
        text.set_parse_math(False)  # a user's "cost in $" is not a formula
    return picture


def _groups(layers: list[Any], t: int, origins: list[Any] | None) -> list[tuple[Floats, Mask, Any]]:
    """The members that share a mark, with the largest group first so that it hides no other."""
    groups = []
    for layer in layers[::-1]:
        rows = slice(*layer["starts"][t : t + 2])
        F, flags = layer["F"][rows], layer["flags"][rows]
        feasible, origin = flags >= 4, flags % 4
        if origins:
            for k in np.unique(origin):
                groups.append((F[origin == k], feasible[origin == k], origins[k]))
        else:
            groups.append((F, feasible, {key: layer[key] for key in ("label", "color", "marker")}))
    return sorted(groups, key=lambda group: -len(group[0]))


def _members_as_marks(panel: Panel, points: Floats, feasible: Mask, look: dict[str, Any]) -> None:
    """As in `js/paint.js`, an infeasible member is hollow, or thin if its mark is a cross."""
    hollow: dict[str, Any] = {"label": "", "mfc": "white"}
    if look["marker"] == "X":
        look = look | {"marker": "x", "mew": 1.5}
        hollow["mew"] = 0.85
    dots(panel, points[~feasible], **look | hollow)
    dots(panel, points[feasible], **look)


def _members_as_lines(panel: Panel, heights: Floats, feasible: Mask, look: dict[str, Any]) -> None:
    """As in `js/views.js`, an infeasible member is faint."""
    line = {"color": look["color"], "ls": "--" if look["marker"] == "X" else "-"}
    parallel_lines(panel, heights[~feasible], alpha=0.25, **line)
    parallel_lines(panel, heights[feasible], label=look["label"], **line)


def _map(panel: Panel, data: dict[str, Any], low: Floats, high: Floats) -> None:
    regions = {"possible": (FEASIBLE, "feasible"), "infeasible": (INFEASIBLE, "infeasible")}
    for name, (colour, label) in regions.items():
        if rings := data["background"].get(name):
            if "guessed" in data["background"]:
                label += " (estimated)"
            outline = Path.make_compound_path(*map(Path, rings))
            panel.add_artist(PathPatch(outline, facecolor=colour, lw=0, label=label, zorder=0))
    for curve in data["background"].get("curves", []):
        panel.plot(*curve.T, color=INK, lw=1.5, label="Pareto front")
    frame(panel, "", *data["mapNames"], xlim=(low[0], high[0]), ylim=(low[-1], high[-1]))
    panel.set_box_aspect(1)


def _space(panel: Panel, data: dict[str, Any], low: Floats, high: Floats) -> None:
    if "surface" in data["background"]:
        dots(panel, data["background"]["surface"], label="Pareto front", color=PALE, ms=3, zorder=1)
    x, y, z = zip(low, high, strict=True)
    frame(panel, "", *data["names"][:2], zlabel=data["names"][2], xlim=x, ylim=y, zlim=z)
    panel.view_init(25, 45)
    panel.set_box_aspect(None, zoom=0.85)


def _lines(panel: Panel, data: dict[str, Any], low: Floats, high: Floats) -> None:
    places = np.arange(1, len(low) + 1)
    if "range" in data["background"]:
        band = data["background"]["range"]
        panel.fill_between(places, *band, color=PALE, lw=0, label="range of the Pareto front")
    top, label = (high[0], "value") if data["oneScale"] else (1, "position on each axis")
    frame(panel, "", "", label, xlim=(1, len(low)), ylim=(0, top))
    every = 1 + len(low) // 9
    panel.set_xticks(places[::every], data["names"][::every])
