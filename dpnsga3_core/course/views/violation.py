"""Lesson 02: how the unit of one constraint changes a ranking."""

import numpy as np

from ..._arrays import Floats
from ...algorithm.violation import summed_violation, violation, violation_scale
from ..controls import factor, switch
from ..explorer import Explorer
from ..style import BLUE, ORANGE, Panel, Panels, Picture, canvas, frame

NAMES = np.array(list("ABCDEF"))
# Six beams: stress above the limit in MPa, and sag above the limit in mm.
BEAMS = np.array([[2, 36], [40, 1], [10, 12], [-5, 50], [80, -4], [25, 20]], dtype=float)


def _bars(panel: Panel, parts: Floats, title: str, is_cv: bool = False) -> str:
    """Stacked bars, least violation on top: cv, or shares of the largest. Returns the order."""
    order = parts.sum(axis=1).argsort(kind="stable")
    stress, sag = (parts[order] / (2 if is_cv else parts.sum(axis=1).max())).T
    places = np.arange(len(parts)) + 1
    panel.barh(places, stress, color=BLUE, label="stress")
    panel.barh(
        places, sag, left=stress, color=ORANGE, hatch="//", edgecolor="white", lw=0, label="sag"
    )
    for place, name, total in zip(places, NAMES[order], stress + sag, strict=True):
        panel.text(total + 0.02, place, name, va="center", weight="bold", fontsize=12)
    frame(
        panel,
        title,
        "cv" if is_cv else "violation, as a share of the worst",
        "rank",
        xlim=(0, 1.1),
        ylim=(6.6, 0.4),
    )
    panel.set_yticks(places)
    return " ".join(NAMES[order])


def change_of_unit() -> Picture:
    picture, panels = canvas("The same beams are ranked differently in MPa and in Pa", 2, 3.4)
    for panel, (unit, size) in zip(panels, {"MPa": 1, "Pa": 1e6}.items(), strict=True):
        _bars(panel, np.maximum(BEAMS * [size, 1], 0), f"Summed, with stress in {unit}")
    return picture.with_key()


def rescaling() -> Explorer:
    def draw(panels: Panels, stress: float, sag: float, floor: bool) -> str:
        G = BEAMS * [stress, sag]
        scale = violation_scale(G) if floor else G.max(axis=0)
        raw = _bars(panels[0], np.maximum(G, 0), "Raw sum")
        fair = _bars(
            panels[1],
            np.maximum(G, 0) / scale,
            "Eq. 2" if floor else "Eq. 2 with no floor",
            is_cv=True,
        )
        lifted = [
            name for name, worst in zip(["stress", "sag"], G.max(axis=0), strict=True) if worst < 1
        ]
        note = f" The floor of 1 is at work on {' and '.join(lifted)}." if floor and lifted else ""
        best = (
            summed_violation(G).min(),
            violation(G, G).min() if floor else (G.clip(0) / scale).mean(1).min(),
        )
        return (
            f"Raw order: {raw} (least sum {best[0]:.3g}). Normalised order: {fair} (least cv "
            f"{best[1]:.3g}). The scales are {scale[0]:.3g} and {scale[1]:.3g}.{note}"
        )

    controls = {
        "stress": factor("Multiply stress by", -6, 6),
        "sag": factor("Multiply sag by", -6, 6),
        "floor": switch("Floor of 1"),
    }
    return Explorer("Raw and normalised violation", draw, controls, height=3.4)
