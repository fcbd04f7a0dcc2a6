"""The exercises of a notebook, by nbgrader's cell metadata, and putting its cells back."""

import copy
import re

from nbformat import NotebookNode, from_dict, v4

from weblog_lab.grading.notebooks import javatext, matching, origins, pictures

# The key in a notebook's metadata under which marking keeps what it finds.
FINDINGS = "weblog_lab"
# What the label of an answer starts with if no points follow it. Any part may have such labels.
NO_EXERCISE = "answer"

_ADDED, _GIVEN = "added-", origins.GIVEN_ID
_ONLY_A_CHART = re.compile(r"\w+Chart\([^;]*\);\s*")
_TEXT_STUB = "YOUR ANSWER HERE"

# Each cell, with the place in the released notebook of the one that it is or was copied from.
_Placed = list[tuple[NotebookNode, int | None]]

# These lie where a Python without packages can use them too.
marks, label = matching.marks, matching.label
is_answer, is_scored = matching.is_answer, matching.is_scored


def is_check(cell: NotebookNode) -> bool:
    graded = marks(cell).get("grade") and not marks(cell).get("solution")
    return bool(graded and cell.cell_type == "code")


def is_marked_by_hand(cell: NotebookNode) -> bool:
    return bool(marks(cell).get("task") or marks(cell).get("grade")) and not is_check(cell)


def is_own(cell: NotebookNode) -> bool:
    """Tells whether a restored notebook's cell is there for an answer, or the student added it."""
    return is_answer(cell) or cell.get("id", "").startswith(_ADDED)


def is_written(cell: NotebookNode) -> bool:
    """As is_own, but not for an empty cell, nor for one that still has the handout's stub."""
    if cell.cell_type == "code":
        return is_own(cell) and javatext.is_filled_in(cell.source)
    return is_own(cell) and cell.source.strip() not in ("", _TEXT_STUB)


def is_given_chart(cell: NotebookNode) -> bool:
    return not is_own(cell) and _ONLY_A_CHART.fullmatch(cell.source) is not None


def written(notebook: NotebookNode) -> dict[str, list[int]]:
    """Returns the places of what the student wrote for each exercise, in a restored notebook.

    A reply at the notebook's end may go on below its own cell.
    """
    found: dict[str, list[int]] = {}
    places: list[int] = []
    last = None
    for index, cell in enumerate(notebook.cells):
        if is_written(cell):
            places.append(index)
        if is_scored(cell):
            found[label(cell)], places, last = places, [], cell
    if last is not None and is_marked_by_hand(last):
        found[label(last)] += places
    return found


def checks(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if is_check(cell)]


def points(cell: NotebookNode) -> float:
    return float(marks(cell)["points"])


def worth(notebook: NotebookNode) -> dict[str, float]:
    """Returns the points of each exercise, those that are marked by hand included."""
    return {label(cell): points(cell) for cell in notebook.cells if is_scored(cell)}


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
    """Returns the student's cells with each released check and reply exactly once.

    Only the cells' text is taken from the submission, and the pictures that a person will mark.
    """
    cells = _placed(submitted, released)
    notes: list[str] = []
    for place, original in enumerate(released.cells):
        if is_marked_by_hand(original):
            cells = _with_reply(cells, released, place, notes)
    previous = -1
    for place, original in enumerate(released.cells):
        if is_check(original):
            cells = _with_check(cells, original, place, previous)
            previous = place
    for number, (cell, _) in enumerate(cells):
        cell.id = f"{_GIVEN if cell.id == _GIVEN else _ADDED}{number}"
    for place, original in enumerate(released.cells):
        copies = [cell for cell, source in cells if source == place]
        if copies and copies[-1].cell_type == original.cell_type:
            copies[-1].update(id=original.id, metadata=copy.deepcopy(original.metadata))

    notebook: NotebookNode = v4.new_notebook(metadata=copy.deepcopy(released.metadata))
    notebook.cells = [cell for cell, _ in cells]
    notebook.metadata[FINDINGS] = from_dict({"notes": notes})
    _keep_charts_of_replies(notebook)
    _keep_pasted_pictures(notebook, released)
    return notebook


