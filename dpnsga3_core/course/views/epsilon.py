"""Lesson 03: the ε schedule, on DC2DTLZ1 with Population1 alone."""

from functools import cache, lru_cache, partial

import numpy as np

from ... import DPNSGA3, Generation, get_problem, minimize
from ..._arrays import Floats
from ...algorithm.epsilon import epsilon
from ...algorithm.violation import violation
from .. import controls
from ..explorer import Explorer
from ..plots import slice_through
from ..style import (
    BLUE,
    FEASIBLE,
    GREEN,
    INFEASIBLE,
    INK,
    ORANGE,
    SKY,
    Panels,
    Picture,
    canvas,
    dots,
    frame,
    square,
)

FLAT, PROBLEM = get_problem("DC2DTLZ1", 2), get_problem("DC2DTLZ1", 3)


@cache
def _first_constraints() -> Floats:
    """G0: the constraints of a random first population."""
    return PROBLEM.evaluate(np.random.default_rng(1).random((92, PROBLEM.n_var)))[1]


def _cv_at(g: Floats) -> Floats:
    return violation(PROBLEM.at(np.zeros((len(g), 2)), g)[1], _first_constraints())


@lru_cache(maxsize=64)
def _trace(seed: int, steepness: float = 20, midpoint: float = 0.4, cutoff: float = 0) -> Floats:
    """A row for every fifth generation: progress, median distance g, and the feasible share."""
    rows, budget = [], PROBLEM.default_budget(92)

    def note(step: Generation) -> None:
        if step.number % 5 == 0 or step.n_evals == budget:
            g = np.median(
                2 * step.main.F.sum(axis=1) - 1
            )  # on DTLZ1, the objectives sum to (1 + g) / 2
            rows.append((step.n_evals / budget, g, step.main.feasible.mean()))

    schedule = partial(epsilon, steepness=steepness, midpoint=midpoint, cutoff=cutoff)
    algorithm = DPNSGA3(epsilon=schedule, auxiliary=False)
    minimize(PROBLEM, algorithm, seed=seed, callback=note, progress=False)
    return np.array(rows)


def valleys() -> Picture:
    picture, (left, right) = canvas(
        "Feasibility first stays in the valleys of the violation", 2, 3.5
    )
    g = np.linspace(0, 5, 1600)
    left.plot(g, _cv_at(g), color=INK)
    dots(
        left, np.column_stack([g, 0 * g])[_cv_at(g) == 0], color=GREEN, marker="s", label="feasible"
    )
    frame(left, "The violation near the front", "distance from the front", "cv")
    for seed in range(1, 7):
        progress, distance, _ = _trace(seed).T
        right.plot(progress, distance, color=ORANGE, ls="--", label="one feasibility-first run")
    frame(
        right,
        "Six runs on DC2DTLZ1",
        "share of the budget spent",
        "median distance",
        yscale="log",
        ylim=(0.01, 1500),
    )
    return picture.with_key()


def schedule() -> Explorer:
    F, G = slice_through(FLAT, 2.0)
    cv = violation(G, _first_constraints()).reshape(F.shape[:2])[:, [0, -1]]
    f1, f2 = F[:, [0, -1], 0], F[:, [0, -1], 1]  # the layers are straight: their two ends suffice
    cv0 = violation(_first_constraints(), _first_constraints()).mean()
    times = np.linspace(0, 1, 401)

    def draw(panels: Panels, progress: float, **shape: float) -> str:
        curve, region = panels
        bound = epsilon(progress, cv0, **shape)
        curve.plot(times, [epsilon(t, cv0, **shape) for t in times], color=BLUE, lw=2)
        dots(curve, np.array([[progress, bound]]), color=BLUE, ms=10)
        frame(
            curve,
            "The bound",
            "share of the budget spent",
            "ε",
            xlim=(-0.02, 1.02),
            ylim=(-0.02, 0.55),
        )
        colours = {"feasible": FEASIBLE, "ε-feasible only": SKY, "ε-infeasible": INFEASIBLE}
        region.contourf(
            f1, f2, cv, [-1, 1e-12, max(bound, 2e-12), 2], colors=list(colours.values())
        )
        for label, colour in colours.items():
            region.fill([], [], color=colour, label=label)
        region.plot([0, 0.5], [0.5, 0], color=INK, label="true front")
        square(region, "DC2DTLZ1, M = 2", 1.5)
        wider = bound > _cv_at(np.linspace(100, 101, 200)).min()
        return f"cv₀ = {cv0:.2f} and ε = {bound:.2g}. " + (
            "Every valley is ε-feasible, however far out. So the objectives decide, "
            "and pull inwards."
            if wider
            else "The far valleys are closed. Whoever is still out there is ranked by cv alone."
        )

    time = controls.slider("Budget spent", 0, 1, 0.3, 0.01)
    return Explorer("The ε schedule", draw, {**controls.schedule(), "progress": time})


def run_it() -> Explorer:
    def draw(panels: Panels, seed: int, **shape: float) -> str:
        words = []
        runs = [
            ("with ε", _trace(seed, **shape), BLUE, "-"),
            ("feasibility first", _trace(seed), ORANGE, "--"),
        ]
        for label, rows, colour, dashes in runs:
            progress, g, share = rows.T
            panels[0].plot(
                progress, np.maximum(g, 2e-3), color=colour, ls=dashes, lw=2, label=label
            )
            panels[1].plot(progress, 100 * share, color=colour, ls=dashes, lw=2)
            ending = (
                "on the front" if g[-1] < 0.05 else f"stuck at a median distance of {g[-1]:.3g}"
            )
            words.append(f"{label[0].upper()}{label[1:]}: {ending}, {share[-1]:.0%} feasible.")
        x = "share of the budget spent"
        frame(
            panels[0],
            "Distance from the front",
            x,
            "median distance",
            yscale="log",
            xlim=(0, 1),
            ylim=(1e-3, 1e3),
        )
        frame(panels[1], "Feasible members", x, "per cent", xlim=(0, 1), ylim=(-4, 104))
        panels[0].minorticks_off()
        return " ".join(words)

    seed = controls.slider("Seed", 1, 30, 1, slow=True)
    return Explorer(
        "Population1 alone on DC2DTLZ1",
        draw,
        {**controls.schedule(slow=True), "seed": seed},
        height=3.5,
    )
