"""`python -m website.slides.inspecting NN ...`: photograph each slide, and report its faults."""

import argparse
import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, ViewportSize

from tests.support.browsers import chromium

from .. import ROOT
from ..__main__ import lesson_numbered
from ..serving import server
from . import deck_file

SCREEN: ViewportSize = {"width": 1280, "height": 720}
FEWEST_SLIDES, MOST_SLIDES = 10, 20
SETTLED = "import('../_static/slides/deck.js').then((deck) => deck.settled())"
FAULTS = "import('../_static/slides/faults.js').then((checks) => checks.faults())"


def inspect_deck(page: Page, address: str) -> tuple[list[bytes], list[str]]:
    """Go through a deck by keyboard. Returns a PNG of each finished slide, and the faults."""
    pictures, faults = [], []
    page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
    page.set_viewport_size(SCREEN)
    page.goto(address)
    page.evaluate(SETTLED)
    count = page.evaluate("Reveal.getTotalSlides()")
    if not FEWEST_SLIDES <= count <= MOST_SLIDES:
        faults.append(f"{count} slides, and not {FEWEST_SLIDES} to {MOST_SLIDES}")
    for number in range(1, count + 1):
        for _ in range(page.locator("section.present .fragment").count()):
            page.keyboard.press("ArrowRight")
            page.evaluate(SETTLED)
        faults += [f"slide {number}: {fault}" for fault in page.evaluate(FAULTS)]
        pictures.append(page.screenshot())
        page.keyboard.press("ArrowRight")
        page.evaluate(SETTLED)
    return pictures, faults


def contact_sheet(pictures: list[bytes]) -> Image.Image:
    """Up to six slides, in two columns."""
    width, height, gap = 960, 540, 8
    sheet = Image.new("RGB", (2 * (width + gap), 3 * (height + gap)), "grey")
    for i, png in enumerate(pictures):
        row, column = divmod(i, 2)
        slide = Image.open(io.BytesIO(png)).resize((width, height))
        sheet.paste(slide, (column * (width + gap), row * (height + gap)))
    return sheet


def save_pictures(pictures: list[bytes], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("*.png"):
        old.unlink()
    for number, png in enumerate(pictures, start=1):
        (folder / f"slide-{number:02}.png").write_bytes(png)
    for number, first in enumerate(range(0, len(pictures), 6), start=1):
        contact_sheet(pictures[first : first + 6]).save(folder / f"sheet-{number}.png")


def main() -> None:
    parser = argparse.ArgumentParser("python -m website.slides.inspecting", description=__doc__)
    parser.add_argument("lessons", nargs="+", type=lesson_numbered, metavar="NN")
    parser.add_argument("--site", type=Path, default=ROOT / "site", help="default: site/")
    options = parser.parse_args()
    failed = False
    with server(options.site) as address, chromium() as browser:
        for lesson in options.lessons:
            if not deck_file(options.site, lesson).exists():
                raise SystemExit(f"{options.site} has no deck for {lesson.name}. Build it first.")
            with browser.new_page() as page:
                pictures, faults = inspect_deck(page, f"{address}slides/{lesson.stem}.html")
            folder = ROOT / "build" / "slides" / lesson.stem
            save_pictures(pictures, folder)
            print(f"{len(pictures)} slides, {len(faults)} faults: {folder}", *faults, sep="\n  ")
            failed = failed or bool(faults)
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
