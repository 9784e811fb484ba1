"""Lesson 12: the plan of a generation, what bugs in the loop do, and the student's own run."""

import dataclasses
import os
from functools import cache
from typing import Any

import numpy as np
from IPython.display import display

from .... import DPNSGA3, Generation, Problem, get_problem, minimize, textbook
from ...._arrays import Floats
from ...._moved import RENAMED_OPTIONS, WithOldKeys
from ...browser import play
from ...browser.frames import median_distance
from ...checking.exercise import Answer
from ...checking.swapping import swapped
from ...drawing.controls import choice, slider
from ...drawing.explorer import Explorer
from ...drawing.palette import BLUE, INFEASIBLE, INK, MARKS, RED
from ...drawing.plots import arrow, landscape, side_view
from ...drawing.style import Panels, Picture, canvas, diagram, dots, frame, log_ticks
from . import crossing, stages
from .crossing import BAND, BUDGET, N

SEEDS = 6


def plan() -> Picture:
    """One generation as boxes and arrows, numbered by stage."""
    picture, (panel,) = canvas("The plan of one generation", height=3.7)
    picture.shows = (
        "A flow chart. 1: both populations start at random. 2: Offspring1 and Offspring2 are "
        "created and evaluated. 3: Population1 selects n survivors from its old members and all "
        "the offspring, using the constraints. 4: Population2 does the same, but ignores the "
        "constraints. 5: repeat."
    )
    diagram(panel, "", xlim=(0, 10), ylim=(-2.25, 2.25))

    def box(x: float, y: float, text: str, colour: str = INK) -> Any:
        edge = {"boxstyle": "round,pad=0.45", "facecolor": "white", "edgecolor": colour, "lw": 1.6}
        return panel.text(x, y, text, ha="center", va="center", bbox=edge, zorder=3)

    offspring = box(5.1, 0, "② create and evaluate\n2n offspring")
    rows = [
        (1, BLUE, "③ select n,\nusing constraints"),
        (-1, RED, "④ select n,\nignoring constraints"),
    ]
    for k, (y, colour, rule) in enumerate(rows, start=1):
        old = box(1.0, y, f"Population{k}\n① random at first", colour)
        keep = box(8.8, y, rule, colour)
        arrow(panel, old, offspring, colour)
        arrow(panel, offspring, keep)
        arrow(panel, old, keep, colour)
        arrow(panel, keep, old, colour, ls="--", connectionstyle=f"arc3,rad={0.2 * y}")
        panel.text(2.4, 0.28 * y, f"Offspring{k}", color=colour, ha="center", va="center")
        panel.text(5.1, 1.17 * y, "the old members compete too", ha="center", va="center")
        panel.text(4.9, 2.1 * y, "⑤ repeat", color=colour, ha="center", va="center")
    return picture


def _without_offspring2(G: Floats, G0: Floats) -> Floats:
    """Offspring2 comes last among Population1's candidates. A huge cv keeps it out."""
    return textbook.violation(G, G0) + 1e9 * (np.arange(len(G)) >= 2 * N)


WIRINGS = WithOldKeys(
    {
        "none": DPNSGA3(),
        "Population1 never sees Offspring2": DPNSGA3(violation=_without_offspring2),
        "ε is never lowered": DPNSGA3(epsilon=lambda progress, cv0: cv0),
    },
    renamed=RENAMED_OPTIONS,
)


@cache
def wired(slip: str, seed: int) -> tuple[Floats, Floats, Generation]:
    """A run's evaluations and both populations' median distances over time, and its end."""
    options: dict[str, Any] = {"pop_size": N, "max_evals": BUDGET, "progress": False}
    steps = minimize(crossing.problem(), WIRINGS[slip], seed=seed, history=True, **options).history
    F = [[step.main.F, step.auxiliary.F] for step in steps if step.auxiliary is not None]
    spent = np.array([step.n_evals for step in steps], dtype=float)
    return spent, median_distance(F).T, steps[-1]


