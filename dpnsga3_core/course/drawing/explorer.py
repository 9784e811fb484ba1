"""`Explorer`: a matplotlib picture that is drawn again whenever one of its controls moves.

An explorer is a function `draw(panels, **values) -> caption` and the controls that supply the
values. It owns its figure, so no notebook variable can disturb it. It draws into a fixed-size
image, so nothing stacks or flickers. An error appears where the caption would.
"""

import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from ..._moved import RENAMED_OPTIONS
from ..._templates import render
from ._scripts import bundle
from .alt import still_output
from .controls import Control, Stepper, live
from .style import DPI, DRAWING, WIDTH, Panels, Picture, canvas

Shape = tuple[int, int, str | None]  # panels, rows, projection


class _Image(anywidget.AnyWidget):
    _esm = bundle(Path(__file__).with_name("image.js"))
    value = traitlets.Bytes().tag(sync=True)  # a PNG
    alt = traitlets.Unicode().tag(sync=True)


class Explorer:
    """Controls above a picture and a caption. Display it as a cell's last line."""

    def __init__(
        self,
        title: str,
        draw: Callable[..., str],
        controls: Mapping[str, Control],
        panels: int | Callable[..., Shape] = 2,
        height: float = 3.9,
        key_columns: int = 4,
    ) -> None:
        self.title, self.controls = title, dict(controls)
        self.error: Exception | None = None
        self._draw, self._panels, self._height, self._columns = draw, panels, height, key_columns
        self._defaults = self.values
        self._shape: Shape | None = None
        self._setting_several = False

        size = {"width": f"{WIDTH * DPI:.0f}px", "max_width": "100%"}
        self.image = _Image(layout=size)
        self.image.on_msg(self._on_show_me)
        self.caption = widgets.HTML(layout=size | {"min_height": "4.5em"})
        self.buttons = widgets.HBox(layout={"flex_flow": "row wrap", "align_items": "center"})
        self.add_button("Reset", self.reset, icon="undo")
        for control in self.controls.values():
            control.observe(lambda change: self.refresh(), names="value")
            if isinstance(control, Stepper):
                self.buttons.children = (control.play, *self.buttons.children)
        row = widgets.Box(list(self.controls.values()), layout=size | {"flex_flow": "row wrap"})
        self.widget = widgets.VBox([row, self.buttons, self.image, self.caption])
        self.widget.add_class("dpnsga3-explorer")
        self._redraw()  # unguarded: an explorer that is broken from the start must fail its cell

    @property
    def values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    @property
    def picture(self) -> Picture:
        """The figure, as it was last drawn."""
        return self._picture

    def add_button(self, label: str, action: Callable[[], object], icon: str = "") -> Any:
        button = widgets.Button(description=label, icon=icon)
        button.on_click(lambda _: self.guarded(action))
        self.buttons.children += (button,)
        return button

    def set(self, **values: Any) -> None:
        """Move several controls, and redraw once."""
        self._setting_several = True
        try:
            for name, value in values.items():
                if isinstance(value, str):
                    value = RENAMED_OPTIONS.get(value, value)
                self.controls[name].value = value
        finally:
            self._setting_several = False
        self.refresh()

    def reset(self) -> None:
        self.show({})

    def show(self, settings: Mapping[str, Any]) -> None:
        """Stop playing, and show these settings, with every other control at its default."""
        values = self.values_for(settings)
        steppers = [each for each in self.controls.values() if isinstance(each, Stepper)]
        were_playing = [stepper.stop() for stepper in steppers]
        self.set(**values)
        if any(were_playing):
            # One more step may be on its way from the browser, and would undo this. So the
            # browser sends the settings back once it has stopped, and they are applied again.
            self.image.send(dict(settings))

    def values_for(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """Every control's value. In the two ends of a range, None stands for the default."""
        values = dict(self._defaults)
        for name, value in settings.items():
            if name not in values:
                raise ValueError(f"{self!r} has no control {name!r}. It has {', '.join(values)}.")
            if isinstance(value, list):
                ends = zip(value, values[name], strict=True)
                value = tuple(default if end is None else end for end, default in ends)
            values[name] = value
        return values

    def _on_show_me(self, _image: Any, settings: dict[str, Any], _buffers: Any) -> None:
        self.guarded(lambda: self.show(settings))

    def refresh(self) -> None:
        if not self._setting_several:
            self.guarded(self._redraw)

    def guarded(self, action: Callable[[], object]) -> None:
        """Run `action`. ipywidgets would send an error to the log, where no student looks."""
        self.error = None
        try:
            action()
        except Exception as error:
            self.error = error
            self.caption.value = str(
                render(__package__, "error.html", traceback=traceback.format_exc())
            )

    def say(self, text: str) -> None:
        self.caption.value = str(render(__package__, "caption.html", text=text))

    def _redraw(self) -> None:
        with DRAWING:
            values = self.values
            shape = self._panels(**values) if callable(self._panels) else (self._panels, 1, None)
            if shape != self._shape:
                count, rows, projection = shape
                self._picture, self._axes = canvas(
                    self.title, count, self._height, rows, projection
                )
                self._shape = shape
            _clear(self._axes)
            self.text = self._draw(self._axes, **values)
            self.image.alt = self._picture.with_key(self._columns).alt
            self.image.value = self._picture.png()
            self._picture.set_layout_engine("none")  # laid out once, the panels never jump
            self.say(self.text)

    def __repr__(self) -> str:
        return f"<Explorer: {self.title}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still picture for readers that have no kernel."""
        png, alt = self._picture.png(small=True), f"{self.image.alt} {self.text}"
        still, about = still_output(png, alt, caption=self.text, has_controls=True)
        data, metadata = live(self.widget)
        return data | still | {"text/plain": repr(self)}, metadata | about


def _clear(panels: Panels) -> None:
    """Remove what was drawn but keep the axes, which are the slow part to build."""
    for panel in panels:
        for artist in [*panel.lines, *panel.collections, *panel.patches, *panel.texts]:
            artist.remove()
        panel.containers.clear()
