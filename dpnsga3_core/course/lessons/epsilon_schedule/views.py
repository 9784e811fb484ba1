"""Lesson 03: the ε schedule, on DC2DTLZ1 with Population1 alone."""

from functools import cache, lru_cache, partial

import numpy as np

from .... import DPNSGA3, Generation, get_problem, minimize
from ...._arrays import Floats
from ....algorithm.epsilon import epsilon
from ....textbook import violation
from ...drawing import controls
from ...drawing.explorer import Explorer
from ...drawing.palette import BLUE, FEASIBLE, GREEN, INFEASIBLE, INK, ORANGE, SKY
from ...drawing.plots import slice_through
from ...drawing.style import Panels, Picture, canvas, dots, frame, log_ticks, square
from .exercises import VALLEY_FLOOR, distance

FLAT, PROBLEM = get_problem("DC2DTLZ1", 2), get_problem("DC2DTLZ1", 3)  # as drawn; as stored
_N, _BUDGET = 100, 60_000


@cache
def _first_constraints() -> Floats:
    """G0: the constraints of a random initial population."""
    return FLAT.evaluate(np.random.default_rng(1).random((1000, FLAT.n_var)))[1]


def _profile(far: float) -> tuple[Floats, Floats]:
    """Distances from the front up to `far`, and the cv at each."""
    g = np.linspace(0, far * np.sqrt(8), 1600)
    F, G = FLAT.at(np.zeros((len(g), 1)), g)
    return distance(F), violation(G, _first_constraints())


@lru_cache(maxsize=64)
def _trace(seed: int, steepness: float = 20, midpoint: float = 0.4, cutoff: float = 0) -> Floats:
    """A row for every third generation: progress, median distance, ε and the feasible share."""
    rows = []

    def note(step: Generation) -> None:
        if step.number % 3 == 0 or step.n_evals == _BUDGET:
            far = np.median(distance(step.main.F))
            rows.append((step.n_evals / _BUDGET, far, step.epsilon, step.main.feasible.mean()))

    schedule = partial(epsilon, steepness=steepness, midpoint=midpoint, cutoff=cutoff)
    algorithm = DPNSGA3(epsilon=schedule, auxiliary=False)
    minimize(
        FLAT, algorithm, pop_size=_N, max_evals=_BUDGET, seed=seed, callback=note, progress=False
    )
    return np.array(rows)


def valleys() -> Picture:
    picture, (left, right) = canvas("Feasibility first gets stuck in local minima of cv", 2, 3.5)
    picture.shows = (
        "The constraint violation goes up and down in waves. The first two local minima are 0, and "
        "the later ones rise to 0.25. Six runs start at a distance of about 200. Most end there."
    )
    far, cv = _profile(2.0)
    left.plot(far, cv, color=INK)
    dots(left, np.column_stack([far, cv])[cv == 0], color=GREEN, marker="s", label="feasible")
    left.axhline(VALLEY_FLOOR, color=BLUE, lw=1, ls=":")
    left.text(1.5, 0.12, "local minima", ha="center")
    left.text(1.55, 0.78, "peaks", ha="center")
    ticks = {"yticks": [0, 0.25, 0.5, 0.75], "ylim": (-0.04, 0.85)}
    frame(left, "Constraint violation", "distance to the Pareto front", "cv", **ticks)
    seeds = np.arange(1, 7)
    first, last = np.array([_trace(seed)[[0, -1], 1] for seed in seeds.tolist()]).T
    right.hlines(seeds, first, last, color=ORANGE, lw=1)
    dots(right, np.column_stack([first, seeds]), label="start of a run", mfc="none", ms=12)
    dots(
        right,
        np.column_stack([last, seeds]),
        label="end of the run",
        color=ORANGE,
        marker="D",
        ms=6,
    )
    x, span = "distance to the Pareto front", {"xlim": (-8, 260), "ylim": (6.6, 0.4)}
    frame(right, "Six runs with feasibility first", x, "seed", yticks=seeds, **span)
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
        dots(curve, (progress, bound), color=BLUE, ms=10)
        frame(
            curve,
            "The schedule",
            "fraction of the budget used",
            "ε",
            xlim=(-0.02, 1.02),
            ylim=(-0.02, 0.55),
        )
        colours = {"feasible": FEASIBLE, "ε-feasible only": SKY, "ε-infeasible": INFEASIBLE}
        levels = [-1, 1e-12, max(bound, 2e-12), 2]
        region.contourf(f1, f2, cv, levels, colors=list(colours.values()))
        for label, colour in colours.items():
            region.fill([], [], color=colour, label=label)
        region.plot([0, 0.5], [0.5, 0], color=INK, label="Pareto front")
        square(region, "DC2DTLZ1, M = 2", 1.5)
        state = "ε-feasible" if bound >= VALLEY_FLOOR else "not ε-feasible"
        return f"cv₀ = {cv0:.2f} and ε = {bound:.2g}. The distant local minima are {state}."

    time = controls.slider("Budget used", 0, 1, 0.43, 0.01)
    return Explorer("The ε schedule", draw, {"progress": time, **controls.schedule()})


def _ending(rows: Floats) -> str:
    _, far, _, feasible = rows[-1]
    where = "on the Pareto front" if far < 0.02 else f"at a distance of {far:.3g}"
    return f"ends {where}, with {feasible:.0%} of its members feasible"


def run_it() -> Explorer:
    def draw(panels: Panels, seed: int, **shape: float) -> str:
        tolerant, strict = _trace(seed, **shape), _trace(seed)
        runs = [("with ε", tolerant, BLUE, "-"), ("feasibility first", strict, ORANGE, "--")]
        for label, rows, colour, dashes in runs:
            progress, far, bound, _ = rows.T
            panels[0].plot(progress, bound, color=colour, ls=dashes, lw=2, label=label)
            panels[1].plot(progress, np.maximum(far, 0.001), color=colour, ls=dashes, lw=2)
        panels[0].axhline(
            VALLEY_FLOOR, color=INK, lw=1, ls=":", label="cv of the distant local minima"
        )
        x = "fraction of the budget used"
        frame(panels[0], "The schedule", x, "ε", xlim=(0, 1), ylim=(-0.02, 0.55))
        frame(panels[1], "The population", x, "distance to the Pareto front", yscale="log")
        panels[1].set(xlim=(0, 1), ylim=(5e-4, 600))
        labels = ["≤ 0.001", "0.01", "0.1", "1", "10", "100"]
        log_ticks(panels[1], [0.001, 0.01, 0.1, 1, 10, 100], labels)
        return f"With ε, the run {_ending(tolerant)}. Feasibility first {_ending(strict)}."

    settings = controls.schedule(slow=True) | {"seed": controls.slider("Seed", 1, 10, 1, slow=True)}
    settings["midpoint"].value = 0.05
    return Explorer("Population1 alone on DC2DTLZ1", draw, settings, height=3.5)
