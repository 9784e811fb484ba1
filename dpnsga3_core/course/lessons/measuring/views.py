"""Lesson 08: IGD, hypervolume, and the rank-sum test."""

from functools import cache
from typing import Any

import numpy as np
from scipy.stats import mannwhitneyu

from ...._arrays import Floats
from ....study.comparisons import a12, median_difference
from ....study.statistics import ALPHA, rank_sum
from ...browser.dragging import measure_panels
from ...drawing.controls import Stepper, choice, slider
from ...drawing.explorer import Explorer
from ...drawing.figures import contour, stored_runs
from ...drawing.palette import BLUE, GREY, INK, PALE, RED
from ...drawing.plots import on_circle
from ...drawing.style import Panel, Panels, Picture, canvas, dots, frame, square

FRONT = contour(2)
RIVALS = {
    "C2DTLZ2: NSGA-III": ("C2DTLZ2", "NSGA-III"),
    "C1DTLZ1: C-TAEA": ("C1DTLZ1", "C-TAEA"),
    "C1DTLZ3: NSGA-III": ("C1DTLZ3", "NSGA-III"),
    "DC1DTLZ3: DCNSGA-III": ("DC1DTLZ3", "DCNSGA-III"),
    "MW4: NSGA-III": ("MW4", "NSGA-III"),
}


def _set(n: int, cover: float, lift: float, bunch: float = 1) -> Floats:
    return on_circle(45 + 90 * cover * (np.linspace(0, 1, n) ** bunch - 0.5), 1 + lift)


def closeness() -> Picture:
    picture, panels = canvas("The generational distance rewards a result with no diversity", 2)
    picture.shows = (
        "A is a tight cluster in the middle of a concave front. B is spread from end to end, just "
        "behind the front."
    )
    for panel, name, F in zip(panels, "AB", [_set(9, 0.08, 0), _set(9, 1, 0.04)], strict=True):
        panel.plot(*FRONT.T, color=GREY, lw=3, label="Pareto front")
        dots(panel, F, label="result", color=BLUE, ms=7)
        gap = abs(np.linalg.norm(F, axis=1) - 1).mean()
        square(panel, f"Result {name}: GD = {gap:.2f}", 1.15)
    return picture.with_key()


def distort() -> Explorer:
    """For older copies of the lesson, which now shows `drag_measures`."""
    targets = FRONT[np.linspace(0, len(FRONT) - 1, 40).astype(int)]

    def draw(panels: Panels, n: int, cover: float, lift: float, bunch: float) -> str:
        F = _set(n, cover, lift, bunch)
        by_igd, by_hv = measure_panels(panels, F, targets)
        return (
            f"{by_igd}, the mean length of the red lines: lower is better. {by_hv}, the shaded "
            "share of the dashed box: higher is better. Solutions outside the box, which HV "
            f"ignores: {(F > 1.1).any(axis=1).sum()}."
        )

    controls = {
        "n": slider("Solutions", 2, 30, 6),
        "cover": slider("Share covered", 0.05, 1, 1, 0.05),
        "lift": slider("Distance from front", 0, 0.4, 0.08, 0.02),
        "bunch": slider("Bunching", 1, 5, 1, 0.25),
    }
    return Explorer("IGD and hypervolume of a set", draw, controls)


def evidence() -> Explorer:
    values = stored_runs().query("n_obj == 3").groupby(["problem", "algorithm"]).igd
    samples = {
        label: {
            name: values.get_group((problem, name)).to_numpy() for name in (rival, "DP-NSGA-III")
        }
        for label, (problem, rival) in RIVALS.items()
    }

    @cache
    def tests(pair: str) -> list[tuple[str, float]]:
        a, b = samples[pair].values()
        return [rank_sum(a[:k], b[:k]) for k in range(1, len(a) + 1)]

    def draw(panels: Panels, runs: int, pair: str) -> str:
        (rival, a), (_, b) = samples[pair].items()
        _runs(panels[0], samples[pair], runs)
        p_values = [p for _, p in tests(pair)[:runs]]
        panels[1].plot(range(1, runs + 1), p_values, color=INK, marker=".")
        _p_axes(panels[1], "The test, after each run", [1, 1e-3, 1e-6, 1e-9], 1e-11)
        mark, p = tests(pair)[runs - 1]
        winner = {"+": rival, "-": "DP-NSGA-III"}.get(mark)
        verdict = f"{winner} is significantly better" if winner else "no significant difference"
        middles = (
            f"{name}: median {_median(each[:runs]):.4g}, mean {np.nanmean(each[:runs]):.4g}."
            for name, each in samples[pair].items()
        )
        gap, low, high = 100 * np.array(median_difference(a[:runs], b[:runs])) / _median(b[:runs])
        interval = (
            f" (95% confidence interval: {low:+.1f}% to {high:+.1f}%)" if not np.isnan(low) else ""
        )
        return (
            f"With {runs} runs of each, the p-value is {p:.2g}: {verdict}. {' '.join(middles)} "
            f"The baseline's median differs by {gap:+.1f}%{interval}. "
            f"A12 = {a12(a[:runs], b[:runs]):.2f}."
        )

    runs = Stepper("Runs of each", 30, 10, pause_ms=500)
    runs.min = runs.play.min = 1
    return Explorer(
        "The rank-sum test as runs are added",
        draw,
        {"runs": runs, "pair": choice("Problem, baseline", RIVALS)},
        height=3.7,
    )


