"""Lesson 08b: one set of candidates, selected as NSGA-II, MOEA/D, C-TAEA and DCNSGA-III would."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from matplotlib.patches import Circle

from .... import get_problem, igd, minimize
from ...._arrays import Floats, Indices, Mask
from ....algorithm import Search
from ....algorithm.directions import nearest_direction, unit_directions
from ....algorithm.niching import select_main
from ....peers.archives import fill_gaps
from ....peers.boundary import boundary
from ....peers.ctaea import select_ca
from ....study.medians import load_median
from ....textbook import p_norm
from ...browser import BrowserWidget
from ...browser.dragging import on_front
from ...checking.beside import show_beside
from ...checking.exercise import Answer
from ...drawing import controls
from ...drawing.explorer import Explorer
from ...drawing.palette import BLUE, GREY, INFEASIBLE, INK, RED
from ...drawing.plots import on_circle, population_panel, projection
from ...drawing.style import Panel, Panels, Picture, canvas, dots, square
from .steps import THETA, even_weights, evolve, select_nsga2, tchebycheff, weighted_sum

_ON_FRONT = [0, 7, 14, 17, 20, 23, 33, 39, 50, 56, 65, 72, 81, 90]  # degrees
_BEHIND = {11: 1.2, 28: 1.22, 45: 1.33, 61: 1.25, 77: 1.15}  # degrees: how many times as far out
_MIDDLE = 0.5**0.5, 0.5**0.5  # of the concave front, and of the infeasible disc
_ARC = on_front(2, 101)
FAILURES = {
    "NSGA-II": ("C1DTLZ3", 10),
    "MOEA/D-2WA": ("DC1DTLZ1", 3),
    "C-TAEA": ("C3DTLZ4", 3),
    "DCNSGA-III": ("C1DTLZ3", 3),
}


def candidates(p: float = 2) -> Floats:
    """Fourteen on the front whose p-norm is 1, and five behind it. Their ideal point is 0."""
    directions = on_circle([*_ON_FRONT, *_BEHIND]).round(12)
    norms = np.r_[np.ones(len(_ON_FRONT)), list(_BEHIND.values())]
    return directions * (norms / p_norm(directions, p))[:, None]


def _chosen(panel: Panel, rows: Indices, title: str, label: str = "chosen") -> None:
    """The candidates, with a ring round each of `rows`, and a count where it repeats."""
    F = candidates()
    dots(panel, F, label="candidate", color=GREY)
    dots(panel, F[rows], label=label, color=BLUE, mfc="none", ms=11, mew=1.8)
    for row, times in zip(*np.unique(rows, return_counts=True), strict=True):
        if times > 1:
            panel.text(*F[row] + 0.04, f"×{times}", color=BLUE, weight="bold")
    square(panel, title, 1.3)


def sums() -> Picture:
    picture, panels = canvas("Seven weighted sums choose only the two ends", 2)
    picture.shows = "The Tchebycheff function chooses candidates all along the same concave front."
    W = even_weights(7) + np.array([0.005, -0.005])  # equal weights would tie the two ends
    functions = {"Weighted sum": weighted_sum, "Tchebycheff": tchebycheff}
    for panel, (title, select) in zip(panels, functions.items(), strict=True):
        panel.plot(*_ARC.T, color=INK, lw=1, label="Pareto front")
        _chosen(panel, select(candidates(), W), title)
    return picture.with_key()


def contours() -> BrowserWidget:
    """A point and its contour under each of MOEA/D's scalarising functions."""
    title = "The contours of MOEA/D's scalarising functions"
    you, w = np.array([0.8, 0.8]), np.array([0.6, 0.4])

    def still() -> Picture:
        picture, (panel,) = canvas(title, height=4.4)
        picture.shows = "A straight line through the star. The candidates below it score better."
        outline = np.diag(you @ w / w)
        panel.fill(*np.vstack([[0, 0], outline]).T, color=BLUE, alpha=0.13, lw=0)
        panel.plot(*outline.T, color=BLUE, ls="--", label="the same score as you")
        dots(panel, you, label="you", marker="*", ms=17)
        _chosen(panel, weighted_sum(candidates(), w[None]), "Weighted sum", "best candidate")
        return picture.with_key()

    fronts = {"concave": candidates(2).tolist(), "convex": candidates(0.6).tolist()}
    data = {"you": you.tolist(), "first": w[0], "theta": THETA, "fronts": fronts}
    return BrowserWidget(title, "scores", data, still)


def _compare(versions: dict[str, Callable[[Floats, int], Indices]]) -> None:
    def run(select: Callable[[Floats, int], Indices], seed: int) -> tuple[float, Floats]:
        F = evolve(select, seed)
        return igd(F, _ARC), F

    def draw(panel: Panel, F: Floats, title: str) -> None:
        panel.plot(*_ARC.T, color=INK, lw=1, label="Pareto front")
        dots(panel, F, label="member", color=BLUE, ms=6)
        square(panel, title, max(1.2, 1.05 * F.max()))
        panel.locator_params(nbins=3)

    show_beside({name: partial(run, select) for name, select in versions.items()}, draw, "IGD")


