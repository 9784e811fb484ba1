"""Run the Python in a lesson's `slides.md`, and write its deck."""

import ast
import hashlib
import io
import json
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

from IPython.display import Markdown
from markupsafe import Markup

from dpnsga3_core.course.drawing.explorer import Explorer
from dpnsga3_core.course.drawing.style import DPI, Picture

from ..predictions import Prediction, Settings
from ..running import Cell, LivePicture, lesson_title
from ..templating import element, page
from . import deck_file
from .saved import saved_output
from .syntax import EXPRESSION, PYTHON_BLOCK, Part, Slide, as_html, split_slides, without_links

Item = TypeVar("Item")
SHARPNESS = 2  # a still picture has this many times the dots of the notebook's, for a projector
TALL = 4.5  # inches: a taller explorer has the text beside it
HELPERS = ("live", "output", "prediction", "show", "still")  # the methods that slides.md can call


def names_used(source: str) -> set[str]:
    """The variables that the slides take from their notebook."""
    pieces = PYTHON_BLOCK.findall(source)
    pieces += [f"({match['code']})" for match in EXPRESSION.finditer(source)]
    used, assigned = set(), set(HELPERS)
    for piece in pieces:
        try:
            tree = ast.parse(piece)
        except SyntaxError as error:
            raise ValueError(f"This in slides.md is not Python ({error.msg}):\n{piece}") from None
        for node in ast.walk(tree):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                assigned.add(node.id)
            elif isinstance(node, ast.Name):
                used.add(node.id)
    return used - assigned


