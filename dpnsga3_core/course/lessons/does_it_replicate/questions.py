"""The questions of lesson 10: comparing our results with published ones."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ...checking.asking import LETTERS, lead, letters, listed, show, wide_table
from ...checking.bank import question
from ...checking.form import choice, choices, number, numbers
from ...checking.formulas import IGD, Formula
from ...checking.question import Question
from ...checking.sketch import BLUE, Panel, picture

LESSON = "10"
_SIGNIFICANCE = Formula(
    "Statistical significance",
    "A difference is **significant** at the 5% level if its p-value is below 0.05. The p-value "
    "does not say which algorithm is better.",
)
_BOX_PLOT = Formula(
    "Box plot",
    "The box holds the middle half of the values, and the line inside it is the median. The "
    "whiskers reach to the other values, except for outliers, which are drawn as circles.",
)
_AGREES = (
    "Our mean agrees with a published mean if it is within 5% of it, or within three standard "
    "errors of it. The standard error is √(s₁²/n₁ + s₂²/n₂), where 1 stands for our runs and 2 for "
    "the paper's. Here s is the standard deviation, and n is the number of runs that did not fail."
)


@question("hand", "The largest mean that agrees")
def widest_agreement(rng: Generator) -> Question | None:
    mean, scored = rng.integers(8, 40) / 2, int(rng.choice([8, 10, 12, 15, 20]))
    ours, theirs = rng.choice([0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 3], 2)
    error = np.sqrt(ours**2 / scored + theirs**2 / 30)
    low, high = sorted([0.05 * mean, 3 * error])
    slips = [
        (mean + low, "Either condition is enough, so use the one that allows more."),
        (high, "That is the largest difference. Add it to the published mean."),
        (mean + low + high, "Do not add the two limits. Use the larger one."),
    ]
    if 3 * error > 0.05 * mean:
        slips += [
            (mean + 3 * np.sqrt((ours**2 + theirs**2) / 30), "Failed runs do not count in n₁."),
            (mean + error, "The rule allows three standard errors."),
        ]
    return Question(
        f"{_AGREES}\n\nA paper reports a mean IGD of {show(mean)} over 30 runs, with a standard "
        f"deviation of {show(theirs)}. Of our 30 runs, {30 - scored} failed, and the others have a "
        f"standard deviation of {show(ours)}. What is the **largest mean** of our runs that would "
        "agree?",
        number(decimals=2),
        mean + high,
        f"5% of the published mean is {show(0.05 * mean)}. The standard error is √({show(ours)}²/"
        f"{scored} + {show(theirs)}²/30) = {error:.3f}, and three times that is {3 * error:.3f}. "
        f"Either condition is enough, so our mean may differ by {high:.2f}, and may be as large "
        f"as {mean + high:.2f}. The more the runs vary, the easier it is to agree. Agreement "
        "means only that no difference was found.",
        slips=slips,
        data={"mean": mean, "ours": ours, "theirs": theirs, "scored": scored},
    )


@question("hand", "Where is the claim supported?", [IGD, _SIGNIFICANCE])
def passing_checks(rng: Generator) -> Question | None:
    baseline = rng.integers(40, 90, 6)
    gap = rng.integers(1, 9, 6) * rng.choice([1, 1, -1], 6)
    p = rng.choice([0.001, 0.004, 0.02, 0.03, 0.07, 0.2, 0.4], 6)
    better, worse = (p < 0.05) & (gap > 0), (p < 0.05) & (gap < 0)
    if better.sum() != 2:
        return None
    return Question(
        "A paper claims that its new algorithm is **better** than a baseline on six problems. The "
        "table gives the median IGD of each algorithm, and the p-value of a rank-sum test. In "
        "these runs, the algorithm with the lower median also wins most pairs of runs."
        + wide_table(
            ["Problem", "New", "Baseline", "p-value"],
            np.column_stack([(baseline - gap) / 1000, baseline / 1000, p]),
        )
        + "On which two problems does the test support the claim? Use the 5% level, with no "
        "correction for multiple tests.",
        choices("ABCDEF"),
        letters(better),
        "The difference must be significant **and** in the claimed direction. This is true on "
        f"{listed(letters(better))}. On {listed(letters(worse))}, it is significant, but the "
        f"baseline is better. On {listed(letters(p > 0.05))}, it is not significant, which does "
        "not prove that the two algorithms are equal.",
        slips=[
            (letters(p < 0.05), "A small p-value does not say which is better. See the medians."),
            (letters(gap > 0), "A lower median is not enough. The difference must be significant."),
            (letters(worse), "A lower IGD is better."),
        ],
        data={"ours": baseline - gap, "baseline": baseline, "p": p},
    )


def _draw_box(panel: Panel, x: int, levels: Array) -> None:
    low, bottom, median, top, high = levels
    left, right = x - 0.3, x + 0.3
    panel.line([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])
    panel.line([(x, low), (x, bottom)]).line([(x, top), (x, high)])
    panel.line([(left, median), (right, median)], colour=BLUE)


@question("picture", "Read a box plot", [_BOX_PLOT])
def read_boxes(rng: Generator) -> Question | None:
    bottom = rng.choice(np.arange(12, 50, 4), 5, replace=False)  # all values are in hundredths
    height = rng.permutation([4, 10, 13, 16, 22])
    top, median = bottom + height, bottom + (height * rng.uniform(0.3, 0.7, 5)).round()
    low, high = bottom - np.minimum(height, rng.integers(3, 9, 5)), top + np.minimum(height, 6)
    outliers = {i: int(rng.integers(82, 98)) for i in height.argsort()[:3]}
    whole_range = np.array([outliers.get(i, high[i]) for i in range(5)]) - low
    if lead(median) < 4:
        return None
    stable, best = LETTERS[height.argmin()], LETTERS[median.argmin()]
    axes = ("algorithm", "IGD")
    panel = Panel(range(7), np.arange(6) / 5, axes, size=(260, 170), x_texts=" ABCDE ")
    descriptions = []
    for i, levels in enumerate(np.column_stack([low, bottom, median, top, high]) / 100):
        _draw_box(panel, i + 1, levels)
        outlier = show(outliers[i] / 100) if i in outliers else "none"
        descriptions.append(
            f"{LETTERS[i]}: box from {show(levels[1])} to {show(levels[3])}, median "
            f"{show(levels[2])}, outlier {outlier}."
        )
    panel.dots([(i + 1, igd / 100) for i, igd in outliers.items()], hollow=True)
    return Question(
        "Each box plot summarises 30 imaginary runs of one algorithm. Which algorithm is the most "
        "**stable**, in the sense that the middle half of its runs varies least?",
        choice("ABCDE"),
        stable,
        f"The box holds the middle half of the runs, and {stable} has the shortest box. Its "
        "outlier does not change that, but it should be reported. The most stable algorithm is "
        f"not always the best one: {best} has the lowest median.",
        slips=[
            (best, "That algorithm has the best median. A stable algorithm has a short box."),
            (LETTERS[whole_range.argmin()], "Whiskers and outliers are not in the middle half."),
        ],
        data={"bottom": bottom, "top": top},
        **picture(" ".join(descriptions), panel),
    )


@question("design", "Worse runs that still agree")
def weak_agreement(rng: Generator) -> Question | None:
    mean = rng.integers(10, 99) / rng.choice([10, 100])
    std, least = round(0.02 * mean, 3), round(mean * rng.uniform(1.15, 1.4), 2)
    most = round(least + 3.4 * (least - mean), 2)
    runs = np.array([least] * 5 + [most])
    error = np.sqrt(runs.var(ddof=1) / 6 + std**2 / 30)
    return Question(
        f"{_AGREES} For s₁, use the sample standard deviation (`ddof=1` in numpy).\n\n"
        f"A paper reports a mean IGD of {show(mean)} over 30 runs, with a standard deviation of "
        f"{show(std)}. Make up six runs, each with an IGD **from {show(least)} to {show(most)}**, "
        "so that each is clearly worse than the paper's mean. Their mean must still agree with "
        "the paper's.",
        numbers(*(f"run {i}" for i in range(1, 7))),
        runs,
        "The mean cannot be within 5%, so make the standard error large and keep the mean low. "
        f"Put five runs at {show(least)} and one at {show(most)}. The mean is then "
        f"{runs.mean() - mean:.3f} above the paper's, and three standard errors are "
        f"{3 * error:.3f}. The bad run raises the mean by a sixth of its distance from the other "
        "runs, but it raises the limit by about half of that distance. So runs that vary a lot "
        "agree with almost any published mean.",
        slips=[([least] * 6, "When all the runs are equal, the standard error is very small.")],
        data={"mean": mean, "std": std, "least": least, "most": most},
        judge="judge_agreement",
    )


def judge_agreement(
    runs: Array, mean: float, std: float, least: float, most: float
) -> tuple[float, str]:
    if runs.min() < least - 1e-9 or runs.max() > most + 1e-9:
        return 0, f"Each IGD must be from {least} to {most}."
    allowed = max(0.05 * mean, 3 * np.sqrt(runs.var(ddof=1) / 6 + std**2 / 30))
    difference = abs(runs.mean() - mean)
    remark = f"The means differ by {difference:.3f}, and the rule allows {allowed:.3f}."
    return difference <= allowed, remark
