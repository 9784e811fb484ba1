"""Lesson 04: reference directions, normalising and niching."""

import numpy as np
from matplotlib.patches import Rectangle

from ...._arrays import Floats
from ....algorithm.directions import associate, reference_directions, unit_directions
from ....algorithm.niching import niching_order
from ....algorithm.normalise import asf_extremes, normalising_scale
from ....algorithm.variation import crossover, mutate
from ....problems.lattice import das_dennis, most_divisions
from ...drawing.controls import Stepper, factor, slider, switch
from ...drawing.explorer import Explorer
from ...drawing.palette import BLUE, GREEN, GREY, INK, PALE, RED
from ...drawing.plots import on_circle, segments
from ...drawing.style import Panel, Panels, Picture, canvas, diagram, dots, frame, square, subscript
from .exercises import BROKEN_FRONT, REACH, as_rays, closest_in_each_niche

RAYS = unit_directions(2, 6)
# Three objectives with different ranges. The first three rows are the extreme points.
CANDIDATES = np.array(
    [
        [6, 1.8, 3],
        [2, 4.2, 4.6],
        [3, 1, 9.4],
        [4.5, 3.2, 3.4],
        [5, 1.4, 6.2],
        [2.4, 3, 7],
        [3.2, 2.1, 8],
        [3.2, 3.7, 4.8],
    ]
)


def _draw_directions(panel: Panel, reach: float, names: bool = False) -> None:
    segments(
        panel, 0 * RAYS, reach * RAYS, color=GREY, lw=0.8, label="reference direction", zorder=1
    )
    if names:
        for k, end in enumerate(RAYS):
            panel.text(*(end * (reach + 0.05)), str(k + 1), ha="center", va="center")


def _niche_frame(panel: Panel, title: str, **settings: object) -> None:
    frame(panel, title, "niche", "", xlim=(0.4, 6.6), xticks=range(1, 7), **settings)


def lottery() -> Picture:
    picture, panels = canvas("Random choice loses diversity, and niching keeps it", 2)
    picture.shows = (
        "Most candidates form one cluster on a concave front. The six that are chosen at random "
        "are in that cluster. The six chosen by reference directions run from end to end."
    )
    rng = np.random.default_rng(84)
    F = on_circle([*rng.normal(62, 7, 34), 1, 13, 24, 35, 78, 89])
    niched = niching_order(*associate(F, RAYS), np.zeros(6, dtype=np.int64), rng)[:6]
    _draw_directions(panels[1], 1.1)
    choices = {"Six chosen at random": rng.permutation(40)[:6], "One for each direction": niched}
    for panel, (title, kept) in zip(panels, choices.items(), strict=True):
        dots(panel, F, label="candidate (none dominates another)", color=GREY, ms=4)
        dots(panel, F[kept], "Population1", "kept", ms=10, mec="white", mew=1)
        square(panel, title, 1.15)
    return picture.with_key()


def _lattice(panel: Panel, W: Floats, outer: int) -> None:
    """The directions as lines, as points of a triangle, or, beyond three objectives, as a table."""
    n_obj, centred = W.shape[1], {"ha": "center", "va": "center"}
    if n_obj == 2:
        title, corners = "The reference directions", np.array([[1.1, -0.9], [-0.9, 1.1]])
        for end in W @ corners:
            panel.plot([-0.9, end[0]], [-0.9, end[1]], color=GREY, lw=0.5)
    elif n_obj == 3:
        title = "The reference points"
        corners = np.array([[-1.1, -0.85], [1.1, -0.85], [0, 1.05]])
        panel.fill(*corners.T, fill=False, color=PALE)
    if n_obj <= 3:
        inside = W.min(axis=1) > 1e-5
        dots(panel, W[~inside] @ corners, label="has a weight of 0", color=BLUE, mfc="white")
        dots(panel, W[inside] @ corners, color=BLUE)
        for j, corner in enumerate(corners, start=1):
            panel.text(*(1.14 * corner), f"f{subscript(j)}", **centred)
    else:
        title = "One column for each point; white is 0"
        x, y = np.linspace(-1.05, 1.3, len(W) + 1), np.linspace(1.2, -1.2, n_obj + 1)
        shown = np.ma.masked_less(W.T, 1e-5)
        for part, colours in [(slice(outer), "Blues"), (slice(outer, None), "Oranges")]:
            if (block := shown[:, part]).size:
                edges = x[part.start :][: block.shape[1] + 1]
                panel.pcolormesh(edges, y, block, cmap=colours, vmin=-0.3, vmax=1)
        for j, middle in enumerate((y[1:] + y[:-1]) / 2, start=1):
            panel.text(-1.18, middle, f"f{subscript(j)}", fontsize=9, **centred)
    diagram(panel, title, xlim=(-1.35, 1.35), ylim=(-1.25, 1.3), aspect="equal")


