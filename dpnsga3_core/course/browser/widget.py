"""`BrowserWidget`: a picture that JavaScript draws, in a notebook or on a web page.

Python sends a widget its data once, and hears nothing back. The JavaScript in `js/` does the rest,
so the same module runs in JupyterLab and on a page with no kernel.
"""

import base64
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ..._templates import render
from ..drawing._scripts import bundle
from ..drawing.alt import still_output
from ..drawing.style import DRAWING, Picture
from .packing import pack

SCRIPTS = Path(__file__).parent / "js"


@dataclass(frozen=True)
class Export:
    """All that a web page needs to show a widget. With `css` on the page:

        const { mount } = await import(URL_OF_JAVASCRIPT);
        mount(element, spec, numbers);  // numbers as an ArrayBuffer

    A player starts by itself if `spec.autoplay` is set to true.
    """

    module: str  # a name for `javascript`, which all widgets of one kind share
    javascript: str  # one ES module that imports nothing
    css: str  # the same for every widget
    spec: dict[str, Any]  # plain JSON
    numbers: bytes  # the arrays that `spec` points into


class BrowserWidget(anywidget.AnyWidget):
    """`js/<module>.js` drawing `data`, which is JSON with numpy arrays anywhere in it.

    `still` draws the picture for readers who have no kernel. Display it as a cell's last line.
    """

    spec = traitlets.Dict().tag(sync=True)
    numbers = traitlets.Bytes().tag(sync=True)
    _ipython_display_ = None  # ipywidgets 7 has one, which would leave out the still picture

    def __init__(
        self, title: str, module: str, data: dict[str, Any], still: Callable[[], Picture]
    ) -> None:
        self.title, self.module, self._still = title, module, still
        self._esm = javascript(module)
        self._css = (SCRIPTS / "style.css").read_text(encoding="utf-8")
        numbers = bytearray()
        spec = pack(data | {"title": title}, numbers)
        super().__init__(spec=spec, numbers=bytes(numbers), layout={"width": "100%"})

    @cached_property
    def still(self) -> Picture:
        with DRAWING:
            return self._still()

    def export(self) -> Export:
        return Export(self.module, self._esm, self._css, self.spec, self.numbers)

    def html(self) -> str:
        """A whole web page that shows this widget, and needs no other file."""
        page = render(
            __package__,
            "widget_page.html",
            title=self.title,
            export=self.export(),
            spec=json.dumps(self.spec).replace("<", "\\u003c"),  # a name can't end the script
            numbers=base64.b64encode(self.numbers).decode(),
        )
        return str(page)

    def __repr__(self) -> str:
        return f"<BrowserWidget: {self.title}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still picture for readers that have no kernel."""
        data, metadata = super()._repr_mimebundle_() or ({}, {})
        still, about = still_output(self.still.png(small=True), self.still.alt, has_controls=True)
        return data | still, metadata | about


def javascript(module: str) -> str:
    """A module of `js/`, with the modules that it imports written out above it."""
    return bundle(SCRIPTS / f"{module}.js")
