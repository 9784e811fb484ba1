"""Lesson 02: how the unit of one constraint changes a ranking."""

import numpy as np

from ...._arrays import Floats
from ...drawing.controls import factor, switch
from ...drawing.explorer import Explorer
from ...drawing.palette import BLUE, ORANGE
from ...drawing.style import Panel, Panels, Picture, canvas, frame
from .exercises import BEAMS

NAMES = np.array(list("ABCDEF"))


def _bars(panel: Panel, parts: Floats, title: str, is_cv: bool = False) -> str:
    """Stacked bars with the least violation on top, each with its sum or cv. Returns the order."""
    order = parts.sum(axis=1).argsort(kind="stable")
    stress, sag = (parts[order] / parts.sum(axis=1).max()).T
    places = np.arange(len(parts)) + 1
    panel.barh(places, stress, color=BLUE, label="stress")
    panel.barh(
        places, sag, left=stress, color=ORANGE, hatch="//", edgecolor="white", lw=0, label="sag"
    )
    totals = parts[order].mean(axis=1) if is_cv else parts[order].sum(axis=1)
    for place, name, end, total in zip(places, NAMES[order], stress + sag, totals, strict=True):
        number = f"{total / 1e6:.3g} million" if total >= 1e6 else f"{float(f'{total:.4g}'):g}"
        panel.text(end + 0.02, place, f"{name}: {number}", va="center", clip_on=True)
    frame(
        panel,
        title,
        "cv" if is_cv else "summed violation",
        "ranking",
        xlim=(0, 1.5),
        xticks=[],
        ylim=(6.6, 0.4),
    )
    panel.set_yticks(places)
    return " ".join(NAMES[order])


def change_of_unit() -> Picture:
    picture, panels = canvas("The same beams are ranked differently in MPa and in Pa", 2, 3.4)
    picture.shows = (
        "Bars of each beam's summed violation. From the smallest, the order is C, A, B, F, D, E in "
        "MPa, and D, A, C, F, B, E in Pa."
    )
    for panel, (unit, size) in zip(panels, {"MPa": 1, "Pa": 1e6}.items(), strict=True):
        _bars(panel, np.maximum(BEAMS * [size, 1], 0), f"Stress in {unit}")
    return picture.with_key()


def rescaling() -> Explorer:
    def draw(panels: Panels, stress: float, sag: float, floor: bool) -> str:
        G = BEAMS * [stress, sag]
        scale = np.maximum(G.max(axis=0), 1 if floor else 0)
        raw = _bars(panels[0], np.maximum(G, 0), "Summed violation")
        title = "Normalised (Eq. 2)" if floor else "Normalised, without the floor"
        fair = _bars(panels[1], np.maximum(G, 0) / scale, title, is_cv=True)
        lifted = np.array(["stress", "sag"])[G.max(axis=0) < scale]
        note = f" The floor of 1 sets the scale of {' and '.join(lifted)}." if len(lifted) else ""
        return (
            f"Order by summed violation: {raw}. Order by cv: {fair}. Eq. 2 divides stress by "
            f"{scale[0]:.3g} and sag by {scale[1]:.3g}.{note}"
        )

    controls = {
        "stress": factor("Multiply stress by", -6, 6),
        "sag": factor("Multiply sag by", -6, 6),
        "floor": switch("Floor of 1"),
    }
    return Explorer("Summed and normalised violation", draw, controls, height=3.4)
