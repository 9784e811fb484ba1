"""Describe a picture in words (its alt text), and get them to a screen reader in a notebook.

JupyterLab ignores the `alt` in an output's metadata, and ipywidgets' Image has none. So a still
is also sent as HTML, and an explorer draws into an image widget of our own.
"""

import base64
from typing import Any

from matplotlib.figure import Figure

from ..._templates import render


def panels_in_words(figure: Figure) -> str:
    """Each panel's title and axes, and then the key."""
    panels = []
    for panel in figure.axes:
        words = [panel.get_title().strip(". \n")]
        labels = [panel.get_xlabel(), panel.get_ylabel()]
        if hasattr(panel, "get_zlabel"):
            labels.append(panel.get_zlabel())
        if any(labels):
            words.append("axes labelled " + " and ".join(filter(None, labels)))
        panels.append(", ".join(filter(None, words)))
    parts = {
        "Panels" if len(panels) > 1 else "Panel": "; ".join(filter(None, panels)),
        "Key": "; ".join(text.get_text() for key in figure.legends for text in key.get_texts()),
    }
    text = " ".join(f"{name}: {words}." for name, words in parts.items() if words)
    return text.replace("\n", " ").replace(r"\$", "$")


def still_output(
    png: bytes, alt: str, *, caption: str = "", has_controls: bool = False
) -> tuple[dict[str, Any], dict[str, Any]]:
    """An output's data and metadata. With `has_controls`, it says how to get the controls."""
    html = render(
        __package__,
        "still.html",
        png=base64.b64encode(png).decode(),
        alt=alt,
        caption=caption,
        has_controls=has_controls,
    )
    return {"image/png": png, "text/html": str(html)}, {"image/png": {"alt": alt}}
