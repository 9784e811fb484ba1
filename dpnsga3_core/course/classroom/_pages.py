"""Fill in the classroom's templates, which can all call the helpers below."""

from typing import Any

from markupsafe import Markup

from ..._templates import render
from ..checking.presenting import as_html, posed, spelled, worked
from ._narrow_tables import fit_tables
from ._wording import counted


def render_page(template: str, **values: Any) -> str:
    helpers = {
        "counted": counted,
        "css_text": _css_text,
        "fit_tables": fit_tables,
        "markdown": _markdown,
        "posed": posed,
        "spelled": spelled,
        "worked": worked,
    }
    return str(render(__package__, template, **helpers, **values))


def _markdown(text: str) -> Markup:
    return Markup(as_html(text))


def _css_text(text: str) -> str:
    """`text` for a string in a style sheet, where only CSS's own escapes work."""
    return "".join(
        each if each.isalnum() or each == " " else f"\\{ord(each):06x} " for each in text
    )
