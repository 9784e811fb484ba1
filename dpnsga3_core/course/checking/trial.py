"""`run_with` runs the whole algorithm with a student's step, and compares it with the original."""

import textwrap

import numpy as np
from matplotlib.ticker import NullFormatter

from ... import get_problem
from ..._arrays import Floats
from ..drawing.plots import landscape, side_view
from ..drawing.style import INK, Panel, Picture, canvas, dots, frame
from .attempts import show_attempt
from .beside import strip_plot
from .exercise import Answer, Effect, Trial
from .trial_runs import FINAL, TRIFLE, Outcome, difference, in_words, original, outcome
from .verdict import find, judge


def run_with(name: str, answer: Answer, seed: int = 1) -> None:
    """Run DP-NSGA-III from several seeds with `answer` as its step `name`, and without.

    Draws what the step itself achieved and the final score, and says whether either differs. The
    answer need not be right, so a student can also see what a wrong one does.
    """
    trial = find(name).trial
    if trial is None:
        raise ValueError(f"{name!r} is not a step that DP-NSGA-III lets you replace.")

    def attempt() -> tuple[Picture, str]:
        yours, theirs = outcome(trial, answer, seed), original(trial, seed)
        found = {}
        for effect, values in yours.values.items():
            found[effect] = difference(effect, values, theirs.values[effect])
        right = any(found.values()) and judge(name, answer).passed
        return _draw(trial, yours, theirs, seed), verdict(found, trial.seeds, right)

    show_attempt(attempt)


def compare(trial: Trial, answer: Answer, seed: int = 1) -> Picture:
    """The picture that `run_with` shows."""
    return _draw(trial, outcome(trial, answer, seed), original(trial, seed), seed)


def verdict(found: dict[Effect, str], seeds: int, right: bool = False) -> str:
    """The comparison in words, with no number that would differ on another computer."""
    lines = [f"Your version and the original each ran {seeds} times."]
    for effect, word in found.items():
        lines.append(f"  {effect.label}: {in_words(word)}.")
    own = [word for effect, word in found.items() if effect is not FINAL]
    if right:
        conclusion = "Your function passes `check`, so this difference is due to chance. "
        conclusion += "Add seed=100 to the call to see other runs."
    elif any(own) and not found[FINAL]:
        conclusion = (
            "Your step behaves differently, but these runs show no effect on the final result."
        )
    elif found[FINAL] == "better":
        conclusion = (
            "This is only one problem and one budget. Other problems may give other results."
        )
    elif not any(found.values()):
        conclusion = "A correct answer gives this result. A small mistake can too, so use `check`."
    else:
        conclusion = ""
    return "\n".join(lines + textwrap.wrap(conclusion, 100))


def _draw(trial: Trial, yours: Outcome, theirs: Outcome, seed: int) -> Picture:
    label = f"Your {trial.step} compared with the original"
    picture, panels = canvas(label, 2 + len(yours.values), height=6.2, rows=2)
    picture.shows = "Above, the end of one run of each version. Below, a dot for each of the runs."
    panels[0].get_gridspec().set_height_ratios([3, 1])
    far = max(side_view(each.main).max(initial=0) for each in (yours, theirs))
    limit = trial.limit if far > 4 * trial.limit else max(trial.limit, 1.1 * far)
    _population(panels[0], trial, yours, f"With your {trial.step}, seed {seed}", limit)
    _population(panels[1], trial, theirs, f"Original, seed {seed}", limit)
    for panel, effect in zip(panels[2:], yours.values, strict=True):
        _effect(panel, effect, yours.values[effect], theirs.values[effect])
    picture.suptitle(
        f"{trial.problem} with {trial.n_obj} objectives, population size {trial.pop_size}, "
        f"{trial.max_evals:,} evaluations.\nDifferences under {TRIFLE:.0%} are ignored.",
        fontsize=10,
    )
    return picture.with_key(6)


def _population(panel: Panel, trial: Trial, end: Outcome, title: str, limit: float) -> None:
    landscape(panel, get_problem(trial.problem, trial.n_obj), title, limit)
    if end.auxiliary is not None:
        dots(panel, side_view(end.auxiliary), "Population2", "Population2", ms=8)
    points = side_view(end.main)
    dots(panel, points, "Population1", "Population1", ms=4)
    notes = [] if len(end.F) else ["No feasible solution was found."]
    outside = points[(points > limit).any(axis=1)]
    if len(outside):
        distance = np.median(np.linalg.norm(outside, axis=1))
        notes.append(f"{len(outside)} of {len(points)} lie outside the picture,")
        notes.append(f"at distance {distance:.3g}.")
    elif len(points) and np.ptp(points, axis=0).max() < 0.02 * limit:
        notes.append("Population1 has converged to one point.")
    if notes:
        box = {"facecolor": "white", "edgecolor": INK, "lw": 0.5}
        place = {"transform": panel.transAxes, "ha": "right", "va": "top"}
        panel.text(0.96, 0.96, "\n".join(notes), fontsize=9, bbox=box, zorder=5, **place)


def _effect(panel: Panel, effect: Effect, yours: Floats, theirs: Floats) -> None:
    strip_plot(panel, {"yours": yours, "original": theirs})
    both = np.concatenate([yours, theirs])
    both = both[np.isfinite(both)]
    if len(both) and both.min() > 0 and both.max() > 20 * both.min():
        panel.set_xscale("log")
        panel.xaxis.set_minor_formatter(NullFormatter())
    title = textwrap.fill(effect.label[0].upper() + effect.label[1:], 42)
    frame(panel, title, f"one dot per run; {effect.better} is better", "")
