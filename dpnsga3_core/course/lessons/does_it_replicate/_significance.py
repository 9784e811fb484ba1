"""Lesson 10's pictures of 200 rank-sum tests, with and without Holm's correction."""

from functools import cache

import numpy as np
import pandas as pd

from .... import ALGORITHMS
from ....study.comparisons import holm
from ....study.statistics import ALPHA, BASELINE, INSTANCE, in_paper_order, rank_sum, suite
from ...drawing.controls import choice, switch
from ...drawing.explorer import Explorer
from ...drawing.figures import stored_runs
from ...drawing.palette import BLUE, GREY, PALE, RED
from ...drawing.style import Panel, Panels, Picture, canvas, dots, frame

_BASELINES = ALGORITHMS[:-1]


@cache
def rank_sum_tests(metric: str = "igd", against_itself: bool = False) -> pd.DataFrame:
    """One test for each instance and baseline. The mark is "+" where DP-NSGA-III is better.

    With `against_itself`, the first half of a baseline's runs is tested against the second half.
    """
    sign = 1 if metric == "igd" else -1  # rank_sum takes lower to be better
    rows = []
    for (problem, n_obj), runs in in_paper_order(stored_runs()).groupby(INSTANCE, sort=False):
        if runs.igd.isna().all():
            continue  # this instance has no sample of its Pareto front
        scores = sign * runs.pivot(index="seed", columns="algorithm", values=metric)
        for name in _BASELINES:
            theirs = scores[name].to_numpy()
            samples = np.split(theirs, 2) if against_itself else [scores[BASELINE], theirs]
            rows.append((problem, n_obj, name, *rank_sum(*samples)))
    table = pd.DataFrame(rows, columns=[*INSTANCE, "baseline", "mark", "p"])
    table["corrected"] = table.mark.where(holm(table.p) < ALPHA, "=")
    return table


def false_positives() -> Picture:
    """200 tests in which each algorithm is compared with itself."""
    tests = rank_sum_tests(against_itself=True)
    significant = tests.mark != "="
    picture, (panel,) = canvas("Each algorithm, tested against itself", height=3.2)
    title = (
        f"Each algorithm against itself: {significant.sum()} of {len(tests)} tests are significant"
    )
    places = _draw_grid(panel, tests, title)
    dots(panel, places[~significant], label="not significant", color=GREY, ms=3)
    dots(panel, places[significant], label="significant", color=RED, marker="*", ms=14)
    return picture.with_key()


def wins_and_losses() -> Explorer:
    """The paper's 200 tests of DP-NSGA-III against the baselines, on our runs."""

    def draw(panels: Panels, metric: str, corrected: bool) -> str:
        (panel,) = panels
        tests = rank_sum_tests(metric.lower())
        marks = tests.corrected if corrected else tests.mark
        wins, losses = marks == "+", marks == "-"
        how = "with Holm's correction" if corrected else "with no correction"
        title = f"DP-NSGA-III in {metric}, {how}: {wins.sum()} wins and {losses.sum()} losses"
        places = _draw_grid(panel, tests, title)
        dots(panel, places[wins], label="win", color=BLUE, marker="^", ms=7)
        dots(panel, places[losses], label="loss", color=RED, marker="v", ms=7)
        dots(panel, places[marks == "="], label="not significant", color=GREY, ms=3)
        counts = {}
        for name in _BASELINES:
            row = tests.baseline == name
            counts[name] = f"{wins[row].sum()} wins, {losses[row].sum()} losses"
        panel.set_yticklabels([f"{name}\n{count}" for name, count in counts.items()])
        return " ".join(f"Against {name}: {count}." for name, count in counts.items())

    controls = {
        "corrected": switch("Holm's correction", False),
        "metric": choice("Measure", ["IGD", "HV"]),
    }
    return Explorer("Wins and losses of DP-NSGA-III", draw, controls, panels=1, height=3.7)


def _draw_grid(panel: Panel, tests: pd.DataFrame, title: str) -> np.ndarray:
    """Draw a row for each baseline and a column for each instance. Returns each test's place."""
    x = tests.groupby(INSTANCE, sort=False).ngroup()
    y = tests.baseline.map(_BASELINES.index)
    families = x.groupby(tests.problem.map(suite), sort=False)
    panel.vlines(families.max() + 0.5, -0.5, 3.5, color=PALE, lw=1)
    below = "one column for each instance, in three families of problems"
    frame(panel, title, below, "", xlim=(-0.8, x.max() + 0.8), ylim=(3.5, -0.5))
    middles = families.mean()
    panel.set_xticks(middles, middles.index)
    panel.set_yticks(range(len(_BASELINES)), _BASELINES)
    return np.column_stack([x, y])
