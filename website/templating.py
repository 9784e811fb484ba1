"""Fill in the templates of `templates/`."""

from typing import Any

from markupsafe import Markup

from dpnsga3_core._templates import render


def page(template: str, /, **values: Any) -> str:
    return str(render(__package__, template, **values))


def element(template: str, /, **values: Any) -> Markup:
    """HTML to put in Markdown. It is on one line, since an empty line would end it there."""
    return Markup(page(template, **values).strip().replace("\n", "&#10;"))
