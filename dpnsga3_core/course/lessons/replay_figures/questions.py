"""The questions of lesson 09: the median run, and parallel coordinates."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import dominates, front_ranks
from ...checking.asking import LETTERS, letters, listed, show, table
from ...checking.bank import question
from ...checking.form import choice, choices, number, rows
from ...checking.formulas import Formula
from ...checking.question import Question
from ...checking.sketch import BLUE, SMALL, Panel, picture

LESSON = "09"
_MEDIAN = Formula("Median", "Sort the values. The median is the one in the middle.")
_PARALLEL_COORDINATES = Formula(
    "Parallel coordinates",
    "Each objective has a vertical axis, and each solution is a line that joins its values. On a "
    "sphere of radius 1 around the origin, f₁² + f₂² + … = 1.",
)


def _parallel(F: Array, ticks: Array, size: tuple[int, int], title: str = "") -> Panel:
    axes = np.arange(1, F.shape[1] + 1)
    panel = Panel(axes, ticks, ("objective", "value"), title, size)
    for f in F:
        panel.line(np.column_stack([axes, f]), colour=BLUE)
    return panel


@question("hand", "The median run", [_MEDIAN])
def median_run(rng: Generator) -> Question | None:
    stuck = int(rng.integers(2, 5))
    good = rng.choice(np.arange(54, 70), 7 - stuck, replace=False) / 1000
    bad = rng.choice(np.arange(801, 820), stuck, replace=False) / 100
    igd = rng.permutation([*good, *bad, np.inf, np.inf])
    ranked, mean = igd.argsort(), igd[igd < np.inf].mean()
    runs = [f"{LETTERS[i]}: {show(v) if v < np.inf else 'failed'}" for i, v in enumerate(igd)]
    return Question(
        "These are the IGD values of nine runs of one algorithm. Two runs failed, because they "
        f"ended with no feasible solution.\n\n{'; '.join(runs)}.\n\n"
        "A figure should show the **median run** of those that did not fail. Which run is that?",
        choice(LETTERS[:9]),
        LETTERS[ranked[3]],
        f"Seven runs have an IGD. From best to worst, they are {', '.join(letters(ranked[:7]))}. "
        f"The middle one is the fourth, {LETTERS[ranked[3]]}. Showing the best run would hide "
        f"that {stuck} of the seven ended far from the Pareto front. No run is near the mean, "
        f"{mean:.2f}. The figure cannot show the two failed runs, so they must be reported too.",
        slips=[
            (LETTERS[ranked[4]], "First leave out the failed runs, so that seven remain."),
            (LETTERS[ranked[0]], "That is the best run, which may not be typical."),
        ],
        data={"igd": np.where(igd < np.inf, igd, -1)},
    )


def _peaks(f: Array) -> str:
    """Where one line is not near 0, such as "0.7 on axis 2 and 0.7 on axis 5"."""
    return listed([f"{show(value, 1)} on axis {j}" for j, value in enumerate(f, 1) if value > 0.1])


@question("picture", "The missing corner of the front", [_PARALLEL_COORDINATES])
def missing_corner(rng: Generator) -> Question | None:
    M = int(rng.integers(7, 11))
    missing, corner_only = rng.choice(M, 2, replace=False)
    corners = np.eye(M)
    trade_offs = (corners + np.roll(corners, rng.integers(2, 4), axis=1)) / np.sqrt(2)
    trade_offs = trade_offs[trade_offs[:, corner_only] == 0]
    F = rng.permutation(np.vstack([np.delete(corners, missing, axis=0), trade_offs]))
    F += rng.uniform(0, 0.03, F.shape)
    F = (F / np.linalg.norm(F, axis=1, keepdims=True)).round(2)
    lines = " ".join(f"One reaches {_peaks(f)}." for f in F)
    return Question(
        f"This population has {M} objectives, and is drawn in parallel coordinates. The Pareto "
        "front is a part of the sphere of radius 1. The population has converged, but it misses "
        "one **corner** of the front, where only one objective is above 0. What is the number of "
        "that objective?",
        number(decimals=0),
        missing + 1,
        "At a corner of this front, one objective is 1 and all the others are 0. So a corner is a "
        f"line with a single peak of height 1. Every axis has such a peak, except {missing + 1}. "
        "A line that reaches 0.71 is a trade-off between two objectives, since 0.71² + 0.71² = 1. "
        "So lower lines on one axis do not mean a better result: a part of the front is missing.",
        slips=[(corner_only + 1, "That axis has a peak of height 1, so its corner was found.")],
        data={"F": F},
        **picture(
            f"There are {len(F)} lines, each near 0 except as follows. {lines}",
            _parallel(F, np.arange(6) / 5, (320, 130)),
        ),
    )


_ON_THE_SPHERE = [  # in tenths
    (5, 5, 5, 5),
    (7, 7, 1, 1),
    (9, 3, 3, 1),
    (8, 4, 4, 2),
    (7, 5, 5, 1),
    (8, 6, 0, 0),
]


@question("picture", "Which lines are on the front?", [_PARALLEL_COORDINATES])
def converged_lines(rng: Generator) -> Question | None:
    tenths = rng.permuted(rng.permutation(_ON_THE_SPHERE)[:4], axis=1)
    behind = rng.permutation([True, True, False, False])
    tenths[behind] = rng.integers(2, 10, (2, 4))
    F, squares = tenths / 10, (tenths**2).sum(axis=1) / 100
    if squares[behind].min() < 1.2 or squares.max() > 1.7:
        return None
    panels, heights = [], []
    for letter, f in zip("ABCD", F, strict=True):
        panel = _parallel(f[None], np.arange(6) / 5, (SMALL[0], 100), letter)
        panels.append(panel.dots(list(enumerate(f, 1))))
        heights.append(f"The line in {letter} has the heights {show(f)}.")
    return Question(
        "Each panel shows one solution with four objectives, in parallel coordinates. Every value "
        "is a multiple of 0.1. The Pareto front is a part of the sphere of radius 1 around the "
        "origin. Which two solutions are **on the front**?",
        choices("ABCD"),
        letters(~behind),
        "On a sphere of radius 1, the squares of the objectives add up to 1."
        + table(["Panel", "Objectives", "Sum of squares"], *zip("ABCD", F, squares, strict=True))
        + f"So only {listed(letters(~behind))} are on the front. A value above 1 would prove that "
        "a solution has not converged. But values below 1 do not prove that it has.",
        slips=[(list("ABCD"), "A line can stay below 1 and still be behind the front.")],
        data={"F": F},
        **picture(" ".join(heights), *panels),
    )


def _segments(F: Array) -> list[list[tuple[float, float]]]:
    """What parallel coordinates show: the line segments between each axis and the next."""
    return [sorted(map(tuple, F[:, j : j + 2].tolist())) for j in range(F.shape[1] - 1)]


@question("design", "Two populations with the same plot")
def same_picture(rng: Generator) -> Question | None:
    twin = np.column_stack([rng.choice(np.arange(1, 10), 3, replace=False) for _ in range(5)])
    twin[:2] = np.sort(twin[:2], axis=0)  # so that the first row dominates the second
    axis = int(rng.integers(1, 4))
    twin[1, axis] = twin[0, axis]
    F = twin.copy()
    F[[0, 1], axis:] = twin[[1, 0], axis:]  # swap the two lines from where they meet
    if front_ranks(F).any():
        return None
    F = rng.permutation(F)
    return Question(
        "These three solutions have five objectives, all minimised, and none dominates another."
        + table(["f₁", "f₂", "f₃", "f₄", "f₅"], *F)
        + "Find another population of three solutions that has **exactly the same plot** in "
        "parallel coordinates, but in which one solution dominates another.",
        rows(3, "f₁", "f₂", "f₃", "f₄", "f₅"),
        twin,
        f"Two lines meet on axis {axis + 1}, at the value {twin[0, axis]}. The plot does not show "
        "which line is which after that point, so swap their right-hand parts. The plot stays the "
        f"same, but now {show(twin[0])} dominates {show(twin[1])}. In a real figure, many lines "
        "meet near 0 on every axis. Such a figure shows the range of each objective well, but it "
        "is hard to follow a single solution.",
        slips=[(F, "Look for a place where the plot does not show which line is which.")],
        data={"F": F},
        judge="judge_twin",
        **picture(
            "The table's three solutions in parallel coordinates.",
            _parallel(F, np.arange(0, 11, 2), (300, 160)),
        ),
    )


def judge_twin(twin: Array, F: Array) -> tuple[float, str]:
    for j, (drawn, given) in enumerate(zip(_segments(twin), _segments(F), strict=True), 1):
        if drawn != given:
            return 0, f"Your plot is different between the axes {j} and {j + 1}."
    if not dominates(twin[:, None], twin).any():
        return 0, "The plot is the same, but none of your solutions dominates another."
    return 1, ""
