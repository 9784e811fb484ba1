"""The style of every picture: a white canvas with no pyplot state, and shared markers."""

import io
import math
import threading
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from PIL import Image

from .alt import panels_in_words, still_output
from .palette import *  # noqa: F403 - released under this module's name
from .palette import INK, MARKS

Panel = Any  # matplotlib's Axes or Axes3D
Panels = list[Panel]

WIDTH, DPI = 8.2, 110  # inches and dots: 902 pixels, the width of a notebook cell

DRAWING = threading.RLock()  # matplotlib is not thread-safe, and widgets may call from any thread


class Picture(Figure):
    """A figure that shows itself in a notebook as a small PNG."""

    shows = ""  # what a sighted reader sees in it, beyond its label, titles and key

    @property
    def alt(self) -> str:
        """What a screen reader says of it."""
        parts = f"{self.get_label()}.", self.shows.strip(), panels_in_words(self)
        return " ".join(filter(None, parts))

    def __repr__(self) -> str:
        return f"<Picture: {self.get_label()}>"

    def png(self, small: bool = False) -> bytes:
        """Quick to make, or with `small`, a third of the size for storing in a notebook."""
        with DRAWING:
            canvas = self.canvas
            if not isinstance(canvas, FigureCanvasAgg):
                canvas = FigureCanvasAgg(self)
            canvas.draw()
            image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
            image = image.convert("RGB")
        if small:
            image = image.quantize(48, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
        out = io.BytesIO()
        image.save(out, "png", compress_level=6 if small else 1)
        return out.getvalue()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return still_output(self.png(small=True), self.alt)

    def with_key(self, columns: int = 4) -> "Picture":
        """Add one legend, under the panels, for everything that was drawn with a label."""
        entries: dict[str, Any] = {}
        for panel in self.axes:
            handles, labels = panel.get_legend_handles_labels()
            entries.update(zip(labels, handles, strict=True))
        self.legends.clear()
        if entries:
            options: dict[str, Any] = {"frameon": False, "columnspacing": 1.3, "handletextpad": 0.5}
            self.legend(
                entries.values(), entries, loc="outside lower center", ncols=columns, **options
            )
        return self


def canvas(
    label: str, panels: int = 1, height: float = 3.9, rows: int = 1, projection: str | None = None
) -> tuple[Picture, Panels]:
    """A new picture and its panels. Its alt text starts with `label`; set `shows` to say more."""
    layout = ConstrainedLayoutEngine(h_pad=0.06, w_pad=0.08)
    picture = Picture(figsize=(WIDTH, height), dpi=DPI, layout=layout, facecolor="white")
    picture.set_label(label)
    columns = math.ceil(panels / rows)
    axes = [picture.add_subplot(rows, columns, i + 1, projection=projection) for i in range(panels)]
    for panel in axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.locator_params(nbins=3 if projection else 5)
    return picture, axes


def dots(panel: Panel, points: Any, who: str = "", label: str = "", **style: Any) -> None:
    """Plot one point, or a row for each, in the mark of the algorithm or population `who`."""
    edge_width = 1 if "mfc" in style else 0  # a mark with a face colour of its own is outlined
    usual = {"color": INK, "marker": "o", "ms": 5, "mew": edge_width, "ls": "", "zorder": 3}
    look = usual | MARKS.get(who, {}) | style
    panel.plot(*np.atleast_2d(points).T, label=label, **look)


def frame(panel: Panel, title: str, x: str = "f₁", y: str = "f₂", **settings: Any) -> None:
    """Title, axis labels, and whatever `Axes.set` takes."""
    panel.set_title(title, fontsize=11, y=1)  # a given y saves matplotlib a slow search for one
    panel.set(xlabel=x, ylabel=y, **settings)


def square(panel: Panel, title: str, limit: float, x: str = "f₁", y: str = "f₂") -> None:
    """Frame a panel of objective space, with equal scales from 0 to `limit`."""
    span = (-0.03 * limit, limit)
    frame(panel, title, x, y, xlim=span, ylim=span, aspect="equal")


def diagram(panel: Panel, title: str, **settings: Any) -> None:
    """Frame a panel that shows no axes."""
    frame(panel, title, "", "", **settings)
    panel.axis("off")


def log_ticks(panel: Panel, ticks: Sequence[float], labels: Sequence[str] = ()) -> None:
    """Mark a logarithmic y axis at these numbers alone. By default they are written out."""
    panel.set_yticks(ticks, labels or [f"{each:g}" for each in ticks])
    panel.minorticks_off()


def subscript(number: int) -> str:
    return str(number).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
