"""The questions of lesson 08: IGD, hypervolume, and the rank-sum test."""

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ....textbook import front_ranks
from ...checking.asking import LETTERS, letters, listed, named, random_front, show, table
from ...checking.bank import question
from ...checking.form import number, numbers
from ...checking.formulas import DOMINANCE, IGD, Formula
from ...checking.question import Question
from ...checking.sketch import Panel, picture

LESSON = "08"
_HYPERVOLUME = Formula(
    "Hypervolume (HV)",
    "With two objectives, the HV is the area of all the points that are dominated by at least one "
    "solution, and that dominate the reference point.",
)
_RANK_SUM = Formula(
    "Pairs in the rank-sum test",
    "Each run of one algorithm is paired with each run of the other, and the better run wins the "
    "pair. A failed run is worse than any run with a result.",
)


@question("hand", "Inverted generational distance", [IGD])
def one_igd(rng: Generator) -> Question | None:
    front = random_front(rng, 4, range(10), range(10))
    F = front[rng.choice(4, 2, replace=False)] + rng.integers(0, 3, (2, 2))
    apart = np.linalg.norm(front[:, None] - F, axis=2)
    nearest = apart.min(axis=1)
    if front_ranks(F).any() or np.all(F[0] == F[1]):
        return None
    return Question(
        f"The Pareto front is given by the four points {listed([show(y) for y in front])}. A run "
        f"finds the two solutions {show(F[0])} and {show(F[1])}. What is its IGD? Do not "
        "normalise the objectives.",
        number(decimals=2),
        nearest.mean(),
        "Measure from each point of the **Pareto front** to the nearest solution."
        + table(
            ["Point of the front", *front],
            ["Nearest solution", *F[apart.argmin(axis=1)]],
            ["Distance", *nearest.round(3)],
        )
        + f"The mean is {nearest.mean():.2f}. Because the distances start from the front, the IGD "
        "gets worse when a run misses a part of the front.",
        slips=[
            (apart.min(axis=0).mean(), "Measure from the Pareto front, not from the solutions."),
            (nearest.sum(), "That is the sum of the distances. IGD is their mean."),
            (nearest.sum() / 2, "Divide by the number of points of the Pareto front."),
            (apart.mean(), "For each point of the front, only the nearest solution counts."),
        ],
        data={"front": front, "F": F},
    )


@question("picture", "Hypervolume", [DOMINANCE, _HYPERVOLUME])
def one_area(rng: Generator) -> Question | None:
    reference = rng.integers(8, 10, 2)
    good = random_front(rng, 3, range(1, 7), range(2, 8))
    dominated = good[rng.integers(3)] + rng.integers(1, 3, 2)
    outside = [reference[0] + 1, 1]
    if np.any(dominated >= reference):
        return None
    mixed = rng.permutation(5)
    F = np.vstack([good, dominated, outside])[mixed]
    *good_names, dominated_name, outside_name = letters(mixed.argsort())
    widths, heights = np.diff([*good[:, 0], reference[0]]), reference[1] - good[:, 1]
    area, rectangles = widths @ heights, np.prod(reference - good, axis=1).sum()
    strips = " + ".join(f"{w} × {h}" for w, h in zip(widths, heights, strict=True))
    panel = Panel(range(12), range(11), size=(220, 200))
    panel.line([(0, reference[1]), reference, (reference[0], 0)], dashed=True)
    return Question(
        f"Both objectives are minimised, and the reference point is R = {show(reference)}. What "
        "is the hypervolume of these five solutions? Give the **area itself**, without "
        "normalising it. Each square of the grid has an area of 1.",
        number(decimals=0),
        area,
        "Each solution dominates the rectangle between itself and R. The rectangle of "
        f"{dominated_name} lies inside another one, and {outside_name} is outside the dashed box, "
        f"so these two add nothing. Cut the area of {listed(good_names)} into vertical strips, "
        f"each from one solution to the next: {strips} = {area}.",
        slips=[
            (rectangles, "Where rectangles overlap, count the area only once."),
            (
                rectangles + np.prod(reference - dominated),
                "Count the area that the rectangles cover together, each square only once.",
            ),
            (reference.prod() - area, "That is the area that no solution dominates."),
        ],
        data={"F": F, "corner": reference},
        **picture(
            f"Five points: {named(F)}. The dashed box reaches from the origin to R.",
            panel.dots(F, LETTERS).label(reference, "R"),
        ),
    )


