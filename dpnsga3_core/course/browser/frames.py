"""Choose the player's frames: which generations to show, for how long, and the axis limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._arrays import Floats, Indices
from ...algorithm import Generation, Population

MOMENTS = 220  # the most frames; there are fewer when the populations are large
NUMBERS = 1_000_000  # the most objective values to send to the browser
STEADY = 0.15  # this much playing time is divided equally between the generations
LONGEST = 1 / 40  # the most playing time that one generation gets for its movement

History = Sequence[Generation]


@dataclass(frozen=True)
class Frames:
    """The frames of one or more runs. In each frame, all have used the same evaluations."""

    clock: Floats  # when each frame begins, from 0 to 1
    n_evals: Indices
    steps: list[list[Generation]]  # for each run, its generation in each frame


def populations(step: Generation) -> list[Population]:
    return [step.main] if step.auxiliary is None else [step.main, step.auxiliary]


def median_distance(F: Any) -> Any:
    """A population's median distance from the origin. A list of populations gives one for each."""
    return np.median(np.linalg.norm(F, axis=-1), axis=-1)


def first_within(history: History, distance: float) -> int | None:
    """The first generation in which half of Population2 is this near to the origin, if any."""
    for step in history:
        if step.auxiliary and median_distance(step.auxiliary.F) < distance:
            return step.number
    return None


def choose_frames(histories: Sequence[History]) -> Frames:
    """Play slowly through the generations in which the populations move, and quickly otherwise."""
    spent = [np.array([step.n_evals for step in history]) for history in histories]
    # There is a frame for each generation of the run that uses the most evaluations a generation.
    # If that run ends first, the generations of the other runs follow.
    n_evals = max(spent, key=lambda each: each[-1] / len(each))
    all_counts = np.unique(np.concatenate(spent))
    n_evals = np.concatenate([n_evals, all_counts[all_counts > n_evals[-1]]])
    rows = [np.maximum(np.searchsorted(each, n_evals, side="right") - 1, 0) for each in spent]
    steps = [[history[i] for i in each] for history, each in zip(histories, rows, strict=True)]

    goal = min((each[-1].main.F for each in steps), key=lambda F: np.ptp(F, axis=0).sum())
    moved = sum((_movement(each, goal) for each in steps), np.zeros(len(n_evals) - 1))
    duration = np.minimum(moved / (moved.sum() or 1), LONGEST) + STEADY / max(len(moved), 1)
    clock = np.concatenate([[0], np.cumsum(duration) / (duration.sum() or 1)])

    size = sum(members.F.size for each in steps for members in populations(each[-1]))
    kept = _thin(clock, int(np.clip(NUMBERS // size, 12, MOMENTS)))
    return Frames(clock[kept], n_evals[kept], [[each[i] for i in kept] for each in steps])


def _movement(steps: History, goal: Floats) -> Floats:
    """How much a run's populations change in each step, beyond their usual jitter.

    A move counts for little while it is still far from `goal`, the tightest final population.
    """
    low, span = goal.min(axis=0), np.ptp(goal, axis=0)
    span = np.where(span > 0, span, 1)

    def profile(members: Population) -> Floats:
        far = np.sort(np.abs((members.F - low) / span).max(axis=1))
        far = far[np.arange(1, 40, 2) * len(far) // 40]
        return np.append(far / (far + 5) / len(far), 0.25 * members.feasible.mean())

    total = np.zeros(len(steps) - 1)
    for through_time in zip(*map(populations, steps), strict=False):
        moves = np.abs(np.diff([profile(each) for each in through_time], axis=0)).sum(axis=1)
        total += np.maximum(moves - 2 * np.median(moves), 0) if len(moves) > 40 else moves
    return total


def _thin(clock: Floats, most: int) -> Indices:
    """At most `most` frames, the first and last among them, as evenly spread in time as may be."""
    kept = np.arange(len(clock))
    marks = 20 * most
    while len(kept) > most:
        kept = np.unique(np.searchsorted(clock, np.linspace(0, clock[-1], marks)))
        marks = int(0.9 * marks)
    return kept


def follow_from_origin(steps: History, least: float) -> Floats:
    """The axes' limits in each frame, shape (frames, 2, M), for objectives that share a scale."""
    n_obj = steps[0].main.F.shape[1]
    order = 2 if n_obj <= 3 else np.inf  # a scatter needs room for a radius; lines, for a peak
    reach = [
        max(np.quantile(np.linalg.norm(each.F, order, axis=1), 0.85) for each in populations(step))
        for step in steps
    ]
    high = _largest_from_here(np.maximum(1.2 * np.array(reach), 1.1 * least))
    return np.stack([0 * high, high], axis=1)[..., None].repeat(n_obj, axis=2)


def follow_each_axis(steps: History, signs: Floats) -> Floats:
    """The axes' limits in each frame, shape (frames, 2, M), for objectives in any units."""
    everyone = [np.vstack([each.F for each in populations(step)]) * signs for step in steps]
    low, high = np.stack([np.quantile(F, [0.05, 0.95], axis=0) for F in everyone], axis=1)
    last = steps[-1].main.F * signs  # the answer itself is never cut off
    low, high = np.minimum(low, last.min(axis=0)), np.maximum(high, last.max(axis=0))
    low, high = -_largest_from_here(-low), _largest_from_here(high)
    room = np.where(high > low, 0.08 * (high - low), np.maximum(0.1 * np.abs(high), 0.5))
    return np.stack([low - room, high + room], axis=1)


def _largest_from_here(ends: Floats) -> Floats:
    """The largest value in this frame or a later one. Axes that only zoom in do not shake."""
    return np.asarray(np.maximum.accumulate(ends[::-1])[::-1])


Film, edit = Frames, choose_frames  # released names
