"""The paper's Figures 2-12, computed. The lessons and `dpnsga3 figures` both call `figure`."""

from functools import cache

import numpy as np
import pandas as pd
from matplotlib.ticker import LogLocator, NullFormatter

from ..._arrays import Floats
from ...algorithm.p_norm import halley_iterates, p_norm
from ...optimize import ALGORITHMS
from ...problems import PROBLEMS, get_problem
from ...problems.landscapes import MW14_GAP
from ...study.episodes import KINDS, LATER, episode, load_episode
from ...study.measures import igd
from ...study.medians import load_median, rerun
from ...study.medians import median_runs as _median_runs
from ...study.stored import CELL, load_published, load_runs
from .palette import BLUE, GREEN, INK, MARKS, RED
from .plots import landscape, mark_mw14_gap, on_circle, population_panel, projection, thin_front
from .style import Panel, Picture, canvas, dots, frame, square

NUMBERS = range(2, 13)
INITIALS = ("N", "C", "DC", "MO", "DP")
INSTANCES = {
    4: ("C1DTLZ1", 3),
    5: ("C1DTLZ3", 15),
    6: ("C3DTLZ4", 3),
    7: ("DC1DTLZ1", 3),
    8: ("DC2DTLZ3", 15),
    9: ("DC3DTLZ3", 3),
    10: ("MW8", 15),
    11: ("MW14", 15),
}
_KNEE = 1.5  # where the front of MW14 ends, in all objectives but the last
# A lies on both the unit circle and f1 + f2 = 1.2; B on the circle alone; C on the line alone.
ABC = np.array([[0.6 + 0.14**0.5, 0.6 - 0.14**0.5], [0.5**0.5, 0.5**0.5], [0.45, 0.75]])


def figure(number: int, recompute: bool = False) -> Picture:
    """One of the paper's figures. With `recompute`, the runs that it shows are made again."""
    if number not in NUMBERS:
        raise ValueError(f"The figures are numbered 2 to 12; got {number!r}.")
    if number == 2:
        return contours()
    if number == 3:
        return roles_of_offspring2(recompute)
    return box_plots(stored_runs()) if number == 12 else final_populations(number, recompute)


@cache
def stored_runs() -> pd.DataFrame:
    return load_runs()


@cache
def median_runs() -> pd.DataFrame:
    return _median_runs(stored_runs())


def contour(p: float, size: float = 1) -> Floats:
    """The quarter of a p-norm's sphere that lies in objective space."""
    circle = on_circle(np.linspace(0, 90, 200))
    return size * circle / p_norm(circle, p)[:, None]


def name_points(panel: Panel, points: Floats, names: list[str]) -> None:
    dots(panel, points, ms=8)
    for point, name in zip(points, names, strict=True):
        backing = {"fc": "white", "ec": "none", "pad": 0.5}
        panel.annotate(
            name, point, xytext=(7, 7), textcoords="offset points", fontsize=11, bbox=backing
        )


def contours() -> Picture:
    picture, (left, right) = canvas("Figure 2: solutions on contours of the 1- and 2-norm", 2, 4.2)
    picture.shows = (
        "In (a), A and C lie on one straight contour, equally far from the linear front. B is on "
        "the same circle as A, but is farther from the front. In (b), Halley's method finds p = 2 "
        "for each of three points on a circle."
    )
    left.plot(*contour(1).T, color=INK, lw=3, label="Pareto front, f₁ + f₂ = 1")
    left.plot(*contour(1, 1.2).T, color=BLUE, ls="-.", label="1-norm = 1.2")
    for panel in (left, right):
        panel.plot(*contour(2).T, color=RED, ls="--", label="2-norm = 1")
    for point in ABC:
        left.plot(*np.array([point, point - (point.sum() - 1) / 2]).T, color=GREEN, lw=2.5)
    left.plot([], [], color=GREEN, lw=2.5, label="distance to the front")
    name_points(left, ABC, list("ABC"))
    square(left, "(a) A linear front needs the 1-norm", 1.3)

    points = on_circle([78.75, 45, 22.5])
    steps = (" → ".join(f"{p:.4g}" for p in halley_iterates(point)[:3]) for point in points)
    name_points(
        right, points, [f"{name}\np: {each}" for name, each in zip("DEF", steps, strict=True)]
    )
    square(right, "(b) Any point of a circular front gives p = 2", 1.3)
    for panel in (left, right):
        panel.set_xlim(right=1.62)
    picture.suptitle("Figure 2", weight="bold")
    return picture.with_key()


def roles_of_offspring2(recompute: bool = False) -> Picture:
    picture, panels = canvas("Figure 3: Offspring2 brings diversity and convergence", 2, 5.7)
    picture.shows = (
        "In (a), Population1 is in one of four feasible regions, and offspring of Population2 "
        "appear in the region at the other end. In (b), Population1 lies along the outer edge of "
        "an infeasible band, and an offspring of Population2 appears on the other side of it."
    )
    views = {
        "diversity": ("(a) Diversity: MW8, ε off", 1.5),
        "convergence": ("(b) Convergence: C1DTLZ3", 8),
    }
    for panel, (name, (title, limit)) in zip(panels, views.items(), strict=True):
        stored = load_episode(name)
        seen = episode(name, int(stored["seed"])) if recompute else stored
        title += f"\nseed {seen['seed']}, generation {seen['generation']}"
        title += f"\n({stored['runs_with_leap']} of 30 runs have such a jump)"
        landscape(panel, get_problem(KINDS[name].problem, 2), title, limit)
        later = f"Population1, {LATER} generations later"
        dots(panel, seen["later"], label=later, color=BLUE, mfc="white", ms=6)
        dots(panel, seen["main"], "Population1", "Population1", ms=7, mec="w", mew=0.6, zorder=4)
        dots(panel, seen["brood1"], label="Offspring1", color=BLUE, marker="+", mew=1, ms=7)
        dots(panel, seen["auxiliary"], "Population2", "Population2", ms=7)
        dots(panel, seen["brood2"], label="Offspring2", color=RED, marker="x", mew=1)
        jump = "the jump, made by Offspring2"
        dots(panel, seen["leaps"], label=jump, color=RED, marker="*", ms=18, mec=INK, mew=1)
    picture.suptitle("Figure 3: real runs, M = 2, N = 20", weight="bold")
    return picture.with_key(3)


