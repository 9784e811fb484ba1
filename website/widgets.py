"""Write a browser widget's own JavaScript and data into the site. It needs no Python there."""

import gzip
import hashlib
from pathlib import Path
from typing import Any

from dpnsga3_core.course.browser import BrowserWidget


def export_widget(widget: BrowserWidget, folder: Path) -> dict[str, Any]:
    """Write the widget's files into `folder`, and return what `static/widget.js` needs."""
    export = widget.export()
    numbers = f"{hashlib.sha256(export.numbers).hexdigest()[:12]}.bin"
    (folder / numbers).write_bytes(gzip.compress(export.numbers, mtime=0))  # hosts leave .bin as is
    (folder / f"{export.module}.js").write_text(export.javascript, encoding="utf-8")
    return {
        "script": f"{export.module}.js",
        "css": export.css,
        "spec": export.spec,
        "numbers": numbers,
    }
