"""The syntax of `slides.md`: Markdown, with Python in it. docs/website.md describes it."""

import re
from dataclasses import dataclass

from markdown_it import MarkdownIt
from markupsafe import Markup, escape
from mdit_py_plugins.dollarmath import dollarmath_plugin

PYTHON_BLOCK = re.compile(r"^```\{python\}\n(.*?)^```$", re.DOTALL | re.MULTILINE)
EXPRESSION = re.compile(r"\{\{ (?P<code>.+?)(?::(?P<format>[+,.\d]*[defg%]))? \}\}", re.DOTALL)
_NEW_SLIDE = re.compile(r"^---[ \t]*$", re.MULTILINE)
_NOTES = re.compile(r"^Notes:", re.MULTILINE)
_KEY_PRESS = re.compile(r"^(\. \. \.[ \t]*$|Answer:)", re.MULTILINE)


@dataclass
class Part:
    """What one key press adds to a slide."""

    text: str
    is_answer: bool = False


@dataclass
class Slide:
    code: list[str]
    parts: list[Part]  # the first is there from the start
    notes: str


def split_slides(source: str) -> list[Slide]:
    return [_slide(text) for text in _NEW_SLIDE.split(source) if text.strip()]


def _slide(text: str) -> Slide:
    body, *notes = _NOTES.split(PYTHON_BLOCK.sub("", text), maxsplit=1)
    first, *rest = _KEY_PRESS.split(body)
    parts = [Part(first)]
    for marker, part in zip(rest[::2], rest[1::2], strict=True):
        parts.append(Part(part.lstrip(" "), is_answer=marker == "Answer:"))
    return Slide(PYTHON_BLOCK.findall(text), parts, "".join(notes))


def without_links(markdown: str) -> str:
    """A notebook's links would lead nowhere from a deck, so only their words are kept."""
    return re.sub(r"\[([^\]]*)\]\([^)]*\)", r"\1", markdown)


def _for_mathjax(tex: str, options: dict[str, bool]) -> str:
    opening, closing = (r"\[", r"\]") if options["display_mode"] else (r"\(", r"\)")
    return f"{opening}{escape(tex)}{closing}"


_MARKDOWN = MarkdownIt().enable("table")
_MARKDOWN.use(dollarmath_plugin, double_inline=True, renderer=_for_mathjax)


def as_html(markdown: str) -> Markup:
    return Markup(_MARKDOWN.render(markdown))
