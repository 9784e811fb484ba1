"""A picture for slides: runs with a wrong version of a step, beside runs of the original."""

import textwrap

import numpy as np

from ..drawing.palette import BLUE, ORANGE
from ..drawing.style import Picture, canvas, dots, frame
from .exercise import Trial
from .trial_runs import original, outcome


def wrong_step_picture(trial: Trial, name: str) -> Picture:
    """The runs that `run_with` makes with `trial.wrong`, on axes that start at 0."""
    assert trial.wrong is not None
    versions = {name: outcome(trial, trial.wrong, 1), "original": original(trial, 1)}
    effects = list(versions[name].values)
    picture, panels = canvas(f"Runs with {name}, beside the original", len(effects), height=3.4)
    for panel, effect in zip(panels, effects, strict=True):
        samples = [each.values[effect] for each in versions.values()]
        medians = np.median(samples, axis=1)
        panel.bar([0, 1], medians, color=[ORANGE, BLUE], alpha=0.5)
        for place, values in enumerate(samples):
            spread = place + np.linspace(-0.3, 0.3, len(values))
            dots(panel, np.column_stack([spread, values]), label="one run (the bar is the median)")
        title = textwrap.fill(effect.label[0].upper() + effect.label[1:], 42)
        frame(panel, title, "", f"{effect.better} is better", ylim=(0, 1.15 * np.max(samples)))
        panel.set_xticks([0, 1], list(versions))
    return picture.with_key()
