"""`marked.json`: each file's marked answers, so that `grade` can add to them or correct them."""

import json
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .... import __version__
from ..key import Key
from ..marking import Marked
from .answers import Answer, ReceivedFile

MARKED = "marked.json"
FORMAT = 1


@dataclass
class StoredMarks:
    received: dict[str, list[ReceivedFile]] = field(default_factory=dict)  # by worksheet code
    strays: list[str] = field(default_factory=list)  # notes on files that are nobody's

    def written_answers(self, key: Key) -> dict[str, dict[int, str]]:
        """Those that counted, by worksheet code and question."""
        found = {}
        for sheet in key.worksheets:
            result = Marked(sheet, received=self.received.get(sheet.code, []))
            result.choose_file(key)
            found[sheet.code] = result.written_answers
        return found

    def forget(self, names: set[str]) -> None:
        """Leave out the files with these names."""
        for files in self.received.values():
            files[:] = [file for file in files if file.name not in names]

    def add_to(self, results: list[Marked], strays: list[str], names: set[str]) -> list[str]:
        """Put the stored files before the new ones, called `names`. Returns all the strays."""
        batches = [file.batch for files in self.received.values() for file in files]
        batch = max(batches, default=-1) + 1
        for result in results:
            # A note on a file is replaced when a file of that name comes in again.
            stored = self.received.get(result.sheet.code, [])
            kept = [file for file in stored if file.answers or file.name not in names]
            seen = [(file.path, file.answers) for file in kept if file.answers]
            new = [file for file in result.received if (file.path, file.answers) not in seen]
            result.received = kept + [replace(file, batch=batch) for file in new]
        starts = tuple(f"{name} " for name in names)
        return [note for note in self.strays if not note.startswith(starts)] + strays


def dump_marks(results: list[Marked], strays: list[str]) -> str:
    received = {result.sheet.code: list(map(vars, result.received)) for result in results}
    content = {"format": FORMAT, "written_by": __version__, "received": received, "strays": strays}
    return json.dumps(content, separators=(",", ":")) + "\n"


def load_marks(folder: Path) -> StoredMarks | None:
    path = folder / MARKED
    if not path.exists():
        return None
    try:
        content = json.loads(path.read_bytes())
        if content["format"] <= FORMAT:
            received = {code: list(map(_file, each)) for code, each in content["received"].items()}
            return StoredMarks(received, content["strays"])
    except (ValueError, TypeError, LookupError, AttributeError):
        raise ValueError(
            f"{path} is damaged. Give `grade` all the submissions again, with --replace."
        ) from None
    raise ValueError(f"{path} is from a later release ({content['written_by']}). Upgrade dpnsga3.")


def _file(stored: dict[str, Any]) -> ReceivedFile:
    file = ReceivedFile(**stored)
    file.answers = [Answer(*each) for each in stored["answers"]]
    return file
