"""The files in a folder or a zip, seen alike. Nothing is unpacked under a name that it chose."""

import contextlib
import errno
import functools
import lzma
import os
import tempfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import IO, Self

from weblog_lab.runtime.project import Problem

_INNER_ZIP_BYTES = 2 << 30
_UTF8_NAME_FLAG = 0x800
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, ValueError)


@dataclass(frozen=True)
class File:
    path: PurePosixPath
    opener: Callable[[], IO[bytes]]
    modified: float = 0
    is_on_disk: bool = False

    @property
    def is_zip(self) -> bool:
        return self.path.suffix.lower() == ".zip"

    def moved(self, path: PurePosixPath) -> Self:
        return replace(self, path=path)

    def read(self, limit: int) -> bytes:
        with _explained(), self.opener() as stream:
            data = stream.read(limit + 1)
        if len(data) > limit:
            raise Problem(f"is too large: over {limit / (1 << 20):g} MB")
        return data


@contextlib.contextmanager
def _explained() -> Iterator[None]:
    """The message of a Problem from this module goes on from the file's name."""
    try:
        yield
    except NotImplementedError:
        raise Problem("is packed with a method that cannot be read here") from None
    except RuntimeError:
        raise Problem("is locked with a password") from None
    except _ZIP_ERRORS:
        raise Problem("is damaged or cut off, so it cannot be unpacked") from None
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise  # That is no fault of the file's, and must not cost its sender points.
        raise Problem(f"cannot be read ({error.strerror or error})") from None


def _path(name: str) -> PurePosixPath:
    text = name.encode(errors="surrogateescape").decode(errors="replace")
    return PurePosixPath(unicodedata.normalize("NFC", text))


def _refusing(reason: str) -> Callable[[], IO[bytes]]:
    def refuse() -> IO[bytes]:
        raise Problem(reason)

    return refuse


def on_disk(file: Path, name: str) -> File:
    if not file.is_file():
        return File(_path(name), _refusing("is no ordinary file"))
    return File(_path(name), lambda: file.open("rb"), file.stat().st_mtime, is_on_disk=True)


def in_folder(folder: Path, top: Path | None = None) -> list[File]:
    """Follows links in the folder itself, which the instructor made, but no deeper ones.

    An empty folder is listed with a file named .empty, so that its student is not lost.
    """
    top = top or folder
    name = str(folder.relative_to(top))
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        if folder == top:
            raise
        return [File(_path(f"{name}/*"), _refusing(f"cannot be read ({error.strerror})"))]
    if not entries and folder.parent == top:
        return [File(_path(f"{name}/.empty"), _refusing("is empty"))]
    found = []
    for entry in entries:
        name = str(entry.relative_to(top))
        if entry.is_symlink() and folder != top:
            found.append(File(_path(name), _refusing("is a link, which is not followed")))
        elif entry.name in (".venv", ".git") and entry.is_dir():
            found.append(File(_path(f"{name}/*"), _refusing("is a tool's folder")))
        elif entry.is_dir():
            found += in_folder(entry, top)
        else:
            found.append(on_disk(entry, name))
    return found


@contextlib.contextmanager
def in_zip(file: File) -> Iterator[list[File]]:
    with contextlib.ExitStack() as stack:
        with _explained():
            stream = stack.enter_context(file.opener())
            if not file.is_on_disk:
                stream = _seekable_copy(stream, stack.enter_context(tempfile.TemporaryFile()))
            archive = stack.enter_context(zipfile.ZipFile(stream))
        yield [
            File(_entry_path(entry), functools.partial(archive.open, entry), file.modified)
            for entry in sorted(archive.infolist(), key=lambda entry: entry.filename)
            if _entry_path(entry).parts and not entry.filename.endswith(("/", "\\"))
        ]


def _seekable_copy(stream: IO[bytes], copy: IO[bytes]) -> IO[bytes]:
    """A zip is read from its end, and each step back in a packed stream unpacks it again."""
    while block := stream.read(1 << 20):
        copy.write(block)
        if copy.tell() > _INNER_ZIP_BYTES:
            raise Problem(f"is too large: over {_INNER_ZIP_BYTES >> 30} GB")
    copy.seek(0, os.SEEK_SET)
    return copy


def _entry_path(entry: zipfile.ZipInfo) -> PurePosixPath:
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME_FLAG:
        # Many packers write UTF-8 without saying so.
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return _path(name.replace("\\", "/").lstrip("/"))


@dataclass(frozen=True)
class Entry:
    """A file or a folder at the top of a download, with all the files in it."""

    files: tuple[File, ...]

    @property
    def name(self) -> str:
        return self.files[0].path.parts[0]

    @property
    def is_folder(self) -> bool:
        return len(self.files[0].path.parts) > 1

    @property
    def could_be_a_student(self) -> bool:
        return self.is_folder or self.files[0].is_zip

    def contents(self, own_name: str | None = None) -> list[File]:
        """Returns a folder's files, or the one file under the name that its sender gave it."""
        if self.is_folder:
            return [file.moved(PurePosixPath(*file.path.parts[1:])) for file in self.files]
        return [file.moved(PurePosixPath(own_name or file.path)) for file in self.files]


def entries(listed: Iterable[File]) -> tuple[Entry, ...]:
    """Groups files by the first name in their path."""
    by_name: dict[str, list[File]] = {}
    for file in listed:
        first = file.path.parts[0]
        if not first.startswith(".") and first != "__MACOSX":
            by_name.setdefault(first, []).append(file)
    return tuple(Entry(tuple(found)) for found in by_name.values())
