"""Splits SUBMISSIONS into students: plain folders, nbgrader's exchange, or a platform's download."""

import contextlib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path, PurePosixPath

from weblog_lab.grading.platforms import files, names
from weblog_lab.grading.platforms.files import File
from weblog_lab.grading.platforms.names import Reading
from weblog_lab.runtime.project import Problem, shown

CANVAS, MOODLE, BLACKBOARD = "Canvas", "Moodle", "Blackboard"
ASSIGNMENT = "weblog-lab"

_NAMES = {
    # Ada Lovelace_4711_assignsubmission_file_lab.zip, or a folder named up to "file" or "file_".
    # Group work has the group's name and id instead, and Moodle's default group has no id.
    MOODLE: re.compile(
        r"(?P<name>.*?)(?:_(?P<id>[0-9]+))?_assignsubmission_[a-z]+(?:_(?P<file>.*))?"
    ),
    # Spark lab_alovelace_attempt_2025-03-05-23-10-07_lab.zip, and a receipt that ends in 07.txt
    BLACKBOARD: re.compile(
        r"(?P<prefix>.+?_.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt)"
    ),
}
_DEFAULT_GROUP = "0"
_RECEIPT_BYTES = 1 << 20


@dataclass
class Attempt:
    """Files that were handed in together. The time, in UTC, is never one that a student wrote."""

    files: list[File] = field(default_factory=list)
    time: datetime | None = None


@dataclass
class Entrant:
    """A student or a group who handed something in."""

    name: str
    platform: str = ""
    platform_id: str = ""
    late: str = ""
    attempts: list[Attempt] = field(default_factory=list)  # the newest first
    exchange_files: dict[str, bytes] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    is_group: bool = False  # if the download itself says so, which only Blackboard's does
    doubt: str = ""  # why it is not known whose work this is
    filed_under: str = field(init=False)  # the name in the download, which a roster does not change

    def __post_init__(self) -> None:
        self.filed_under = self.name

    @property
    def key(self) -> str:
        return f"{self.platform.lower()}-{self.platform_id}" if self.platform else self.name


Entries = dict[str, list[File]]


@dataclass
class Download:
    entrants: list[Entrant] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    assignment: str = ""  # its title, which only Blackboard gives
    name: str = ""  # of the zip or folder
    canvas_entries: Entries = field(default_factory=dict)

    @property
    def platform(self) -> str:
        return next((entrant.platform for entrant in self.entrants if entrant.platform), "")

    def choose_readings(self, likeliest: Callable[[list[Reading]], list[Reading]]) -> None:
        """Shares Canvas's files out again, now that a roster can tell how to read their names."""
        others = [entrant for entrant in self.entrants if entrant.platform != CANVAS]
        self.entrants = [*_canvas_students(self.canvas_entries, likeliest), *others]


@contextlib.contextmanager
def opened(source: Path) -> Iterator[Download]:
    """Gives the students in a folder or zip, whose files can be read until the block ends."""
    with contextlib.ExitStack() as stack:
        if source.is_dir():
            listed = files.in_folder(source)
        elif source.is_file():
            try:
                listed = stack.enter_context(files.in_zip(files.on_disk(source, source.name)))
            except Problem as problem:
                raise Problem(
                    f"SUBMISSIONS must be a folder or a zip. {source} {problem}"
                ) from None
            listed = _without_wrapper(listed)
        else:
            raise Problem(f"SUBMISSIONS must be a folder or a zip, and there is no {source}")
        download = _split(_with_downloads_opened(_entries(listed), stack))
        download.name = source.name.removesuffix(".zip")
        if not download.entrants:
            raise Problem(
                f"{shown(source)} holds no folder or zip of a student, and is no download from"
                " Canvas, Moodle or Blackboard."
            )
        _take_exchange_files(download.entrants, source)
        yield download


def _entries(listed: list[File]) -> Entries:
    """Groups files by the first name in their path."""
    entries: Entries = {}
    for file in listed:
        first = file.path.parts[0]
        if not first.startswith(".") and first != "__MACOSX":
            entries.setdefault(first, []).append(file)
    return entries


def _is_folder(entry: list[File]) -> bool:
    return len(entry[0].path.parts) > 1


def _could_be_a_student(entry: list[File]) -> bool:
    return _is_folder(entry) or entry[0].is_zip