class Deck:
    """Running the slides adds to `pictures` and `asked`, which must then be exported."""

    def __init__(
        self,
        lesson: Path,
        cells: list[Cell],
        predictions: list[Prediction],
        pictures: list[LivePicture],
        asked: defaultdict[int, list[Settings]],
        site: Path,
    ) -> None:
        self.pictures, self.asked = pictures, asked
        self.shown: set[int] = set()  # the numbers of the live pictures that are on a slide
        self._lesson, self._cells, self._predictions = lesson, cells, predictions
        self._file = deck_file(site, lesson)
        self._slides: list[dict[str, Any]] = []
        self._unused = list(predictions)
        self._variables: dict[str, Any] = {}
        self._picture: int | None = None  # these two are of the slide that is being run
        self._prediction: Prediction | None = None

    def run(self, source: str, variables: dict[str, Any]) -> None:
        self._variables = variables | {name: getattr(self, name) for name in HELPERS}
        for number, slide in enumerate(split_slides(source), start=1):
            try:
                self._slides.append(self._run_slide(slide))
            except Exception as error:
                where = "".join(getattr(error, "__notes__", []))
                problem = f"{type(error).__name__}: {error}"
                raise ValueError(f"Slide {number} of slides.md fails{where}\n{problem}") from error
        if self._slides and self._unused:
            raise ValueError(f"No slide asks this prediction:\n{self._unused[0].question}")

    def write(self, addresses: dict[int, str]) -> None:
        """`addresses` says where in the site each live picture was exported."""
        if self._slides:
            title = lesson_title(self._cells)
            html = page("deck.html", title=title, slides=self._slides, addresses=addresses)
            self._file.parent.mkdir(parents=True, exist_ok=True)
            self._file.write_text(html, encoding="utf-8")

    def live(self, picture: str | LivePicture, /, **settings: Any) -> Markup:
        """An explorer or widget, given by a part of its title, that opens on these settings."""
        return self._live(self._number_of(picture), settings)

    def show(self, **settings: Any) -> Markup:
        """Apply these settings to the slide's live picture, when this part of it appears."""
        if self._picture is None:
            raise ValueError("show(...) needs a live picture above it on the same slide.")
        self._ask(self._picture, settings)
        return element("deck_show.html", settings=json.dumps(settings))

    def still(self, picture: str | LivePicture, /, **settings: Any) -> Markup:
        """An explorer at these settings, as a plain picture."""
        if isinstance(picture, str):
            picture = self.pictures[self._number_of(picture)]
        return self._figure(_still_of(picture, settings))

    def prediction(self, words: str) -> Markup:
        """The live picture of the prediction that has these words. Each answer presses a button."""
        named = [(each.question, each) for each in self._predictions]
        self._prediction = _only_one(words, named, "predictions")
        if self._prediction in self._unused:
            self._unused.remove(self._prediction)
        if not self._prediction.settings:
            return Markup()
        return self._live(self._prediction.picture, {})

    def output(self, code: str) -> Markup:
        """The saved output of the notebook's cell that has this code."""
        named = [(cell.source, cell) for cell in self._cells if cell.get("outputs")]
        return saved_output(_only_one(code, named, "cells with an output"))

    def _run_slide(self, slide: Slide) -> dict[str, Any]:
        self._picture = self._prediction = None
        for code in slide.code:
            exec(code, self._variables)
        parts = [Part(self._fill_in(part.text), part.is_answer) for part in slide.parts]
        for part in parts:  # Markdown would take "Answer: 184." for a numbered list
            part.text = re.sub(r"^(\d+)\.", r"\1\\.", part.text)
        notes = self._fill_in(slide.notes)
        if self._prediction:
            self._add_buttons(self._prediction, parts)
            notes += f"\n\n**The lesson asks:** {without_links(self._prediction.question)}"
            notes += f"\n\n**It answers:** {without_links(self._prediction.answer)}"
        html_parts = [Part(as_html(part.text), part.is_answer) for part in parts]
        return {"parts": html_parts, "notes": as_html(notes)}

    def _add_buttons(self, prediction: Prediction, parts: list[Part]) -> None:
        """The Nth answer applies the Nth button's settings. Further buttons get a key press."""
        answers = [part for part in parts if part.is_answer]
        if not answers:
            raise ValueError("A slide with a prediction needs a line that starts with Answer:")
        for i, settings in enumerate(prediction.settings):
            marker = element("deck_show.html", settings=json.dumps(settings))
            if i < len(answers):
                answers[i].text = f"{marker}\n\n{answers[i].text}"
            else:
                parts.append(Part(marker))

    def _fill_in(self, text: str) -> str:
        return EXPRESSION.sub(self._evaluate, text)

    def _evaluate(self, match: re.Match[str]) -> str:
        try:
            value = eval(f"({match['code']})", self._variables)
            return format(value, match["format"]) if match["format"] else self._as_markdown(value)
        except Exception as error:
            error.add_note(f" at {match[0]}")
            raise

    def _as_markdown(self, value: Any) -> str:
        if value is None:
            raise ValueError("This gives None. For what a cell prints or displays, use output().")
        if isinstance(value, LivePicture):
            value = self.live(value)
        elif isinstance(value, Picture):
            value = self._figure(value)
        elif isinstance(value, Markdown):
            return str(value.data)
        elif hasattr(value, "to_html"):  # a table of pandas
            value = element("deck_output.html", html=value.to_html())
        if isinstance(value, Markup):
            return f"\n\n{value}\n\n"
        return f"{value:.3g}" if isinstance(value, float) else str(value)

    def _number_of(self, picture: str | LivePicture) -> int:
        if isinstance(picture, str):
            titles = [(each.title, number) for number, each in enumerate(self.pictures)]
            return _only_one(picture, titles, "live pictures")
        if picture not in self.pictures:
            self.pictures.append(picture)
        return self.pictures.index(picture)

    def _ask(self, number: int, settings: Settings) -> None:
        if settings and settings not in self.asked[number]:
            self.asked[number].append(settings)

    def _live(self, number: int, settings: Settings) -> Markup:
        self._picture = number
        self.shown.add(number)
        self._ask(number, settings)
        still = _still_of(self.pictures[number], settings)
        return element(
            "deck_live.html",
            number=number,
            settings=json.dumps(settings),
            still=self._figure(still),
            is_tall=still.get_figheight() > TALL,
        )

    def _figure(self, picture: Picture) -> Markup:
        file = io.BytesIO()
        picture.savefig(file, format="webp", dpi=SHARPNESS * DPI, pil_kwargs={"quality": 90})
        name = f"{self._lesson.stem}/{hashlib.sha256(file.getvalue()).hexdigest()[:12]}.webp"
        (self._file.parent / name).parent.mkdir(parents=True, exist_ok=True)
        (self._file.parent / name).write_bytes(file.getvalue())
        return element("deck_figure.html", source=name, alt=picture.alt, sharpness=SHARPNESS)


def _still_of(picture: LivePicture, settings: Settings) -> Picture:
    if not isinstance(picture, Explorer):
        return picture.still
    picture.show(settings)
    if picture.error:
        raise picture.error
    return picture.picture


def _only_one(words: str, named: Iterable[tuple[str, Item]], kind: str) -> Item:
    """The item whose name is `words`, or else the only one whose name contains them."""
    named = list(named)
    found = [item for name, item in named if words == name]
    found = found or [item for name, item in named if words in name]
    if len(found) != 1:
        names = "".join(f"\n- {name[:150]!r}" for name, _ in named)
        raise ValueError(f"{words!r} is in {len(found)} of these {kind}, and not in one:{names}")
    return found[0]
