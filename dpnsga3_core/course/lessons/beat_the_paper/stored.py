"""Lesson 13's stored evidence: overfitting, and where DP-NSGA-III-Plus gains and loses."""

from functools import cache

import numpy as np
import pandas as pd

from ...._arrays import Indices
from ....study import load_runs
from ....study.plus_results import (
    FOUR_IDEAS,
    MARGIN,
    PEERS,
    PLUS,
    PLUS_DATA,
    RIVALS,
    behind,
    compare,
    load_outside,
    load_suites,
    load_tuning,
    mean_scores,
    suite_means,
)
from ....study.statistics import BASELINE
from ...drawing.controls import choice, slider, switch
from ...drawing.explorer import Explorer
from ...drawing.style import GREY, INK, ORANGE, Panel, Panels, Picture, canvas, dots, frame

PAPERS = (20, 0.4)  # the steepness and midpoint of Eq. 4
TUNING_SEEDS = 3  # the others are kept to check the winner
_tuning = cache(load_tuning)
_VARIANT_NAMES = {  # the stored runs name each variant after its switch in DPNSGA3Plus
    "no archive": "Plus without the archive",
    "no archive children": "Plus without parents from the archive",
    "no differential": "Plus without differential evolution",
    "no rescale": "Plus without rescaling",
    "no slopes": "Plus without local search",
    FOUR_IDEAS: "Plus without rescaling and local search",
}


def _settings(runs: pd.DataFrame) -> pd.DataFrame:
    """Mean scores, with a row a schedule (the paper's first) and a column a problem."""
    table = runs.pivot_table("score", ["steepness", "midpoint"], "problem")
    return table.loc[[PAPERS, *table.index.drop(PAPERS)]]


def schedules() -> pd.DataFrame:
    """The mean score of each schedule on each problem, over all seeds."""
    return _settings(_tuning())


def retest(name: str, seeds: int) -> tuple[pd.Series, list[float]]:
    """Each schedule's score in tuning; the winner's gain there, on new seeds and elsewhere."""
    runs = _tuning()
    test, new = _settings(runs[runs.seed <= seeds])[name], _settings(runs[runs.seed > TUNING_SEEDS])
    winner, elsewhere = test.idxmax(), new.drop(columns=name).mean(axis=1)
    return test, [each[winner] - each[PAPERS] for each in (test, new[name], elsewhere)]


def tuning() -> Explorer:
    def draw(panels: Panels, name: str, seeds: int, again: bool) -> str:
        test, gains = retest(name, seeds)
        points = np.column_stack([np.arange(1, len(test) + 1), test])
        dots(panels[0], points, color=GREY, label="a schedule")
        dots(panels[0], points[0], "DP-NSGA-III", "the paper's schedule", ms=9, marker="s")
        dots(panels[0], points[test.argmax()], color=ORANGE, marker="*", ms=16, label="the winner")
        room = 0.15 * np.ptp(test)
        span = (test.min() - room, test.max() + room)
        frame(panels[0], f"Tuning on {name}", "schedule", "mean score", xlim=(0, 17), ylim=span)
        panels[0].set_xticks([1, 8, 16])
        panels[0].yaxis.set_major_formatter("{x:.3f}")  # one width for every problem's scores
        gains = gains if again else gains[:1]
        bars = panels[1].bar(range(len(gains)), gains, color=[ORANGE, GREY, GREY], width=0.6)
        panels[1].bar_label(bars, [f"{each:+.3f}" for each in gains])
        panels[1].axhline(0, color=INK, lw=0.8)
        panels[1].set_xticks(
            range(3), ["in the\ntuning runs", "on new\nseeds", "on five other\nproblems"]
        )
        room = 0.15 * np.ptp([0, *gains])
        span = (min(0, *gains) - room, max(gains) + room)
        title = "The winner's gain over the paper's"
        frame(panels[1], title, "", "gain in score", xlim=(-0.5, 2.5), ylim=span)
        steepness, midpoint = test.idxmax()
        return (
            f"The winner has steepness {steepness} and midpoint {midpoint}. "
            "The new runs use seven seeds that were not used to choose it."
        )

    controls = {
        "name": choice("Tune on", schedules().columns),
        "seeds": slider("Seeds for tuning", 1, TUNING_SEEDS, 1),
        "again": switch("Check on new runs", False),
    }
    return Explorer("Overfitting: tuning the ε schedule", draw, controls, height=3.5)


def _gains(
    panel: Panel, x: Indices, means: pd.DataFrame, others: list[str], label: str, size: int
) -> None:
    """A column a problem: a line from DP-NSGA-III to Plus, and the best of the `others`."""
    panel.vlines(x, means[BASELINE], means[PLUS], color=GREY, lw=1)
    best = means[others].max(axis=1)
    dots(panel, np.column_stack([x, best]), "NSGA-III", label, mfc="white", ms=size)
    for name in (BASELINE, PLUS):
        dots(panel, np.column_stack([x, means[name]]), name, name, ms=6)