def final_populations(number: int, recompute: bool = False) -> Picture:
    name, n_obj = INSTANCES[number]
    title = f"Figure {number}: {name}, M = {n_obj}"
    picture, panels = canvas(title, 5, 6.2 if n_obj == 3 else 5.6, 2, projection(n_obj))
    picture.shows = "Each algorithm's final population, " + (
        "as points over the Pareto front." if n_obj == 3 else "with one line for each solution."
    )
    front = get_problem(name, n_obj).pareto_front()
    printed = load_published().query("metric == 'igd'").set_index(CELL)["mean"]
    values = stored_runs().groupby(CELL).igd
    for panel, algorithm in zip(panels, ALGORITHMS, strict=True):
        cell = (name, n_obj, algorithm)
        final = rerun(median_runs().loc[cell]) if recompute else load_median(*cell)
        ours = values.get_group(cell)
        heading = f"{algorithm}: IGD {igd(final.F[final.feasible], front):#.3g}"
        heading += f"\nmean {ours.mean():#.3g}, paper {printed[cell]:#.3g}"
        if ours.isna().any():
            heading += f"\n{ours.isna().sum()} of {len(ours)} runs failed"
        population_panel(panel, final.F, final.feasible, front, algorithm, heading)
        panel.title.set_fontsize(10)
        if name == "MW14":
            mark_mw14_gap(panel, n_obj)
            panel.set_yscale("function", functions=(_shortened, _restored))
            ticks = [0, *MW14_GAP, _KNEE, 5]
            panel.set_yticks(ticks, [f"{x:.3g}" for x in np.round(ticks, 2)])

    note = picture.add_subplot(panels[0].get_gridspec()[1, 2])
    note.axis("off")
    source = "RECOMPUTED" if recompute else "STORED"
    gap = f"\nDotted: a gap in it.\nAbove {_KNEE}, the scale\nis compressed."
    text = (
        f"{source} RUNS\n\nEach panel is the run of\nmedian IGD, out of {len(ours)}\n"
        "(failed runs left out).\n"
        "Lower IGD is better.\n\nGrey: Pareto front" + ("." if n_obj == 3 else "\n(its range).")
        + (gap if name == "MW14" else "\nScales differ by panel.")
    )  # fmt: skip
    note.text(0, 0.5, text, va="center", fontsize=10, transform=note.transAxes, in_layout=False)
    picture.suptitle(title, weight="bold")
    return picture


def _shortened(y: Floats) -> Floats:
    """Figure 11's scale, on which the last objective's long range does not flatten the others."""
    return np.minimum(y, _KNEE + (y - _KNEE) / 8)


def _restored(y: Floats) -> Floats:
    return np.maximum(y, _KNEE + (y - _KNEE) * 8)


def box_plots(runs: pd.DataFrame) -> Picture:
    title = "Figure 12: IGD over 30 stored runs, M = 15"
    runs = runs.query("n_obj == 15")
    failed = (runs.n_feasible == 0).groupby([runs.problem, runs.algorithm]).sum()
    runs = runs.dropna(subset="igd")
    names = [name for name in PROBLEMS if name in set(runs.problem)]  # DC3DTLZ1 has no front here
    picture, panels = canvas(title, len(names), 8.6, rows=4)
    picture.shows = (
        "Box plots of the five algorithms' IGD, with one panel for each problem. DP-NSGA-III's "
        "box is often flat, and MOEA/D-2WA's is often the lowest."
    )
    for panel, name in zip(panels, names, strict=True):
        for place, algorithm in enumerate(ALGORITHMS):
            values = runs.igd[(runs.problem == name) & (runs.algorithm == algorithm)]
            colour, marker = MARKS[algorithm].values()
            panel.boxplot(
                values,
                positions=[place],
                widths=0.62,
                patch_artist=True,
                boxprops={"facecolor": colour, "edgecolor": colour},
                medianprops={"color": INK},
                flierprops={"marker": marker, "mec": colour, "ms": 4},
            )
            panel.plot([], [], ls="", label=f"{INITIALS[place]}: {algorithm}", **MARKS[algorithm])
        counts = zip(INITIALS, failed[name].reindex(ALGORITHMS, fill_value=0), strict=True)
        left_out = ", ".join(f"{who} {count}" for who, count in counts if count)
        below = f"failed runs: {left_out}" if left_out else thin_front(name, 15)
        frame(panel, name, below, "IGD", xticks=range(5), xticklabels=INITIALS)
        panel.xaxis.label.set(color=RED, fontsize=9)
        low, high = runs.igd[runs.problem == name].agg(["min", "max"])
        if high > 10 * low:
            panel.set(yscale="log", ylabel="IGD (log scale)")
            panel.yaxis.set(major_locator=LogLocator(subs=(1, 3)), minor_formatter=NullFormatter())
            panel.yaxis.set_major_formatter("{x:g}")
    picture.suptitle(title, weight="bold")
    return picture.with_key(3)
