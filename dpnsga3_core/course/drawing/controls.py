"""Labelled controls of one size, so that every explorer looks and works the same."""

from collections.abc import Iterable
from typing import Any

import ipywidgets as widgets
from anywidget import AnyWidget

Control = Any  # an ipywidgets widget with a `value`


def live(widget: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """The data and the metadata that show any widget, for a `_repr_mimebundle_` to add to.

    ipywidgets 7 has no such method. anywidget's also switches Colab's custom widgets on, which a
    player inside the widget needs.
    """
    return AnyWidget._repr_mimebundle_(widget) or ({}, {})


def _look(label: str) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "145px"},
        "layout": widgets.Layout(width="420px", max_width="100%"),
    }


def slider(
    label: str, low: float, high: float, value: float, step: float = 1, *, slow: bool = False
) -> Control:
    """A slider, of whole numbers if `step` is one. A `slow` one acts only when it is let go."""
    options = _look(label) | {"min": low, "max": high, "step": step, "continuous_update": not slow}
    if isinstance(step, int):
        return widgets.IntSlider(value=value, **options)
    return widgets.FloatSlider(value=value, **options)


def factor(label: str, low: int, high: int, value: float = 1) -> Control:
    """A logarithmic slider from 10**low to 10**high."""
    options = {"min": low, "max": high, "step": 0.25, "readout_format": ".3"}
    return widgets.FloatLogSlider(value=value, **options, **_look(label))


def between(label: str, low: float, high: float) -> Control:
    """A slider with two handles, which start at the ends."""
    options = {"min": low, "max": high, "step": (high - low) / 100, "readout_format": ".3s"}
    return widgets.FloatRangeSlider(value=(low, high), **options, **_look(label))


def choice(label: str, options: Iterable[Any], value: Any = None) -> Control:
    """A menu that starts at `value`, or else at its first option."""
    menu = widgets.Dropdown(options=list(options), **_look(label))
    if value is not None:
        menu.value = value
    return menu


def switch(label: str, value: bool = True) -> Control:
    return widgets.Checkbox(value=value, **_look(label))


class Stepper(widgets.IntSlider):
    """A slider through the steps of a process. An explorer gives it a play button."""

    def __init__(self, label: str, last: int, value: int, pause_ms: int = 900) -> None:
        super().__init__(value=value, min=0, max=last, **_look(label))
        self.play = widgets.Play(value=value, min=0, max=last, interval=pause_ms, show_repeat=False)
        widgets.jslink((self.play, "value"), (self, "value"))

    def stop(self) -> bool:
        """Stop playing, and return whether it was playing."""
        trait = "playing" if self.play.has_trait("playing") else "_playing"  # ipywidgets 8 or 7
        was_playing = bool(getattr(self.play, trait))
        setattr(self.play, trait, False)
        return was_playing


def schedule(slow: bool = False) -> dict[str, Control]:
    """The three parameters of Eq. 4, at their defaults."""
    return {
        "steepness": slider("Steepness", 1, 60, 20, slow=slow),
        "midpoint": slider("Midpoint", 0.05, 0.95, 0.4, 0.05, slow=slow),
        "cutoff": slider("Cut-off", 0.1, 1, 0.9, 0.05, slow=slow),
    }
