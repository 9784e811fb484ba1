"""Lesson 07: what the populations exchange, and what happens without one of them."""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from .... import DPNSGA3, Generation, get_problem, minimize
from ...._arrays import Floats, Indices
from ....algorithm.epsilon import epsilon, no_epsilon
from ....study.stored import load_ablation, load_published
from ...browser.frames import median_distance
from ...drawing.controls import Stepper, choice, slider, switch
from ...drawing.explorer import Explorer
from ...drawing.palette import BLUE, GREY, INFEASIBLE, INK, RED
from ...drawing.plots import arrow, landscape, side_view
from ...drawing.style import Panel, Panels, Picture, canvas, diagram, dots, frame, log_ticks
from .family import generations

LIMITS = {"DC2DTLZ3": 3.0, "C1DTLZ3": 12.0, "DC3DTLZ3": 4.0}
ORIGINS: dict[int, dict[str, Any]] = {
    0: {"label": "initial population", "color": INK, "marker": "."},
    1: {"label": "from Offspring1", "color": BLUE, "marker": "o", "ms": 4.5},
    2: {"label": "from Offspring2", "color": RED, "marker": "X", "ms": 6},
}

_BAND = (4, 9)  # C1DTLZ3's infeasible distances from the origin, with three objectives
_TYPES = {"C1DTLZ3 (Type I)": 1.4, "DC1DTLZ3 (Type II)": 1.4, "C3DTLZ4 (Type III)": 2.3}


@lru_cache(maxsize=8)
def _frames(name: str, auxiliary: bool, tolerant: bool, seed: int) -> list[Generation]:
    """The first generation at or past each per cent of the budget."""
    problem, frames = get_problem(name, 3), list[Generation]()
    budget = problem.default_budget(92)

    def keep(step: Generation) -> None:
        while len(frames) <= 100 * step.n_evals // budget:
            frames.append(step)

    algorithm = DPNSGA3(auxiliary=auxiliary, epsilon=epsilon if tolerant else no_epsilon)
    minimize(problem, algorithm, seed=seed, callback=keep, progress=False)
    return frames


def alone() -> Picture:
    picture, panels = canvas("Population1 converges prematurely without Population2", 2)
    picture.shows = (
        "Rows of small feasible regions lie in a large infeasible region. One population alone "
        "ends on a row behind the Pareto front. With two populations, Population1 reaches it."
    )
    for panel, auxiliary in zip(panels, [False, True], strict=True):
        title = "Two populations" if auxiliary else "One population, with ε"
        landscape(panel, get_problem("DC3DTLZ3", 3), title, LIMITS["DC3DTLZ3"])
        final = _frames("DC3DTLZ3", auxiliary, True, 1)[-1].main.F
        dots(panel, side_view(final), "Population1", "final Population1")
    return picture.with_key()


def flow() -> Picture:
    picture, (panel,) = canvas("Figure 1: one generation of DP-NSGA-III", height=3.3)
    picture.shows = (
        "A flow chart. Each population chooses parents and produces offspring. Population1 then "
        "selects by ε, fronts and niching, and Population2 by fronts and survival score. Each "
        "selects from its old members and both groups of offspring."
    )
    steps = {  # by the height of a population's row
        1: (BLUE, "tournament\non ε and cv", "ε, fronts,\nniching"),
        0: (RED, "tournament\non front, score", "fronts,\nsurvival score"),
    }
    boxes, centred = {}, {"ha": "center", "va": "center"}
    for y, (colour, mating, survival) in steps.items():
        who = f"Population{2 - y}"
        held = {"boxstyle": "round,pad=0.6", "fc": "white", "ec": colour, "lw": 2.5}
        done = {"boxstyle": "square,pad=0.5", "fc": "white", "ec": INK, "lw": 1}
        for x, name in enumerate([who, mating, f"Offspring{2 - y}", survival, f"next\n{who}"]):
            boxes[x, y] = panel.text(x, y, name, bbox=done if x % 2 else held, **centred)
    for y, (colour, *_) in steps.items():
        for x in range(4):
            arrow(panel, boxes[x, y], boxes[x + 1, y], colour)
        arrow(panel, boxes[2, y], boxes[3, 1 - y], colour, lw=3)
        bend = f"arc3,rad={-0.26 if y else 0.26}"
        arrow(panel, boxes[0, y], boxes[3, y], colour, connectionstyle=bend)
        panel.text(1.5, 1.6 * y - 0.3, "the old members compete too", color=colour, **centred)
    title = "Figure 1: one generation. The thick arrows show the shared offspring."
    diagram(panel, title, xlim=(-0.5, 4.5), ylim=(-0.7, 1.7))
    return picture


