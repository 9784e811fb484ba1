"""Lesson 13's live experiments: the failure on CTP2, its diagnosis, and a student's archive."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from IPython.display import display

from .... import Problem, minimize
from ...._arrays import Floats
from ....algorithm.violation import violation
from ....problems.classics import ctp2, ctp4, ctp7, tnk
from ....result import Result
from ....study.plus_results import scores
from ...checking.exercise import Answer
from ...checking.verdict import NOT_STARTED, describe, find, judge, relayed
from ...drawing.controls import choice, slider
from ...drawing.explorer import Explorer
from ...drawing.palette import BLUE, FEASIBLE, INFEASIBLE, INK, RED
from ...drawing.style import Panel, Panels, Picture, canvas, dots, frame

POP_SIZE, MAX_EVALS, SEEDS = 40, 8000, range(1, 9)
DEVELOPMENT = {"CTP2": ctp2}  # the problem for which the archive was designed
HELD_OUT = {"CTP4": ctp4, "CTP7": ctp7, "TNK": tnk}  # three problems of the validation set
NOT_WRITTEN = "This is the worked answer's result. In a notebook, yours will replace it."


@cache
def run(name: str, seed: int, algorithm: str = "DP-NSGA-III") -> Result:
    problem = (DEVELOPMENT | HELD_OUT)[name]()
    sizes: dict = {"pop_size": POP_SIZE, "max_evals": MAX_EVALS}
    return minimize(problem, algorithm, **sizes, seed=seed, history=True, progress=False)


def by_extent(algorithm: str = "DP-NSGA-III") -> list[int]:
    """The seeds, in order of how much of f1 their result on CTP2 covers, narrowest first."""
    return sorted(SEEDS, key=lambda seed: np.ptp(run("CTP2", seed, algorithm).F[:, 0]))


def worst_run() -> Result:
    return run("CTP2", by_extent()[0])


def teeth(panel: Panel, problem: Problem, title: str) -> None:
    """Shade a CTP problem's objective space, where the infeasible region has teeth."""
    grid = np.stack(np.meshgrid(np.linspace(0, 1, 220), np.linspace(0, 1, 220)), axis=-1)
    F, G = problem.evaluate(grid.reshape(-1, 2))
    maps = [each.reshape(220, 220) for each in (*F.T, G[:, 0] <= 0)]
    panel.contourf(*maps, levels=[-1, 0.5, 2], colors=[INFEASIBLE, FEASIBLE])
    frame(panel, title, xlim=(-0.04, 1.02), ylim=(-0.04, 1.25))


def failure() -> Picture:
    picture, panels = canvas("Two algorithms on CTP2, from eight seeds each", 3, height=3.5)
    picture.shows = (
        "Infeasible teeth cut the Pareto front in pieces. DP-NSGA-III's narrowest result is in "
        "one corner, and its widest has gaps. NSGA-III's narrowest covers the front."
    )
    shown = [("DP-NSGA-III", 0), ("DP-NSGA-III", -1), ("NSGA-III", 0)]
    for panel, (algorithm, place) in zip(panels, shown, strict=True):
        seed = by_extent(algorithm)[place]
        teeth(panel, ctp2(), f"{algorithm}:\n{'widest' if place else 'narrowest'} of 8 runs")
        dots(panel, run("CTP2", seed, algorithm).F, algorithm, ms=6, mew=0.5, mec=INK)
    panels[0].fill([], [], color=FEASIBLE, label="feasible")
    panels[0].fill([], [], color=INFEASIBLE, label="infeasible")
    return picture.with_key()


