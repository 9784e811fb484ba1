"""Write a question and its answer as Markdown, and turn Markdown into HTML."""

import base64
import re
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from .asking import show, table
from .form import Form
from .question import Question

# What Markdown or MathJax would act on: these signs anywhere, and the start of a list or a rule.
_MARKUP = re.compile(r"[\\`*_\[\]<>&$|~#]|^[-+=]|^\d+[.)](?!\S)")


def picture(question: Question, source: str = "") -> str:
    """The picture as an HTML tag, which holds the image itself unless it has another `source`."""
    if not question.svg:
        return ""
    if not source:
        source = "data:image/svg+xml;base64," + base64.b64encode(question.svg.encode()).decode()
    # No template here, because this also runs on the website, whose Python has no Jinja2.
    paragraph = Element("p")
    SubElement(paragraph, "img", src=source, alt=question.alt, style="max-width: 100%")
    return tostring(paragraph, encoding="unicode")


def options(form: Form) -> str:
    """The options as Markdown. Letters that label points in a picture or a table need no list."""
    if all(text == letter for letter, text in form.options.items()):
        return ""
    return "\n".join(f"- **{letter}.** {text}" for letter, text in form.options.items())


def posed(question: Question, code: bool = True) -> str:
    """The whole question as Markdown, with or without the code that defines its data."""
    listing = f"```python\n{question.code.strip()}\n```" if code and question.code else ""
    wanted = f"*Give {question.form.wanted()}.*"
    parts = [question.text.strip(), picture(question), listing, options(question.form), wanted]
    return "\n\n".join(filter(None, parts))


def spelled(form: Form, value: Any) -> str:
    """A value that `form` has read, as Markdown."""
    if form.kind == "text":
        return as_markdown(value)
    if form.kind == "rows":
        return table(form.names, *([show(number, 6) for number in row] for row in value))
    if form.kind == "numbers":
        pairs = zip(form.names, value, strict=True)
        return ", ".join(f"{name} = {show(number, 6)}" for name, number in pairs)
    return show(value, 6) if form.kind == "number" else ", ".join(value)


def worked(question: Question) -> str:
    """The right answer, and why, as Markdown."""
    if question.form.kind == "text":
        return f"**A good answer:** {question.working}" if question.working else ""
    label = "One answer that earns full points" if question.judge else "The right answer"
    return f"**{label}:** {spelled(question.form, question.answer)}\n\n{question.working.strip()}"


def as_markdown(text: str) -> str:
    """Markdown that shows plain `text` as it is, with its line breaks.

    >>> as_markdown("Is 2*x < 3?")
    'Is 2&#42;x &#60; 3?'
    """
    lines = [_MARKUP.sub(_escaped, line.strip()) for line in text.strip().splitlines()]
    return re.sub(r"(?<=.)\n(?=.)", "  \n", "\n".join(lines))


def _escaped(match: re.Match[str]) -> str:
    reference = f"&#{ord(match[0][-1])};"
    if match[0] in "$\\":
        return f"<span>{reference}</span>"  # the span hides it from MathJax in a notebook
    return match[0][:-1] + reference


def as_html(markdown: str) -> str:
    """Any HTML in `markdown` is kept, so pass a user's text through `as_markdown` first."""
    return _renderer()(markdown)


@lru_cache
def _renderer() -> Any:
    import mistune

    return mistune.create_markdown(escape=False, plugins=["table"])
