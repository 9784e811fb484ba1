"""The README as the front page, with the race live in place of its animation."""

import re
from pathlib import Path

from . import ROOT
from .lesson_page import live_html
from .links import Links
from .running import all_live_outputs
from .templating import element

FIRST_PICTURE = re.compile(r"^.*(<img |!\[).*$", re.MULTILINE)


def front_page(lessons: list[Path], manual: list[Path], links: Links) -> str:
    """The race is the first thing that moves in the first lesson."""
    readme, first = (ROOT / "README.md").read_text(encoding="utf-8"), lessons[0]
    assets, name = links.stage / "assets", f"live/{first.stem}/0"
    race = live_html(all_live_outputs(first)[0], assets, name, "", autoplay=True)
    ways = element("front_links.html", first=first.stem)
    text = FIRST_PICTURE.sub(lambda _: f"{race}\n\n{ways}", readme, count=1)
    table = readme.rpartition("## Manual")[2]
    # In the order of the README's table. A page that is not in it goes last.
    in_order = sorted(manual, key=lambda page: (table + page.name).index(page.name))
    return (
        links.rewrite(text, ROOT / "README.md")
        + _contents("Lessons", [links.places[each] for each in lessons])
        + _contents("Examples", ["gallery", "worksheet"])
        + _contents("Manual", [links.places[each] for each in in_order])
    )


def _contents(caption: str, pages: list[str]) -> str:
    return "\n".join(["\n```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```\n"])