def _by_weights(pick: Answer) -> Callable[[Floats, int], Indices]:
    def select(F: Floats, n: int) -> Indices:
        rows = np.asarray(pick(F, even_weights(n)))
        if rows.shape != (n,):
            raise ValueError(f"Return one row number for each row of W; got shape {rows.shape}.")
        return rows

    return select


def run_tchebycheff(answer: Answer) -> None:
    """Run a student's selection, beside the original and the weighted sum."""
    picks = {"yours": answer, "the original": tchebycheff, "weighted sum": weighted_sum}
    _compare({name: _by_weights(pick) for name, pick in picks.items()})


def run_crowding(answer: Answer) -> None:
    """Run a student's crowding distance, beside the original and a random choice."""
    rng = np.random.default_rng(0)
    _compare(
        {
            "yours": partial(select_nsga2, crowding=answer),
            "the original": select_nsga2,
            "random choice": partial(select_nsga2, crowding=lambda front: rng.random(len(front))),
        }
    )


def selections(n: int, radius: float, progress: float) -> tuple[dict[str, Indices], Floats, float]:
    """The rows that each algorithm keeps; each candidate's violation; and DCNSGA-III's bound."""
    F, Z = candidates(), unit_directions(2, n)
    rng = np.random.default_rng(0)
    cv = np.maximum(radius - np.linalg.norm(F - _MIDDLE, axis=1), 0)
    feasible, region = np.flatnonzero(cv == 0), nearest_direction(F, Z)
    ca = select_ca(F, cv, region, Z, n)
    search = Search(get_problem("C2DTLZ2", 2), 0, 100, rng, n_evals=round(100 * progress))
    (bound,) = boundary(cv.max(keepdims=True), search, exponent=5)
    kept = {
        "NSGA-II": feasible[select_nsga2(F[feasible], n)],
        "MOEA/D": feasible[tchebycheff(F[feasible], even_weights(n))],
        "C-TAEA": ca,
        "DA": fill_gaps(F, region, np.bincount(region[ca], minlength=n), Z, n),
        "DCNSGA-III": select_main(F, cv, cv <= bound + 1e-9, n, Z, rng),
    }
    return kept, cv, bound


def four_ways() -> Explorer:
    def draw(panels: Panels, n: int, radius: float, progress: float) -> str:
        kept, cv, bound = selections(n, radius, progress)
        da = kept.pop("DA")
        for panel, (name, rows) in zip(panels, kept.items(), strict=True):
            panel.add_artist(Circle(_MIDDLE, radius, color=INFEASIBLE, lw=0, label="infeasible"))
            _chosen(panel, rows, name)
        dots(panels[2], candidates()[da], label="diversity archive", color=RED, marker="x", mew=2)
        ring = {"color": "#BFE3F7", "lw": 0, "label": "infeasible, but tolerated"}
        panels[3].add_artist(Circle(_MIDDLE, radius, **ring))
        panels[3].add_artist(Circle(_MIDDLE, max(radius - bound, 0), color=INFEASIBLE, lw=0))
        return (
            f"MOEA/D's {n} weight vectors choose {len(set(kept['MOEA/D']))} different candidates. "
            f"Infeasible candidates that are kept: {np.count_nonzero(cv[da])} by C-TAEA's "
            f"diversity archive, and {np.count_nonzero(cv[kept['DCNSGA-III']])} by DCNSGA-III."
        )

    settings = {
        "radius": controls.slider("Infeasible radius", 0, 0.4, 0.3, 0.05),
        "progress": controls.slider("Budget used", 0, 1, 0.3, 0.05),
        "n": controls.slider("Places", 4, 8, 7),
    }
    title = "One set of candidates, selected four ways"
    return Explorer(title, draw, settings, lambda **_: (4, 2, None), height=5.8, key_columns=5)


@cache
def _end(name: str, n_obj: int, algorithm: str) -> tuple[Floats, Mask, str]:
    """A run's last population. The paper's study has no NSGA-II, so that is run now."""
    end: Any
    if algorithm == "NSGA-II":
        end = minimize(get_problem(name, n_obj), algorithm, seed=1, progress=False).population
        return end.F, end.feasible, "one run"
    end = load_median(name, n_obj, algorithm)
    return end.F, end.feasible, "median run of 30, by IGD"


def failures() -> Explorer:
    def draw(panels: Panels, rival: str) -> str:
        name, n_obj = FAILURES[rival]
        front, said = get_problem(name, n_obj).pareto_front(), []
        for panel, who in zip(panels, (rival, "DP-NSGA-III"), strict=True):
            F, feasible, which = _end(name, n_obj, who)
            population_panel(panel, F, feasible, front, who, f"{who} on {name}\n{which}")
            said.append(f"{igd(F[feasible], front):.3g} for {who}")
        return f"{name} with {n_obj} objectives. The IGD is {' and '.join(said)}."

    return Explorer(
        "A problem on which each algorithm does badly",
        draw,
        {"rival": controls.choice("Algorithm", FAILURES, "MOEA/D-2WA")},
        lambda rival: (2, 1, projection(FAILURES[rival][1])),
        height=4.2,
    )
