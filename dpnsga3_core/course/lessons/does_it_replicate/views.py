"""Lesson 10: our study beside the published one."""

import re
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import Markdown
from matplotlib.ticker import LogLocator, NullLocator

from .... import ALGORITHMS, PROBLEMS
from ...._templates import render
from ....problems.budgets import PAPER_OBJECTIVES
from ....study import claims
from ....study.ablation import VARIANTS
from ....study.comparisons import Ranking, compare, mean_ranks
from ....study.statistics import METRICS, agreement, published_tally, tally
from ....study.stored import load_ablation, load_published_tallies
from ....study.tables import wide_tally
from ...drawing.controls import choice
from ...drawing.explorer import Explorer
from ...drawing.figures import stored_runs
from ...drawing.palette import BLUE, GREY, INK, MARKS, PALE, RED
from ...drawing.plots import thin_front
from ...drawing.ranks import ranks_panel
from ...drawing.style import Panel, Panels, Picture, canvas, dots, frame, log_ticks
from ._significance import false_positives as false_positives
from ._significance import wins_and_losses as wins_and_losses


@cache
def cells(metric: str) -> pd.DataFrame:
    return agreement(stored_runs(), metric)


def one_run() -> Picture:
    picture, (panel,) = canvas("Single runs lie far from a published mean", height=2.9)
    picture.shows = (
        "Each run has an IGD near 0 or near 8. The paper's mean and ours are near the middle, "
        "where no run is."
    )
    where = "problem == 'C1DTLZ3' and n_obj == 3 and algorithm == 'NSGA-III'"
    runs, cell = stored_runs().query(where), cells("igd").query(where).iloc[0]
    dots(panel, runs[["seed", "igd"]], "NSGA-III", "one of our runs", ms=7)
    panel.axhline(cell.mean_paper, color=INK, label="the paper's mean")
    panel.axhline(cell["mean"], color=GREY, ls="--", label="our mean")
    frame(panel, "NSGA-III on C1DTLZ3, M = 3 (stored runs)", "seed", "IGD")
    return picture.with_key()


def ratios() -> Picture:
    picture, panels = canvas(
        "Our means divided by the published ones, for every cell", 2, 6.4, rows=2
    )
    picture.shows = (
        "Most marks lie in the narrow band around a ratio of 1. Those far from it are mostly on "
        "the DTLZ3 problems and C3DTLZ4."
    )
    for panel, metric in zip(panels, METRICS, strict=True):
        table = cells(metric)
        counts = sorted(set(table.n_obj))
        column = (table.n_obj.map(counts.index) + 0.5) / len(counts) * 0.85 - 0.425
        column += (table.algorithm.map(ALGORITHMS.index) - 2) * 0.025  # so that none hides another
        points = np.column_stack(
            [table.problem.map(PROBLEMS.index) + column, table.ratio.clip(1 / 4, 4)]
        )
        for name in ALGORITHMS:
            mine = table.algorithm == name
            dots(panel, points[mine & table.agrees], name, name, ms=4)
            fill = (MARKS[name]["color"], 0.6)  # misses overlap, so let one show through another
            dots(panel, points[mine & ~table.agrees], name, ms=8, mfc=fill, mec=INK, zorder=4)
        dots(panel, np.empty((0, 2)), label="outlined: does not agree", mfc="none", ms=8, mew=1.2)
        panel.axhspan(0.95, 1.05, color=PALE, zorder=0, label="within 5%")
        panel.vlines(np.arange(12) + 0.5, 0.2, 5, color=PALE, lw=0.6)
        better = "below" if metric == "igd" else "above"
        title = (
            f"{metric.upper()}: {table.agrees.sum()} of {len(table)} cells agree ({better} 1, "
            "ours is better)"
        )
        frame(
            panel, title, "", "ours ÷ published", yscale="log", xlim=(-0.5, 12.5), ylim=(0.22, 4.5)
        )
        log_ticks(panel, [0.25, 0.5, 1, 2, 4], ["≤ ¼", "½", "1", "2", "≥ 4"])
        panel.set_xticks(
            range(13), [name.replace("DTLZ", "\nDTLZ") for name in PROBLEMS], fontsize=9
        )
    panels[1].set_xlabel(
        f"within each problem, from left to right: M = {', '.join(map(str, counts))}"
    )
    return picture.with_key()


