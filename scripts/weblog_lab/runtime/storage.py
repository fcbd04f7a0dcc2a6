"""Finds the folder and the cause behind a failed write.

SQLite, nbgrader, Java and pip each have errors of their own, so this goes by their words.
"""

import errno
import os
import re
import tempfile
from pathlib import Path
from typing import NamedTuple

# What the name of a folder starts with whose contents are still being written.
PARTIAL = ".partial-"

_FULL = "its disk is full. Make room there, and run the command again."
_CAUSES = {
    "No space left on device|database or disk is full": _FULL,
    "(?i)disk quota exceeded": "your quota is used up. Make room, and run the command again.",
    "Read-only file system": "its disk is read-only. Use another folder.",
    "Permission denied|Operation not permitted": "you have no permission to write there.",
    "readonly database": "its gradebook is read-only.",
    "unable to open database file|disk I/O error": "its gradebook cannot be opened or written.",
    "database is locked": "another program keeps its gradebook locked.",
    "Not a directory|File exists": "a file stands where a folder should be.",
    "Device or resource busy": "it is in use, as a mounted disk is. Use a folder inside it.",
}
_NEARLY_FULL_BYTES = 1 << 20


class Fault(NamedTuple):
    place: Path
    cause: str


def fault(error: Exception, folder: Path) -> Fault | None:
    """Folder is where the work was going. An error that names a path may be about another."""
    text = str(error)
    cause = next((said for words, said in _CAUSES.items() if re.search(words, text)), None)
    if cause is None:
        return None
    folder, path = _outside_scratch(str(folder)), _path_in(error)
    if path and "permission" in cause and _was_to_be_read_or_run(path):
        return None
    if cause == _FULL and not path:
        path = min(folder, Path(tempfile.gettempdir()), key=_free_bytes)
    # What holds for a whole disk is said of the folder, and not of some file in it.
    is_of_disk = cause.startswith("its disk") and path is not None and path.is_relative_to(folder)
    place = folder if path is None or is_of_disk else path
    is_full = _free_bytes(place) < _NEARLY_FULL_BYTES
    # Other messages may quote a cell that failed, so the folder has to bear them out.
    is_sure = isinstance(error, OSError) or re.search(r"\[Errno \d+\]|sqlite3\.", text)
    if not (is_sure or is_full or not os.access(_existing(place), os.W_OK)):
        return None
    # On a full disk, SQLite may only say that it cannot open its journal.
    return Fault(place, _FULL if is_full and "cannot be opened" in cause else cause)


def _path_in(error: Exception) -> Path | None:
    """Of a copy or a move it is the destination, unless the source could not be moved."""
    named = re.findall(r"\[Errno \d+\] [^:\n]+: '(/[^']*)'", str(error))
    if isinstance(error, OSError) and error.filename:
        is_stuck = error.errno == errno.EBUSY or not error.filename2
        named = [str(error.filename if is_stuck else error.filename2)]
    return _outside_scratch(named[0]) if named else None


def _outside_scratch(path: str) -> Path:
    return Path(path.partition(f"/{PARTIAL}")[0]).absolute()


def _was_to_be_read_or_run(path: Path) -> bool:
    if not os.access(path, os.F_OK):
        return False
    return not os.access(path, os.R_OK) or (path.is_file() and os.access(path, os.W_OK))


def _existing(path: Path) -> Path:
    return next(place for place in (path, *path.parents) if os.access(place, os.F_OK))


def _free_bytes(path: Path) -> int:
    """A disk that can take no more files is full too."""
    disk = os.statvfs(_existing(path))
    return 0 if disk.f_files and not disk.f_favail else disk.f_bavail * disk.f_frsize