def wiring() -> Explorer:
    """Runs on C1DTLZ3 with every step right, and one connection wrong."""

    def draw(panels: Panels, slip: str, seed: int) -> str:
        spent, distances, last = wired(slip, seed)
        landscape(panels[0], crossing.problem(), f"The end of the run\n(bug: {slip})", 12)
        panels[1].axhspan(*BAND, color=INFEASIBLE, zorder=0)
        both = zip(("Population1", "Population2"), (last.main, last.auxiliary), strict=True)
        for k, (who, members) in enumerate(both):
            assert members is not None
            dots(panels[0], side_view(members.F), who, who, ms=4 + 4 * k, zorder=4 - k)
            line = {"ls": ["-", "--"][k], "markevery": (30 * k, 60), "ms": 6} | MARKS[who]
            panels[1].plot(spent, distances[k], **line)
        frame(panels[1], "Median distance from the origin", "evaluations", "", yscale="log")
        panels[1].set(xlim=(0, BUDGET), ylim=(0.7, 200))
        log_ticks(panels[1], [1, *BAND, 100])
        sentences = []
        for k, end in enumerate(distances[:, -1], start=1):
            has = "has" if end < BAND[0] else "has not"
            sentences.append(
                f"Population{k} ends at a distance of {end:.1f}, so it {has} crossed the band."
            )
        return " ".join(sentences)

    controls = {"slip": choice("Bug", WIRINGS), "seed": slider("Seed", 1, SEEDS, 1, slow=True)}
    return Explorer("Bugs in the loop, on C1DTLZ3", draw, controls, key_columns=5)


def watch(loop: Answer, seed: int = 1) -> None:
    """Run a student's loop on lesson 00's problem, and play it. An unwritten one plays ours."""
    if os.environ.get("NBGRADER_EXECUTION"):
        return  # it earns no marks
    problem = crossing.problem()
    if run := crossing.run(loop, problem, seed):
        blank = minimize(problem, pop_size=N, max_evals=2 * N, seed=seed, progress=False)
        result = dataclasses.replace(blank, population=run.history[-1].main, history=run.history)
        display(play({run.label: result}, problem, start=run.start))
        print(run.ending)


SLIPS: dict[str, dict[str, Answer]] = {
    "A": {"vary": lambda parents, lower, upper, rng: parents},
    "B": {"epsilon": lambda progress, cv0: cv0},
    "C": {"select_auxiliary": lambda F, n: (np.arange(n), np.zeros(n), np.zeros(n))},
    "D": {"violation": lambda G, G0: np.zeros(len(G))},
}


def slipped(letter: str, seed: int = 1) -> tuple[stages.Solutions, stages.Solutions]:
    """The two final populations of the worked loop on C3DTLZ4, with one of `SLIPS` in it."""
    biased = get_problem("C3DTLZ4", 2)

    def simulate(X: Floats) -> tuple[Floats, Floats]:
        # Undo the 100th power of x₁, by which a small population may lose an end. The squares
        # start it deep in the grey, so that ε starts large, yet leave the whole front in reach.
        return biased.evaluate(np.column_stack([X[:, 0] ** 0.01, (1 + X[:, 1:] ** 2) / 2]))

    even = Problem(simulate=simulate, lower=biased.lower, upper=biased.upper)
    loop = swapped(stages.loop, **SLIPS.get(letter, {}))
    return loop(even, 20, 4000, np.random.default_rng(seed))[-1]


def symptoms() -> Picture:
    """The ends of a right run, and of four that each have one bug."""
    picture, panels = canvas(
        "A correct run, and four runs with one bug each", 5, height=6.3, rows=2
    )
    picture.shows = (
        "With no bug, Population1 is on the Pareto front, and Population2 on the inner edge of the "
        "infeasible region. In A both are scattered. In B Population2 is on the inner edge, and "
        "Population1 inside the infeasible region, short of the front. In C Population1 is on the "
        "front, and Population2 is scattered. In D both are on the inner edge."
    )
    for panel, letter in zip(panels, ["No bug", *SLIPS], strict=True):
        main, auxiliary = slipped(letter, seed=2)
        landscape(panel, get_problem("C3DTLZ4", 2), letter, 2.6)
        dots(panel, auxiliary.F, "Population2", "Population2", ms=8)
        dots(panel, main.F, "Population1", "Population1", ms=4.5)
    return picture.with_key(5)
