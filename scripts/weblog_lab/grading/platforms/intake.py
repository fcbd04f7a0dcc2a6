"""Finds the lab's notebooks among one student's files, and accounts for all the others."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import PurePosixPath

import nbformat
from nbformat import NotebookNode

from weblog_lab.grading.marking.outcome import Outcome
from weblog_lab.grading.notebooks import cells, pictures
from weblog_lab.grading.platforms import files
from weblog_lab.grading.platforms.entrants import Entrant
from weblog_lab.grading.platforms.files import File
from weblog_lab.runtime.project import Problem

_TEXT_CHARACTERS = 10 << 20
# A browser cannot hold a longer text, so JupyterLab cannot have saved a larger notebook.
_FILE_BYTES = 512 << 20
_MAX_FILES_OPENED = 200
_ZIP_DEPTH = 3
# What a student who sends the whole handout sends along, and what tools leave behind.
_IGNORED = {"__MACOSX", ".ipynb_checkpoints", ".venv", ".git", "build", "jars", "released"}


@dataclass(frozen=True)
class Submission:
    notebooks: Mapping[str, NotebookNode]
    notes: tuple[str, ...]
    unused: tuple[str, ...]
    time: datetime | None  # of the newest attempt that was used


@dataclass(frozen=True)
class _Version:
    path: PurePosixPath
    notebook: NotebookNode
    attempt: int  # 0 is the newest

    def text(self) -> list[str]:
        return [cell.source for cell in self.notebook.cells]


def read(entrant: Entrant, released: dict[str, NotebookNode]) -> Submission:
    """Returns the submitted version of each released notebook, with its checks restored."""
    search = _Search(entrant, released)
    for age, attempt in enumerate(entrant.attempts):
        for file in attempt.files:
            search.look_at(file, age, depth=0)
    chosen = {name: best for name in released if (best := search.choose(name))}
    newest_used = min((version.attempt for version in chosen.values()), default=0)
    return Submission(
        {name: cells.restored(best.notebook, released[name]) for name, best in chosen.items()},
        tuple(search.notes),
        tuple(dict.fromkeys(search.unused)),
        entrant.attempts[newest_used].time if entrant.attempts else None,
    )


def missing(part: str, released: NotebookNode) -> Outcome:
    """Returns the marks of a part that a submission lacks."""
    return Outcome(dict.fromkeys(cells.worth(released), f"No usable {part}.ipynb."))


class _Search:
    def __init__(self, entrant: Entrant, released: dict[str, NotebookNode]) -> None:
        self._released = released
        self._opened = 0
        self._versions: dict[str, list[_Version]] = {name: [] for name in released}
        self.notes = list(entrant.notes)
        self.unused = list(entrant.unused)

    def choose(self, name: str) -> _Version | None:
        """Returns the version of a notebook that is graded, and accounts for the others."""
        versions = self._versions[name]
        if not versions:
            if not any(note.startswith(f"{name}.ipynb ") for note in self.notes):
                self.notes.append(f"{name}.ipynb is missing")
            return None
        best = max(versions, key=lambda version: _rank(version, name))
        others = [version for version in versions if version is not best]
        self.unused += [f"{other.path} is another version of {best.path}" for other in others]
        if any(other.attempt == best.attempt and other.text() != best.text() for other in others):
            self.notes.append(f"{len(versions)} versions of {name}.ipynb; graded {best.path}")
        return best

    def look_at(self, file: File, attempt: int, depth: int) -> None:
        path, unused = file.path, self.unused
        if ignored := [index for index, part in enumerate(path.parts[:-1]) if part in _IGNORED]:
            folder = PurePosixPath(*path.parts[: ignored[0] + 1])
            unused.append(f"{folder}/ belongs to the handout or a tool")
        elif path.name.startswith("._") or not (file.is_zip or _is_notebook(path)):
            unused.append(f"{path} {_why_unused(path)}")
        else:
            try:
                self._open(file, attempt, depth)
            except Problem as problem:
                unused.append(f"{path} {problem}")
                if (note := f"{path.name} {problem}") not in self.notes:
                    self.notes.append(note)

    def _open(self, file: File, attempt: int, depth: int) -> None:
        self._opened += 1
        if self._opened > _MAX_FILES_OPENED:
            self.unused.append(f"{file.path} was not opened")
            if self._opened == _MAX_FILES_OPENED + 1:
                raise Problem(f"and later files were not read: there are over {_MAX_FILES_OPENED}")
        elif not file.is_zip:
            notebook = _parse(file.read(_FILE_BYTES))
            if name := _identify(file.path, notebook, self._released):
                self._versions[name].append(_Version(file.path, notebook, attempt))
            else:
                self.unused.append(f"{file.path} is no graded part")
        elif depth == _ZIP_DEPTH:
            raise Problem("lies in too many zips")
        else:
            with files.in_zip(file) as packed:
                for inner in packed:
                    self.look_at(inner.moved(file.path / inner.path), attempt, depth + 1)


def _is_notebook(path: PurePosixPath) -> bool:
    """A browser may add .json or .txt to a notebook's name."""
    return re.search(r"\.ipynb(\.json|\.txt)?$", path.name, re.IGNORECASE) is not None


