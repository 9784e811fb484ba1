"""Lesson 04: reference directions, normalising, niching, and variation."""

import numpy as np

from ..._arrays import Floats
from ...algorithm.directions import associate, reference_directions, unit_directions
from ...algorithm.niching import niching_order
from ...algorithm.normalise import asf_extremes, normalising_scale
from ...algorithm.variation import crossover, mutate
from ...problems.lattice import das_dennis, most_divisions
from ..controls import Stepper, factor, slider, switch
from ..explorer import Explorer
from ..plots import parallel_lines
from ..style import (
    BLUE,
    GREY,
    INK,
    PALE,
    RED,
    Panel,
    Panels,
    Picture,
    canvas,
    dots,
    frame,
    square,
    subscript,
)

RAYS = unit_directions(2, 6)


def _arc(degrees: object, radius: float = 1) -> Floats:
    angles = np.radians(np.asarray(degrees))
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def _rays(panel: Panel, reach: float, names: bool = False) -> None:
    ends = np.stack([0 * RAYS, reach * RAYS, np.nan * RAYS], axis=1).reshape(-1, 2)
    panel.plot(*ends.T, color=GREY, lw=0.8, label="reference direction", zorder=1)
    for k, end in enumerate(RAYS if names else []):
        panel.text(*(end * (reach + 0.05)), str(k + 1), ha="center", va="center")


def _niche_frame(panel: Panel, title: str, **settings: object) -> None:
    frame(panel, title, "direction", "", xlim=(0.4, 6.6), xticks=range(1, 7), **settings)


def lottery() -> Picture:
    picture, panels = canvas("A lottery keeps the crowd, and niching keeps the spread", 2)
    rng = np.random.default_rng(84)
    F = _arc([*rng.normal(62, 7, 34), 1, 13, 24, 35, 78, 89])
    niched = niching_order(*associate(F, RAYS), np.zeros(6, dtype=np.int64), rng)[:6]
    _rays(panels[1], 1.1)
    for panel, title, kept in zip(
        panels, ["Six by lot", "Six by niching"], [rng.permutation(40)[:6], niched], strict=True
    ):
        dots(panel, F, label="candidate (none dominates another)", color=GREY, ms=4)
        dots(panel, F[kept], "Population1", "kept", ms=10, mec="white", mew=1)
        square(panel, title, 1.15)
    return picture.with_key()