def crossing(seed: int) -> tuple[Floats, Indices, Indices, Floats]:
    """Run on C1DTLZ3 until Population1 has a member past the band, and trace its lineage.

    Gives each ancestor's objectives, generation and side, and both populations' median distances.
    """
    medians = []
    for family in generations(get_problem("C1DTLZ3", 3), 32, 32_000, seed):
        medians.append(median_distance(family.F[[family.main, family.auxiliary]]))
        distances = np.linalg.norm(family.F[family.main], axis=1)
        if distances.min() <= _BAND[0]:
            break
    line = family.line(family.main[distances.argmin()])
    return family.F[line], family.born(line), family.side(line), np.array(medians)


def lineage(seed: int = 1) -> Picture:
    label = "The ancestors of the first solution that Population1 holds beyond the band"
    picture, (panel,) = canvas(label, height=4.3)
    picture.shows = (
        "A lineage moves towards the origin, generation by generation. Population1's median stops "
        "at distance 9, but the lineage continues through the band with Population2, and ends at "
        "a distance below 4."
    )
    F, born, side, medians = crossing(seed)
    line = np.column_stack([born, np.linalg.norm(F, axis=1)])
    panel.axhspan(*_BAND, color=INFEASIBLE, alpha=0.6, lw=0, label="infeasible band")
    for i, (colour, dashes) in enumerate([(BLUE, "-"), (RED, "--")]):
        name = f"Population{i + 1}'s median"
        panel.plot(medians[:, i], color=colour, ls=dashes, lw=1.2, alpha=0.7, label=name)
    panel.plot(*line.T, color=INK, lw=1, label="parent to offspring")
    for origin, look in ORIGINS.items():
        look = look | {"ms": 9}
        dots(panel, line[np.where(born > 0, side, 0) == origin], **look)
    dots(panel, line[-1], label="accepted by Population1", color=BLUE, mfc="none", ms=18, mew=2)
    inside = np.sum((line[:, 1] > _BAND[0]) & (line[:, 1] < _BAND[1]))
    title = f"One lineage: {len(line) - 1} ancestors, {inside} of them infeasible"
    frame(panel, title, "generation", "distance from the origin (log scale)", yscale="log")
    log_ticks(panel, [*_BAND, 30, 100])
    panel.set_ylim(bottom=2.8)
    return picture.with_key()


