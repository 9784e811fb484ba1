"""The exercises of lesson 04: reference directions and niching."""

from collections import defaultdict
from functools import partial
from itertools import product

import numpy as np

from ...._arrays import Floats, Indices
from ....textbook import intercepts, line_distances, niching
from ...checking.exercise import Answer, Case, Cases, Effect, Exercise, Run, Trial

_ANGLES = np.radians(np.r_[0:5, 40:65, 74:91])
BROKEN_FRONT = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
REACH = 0.1  # how far a candidate of the broken front may be from a survivor
_CALLS = 200  # of a random answer, on an input that leaves it a choice


def nearest_direction(point: Floats, directions: Floats) -> int:
    distances = []
    for w in directions:
        projection = (point @ w) / (w @ w) * w  # the nearest point on the line through w
        distances.append(np.linalg.norm(point - projection))
    return int(np.argmin(distances))


def aimed_rays() -> list[list[float]]:
    # One direction for the shortest piece, three for the longest, and two for the third.
    return [[1, 0.03], [0.72, 0.69], [0.62, 0.79], [0.5, 0.87], [0.21, 0.98], [0.07, 1]]


def closest_in_each_niche(rays: Floats) -> tuple[Indices, Floats]:
    """The rows of the broken front that `rays` keep, and every row's distance from those."""
    distances = np.array([line_distances(point, rays) for point in BROKEN_FRONT])
    niche = distances.argmin(axis=1)
    kept = np.array([np.where(niche == j, distances[:, j], np.inf).argmin() for j in set(niche)])
    return kept, np.linalg.norm(BROKEN_FRONT[:, None] - BROKEN_FRONT[kept], axis=2).min(axis=1)


def as_rays(given: object) -> Floats:
    """What a student has typed, as an array of six directions."""
    try:
        rays = np.array(given, dtype=float)
    except (TypeError, ValueError):
        rays = np.empty(0)
    if rays.shape != (6, 2):
        raise ValueError(f"Give six rows of two numbers each; got {given!r:.80}.")
    if not (np.isfinite(rays).all() and (rays >= 0).all() and rays.any(axis=1).all()):
        raise ValueError("A direction needs numbers that are 0 or more, and not both 0.")
    return rays


def _check_directions(answer: Answer) -> str:
    _, gaps = closest_in_each_niche(as_rays(answer()))
    if gaps.max() <= REACH:
        return ""
    f1, f2 = BROKEN_FRONT[gaps.argmax()]
    return f"The candidate at ({f1:.2f}, {f2:.2f}) is {gaps.max():.3f} from the nearest survivor."


def _corners(rng: np.random.Generator) -> Cases:
    yield (np.array([[2.0, 0], [0, 4]]),)
    for M, _ in product([2, 3, 5], range(6)):
        yield (np.diag(rng.integers(2 * M, 6 * M, M)) + rng.integers(0, 2, (M, M)) * 1.0,)
    yield (np.array([[0.1, 0.5], [0.3, 0.1]]),)  # the corners need not come in the axes' order


def _points(rng: np.random.Generator) -> Cases:
    for (M, k), _ in product([(2, 2), (2, 3), (3, 4), (5, 8), (3, 20)], range(25)):
        point = rng.integers(1, 30, M) / 10
        directions = rng.dirichlet(np.ones(M), k).round(2)
        along = np.sort(directions @ point / np.linalg.norm(directions, axis=1))
        if along[-1] - along[-2] > 1e-6:  # no ties, so there is one right answer
            yield point, directions


def _niches(rng: np.random.Generator) -> Cases:
    for niche, distance, counts, k in [
        ([0, 0], [3, 1], [0], 1),
        ([0, 1], [1, 2], [1, 0], 1),
        ([0, 1], [1, 2], [0, 0], 1),
        ([0, 0], [1, 3], [1], 1),
        ([1, 2], [1, 2], [0, 3, 2], 1),  # the emptiest niche has no candidate
        ([0, 1], [1, 2], [0, 3], 2),  # and here it runs out
        ([0, 0, 0], [2, 1, 3], [0], 2),
        ([0, 0, 1, 1], [1, 2, 4, 3], [0, 0], 2),
        ([0, 0, 0, 1], [1, 2, 3, 4], [0, 2], 2),
        ([0, 0, 1, 1], [2, 1, 3, 4], [2, 3], 2),
        ([1, 1, 1, 1, 1, 1, 1, 1, 0], [2, 3, 4, 1, 5, 6, 7, 8, 9], [0, 0], 1),
        ([2, 0, 2, 3, 0, 2, 3], [5, 2, 1, 7, 4, 3, 6], [1, 0, 0, 0], 5),
        ([0], [1], [0], 0),
    ]:
        yield np.array(niche), np.array(distance) / 10, np.array(counts), k, rng


def _chances(
    niche: Indices, distance: Floats, counts: Indices, k: int
) -> dict[frozenset[int], float]:
    """Every set of k picks that the rules can give, and its probability."""
    sets: dict[frozenset[int], float] = {frozenset(): 1.0}
    for _ in range(k):
        before, sets = sets, defaultdict(float)
        for picks, chance in before.items():
            left = [i for i in range(len(niche)) if i not in picks]
            held = {niche[i]: counts[niche[i]] + sum(niche[list(picks)] == niche[i]) for i in left}
            emptiest = [j for j in held if held[j] == min(held.values())]
            for j in emptiest:
                members = [i for i in left if niche[i] == j]
                members = members if held[j] else [min(members, key=distance.__getitem__)]
                for i in members:
                    sets[picks | {i}] += chance / len(emptiest) / len(members)
    return sets


