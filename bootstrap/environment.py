"""The folder .venv: make it, keep it at the pins, and rebuild it if it is broken and ours."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

from .installer import Installer
from .link import link
from .lock import alone

MARK = "made-by-start.txt"  # only a .venv that has this, or 1.2.0's stamp, is ever emptied
OLD_STAMPS = "requirements*.txt.installed"


class Environment:
    """A fault that the user must fix ends the program, with one line that says how."""

    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self.record = self.folder / "installed.txt"  # a digest of the pins; the files installed
        self.unfinished = self.folder / "unfinished.txt"  # left by an installer that was cut off
        self.log = self.folder / "install.log"

    def provide(self, requirements: str) -> None:
        if self._has(requirements):
            return
        with alone(self.root / ".venv.lock"):
            if self._has(requirements):  # another start.py did it while we waited
                return
            self._prepare()
            self._add_pip()
            done, again = self._installed(), self.unfinished.exists()
            if not done and self.record.exists():
                self.record.write_text("")  # or a return to the earlier pins would believe it
            installer = Installer(self.python, self.root, self.log)
            self.unfinished.touch()
            fault = installer.install(requirements, again)
            link(self.folder, self.root)
            if not (fault and again):
                self.unfinished.unlink()
            if fault:
                sys.exit(fault)
            self.record.touch()  # the packages are in, and need not be fetched again
            if fault := self._cannot_import():
                sys.exit(fault)
            self.record.write_text(
                "\n".join([self._digest(), *sorted({*done, requirements, "requirements.txt"})])
            )

    def _has(self, requirements: str) -> bool:
        return requirements in self._installed() and not self._fault()

    def _digest(self) -> str:
        files = [self.root / "pyproject.toml", self.root / "requirements.txt"]
        files += sorted(self.root.glob("bootstrap/requirements*.txt"))
        return hashlib.sha256(
            b"".join([bytes(self.root), *map(Path.read_bytes, files)])
        ).hexdigest()

    def _installed(self) -> list[str]:
        lines = self.record.read_text().split() if self.record.is_file() else []
        return lines[1:] if lines[:1] == [self._digest()] else []

    def _is_ours(self) -> bool:
        marked = (self.folder / MARK).exists() or any(self.folder.glob(OLD_STAMPS))
        return marked and self.folder.resolve() == self.folder  # a link leads to someone else's

    def _fault(self) -> str:
        """Why the environment cannot be used, or nothing."""
        try:
            text = (self.folder / "pyvenv.cfg").read_text(encoding="utf-8", errors="replace")
        except OSError:
            return "it is not a whole virtual environment"
        pairs = (line.partition("=") for line in text.splitlines())
        config = {key.strip(): value.strip() for key, _, value in pairs}
        made_with = ".".join(config.get("version", config.get("version_info", "")).split(".")[:2])
        version = self._ask("import sys; print(*sys.version_info[:2], sep='.')")
        if not version:
            return "its Python has gone"
        if version != made_with:
            return f"it was made with Python {made_with}, which has become {version}"
        if tuple(map(int, version.split("."))) < (3, 11):
            return f"its Python {version} is too old"
        if self._is_ours() and str(self.folder) not in config.get("command", str(self.folder)):
            return "it has been moved"  # its scripts name the old place
        return ""

    def _ask(self, code: str) -> str:
        try:
            done = self._run("-c", code)
        except OSError:
            return ""
        return "" if done.returncode else done.stdout.strip()

    def _run(self, *words: str) -> subprocess.CompletedProcess[str]:
        """Isolated, so that neither the current folder nor PYTHONPATH hides a fault."""
        command = [str(self.python), "-I", "-X", "utf8", *words]
        return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")

    def _cannot_import(self) -> str:
        """Better to learn it here than from a lesson's first cell."""
        done = self._run("-c", "from dpnsga3_core import minimize; import numba")
        if not done.returncode:
            return ""
        with self.log.open("a", encoding="utf-8") as log:
            log.write(done.stderr)
        said = _last_words(done)
        if "Visual C++" not in said:  # that error names its own cure
            said += f". Delete {self.folder}, and use Python 3.13 from python.org"
        return f"The course cannot start: {said}; then run this again. (Log: {self.log})"

    def _prepare(self) -> None:
        empty = self.folder.is_dir() and not any(self.folder.iterdir())
        if empty or not os.path.lexists(self.folder):
            self._create()
        elif not self._is_ours():
            if fault := self._fault():
                sys.exit(
                    f"Cannot use {self.folder}: {fault}. start.py did not make it and will not "
                    "delete it, so rename or delete it yourself, and run this again."
                )
            print(f"Installing into {self.folder}, which was there already.", flush=True)
        elif fault := self._fault() or self._never_finished():
            print(f"Rebuilding {self.folder}, because {fault}.", flush=True)
            self._create()

    def _add_pip(self) -> None:
        if not self._ask("import pip; print('yes')"):
            added = self._run("-m", "ensurepip")
            if added.returncode:
                sys.exit(_no_pip(added))

    def _never_finished(self) -> str:
        """Starting afresh loses nothing then, and takes up whichever Python the user now runs."""
        worked = self.record.exists() or any(self.folder.glob(OLD_STAMPS))
        return "" if worked else "its installation was never finished"

    def _create(self) -> None:
        print(f"Making {self.folder} with Python {sys.version.split()[0]}.", flush=True)
        self.folder.mkdir(exist_ok=True)
        (self.folder / MARK).touch()  # first, and kept, so that a kill never leaves it unclaimed
        for path in [*self.folder.iterdir()]:
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            elif path.name != MARK:
                path.unlink()
        venv.create(self.folder, symlinks=os.name != "nt")


def _last_words(done: subprocess.CompletedProcess[str]) -> str:
    """From the last line that names an error, as one line."""
    text = done.stderr.strip() or done.stdout.strip() or f"exit code {done.returncode}"
    starts = [found.start() for found in re.finditer(r"^[\w.]*Error\b", text, re.MULTILINE)]
    return " ".join(text[max(starts, default=0) :].split())[:400].rstrip(".")


def _no_pip(done: subprocess.CompletedProcess[str]) -> str:
    cure = "Check that the disk has 1 GB free, or install Python from python.org"
    lacking = re.search(r"No module named '?ensurepip|ensurepip is", done.stdout + done.stderr)
    if lacking and sys.platform == "linux":
        package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
        cure = f"On Debian or Ubuntu run `sudo apt install {package}`"
    # ensurepip runs pip in a second process, whose error comes before its own.
    done.stderr = done.stderr.rpartition("Traceback")[0].strip() or done.stderr
    return f"ensurepip failed with: {_last_words(done)}. {cure}; then run this again."
