"""A notebook cell's saved output, for a slide."""

from bs4 import BeautifulSoup
from markupsafe import Markup

from ..running import Cell
from ..templating import element, page
from .syntax import as_html


def saved_output(cell: Cell) -> Markup:
    """Its pictures if it has any, or else its tables and text. What was folded is unfolded."""
    soup = BeautifulSoup("".join(_html(output) for output in cell.outputs), "html.parser")
    pictures = [
        element("deck_figure.html", source=image["src"], alt=image["alt"], sharpness=1)
        for image in soup.select("img")
    ]
    if pictures:
        return Markup().join(pictures)
    for summary in soup.select("summary"):
        summary.decompose()
    for fold in soup.select("details"):
        fold.unwrap()
    return element("deck_output.html", html=str(soup))


def _html(output: Cell) -> str:
    data = output.get("data", {})
    if "text/html" in data:
        return str(data["text/html"])
    if "text/markdown" in data:
        return as_html(data["text/markdown"])
    return page("deck_text.html", text=output.get("text") or data.get("text/plain", ""))