def _pick_statistics(function: Answer, case: Case) -> dict[str, str] | None:
    """What `function` picks over many calls, in words that are the same for any right answer."""
    niche, distance, counts, k, rng = case
    chances = _chances(niche, distance, counts, k)
    seen = []
    for _ in range(_CALLS if len(chances) > 1 else 20):
        if (picks := function(niche.copy(), distance.copy(), counts.copy(), k, rng)) is None:
            return None
        if np.size(picks) and np.asarray(picks).dtype.kind not in "iu":
            return {"the picks": "not whole numbers"}
        seen.append(sorted(np.ravel(picks).tolist()))
    allowed = sorted(map(sorted, chances))
    rule = " or ".join(map(str, allowed))
    forbidden = [picks for picks in seen if picks not in allowed]
    summary = {"the picks": str(min(forbidden)) if forbidden else rule}
    for row in range(len(niche)):
        expected = sum(chance for picks, chance in chances.items() if row in picks)
        share = np.mean([row in picks for picks in seen])
        if share in (0, 1):
            said = "always picked" if share else "never picked"
        elif abs(share - expected) < 0.17:  # nearly five standard errors
            said = f"picked in about {expected:.0%} of the calls"
        else:
            said = f"picked {'more' if share > expected else 'less'} often than that"
        summary[f"candidate {row}"] = said
    return summary


def _mistaken_niching(
    niche: Indices,
    distance: Floats,
    counts: Indices,
    k: int,
    rng: np.random.Generator,
    mistake: str,
) -> list[int]:
    counts = np.zeros_like(counts) if mistake == "from zero" else counts.copy()
    left, picks = list(range(len(niche))), []
    for _ in range(k):
        with_candidates = niche[left] if mistake == "by size" else np.unique(niche[left])
        emptiest = with_candidates[counts[with_candidates] == counts[with_candidates].min()]
        j = emptiest[0] if mistake == "first niche" else rng.choice(emptiest)
        members = [i for i in left if niche[i] == j]
        closest = mistake == "always closest" or (counts[j] == 0 and mistake != "never closest")
        picks.append(min(members, key=distance.__getitem__) if closest else rng.choice(members))
        if mistake != "stays":
            left.remove(picks[-1])
        if mistake != "uncounted":
            counts[j] += 1
    return picks


def _empty_niches(run: Run) -> float:
    empty = [
        np.sum(counts + np.bincount(niche[np.array(picks, dtype=int)], minlength=len(counts)) == 0)
        for (niche, _, counts, _, _), picks in run.calls[-20:]
    ]
    return float(np.mean(empty)) if empty else np.nan


EXERCISES = {
    "intercepts": Exercise(
        intercepts,
        _corners,
        "Write the plane as a . f = 1, and solve for a with np.linalg.solve.",
        {
            "Those are the plane's coefficients. It cuts the axes at their reciprocals.": (
                lambda corners: 1 / intercepts(corners)
            ),
            "Each extreme point is a row, so no transpose is needed.": (
                lambda corners: intercepts(corners.T)
            ),
            "Those are the largest values. An extreme point does not have to lie on its axis.": (
                lambda corners: corners.max(axis=0)
            ),
        },
    ),
    "nearest_direction": Exercise(
        nearest_direction,
        _points,
        "For each direction, find the projection of the point, and the distance from the point to "
        "that projection. Return the number of the row with the smallest distance.",
        {
            "Measure the distance to the whole line through w, and not to the point w.": (
                lambda point, W: np.linalg.norm(W - point, axis=1).argmin()
            ),
            "The directions do not have length 1, so divide by the length of each one.": (
                lambda point, W: (W @ point).argmax()
            ),
            "The projection is (f . w) / (w . w) * w. Remember to divide by w . w.": (
                lambda point, W: np.linalg.norm(point - (W @ point)[:, None] * W, axis=1).argmin()
            ),
            "That is the distance. Return the row number at which it is smallest.": (
                lambda point, W: line_distances(point, W).min()
            ),
        },
    ),
    "niching": Exercise(
        niching,
        _niches,
        "For each pick, look at the niches that still have a candidate, and choose one with the "
        "lowest count. If that count is 0, take its closest candidate, and otherwise a random one. "
        "Then add 1 to the count, and remove the candidate.",
        {
            hint: partial(_mistaken_niching, mistake=mistake)
            for mistake, hint in {
                "from zero": "The niches do not start empty. Their counts start at `counts`.",
                "uncounted": "After each pick, add 1 to the count of its niche.",
                "stays": "A candidate can be picked only once, so remove it after its pick.",
                "always closest": "Only a niche with a count of 0 takes its closest candidate. "
                "Any other niche takes one of its candidates at random.",
                "never closest": "A niche with a count of 0 takes its closest candidate.",
                "first niche": "If several niches have the lowest count, choose one with `rng`.",
                "by size": "Choose a niche first, and then one of its candidates. A niche with "
                "many candidates must not be chosen more often than the others.",
            }.items()
        },
        measure=_pick_statistics,
        reading=" (over many calls)",
        trial=Trial(
            "niching",
            "C2DTLZ2",
            limit=1.4,
            pop_size=12,
            max_evals=1440,
            effect=Effect("niches left empty, late in the run", _empty_niches),
            wrong=lambda niche, distance, counts, k, rng: rng.permutation(len(niche))[:k],
        ),
    ),
    "aimed_rays": Exercise(
        aimed_rays,
        hint="A longer piece of the front needs more reference directions. To point a direction "
        "at a candidate, use that candidate's own coordinates as the direction.",
        target=_check_directions,
    ),
}
