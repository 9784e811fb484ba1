"""List and read the handed-in files, in folders and zips. Nothing is unpacked onto the disk."""

import io
import os
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO

MB = 1_000_000
MOST_FILE_BYTES = 10 * MB
MOST_ZIP_BYTES = 1000 * MB  # packed, and unpacked too
MOST_FILES = 10_000
_MOST_INNER_FILES = 100  # in a zip that one student made
_SYSTEM_FILES = ("__macosx", ".ipynb_checkpoints", ".ds_store", "thumbs.db", "desktop.ini", ".git")


class Unreadable(ValueError):
    """Says what is wrong with a file, in words that follow its name: "is damaged"."""


@dataclass(frozen=True)
class Upload:
    """One file that was handed in."""

    name: str  # for notes: its path, after the name of its zip or folder if there are several
    size: int
    open: Callable[[], IO[bytes]]
    path: str = ""  # within the zip or folder, as Moodle or Canvas wrote it
    modified: str = ""  # "2026-10-05 12:00:00"

    def read(self, most: int | None = None) -> bytes:
        """The file's bytes, or just the first `most`."""
        if most is None and self.size > MOST_FILE_BYTES:
            limit = MOST_FILE_BYTES // MB
            raise Unreadable(f"is too large ({self.size / MB:.1f} MB; the limit is {limit} MB)")
        try:
            with self.open() as file:
                return file.read(most or self.size)  # whatever a zip's entry really unpacks to
        except Unreadable:
            raise
        except Exception as error:  # each of zipfile's decompressors has errors of its own
            raise Unreadable(f"cannot be read ({error!s:.80})") from None

    def unpacked(self) -> list["Upload"]:
        """This file, or those inside it if it is a student's own zip."""
        if not self.name.lower().endswith(".zip"):
            return [self]
        try:
            inside = list(_members(zipfile.ZipFile(io.BytesIO(self.read())), f"{self.name}/"))
        except Unreadable:
            raise
        except Exception:
            raise Unreadable("is a damaged zip") from None
        if len(inside) > _MOST_INNER_FILES or _unpacked_size(inside) > 5 * MOST_FILE_BYTES:
            raise Unreadable("is too large when unpacked")
        return [replace(each, path=f"{self.path}/{each.path}") for each in inside] or [self]


@contextmanager
def uploads(places: Sequence[Path]) -> Iterator[list[Upload]]:
    """Every file in these folders and zips. A place may also be one student's file."""
    found: list[Upload] = []
    with ExitStack() as archives:
        for place in places:
            prefix = f"{place.name}/" if len(places) > 1 else ""
            if place.is_dir():
                files = _walk(place, prefix)
            elif not place.is_file():
                raise ValueError(f"There is no folder or zip at {place}.")
            elif place.suffix.lower() == ".zip" or zipfile.is_zipfile(place):
                files = _members(archives.enter_context(_open_zip(place)), prefix)
            else:
                files = iter([_on_disk(place, "", place.name)])
            for upload in files:
                found.append(upload)
                if len(found) > MOST_FILES:
                    raise ValueError(f"{place} has over {MOST_FILES:,} files, which is the limit.")
        yield sorted(found, key=lambda upload: upload.name)


def _open_zip(path: Path) -> zipfile.ZipFile:
    too_large = f"{path} is over {MOST_ZIP_BYTES // MB:,} MB, packed or unpacked: the limit."
    if path.stat().st_size > MOST_ZIP_BYTES:
        raise ValueError(f"{too_large} Unpack it, and name the folder.")
    try:
        archive = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, NotImplementedError, UnicodeDecodeError):
        raise ValueError(f"{path} is damaged, or is not a zip. Download it again.") from None
    if _unpacked_size(list(_members(archive, ""))) > MOST_ZIP_BYTES:
        archive.close()
        raise ValueError(f"{too_large} Is it the right file?")
    return archive


def _unpacked_size(files: list[Upload]) -> int:
    """What would be read. A file that is too large is its owner's fault, and is never unpacked."""
    return sum(each.size for each in files if each.size <= MOST_FILE_BYTES)


def _members(archive: zipfile.ZipFile, prefix: str) -> Iterator[Upload]:
    for entry in archive.infolist():
        name = entry.filename.replace("\\", "/")
        if not name.endswith("/") and not any(map(_is_system_file, name.split("/"))):
            opener = partial(_open_member, archive, entry)
            modified = "{:04}-{:02}-{:02} {:02}:{:02}:{:02}".format(*entry.date_time)
            yield Upload(prefix + name, entry.file_size, opener, name, modified)


def _open_member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile unpacks the other kinds in one go, however large they turn out to be.
        raise Unreadable("is packed in an unusual way; unpack the zip and name the folder")
    return archive.open(entry)


def _walk(folder: Path, prefix: str) -> Iterator[Upload]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not _is_system_file(name)]
        for name in names:
            path = Path(parent, name)
            if path.is_file() and not _is_system_file(name):
                yield _on_disk(path, prefix, path.relative_to(folder).as_posix())


def _on_disk(path: Path, prefix: str, name: str) -> Upload:
    printable = name.encode(errors="replace").decode()  # a name may be in no encoding at all
    status = path.stat()
    modified = str(datetime.fromtimestamp(max(status.st_mtime, 0)))
    return Upload(prefix + printable, status.st_size, lambda: path.open("rb"), printable, modified)


def _is_system_file(name: str) -> bool:
    return name.lower() in _SYSTEM_FILES or name.startswith("._")
