"""The figures of the leaderboard and of the feedback pages."""

import numpy as np
import pandas as pd

from ....problems import get_problem
from ....study.medians import median_runs
from ...drawing.palette import BLUE, GREY, INK, PALE, RED
from ...drawing.plots import literal, population_panel, projection
from ...drawing.style import Picture, canvas, dots, frame
from .baselines import BASELINES

_LONGEST_LABEL = 32


def places_picture(table: pd.DataFrame) -> Picture:
    """A row for each name in `standings`."""
    picture, (panel,) = canvas("Mean places", height=1.4 + 0.24 * len(table))
    is_baseline, rows = table.index.isin(BASELINES), np.arange(len(table))
    panel.hlines(rows, table.place_low, table.place_high, color=INK, lw=1, label="95% interval")
    points = np.column_stack([table.mean_place, rows])
    dots(panel, points[~is_baseline], label="entry", color=BLUE, ms=7)
    dots(panel, points[is_baseline], label="baseline", color=GREY, marker="s", ms=7)
    limits = {"xlim": (0.5, len(table) + 0.5), "ylim": (len(table) - 0.5, -0.5)}
    frame(panel, "", "mean place (1 is best)", "", **limits)
    panel.set_yticks(rows, [literal(name[-_LONGEST_LABEL:]) for name in table.index])
    panel.grid(axis="y", color=PALE, lw=0.4)
    picture.shows = "Each name has a dot and an interval, in the order of the table."
    return picture.with_key()


def scores_picture(medians: pd.DataFrame) -> Picture:
    """`medians` has a row for each name, and its median IGD in a column for each problem."""
    picture, (panel,) = canvas("Median IGD on each problem", height=1.4 + 0.6 * medians.shape[1])
    entries = medians[~medians.index.isin(BASELINES)]
    heights = np.random.default_rng(0).uniform(-0.2, 0.2, len(entries))  # so that fewer overlap
    for row, problem in enumerate(medians):
        points = np.column_stack([entries[problem], row + heights])
        dots(panel, points, label="an entry", color=BLUE, alpha=0.6)
        for name, marker, colour in (("DP-NSGA-III", "|", INK), ("random search", "x", RED)):
            point = np.array([[medians.loc[name, problem], row]])
            dots(panel, point, label=name, marker=marker, color=colour, ms=14, mew=2)
    frame(panel, "", "median IGD (lower is better)", "", ylim=(medians.shape[1] - 0.5, -0.5))
    if np.isfinite(medians.loc[[*entries.index, "DP-NSGA-III"]]).any(axis=None):
        panel.set_xscale("log")
        panel.xaxis.set_major_formatter("{x:g}")
    panel.set_yticks(range(medians.shape[1]), medians.columns)
    picture.shows = "A dot for each entry, beside DP-NSGA-III and random search."
    return picture.with_key()


def fronts_pictures(own_runs: pd.DataFrame) -> list[Picture]:
    """An entry's median run on each problem. There is a picture for each number of objectives."""
    pictures = []
    medians = median_runs(own_runs.dropna(subset="igd")).reset_index(drop=True)
    for n_obj, runs in medians.groupby("n_obj"):
        n_rows = (len(runs) + 1) // 2
        label = f"The solutions returned with {n_obj} objectives"
        picture, panels = canvas(label, len(runs), 3.2 * n_rows, n_rows, projection(n_obj))
        for panel, run in zip(panels, runs.itertuples(), strict=True):
            F = np.reshape(run.F, (-1, n_obj))
            front = get_problem(run.problem, n_obj).pareto_front()
            title = f"{run.problem}, seed {run.seed}: IGD {run.igd:.3g}"
            population_panel(panel, F, np.ones(len(F), dtype=bool), front, "", title)
        pictures.append(picture.with_key())
    return pictures
