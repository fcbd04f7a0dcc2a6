"""Who handed in which files. These are values: what a roster adds to one makes a new one."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime

from weblog_lab.grading.platforms.files import Entry, File


@dataclass(frozen=True)
class Attempt:
    """Files that were handed in together. The time, in UTC, is never one that a student wrote."""

    files: tuple[File, ...] = ()
    time: datetime | None = None


@dataclass(frozen=True)
class Entrant:
    """A student or a group who handed something in. A plain folder has no platform and no id."""

    filed_under: str  # the name in the download
    attempts: tuple[Attempt, ...] = ()  # the newest first
    platform: str = ""
    platform_id: str = ""
    name_in_roster: str = ""
    late: str = ""
    notes: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()
    exchange_files: tuple[tuple[str, bytes], ...] = ()
    is_group: bool = False  # if the download itself says so
    is_anonymous: bool = False  # so that the name in the download says nothing
    is_timed_by_roster: bool = False  # so that without a roster, the time is not known
    doubt: str = ""  # why it is not known whose work this is

    @property
    def name(self) -> str:
        return self.name_in_roster or self.filed_under

    @property
    def key(self) -> str:
        return f"{self.platform.lower()}-{self.platform_id}" if self.platform else self.name

    def __str__(self) -> str:
        return f"{self.name} ({self.platform_id})" if self.platform else self.name


@dataclass(frozen=True)
class Download:
    """What SUBMISSIONS holds. Plain folders may lie beside a platform's files."""

    name: str  # of the zip or folder
    entries: tuple[Entry, ...]  # those that the platform named
    on_platform: tuple[Entrant, ...]
    in_folders: tuple[Entrant, ...]
    unused: tuple[str, ...]

    @property
    def entrants(self) -> tuple[Entrant, ...]:
        return self.on_platform + self.in_folders


def one_attempt(files: Iterable[File]) -> tuple[Attempt]:
    return (Attempt(tuple(files)),)


def local_time(text: str, *patterns: str) -> datetime | None:
    """Returns UTC. Platforms write times without a zone, so they are taken to be this machine's."""
    for pattern in patterns:
        try:
            return datetime.strptime(text, pattern).astimezone(UTC).replace(tzinfo=None)
        except ValueError:
            continue
    return None
