"""Lesson 00: two runs on C1DTLZ3, side by side."""

from bisect import bisect_right

import numpy as np

from .... import Result, get_problem, minimize
from ...._arrays import Floats
from ....study.measures import igd
from ...browser.frames import first_within
from ...drawing.controls import Stepper
from ...drawing.explorer import Explorer
from ...drawing.figures import name_points
from ...drawing.palette import INFEASIBLE, MARKS
from ...drawing.plots import landscape, side_view
from ...drawing.style import Panels, Picture, canvas, dots, frame, log_ticks

BAND, LIMIT = (4, 9), 12  # the radii between which C1DTLZ3 is infeasible at M = 3; the axes' end


def moat(F: Floats) -> Picture:
    """C1DTLZ3 from the side, with the rows of F lettered from A."""
    title = "C1DTLZ3 from the side"
    picture, (panel,) = canvas(
        f"{title}: an infeasible band surrounds the Pareto front", height=4.2
    )
    picture.shows = (
        "Quarter rings around the origin: the Pareto front at distance 1, a feasible region out to "
        "4, an infeasible band out to 9, and a feasible region beyond. A is on the Pareto front, "
        "B is in the band, and C is outside it."
    )
    limit = max(LIMIT, 1.1 * np.linalg.norm(F, axis=1).max())
    landscape(panel, get_problem("C1DTLZ3", 3), title, limit)
    name_points(panel, side_view(F), [chr(ord("A") + i) for i in range(len(F))])
    return picture.with_key()


def wading(result: Result, within: float = BAND[1] - 1) -> int:
    """The first generation with half of Population2 this near to the origin, or else the last."""
    generation = first_within(result.history, within)
    return result.n_generations if generation is None else generation


def stalling_seed() -> int:
    """The first seed with which NSGA-III stays outside the band. It may differ between CPUs."""
    problem = get_problem("C1DTLZ3", 3)
    runs = (minimize(problem, "NSGA-III", seed=seed, progress=False) for seed in range(1, 100))
    return next(run.seed for run in runs if igd(run.F, problem.pareto_front()) > BAND[0])


def race(*results: Result) -> Explorer:
    """Runs of C1DTLZ3 at M = 3, made with history=True, for older copies of the lesson."""
    problem = get_problem("C1DTLZ3", 3)
    if not results:
        seed = stalling_seed()
        names = ("NSGA-III", "DP-NSGA-III")
        results = tuple(minimize(problem, name, seed=seed, history=True) for name in names)
    if not all(run.history for run in results):
        raise ValueError("To play a run, make it with minimize(..., history=True).")
    spent = [[step.n_evals for step in run.history] for run in results]
    radii = [np.linalg.norm([step.main.F for step in run.history], axis=2) for run in results]
    typical = [np.median(radius, axis=1) for radius in radii]

    def draw(panels: Panels, generation: int) -> str:
        now, trend, words = spent[-1][generation], panels[-1], []
        for i, run in enumerate(results):
            t = max(bisect_right(spent[i], now) - 1, 0)
            step, radius, look = run.history[t], radii[i][t], MARKS[run.algorithm]
            landscape(panels[i], problem, run.algorithm, LIMIT)
            if step.auxiliary is not None:
                dots(panels[i], side_view(step.auxiliary.F), "Population2", "its Population2", ms=6)
            dots(panels[i], side_view(step.main.F), run.algorithm, run.algorithm, ms=4)
            trend.plot(spent[i], typical[i], color=look["color"])
            trend.plot(spent[i][t], typical[i][t], **look, ms=8)
            away = int((side_view(step.main.F) > LIMIT).any(axis=1).sum())
            words.append(
                f"{run.algorithm} has {(radius < BAND[0]).sum()} of {len(radius)} across the band"
                + (f" ({away} still outside the picture)." if away else ".")
            )
        trend.axhspan(*BAND, color=INFEASIBLE, zorder=0)
        frame(
            trend, "Median distance", "evaluations", "", xscale="log", yscale="log", ylim=(0.7, 200)
        )
        trend.set_xticks([100, 3000, 100_000], ["100", "3,000", "100,000"])
        trend.set_xlim(80, 200_000)
        log_ticks(trend, [1, *BAND, 100])
        return f"After {now:,} evaluations: " + " ".join(words)

    last = len(spent[-1]) - 1
    controls = {"generation": Stepper("Generation", last, value=last, pause_ms=120)}
    controls["generation"].layout.width = "880px"  # much happens in the first few generations
    title = "NSGA-III and DP-NSGA-III on C1DTLZ3"
    return Explorer(title, draw, controls, panels=len(results) + 1, height=3.6, key_columns=3)