def _draw_cell(panel: Panel, row: Any, values: pd.Series, median: float) -> None:
    """One algorithm's runs, with their mean and median, beside the published mean."""
    place = ALGORITHMS.index(row.algorithm)
    jitter = np.random.default_rng(0).uniform(-0.3, 0, len(values))
    dots(panel, np.column_stack([place + jitter, values]), row.algorithm, ms=4)
    ends = [place - 0.35, place + 0.05]
    panel.plot(ends, [row.mean] * 2, color=INK, label="our mean")
    panel.plot(ends, [median] * 2, color=INK, ls=":", lw=2, zorder=4, label="our median")
    x, y = place + 0.2, row.mean_paper
    panel.plot([x, x], [y - row.std_paper, y + row.std_paper], color=GREY, lw=2)
    dots(panel, (x, y), label="published mean ± standard deviation", marker="*", ms=12)


def _cell_in_words(row: Any, median: float) -> str:
    parts = [f"{row.algorithm}: mean {row.mean:.4g} (published {row.mean_paper:.4g})"]
    if np.isfinite(median):
        parts.append(f"median {median:.4g}")
    if row.failed:
        parts.append(f"{row.failed} runs failed")
    return ", ".join(parts) + "."


def cell_by_cell() -> Explorer:
    def draw(panels: Panels, name: str, n_obj: int, metric: str) -> str:
        (panel,) = panels
        metric = metric.lower()
        where = f"problem == '{name}' and n_obj == {n_obj}"
        runs, table = stored_runs().query(where), cells(metric).query(where)
        span = pd.concat([runs[metric], table.mean_paper]).dropna().to_numpy()
        low, high = (span.min(), span.max()) if len(span) else (0, 1)
        sentences = []
        for row in table.itertuples():
            values = runs[metric][runs.algorithm == row.algorithm]
            median = values.fillna(np.inf if metric == "igd" else -np.inf).median()
            _draw_cell(panel, row, values, median)
            sentences.append(_cell_in_words(row, median))
        words = table.set_index("algorithm").agrees.map({True: "agrees", False: "DIFFERS"})
        margin = 0.08 * (high - low) or 0.1
        limits = {"xlim": (-0.6, 4.5), "ylim": (low - margin, high + margin)}
        label = "IGD (lower is better)" if metric == "igd" else "HV (higher is better)"
        panel.set_yscale("linear")
        if len(span) and metric == "igd" and high > 10 * low:
            limits["ylim"], label = (low / 1.3, high * 1.3), "IGD (log scale; lower is better)"
            panel.set_yscale("log")
            panel.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_locator=NullLocator())
            panel.yaxis.set_major_formatter("{x:g}")
        frame(
            panel,
            f"{name}, M = {n_obj}: one mark for each of our runs",
            "",
            label,
            xticks=range(5),
            xticklabels=[f"{each}\n{words.get(each, '')}" for each in ALGORITHMS],
            **limits,
        )
        panel.yaxis.set_label_coords(-0.1, 0.5)  # room for any cell's ticks, in one layout
        if table.empty:
            return "There are no scores here, because the sample of the Pareto front is empty."
        if warning := thin_front(name, n_obj):
            sentences.insert(0, f"Caution: {warning}.")
        return " ".join(sentences)

    controls = {
        "name": choice("Problem", PROBLEMS, "DC1DTLZ3"),
        "n_obj": choice("Objectives M", PAPER_OBJECTIVES, 5),
        "metric": choice("Measure", ["IGD", "HV"]),
    }
    return Explorer("Tables A1 to A6, one row at a time", draw, controls, panels=1, height=3.7)


def tallies() -> pd.DataFrame:
    """DP-NSGA-III's wins/losses/ties: ours, the paper's for the same M, and as printed."""
    ours = pd.concat([cells(metric) for metric in METRICS])
    counts = {
        "ours": tally(ours),
        "paper": published_tally(ours),
        "printed": load_published_tallies(),
    }
    columns = {
        f"{name}, {source}": wide_tally(counts[source])[name]
        for name in ("IGD", "HV")
        for source in counts
    }
    return pd.DataFrame(columns)


