"""nbgrader's exchange: plain folders, to each of which it adds a time and a secret."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from weblog_lab.grading.platforms.entrants import Entrant, one_attempt
from weblog_lab.grading.platforms.files import File
from weblog_lab.runtime.project import Problem

ASSIGNMENT = "weblog-lab"
TIMESTAMP, SECRET = "timestamp.txt", "submission_secret.txt"

_FILE_BYTES = 1000


def is_collected(source: Path, entrants: Sequence[Entrant]) -> bool:
    """A student can write such files too.

    So they count only in a folder that lies in an nbgrader course, or where most students have both.
    """
    complete = sum(len(_added(entrant)) == 2 for entrant in entrants if not entrant.platform)
    in_a_course = source.is_dir() and (source.parent / "nbgrader_config.py").exists()
    return in_a_course or complete > max(1, len(entrants) / 2)


def with_added_files_apart(entrant: Entrant) -> Entrant:
    taken = {}
    for file in _added(entrant):
        with contextlib.suppress(Problem):
            taken[file] = file.read(_FILE_BYTES)
    return replace(
        entrant,
        attempts=one_attempt(file for file in entrant.attempts[0].files if file not in taken),
        exchange_files=tuple((file.path.name, data) for file, data in taken.items()),
    )


def _added(entrant: Entrant) -> list[File]:
    paths = (f"{ASSIGNMENT}/{TIMESTAMP}", f"{ASSIGNMENT}/{SECRET}")
    return [file for file in entrant.attempts[0].files if str(file.path) in paths]
