"""Run a lesson, and write its live pictures and its slides."""

import contextlib
import hashlib
import io
import json
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib

from dpnsga3_core.course.drawing.explorer import Explorer

from .frames import Budget, draw_ahead
from .predictions import Settings, predictions, settings_asked
from .running import LivePicture, read_cells, run_lesson
from .slides import lesson_folder, slides_file
from .slides.deck import Deck, names_used
from .widgets import export_widget

# Larger than in a notebook, since the same pictures are shown on a phone and on a projector.
LABEL_SIZES: dict[Any, int] = {"axes.labelsize": 11, "xtick.labelsize": 11, "ytick.labelsize": 11}


def export_lesson(lesson: Path, budget: Budget, site: Path) -> str:
    """Write `live/LESSON/N.json` for the Nth live picture, and the deck. Needs a fresh process."""
    began = time.process_time()
    with _running(lesson, site) as deck:
        # A student goes on from a Show me button's settings, to other seeds or later times.
        buttons = settings_asked(read_cells(lesson))
        addresses = {}
        for number, picture in enumerate(deck.pictures):
            addresses[number] = f"live/{lesson.stem}/{number}.json"
            file = site / addresses[number]
            _export(lesson, picture, deck.asked[number], budget, file, swept=buttons[number])
        deck.write(addresses)
    return f"{lesson.name}: {time.process_time() - began:.0f} CPU seconds"


def export_deck(lesson: Path, budget: Budget, site: Path) -> None:
    """Write only the deck. It reuses the pictures in `site` that are still up to date."""
    with _running(lesson, site) as deck:
        addresses = {}
        for number in sorted(deck.shown):
            picture, asked = deck.pictures[number], deck.asked[number]
            checksum = _checksum(lesson, picture, asked)
            addresses[number] = f"live/{lesson.stem}/{number}.json"
            if _is_up_to_date(site / addresses[number], checksum, budget):
                continue
            addresses[number] = f"slides/{lesson.stem}/{number}.json"  # the page keeps its own
            if not _is_up_to_date(site / addresses[number], checksum, budget):
                _export(lesson, picture, asked, budget, site / addresses[number])
        deck.write(addresses)


@contextlib.contextmanager
def _running(lesson: Path, site: Path) -> Iterator[Deck]:
    """Run the lesson and its slides. A lesson with no slides gives a deck with none."""
    cells = read_cells(lesson)
    file = slides_file(lesson)
    source = file.read_text(encoding="utf-8-sig") if file.exists() else ""
    with (
        tempfile.TemporaryDirectory() as scratch,  # lessons write files
        contextlib.chdir(scratch),
        contextlib.redirect_stderr(io.StringIO()),  # progress bars
        matplotlib.rc_context(LABEL_SIZES),
    ):
        try:
            questions, asked = predictions(cells), settings_asked(cells)
            variables, pictures = run_lesson(cells, names_used(source))
            deck = Deck(lesson, cells, questions, pictures, asked, site)
            deck.run(source, variables)
            yield deck
        except ValueError as error:
            raise SystemExit(f"{lesson.name}: {error}") from None


def _export(
    lesson: Path,
    picture: LivePicture,
    asked: list[Settings],
    budget: Budget,
    file: Path,
    swept: Sequence[Settings] = (),
) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    made_from = {"checksum": _checksum(lesson, picture, asked), "quick": not budget.seconds}
    if isinstance(picture, Explorer):
        about = draw_ahead(picture, budget, file.parent, asked, swept)
    else:
        about = export_widget(picture, file.parent)
    file.write_text(json.dumps(about | made_from), encoding="utf-8")


def _checksum(lesson: Path, picture: LivePicture, asked: list[Settings]) -> str:
    """Of the lesson's code, the settings that it asks for, and what the picture opens on."""
    checksum = hashlib.sha256(json.dumps(asked).encode())
    for file in sorted(lesson_folder(lesson).glob("*.py")):
        checksum.update(file.read_bytes())
    if isinstance(picture, Explorer):
        picture.show({})
        checksum.update(bytes(picture.image.value))
    else:
        checksum.update(repr(picture.export()).encode())
    return checksum.hexdigest()


def _is_up_to_date(file: Path, checksum: str, budget: Budget) -> bool:
    if not file.exists():
        return False
    about = json.loads(file.read_text(encoding="utf-8"))
    too_coarse = about.get("quick") and budget.seconds
    return about.get("checksum") == checksum and not too_coarse