@question("hand", "Pairs in the rank-sum test", [IGD, _RANK_SUM])
def pairs_won(rng: Generator) -> Question | None:
    scores = rng.choice(np.arange(30, 70), 11, replace=False) / 1000
    a, b = scores[:5], scores[5:]
    b[rng.integers(6)] = np.inf
    wins, finite = (a[:, None] < b).sum(axis=1), b[np.isfinite(b)]
    return Question(
        "These are the IGD values of the runs of two algorithms. One run failed, because it found "
        f"no feasible solution.\n\n- A: {', '.join(map(show, a))}\n"
        f"- B: {', '.join(show(v) if v < np.inf else 'failed' for v in b)}\n\n"
        "The rank-sum test pairs every run of A with every run of B. How many of those pairs does "
        "**A** win?",
        number(decimals=0),
        wins.sum(),
        "A lower IGD is better, and a failed run loses to any other. So each run of A beats the "
        "failed run, and also each run of B that has a higher IGD:"
        + table(["Run of A", *a], ["Runs of B that it beats", *wins])
        + f"That makes {wins.sum()} of the 30 pairs. Two equally good algorithms would win about "
        "15 each. The p-value says how often chance alone would give a count this far from 15.",
        slips=[
            ((a[:, None] < finite).sum(), "The failed run counts too: it loses every pair."),
            (30 - wins.sum(), "That is the number that B wins. A lower IGD is better."),
            ((a < b[:5]).sum(), "Pair every run of A with every run of B, which makes 30 pairs."),
        ],
        data={"a": a, "b": finite},
    )


@question("design", "When the mean and the ranks disagree")
def misleading_mean(rng: Generator) -> Question | None:
    b = np.sort(rng.choice(np.arange(20, 95), 5, replace=False)) / 100
    wins, times = int(rng.integers(14, 20)), int(rng.integers(2, 6))
    beats = np.full(4, wins // 4)  # the wins, shared among four good runs
    beats[: wins % 4] += 1
    good_runs = b[5 - beats] - np.arange(1, 5) / 1000
    bad_run = np.ceil(5 * times * b.mean())
    return Question(
        f"Five runs of algorithm B have the IGD values {show(b)}. Make up the IGD values of five "
        "runs of algorithm A, so that A has the better ranks but B has the better mean:\n\n"
        f"- A wins **exactly {wins}** of the 25 pairs in the rank-sum test.\n"
        f"- A's mean is at least {times} times B's.\n"
        "- Each of your values is above 0, and none equals one of B's.",
        numbers(*(f"run {i}" for i in range(1, 6))),
        [*good_runs, bad_run],
        f"Make one run very bad. An IGD of {show(bad_run)} raises the mean far enough, but this "
        f"run loses only five pairs. The other four runs must then win {wins} pairs. For example, "
        f"{show(good_runs)} win {listed([str(n) for n in beats])} pairs. One outlier can decide a "
        "mean, but it hardly affects the ranks. So report such a run as well as the test.",
        data={"b": b, "wins": wins, "times": times},
        judge="judge_runs",
    )


def judge_runs(a: Array, b: Array, wins: int, times: int) -> tuple[float, str]:
    if a.min() <= 0 or np.isin(a, b).any():
        return 0, "Each IGD must be above 0, and none may equal one of B's."
    won, ratio = np.sum(a[:, None] < b), a.mean() / b.mean()
    remark = f"A wins {won} pairs, and its mean is {ratio:.2f} times B's."
    if won != wins:
        return 0, remark
    return 1 if ratio >= times - 1e-9 else 1 / 3, remark
