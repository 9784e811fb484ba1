"""Draw a question's picture as a small SVG. It needs no matplotlib, and prints well in grey."""

import math
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from .asking import show

INK, BLUE, RED = "#222", "#0072B2", "#D55E00"
SMALL = (130, 130)  # the size of a panel that is one of four
LEFT, RIGHT, TOP, BOTTOM = 52, 22, 26, 42  # the margins of a panel, in pixels
_LABEL_STYLE = {  # bold, with a white outline that hides the lines behind it
    "text_anchor": "start",
    "font_weight": "bold",
    "stroke": "#FFF",
    "stroke_width": 3,
    "paint_order": "stroke",
}


def _add(parent: Element, tag: str, **attributes: Any) -> Element:
    """Add an SVG element. An underscore in an attribute's name stands for a hyphen."""
    texts = {name.replace("_", "-"): str(value) for name, value in attributes.items()}
    return SubElement(parent, tag, texts)


class Panel:
    """Axes from the first to the last of the ticks `x` and `y`, with a grid line at each tick."""

    def __init__(
        self,
        x: Any,
        y: Any,
        names: tuple[str, str] = ("f₁", "f₂"),
        title: str = "",
        size: tuple[int, int] = (200, 200),
        x_texts: Any = None,  # in place of the numbers along the bottom
    ) -> None:
        self.low = np.array([x[0], y[0]])
        self.high = np.array([x[-1], y[-1]])
        self.size = size
        self.drawing = Element("g")
        width, height = size
        x_pixels = self._pixels([(tick, y[0]) for tick in x])[:, 0]
        y_pixels = self._pixels([(x[0], tick) for tick in y])[:, 1]
        grid = [f"M{left:g} 0v{height}" for left in x_pixels]
        grid += [f"M0 {top:g}h{width}" for top in y_pixels]
        _add(self.drawing, "path", d="".join(grid), stroke="#D8D8D8")
        _add(self.drawing, "path", d=f"M0 0v{height}h{width}", stroke=INK, fill="none")
        for tick, left in zip(x if x_texts is None else x_texts, x_pixels, strict=True):
            self._text(left, height + 17, show(tick))
        for tick, top in zip(y, y_pixels, strict=True):
            self._text(-7, top + 4, show(tick), text_anchor="end")
        self._text(width / 2, height + 35, names[0])
        self._text(-height / 2, -38, names[1], transform="rotate(-90)")
        self._text(width / 2, -10, title, font_weight="bold")

    def dots(
        self, points: Any, labels: Any = (), hollow: bool = False, large: bool = False
    ) -> "Panel":
        """Dots with labels are always large."""
        if hollow:
            group = _add(self.drawing, "g", fill="#FFF", stroke=RED, stroke_width=2)
        else:
            group = _add(self.drawing, "g", fill=BLUE)
        radius = 4 if large or len(labels) else 2.5
        for left, top in self._pixels(points):
            _add(group, "circle", cx=f"{left:g}", cy=f"{top:g}", r=radius)
        for point, label in zip(points, labels, strict=False):
            self.label(point, label)
        return self

    def line(self, points: Any, dashed: bool = False, colour: str = INK) -> "Panel":
        outline = self._path(points)
        path = _add(self.drawing, "path", d=outline, fill="none", stroke=colour, stroke_width=1.6)
        if dashed:
            path.set("stroke-dasharray", "5 4")
        return self

    def shade(self, outline: Any) -> "Panel":
        _add(self.drawing, "path", d=f"{self._path(outline)}z", fill="#888", opacity=0.35)
        return self

    def label(self, point: Any, text: str) -> "Panel":
        """Write above and to the right of a point."""
        left, top = self._pixels([point])[0]
        self._text(left + 5, top - 5, text, **_LABEL_STYLE)
        return self

    def _pixels(self, points: Any) -> np.ndarray:
        """Each point's distance from the panel's left edge, and from its top edge."""
        shares = (np.reshape(points, (-1, 2)) - self.low) / (self.high - self.low)
        shares[:, 1] = 1 - shares[:, 1]
        return np.round(shares * self.size, 1)

    def _path(self, points: Any) -> str:
        return "M" + " ".join(f"{left:g},{top:g}" for left, top in self._pixels(points))

    def _text(self, left: float, top: float, text: str, **style: Any) -> None:
        if text.strip():
            _add(self.drawing, "text", x=f"{left:g}", y=f"{top:g}", **style).text = text


def arc(start: float = 0, stop: float = 90, p: float = 2) -> np.ndarray:
    """Points of p-norm 1. With p = 2, they lie between two angles, in degrees from the f₁ axis."""
    return on_front(np.linspace(start, stop, 46)) ** (2 / p)


def on_front(angles: Any, p: float = 2) -> np.ndarray:
    """The points of p-norm 1 at these angles."""
    points = abs(np.column_stack([np.cos(np.radians(angles)), np.sin(np.radians(angles))]))
    return points / (points**p).sum(axis=1, keepdims=True) ** (1 / p)


def picture(alt: str, *panels: Panel, columns: int = 2) -> dict[str, Any]:
    """A question's `svg` and `alt`.

    `alt` gives the picture's data in words. It must be enough to answer the question, but it must
    not do any of the work, such as finding the highest point.
    """
    panel_width = LEFT + panels[0].size[0] + RIGHT
    panel_height = TOP + panels[0].size[1] + BOTTOM
    width = panel_width * min(columns, len(panels))
    height = panel_height * math.ceil(len(panels) / columns)
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width} {height}")
    svg.attrib.update(width=str(width), height=str(height))
    _add(svg, "rect", width="100%", height="100%", fill="#FFF")
    body = _add(svg, "g", font_family="sans-serif", font_size=13, fill=INK, text_anchor="middle")
    for number, panel in enumerate(panels):
        row, column = divmod(number, columns)
        left, top = LEFT + column * panel_width, TOP + row * panel_height
        _add(body, "g", transform=f"translate({left} {top})").append(panel.drawing)
    return {"svg": tostring(svg, encoding="unicode"), "alt": alt}
