"""What the decks share in the site's `slides/` folder: reveal.js, and the index."""

import shutil
from pathlib import Path

from dpnsga3_core.course.lab import lessons

from ..fetching import fetched
from ..running import lesson_title, read_cells
from ..templating import page
from . import deck_file

REVEAL_FILES = ["dist/reveal.js", "dist/reveal.css", "dist/plugin/notes.js", "LICENSE"]


def finish_slides(site: Path) -> None:
    reveal = site / "slides" / "reveal"
    reveal.mkdir(parents=True, exist_ok=True)
    for name in REVEAL_FILES:
        shutil.copy(fetched() / "node_modules" / "reveal.js" / name, reveal)
    with_decks = [lesson for lesson in lessons() if deck_file(site, lesson).exists()]
    titles = {lesson.stem: lesson_title(read_cells(lesson)) for lesson in with_decks}
    has_lessons = (site / "notebooks").exists()
    index = page("deck_index.html", titles=titles, has_lessons=has_lessons)
    (site / "slides" / "index.html").write_text(index, encoding="utf-8")