def directions() -> Explorer:
    def draw(panels: Panels, n_obj: int, n: int) -> str:
        W, H = reference_directions(n_obj, n), most_divisions(n_obj, n)
        outer, used = len(das_dennis(n_obj, H)), (W > 1e-5).sum(axis=1)
        _lattice(panels[0], W, outer)
        sizes = np.arange(1, n_obj + 1)
        first, second = (np.bincount(u, minlength=n_obj + 1)[1:] for u in np.split(used, [outer]))
        panels[1].bar(sizes, first, color=BLUE, label="lattice")
        if second.any():
            panels[1].bar(sizes, second, bottom=first, color=RED, hatch="//", label="inner lattice")
        for size, count in zip(sizes, first + second, strict=True):
            panels[1].text(size, count, str(count or ""), ha="center", va="bottom")
        frame(
            panels[1],
            "How many weights are above 0?",
            "number of weights above 0",
            "reference points",
            xlim=(0.4, n_obj + 0.6),
            ylim=(0, 1.12 * (first + second).max()),
            xticks=sizes,
            yticks=[],
        )
        extra = f" An inner lattice adds {len(W) - outer}." if len(W) > outer else ""
        return (
            f"H = {H} gives {outer} reference points, of which {first[-1]} give every objective a "
            f"weight above 0.{extra}"
        )

    controls = {"n_obj": slider("Objectives M", 2, 15, 3), "n": slider("Population N", 16, 300, 92)}
    return Explorer("Reference directions", draw, controls, height=3.7)


def ideal_and_nadir() -> Picture:
    picture, panels = canvas("The ideal and nadir points, before and after normalisation", 2, 3.7)
    picture.shows = (
        "A Pareto front runs from (2, 50) to (6, 10). Its ideal point is (2, 10), and its nadir "
        "point is (6, 50). Normalisation moves them to (0, 0) and (1, 1)."
    )
    front = [2, 10] + on_circle(np.linspace(0, 90, 60)) * [4, 40]
    dominated = np.array([[7.3, 30], [3.5, 62], [6.8, 60]])
    ideal, nadir = front.min(axis=0), front.max(axis=0)
    views = {"As measured": (0, 1), "Normalised": (ideal, nadir - ideal)}
    for panel, (title, (shift, scale)) in zip(panels, views.items(), strict=True):
        low, high = (ideal - shift) / scale, (nadir - shift) / scale
        panel.add_artist(Rectangle(low, *(high - low), fill=False, color=GREY, ls=":"))
        panel.plot(*((front - shift) / scale).T, color=INK, lw=2, label="Pareto front")
        dots(panel, (dominated - shift) / scale, label="dominated solution", color=GREY, ms=6)
        dots(panel, low, label="ideal point", marker="*", ms=15)
        dots(panel, high, label="nadir point", color=RED, marker="v", ms=11)
        for point in (low, high):
            text = f"({point[0]:.0f}, {point[1]:.0f})"
            panel.annotate(text, point, xytext=(8, 6), textcoords="offset points")
        frame(panel, title)
    panels[0].set(xlim=(0, 8), ylim=(0, 70))
    panels[1].set(xlim=(-0.15, 1.5), ylim=(-0.15, 1.5))
    return picture.with_key()


def plane() -> Picture:
    label = "The ideal point, the extreme points and their plane, before and after normalising"
    picture, panels = canvas(label, 2, 4.6)
    picture.shows = (
        "A triangle through three extreme points cuts the axes at 5, 4 and 8 from the ideal point "
        "(2, 1, 3). After normalising it cuts each at 1 from the origin."
    )
    ideal = CANDIDATES.min(axis=0)
    extremes = asf_extremes(CANDIDATES - ideal)
    scale = normalising_scale(CANDIDATES - ideal, extremes)
    flatten = np.array([[-0.8, -0.5], [0.95, -0.4], [0, 1]])  # where each axis points on the page
    views = [
        ("As measured", ideal, scale, scale / 6.5),
        ("Normalised", np.zeros(3), np.ones(3), np.full(3, 0.9)),
    ]
    for panel, (title, origin, cuts, lengths) in zip(panels, views, strict=True):
        corners = lengths[:, None] * flatten
        points = (CANDIDATES - ideal) / scale @ corners
        panel.fill(
            *corners.T, color=BLUE, alpha=0.13, lw=0, label="plane through the extreme points"
        )
        for j, (corner, way) in enumerate(zip(corners, flatten, strict=True)):
            tip = corner + 0.25 * way
            panel.annotate("", tip, (0, 0), arrowprops={"arrowstyle": "->", "color": GREY})
            panel.text(*(tip + 0.07 * way), f"f{subscript(j + 1)}", ha="center", va="center")
            offset = [(-0.1, 0.06), (0.05, 0.06), (0.08, 0)][j]
            panel.text(
                *(corner + offset), f"{cuts[j]:.3g}", color=GREEN, weight="bold", fontsize=12
            )
        where = ", ".join(f"{value:g}" for value in origin)
        panel.text(0, -0.1, f"({where})", ha="center", va="top", fontsize=9)
        dots(panel, points, "Population1", "candidate", ms=6)
        dots(panel, (0, 0), label="ideal point", marker="*", ms=15)
        dots(panel, points[extremes], label="extreme point", color=RED, mfc="none", ms=13, mew=2)
        dots(panel, corners, label="intercept", color=GREEN, marker="D", ms=7)
        diagram(panel, title, xlim=(-1.1, 1.25), ylim=(-0.7, 1.6), aspect="equal")
    return picture.with_key(3)