@cache
def verdicts() -> Markdown:
    """The five main claims by both tests, and the others folded."""
    paper, strict = claims.verdicts(), claims.verdicts(corrected=True)
    rows = list(zip(paper.itertuples(), strict.itertuples(), strict=True))
    count = paper.main.sum()
    # An algorithm's name, or a value of M, stays on one line with its number.
    names = "|".join(map(re.escape, ALGORITHMS))
    phrases = re.compile(rf"((?:{names}|M = \d+)(?:: [-+]?[\d.]+%?)?)")
    text = render(
        __package__, "verdicts.md", main=rows[:count], others=rows[count:], phrases=phrases
    )
    return Markdown(str(text))


def ranks() -> Explorer:
    @cache
    def ranking(metric: str, n_obj: int | str) -> Ranking:
        runs = stored_runs()
        return mean_ranks(runs if n_obj == "all" else runs[runs.n_obj == n_obj], metric)

    def draw(panels: Panels, metric: str, n_obj: int | str) -> str:
        return ranks_panel(panels[0], metric, ranking(metric, n_obj))

    controls = {
        "metric": choice("Measure", ["IGD", "HV"]),
        "n_obj": choice("Objectives M", ["all", *PAPER_OBJECTIVES]),
    }
    return Explorer("Mean ranks over the instances", draw, controls, panels=1, height=2.9)


@cache
def _ablated() -> pd.DataFrame:
    """The three variants against the whole algorithm, corrected for all their tests."""
    runs, names = load_ablation(), ["no epsilon", "no Population2", "neither", "DP-NSGA-III"]
    return compare(runs[runs.algorithm.isin(names)]).set_index(["algorithm", "problem"])


def ablation() -> Picture:
    """What taking a part out does to the median IGD, and whether the corrected test sees it."""
    scores = load_ablation().fillna({"igd": np.inf}).groupby(["problem", "algorithm"]).igd
    picture, panels = canvas("The median IGD without ε, without Population2, and without both", 3)
    picture.shows = (
        "Without ε, every ratio is close to 1. Without Population2, it is 10 or more on C1DTLZ3, "
        "DC2DTLZ3 and DC3DTLZ3. Without both, it is also large on DC2DTLZ1 and DC3DTLZ1."
    )
    titles = {
        "no epsilon": "Without ε",
        "no Population2": "Without Population2",
        "neither": "Without both",
    }
    looks: dict[str, dict[str, Any]] = {
        "-": {"label": "significantly worse", "color": RED, "marker": ">"},
        "=": {"label": "not significant", "color": GREY, "mfc": "white"},
        "+": {"label": "significantly better", "color": BLUE, "marker": "<"},
    }
    for panel, (variant, title) in zip(panels, titles.items(), strict=True):
        for row, name in enumerate(PROBLEMS):
            part, whole = (scores.get_group((name, each)) for each in (variant, "DP-NSGA-III"))
            ratio = part.median() / whole.median()
            dots(panel, (min(ratio, 400), row), ms=8, **looks[_ablated().mark[variant, name]])
            if ratio == np.inf:
                panel.text(250, row, f"{np.isinf(part).sum()} runs fail", ha="right", va="center")
        panel.axvline(1, color=INK, lw=0.8)
        limits = {"xlim": (0.5, 600), "ylim": (len(PROBLEMS) - 0.5, -0.5)}
        frame(panel, title, "median IGD ÷ that of\nthe full algorithm", "", xscale="log", **limits)
        panel.set_xticks([1, 10, 100], ["1", "10", "100"])
        panel.set_yticks(range(len(PROBLEMS)), PROBLEMS)
        panel.tick_params(labelleft=panel is panels[0])
        panel.grid(axis="y", color=PALE, lw=0.5)
        panel.minorticks_off()
    return picture.with_key()


def ablation_means() -> pd.DataFrame:
    """Mean IGD of each stored variant, as a multiple of the whole algorithm's."""
    means = load_ablation().groupby(["problem", "algorithm"]).igd.mean().unstack()
    table = means[list(VARIANTS)].div(means["DP-NSGA-III"], axis=0).loc[list(PROBLEMS)]
    return table.round(2).rename_axis(index=None, columns=None)