@lru_cache(maxsize=8)
def imports(name: str, seed: int) -> tuple[Floats, Generation]:
    """Each population's transfer rate in per cent, and the run's last generation.

    One row for each twentieth of a run with two objectives, and one column a population.
    """
    history = minimize(get_problem(name, 2), seed=seed, history=True, progress=False).history
    counts = np.zeros((20, 2, 3))  # part of the run, population, origin
    for now in history[1:]:
        for i, members in enumerate([now.main, now.auxiliary]):
            assert members is not None
            new = members.origin[members.born == now.number]
            counts[20 * (now.number - 1) // (len(history) - 1), i] += np.bincount(new, minlength=3)
    from_the_other = np.column_stack([counts[:, 0, 2], counts[:, 1, 1]])
    return 100 * from_the_other / counts.sum(axis=2).clip(1), history[-1]


def exchange() -> Explorer:
    def draw(panels: Panels, name: str, seed: int) -> str:
        problem = get_problem(name.split()[0], 2)
        shares, end = imports(problem.name, seed)
        assert end.auxiliary is not None
        panels[0].get_gridspec().set_width_ratios([2, 3])
        landscape(panels[0], problem, "The end of the run", _TYPES[name])
        dots(panels[0], end.auxiliary.F, color=RED, marker="x", ms=7, mew=0.8)
        dots(panels[0], end.main.F, "Population1", ms=3)
        panels[1].axhline(50, color=GREY, lw=0.8, ls=":")
        for i, dashes in enumerate(["-", "--"]):
            who = f"Population{i + 1}"
            line = np.column_stack([np.arange(2.5, 100, 5), shares[:, i]])
            dots(panels[1], line, who, who, ls=dashes, ms=6)
        title, y = "Survivors from the other population's offspring", "transfer rate (%)"
        frame(panels[1], title, "budget used (%)", y, xlim=(0, 100), ylim=(-3, 80))
        early, late = shares[:2].mean(axis=0), shares[10:].mean(axis=0)
        return " ".join(
            f"Population{i + 1}'s transfer rate is {early[i]:.0f}% in the first tenth of "
            f"the run, and {late[i]:.0f}% in the second half."
            for i in range(2)
        )

    controls = {
        "name": choice("Problem (M = 2)", _TYPES),
        "seed": slider("Seed", 1, 5, 1, slow=True),
    }
    return Explorer("The transfer rates during a run", draw, controls, height=3.9, key_columns=3)


def _by_origin(panel: Panel, F: Floats, origin: Indices, limit: float) -> None:
    """Draw the rarer origin on top. A member outside the axes is drawn hollow at their edge."""
    points = side_view(F)
    beyond = points.max(axis=1, keepdims=True) / (0.97 * limit)
    points, away = points / beyond.clip(1), beyond[:, 0] > 1
    for group, look in ORIGINS.items():
        born_there = origin == group
        look = look | {"zorder": 4 - born_there.mean()}
        dots(panel, points[born_there & ~away], **look, mec="white", mew=0.4)
        dots(panel, points[born_there & away], **look | {"label": "", "mfc": "none"})


def populations() -> Explorer:
    def draw(
        panels: Panels, spent: int, name: str, auxiliary: bool, tolerant: bool, seed: int
    ) -> str:
        frames, problem = _frames(name, auxiliary, tolerant, seed), get_problem(name, 3)
        now = frames[spent]
        for i, part in enumerate(["main", "auxiliary"]):
            who, members = f"Population{i + 1}", getattr(now, part)
            title = f"{who} (off)" if members is None else who
            landscape(panels[i], problem, title, LIMITS[name])
            panels[i].yaxis.set_label_coords(-0.21, 0.5)  # room for any problem's ticks
            if members is not None:
                _by_origin(panels[i], members.F, members.origin, LIMITS[name])
                radius = median_distance([getattr(each, part).F for each in frames])
                panels[2].plot(radius, color=[BLUE, RED][i], ls=["-", "--"][i], lw=2, label=who)
        panels[2].axvline(spent, color=INK, lw=1)
        frame(panels[2], "Median distance", "budget used (%)", "", yscale="log")
        panels[2].set(xlim=(0, 100), ylim=(0.8, 150))
        log_ticks(panels[2], [1, 3, 10, 100])
        main, distance = now.main, median_distance(now.main.F)
        away = (side_view(main.F) > 0.97 * LIMITS[name]).any(axis=1).sum()
        caption = (
            f"Generation {now.number}, ε = {now.epsilon:.2g}. Population1's median distance from "
            f"the origin is {distance:.2f} (the Pareto front is at 1), and "
            f"{main.feasible.sum()} of its {len(main)} members are feasible."
        )
        if away:
            caption += f" Members outside the axes, drawn hollow at the edge: {away}."
        return caption

    controls = {
        "spent": Stepper("Budget used (%)", 100, 15, pause_ms=350),
        "name": choice("Problem (M = 3)", LIMITS),
        "auxiliary": switch("Population2"),
        "tolerant": switch("ε"),
        "seed": slider("Seed", 1, 30, 1, slow=True),
    }
    return Explorer("Both populations through time", draw, controls, panels=3, height=3.7)


def successes(variants: list[str] | None = None) -> pd.DataFrame:
    """How many of the 30 stored runs at M = 3 came within 25% of DP-NSGA-III's published IGD."""
    runs = load_ablation().replace({"algorithm": {"DP-NSGA-III": "whole"}})
    printed = load_published().query(
        "metric == 'igd' and n_obj == 3 and algorithm == 'DP-NSGA-III'"
    )
    target = printed.set_index("problem")["mean"]
    good = runs.igd <= 1.25 * runs.problem.map(target)
    table = good.groupby([runs.problem, runs.algorithm]).sum().unstack()
    variants = variants or ["whole", "no epsilon", "no Population2", "neither"]
    return table.loc[target.index, variants].rename_axis(index=None, columns=None)
