"""The exercises of a notebook, by nbgrader's cell metadata, and putting their checks back."""

import copy
import re
from typing import Any

from nbformat import NotebookNode, v4


def marks(cell: NotebookNode) -> dict[str, Any]:
    found = cell.get("metadata", {}).get("nbgrader")
    return found if isinstance(found, dict) else {}


def label(cell: NotebookNode) -> str:
    return str(marks(cell).get("grade_id", ""))


def is_check(cell: NotebookNode) -> bool:
    graded = marks(cell).get("grade") and not marks(cell).get("solution")
    return bool(graded and cell.cell_type == "code")


def is_answer(cell: NotebookNode) -> bool:
    return bool(marks(cell).get("solution"))


def is_marked_by_hand(cell: NotebookNode) -> bool:
    return bool(marks(cell).get("task") or marks(cell).get("grade")) and not is_check(cell)


def checks(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if is_check(cell)]


def points(cell: NotebookNode) -> float:
    return float(marks(cell)["points"])


def worth(notebook: NotebookNode) -> dict[str, float]:
    """Returns the points of each exercise, those that are marked by hand included."""
    scored = (cell for cell in notebook.cells if is_check(cell) or is_marked_by_hand(cell))
    return {label(cell): points(cell) for cell in scored}


def is_graded(notebook: NotebookNode) -> bool:
    return any(worth(notebook).values())


def exercise_at(notebook: NotebookNode, index: int) -> str:
    """An answer cell such as 4c-pairs names its exercise. Any other belongs to the next check."""
    own = notebook.cells[index]
    named = re.match(r"[0-9]+[a-z]+(?=-|$)", label(own))
    if is_answer(own) and named:
        return named[0]
    return next((label(cell) for cell in notebook.cells[index:] if is_check(cell)), "")


def restored(submitted: NotebookNode, released: NotebookNode) -> NotebookNode:
    """Returns the student's cells with each released check exactly once, after its answers.

    Only the cells' text is taken from the submission, so its outputs and metadata do not matter.
    """
    known = {label(cell): cell for cell in released.cells if label(cell)}
    labels_by_id = {cell.get("id"): label(cell) for cell in released.cells}
    places = {cell.get("id"): index for index, cell in enumerate(released.cells)}

    # Each cell, with the place in the released notebook of the one that it is or was copied from.
    cells: list[tuple[NotebookNode, int | None]] = []
    for given in submitted.cells:
        original = known.get(label(given) or labels_by_id.get(given.get("id"), ""))
        make = v4.new_code_cell if given.cell_type == "code" else v4.new_markdown_cell
        cells.append((make(given.source), places.get((original or given).get("id"))))

    previous = -1
    for place, original in enumerate(released.cells):
        if is_check(original):
            cells = _with_check(cells, original, place, previous)
            previous = place
    for number, (cell, _) in enumerate(cells):
        cell.id = f"added-{number}"
    for place, original in enumerate(released.cells):
        copies = [cell for cell, source in cells if source == place]
        if copies and copies[-1].cell_type == original.cell_type:
            copies[-1].update(id=original.id, metadata=copy.deepcopy(original.metadata))

    notebook: NotebookNode = v4.new_notebook(metadata=copy.deepcopy(released.metadata))
    notebook.cells = [cell for cell, _ in cells]
    return notebook


def _with_check(
    cells: list[tuple[NotebookNode, int | None]], check: NotebookNode, place: int, previous: int
) -> list[tuple[NotebookNode, int | None]]:
    """Puts a check at the first later cell of the handout that follows the exercise's last."""
    own = [
        index
        for index, (cell, source) in enumerate(cells)
        if source is not None and previous < source < place and cell.cell_type == "code"
    ]
    following = (
        index
        for index, (_, source) in enumerate(cells)
        if own and index > own[-1] and source is not None and source >= place
    )
    at = next(following, len(cells))
    before, after = ([c for c in part if c[1] != place] for part in (cells[:at], cells[at:]))
    return [*before, (v4.new_code_cell(check.source), place), *after]
