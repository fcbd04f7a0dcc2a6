"""What a handout came with and when it was made, and opening another one."""

import contextlib
import json
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path, PurePosixPath

from weblog_lab.runtime import download
from weblog_lab.runtime.project import Problem, files_in, shown
from weblog_lab.student import work

CONTENTS = work.RELEASED / "contents.json"
DEPENDENCIES = Path("jars/dependencies")

# What a zip of a folder that was worked in holds besides.
_NOT_UNPACKED = {".venv", ".git", "__MACOSX", "__pycache__", ".ipynb_checkpoints"}


def checksum(file: Path) -> str | None:
    return download.sha256(file) if file.is_file() else None


def record(folder: Path) -> None:
    """Lists a finished handout's files, so that make update can tell them from a student's."""
    names = (file.relative_to(folder) for file in files_in(folder))
    files = {
        name.as_posix(): checksum(folder / name)
        for name in names
        if name != CONTENTS and name.parent != DEPENDENCIES and not _NOT_UNPACKED & {*name.parts}
    }
    made = datetime.now(UTC).isoformat(timespec="microseconds")
    (folder / CONTENTS).write_text(json.dumps({"made": made, "files": files}, indent=1))


def _leads_outside(name: str) -> bool:
    return name.startswith("/") or ".." in name.replace("\\", "/").split("/")


@dataclass(frozen=True)
class Handout:
    folder: Path
    released: dict[str, work.Notebook]
    # Releases up to 0.3 recorded neither of these.
    made: str
    checksums: dict[str, str]

    @classmethod
    def at(cls, folder: Path) -> "Handout":
        made, checksums = "", {}
        if (folder / CONTENTS).exists():
            try:
                contents = json.loads((folder / CONTENTS).read_bytes())
                made, checksums = str(contents["made"]), dict(contents["files"])
                if any(map(_leads_outside, checksums)):
                    raise ValueError
            except (ValueError, KeyError, TypeError, AttributeError):
                raise Problem(f"{shown(folder / CONTENTS)} is damaged.") from None
        return cls(folder, work.released_in(folder), made, checksums)

    def releases(self) -> list[dict[str, work.Notebook]]:
        """Returns its released notebooks, and those from before each update, the latest first."""
        saved = sorted((self.folder / work.SAVED).glob("*/"), reverse=True)
        return list(filter(None, [self.released, *map(work.released_in, saved)]))

    def given_files(self) -> list[str]:
        """Returns all that it came with, but for the notebooks to work in."""
        parts = {f"notebooks/{name}" for name in self.released}
        return [name for name in self.checksums if name not in parts]

    def verify(self) -> None:
        """A student may have changed other files, but these must be whole to replace one's own."""
        for name in self.given_files():
            is_tool = name.startswith(("scripts/", "jars/"))
            found = checksum(self.folder / name)
            if is_tool and found != self.checksums[name]:
                cause = "damaged" if found else "missing"
                raise Problem(f"{shown(self.folder / name)} is {cause}. Download it again.")


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Handout]:
    """Takes a folder or a zip. Within the block, errors name a zip's files as lying in the zip."""
    if path.is_dir():
        yield Handout.at(_top(path, path))
        return
    with tempfile.TemporaryDirectory(prefix="weblog-") as scratch:
        _unpack(path, Path(scratch))
        try:
            yield Handout.at(_top(Path(scratch), path))
        except Problem as problem:
            raise Problem(str(problem).replace(scratch, shown(path))) from None


def _top(folder: Path, source: Path) -> Path:
    """Finds the handout, which unpacking or zipping may have put a folder or two further down."""
    for depth in range(3):
        found = list(folder.glob("*/" * depth + str(work.RELEASED)))
        if len(found) > 1:
            raise Problem(f"{shown(source)} holds several handouts. Name one.")
        if found and any(found[0].glob("*.ipynb")):
            return found[0].parents[1]
    raise Problem(f"{shown(source)} is no handout: it has no notebooks in {work.RELEASED}.")


def _unpack(archive: Path, folder: Path) -> None:
    with archive.open("rb") as content:
        try:
            with zipfile.ZipFile(content) as packed:
                if outside := next(filter(_leads_outside, packed.namelist()), None):
                    raise Problem(f"{shown(archive)} has a path that leads outside: {outside!r}")
                for member in packed.infolist():
                    if not _NOT_UNPACKED & {*PurePosixPath(member.filename).parts}:
                        file = Path(packed.extract(member, folder))
                        if member.external_attr >> 16 & 0o100:
                            file.chmod(0o755)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
            raise Problem(
                f"{shown(archive)} is no zip, or is damaged ({error}). Download it again."
            ) from None
