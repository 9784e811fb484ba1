"""Lesson 06: the greedy survival score, beside crowding distance."""

import numpy as np

from ..._arrays import Floats, Indices
from ...algorithm.p_norm import p_norm
from ...algorithm.survival import survival_picks
from ..controls import Stepper, choice, slider
from ..exercises.survival import misread_picks
from ..explorer import Explorer
from ..style import GREY, ORANGE, RED, Panel, Panels, Picture, canvas, dots, square

_ANGLES = np.radians([0, 90, 4, 9, 13, 18, 39, 41, 43, 45, 47, 49, 51, 70, 75, 80, 85])
FRONT = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]).round(6)
EXTREMES = np.array([0, 1])
AS_MEANT, AS_PRINTED = "arg max (as meant)", "arg min (as printed)"


def crowding_order(F: Floats) -> Indices:
    """Rows by NSGA-II's crowding distance, largest first: the gaps between their two neighbours."""
    crowding = np.zeros(len(F))
    for column in F.T:
        order = column.argsort()
        crowding[order[1:-1]] += (column[order[2:]] - column[order[:-2]]) / np.ptp(column)
        crowding[order[[0, -1]]] = np.inf
    return np.argsort(-crowding, kind="stable")


def _kept(panel: Panel, rows: Indices, title: str, label: str, **look: object) -> float:
    """Draw a selection, and return how far the worst-served candidate is from it."""
    dots(panel, FRONT, label="candidate", color=GREY, mfc="white", ms=6)
    dots(panel, FRONT[rows], label=label, **look)  # type: ignore[arg-type]
    square(panel, title, 1.15)
    return p_norm(FRONT[:, None] - FRONT[rows], 2).min(axis=1).max()


def loneliest() -> Picture:
    picture, panels = canvas("Scoring everyone at once wipes out a whole cluster", 2)
    gaps = np.sort(p_norm(FRONT[:, None] - FRONT, 2))[:, 1]
    gaps[EXTREMES] = np.inf
    at_once = np.argsort(-gaps.round(3), kind="stable")[:7]
    _kept(
        panels[0],
        at_once,
        "The seven loneliest, all at once",
        "kept by Eq. 8 alone",
        color=ORANGE,
        marker="s",
        ms=9,
    )
    rows = survival_picks(FRONT, EXTREMES, 2, 7)[0]
    _kept(panels[1], rows, "Seven, one at a time", "kept by Algorithm 3", who="Population2", ms=11)
    return picture.with_key()


def picks() -> Explorer:
    def draw(panels: Panels, step: int, p: float, rule: str) -> str:
        n = len(EXTREMES) + step
        if rule == AS_MEANT:
            rows, scores = survival_picks(FRONT, EXTREMES, p, n)
        else:
            rows, scores = map(
                np.array, zip(*misread_picks(FRONT, EXTREMES, p, n).items(), strict=True)
            )
        ours = _kept(
            panels[0], rows, f"Algorithm 3 keeps {n}", "survival score", who="Population2", ms=10
        )
        look = {"color": ORANGE, "marker": "s", "ms": 8}
        theirs = _kept(
            panels[1],
            crowding_order(FRONT)[:n],
            f"Crowding distance keeps {n}",
            "crowding distance",
            **look,
        )
        gaps = (
            f"The largest distance from a candidate to a survivor is {ours:.2f} (crowding "
            f"distance: {theirs:.2f})."
        )
        if not step:
            return f"The two extreme points go first, and score ∞. {gaps}"
        new, others = FRONT[rows[-1]], FRONT[rows[:-1]]
        distances = p_norm(others - new, p)
        a, b = distances.argsort()[:2]
        panels[0].plot(
            *np.array([others[a], new, others[b]]).T,
            color=RED,
            lw=1.5,
            label="its two nearest picks",
        )
        dots(panels[0], new[None], label="newest pick", mfc="none", ms=17, mew=1.5)
        return (
            f"Pick {step} scores ({distances[a]:.2f} + {distances[b]:.2f}) ÷ "
            f"{p_norm(new, p):.2f} = {scores[-1]:.2f}, "
            f"the {'largest' if rule == AS_MEANT else 'smallest'} among those left. {gaps}"
        )

    controls = {
        "step": Stepper("Pick", 12, 3, pause_ms=1800),
        "p": slider("p", 0.5, 4, 2, 0.1),
        "rule": choice("Line 18", [AS_MEANT, AS_PRINTED]),
    }
    return Explorer("The survival score, one pick at a time", draw, controls, key_columns=5)