def _placed(submitted: NotebookNode, released: NotebookNode) -> _Placed:
    cells: _Placed = []
    for given, origin in zip(submitted.cells, origins.of(submitted, released), strict=True):
        cell = _new_cell(given.cell_type, given.source)
        if origin.is_given:
            cell.id = _GIVEN
        if cell.cell_type == "code":
            cell.outputs = from_dict(pictures.saved(given))
        elif pasted := pictures.pasted(given):
            cell.attachments = from_dict(pasted)
        cells.append((cell, origin.place))
    return cells


def _new_cell(kind: str, source: str) -> NotebookNode:
    cell: NotebookNode = (v4.new_code_cell if kind == "code" else v4.new_markdown_cell)(source)
    return cell


def _keep_charts_of_replies(notebook: NotebookNode) -> None:
    own = written(notebook)
    by_hand = (own[label(cell)] for cell in notebook.cells if is_marked_by_hand(cell))
    with_pictures = ([i for i in places if notebook.cells[i].get("outputs")] for places in by_hand)
    kept = {index for places in with_pictures for index in places[-pictures.MOST :]}
    for index, cell in enumerate(notebook.cells):
        if cell.cell_type == "code" and index not in kept:
            cell.outputs = []


def _keep_pasted_pictures(notebook: NotebookNode, released: NotebookNode) -> None:
    """A reply keeps the student's, as far as there is room, and a given cell gets the handout's."""
    own = written(notebook)
    in_replies = {i for cell in notebook.cells if is_marked_by_hand(cell) for i in own[label(cell)]}
    given = {cell.id: pictures.pasted(cell) for cell in released.cells if not is_answer(cell)}
    room = pictures.PASTED_IN_A_NOTEBOOK
    for index, cell in enumerate(notebook.cells):
        pasted, kept = cell.pop("attachments", {}), given.get(cell.id, {})
        for name, picture in pasted.items() if index in in_replies else ():
            if (size := sum(map(len, picture.values()))) <= room:
                kept[name], room = picture, room - size
        if kept:
            cell.attachments = from_dict(kept)


def _with_reply(cells: _Placed, released: NotebookNode, place: int, notes: list[str]) -> _Placed:
    """Sees to it that one cell has the box for the mark: if possible, the one with the reply."""
    original = released.cells[place]
    copies = [index for index, (_, source) in enumerate(cells) if source == place]
    filled = [i for i in copies if cells[i][0].source.strip() not in ("", original.source.strip())]
    added = [
        index
        for index in _section(cells, released, place)
        if cells[index][1] is None and _may_be_reply(cells[index][0], original)
    ]
    if filled or added:
        at = (filled or added)[-1]
        reply = cells[at][0]
        if reply.cell_type != original.cell_type:
            reply = _new_cell(original.cell_type, reply.source)
        if not filled:
            notes.append(f"{label(original)}: the reply was taken from a new cell")
        cells = [*cells[:at], (reply, place), *cells[at + 1 :]]
    else:
        above = (i for i, (_, source) in enumerate(cells) if source is not None and source <= place)
        at = max(above, default=len(cells) - 1) + 1
        cells = [*cells[:at], (_new_cell(original.cell_type, original.source), place), *cells[at:]]
        if not copies:
            notes.append(f"{label(original)}: its cell was deleted, and no reply was found")
    return [
        (cell, None if index in copies and index != at else source)
        for index, (cell, source) in enumerate(cells)
        if index == at or index not in copies or index in filled
    ]


def _may_be_reply(cell: NotebookNode, original: NotebookNode) -> bool:
    is_new = cell.id != _GIVEN and bool(cell.source.strip())
    return is_new and is_answer(original) and cell.cell_type == original.cell_type


def _section(cells: _Placed, released: NotebookNode, place: int) -> range:
    """Returns where an exercise lies: after the one before it, and above the next one's answer."""
    previous = max((i for i, c in enumerate(released.cells[:place]) if is_scored(c)), default=-1)
    later = (i for i, c in enumerate(released.cells) if is_scored(c) or is_answer(c))
    following = next((index for index in later if index > place), len(released.cells))
    known = [(index, source) for index, (_, source) in enumerate(cells) if source is not None]
    start = max((index + 1 for index, source in known if source <= previous), default=0)
    ends = (index for index, source in known if index >= start and source >= following)
    return range(start, next(ends, len(cells)))


def _with_check(cells: _Placed, check: NotebookNode, place: int, previous: int) -> _Placed:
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
