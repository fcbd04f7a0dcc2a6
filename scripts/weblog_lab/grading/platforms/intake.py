"""Finds the lab's notebooks among one student's files, and accounts for all the others."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import PurePosixPath

from nbformat import NotebookNode

from weblog_lab.grading.marking.outcome import Outcome
from weblog_lab.grading.notebooks import cells, javatext, matching
from weblog_lab.grading.platforms import files, handout_files, notebook_files
from weblog_lab.grading.platforms.entrants import Entrant
from weblog_lab.grading.platforms.files import File
from weblog_lab.runtime.project import Problem

# A browser cannot hold a longer text, so JupyterLab cannot have saved a larger notebook.
_FILE_BYTES = 512 << 20
_MAX_FILES_OPENED = 200
_ZIP_DEPTH = 3
_UNUSABLE_FILES_NAMED = 8
# What a student who sends a part of the handout sends along, and what tools leave behind.
_IGNORED = {"__MACOSX", ".ipynb_checkpoints", ".venv", ".git", "build", "jars", "released"}


@dataclass(frozen=True)
class Submission:
    notebooks: Mapping[str, NotebookNode]
    notes: tuple[str, ...]  # for the student too. They include what is unusable.
    unused: tuple[str, ...]
    time: datetime | None  # of the newest attempt that was used
    unusable: tuple[str, ...] = ()  # the files that may have cost points, each with the reason


@dataclass(frozen=True)
class _Version:
    path: PurePosixPath
    submitted: NotebookNode
    restored: NotebookNode
    attempt: int  # 0 is the newest

    def text(self) -> list[str]:
        return [cell.source for cell in self.submitted.cells]


def read(entrant: Entrant, released: dict[str, NotebookNode]) -> Submission:
    """Returns the submitted version of each released notebook, with its checks restored."""
    search = _Search(entrant, released)
    for age, attempt in enumerate(entrant.attempts):
        search.look_through(attempt.files, age, depth=0)
    chosen = {name: best for name in released if (best := search.choose(name))}
    newest_used = min((version.attempt for version in chosen.values()), default=0)
    unusable = search.unusable(is_complete=len(chosen) == len(released))
    return Submission(
        {name: best.restored for name, best in chosen.items()},
        (*search.notes, *unusable),
        tuple(dict.fromkeys(search.unused)),
        entrant.attempts[newest_used].time if entrant.attempts else None,
        tuple(unusable),
    )


def missing(part: str, released: NotebookNode) -> Outcome:
    """Returns the marks of a part that a submission lacks."""
    return Outcome(dict.fromkeys(cells.worth(released), f"No usable {part}.ipynb."))


class _Search:
    def __init__(self, entrant: Entrant, released: dict[str, NotebookNode]) -> None:
        self._released = released
        self._opened = 0
        self._versions: dict[str, list[_Version]] = {name: [] for name in released}
        self._handed_out: set[PurePosixPath] = set()
        self._faulty: list[str] = []
        self._perhaps_meant: list[str] = []  # as a part that is missing
        self.notes = list(entrant.notes)
        self.unused = list(entrant.unused)

    def choose(self, name: str) -> _Version | None:
        """Returns the version of a notebook that is graded, and accounts for the others."""
        versions = self._versions[name]
        if not versions:
            if not any(f"{name}.ipynb " in line for line in self._faulty):
                self.notes.append(f"{name}.ipynb is missing")
            return None
        best = max(
            _without_spares(versions, name), key=lambda v: _rank(v, name, self._released[name])
        )
        others = [version for version in versions if version is not best]
        self.unused += [f"{other.path} is another version of {best.path}" for other in others]
        if any(other.attempt == best.attempt and other.text() != best.text() for other in others):
            self.notes.append(f"{len(versions)} versions of {name}.ipynb; graded {best.path}")
        if flaw := notebook_files.flaw(best.submitted):
            self._faulty.append(f"{best.path} {flaw}")
        return best

    def unusable(self, is_complete: bool) -> list[str]:
        lines = list(dict.fromkeys([*self._faulty, *([] if is_complete else self._perhaps_meant)]))
        named, rest = lines[:_UNUSABLE_FILES_NAMED], lines[_UNUSABLE_FILES_NAMED:]
        return [*named, f"other files that were of no use: {len(rest)}"] if rest else named

    def look_through(self, listed: Sequence[File], attempt: int, depth: int) -> None:
        self._handed_out |= handout_files.notebooks(listed)
        for file in handout_files.without(listed):
            self._look_at(file, attempt, depth)

    def _look_at(self, file: File, attempt: int, depth: int) -> None:
        path, unused = file.path, self.unused
        if ignored := [index for index, part in enumerate(path.parts[:-1]) if part in _IGNORED]:
            folder = PurePosixPath(*path.parts[: ignored[0] + 1])
            unused.append(f"{folder}/ belongs to the handout or a tool")
        elif path.name == "timestamp.txt":
            unused.append(f"{path} is not from the exchange, so its time does not count")
        elif path.name.startswith("._") or path.name in (".DS_Store", "Thumbs.db"):
            unused.append(f"{path} was left by a tool")
        elif not (file.is_zip or _is_notebook(path)):
            self._set_aside(f"{path} {_why_unused(path)}")
        else:
            try:
                self._open(file, attempt, depth)
            except Problem as problem:
                unused.append(f"{path} {problem}")
                self._faulty.append(f"{path} {problem}")

    def _set_aside(self, line: str) -> None:
        self.unused.append(line)
        self._perhaps_meant.append(line)

    def _open(self, file: File, attempt: int, depth: int) -> None:
        self._opened += 1
        if self._opened > _MAX_FILES_OPENED:
            self.unused.append(f"{file.path} was not opened")
            if self._opened == _MAX_FILES_OPENED + 1:
                raise Problem(f"and later files were not read: there are over {_MAX_FILES_OPENED}")
        elif not file.is_zip:
            self._take(file.path, notebook_files.parse(file.read(_FILE_BYTES)), attempt)
        elif depth == _ZIP_DEPTH:
            raise Problem(f"lies in too many zips: only {_ZIP_DEPTH} within each other are opened")
        else:
            with files.in_zip(file) as packed:
                inner = [each.moved(file.path / each.path) for each in packed]
                self.look_through(inner, attempt, depth + 1)

    def _take(self, path: PurePosixPath, notebook: NotebookNode, attempt: int) -> None:
        """A notebook is known by its cells, and only failing that by its name."""
        named = (name for name in self._released if name in path.name.lower())
        if name := matching.part(notebook, self._released, path.name) or next(named, None):
            restored = cells.restored(notebook, self._released[name])
            self._versions[name].append(_Version(path, notebook, restored, attempt))
        elif path in self._handed_out:
            pass  # It is a part without points.
        elif re.match(r"[0-9]{1,2}-", path.name):
            self.unused.append(f"{path} is no graded part")
        else:
            self._set_aside(f"{path} is no graded part: its cells are not those of the handout")


def _is_notebook(path: PurePosixPath) -> bool:
    """A browser may add .json or .txt to a notebook's name."""
    return re.search(r"\.ipynb(\.json|\.txt)?$", path.name, re.IGNORECASE) is not None


def _why_unused(path: PurePosixPath) -> str:
    suffix = path.suffix.lower()
    if path.name == ".empty":
        return "stands for an empty folder"
    if path.name == "*":
        return "is a folder that cannot be read"
    if suffix in (".rar", ".7z", ".tar", ".gz", ".tgz", ".bz2", ".xz"):
        return "is an archive, but no zip, so it was not unpacked"
    return "is no notebook (.ipynb), so it cannot be graded"


def _without_spares(versions: list[_Version], name: str) -> list[_Version]:
    """make submit tells the student which version counts, and packs the rest into other/."""
    spares = {(v.attempt, v.path.with_name("other")) for v in versions if v.path.stem == name}
    return [v for v in versions if not any((v.attempt, p) in spares for p in v.path.parents)]


def _rank(version: _Version, name: str, released: NotebookNode) -> tuple[int, ...]:
    """The newest attempt counts, then most answers, no excerpt, fewest open, and the name."""
    is_whole = 2 * len(version.submitted.cells) >= len(released.cells)
    stubs = sum(map(javatext.has_stub_line, version.text()))
    answered = sum(cells.is_answer(c) and cells.is_written(c) for c in version.restored.cells)
    return -version.attempt, answered, is_whole, -stubs, version.path.stem == name
