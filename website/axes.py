"""List the values (stops) of an explorer's controls, since a web page can offer only a list."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets

from dpnsga3_core.course.drawing.controls import Control

from . import grid

MOST_STOPS = 1000


@dataclass(frozen=True)
class Axis:
    """One control, or one handle of a slider with two."""

    name: str  # the explorer's name for the control
    label: str
    kind: str  # "slider", "choice" or "switch"
    values: Sequence[Any]
    texts: Sequence[str]
    default: int
    pause: int = 0  # milliseconds between steps, if it has a play button
    handle: int | None = None

    @property
    def levels(self) -> grid.Levels:
        count = len(self.values)
        if self.kind != "slider":
            return grid.levels(count, self.default, count)
        if not self.pause:
            return grid.levels(count, self.default, gaps=4)
        # A process makes sense only step by step, so a short one keeps all its steps.
        return grid.levels(count, self.default, gaps=count if count <= 25 else 16)

    def for_page(self, stops: list[int]) -> dict[str, Any]:
        texts = [self.texts[stop] for stop in stops]
        return {"label": self.label, "kind": self.kind, "texts": texts, "pause": self.pause}


def axes_of(name: str, control: Control, asked: Sequence[Any] = ()) -> Iterator[Axis]:
    """A slider also gets a stop at each `asked` value, if that is within its range.

    Nothing for a control, such as a text box, whose values cannot be listed.
    """
    label, value = control.description, control.value
    if isinstance(value, bool):
        yield Axis(name, label, "switch", [False, True], ["off", "on"], int(value))
    elif isinstance(getattr(control, "index", None), int):
        options = control.options
        options = options.items() if isinstance(options, dict) else options
        pairs = [each if _is_pair(each) else (each, each) for each in options]
        kind = "slider" if isinstance(control, widgets.SelectionSlider) else "choice"
        texts = [str(text) for text, _ in pairs]
        yield Axis(name, label, kind, [each for _, each in pairs], texts, control.index)
    elif hasattr(control, "step") and isinstance(value, tuple):
        for handle, word in enumerate(("from", "to")):
            ends = [each[handle] for each in (value, *asked)]
            yield _slider(name, f"{label}, {word}", control, ends, handle)
    elif hasattr(control, "step"):
        yield _slider(name, label, control, [value, *asked])


def values_at(axes: Sequence[Axis], setting: grid.Setting) -> dict[str, Any] | None:
    """The arguments for `Explorer.set`, or None if two handles would cross."""
    values: dict[str, Any] = {}
    for axis, stop in zip(axes, setting, strict=True):
        value = axis.values[stop]
        if axis.handle == 1:
            if values[axis.name] > value:
                return None
            value = (values[axis.name], value)
        values[axis.name] = value
    return values


def setting_of(axes: Sequence[Axis], values: dict[str, Any]) -> grid.Setting:
    """The stops at which the controls have these values."""
    stops = []
    for axis in axes:
        value = values[axis.name] if axis.handle is None else values[axis.name][axis.handle]
        if value not in axis.values:
            known = f"{axis.texts[0]} to {axis.texts[-1]}" if axis.kind == "slider" else axis.values
            raise ValueError(f"The control {axis.name!r} cannot be {value!r}. It takes {known}.")
        stops.append(axis.values.index(value))
    return tuple(stops)


def _is_pair(option: Any) -> bool:
    return isinstance(option, tuple | list) and len(option) == 2


def _slider(
    name: str, label: str, control: Control, needed: list[Any], handle: int | None = None
) -> Axis:
    """The first of the `needed` values is the default."""
    now = needed[0]
    low, high = control.min, control.max
    gaps = int((high - low) / control.step + 1e-9) if control.step else 0
    inner = range(0, gaps, gaps // MOST_STOPS + 1)
    values = [low, *(float(f"{low + i * control.step:.12g}") for i in inner[1:]), high]
    if hasattr(control, "base"):
        values = [control.base**value for value in values]
    needed = [now, *(each for each in needed if values[0] <= each <= values[-1])]
    values = [each for each in values if not any(math.isclose(each, one) for one in needed)]
    values = sorted({type(now)(each) for each in [*values, *needed]})
    texts = [
        f"{each:,.0f}" if isinstance(each, int) or 1000 <= abs(each) < 1e7 else f"{each:.3g}"
        for each in values
    ]
    pause = control.play.interval if hasattr(control, "play") else 0
    return Axis(name, label, "slider", values, texts, values.index(now), pause, handle)
