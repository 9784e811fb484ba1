"""Lesson 06: the greedy survival score."""

from typing import Any

import numpy as np

from ...._arrays import Floats, Indices
from ....algorithm.p_norm import p_norm
from ....algorithm.survival import survival_picks
from ...drawing.controls import Stepper, choice, slider, switch
from ...drawing.explorer import Explorer
from ...drawing.palette import GREY, INK, ORANGE, PALE, RED
from ...drawing.plots import on_circle
from ...drawing.style import Panel, Panels, Picture, canvas, dots, frame, square
from ..the_rivals.steps import crowding_distance
from .exercises import misread_picks, two_nearest

_DEGREES = np.array([0, 90, 4, 9, 13, 18, 39, 41, 43, 45, 47, 49, 51, 70, 75, 80, 85])
FRONT = on_circle(_DEGREES).round(6)
EXTREMES = np.array([0, 1])
AS_MEANT, AS_PRINTED = "arg max (as meant)", "arg min (as printed)"


def crowding_order(F: Floats) -> Indices:
    """Rows by NSGA-II's crowding distance, largest first: the gaps between their two neighbours."""
    return np.argsort(-crowding_distance(F), kind="stable")


def as_printed(front: Floats, extremes: Indices, p: float, n: int) -> Floats:
    """The survival score with the paper's arg min in place of arg max."""
    picked = misread_picks(front, extremes, p, n, choose=min)
    return np.array([picked.get(row, 0) for row in range(len(front))])


def _kept(panel: Panel, rows: Indices, title: str, label: str, **look: Any) -> None:
    dots(panel, FRONT, label="candidate", color=GREY, mfc="white", ms=6)
    dots(panel, FRONT[rows], label=label, **look)
    square(panel, title, 1.15)


def _largest_gap(rows: Indices) -> float:
    """The largest distance from a candidate to the nearest of `rows`."""
    return p_norm(FRONT[:, None] - FRONT[rows], 2).min(axis=1).max()


def loneliest() -> Picture:
    picture, panels = canvas("Scoring all the candidates at once loses a whole cluster", 2)
    picture.shows = (
        "Candidates lie along a quarter circle, with a tight cluster in the middle. Scoring all "
        "at once keeps no member of the cluster. Picking one at a time keeps two members of it, "
        "and spreads the other picks along the front."
    )
    gaps = np.sort(p_norm(FRONT[:, None] - FRONT, 2))[:, 1]
    gaps[EXTREMES] = np.inf
    at_once = np.argsort(-gaps.round(3), kind="stable")[:7]
    title = "The seven most isolated, all at once"
    _kept(panels[0], at_once, title, "kept, all at once", color=ORANGE, marker="s", ms=9)
    rows = survival_picks(FRONT, EXTREMES, 2, 7)[0]
    _kept(
        panels[1],
        rows,
        "Seven picked one at a time (greedy)",
        "kept, one at a time",
        who="Population2",
        ms=11,
    )
    return picture.with_key()


def _scores(panel: Panel, rows: Indices, p: float) -> None:
    """What each candidate scored when the last of `rows` was picked."""
    taken = rows[: max(len(rows) - 1, len(EXTREMES))]
    title, top = "No scores yet", 1.0
    if len(rows) > len(taken):
        left = np.delete(np.arange(len(FRONT)), taken)
        score = np.array([two_nearest(f, FRONT[taken], p) / p_norm(f, p) for f in FRONT[left]])
        panel.bar(_DEGREES[left], score, 1.6, color=np.where(left == rows[-1], RED, PALE))
        title, top = f"The scores at pick {len(rows) - len(EXTREMES)}", 1.25 * score.max()
        newest = _DEGREES[rows[-1]], score[left == rows[-1]][0]
        dots(panel, newest, mfc="none", ms=17, mew=1.5)
    on_axis = np.column_stack([_DEGREES[taken], np.zeros(len(taken))])
    dots(panel, on_axis, "Population2", ms=10, clip_on=False)
    frame(panel, title, "angle from the f₁ axis (°)", "survival score", ylim=(0, top))
    panel.set(xlim=(94, -4), xticks=[90, 45, 0])  # left to right as on the front
    panel.yaxis.set_major_formatter("{x:.2f}")


def picks() -> Explorer:
    def draw(panels: Panels, step: int, p: float, rule: str, crowding: bool) -> str:
        n = len(EXTREMES) + step
        picked = misread_picks(FRONT, EXTREMES, p, n, choose=max if rule == AS_MEANT else min)
        rows = np.array(list(picked))
        _kept(panels[0], rows, f"{n} kept so far", "picked", who="Population2", ms=10)
        _scores(panels[1], rows, p)
        gaps = f"The largest distance from a candidate to a pick is {_largest_gap(rows):.2f}."
        if crowding:
            theirs = crowding_order(FRONT)[:n]
            look: dict[str, Any] = {"color": ORANGE, "marker": "s", "ms": 13, "mfc": "none"}
            dots(panels[0], FRONT[theirs], label="kept by crowding distance", mew=2, **look)
            gaps += f" With the crowding distance, it is {_largest_gap(theirs):.2f}."
        if not step:
            return f"The two extreme points are picked first, and score ∞. {gaps}"
        new, others = FRONT[rows[-1]], FRONT[rows[:-1]]
        distances = p_norm(others - new, p)
        a, b = distances.argsort()[:2]
        path = np.array([others[a], new, others[b]])
        panels[0].plot(*path.T, color=INK, lw=1, label="to its two nearest picks")
        dots(panels[0], new, label="newest pick", mfc="none", ms=17, mew=1.5)
        extreme = "largest" if rule == AS_MEANT else "smallest"
        return (
            f"Pick {step} scores ({distances[a]:.2f} + {distances[b]:.2f}) ÷ "
            f"{p_norm(new, p):.2f} = {picked[rows[-1]]:.2f}, "
            f"the {extreme} among the remaining candidates. {gaps}"
        )

    controls = {
        "step": Stepper("Pick", 8, 1, pause_ms=1800),
        "p": slider("p", 1, 4, 2, 0.1),
        "rule": choice("Rule", [AS_MEANT, AS_PRINTED]),
        "crowding": switch("Crowding distance too", False),
    }
    return Explorer("The survival score, one pick at a time", draw, controls, key_columns=3)