def diagnosis() -> Explorer:
    seeds = {f"{i} of 8": seed for i, seed in enumerate(by_extent(), 1)}

    def draw(panels: Panels, which: str, last: int) -> str:
        result = run("CTP2", seeds[which])
        history, G0 = result.history[: last + 1], result.history[0].main.G
        counts = [each.main.feasible.sum() for each in history]
        panels[0].plot(counts, color=BLUE)
        frame(panels[0], "Feasible members of Population1", "generation", "members", ylim=(-1, 42))
        typical = np.array([np.median(violation(each.main.G, G0)) for each in history])
        bound = np.array([each.epsilon for each in history])
        panels[1].plot(np.log10(bound.clip(1e-16)), color=RED, ls="--", label="ε")
        panels[1].plot(np.log10(typical.clip(1e-16)), color=BLUE, label="median cv of Population1")
        frame(panels[1], "Violation and tolerance", "generation", "cv (log scale)", ylim=(-16.5, 0))
        panels[1].set_yticks([0, -4, -8, -12, -16], ["1", "10⁻⁴", "10⁻⁸", "10⁻¹²", "0"])
        for panel in panels:
            panel.set_xlim(-3, 102)
        return (
            "Among the infeasible members of the initial population, the median violation is "
            f"{np.median(G0[G0 > 0]):.1f}, and the largest is {G0.max():,.0f} (before "
            "normalisation)."
        )

    controls = {
        "last": slider("Up to generation", 10, len(worst_run().history) - 1, 20),
        "which": choice("Run, narrowest first", seeds),
    }
    return Explorer("Population1 during a run on CTP2", draw, controls, height=3.4)


def archived(result: Result, archive: Answer) -> Floats:
    """What `archive` ends with if it sees the initial population, and then all the offspring."""
    start = result.history[0].main
    F, G = start.F[:0], start.G[:0]
    for generation in result.history:
        offspring = start if generation.offspring is None else generation.offspring
        F, G = np.vstack([F, offspring.F]), np.vstack([G, offspring.G])
        rows = np.asarray(archive(F.copy(), G.copy(), POP_SIZE), dtype=int)
        F, G = F[rows], G[rows]
    return F


def paired_scores(name: str, archive: Answer) -> Floats:
    """For each seed, the score of Population1, and of the archive that watched the same run."""
    runs = [run(name, seed) for seed in SEEDS]
    return np.reshape(scores([F for r in runs for F in (r.F, archived(r, archive))]), (-1, 2))


def try_archive(archive: Answer, names: Sequence[str]) -> None:
    """Draw and say what `archive` gains on each problem. If it is not written, use ours."""
    with relayed():
        passed, message = judge("archive", archive)
    if message == NOT_STARTED:
        print(NOT_WRITTEN)
        archive = find("archive").solution
    elif not passed:
        print("Get `check` to pass first, then try again.")
        return
    try:
        with relayed():
            found = {name: paired_scores(name, archive) for name in names}
            kept = archived(worst_run(), archive) if list(found) == ["CTP2"] else None
    except Exception as error:
        print(f"✗ Your function stopped the experiment. {describe(error)}")
        return
    display(_pairs(found, kept))
    for name, pairs in found.items():
        print(f"{name}: {verdict(pairs)}")


def verdict(pairs: Floats, who: str = "the archive") -> str:
    """The sign test on rows of (old score, new score): one side must win every run.

    If the two were equally good, that would happen with 8 runs in 1 experiment of 128.
    """
    gains = pairs[:, 1] - pairs[:, 0]
    wins = (gains > 0).sum()
    if wins == len(pairs) or (gains < 0).all():
        conclusion = "This is more than luck."
    else:
        conclusion = "There is no difference that these runs can show."
    return (
        f"{who} wins {wins} of {len(pairs)} runs, and the mean score changes by "
        f"{gains.mean():+.3f}. {conclusion}"
    )


def _pairs(found: dict[str, Floats], kept: Floats | None) -> Picture:
    """A panel a problem, after one for what the archive `kept` of the narrowest run, if given."""
    count = len(found) + (kept is not None)
    picture, panels = canvas("Scores without and with the archive", count, height=3.4)
    if kept is not None:
        teeth(panels[0], ctp2(), "The archive of the narrowest run")
        dots(panels[0], kept, "archive", ms=6)
    for panel, (name, pairs) in zip(panels[-len(found) :], found.items(), strict=True):
        panel.plot(pairs.T, color=INK, lw=0.6)
        for x, who in enumerate(["Population1", "archive"]):
            dots(panel, np.column_stack([np.full(len(pairs), x), pairs[:, x]]), who, ms=7)
        title = f"{name} (validation set)" if name in HELD_OUT else name
        frame(panel, title, "each line is one run", "score", xlim=(-0.5, 1.5), ylim=(0, 1.05))
        panel.set_xticks([0, 1], ["Population1", "archive"])
    return picture
