"""The jars of Spark and the other libraries, and a list by which to fetch them without Maven."""

import dataclasses
import json
import re
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from weblog_lab.runtime import download
from weblog_lab.runtime.project import Problem, locked, replacing, say, shown

_MAVEN_CENTRAL = "https://repo.maven.apache.org/maven2"
_WAYS_OUT = """\
Run the same command again: it goes on from where it stopped. If it keeps failing, name a mirror of
Maven Central, as in MAVEN_URL=https://mirror.example/maven2, or ask for the full handout, which
holds all the jars. See docs/install.md."""


@dataclass(frozen=True)
class Pin:
    """A jar as a Maven repository has it, with its signature if it has one."""

    path: str
    size: int
    sha256: str

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name


def take_from(repository: Path, folder: Path, listing: Path) -> None:
    """Moves the jars of a folder that is laid out as a Maven repository, and lists them."""
    folder.mkdir()
    pins = []
    for jar in sorted(repository.rglob("*.jar")):
        pin = Pin(jar.relative_to(repository).as_posix(), jar.stat().st_size, download.sha256(jar))
        pins.append(dataclasses.asdict(pin))
        _install(jar, folder / pin.name)
    listing.write_text(json.dumps(pins, indent=1))


def fetch_missing(folder: Path, listing: Path) -> None:
    """Downloads the listed jars that a folder lacks. A jar gets its name only once it is right."""
    if not _missing(folder, listing):
        return
    with locked():
        # Another command may have fetched them while this one waited.
        if pins := _missing(folder, listing):
            _fetch(pins, folder)


def _missing(folder: Path, listing: Path) -> list[Pin]:
    try:
        pins = [Pin(**pin) for pin in json.loads(listing.read_bytes())]
    except (OSError, ValueError, TypeError):
        raise Problem(
            f"{shown(listing)} is missing or damaged. Unpack this folder again."
        ) from None
    return [pin for pin in pins if not (folder / pin.name).exists()]


def _fetch(pins: list[Pin], folder: Path) -> None:
    repository = download.mirror("MAVEN_URL") or _MAVEN_CENTRAL
    progress = _Progress(sum(pin.size for pin in pins))
    say(f"Fetching {len(pins)} jars of Spark and other libraries from {repository} (once) ...")
    folder.mkdir(parents=True, exist_ok=True)
    for pin in pins:
        partial = folder / f"{pin.name}.part"
        try:
            url = f"{repository}/{pin.path}"
            download.complete(
                partial, url, pin.sha256, lambda done, _: progress.show(done), pin.size
            )
        except Problem as problem:
            raise Problem(f"{problem}\n{_WAYS_OUT}") from None
        _install(partial, folder / pin.name)
        progress.finish_file(pin.size)


def _install(jar: Path, target: Path) -> None:
    _unsign(jar)
    jar.replace(target)


def _unsign(jar: Path) -> None:
    """The JVM checks a signed jar at every start, and keeps it out of the class-data archive."""
    signature = re.compile(r"META-INF/[^/]*\.(SF|DSA|RSA|EC)")
    with zipfile.ZipFile(jar) as signed:
        if any(map(signature.fullmatch, signed.namelist())):
            with replacing(jar) as fresh, zipfile.ZipFile(fresh, "w") as plain:
                for entry in signed.infolist():
                    if not signature.fullmatch(entry.filename):
                        plain.writestr(entry, signed.read(entry))


class _Progress:
    """One line that changes on a terminal, and a line for each tenth anywhere else."""

    def __init__(self, total_bytes: int) -> None:
        self._total_bytes = total_bytes
        self._finished_bytes = 0
        self._shown_step = 0
        self._is_terminal = sys.stderr.isatty()

    def show(self, bytes_of_this_file: int) -> None:
        done = self._finished_bytes + bytes_of_this_file
        percent = 100 * done // self._total_bytes
        step = percent if self._is_terminal else percent // 10
        if step > self._shown_step:
            self._shown_step = step
            text = f"{percent:3}% of {self._total_bytes / 1e6:.0f} MB"
            say(text, end="\r" if self._is_terminal and percent < 100 else "\n")

    def finish_file(self, size: int) -> None:
        self.show(size)
        self._finished_bytes += size
