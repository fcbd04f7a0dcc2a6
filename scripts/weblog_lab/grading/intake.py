"""Finds each student's notebooks in a folder or zip. It only reads, and unpacks nothing to disk."""

import json
import os
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import nbformat
from nbformat import NotebookNode

from weblog_lab.grading import cells
from weblog_lab.runtime.project import Problem, digest

_ZIP_BYTES = 100 << 20
_NOTEBOOK_BYTES = 30 << 20
_MAX_NOTEBOOKS = 100
# What a student who sends the whole handout sends along, and what tools leave behind.
_IGNORED = {"__MACOSX", ".ipynb_checkpoints", ".venv", ".git", "build", "jars", "released"}


@dataclass
class Submission:
    notebooks: dict[str, NotebookNode] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    timestamp: str | None = None


def students(folder: Path) -> tuple[dict[str, list[Path]], list[Path]]:
    """Returns each student's folders and zips by name, and the entries that are neither."""
    if not folder.is_dir():
        raise Problem(f"SUBMISSIONS must be a folder, and {folder} is none.")
    found: dict[str, list[Path]] = {}
    others = []
    for entry in sorted(folder.iterdir()):
        if entry.name.startswith(".") or entry.name == "__MACOSX":
            continue
        if entry.is_dir() or entry.suffix.lower() == ".zip":
            raw = os.fsencode(entry.name if entry.is_dir() else entry.stem)
            name = unicodedata.normalize("NFC", raw.decode(errors="replace"))
            found.setdefault(name, []).append(entry)
        else:
            others.append(entry)
    if not found:
        raise Problem(f"{folder} holds no folder or zip of a student.")
    return found, others


def student_id(name: str) -> str:
    """Returns the name, or a stand-in where nbgrader would take it for a pattern or a formula."""
    if re.fullmatch(r"\w[\w .,@'-]*(?<![ .])", name):
        return name
    return f"{re.sub(r'[^A-Za-z0-9]+', '_', name).strip('_') or 'student'}-{digest(name)[:6]}"


def read(sources: list[Path], released: dict[str, NotebookNode]) -> Submission:
    """Returns the submitted version of each released notebook, with its checks restored."""
    submission = Submission()
    source = max(sources, key=lambda path: path.stat().st_mtime)
    if len(sources) > 1:
        submission.notes.append(f"there are several submissions; graded the newest, {source.name}")
    candidates: dict[str, list[tuple[PurePosixPath, NotebookNode]]] = {
        name: [] for name in released
    }
    try:
        files = _in_folder(source, submission) if source.is_dir() else _in_zip(source)
        for count, (path, data) in enumerate(files):
            if count == _MAX_NOTEBOOKS:
                raise Problem(f"it holds more than {_MAX_NOTEBOOKS} notebooks")
            try:
                notebook = _parse(data)
            except Problem as problem:
                submission.notes.append(f"{path.name} {problem}")
                continue
            if name := _identify(path, notebook, released):
                candidates[name].append((path, notebook))
    except (Problem, OSError) as problem:
        submission.notes.append(f"{source.name} was not graded: {problem}")
        return submission
    for name, found in candidates.items():
        if found:
            path, notebook = max(found, key=lambda pair: _promise(pair[0], pair[1], name))
            submission.notebooks[name] = cells.restored(notebook, released[name])
            if len(found) > 1:
                submission.notes.append(f"{len(found)} versions of {name}.ipynb; graded {path}")
        elif not any(note.startswith(f"{name}.ipynb ") for note in submission.notes):
            submission.notes.append(f"{name}.ipynb is missing")
    return submission


def _is_ignored(path: PurePosixPath) -> bool:
    return bool(_IGNORED & set(path.parts)) or path.name.startswith("._")


def _is_notebook(path: PurePosixPath) -> bool:
    """A browser may add .json or .txt to a notebook's name."""
    return re.search(r"\.ipynb(\.json|\.txt)?$", path.name, re.IGNORECASE) is not None


def _in_folder(folder: Path, submission: Submission) -> Iterator[tuple[PurePosixPath, bytes]]:
    for parent, subfolders, names in os.walk(folder):
        subfolders[:] = sorted(set(subfolders) - _IGNORED)
        for file in (Path(parent, name) for name in sorted(names)):
            path = PurePosixPath(file.relative_to(folder))
            if file.is_symlink() or not file.is_file():
                if _is_notebook(path):
                    submission.notes.append(f"{path.name} is a link, which is not followed")
            elif file.suffix.lower() == ".zip" and not _is_ignored(path):
                yield from _in_zip(file)
            elif file.name == "timestamp.txt":
                submission.timestamp = file.read_text(errors="replace")[:100]
            elif _is_notebook(path) and not _is_ignored(path):
                with file.open("rb") as stream:
                    yield path, stream.read(_NOTEBOOK_BYTES + 1)


def _in_zip(file: Path) -> Iterator[tuple[PurePosixPath, bytes]]:
    try:
        with zipfile.ZipFile(file) as archive:
            entries = {PurePosixPath(e.filename.replace("\\", "/")): e for e in archive.infolist()}
            for path in entries:
                if path.is_absolute() or ".." in path.parts or re.match(r"[A-Za-z]:", str(path)):
                    raise Problem(f"its entry {path} points outside the zip")
            entries = {path: entry for path, entry in entries.items() if not _is_ignored(path)}
            size = sum(entry.file_size for entry in entries.values())
            if size > _ZIP_BYTES:
                raise Problem(
                    f"the zip is too large: {size >> 20} MB unpacked, over {_ZIP_BYTES >> 20}"
                )
            for path in filter(_is_notebook, sorted(entries)):
                with archive.open(entries[path]) as stream:
                    yield path, stream.read(_NOTEBOOK_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise Problem(f"the zip is damaged or locked ({error})") from None


def _parse(data: bytes) -> NotebookNode:
    if len(data) > _NOTEBOOK_BYTES:
        raise Problem(f"is too large: over {_NOTEBOOK_BYTES >> 20} MB")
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
                "source": "".join(cell["source"]).encode(errors="replace").decode(),
            }
            for cell in content["cells"]
        ]
    except (KeyError, TypeError, ValueError, AttributeError):
        raise Problem("is JSON, but no notebook") from None
    notebook: NotebookNode = nbformat.from_dict({"cells": kept})
    return notebook


def _identify(
    path: PurePosixPath, notebook: NotebookNode, released: dict[str, NotebookNode]
) -> str | None:
    """A notebook is known by its exercises, and only failing that by its name."""
    labels = set(map(cells.label, notebook.cells)) - {""}
    shared = {name: len(labels & set(map(cells.label, nb.cells))) for name, nb in released.items()}
    if any(shared.values()):
        return max(shared, key=shared.__getitem__)
    return next((name for name in released if name in path.name.lower()), None)


def _promise(path: PurePosixPath, notebook: NotebookNode, name: str) -> tuple[int, bool]:
    """Of several versions, the one with the fewest open exercises counts, then the right name."""
    stubs = (re.search(r"(?m)^[^/\n]*\btodo\(", cell.source) for cell in notebook.cells)
    return -sum(stub is not None for stub in stubs), path.stem == name