def normalising() -> Explorer:
    def draw(panels: Panels, stretch: float, normalise: bool) -> str:
        T = on_circle(np.linspace(0, 90, 24)) * [1, stretch]
        scale = normalising_scale(T, asf_extremes(T)) if normalise else np.full(2, T.max())
        counts = np.bincount(associate(T / scale, RAYS)[0], minlength=6)
        _draw_directions(panels[0], 1.1, names=True)
        dots(panels[0], T / scale, "Population1", "solution")
        title = "Normalised" if normalise else "Not normalised"
        names = (f"f₁ ÷ {scale[0]:.3g}", f"f₂ ÷ {scale[1]:.3g}")
        square(panels[0], title, 1.25, *(name.removesuffix(" ÷ 1") for name in names))
        panels[1].bar(np.arange(1, 7), counts, color=BLUE)
        _niche_frame(panels[1], "Solutions nearest to each direction", ylim=(0, 25))
        panels[1].set_xlabel("reference direction")
        return (
            f"f₁ runs up to 1, and f₂ up to {stretch:.3g}. The solutions use {(counts > 0).sum()} "
            f"of the 6 reference directions. Direction {counts.argmax() + 1} is the nearest for "
            f"{counts.max()} of the {len(T)} solutions, and no direction has more."
        )

    controls = {
        "stretch": factor("Multiply f₂ by", -2, 2, 1),
        "normalise": switch("Normalise", False),
    }
    return Explorer("Normalising the objectives", draw, controls, height=3.7)


def foot() -> Picture:
    picture, (panel,) = canvas("A point's projection and perpendicular distance", 1, 3.3)
    picture.shows = (
        "The reference direction runs through w = (0.5, 0.5). A line of length 0.42 from "
        "f = (0.9, 0.3) meets it at a right angle, at (0.6, 0.6)."
    )
    f, w = np.array([0.9, 0.3]), np.array([0.5, 0.5])
    end = f @ w / (w @ w) * w
    panel.plot([0, 0.85], [0, 0.85], color=GREY, lw=1)
    panel.plot(*np.array([f, end]).T, color=RED, lw=2)
    panel.plot(*(end + 0.035 * np.array([[1, -1], [2, 0], [1, 1]])).T, color=INK, lw=0.8)
    dots(panel, f, "Population1", ms=9)
    dots(panel, w, marker="s", ms=6)
    dots(panel, end, color=RED, mfc="white", ms=8, mew=2)
    for name, point, side in [("f", f, 1), ("w", w, -1), ("projection", end, -1)]:
        text, align = f"{name} = ({point[0]:g}, {point[1]:g})", "left" if side > 0 else "right"
        panel.text(point[0] + 0.04 * side, point[1], text, ha=align)
    panel.text(0.78, 0.47, f"perpendicular distance {np.linalg.norm(f - end):.2f}", color=RED)
    frame(panel, "", xlim=(-0.15, 1.55), ylim=(0, 0.85), aspect="equal")
    return picture


