"""Give the student a copy of the lessons."""

import hashlib
import json
from pathlib import Path

RECORD = ".dpnsga3-lessons.json"  # the digest of each lesson as it was copied


def lessons() -> list[Path]:
    """The master copies: inside an installed package, or beside the package in a clone."""
    here = Path(__file__).parents[1]
    folder = here / "notebooks" if (here / "notebooks").is_dir() else here.parents[1] / "notebooks"
    return sorted(folder.glob("[0-9][0-9]*_*.ipynb"))  # 00_, then 00b_, then 01_


def copy_lessons(folder: Path) -> str:
    """Add missing lessons and update untouched ones. A changed file is never replaced."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        record = dict(json.loads((folder / RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        record = {}  # with no record, every file that differs counts as edited
    copied, kept = [], []
    for master in lessons():
        target, latest = folder / master.name, master.read_bytes()
        present = target.read_bytes() if target.exists() else None
        if present is None or (present != latest and _digest(present) == record.get(master.name)):
            draft = folder / f".{master.name}.part"
            draft.write_bytes(latest)
            draft.replace(target)
            record[master.name] = _digest(latest)
            copied.append(master.name)
        elif present != latest:
            kept.append(master.name)
    if copied:
        (folder / RECORD).write_text(json.dumps(record, indent=1), encoding="utf-8")
    edits = f" Your changes to {', '.join(kept)} are kept." if kept else ""
    return f"The lessons are in {folder.resolve()} ({len(copied)} copied).{edits}"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
