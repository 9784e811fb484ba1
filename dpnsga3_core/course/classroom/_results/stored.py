"""Keep the marked answers in `marked.json`, so that `grade` can add to them or correct them."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from .... import __version__
from .._stored_files import read_stored
from ..key import Key
from ..marking import Marked
from .answers import Answer, ReceivedFile

MARKED = "marked.json"
FORMAT = 1


def dump_marks(results: list[Marked], strays: list[str]) -> str:
    """`strays` are the notes on files that belong to no student."""
    received = {result.sheet.code: list(map(vars, result.received)) for result in results}
    content = {"format": FORMAT, "written_by": __version__, "received": received, "strays": strays}
    return json.dumps(content, separators=(",", ":")) + "\n"


def load_marks(folder: Path, key: Key) -> tuple[list[Marked], list[str]]:
    """What was given to `dump_marks`, with a result for each of the key's worksheets."""

    def parse(content: dict[str, Any]) -> tuple[list[Marked], list[str]]:
        results = [Marked(sheet) for sheet in key.worksheets]
        for result in results:
            for stored in content["received"].get(result.sheet.code, []):
                answers = [Answer(*each) for each in stored.pop("answers")]
                result.received.append(ReceivedFile(**stored, answers=answers))
            result.choose_file(key)
        return results, content["strays"]

    remedy = "Give `grade` all the submissions again, with --replace."
    return read_stored(folder / MARKED, FORMAT, parse, remedy)


def add_earlier_files(results: list[Marked], earlier: list[Marked], names: set[str]) -> None:
    """Put each student's earlier files before the new ones, which are called `names`."""
    batch = 1 + max((file.batch for each in earlier for file in each.received), default=-1)
    for result, before in zip(results, earlier, strict=True):
        # A note on a file is replaced when a file of that name comes in again.
        kept = [file for file in before.received if file.answers or file.name not in names]
        seen = [(file.path, file.answers) for file in kept if file.answers]
        new = [file for file in result.received if (file.path, file.answers) not in seen]
        result.received = kept + [replace(file, batch=batch) for file in new]
