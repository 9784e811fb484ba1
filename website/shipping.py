"""The site's `python/` folder: Pyodide, numpy, the package's own files, and the editor."""

import json
import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from . import ROOT
from .fetching import PINNED, fetched, node

PYODIDE = [
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "pyodide-lock.json",
    "python_stdlib.zip",
]
EDITOR = [  # and whatever these import
    "index.js",
    "extensions/commands/index.js",
    "languages/python.js",
    "prism/languages/python.js",
    "layout.css",
]
IMPORTED = re.compile(r'^import .*"(\.[^"]+)";$', re.MULTILINE)
COMMENTS = re.compile(r"^\s*(/\*\*(?s:.*?)\*/|//#.*)\n?", re.MULTILINE)  # half the editor's bytes
NOT_RUN = re.compile(r"/(tests|f2py|include)/|\.(pyi|pxd|a)$")
UNDER_PYODIDE = """
const [folder, script] = process.argv.slice(1);
process.on("uncaughtException", (error) => (console.error(error.message), process.exit(1)));
const pyodide = await (await import("pyodide")).loadPyodide();
pyodide.mountNodeFS("/site", folder);
pyodide.runPython((await import("node:fs")).readFileSync(script, "utf8"));
"""


def ship_python(folder: Path) -> None:
    store = fetched()
    pyodide, editor = (store / "node_modules" / name for name in ("pyodide", "prism-code-editor"))
    wheels = sorted((store / "wheels").glob("*.whl"))
    folder.mkdir(parents=True)
    for name in PYODIDE:
        shutil.copyfile(pyodide / name, folder / name)
    _editor(editor / "dist", folder / "editor")
    _packages(wheels, folder / "packages.zip")
    _precompile(store, folder)
    (folder / "LICENSES.txt").write_text(_licences(pyodide, wheels, editor), encoding="utf-8")


def _editor(source: Path, folder: Path) -> None:
    queue = [(source / name).resolve() for name in EDITOR]
    for file in queue:
        text = file.read_text(encoding="utf-8")
        imported = {(file.parent / name).resolve() for name in IMPORTED.findall(text)}
        queue.extend(imported.difference(queue))  # so the loop reaches these too
        copy = folder / file.relative_to(source.resolve())
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(COMMENTS.sub("", text), encoding="utf-8")


def _packages(wheels: list[Path], archive: Path) -> None:
    """What the worker unpacks into site-packages."""
    package = ROOT / "dpnsga3_core"
    with ZipFile(archive, "w", ZIP_DEFLATED) as out:
        for name, content in _contents(wheels):
            if not NOT_RUN.search(name):
                out.writestr(name, content)
        for file in sorted([*package.rglob("*.py"), *package.glob("problems/*.csv")]):
            out.write(file, file.relative_to(ROOT))
        out.write(ROOT / "website" / "in_browser.py", "in_browser.py")


def _precompile(store: Path, folder: Path) -> None:
    """This also shows that every lesson's checkers import with numpy alone."""
    script = ROOT / "website" / "precompiling.py"
    command = [node(), "--input-type=module", "--eval", UNDER_PYODIDE, str(folder), str(script)]
    done = subprocess.run(command, cwd=store, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise OSError(f"the checkers do not load under Pyodide:\n{done.stderr[-2500:]}")


def _contents(wheels: list[Path]) -> Iterator[tuple[str, bytes]]:
    for wheel in wheels:
        with ZipFile(wheel) as files:
            yield from ((name, files.read(name)) for name in files.namelist() if name[-1] != "/")


def _licences(pyodide: Path, wheels: list[Path], editor: Path) -> str:
    def read(file: Path) -> str:
        return file.read_text(encoding="utf-8")

    def named(package: Path) -> str:
        about = json.loads(read(package / "package.json"))
        source = about["repository"]["url"].removeprefix("git+")
        return f"{about['name']} {about['version']}, whose source is at {source}"

    python = json.loads(read(pyodide / "pyodide-lock.json"))["info"]["python"]
    texts = {
        "This course": read(ROOT / "LICENSE"),
        named(pyodide): read(PINNED / "pyodide.LICENSE.txt"),
        f"Python {python}, as Pyodide builds it": read(PINNED / "python.LICENSE.txt"),
        named(editor): read(editor / "LICENSE"),
    }
    for name, content in _contents(wheels):
        if "dist-info/licen" in name.lower():
            texts[name] = content.decode(errors="replace")
    return "\n\n".join(
        f"{'=' * 80}\n{title}\n{'=' * 80}\n\n{text}" for title, text in texts.items()
    )
