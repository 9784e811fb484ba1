"""The page of the paper's figures, drawn by the code that the lessons call."""

import re
import time
from pathlib import Path

from PIL import Image

from dpnsga3_core.course.drawing.figures import NUMBERS, figure
from dpnsga3_core.course.lab import lessons

from .templating import element


def draw_figures(folder: Path) -> str:
    """Write each figure, and beside it a file of its label and its description."""
    began = time.process_time()
    folder.mkdir(parents=True, exist_ok=True)
    for number in NUMBERS:
        picture = figure(number)
        words = f"{picture.get_label()}\n{picture.alt}"
        (folder / f"figure-{number:02}.png").write_bytes(picture.png(small=True))
        (folder / f"figure-{number:02}.txt").write_text(words, encoding="utf-8")
    return f"the gallery: {time.process_time() - began:.0f} CPU seconds"


def gallery_page(folder: Path) -> str:
    parts = [
        "# The paper's figures",
        f"Figures {NUMBERS[0]} to {NUMBERS[-1]}, drawn from our own code and runs. "
        "[`dpnsga3 figures`](docs/command-line.md) writes them as files.",
    ]
    for number in NUMBERS:
        name = f"{folder.name}/figure-{number:02}"
        label, _, alt = (folder.parent / f"{name}.txt").read_text("utf-8").partition("\n")
        width, height = Image.open(folder.parent / f"{name}.png").size
        picture = element("picture.html", source=f"{name}.png", alt=alt, width=width, height=height)
        parts += [f"## {label}", picture]
        call = re.compile(rf"\bfigure\({number}[,)]")
        for lesson in lessons():
            if call.search(lesson.read_text(encoding="utf-8")):
                parts.append(f"Explained in [](notebooks/{lesson.name}).")
    return "\n\n".join(parts) + "\n"
