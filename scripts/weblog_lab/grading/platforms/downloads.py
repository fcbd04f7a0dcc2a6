"""Splits SUBMISSIONS into students: plain folders, nbgrader's exchange, or a platform's download."""

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from weblog_lab.grading.platforms import exchange, files, folders
from weblog_lab.grading.platforms.blackboard import Blackboard
from weblog_lab.grading.platforms.canvas import Canvas
from weblog_lab.grading.platforms.entrants import Download
from weblog_lab.grading.platforms.files import Entry, File
from weblog_lab.grading.platforms.moodle import Moodle
from weblog_lab.grading.platforms.platform import Platform
from weblog_lab.runtime.project import Problem, shown

# Canvas is asked last, as its files' names have no mark of their own.
PLATFORMS = (Moodle(), Blackboard(), Canvas())


@contextlib.contextmanager
def opened(source: Path) -> Iterator[Download]:
    """Gives the students in a folder or zip, whose files can be read until the block ends."""
    with contextlib.ExitStack() as stack:
        download = _split(source, _with_downloads_opened(_listed(source, stack), stack))
        if not download.entrants:
            raise Problem(
                f"{shown(source)} holds no folder or zip of a student, and is no download from"
                " Canvas, Moodle or Blackboard."
            )
        yield download


def _listed(source: Path, stack: contextlib.ExitStack) -> Sequence[Entry]:
    if source.is_dir():
        return files.entries(files.in_folder(source))
    if not source.is_file():
        raise Problem(f"SUBMISSIONS must be a folder or a zip, and there is no {source}")
    try:
        packed = stack.enter_context(files.in_zip(files.on_disk(source, source.name)))
    except Problem as problem:
        raise Problem(f"SUBMISSIONS must be a folder or a zip. {source} {problem}") from None
    return _without_wrapper(files.entries(packed))


def _without_wrapper(entries: Sequence[Entry]) -> Sequence[Entry]:
    """Whoever zips a folder of students gets that folder as the zip's only entry."""
    if len(entries) == 1 and entries[0].is_folder:
        inner = files.entries(entries[0].contents())
        if sum(entry.could_be_a_student for entry in inner) > 1:
            return inner
    return entries


def _with_downloads_opened(
    entries: Sequence[Entry], stack: contextlib.ExitStack
) -> Sequence[Entry]:
    """Looks into a folder that holds only downloads, zipped or not, and perhaps a roster."""
    if _platform(entries):
        return entries
    listed: list[File] = []
    for entry in entries:
        inner = entry.contents()
        if not entry.is_folder and inner[0].is_zip:
            try:
                inner = stack.enter_context(files.in_zip(inner[0]))
            except Problem:
                return entries
        if entry.could_be_a_student and not _platform(files.entries(inner)):
            return entries
        listed += inner
    return files.entries(listed)


def _platform(entries: Sequence[Entry]) -> Platform | None:
    return next((platform for platform in PLATFORMS if platform.is_download(entries)), None)


def _split(source: Path, entries: Sequence[Entry]) -> Download:
    platform = _platform(entries)
    named: list[Entry] = []
    others: list[Entry] = []
    for entry in entries:
        (named if platform and platform.has_named(entry) else others).append(entry)
    on_platform = platform.entrants(named) if platform else []
    in_folders = folders.entrants(entry for entry in others if entry.could_be_a_student)
    if exchange.is_collected(source, [*on_platform, *in_folders]):
        in_folders = list(map(exchange.with_added_files_apart, in_folders))
    unused = (entry.name for entry in others if not entry.could_be_a_student)
    return Download(
        name=source.name.removesuffix(".zip"),
        entries=tuple(named),
        on_platform=tuple(on_platform),
        in_folders=tuple(in_folders),
        unused=tuple(f"{name} is neither a student's folder nor a zip" for name in unused),
    )
