"""Finds a student's notebooks under any name, and tells how far each is answered."""

import json
import os
import re
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from weblog_lab.grading.notebooks import javatext, matching
from weblog_lab.runtime import selection
from weblog_lab.runtime.project import Problem, shown

Notebook = dict[str, Any]
Cell = dict[str, Any]

# Places in a handout.
RELEASED = Path("scripts/released")
SAVED = Path("saved")
SUBMISSION = "submission.zip"
# How the id of a note by make update starts. Grading takes no such cell for the student's.
NOTE = "given-note-"

# A browser may add .json or .txt to a notebook's name.
_NOTEBOOK = re.compile(r"(?i)[^.].*\.ipynb(\.json|\.txt)?")


def parse(data: bytes, name: str) -> Notebook:
    """Returns a notebook in which each cell has metadata, and its source is one text."""
    if re.search(rb"(?m)^(<{7}|>{7}) ", data):
        raise Problem(f"{name} holds git's conflict markers (<<<<<<<). Finish that merge.")
    try:
        try:
            notebook: Notebook = json.loads(data)
        except UnicodeDecodeError:
            notebook = json.loads(data.decode("cp1252"))
        for cell in notebook["cells"]:
            cell.update(source=matching.text(cell), cell_type=str(cell["cell_type"]))
        for part in (notebook, *notebook["cells"]):
            part["metadata"] = dict(part.get("metadata") or {})
    except json.JSONDecodeError as error:
        raise Problem(f"{name} is cut off or damaged, at line {error.lineno}.") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise Problem(f"{name} is no notebook.") from None
    return notebook


def as_bytes(notebook: Notebook) -> bytes:
    """Writes it as Jupyter does, so that git shows only what has changed."""
    cells = [{**cell, "source": cell["source"].splitlines(True)} for cell in notebook["cells"]]
    text = json.dumps({**notebook, "cells": cells}, indent=1, sort_keys=True, ensure_ascii=False)
    # Half of a character, which a browser can save, becomes JSON's escape for it.
    return f"{text}\n".encode(errors="backslashreplace")


def released_in(folder: Path) -> dict[str, Notebook]:
    """Returns a handout's notebooks as they were handed out, by their names and in order."""
    files = selection.chosen((folder / RELEASED).glob("[!.]*.ipynb"), selection.ALL)
    return {file.name: parse(file.read_bytes(), shown(file)) for file in files}


def files_beside_notebooks(folder: Path) -> Iterator[Path]:
    """Yields all under notebooks/ but hidden files, checkpoints, and a handout unpacked there."""
    for parent, folders, names in os.walk(folder / "notebooks"):
        visible = (name for name in sorted(folders) if not name.startswith("."))
        folders[:] = [name for name in visible if not Path(parent, name, RELEASED).is_dir()]
        yield from (Path(parent, name) for name in sorted(names) if not name.startswith("."))


def is_notebook(file: Path) -> bool:
    return _NOTEBOOK.fullmatch(file.name) is not None and file.is_file()


def free(path: Path, is_taken: Callable[[Path], bool] = Path.exists) -> Path:
    """Returns that path, or else the first such as 4-exercises-2.ipynb that is not taken."""
    found, number = path, 1
    while is_taken(found):
        number += 1
        found = path.with_stem(f"{path.stem}-{number}")
    return found


def place_to_save(folder: Path) -> Path:
    return free(folder / SAVED / time.strftime("%Y-%m-%d-%H%M%S"))


def _is_written(cell: Cell) -> bool:
    if cell["cell_type"] != "code":
        return bool(cell["source"].strip()) and not str(cell.get("id")).startswith(NOTE)
    return javatext.is_filled_in(cell["source"])


def _answered_places(notebook: Notebook, released: Notebook) -> set[int]:
    """Returns the places of the answer cells that are filled in, or that a new cell stands for."""
    stubs = {
        place: cell for place, cell in enumerate(released["cells"]) if matching.is_answer(cell)
    }
    variables = {place: set(javatext.assigned(stub["source"])) for place, stub in stubs.items()}
    found, above = set(), -1
    for cell, origin in zip(notebook["cells"], matching.origins(notebook, released), strict=True):
        above = above if origin is None else origin
        if not _is_written(cell):
            continue
        if origin in stubs and cell["source"].strip() != stubs[origin]["source"].strip():
            found.add(origin)
        elif origin is None:
            assigned = set(javatext.assigned(cell["source"]))
            for place, stub in stubs.items():
                is_beside = place - above in (0, 1) and cell["cell_type"] == stub["cell_type"]
                if variables[place] <= assigned if variables[place] else is_beside:
                    found.add(place)
    return found


@dataclass(frozen=True)
class Progress:
    """The labels of a part's exercises."""

    answered: list[str]
    open: list[str]
    answered_cells: int

    @classmethod
    def of(cls, notebook: Notebook, released: Notebook) -> "Progress":
        places = _answered_places(notebook, released)
        progress, steps = cls([], [], len(places)), []
        for place, cell in enumerate(released["cells"]):
            if matching.is_answer(cell):
                steps.append(place)
            if matching.is_scored(cell) and steps:
                is_done = places.issuperset(steps)
                (progress.answered if is_done else progress.open).append(matching.label(cell))
                steps = []
        return progress


@dataclass(frozen=True)
class Version:
    file: Path
    notebook: Notebook


@dataclass(frozen=True)
class Work:
    # For each part that is there, its versions. The first counts, as in grading.
    parts: dict[str, list[Version]] = field(default_factory=dict)
    own: list[Version] = field(default_factory=list)
    broken: list[str] = field(default_factory=list)  # why each cannot be read

    def refuse_broken(self, outcome: str) -> None:
        if self.broken:
            cure = (
                "Repair it, take an earlier copy from git or from .ipynb_checkpoints beside it,"
                " or move it out of the handout."
            )
            raise Problem("\n".join([*self.broken, cure, outcome]))


def find(folder: Path, released: Mapping[str, Notebook]) -> Work:
    """Looks under notebooks/, and at the handout's top."""
    work = Work()
    for file in filter(is_notebook, [*files_beside_notebooks(folder), *sorted(folder.iterdir())]):
        try:
            data = file.read_bytes()
            # An editor leaves a new notebook empty until it is saved.
            if not data and file.name not in released:
                continue
            version = Version(file, parse(data, shown(file)))
        except (Problem, OSError) as problem:
            work.broken.append(str(problem))
            continue
        name = matching.part(version.notebook, released, file.name)
        # As in grading, the name is enough for a part whose cells were all replaced.
        name = name or (file.name if file.name in released else None)
        (work.parts.setdefault(name, []) if name else work.own).append(version)
    for name, versions in work.parts.items():
        versions.sort(key=lambda version: _rank(version, name, released[name]), reverse=True)
    return work


def _rank(version: Version, name: str, released: Notebook) -> tuple[int, ...]:
    """The most answered cells count, then a whole part over an excerpt, fewest open, the name."""
    cells = version.notebook["cells"]
    answered = Progress.of(version.notebook, released).answered_cells
    is_whole = 2 * len(cells) >= len(released["cells"])
    stubs = sum(javatext.has_stub_line(cell["source"]) for cell in cells)
    return answered, is_whole, -stubs, version.file.name == name, -len(version.file.parts)