def directions() -> Explorer:
    def draw(panels: Panels, n_obj: int, n: int) -> str:
        W, H = reference_directions(n_obj, n), most_divisions(n_obj, n)
        outer = len(das_dennis(n_obj, H))
        turns = np.pi / 2 + 2 * np.pi * np.arange(n_obj) / n_obj
        corners = np.column_stack([np.cos(turns), np.sin(turns)])
        panels[0].fill(*corners.T, fill=False, color=PALE)
        for j, corner in enumerate(corners, start=1):
            panels[0].text(*(1.15 * corner), f"f{subscript(j)}", ha="center", va="center")
        dots(panels[0], W[:outer] @ corners, label="lattice", color=BLUE, ms=4)
        dots(panels[0], W[outer:] @ corners, label="inner lattice", color=RED, marker="s", ms=3)
        frame(
            panels[0],
            "Each objective pulls to its corner",
            "",
            "",
            xlim=(-1.3, 1.3),
            ylim=(-1.3, 1.3),
            aspect="equal",
        )
        panels[0].axis("off")
        parallel_lines(panels[1], W[:outer], color=BLUE, alpha=0.4)
        parallel_lines(panels[1], W[outer:], color=RED, ls="--", alpha=0.4)
        ticks = range(1, n_obj + 1, 1 + n_obj // 9)
        frame(
            panels[1],
            "One line a direction",
            "objective",
            "weight",
            xlim=(1, n_obj),
            ylim=(0, 1.02),
            xticks=ticks,
        )
        inside = int((W[:outer].min(axis=1) > 1e-5).sum())
        extra = f" An inner lattice adds {len(W) - outer}." if len(W) > outer else ""
        return f"H = {H} gives {outer} directions, of which {inside} use every objective.{extra}"

    controls = {"n_obj": slider("Objectives M", 2, 15, 3), "n": slider("Population N", 16, 300, 92)}
    return Explorer("Reference directions", draw, controls)


def normalising() -> Explorer:
    def draw(panels: Panels, stretch: float, normalise: bool) -> str:
        T = _arc(np.linspace(0, 90, 24)) * [1, stretch]
        scale = normalising_scale(T, asf_extremes(T)) if normalise else np.full(2, T.max())
        counts = np.bincount(associate(T / scale, RAYS)[0], minlength=6)
        _rays(panels[0], 1.1, names=True)
        dots(panels[0], T / scale, "Population1", "solution")
        title = "Each divided by its intercept" if normalise else "Both on one raw scale"
        square(panels[0], title, 1.25, f"f₁ ÷ {scale[0]:.3g}", f"f₂ ÷ {scale[1]:.3g}")
        panels[1].bar(np.arange(1, 7), counts, color=BLUE)
        _niche_frame(panels[1], "Solutions nearest to each ray", ylim=(0, 25))
        return (
            f"f₁ runs up to 1 and f₂ up to {stretch:.3g}. They are divided by {scale[0]:.3g} and "
            f"{scale[1]:.3g}. Rays in use: {(counts > 0).sum()} of 6, "
            f"and the fullest holds {counts.max()}."
        )

    controls = {"stretch": factor("Multiply f₂ by", -2, 2, 10), "normalise": switch("Normalise")}
    return Explorer("Normalising the objectives", draw, controls, height=3.7)


def picks() -> Explorer:
    safe, last = _arc([82, 70, 55, 2], 0.5), _arc([85.9, 83.2, 73, 60, 52, 41, 35, 29, 6], 1)
    before = np.bincount(associate(safe, RAYS)[0], minlength=6)
    niche, distance = associate(last, RAYS)

    def draw(panels: Panels, step: int, seed: int) -> str:
        order = niching_order(niche, distance, before, np.random.default_rng(seed))
        done = order[:step]
        added = np.bincount(niche[done], minlength=6)
        _rays(panels[0], 1.15, names=True)
        dots(panels[0], safe, label="earlier front", marker="s", ms=7)
        dots(panels[0], last, label="last front", color=GREY, mfc="white", ms=8)
        dots(panels[0], last[done], "Population1", "picked", ms=8)
        dots(panels[0], last[done[-1:]], label="newest pick", color=RED, mfc="none", ms=16, mew=2)
        square(panels[0], "Normalised objectives", 1.3)
        panels[1].bar(np.arange(1, 7), before, color=INK)
        panels[1].bar(
            np.arange(1, 7), added, bottom=before, color=BLUE, hatch="..", edgecolor="white", lw=0
        )
        _niche_frame(panels[1], "Niche counts", ylim=(0, 4.3), yticks=range(5))
        if not step:
            return "The earlier front is in. Its members give each niche its starting count."
        k = niche[done[-1]]
        held = before[k] + added[k] - 1
        how = (
            "It was empty, so it takes its closest."
            if not held
            else f"It held {held}, so it takes one at random."
        )
        return f"Pick {step}: no niche with a candidate left is emptier than niche {k + 1}. {how}"

    controls = {
        "step": Stepper("Pick", len(last), 3, pause_ms=1800),
        "seed": slider("Seed", 1, 10, 1),
    }
    return Explorer("Niching, one pick at a time", draw, controls, height=3.8, key_columns=5)


def variation() -> Explorer:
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
                label="children",
            )
            panel.vlines(parents, 0, 30, color=INK, ls="--", lw=1, label="parent")
            frame(
                panel,
                title,
                "value of one variable",
                "per cent of children",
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
    return Explorer("Where children land", draw, controls, height=3.2)
