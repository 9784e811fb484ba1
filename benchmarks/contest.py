"""Time of the default contest for 30 entries like the starter, and of a project's notebook.

`python benchmarks/contest.py [FOLDER]` keeps the results in FOLDER, if you name one. Each entry has
its own distribution index for crossover and mutation, so that no two make the same runs.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

ENTRIES = 30
JOBS = 2


def timed(label: str, *words: object) -> None:
    began = time.perf_counter()
    subprocess.run([sys.executable, "-m", *map(str, words)], check=True, stdout=subprocess.DEVNULL)
    print(f"{label}: {time.perf_counter() - began:.0f} s", flush=True)


def measure(folder: Path) -> None:
    timed("Compiling", "dpnsga3_core", "compile")
    timed("Starting a project", "dpnsga3_core", "project", folder / "project")
    notebook = folder / "project/project.ipynb"
    timed("Its notebook", "nbconvert", "--execute", "--inplace", notebook)

    starter = (folder / "project/entry.py").read_text(encoding="utf-8")
    (folder / "entries").mkdir()
    for number in range(1, ENTRIES + 1):
        text = starter.replace("eta: float = 20", f"eta: float = {2 * number}")
        (folder / f"entries/eta {2 * number}.py").write_text(text, encoding="utf-8")
    contest = ["dpnsga3_core", "contest", "--out", folder / "contest", "--jobs", JOBS]
    timed(f"{ENTRIES} entries in {JOBS} processes", *contest, folder / "entries")
    timed("One late entry", *contest, folder / "project/entry.py")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(sys.argv[1] if len(sys.argv) > 1 else scratch))
