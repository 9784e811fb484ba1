"""The page of the paper's figures, drawn by the code that the lessons call."""

import re
import time
from pathlib import Path

from dpnsga3_core.course.drawing.figures import NUMBERS, figure
from dpnsga3_core.course.lab import lessons

from .templating import element


def write_gallery(stage: Path) -> str:
    """Write `gallery.md`, and its pictures into `figures/`. Returns a line for the build's log."""
    began = time.process_time()
    (stage / "figures").mkdir(parents=True, exist_ok=True)
    parts = [
        "# The paper's figures",
        f"Figures {NUMBERS[0]} to {NUMBERS[-1]}, drawn from our own code and runs. "
        "[`dpnsga3 figures`](docs/command-line.md) writes them as files.",
    ]
    for number in NUMBERS:
        picture, file = figure(number), f"figures/figure-{number:02}.png"
        (stage / file).write_bytes(picture.png(small=True))
        width, height = picture.canvas.get_width_height()
        parts.append(f"## {picture.get_label()}")
        parts.append(
            element("picture.html", source=file, alt=picture.alt, width=width, height=height)
        )
        call = re.compile(rf"\bfigure\({number}[,)]")
        for lesson in lessons():
            if call.search(lesson.read_text(encoding="utf-8")):
                parts.append(f"Explained in [](notebooks/{lesson.name}).")
    (stage / "gallery.md").write_text("\n\n".join(parts) + "\n", encoding="utf-8")
    return f"the gallery: {time.process_time() - began:.0f} CPU seconds"