def picks() -> Explorer:
    accepted = on_circle([82, 70, 55, 2], 0.5)
    last = on_circle([85.9, 83.2, 73, 60, 52, 41, 35, 29, 6], 1)
    before = np.bincount(associate(accepted, RAYS)[0], minlength=6)
    niche, distance = associate(last, RAYS)

    def draw(panels: Panels, step: int, seed: int) -> str:
        order = niching_order(niche, distance, before, np.random.default_rng(seed))
        done = order[:step]
        added = np.bincount(niche[done], minlength=6)
        _draw_directions(panels[0], 1.15, names=True)
        for point, ray in zip(last, RAYS[niche], strict=True):
            panels[0].plot(*np.array([point, point @ ray * ray]).T, color=INK, lw=0.8)
        dots(panels[0], accepted, label="already accepted", marker="s", ms=7)
        dots(panels[0], last, label="last front", color=GREY, mfc="white", ms=8)
        dots(panels[0], last[done], "Population1", "picked", ms=8)
        dots(panels[0], last[done[-1:]], label="newest pick", color=RED, mfc="none", ms=16, mew=2)
        square(panels[0], "Normalised objectives", 1.3)
        panels[1].bar(np.arange(1, 7), before, color=INK)
        panels[1].bar(
            np.arange(1, 7), added, bottom=before, color=BLUE, hatch="..", edgecolor="white", lw=0
        )
        _niche_frame(panels[1], f"Niche counts, seed {seed}", ylim=(0, 4.3), yticks=range(5))
        if not step:
            return "No candidate is picked yet. The squares give each niche its starting count."
        k = niche[done[-1]]
        held = before[k] + added[k] - 1
        how = "one of its candidates at random" if held else "its closest candidate"
        return (
            f"Pick {step} goes to niche {k + 1}. Its count was {held}, the lowest among the niches "
            f"that still had a candidate, so it takes {how}."
        )

    controls = {
        "step": Stepper("Pick", len(last), 0, pause_ms=1800),
        "seed": slider("Seed", 1, 10, 1),
    }
    return Explorer("Niching, one pick at a time", draw, controls, height=3.8, key_columns=5)


def broken_front(rays: object) -> Picture:
    """The front of the lesson's last task, and the survivors that six `rays` would keep."""
    picture, (panel,) = canvas("Six reference directions and a disconnected front", 1, 4.6)
    picture.shows = (
        "The front is three pieces of a quarter circle: a short one by the f₂ axis, a longer one "
        "from about (0.4, 0.9) to (0.8, 0.6), and a short one by the f₁ axis."
    )
    rays = as_rays(rays)
    kept, gaps = closest_in_each_niche(rays)
    ends = 1.1 * rays / np.linalg.norm(rays, axis=1, keepdims=True)
    segments(panel, 0 * ends, ends, color=GREY, lw=0.8, label="reference direction")
    far = gaps > REACH
    dots(panel, BROKEN_FRONT[~far], label="candidate", color=GREY, ms=3.5)
    dots(panel, BROKEN_FRONT[far], label="too far from a survivor", color=RED, marker="x", mew=1.3)
    dots(panel, BROKEN_FRONT[kept], "Population1", "survivor", ms=9)
    square(panel, f"Largest distance to a survivor: {gaps.max():.3f}", 1.12)
    panel.set(xticks=np.arange(0, 1.1, 0.1), yticks=np.arange(0, 1.1, 0.1))
    panel.tick_params(labelsize=8)
    panel.grid(color=PALE, lw=0.5)
    return picture.with_key()


def variation() -> Explorer:
    """Where SBX and mutation put offspring. Release 1.2.0's copy of the lesson shows it."""

    def draw(panels: Panels, gap: float, eta_c: int, eta_m: int) -> str:
        rng, n, bins = np.random.default_rng(0), 10_000, np.linspace(0, 1, 102)
        a, b = np.full((n, 1), 0.5 - gap / 2), np.full((n, 1), 0.5 + gap / 2)
        children = crossover(a, b, rng, eta_c)
        children = children[children != np.vstack([a, b])].clip(0, 1)
        mutants = mutate(a, np.zeros(1), np.ones(1), rng, eta_m)[:, 0]
        shown = [("SBX", children, [a[0, 0], b[0, 0]]), ("Mutation", mutants, [a[0, 0]])]
        for panel, (title, values, parents) in zip(panels, shown, strict=True):
            panel.stairs(
                100 * np.histogram(values, bins)[0] / len(values),
                bins,
                fill=True,
                color=BLUE,
                label="offspring",
            )
            panel.vlines(parents, 0, 30, color=INK, ls="--", lw=1, label="parent")
            frame(
                panel,
                title,
                "value of one variable",
                "per cent of offspring",
                xlim=(0, 1),
                ylim=(0, 30),
            )
        moved = (
            np.median(np.minimum(abs(children - a[0]), abs(children - b[0]))),
            np.median(abs(mutants - a[0])),
        )
        return (
            f"Half of the crossed values land within {moved[0]:.2g} of a parent, "
            f"and half of the mutated within {moved[1]:.2g}."
        )

    controls = {
        "eta_c": slider("SBX η", 1, 50, 20),
        "eta_m": slider("Mutation η", 1, 50, 20),
        "gap": slider("Gap between parents", 0.05, 0.9, 0.5, 0.05),
    }
    return Explorer("Where offspring land", draw, controls, height=3.2)