def _median(scores: Floats) -> float:
    return float(np.median(np.nan_to_num(scores, nan=np.inf)))


def _runs(panel: Panel, samples: dict[str, Floats], count: int) -> None:
    """A column of dots for each algorithm. An outlier is noted, and does not set the scale."""
    both = np.concatenate(list(samples.values()))
    shown = both[both < 3 * np.nanquantile(both, 0.9)]
    low, high = shown.min(), shown.max()
    room = high - low
    for place, (name, scores) in enumerate(samples.items()):
        jitter = np.random.default_rng(0).uniform(-0.25, 0.25, len(scores))
        dots(panel, np.column_stack([place + jitter, scores])[:count], name, ms=6)
        ends, median = [place - 0.35, place + 0.35], _median(scores[:count])
        panel.plot(ends, [median] * 2, color=INK, lw=2, zorder=4, label="median")
        notes = [f"↑ one run at {x:.2f}" for x in scores[:count] if x > high]
        if failed := np.isnan(scores[:count]).sum():
            notes.append(f"↑ {failed} failed")
        panel.text(place, high + 0.24 * room, "\n".join(notes), ha="center", va="top", fontsize=9)
    limits = {"xlim": (-0.6, 1.6), "ylim": (low - 0.05 * room, high + 0.25 * room)}
    names = {"xticks": [0, 1], "xticklabels": list(samples)}
    frame(panel, "One mark for each run, M = 3", "", "IGD (lower is better)", **limits, **names)


def _p_axes(panel: Panel, title: str, ticks: list[float], least: float) -> None:
    panel.axhline(ALPHA, color=RED, ls="--", label="significance level, 0.05")
    frame(panel, title, "runs of each", "p-value", yscale="log", xlim=(0, 31), ylim=(least, 1.5))
    panel.set_yticks(ticks)
    panel.minorticks_off()


@cache
def _p_values_without_a_difference(experiments: int = 4000) -> Floats:
    """For two algorithms that do not differ: each experiment's p-value after 1 ... 30 runs."""
    a, b = np.random.default_rng(0).random((2, experiments, 30))
    tests = (mannwhitneyu(a[:, :k], b[:, :k], method="asymptotic", axis=1) for k in range(1, 31))
    return np.column_stack([each.pvalue for each in tests])


def peeking() -> Explorer:
    p = _p_values_without_a_difference()
    plans = {"once, after 30 runs": 30, "every 10 runs": 10, "every 5 runs": 5, "after each run": 1}
    cross: dict[str, Any] = {"color": BLUE, "marker": "X", "ms": 9}

    def draw(panels: Panels, when: str) -> str:
        looks = np.arange(plans[when], 31, plans[when])
        false_positive = np.logical_or.accumulate(p[:, looks - 1] < ALPHA, axis=1)
        for path, found in zip(p[:20], false_positive, strict=False):
            if not found[-1]:
                panels[0].plot(range(1, 31), path, color=PALE, lw=0.8)
                continue
            stop = looks[found.argmax()]
            panels[0].plot(range(1, stop + 1), path[:stop], color=BLUE, lw=1.2, zorder=3)
            dots(panels[0], (stop, path[stop - 1]), **cross)
        dots(panels[0], np.empty((0, 2)), label="stops with a false positive", **cross)
        _p_axes(panels[0], "20 experiments on equally good algorithms", [1, 0.1, 0.01], 0.003)
        shares = 100 * false_positive.mean(axis=0)
        panels[1].step([0, *looks, 31], [0, *shares, shares[-1]], where="post", color=BLUE, lw=2)
        panels[1].axhline(100 * ALPHA, color=RED, ls="--")
        title = f"All {len(p):,} experiments"
        frame(
            panels[1],
            title,
            "runs of each",
            "false positives so far (%)",
            xlim=(0, 31),
            ylim=(0, 30),
        )
        tested = "once" if len(looks) == 1 else f"up to {len(looks)} times"
        return (
            f"When we test {tested}, {shares[-1]:.0f}% of the experiments report a significant "
            "difference, although there is none."
        )

    controls = {"when": choice("Apply the test", plans)}
    return Explorer("False positives from optional stopping", draw, controls, height=3.5)
