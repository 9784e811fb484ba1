"""Move a marking's new files into the assignment's folder, and the old ones into `earlier/`."""

import filecmp
import itertools
import shutil
from pathlib import Path

from .._upload.writing import UPLOAD
from ..files import write_failure


def replace_results(draft: Path, folder: Path) -> Path | None:
    """Move all that is in `draft` into `folder`. Says where earlier results that differ went."""
    files = [path.relative_to(draft) for path in draft.rglob("*") if path.is_file()]
    same, _, _ = filecmp.cmpfiles(draft, folder, files, shallow=False)
    if len(same) == len(files):
        shutil.rmtree(draft)
        return None
    names = sorted(path.name for path in draft.iterdir())
    # An old upload/ has the old marks, so it must go even if there is no new one.
    old = [name for name in sorted({*names, UPLOAD}) if (folder / name).exists()]
    places = (folder / "earlier" / str(number) for number in itertools.count(1))
    earlier = next(place for place in places if not place.exists())
    if old:
        _move_aside(old, folder, earlier)
    for name in names:
        (draft / name).rename(folder / name)
    draft.rmdir()
    return earlier if old else None


def _move_aside(names: list[str], folder: Path, earlier: Path) -> None:
    """All of them, or none: on Windows, a file that is open in a spreadsheet cannot be moved."""
    earlier.mkdir(parents=True)
    for at, name in enumerate(names):
        try:
            (folder / name).rename(earlier / name)
        except OSError as error:
            for moved in names[:at]:
                (earlier / moved).rename(folder / moved)
            earlier.rmdir()
            raise write_failure(folder / name, error) from None
