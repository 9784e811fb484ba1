"""Builds a reveal.js deck from each lesson's `slides.md`. Start reading at `deck.py`."""

from pathlib import Path

from .. import ROOT


def lesson_folder(lesson: Path) -> Path:
    name = lesson.stem.partition("_")[2]
    return ROOT / "dpnsga3_core" / "course" / "lessons" / name


def slides_file(lesson: Path) -> Path:
    return lesson_folder(lesson) / "slides.md"


def deck_file(site: Path, lesson: Path) -> Path:
    return site / "slides" / f"{lesson.stem}.html"