def _why_unused(path: PurePosixPath) -> str:
    if path.name == "timestamp.txt":
        return "is not from the exchange, so its time does not count"
    if path.name == ".empty":
        return "stands for an empty folder"
    if path.name == "*":
        return "is a folder that cannot be read"
    if path.suffix.lower() in (".rar", ".7z", ".tar", ".gz", ".tgz"):
        return "is an archive, but no zip: unpack it"
    return "is no notebook"


def _parse(data: bytes) -> NotebookNode:
    """Keeps the cells' text, labels and small pictures, so other outputs count towards no limit."""
    try:
        try:
            content = json.loads(data)
        except UnicodeDecodeError:
            content = json.loads(data.decode("cp1252"))
    except (ValueError, RecursionError) as error:
        raise Problem(f"is not valid JSON ({error})") from None
    try:
        kept = [
            {
                "cell_type": str(cell["cell_type"]),
                "id": str(cell.get("id")),
                "metadata": dict(cell.get("metadata") or {}),
                "outputs": pictures.saved(cell),
                "source": "".join(cell["source"]).encode(errors="replace").decode(),
            }
            for cell in content["cells"]
        ]
        notebook: NotebookNode = nbformat.from_dict({"cells": kept})
    except (KeyError, TypeError, ValueError, AttributeError, RecursionError):
        raise Problem("is JSON, but no notebook") from None
    if sum(len(cell.source) for cell in notebook.cells) > _TEXT_CHARACTERS:
        raise Problem(f"is too large: its cells hold over {_TEXT_CHARACTERS >> 20} MB of text")
    return notebook


def _identify(
    path: PurePosixPath, notebook: NotebookNode, released: dict[str, NotebookNode]
) -> str | None:
    """A notebook is known by its exercises, and only failing that by its name."""
    labels = set(map(cells.label, notebook.cells)) - {""}
    labels = {label for label in labels if not label.startswith(f"{cells.NO_EXERCISE}-")}
    shared = {name: len(labels & set(map(cells.label, nb.cells))) for name, nb in released.items()}
    if any(shared.values()):
        return max(shared, key=shared.__getitem__)
    return next((name for name in released if name in path.name.lower()), None)


def _rank(version: _Version, name: str) -> tuple[int, int, int, bool]:
    """The newest attempt counts, then the most answered cells, then fewest open, then the name."""
    is_open = [re.search(r"(?m)^[^/\n]*\btodo\(", text) is not None for text in version.text()]
    answers = map(cells.is_answer, version.notebook.cells)
    answered = sum(answer and not stub for answer, stub in zip(answers, is_open, strict=True))
    return -version.attempt, answered, -sum(is_open), version.path.stem == name