def _inside(folder: list[File]) -> list[File]:
    return [file.moved(PurePosixPath(*file.path.parts[1:])) for file in folder]


def _without_wrapper(listed: list[File]) -> list[File]:
    """Whoever zips a folder of students gets that folder as the zip's only entry."""
    entries = list(_entries(listed).values())
    if len(entries) == 1 and _is_folder(entries[0]):
        inner = _entries(_inside(entries[0])).values()
        if sum(map(_could_be_a_student, inner)) > 1:
            return _inside(entries[0])
    return listed


def _with_downloads_opened(entries: Entries, stack: contextlib.ExitStack) -> Entries:
    """Looks into a folder that holds only downloads, zipped or not, and perhaps a roster."""
    if _platform(entries):
        return entries
    listed: list[File] = []
    for entry in entries.values():
        inner = entry
        if _is_folder(entry):
            inner = _inside(entry)
        elif entry[0].is_zip:
            try:
                inner = stack.enter_context(files.in_zip(entry[0]))
            except Problem:
                return entries
        if _could_be_a_student(entry) and not _platform(_entries(inner)):
            return entries
        listed += inner
    return _entries(listed)


def _platform(entries: Entries) -> str:
    for platform in (MOODLE, BLACKBOARD):
        if any(map(_NAMES[platform].fullmatch, entries)):
            return platform
    # Canvas's names have no mark of their own, and smith_2025_03_lab.zip looks like one.
    readings = {name: names.canvas_readings(name) for name in entries}
    found = [readings[n] for n, entry in entries.items() if readings[n] and not _is_folder(entry)]
    others = [n for n, entry in entries.items() if _could_be_a_student(entry) and not readings[n]]
    people = {(ways[0].name, tuple(way.id for way in ways)) for ways in found}
    one_name_each = len(people) == len({ids for _, ids in people})
    return CANVAS if found and len(found) >= len(others) and one_name_each else ""


def _split(entries: Entries) -> Download:
    platform = _platform(entries)
    download = Download()
    named: list[tuple[re.Match[str], list[File]]] = []
    plain: dict[str, list[list[File]]] = {}
    for name, entry in entries.items():
        if platform == CANVAS and names.canvas_readings(name):
            download.canvas_entries[name] = entry
        elif platform in _NAMES and (match := _NAMES[platform].fullmatch(name)):
            named.append((match, entry))
        elif _could_be_a_student(entry):
            plain.setdefault(name if _is_folder(entry) else entry[0].path.stem, []).append(entry)
        else:
            download.unused.append(f"{name} is neither a student's folder nor a zip")
    if platform == BLACKBOARD:
        _add_blackboard_students(named, download)
    elif platform == MOODLE:
        download.entrants += _moodle_students(named)
    else:
        download.entrants += _canvas_students(download.canvas_entries, lambda ways: ways[:1])
    download.entrants += [_plain_student(name, versions) for name, versions in plain.items()]
    return download


def _plain_student(name: str, versions: list[list[File]]) -> Entrant:
    newest = max(versions, key=lambda entry: max(file.modified for file in entry))
    entrant = Entrant(name, attempts=[Attempt(_inside(newest) if _is_folder(newest) else newest)])
    if len(versions) > 1:
        graded = newest[0].path.parts[0]
        entrant.notes.append(f"there are several submissions; graded the newest, {graded}")
        older = (entry[0].path.parts[0] for entry in versions if entry is not newest)
        entrant.unused += [f"{path} is an older submission" for path in older]
    return entrant


def _under_own_names(entry: list[File], own_name: str | None) -> list[File]:
    if _is_folder(entry):
        return _inside(entry)
    return [file.moved(PurePosixPath(own_name or file.path)) for file in entry]


def _gathered(platform: str, entries: list[tuple[Reading, list[File]]]) -> list[Entrant]:
    """Files go together only if both the name and the id are the same."""
    found: dict[tuple[str, str], Entrant] = {}
    for reading, entry in entries:
        new = Entrant(reading.name or reading.id, platform, reading.id, attempts=[Attempt()])
        entrant = found.setdefault((reading.name, reading.id), new)
        entrant.attempts[0].files += _under_own_names(entry, reading.file)
        if reading.is_late:
            entrant.late = "late"
    return list(found.values())


def _moodle_students(named: list[tuple[re.Match[str], list[File]]]) -> list[Entrant]:
    read = [(Reading(m["name"], m["id"] or _DEFAULT_GROUP, m["file"]), entry) for m, entry in named]
    return _gathered(MOODLE, read)


