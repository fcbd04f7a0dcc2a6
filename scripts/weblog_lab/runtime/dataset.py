"""The log that a command works on."""

import json
import os
import re
from dataclasses import dataclass
from pathlib import Path

from weblog_lab.runtime import jvm, library
from weblog_lab.runtime.project import (
    BUILD,
    SCRIPTS,
    Problem,
    digest,
    number_setting,
    replacing,
    say,
    setting,
    shown,
)
from weblog_lab.runtime.settings import KernelSettings

STORIES = range(4)
SAMPLE_LINES = 100_000
SAMPLE_SEED = 1
SAMPLE_STORY = 3
# That of make check's second log and of a new course's log.
GRADING_STORY = 2
# The SEED and HINTS that a handout was made with.
HANDOUT_SETTINGS = SCRIPTS / "released" / "handout.json"


@dataclass(frozen=True)
class Dataset:
    location: str
    name: str

    def settings(self) -> KernelSettings:
        """Returns what tells a kernel about it."""
        return KernelSettings(log=self.location, dataset_name=self.name)


def generate(file: Path, lines: int, seed: int, log_format: str = "common", story: int = 0) -> None:
    """Writes a synthetic log.

    Story 1 has events to find, which the seed chooses. Story 2 adds decoys, and cases on both sides
    of each rule of the exercises. Story 3 has the events, and only such decoys as a real site has.
    Story 0 has none of these.
    """
    with replacing(file) as fresh:
        jvm.call("sample", str(fresh), str(lines), str(seed), log_format, f"{story:d}")


def sample_seed() -> int:
    """Returns the seed that a handout was made with. Elsewhere, SEED chooses."""
    if HANDOUT_SETTINGS.exists():
        return stored_number(HANDOUT_SETTINGS, "seed")
    return number_setting("SEED", SAMPLE_SEED, least=0)


def stored_number(handout_settings: Path, name: str) -> int:
    try:
        return int(json.loads(handout_settings.read_bytes())[name])
    except (ValueError, TypeError, KeyError):
        raise Problem(f"{shown(handout_settings)} is damaged: it gives no {name}.") from None


def default_sample(seed: int | None = None) -> Dataset:
    seed = sample_seed() if seed is None else seed
    folder = BUILD / "data" / digest(library.JAR)
    file = folder / ("" if seed == SAMPLE_SEED else f"seed-{seed}") / "synthetic.log"
    if not file.exists():
        for stale in set(folder.parent.rglob(file.name)) - set(folder.rglob(file.name)):
            stale.unlink()
        generate(file, SAMPLE_LINES, seed, story=SAMPLE_STORY)
    name = f"the synthetic sample ({SAMPLE_LINES:,} generated lines, seed {seed})"
    return Dataset(str(file), name)


def named(log: str) -> Dataset:
    """Makes a LOG mean the same from every folder."""
    location = log if _is_uri(log) else str(Path(log).expanduser().absolute())
    return Dataset(location, log)


def check_exists() -> None:
    """Refuses a mistyped LOG before anything is built or installed."""
    log = setting("LOG")
    if log and not _is_uri(log) and not re.search(r"[*?\[{]", log):
        path = Path(log).expanduser()
        try:
            path.stat()
        except OSError as error:
            raise Problem(f"Cannot read {log}: {error.strerror}") from None
        if not os.access(path, os.R_OK):
            raise Problem(f"Cannot read {log}: Permission denied")
        if not (path.is_file() or path.is_dir()):
            raise Problem(f"Cannot read {log}: it is a pipe or a device. Save it to a file first.")


def chosen(*options: str) -> Dataset:
    """Returns LOG, once it is known to hold a request, or else the sample.

    LOG is read with LOG_FORMAT, if that is set, and with any NAME=VALUE options of the reader.
    """
    library.build()
    if not setting("LOG"):
        # Kernels inherit the environment, and must not read the sample in another log's format.
        if os.environ.pop("LOG_FORMAT", ""):
            say("LOG_FORMAT is not used, as there is no LOG.")
        return default_sample()
    dataset = named(setting("LOG"))
    log_format = [f"logFormat={setting('LOG_FORMAT')}"] if setting("LOG_FORMAT") else []
    jvm.call("probe", dataset.location, *log_format, *options)
    return dataset


def _is_uri(log: str) -> bool:
    return re.match(r"[A-Za-z][A-Za-z0-9+.-]*:/", log) is not None
