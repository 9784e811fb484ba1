"""Run the lessons for their pictures and slides, stage every page, and hand them to Sphinx."""

import json
import multiprocessing
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor, as_completed
from importlib.resources import files
from multiprocessing.context import BaseContext
from pathlib import Path

from joblib import cpu_count
from sphinx.cmd.build import build_main

from dpnsga3_core.course.lab import lessons
from dpnsga3_core.warm_up import warm_up

from . import ROOT
from .exporting import export_deck, export_lesson
from .frames import Budget
from .front_page import front_page
from .gallery import write_gallery
from .lesson_page import stage_lesson
from .links import Links
from .running import EXPLORER, all_live_outputs
from .shipping import ship_python
from .slides import slides_file
from .slides.folder import finish_slides
from .worksheet import worksheet_page

SECONDS, BYTES = 340, 100e6  # for all the explorers together
DECK_SECONDS = 8  # for each explorer, when only a deck is built
MOST_WORKERS = 8
MARK = ".dpnsga3-site"  # in a folder that a build may replace


def build(out: Path, quick: bool = False, only: list[Path] | None = None, binder: str = "") -> None:
    """Build the site into `out`. With `only`, the other lessons show stills."""
    _refuse_other_files(out)
    with tempfile.TemporaryDirectory() as scratch:
        stage, html = Path(scratch) / "stage", Path(scratch) / "html"
        ship_python(stage / "assets" / "python")  # first, since it may need the network
        _draw(stage, only or lessons(), quick)
        _stage_pages(stage, binder)
        options = ["-q", "-W", "-c", str(ROOT / "website"), "-d", str(Path(scratch) / "doctrees")]
        faults = build_main([*options, str(stage), str(html)])
        if not (html / "searchindex.js").exists():
            raise SystemExit("Sphinx stopped, so the site was not written.")
        _finish(html, stage / "assets")
        shutil.rmtree(out, ignore_errors=True)
        shutil.copytree(html, out, dirs_exist_ok=True)
    if faults:
        raise SystemExit(f"The site is in {out}, but has the faults above.")


def build_deck(out: Path, lesson: Path, quick: bool = False) -> None:
    """Build one lesson's deck into `out`, and leave the rest of the site there as it is."""
    _refuse_other_files(out)
    if not slides_file(lesson).exists():
        raise FileNotFoundError(f"{slides_file(lesson)} does not exist.")
    out.mkdir(parents=True, exist_ok=True)
    (out / MARK).touch()
    _copy_shared_files(out)
    export_deck(lesson, Budget(0 if quick else DECK_SECONDS, BYTES), out)
    finish_slides(out)


def _refuse_other_files(out: Path) -> None:
    if out.exists() and not (out / MARK).exists() and (out.is_file() or any(out.iterdir())):
        raise FileExistsError(f"{out} is not an earlier build, so it is kept. Give another --out.")


def _draw(stage: Path, chosen: list[Path], quick: bool) -> None:
    """Export the lessons and draw the gallery, each in a process of its own."""
    explorers = {lesson: _count_explorers(lesson) for lesson in lessons()}
    total = sum(explorers.values())
    budget = Budget(0 if quick else SECONDS / total, BYTES / total)
    warm_up()  # or every process would compile the same loops
    workers = min(cpu_count(), MOST_WORKERS)
    with ProcessPoolExecutor(workers, _fresh_processes(), max_tasks_per_child=1) as pool:
        jobs = [
            pool.submit(export_lesson, lesson, budget, stage / "assets")
            for lesson in sorted(chosen, key=lambda lesson: -explorers[lesson])
        ]
        jobs.append(pool.submit(write_gallery, stage))
        try:
            for job in as_completed(jobs):
                print(job.result(), flush=True)
        finally:
            pool.shutdown(cancel_futures=True)


def _count_explorers(lesson: Path) -> int:
    return sum(EXPLORER in output.data["text/plain"] for output in all_live_outputs(lesson))


def _fresh_processes() -> BaseContext:
    """On Linux, copies of one process that has done the slow imports."""
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    multiprocessing.set_forkserver_preload([export_lesson.__module__])
    return multiprocessing.get_context("forkserver")


def _stage_pages(stage: Path, binder: str) -> None:
    manual = sorted((ROOT / "docs").glob("*.md"))
    links = Links(stage, [*lessons(), *manual])
    for folder in ("notebooks", "docs", "assets/download"):
        (stage / folder).mkdir(parents=True, exist_ok=True)
    exercises = {f"notebooks/{each.stem}": stage_lesson(each, links, binder) for each in lessons()}
    pages = {links.places[page]: links.rewrite(page.read_text("utf-8"), page) for page in manual}
    pages["worksheet.md"] = worksheet_page(stage / "assets")
    pages["index.md"] = front_page(lessons(), manual, links)
    pages["assets/exercises.json"] = json.dumps(exercises)
    for place, text in pages.items():
        (stage / place).write_text(text, encoding="utf-8")


def _finish(html: Path, assets: Path) -> None:
    """Add what Sphinx does not know of, and take out what no page needs."""
    shutil.copytree(assets, html, dirs_exist_ok=True)
    _copy_shared_files(html)
    finish_slides(html)
    # 1.5 MB on every page, to redraw icons that the theme's web font already shows.
    (html / "_static" / "scripts" / "fontawesome.js").write_text("")
    for source_map in list((html / "_static").rglob("*.map")):
        source_map.unlink()
    for name in (MARK, ".nojekyll"):
        (html / name).touch()


def _copy_shared_files(site: Path) -> None:
    """The scripts and styles of both the pages and the decks, and MathJax."""
    shutil.copytree(ROOT / "website" / "static", site / "_static", dirs_exist_ok=True)
    shutil.copy(ROOT / "dpnsga3_core" / "course" / "drawing" / "show_me.js", site / "_static")
    mathjax = Path(str(files("mathjax"))) / "static" / "mathjax"
    fonts = "output/chtml/fonts/woff-v2"
    shutil.copytree(mathjax / "es5" / fonts, site / "mathjax" / fonts, dirs_exist_ok=True)
    for file in ("es5/tex-chtml-full.js", "LICENSE"):
        shutil.copy(mathjax / file, site / "mathjax")
