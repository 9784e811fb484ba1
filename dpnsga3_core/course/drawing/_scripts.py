"""Join a JavaScript module and its imports into the one file that anywidget loads."""

import re
from pathlib import Path

_IMPORT = re.compile(r'^import \{[^}]*\} from "(\.[\w./]+\.js)";\n', re.MULTILINE)


def bundle(module: Path) -> str:
    """The imported modules come first. No two of them may define the same top-level name."""
    texts: dict[Path, str] = {}

    def include(file: Path) -> None:
        if file in texts:
            return
        text = file.read_text(encoding="utf-8")
        for imported in _IMPORT.findall(text):
            include((file.parent / imported).resolve())
        texts[file] = _IMPORT.sub("", text)

    include(module.resolve())
    return "\n".join(texts.values())
