"""Lesson 08: IGD, hypervolume, and the rank-sum test."""

import numpy as np

from ..._arrays import Floats
from ...study.measures import hypervolume, igd
from ...study.statistics import ALPHA, rank_sum
from ..controls import Stepper, choice, slider
from ..explorer import Explorer
from ..figures import contour, stored_runs
from ..style import BLUE, GREY, INK, MARKS, RED, SKY, Panels, Picture, canvas, dots, frame, square

FRONT = contour(2)
RIVALS = {
    "C2DTLZ2: NSGA-III": ("C2DTLZ2", "NSGA-III"),
    "C1DTLZ1: C-TAEA": ("C1DTLZ1", "C-TAEA"),
    "C1DTLZ3: NSGA-III": ("C1DTLZ3", "NSGA-III"),
    "DC1DTLZ3: DCNSGA-III": ("DC1DTLZ3", "DCNSGA-III"),
    "MW4: NSGA-III": ("MW4", "NSGA-III"),
}


def _set(n: int, cover: float, lift: float, bunch: float = 1) -> Floats:
    angles = np.pi / 4 + np.pi / 2 * cover * (np.linspace(0, 1, n) ** bunch - 0.5)
    return (1 + lift) * np.column_stack([np.cos(angles), np.sin(angles)])


def closeness() -> Picture:
    picture, panels = canvas("Closeness to the front rewards a useless clump", 2)
    for panel, name, F in zip(panels, "AB", [_set(9, 0.08, 0), _set(9, 1, 0.04)], strict=True):
        panel.plot(*FRONT.T, color=GREY, lw=3, label="true front")
        dots(panel, F, label="result", color=BLUE, ms=7)
        gap = abs(np.linalg.norm(F, axis=1) - 1).mean()
        square(panel, f"{name}: mean distance to the front {gap:.2f}", 1.15)
    return picture.with_key()


def distort() -> Explorer:
    targets = FRONT[np.linspace(0, len(FRONT) - 1, 40).astype(int)]

    def draw(panels: Panels, n: int, cover: float, lift: float, bunch: float) -> str:
        F = _set(n, cover, lift, bunch)
        nearest = F[np.linalg.norm(targets[:, None] - F, axis=2).argmin(axis=1)]
        spokes = np.stack([targets, nearest, np.nan * targets], axis=1).reshape(-1, 2)
        panels[0].plot(*spokes.T, color=RED, lw=0.8, label="front to nearest solution")
        inside = F[(F <= 1.1).all(axis=1)][::-1]
        x, y = [*inside[:, 0], 1.1], [*inside[:, 1], 1.1]
        panels[1].fill_between(
            x, y, 1.1, step="post", color=SKY, alpha=0.6, lw=0, label="dominated area"
        )
        panels[1].plot([0, 1.1, 1.1], [1.1, 1.1, 0], color=INK, lw=0.8, ls="--")
        scores = f"IGD = {igd(F, targets):.3f}", f"HV = {hypervolume(F, FRONT):.3f}"
        for panel, title in zip(panels, scores, strict=True):
            panel.plot(*FRONT.T, color=GREY, lw=2, label="true front")
            dots(panel, F, label="solution", color=BLUE, ms=6)
            square(panel, title, 1.45)
        return (
            f"{scores[0]}, the mean length of the red lines: lower is better. {scores[1]}, "
            "the shaded share of the "
            "dashed box: higher is better. Solutions outside the box, which HV ignores: "
            f"{n - len(inside)}."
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
    tests: dict[str, list[tuple[str, float]]] = {}

    def draw(panels: Panels, runs: int, pair: str) -> str:
        (rival, a), (_, b) = samples[pair].items()
        if pair not in tests:
            tests[pair] = [rank_sum(a[:k], b[:k]) for k in range(1, len(a) + 1)]
        for place, (name, sample) in enumerate(samples[pair].items()):
            jitter = np.random.default_rng(0).uniform(-0.25, 0.25, len(sample))
            dots(panels[0], np.column_stack([place + jitter, sample])[:runs], **MARKS[name], ms=6)
        low, high = np.nanmin([a, b]), np.nanmax([a, b])
        span = (low - 0.05 * (high - low), high + 0.05 * (high - low))
        frame(
            panels[0],
            "Stored runs, M = 3",
            "",
            "IGD",
            xlim=(-0.6, 1.6),
            ylim=span,
            xticks=[0, 1],
            xticklabels=list(samples[pair]),
        )
        panels[1].plot(
            range(1, runs + 1),
            [p for _, p in tests[pair][:runs]],
            color=INK,
            marker=".",
            label="p-value",
        )
        panels[1].axhline(ALPHA, color=RED, ls="--", label="the 5% level")
        frame(
            panels[1],
            "Rank-sum test",
            "runs of each",
            "",
            yscale="log",
            xlim=(0, 31),
            ylim=(1e-11, 3),
        )
        panels[1].set_yticks([1, 1e-3, 1e-6, 1e-9])
        panels[1].minorticks_off()
        mark, p = tests[pair][runs - 1]
        verdict = {
            "+": f"{rival} is better",
            "-": "DP-NSGA-III is better",
            "=": "no difference is shown",
        }[mark]
        means = f"The means are {np.nanmean(a[:runs]):.4g} and {np.nanmean(b[:runs]):.4g}."
        return f"With {runs} of each, p = {p:.2g}: {verdict}. {means}"

    runs = Stepper("Runs of each", 30, 30, pause_ms=500)
    runs.min = runs.play.min = 1
    return Explorer(
        "The rank-sum test as runs are added",
        draw,
        {"runs": runs, "pair": choice("Problem and rival", RIVALS)},
        height=3.5,
    )
