"""Gives an instructor's own exercises their nbgrader metadata."""

import re
from collections import Counter
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, scheme
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import Problem

# A check cell starts with a line such as "// CHECK 4g: 2 points".
_CHECK_LINE = re.compile(r"\s*// CHECK\b.*")
_CHECK_FIELDS = re.compile(r"\s*// CHECK +([A-Za-z0-9_-]+): *([0-9]+(?:\.[0-9]+)?) points? *")
# A cell that is marked by hand has a line such as "MARK 9e: 4 points".
_MARK_LINE = re.compile(r"(?m)^(?:// *)?MARK +[A-Za-z0-9_-]+:.*")
_MARK_FIELDS = re.compile(r"(?:// *)?MARK +([A-Za-z0-9_-]+): *([0-9]+(?:\.[0-9]+)?) points? *")


def complete(file: Path) -> None:
    """Gives the cells of a notebook the metadata that their text asks for, in place."""
    notebook = execution.read(file)
    before = nbformat.writes(notebook)
    _mark_checks(notebook, file.name)
    _mark_replies(notebook, file.name)
    _mark_answers(notebook)
    scheme.verify(notebook, file.name)
    labels = Counter(filter(None, map(cells.label, notebook.cells)))
    if twice := [label for label, count in labels.items() if count > 1]:
        raise Problem(f"{file.name} has two cells with the id {twice[0]}. Give each its own.")
    for cell in notebook.cells:
        if cell.cell_type == "code" and scheme.calls_recorded(cell) and not cells.is_check(cell):
            raise Problem(
                f"{file.name} calls recorded(...) in a cell that is no check. Start that cell"
                " with a line such as // CHECK 4g: 2 points"
            )
    if nbformat.writes(notebook) != before:
        nbformat.write(notebook, file)


def _metadata(label: str, **flags: object) -> NotebookNode:
    plain = {"grade": False, "solution": False, "locked": False, "task": False}
    node: NotebookNode = nbformat.from_dict(
        {"schema_version": 3, "grade_id": label, **plain, **flags}
    )
    return node


def _mark_checks(notebook: NotebookNode, name: str) -> None:
    for cell in notebook.cells:
        if cell.cell_type == "code" and (line := _CHECK_LINE.match(cell.source)):
            fields = _CHECK_FIELDS.fullmatch(line[0])
            if fields is None:
                raise Problem(f"{name}: write {line[0].strip()!r} as // CHECK 4g: 2 points")
            if "Test." not in cell.source:
                raise Problem(f"{name}: the check of {fields[1]} calls nothing of Test.")
            cell.metadata.nbgrader = _metadata(
                fields[1], grade=True, locked=True, points=float(fields[2])
            )


def _mark_replies(notebook: NotebookNode, name: str) -> None:
    for cell in notebook.cells:
        if line := _MARK_LINE.search(cell.source):
            fields = _MARK_FIELDS.fullmatch(line[0])
            if fields is None:
                raise Problem(f"{name}: write {line[0].strip()!r} as MARK 9e: 4 points")
            cell.metadata.nbgrader = _metadata(
                fields[1], grade=True, solution=True, points=float(fields[2])
            )


def _mark_answers(notebook: NotebookNode) -> None:
    """Labels each solution that has no label, or that of the cell which it was copied from."""
    labels = Counter(map(cells.label, notebook.cells))
    for index, cell in enumerate(notebook.cells):
        if "BEGIN SOLUTION" not in cell.source or _CHECK_LINE.match(cell.source):
            continue
        if _MARK_LINE.search(cell.source):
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
