"""Where things are, and the few helpers that every command uses."""

import contextlib
import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from weblog_lab.runtime import storage

SCRIPTS = Path(__file__).resolve().parents[2]
ROOT = SCRIPTS.parent
RESOURCES = SCRIPTS / "weblog_lab" / "resources"
NOTEBOOKS = ROOT / "notebooks"
BUILD = ROOT / "build"
VENV = ROOT / ".venv"


class Problem(Exception):
    """A failure that the user can act on, and so is shown without a traceback."""


class Unwritable(Problem):
    """A folder is full or closed to us, so there is no use in going on with other work."""


def say(text: str, end: str = "\n") -> None:
    print(text, end=end, file=sys.stderr, flush=True)


def setting(name: str, default: str = "") -> str:
    """Returns a variable of the make command."""
    return os.environ.get(name) or default


def number_setting(name: str, default: int, least: int = 1) -> int:
    value = setting(name, str(default))
    if not (value.isascii() and value.isdigit() and least <= int(value) < 10**12):
        raise Problem(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def path_setting(name: str, default: Path) -> Path:
    return Path(setting(name, str(default))).expanduser().resolve()


def shown(path: Path) -> str:
    """Returns a path as short as it can be for someone in the project's folder."""
    return str(path.relative_to(ROOT) if path.is_relative_to(ROOT) else path)


def parts() -> list[Path]:
    """Returns the lab's notebooks in order."""
    files = sorted(NOTEBOOKS.glob("[0-9]*.ipynb"))
    return sorted(files, key=lambda file: int(re.split(r"\D", file.name)[0]))


def digest(*items: str | Path) -> str:
    """Returns a fingerprint of texts and of the contents of files."""
    total = hashlib.sha256()
    for item in items:
        data = item.read_bytes() if isinstance(item, Path) else item.encode(errors="replace")
        total.update(hashlib.sha256(data).digest())
    return total.hexdigest()[:16]


def files_in(*folders: Path) -> Iterable[Path]:
    return sorted(path for folder in folders for path in folder.rglob("*") if path.is_file())


def is_current(stamp: Path, fingerprint: str) -> bool:
    return stamp.exists() and stamp.read_text() == fingerprint


@contextlib.contextmanager
def writing(folder: Path) -> Iterator[None]:
    """Turns whatever comes of a full or read-only folder into Unwritable."""
    try:
        yield
    except Unwritable:
        raise
    except Exception as error:
        if found := storage.fault(error, folder):
            raise Unwritable(f"Cannot write to {shown(found.place)}: {found.cause}") from None
        raise


@contextlib.contextmanager
def locked(folder: Path = BUILD) -> Iterator[None]:
    """Lets one command at a time build in a folder."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / ".lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                say(f"Waiting for another command that works in {shown(folder)} ...")
                fcntl.flock(lock, fcntl.LOCK_EX)
            yield


@contextlib.contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Gives a path to make a file or folder at, which replaces the target only on success."""
    # A disk is looked at before the scratch folder goes, which makes room on it again.
    with contextlib.ExitStack() as cleanup, writing(target.parent):
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=storage.PARTIAL, dir=target.parent))
        cleanup.callback(shutil.rmtree, scratch, ignore_errors=True)
        fresh = scratch / "new"
        yield fresh
        if fresh.is_dir() and target.is_dir():
            target.rename(scratch / "old")
        elif target.is_dir():
            raise Problem(f"Cannot write {shown(target)}: it is a folder.")
        fresh.replace(target)


def quietly(what: str, command: Sequence[str | Path]) -> None:
    """Runs a tool, and shows its output only if it fails."""
    say(f"{what} ...")
    done = subprocess.run(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
    )
    if done.returncode != 0:
        raise Problem("\n".join([*done.stdout.splitlines()[-40:], f"{what} failed."]))
