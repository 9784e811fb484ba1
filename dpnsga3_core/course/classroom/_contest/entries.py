"""Find each student's entry among the files handed in, and keep a copy in the contest's folder."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from ...._text import decode
from ....study.runs_file import tidy
from .._upload.senders import sender_of
from .._wording import listed, printable
from ..files import WINDOWS_DEVICE, write_whole
from ..uploads import Unreadable, Upload, uploads
from .baselines import BASELINES

FOLDER = "stored-entries"  # NAME.py is an entry; NAME.txt says why a student has none
_LONGEST_NAME = 60


@dataclass(frozen=True)
class Entry:
    name: str
    source: str = ""
    fault: str = ""  # why there is no source

    @property
    def label(self) -> str:
        """Its name in `runs.csv`. A changed entry has a new label, and so it is run again."""
        code = hashlib.sha256((self.source + self.fault).encode()).hexdigest()
        return f"{self.name} [{code[:8]}]"


def read_entries(place: Path, out: Path) -> tuple[list[Entry], list[str]]:
    """The entries in a folder, a zip or one file, and lines that tell the instructor of choices."""
    if place.resolve() == out.resolve():
        raise ValueError("--out must be another folder than that of the entries.")
    entries: list[Entry] = []
    lines, skipped = [], []
    with uploads([place]) as found:
        if out.resolve().is_relative_to(place.resolve()):
            ours = out.resolve().relative_to(place.resolve())
            found = [each for each in found if not Path(each.path).is_relative_to(ours)]
        for owner, files in _by_owner(found, place).items():
            entry, remark = _entry_among(files, _free_name(owner, entries))
            if entry.source or any(map(_is_handed_in, files)):
                entries.append(entry)
                if remark:
                    lines.append(remark)
            else:
                skipped.append(printable(owner))
    if not any(entry.source for entry in entries):
        raise ValueError(f"{place} holds no entry. An entry is a .py file that defines solve.")
    if skipped:
        lines.append(f"Skipped, since they are not Python files: {listed(skipped)}.")
    return entries, lines


def store_entries(entries: list[Entry], out: Path) -> list[str]:
    """Add them to those that the contest has. Returns a line on any that replace earlier ones."""
    earlier = {entry.name.casefold(): entry for entry in stored_entries(out)}
    replaced = []
    for entry in entries:
        old = earlier.get(entry.name.casefold())
        if old and (old.source, old.fault) == (entry.source, entry.fault):
            continue
        if old:
            replaced.append(entry.name)
            _path(old, out).unlink()
        write_whole(_path(entry, out), entry.fault or entry.source)
    return [f"A new version replaces the entry of {listed(replaced)}."] if replaced else []


def stored_entries(out: Path) -> list[Entry]:
    entries = []
    for path in sorted((out / FOLDER).glob("[!.]*")):
        if path.suffix == ".py":
            entries.append(Entry(tidy(path.stem), source=_text(path.read_bytes(), path)))
        elif path.suffix == ".txt":
            entries.append(Entry(tidy(path.stem), fault=_text(path.read_bytes(), path)))
    return entries


def _path(entry: Entry, out: Path) -> Path:
    return out / FOLDER / (entry.name + (".txt" if entry.fault else ".py"))


def _is_handed_in(upload: Upload) -> bool:
    """Whether a file is surely a student's work, and not something like a README."""
    if upload.path == "project.ipynb":  # a student is trying the contest on their own folder
        return False
    return bool(sender_of(upload.path)) or upload.path.lower().endswith((".py", ".zip", ".ipynb"))


def _by_owner(files: list[Upload], place: Path) -> dict[str, list[Upload]]:
    """The owner is the sender in Moodle or Canvas, or else the name of the file or its folder."""
    paths = [PurePosixPath(each.path) for each in files]
    has_one_top = len({path.parts[0] for path in paths}) == 1
    is_zipped_folder = place.is_file() and has_one_top and len(paths[0].parts) > 1
    if is_zipped_folder and not any(path.parts[1:] == ("entry.py",) for path in paths):
        paths = [path.relative_to(path.parts[0]) for path in paths]
    owned: dict[str, list[Upload]] = {}
    for upload, path in zip(files, paths, strict=True):
        if sender := sender_of(upload.path):
            owner = f"{sender.name} ({sender.number})"
        elif len(path.parts) > 1:
            owner = path.parts[0]
        elif place.name == "entry.py":  # one late file, in a student's own folder
            owner = place.resolve().parent.name
        elif path.name == "entry.py" and place.is_file():  # one student's zip
            owner = place.stem
        else:
            owner = path.stem
        owned.setdefault(owner, []).append(upload)
    return owned


def _free_name(owner: str, entries: list[Entry]) -> str:
    """A name for a file on any system, which no baseline and no other entry has."""
    name = re.sub(r'[<>:"/\\|?*]', "_", printable(tidy(owner)))
    name = name[-_LONGEST_NAME:].strip(". ") or "entry"  # the end has the sender's number
    if WINDOWS_DEVICE.fullmatch(name):
        name = f"_{name}"
    taken = {each.casefold() for each in [*BASELINES, *(entry.name for entry in entries)]}
    while name.casefold() in taken:
        name += "_"
    return name


def _entry_among(files: list[Upload], name: str) -> tuple[Entry, str]:
    """One owner's entry, and a remark if it had to be chosen from several Python files."""
    sources: dict[Upload, str] = {}
    fault = "No .py file was handed in. Hand in entry.py itself, and not a notebook."
    for upload in files:
        try:
            for each in upload.unpacked():
                if each.path.lower().endswith(".py"):
                    sources[each] = _text(each.read(), "It")
        except Unreadable as error:
            fault = f"The file {error}."
        except ValueError:
            fault = "The file is not text. Save it as UTF-8."
    if not sources:
        return Entry(name, fault=fault), ""

    def preference(upload: Upload) -> tuple[bool, bool, str]:
        has_solve = re.search(r"^(def )?solve\b", sources[upload], re.MULTILINE)
        is_called_entry = re.search(r"entry(-\d+)?\.py$", upload.path)  # Canvas adds the -1
        return bool(has_solve), bool(is_called_entry), upload.modified

    chosen = max(sources, key=preference)
    remark = f"{name} has {len(sources)} Python files. The entry is {printable(chosen.path)}."
    return Entry(name, sources[chosen] or "\n"), remark if len(sources) > 1 else ""


def _text(data: bytes, name: object) -> str:
    return decode(data, name).replace("\r\n", "\n")
