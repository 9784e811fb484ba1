"""Draw an explorer in advance: a picture and a caption for each setting that the budget allows."""

import hashlib
import io
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from PIL import Image

from dpnsga3_core.course.drawing.explorer import Explorer

from . import grid
from .axes import Axis, axes_of, setting_of, values_at
from .predictions import Settings

Frame = dict[str, Any]  # as in static/frames.js


@dataclass(frozen=True)
class Budget:
    """What one explorer may take. With no seconds, each control gets just one other stop."""

    seconds: float  # of CPU time, so that a busy machine builds the same site
    size: float  # bytes of pictures


def draw_ahead(
    explorer: Explorer,
    budget: Budget,
    folder: Path,
    asked: Sequence[Settings] = (),
    swept: Sequence[Settings] = (),
) -> dict[str, Any]:
    """Write the pictures into `folder`, and return what `static/explorer.js` needs.

    The `asked` settings are always drawn. One that cannot be is an error. From those of them
    that are also in `swept`, a sweep of each control is always drawn too.
    """
    explorer.show({})
    asked_values = [explorer.values_for(settings) for settings in asked]
    axes = [
        axis
        for name, control in explorer.controls.items()
        for axis in axes_of(name, control, [values[name] for values in asked_values])
    ]
    axes.sort(key=lambda axis: bool(axis.pause))  # time changes fastest, so cached runs are reused
    required = [setting_of(axes, values) for values in asked_values]
    starts = [setting_of(axes, explorer.values_for(settings)) for settings in swept]
    frames = _draw_frames(explorer, axes, required, starts, budget, folder)

    for settings, values, setting in zip(asked, asked_values, required, strict=True):
        unlisted = settings.keys() - {axis.name for axis in axes}
        if unlisted or setting not in frames:
            raise ValueError(f"{explorer!r} cannot be drawn ahead at {values}.")
    return _for_page(explorer, axes, frames, list(zip(asked, required, strict=True)))


def _draw_frames(
    explorer: Explorer,
    axes: list[Axis],
    required: list[grid.Setting],
    swept: list[grid.Setting],
    budget: Budget,
    folder: Path,
) -> dict[grid.Setting, Frame]:
    began = time.process_time()
    frames: dict[grid.Setting, Frame] = {}
    sizes: dict[str, int] = {}

    def affordable(count: int) -> bool:
        growth = 1 + count / len(frames)
        seconds, size = time.process_time() - began, sum(sizes.values())
        return seconds * growth <= budget.seconds and size * growth <= budget.size

    levels = [axis.levels for axis in axes]
    if budget.seconds:
        wanted = grid.settings(levels, required, affordable, swept)
    else:
        wanted = grid.fewest(levels, required)
    for setting in wanted:
        values = values_at(axes, setting)
        if setting in frames or values is None:
            continue
        explorer.set(**values)
        if explorer.error:
            raise RuntimeError(f"{explorer!r} fails at {values}.") from explorer.error
        if any(explorer.controls[name].value != value for name, value in values.items()):
            continue  # the explorer moved a control back: this setting does not exist
        png = bytes(explorer.image.value)
        file = f"{hashlib.sha256(png).hexdigest()[:12]}.webp"
        if file not in sizes:
            sizes[file] = (folder / file).write_bytes(_webp(png))
        frames[setting] = {
            "file": file,
            "off": [i for i, axis in enumerate(axes) if explorer.controls[axis.name].disabled],
            "caption": explorer.text,
            "alt": explorer.image.alt,
        }
    return frames


def _for_page(
    explorer: Explorer,
    axes: list[Axis],
    frames: dict[grid.Setting, Frame],
    asked: list[tuple[Settings, grid.Setting]],
) -> dict[str, Any]:
    """Offer the controls that do something, with the stops that were drawn. Name the others."""
    names = list(explorer.controls)
    in_order = sorted(range(len(axes)), key=lambda i: names.index(axes[i].name))
    moved = {i for i in in_order for _, setting in asked if setting[i] != axes[i].default}
    offered = [i for i in in_order if i in moved or _matters(i, frames)]
    left_out = [i for i in in_order if i not in offered]
    kept = [each for each in frames if all(each[i] == axes[i].default for i in left_out)]
    stops = {i: sorted({setting[i] for setting in kept}) for i in offered}

    def on_page(setting: grid.Setting) -> list[int]:
        return [stops[i].index(setting[i]) for i in offered]

    def frame_on_page(setting: grid.Setting) -> Frame:
        off = [offered.index(i) for i in frames[setting]["off"] if i in offered]
        return frames[setting] | {"at": on_page(setting), "off": off}

    controls = [explorer.controls[axes[i].name] for i in offered]
    missing = [each.description for each in _inputs(explorer.widget) if each not in controls]
    return {
        "axes": [axes[i].for_page(stops[i]) for i in offered],
        "frames": [frame_on_page(setting) for setting in kept],
        "asked": [{"settings": settings, "at": on_page(setting)} for settings, setting in asked],
        "missing": [label for label in missing if label not in ("", "Reset")],
    }


def _matters(axis: int, frames: dict[grid.Setting, Frame]) -> bool:
    """Whether moving this control alone ever changes what is shown."""
    seen: dict[grid.Setting, tuple[str, str]] = {}
    for setting, frame in frames.items():
        others = setting[:axis] + setting[axis + 1 :]
        look = frame["file"], frame["caption"]
        if axis not in frame["off"] and seen.setdefault(others, look) != look:
            return True
    return False


def _inputs(widget: Any) -> Iterator[Any]:
    """Everything in a tree of widgets that a student can press, move or type in."""
    passive = widgets.HTML, widgets.Label, widgets.Play, widgets.FloatProgress, widgets.IntProgress
    if hasattr(widget, "children"):
        for child in widget.children:
            yield from _inputs(child)
    elif hasattr(widget, "description") and not isinstance(widget, passive):
        yield widget


def _webp(png: bytes) -> bytes:
    image = Image.open(io.BytesIO(png)).convert("RGB")
    image = image.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    # Quantising makes the white background slightly grey, which would show on a white slide.
    image.putpalette([255 if level > 251 else level for level in image.getpalette() or []])
    out = io.BytesIO()
    image.save(out, "webp", lossless=True, method=1, quality=25)
    return out.getvalue()
