"""The exercises of lesson 10: read box plots, and compare our mean with a published one."""

from functools import partial
from itertools import product

import numpy as np

from ...._arrays import Floats
from ...checking.exercise import Answer, Cases, Exercise


def agrees(ours: Floats, mean: float, std: float) -> bool:
    scored = ours[~np.isnan(ours)]
    gap = abs(scored.mean() - mean)
    error = np.sqrt(scored.var(ddof=1) / len(scored) + std**2 / 30)
    return bool(gap <= 0.05 * mean or gap <= 3 * error)


def _mistaken(ours: Floats, mean: float, std: float, mistake: str) -> bool:
    scored = ours if mistake == "nan" else ours[~np.isnan(ours)]
    gap = scored.mean() - mean if mistake == "sign" else abs(scored.mean() - mean)
    variance = scored.var(ddof=0 if mistake == "ddof" else 1)
    n = len(ours if mistake == "count" else scored)
    near = gap <= 0.05 * (scored.mean() if mistake == "base" else mean)
    within_error = gap <= 3 * np.sqrt(variance / n + std**2 / 30)
    return bool(near and within_error) if mistake == "and" else bool(near or within_error)


def _cells(rng: np.random.Generator) -> Cases:
    """Our mean is just inside or just outside whichever of the two limits is the wider."""
    shapes = [(2, 0), (3, 0), (3, 2), (8, 1), (30, 0)]
    spreads = [(0.01, 0.01), (1, 0.1), (0.05, 2), (0.5, 1.5)]
    for (n, failed), (own, std), side, reach in product(shapes, spreads, [1, -1], [0.995, 1.005]):
        noise, mean = rng.normal(size=n), float(rng.integers(8, 12))
        limit = max(0.05 * mean, 3 * np.sqrt(own**2 / n + std**2 / 30))
        ours = mean + side * reach * limit + own * (noise - noise.mean()) / noise.std(ddof=1)
        yield rng.permutation([*ours.round(4), *[np.nan] * failed]), mean, float(std)
    yield np.array([21.0, 21.0]), 20.0, 0.0  # exactly 5%


def box_reading() -> tuple[str, str, str]:
    beaten = "MW4"  # all of MOEA/D-2WA's box and whiskers are below DP's
    misleading = "DC2DTLZ3"  # NSGA-III's flat box is made of the 6 runs that did not fail
    unstable = "DC3DTLZ3"  # the scale is logarithmic, so this box is taller than it looks
    return beaten, misleading, unstable


def _check_boxes(answer: Answer) -> str:
    names = answer()
    if not isinstance(names, tuple | list) or len(names) != 3:
        return 'Return three names of problems, as in `return "MW8", "MW14", "C2DTLZ2"`.'
    wrong = [
        f"({letter}) is not {name}."
        for letter, name, right in zip("abc", names, box_reading(), strict=True)
        if str(name).strip().upper() != right
    ]
    return " ".join(wrong)


EXERCISES = {
    "agrees": Exercise(
        agrees,
        _cells,
        "Leave out the NaNs. The gap between the means may be up to 5% of the published mean, or "
        "up to three standard errors.",
        {
            "One of the two conditions is enough.": partial(_mistaken, mistake="and"),
            "Our mean can also be too low: take the absolute value of the gap.": (
                partial(_mistaken, mistake="sign")
            ),
            "A failed run is NaN. Leave it out of the mean.": partial(_mistaken, mistake="nan"),
            "n counts only the runs that have a score.": partial(_mistaken, mistake="count"),
            "Use ddof=1 for our standard deviation.": partial(_mistaken, mistake="ddof"),
            "Include the published standard deviation too.": (
                lambda ours, mean, std: agrees(ours, mean, 0)
            ),
            "Take 5% of the published mean, not of ours.": partial(_mistaken, mistake="base"),
        },
    ),
    "box_reading": Exercise(
        box_reading,
        hint="Lower is better, and outliers are runs too. Read the scales, and the notes below "
        "the panels.",
        target=_check_boxes,
    ),
}
