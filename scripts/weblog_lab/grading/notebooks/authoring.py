"""Gives an instructor's own exercises their nbgrader metadata."""

import contextlib
import copy
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from weblog_lab.grading.notebooks import (
    cells,
    markers,
    scheme,
    slips_of_exercises,
    slips_of_marking,
)
from weblog_lab.runtime import execution, kernel, selection
from weblog_lab.runtime.project import Problem, digest

# A check cell starts with a line such as "// CHECK 4g: 2 points".
_CHECK_LINE = re.compile(r"\s*// CHECK\b.*")
_CHECK_FIELDS = re.compile(r"\s*// CHECK +([A-Za-z0-9_-]+): *([0-9]+(?:\.[0-9]+)?) points? *")
# A cell that is marked by hand has a line such as "MARK 9e: 4 points".
_MARK_FIELDS = re.compile(r"(?:// *)?MARK +([A-Za-z0-9_-]+): *([0-9]+(?:\.[0-9]+)?) points? *")
_MARKERS = re.compile(r"(?:BEGIN|END) [A-Z]+|(?:CHECK|MARK) +[\w-]+:|SHARE|BUILDS ON")


def complete(file: Path, is_earlier: bool = False) -> list[str]:
    """Gives the cells of a notebook the metadata that their text asks for, in place.

    A part of an earlier course is read as it always was, so that its marks stay. For that one,
    this returns what would be read otherwise or refused today.
    """
    notebook = execution.read(file)
    before = nbformat.writes(notebook)
    warnings = _warnings(copy.deepcopy(notebook), file.name) if is_earlier else []
    (_label if is_earlier else _read_as_meant)(notebook, file.name)
    if nbformat.writes(notebook) != before:
        nbformat.write(notebook, file)
    return warnings


def refuse_shared_labels(notebooks: Mapping[str, NotebookNode]) -> None:
    """Marks, and recorded results, are kept under an exercise's label."""
    owners: dict[str, str] = {}
    for name, notebook in notebooks.items():
        for index, cell in enumerate(notebook.cells):
            if cells.is_scored(cell) and owners.setdefault(cells.label(cell), name) != name:
                raise Problem(
                    f"{markers.place(name, notebook, index)}: {owners[cells.label(cell)]} has an"
                    f" exercise {cells.label(cell)} too. Give this one another name, in a line such"
                    " as // CHECK 12a: 2 points"
                )


def refuse_unnumbered(folder: Path) -> None:
    """A notebook is a part only if its name starts with a number."""
    for file in sorted(folder.glob("[!0-9]*.ipynb")):
        if re.search(rb"(?i)\b(?:check|mark) \w+: *[0-9.]+ points?", file.read_bytes()):
            raise Problem(
                f"{file.name} has exercises, but no number. Name it as in 12-{file.name}, or move it"
                " out of notebooks/."
            )


def _warnings(notebook: NotebookNode, name: str) -> list[str]:
    found = [
        f"{markers.place(name, notebook, index)}: a marker is misspelt, and so is not read."
        for index, cell in enumerate(notebook.cells)
        if _MARKERS.findall(markers.respelled(cell)) != _MARKERS.findall(cell.source)
    ]
    try:
        _read_as_meant(notebook, name)
    except Problem as problem:
        found.append(str(problem))
    return found


def _read_as_meant(notebook: NotebookNode, name: str) -> None:
    # Another editor may have saved it with its own kernel, and without ids.
    notebook.metadata.kernelspec = nbformat.from_dict(
        {"display_name": kernel.DISPLAY_NAME, "language": "java", "name": kernel.NAME}
    )
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
    for index, cell in enumerate(notebook.cells):
        cell.source = markers.respelled(cell)
        cell.setdefault("id", digest(name, str(index), cell.source))
        is_from_other_part = selection.number(cells.label(cell)) not in (0, selection.number(name))
        if is_from_other_part and "BEGIN SOLUTION" in cell.source and not cells.is_scored(cell):
            del cell.metadata["nbgrader"]
    _label(notebook, name)
    for index in range(len(notebook.cells)):
        with _naming_cell(name, notebook, index):
            slips_of_marking.verify(notebook, index, name)
            slips_of_exercises.verify(notebook, index)


@contextlib.contextmanager
def _naming_cell(name: str, notebook: NotebookNode, index: int) -> Iterator[None]:
    try:
        yield
    except Problem as problem:
        raise Problem(f"{markers.place(name, notebook, index)}: {problem}") from None


def _label(notebook: NotebookNode, name: str) -> None:
    for index, cell in enumerate(notebook.cells):
        with _naming_cell(name, notebook, index):
            _mark_check(cell)
            _mark_reply(cell)
    _mark_answers(notebook)
    scheme.verify(notebook, name)
    for index, cell in enumerate(notebook.cells):
        if (label := cells.label(cell)) and label in map(cells.label, notebook.cells[:index]):
            raise Problem(
                f"{markers.place(name, notebook, index)}: there are two cells with the id {label}."
                " Give each check its own. If this is a copy of a cell, paste its text into a new one."
            )


def _metadata(label: str, **flags: object) -> NotebookNode:
    plain = {"grade": False, "solution": False, "locked": False, "task": False}
    node: NotebookNode = nbformat.from_dict(
        {"schema_version": 3, "grade_id": label, **plain, **flags}
    )
    return node


def _mark_check(cell: NotebookNode) -> None:
    if cell.cell_type != "code":
        return
    if line := _CHECK_LINE.match(cell.source):
        fields = _CHECK_FIELDS.fullmatch(line[0])
        if fields is None:
            raise Problem(f"write {line[0].strip()!r} as // CHECK 4g: 2 points")
        if "Test." not in cell.source:
            raise Problem(f"the check of {fields[1]} calls nothing of Test.")
        cell.metadata.nbgrader = _metadata(
            fields[1], grade=True, locked=True, points=float(fields[2])
        )
    elif scheme.calls_recorded(cell) and not cells.is_check(cell):
        raise Problem(
            "it calls recorded(...) in a cell that is no check. Start the cell with a line such as"
            " // CHECK 4g: 2 points"
        )


def _mark_reply(cell: NotebookNode) -> None:
    if line := markers.MARK_LINE.search(cell.source):
        fields = _MARK_FIELDS.fullmatch(line[0])
        if fields is None:
            raise Problem(f"write {line[0].strip()!r} as MARK 9e: 4 points")
        cell.metadata.nbgrader = _metadata(
            fields[1], grade=True, solution=True, points=float(fields[2])
        )


def _mark_answers(notebook: NotebookNode) -> None:
    """Labels each solution that has no label, or that of the cell which it was copied from."""
    labels = Counter(map(cells.label, notebook.cells))
    for index, cell in enumerate(notebook.cells):
        if "BEGIN SOLUTION" not in cell.source or _CHECK_LINE.match(cell.source):
            continue
        if markers.MARK_LINE.search(cell.source):
            continue
        check = next(filter(cells.is_scored, notebook.cells[index + 1 :]), None)
        exercise = cells.label(check) if check else cells.NO_EXERCISE
        label = cells.label(cell)
        is_copy = labels[label] > 1 and (
            not label.startswith(f"{exercise}-")
            or label in map(cells.label, notebook.cells[:index])
        )
        if is_copy or not cells.is_answer(cell):
            labels[label] -= 1
            steps = (f"{exercise}-step-{step}" for step in range(1, len(notebook.cells) + 1))
            label = next(step for step in steps if not labels[step])
            labels[label] += 1
            cell.metadata.nbgrader = _metadata(label, solution=True)