def _canvas_students(
    entries: Entries, likeliest: Callable[[list[Reading]], list[Reading]]
) -> list[Entrant]:
    """A file that could be two users' is graded by itself, under an id that is neither's."""
    read = []
    doubts = {}
    for name, entry in entries.items():
        readings = names.canvas_readings(name)
        readings = likeliest(readings) or readings
        ids = " or ".join(reading.id for reading in readings)
        read.append((replace(readings[0], id=ids), entry))
        if len(readings) > 1:
            choices = " or ".join(map(names.with_one_reading, readings))
            doubts[ids] = f"{name} can be read in several ways: rename it {choices}"
    entrants = _gathered(CANVAS, read)
    for entrant in entrants:
        entrant.doubt = doubts.get(entrant.platform_id, "")
    return entrants


def _add_blackboard_students(
    named: list[tuple[re.Match[str], list[File]]], download: Download
) -> None:
    receipts: dict[str, str] = {}
    for match, entry in named:
        if match["file"] is None:
            with contextlib.suppress(Problem):
                receipts[match["prefix"]] = entry[0].read(_RECEIPT_BYTES).decode(errors="replace")
    prefixes = sorted({match["prefix"] for match, _ in named})
    for prefix in prefixes:
        entrant = _sender(prefix, receipts.get(prefix, ""), _shared_title(prefixes))
        download.assignment = prefix.removesuffix(f"_{entrant.platform_id}")
        attempts: dict[str, Attempt] = {}
        for match, entry in named:
            if match["prefix"] == prefix and match["file"] is not None:
                attempt = attempts.setdefault(match["time"], Attempt(time=_time(match["time"])))
                attempt.files += _under_own_names(entry, match["file"])
        entrant.attempts = [attempts[time] for time in sorted(attempts, reverse=True)]
        download.entrants.append(entrant)


def _sender(prefix: str, receipt: str, likely_title: str) -> Entrant:
    """Finds the user name in Spark lab_alovelace. A group has its name there instead.

    A receipt starts with "Name: Ada Lovelace (alovelace)" and "Assignment: Spark lab".
    """
    sender, title, *_ = [line.partition(":")[2].strip() for line in f"{receipt}\n".split("\n")]
    person = re.fullmatch(r"(.*) \((.+)\)", sender)
    if person and prefix.endswith(f"_{person[2]}"):
        return Entrant(person[1], BLACKBOARD, person[2])
    user = prefix.removeprefix(f"{title}_" if prefix.startswith(f"{title}_") else likely_title)
    return Entrant(user, BLACKBOARD, user, is_group=names.letters(sender) == names.letters(user))


def _shared_title(prefixes: list[str]) -> str:
    """Both the title and a user name may hold underscores, but all students share the title."""
    title = prefixes[0]
    while title:
        title = title.rpartition("_")[0]
        if all(prefix.startswith(f"{title}_") for prefix in prefixes):
            return f"{title}_"
    return ""


def _time(text: str) -> datetime | None:
    try:
        return in_utc(datetime.strptime(text, "%Y-%m-%d-%H-%M-%S"))
    except ValueError:
        return None


def in_utc(local: datetime) -> datetime:
    """Platforms write times without a zone. They are taken to be in this machine's."""
    return local.astimezone(UTC).replace(tzinfo=None)


def _take_exchange_files(entrants: list[Entrant], source: Path) -> None:
    """Keeps the time and the secret that nbgrader's exchange adds to each submission.

    A student can write such files too. So they count only in a folder that lies in an nbgrader
    course, or in which most students have both.
    """
    names = {"timestamp.txt", "submission_secret.txt"}

    def added(entrant: Entrant) -> list[File]:
        listed = [] if entrant.platform else entrant.attempts[0].files
        return [f for f in listed if f.path.name in names and str(f.path.parent) == ASSIGNMENT]

    complete = sum(len(added(entrant)) == len(names) for entrant in entrants)
    in_a_course = source.is_dir() and (source.parent / "nbgrader_config.py").exists()
    if in_a_course or complete > max(1, len(entrants) / 2):
        for entrant in entrants:
            for file in added(entrant):
                with contextlib.suppress(Problem):
                    entrant.exchange_files[file.path.name] = file.read(1000)
                    entrant.attempts[0].files.remove(file)
