"""Run a lesson's small algorithm with a student's step, the original step and a simpler one."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..._arrays import Floats
from ..drawing.style import GREEN, GREY, INK, Panel, Picture, canvas, dots, frame
from .attempts import show_attempt
from .trial_runs import FINAL, difference, in_words

SEEDS = range(1, 9)
Runner = Callable[[int], tuple[float, Any]]  # a seed -> the run's score, and what `draw` takes
_LOOKS: list[dict[str, Any]] = [
    {"color": GREEN, "marker": "D"},
    {"color": INK, "marker": "s", "mfc": "white"},
    {"color": GREY, "marker": "^"},
]


def show_beside(
    runners: Mapping[str, Runner], draw: Callable[[Panel, Any, str], None], measure: str
) -> None:
    """Run the student's version, which comes first, and two others. A lower `measure` is better."""

    def attempt() -> tuple[Picture, str]:
        picture, panels = canvas(f"Your step compared with {' and '.join(list(runners)[1:])}", 3, 5)
        picture.shows = "Above, the end of each version's first run. Below, the scores of all runs."
        grid = picture.add_gridspec(2, 3, height_ratios=[2, 1])
        scores = {}
        for i, (name, run) in enumerate(runners.items()):
            values, ends = zip(*map(run, SEEDS), strict=True)
            scores[name] = np.array(values)
            panels[i].set_subplotspec(grid[0, i])
            draw(panels[i], ends[0], f"{name.capitalize()}, seed {SEEDS[0]}")
        below = picture.add_subplot(grid[1, :])
        below.spines[["top", "right"]].set_visible(False)
        strip_plot(below, scores)
        frame(below, "", f"{measure}: one dot for each run; lower is better", "")
        return picture.with_key(5), _verdict(scores, measure)

    show_attempt(attempt)


def strip_plot(panel: Panel, scores: Mapping[str, Floats]) -> None:
    """A row of dots for each version. They are spread in height, so that equal values all show."""
    names = []
    for i, (name, values) in enumerate(scores.items()):
        heights = i + np.linspace(-0.28, 0.28, len(values))
        dots(panel, np.column_stack([values, heights]), **_LOOKS[i])
        failed = np.count_nonzero(~np.isfinite(values))
        names.append(f"{name}\n({failed} failed)" if failed else name)
    panel.set_yticks(range(len(names)), names)
    panel.set_ylim(len(names) - 0.4, -0.6)  # the first version is at the top


def _verdict(scores: dict[str, Floats], measure: str) -> str:
    (_, yours), *others = scores.items()
    lines = [f"Each version ran {len(SEEDS)} times, and was measured by {measure}."]
    for name, theirs in others:
        word = difference(FINAL, yours, theirs)  # as for FINAL, a lower value is better
        lines.append(f"  Compared with {name}: {in_words(word)}.")
    return "\n".join(lines)