def tuning_set() -> Picture:
    means = mean_scores(load_outside())
    picture, (panel,) = canvas(
        "Plus and three baselines on 34 problems of the tuning set", height=4.6
    )
    picture.shows = (
        "On most problems all the scores are close together, near 1. On a few, most of them "
        "DASCMOP problems, Plus is far above DP-NSGA-III."
    )
    means = means.sort_values(BASELINE).sort_index(level=0, sort_remaining=False, kind="stable")
    held = means.index.get_level_values("part") == "held out"
    x = np.arange(len(means)) + held
    _gains(panel, x, means, RIVALS[1:], "the better of NSGA-III and NSGA-II", size=7)
    panel.axvline((~held).sum(), color=INK, lw=0.8, ls=":")
    for part, where in {"the other tuning problems": x[~held], "validation set": x[held]}.items():
        panel.text(where.mean(), 1.03, part, ha="center")
    frame(panel, "", "", "mean score of 10 runs", xlim=(-1, x[-1] + 1), ylim=(0.35, 1.06))
    panel.set_xticks(x, means.index.get_level_values("problem"), rotation=90, fontsize=9)
    return picture.with_key(3)


def ablation() -> pd.DataFrame:
    """For copies of 1.3.0's lesson: mean scores, and the count on which a rival is 2% better."""
    means = mean_scores(load_outside())
    table = means.groupby("part").mean().T.round(3).rename_axis(index=None, columns=None)
    table["problems over 2% behind"] = (behind(means) > MARGIN).sum()
    return table.loc[[BASELINE, PLUS, *table.index.difference([PLUS, *RIVALS])]]


def ideas() -> pd.DataFrame:
    """Mean scores on the tuning set, with one idea of Plus removed at a time."""
    table = suite_means(load_suites("hard")).groupby("suite", sort=False).mean().T
    table.insert(0, "the 34", mean_scores(load_outside()).mean())
    table = table.loc[[BASELINE, PLUS, *table.index.difference([PLUS, *PEERS])]]
    return table.round(3).rename(index=_VARIANT_NAMES).rename_axis(index=None, columns=None)


def on_test_set() -> Picture:
    means = suite_means(load_suites("held-out"))
    picture, (panel,) = canvas(f"Plus on the {len(means)} problems of the test set", height=4.4)
    picture.shows = (
        "On CRE all the scores are close together, near 1. Plus is furthest ahead on LIR-CMOP. "
        "On a few NCTP problems, a baseline is ahead of it."
    )
    suites, names = pd.factorize(means.index.get_level_values("suite"))
    x = np.arange(len(means)) + 2 * suites
    _gains(panel, x, means, PEERS[1:], "the best of three other baselines", size=6)
    for end in x[:-1][np.diff(suites) > 0]:
        panel.axvline(end + 1.5, color=INK, lw=0.8, ls=":")
    frame(panel, "", "", "mean score of 10 runs", xlim=(-1.5, x[-1] + 1.5), ylim=(-0.04, 1.05))
    panel.set_xticks([x[suites == i].mean() for i in range(len(names))], names)
    return picture.with_key(3)


def scores_on_test_set() -> pd.DataFrame:
    """Each algorithm's mean score on the test set, and Plus's median gain over it."""
    means = suite_means(load_suites("held-out"))
    means["the best baseline on each problem"] = means[PEERS].max(axis=1)
    gains = means.rsub(means[PLUS], axis=0).median()
    table = pd.DataFrame({"mean score": means.mean(), "Plus's median gain": gains})
    table = table.sort_values("mean score", ascending=False).rename(index=_VARIANT_NAMES)
    return table.round(3).rename_axis(index=None)


def losses() -> None:
    """Print where Plus is over 2% behind a baseline: on other problems, and on the paper's."""
    for kind, means, rivals in [
        ("tuning", mean_scores(load_outside()), RIVALS),
        ("test", suite_means(load_suites("held-out")), PEERS),
    ]:
        lag = behind(means, rivals)[PLUS]
        lines = [
            f"{key[1]}: score {share:.1%} below {means.loc[key, rivals].idxmax()}'s"
            for key, share in lag[lag > MARGIN].items()
        ]
        print(f"On {len(means)} problems of the {kind} set:", *lines or ["none"], sep="\n  ")
    for metric in ("igd", "hv"):
        table = compare(load_runs(PLUS_DATA), load_runs(), metric)
        lines = []
        for (name, n_obj), row in table[~table.level].iterrows():
            worse = row.ratio - 1 if metric == "igd" else 1 - row.ratio
            how = f"{worse:.1%} worse" if worse > MARGIN else "fails more often"
            lines.append(f"{name}, M = {n_obj}: {how} than {row.rival}")
        heading = f"On the paper's {len(table)} instances, in {metric.upper()}:"
        print(heading, *lines or ["none"], sep="\n  ")


# The names that released copies of the lesson call.
outside, fresh, fresh_scores = tuning_set, on_test_set, scores_on_test_set
