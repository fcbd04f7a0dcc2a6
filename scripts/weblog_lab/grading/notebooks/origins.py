"""Where in the handout each submitted cell comes from, as far as grading may go by it.

matching.py also guesses from a cell's text. A wrong guess must not cost a point, so this takes
only the guesses that a notebook needs.
"""

import re
from typing import NamedTuple

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import javatext, matching

GIVEN_ID = "given-"

# As in 9-27, 4c-pairs and check-5j. The cells of an earlier release's handout are known by it too.
_HANDOUT_ID = re.compile(rf"[0-9]{{1,2}}[a-z]?-|check-|{GIVEN_ID}")


class Origin(NamedTuple):
    place: int | None  # of the released cell that it is or was copied from
    is_given: bool  # so that it is not the student's work, even if it has no place


def of(submitted: NotebookNode, released: NotebookNode) -> list[Origin]:
    guessed = matching.origins(submitted, released)
    places = _by_label_or_id(submitted, released)
    if not any(matching.label(released.cells[place]) for place in places if place is not None):
        places = _trusted(guessed, submitted, released)
    texts = set(map(_gist, released.cells))
    found = []
    for cell, place, guess in zip(submitted.cells, places, guessed, strict=True):
        has_id = _HANDOUT_ID.match(str(cell.get("id"))) and not matching.is_answer(cell)
        is_edited_text = guess is not None and _is_given_text(released.cells[guess])
        found.append(Origin(place, bool(has_id or is_edited_text or _gist(cell) in texts)))
    return found


def _by_label_or_id(submitted: NotebookNode, released: NotebookNode) -> list[int | None]:
    by_label = {matching.label(c): i for i, c in enumerate(released.cells) if matching.label(c)}
    by_id = {cell.get("id"): place for place, cell in enumerate(released.cells)}
    return [by_label.get(matching.label(c), by_id.get(c.get("id"))) for c in submitted.cells]


def _trusted(
    guessed: list[int | None], submitted: NotebookNode, released: NotebookNode
) -> list[int | None]:
    """Returns the places in a notebook that has lost its labels."""
    places = list(guessed)
    given_texts = set(map(_gist, filter(_is_given_text, released.cells)))
    for index, place in enumerate(guessed):
        if place is None:
            continue
        cell, original = submitted.cells[index], released.cells[place]
        if not matching.is_answer(original):
            if matching.marks(original).get("grade") and _adds_code(cell, original):
                places[index] = None  # It would make way for the released check.
        elif cell.cell_type != "code":
            if _gist(cell) in given_texts:
                places[index] = None
        elif (later := _answered_below(index, places, submitted)) is not None:
            places[later] = place
    return places


def _adds_code(cell: NotebookNode, check: NotebookNode) -> bool:
    added = set(javatext.statements(cell.source)) - set(javatext.statements(check.source))
    return not all(statement.startswith("Test.") for statement in added)


def _answered_below(stub: int, places: list[int | None], submitted: NotebookNode) -> int | None:
    """Returns the last of the student's own cells that sets all the variables of a stub."""
    source = submitted.cells[stub].source
    wanted = set(javatext.assigned(source) if "todo(" in javatext.code(source) else [])
    for index in reversed(range(stub + 1, len(places)) if wanted else []):
        cell = submitted.cells[index]
        is_own_code = places[index] is None and cell.cell_type == "code"
        if is_own_code and wanted <= set(javatext.assigned(cell.source)):
            return index
    return None


def _is_given_text(cell: NotebookNode) -> bool:
    return bool(cell.cell_type == "markdown" and not matching.is_answer(cell))


def _gist(cell: NotebookNode) -> str:
    """Returns what a cell has in all handouts, whatever their hints and links."""
    source: str = cell.source
    if cell.cell_type != "markdown":
        return source
    return " ".join(matching.HINT_OR_LINK.sub("", source).split())
