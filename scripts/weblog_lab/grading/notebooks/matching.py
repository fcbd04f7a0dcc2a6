"""Which part a student's notebook is, and which released cell each of its cells is.

Labels and ids say so, unless an editor has dropped or replaced them. Then the text does.
make submit uses this on a Python without packages, so a notebook is plain JSON here.
"""

import functools
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from weblog_lab.grading.notebooks import javatext

Json = Mapping[str, Any]

# Any part may have an answer with such a label, which no points follow.
_NO_EXERCISE = "answer-"
# Handouts differ in their hints, and in the links that they can offer.
HINT_OR_LINK = re.compile(r"(?s)<details>.{0,5000}?</details>|\]\([^()\s]*\)|\[")
_ALIKE = 0.5


def text(cell: Json) -> str:
    return "".join(cell["source"])


def marks(cell: Json) -> Json:
    found = (cell.get("metadata") or {}).get("nbgrader")
    return found if isinstance(found, dict) else {}


def label(cell: Json) -> str:
    return str(marks(cell).get("grade_id", ""))


def is_answer(cell: Json) -> bool:
    return bool(marks(cell).get("solution"))


def is_scored(cell: Json) -> bool:
    return bool(marks(cell).get("grade") or marks(cell).get("task"))


@dataclass(frozen=True)
class _Traits:
    """What a cell is known by."""

    kind: str
    label: str
    is_answer: bool
    ids: frozenset[str]
    text: str
    words: frozenset[str]
    variables: frozenset[str]  # that it sets


def _traits(cell: Json) -> _Traits:
    # Colab keeps an id in the metadata. A small number is only a place, as nbstripout writes it.
    ids = (cell.get("id"), (cell.get("metadata") or {}).get("id"))
    return _Traits(
        str(cell["cell_type"]),
        label(cell),
        is_answer(cell),
        frozenset(i for i in ids if isinstance(i, str) and not re.fullmatch(r"[0-9]{0,4}", i)),
        *_read(text(cell), cell["cell_type"] == "code"),
    )


@functools.lru_cache(maxsize=2048)
def _read(source: str, is_code: bool) -> tuple[str, frozenset[str], frozenset[str]]:
    """Each notebook is held against all released cells, so those are worth keeping."""
    plain = source if is_code else HINT_OR_LINK.sub("", source)
    variables = javatext.assigned(source) if is_code else ()
    return " ".join(plain.split()), frozenset(re.findall(r"\w+", plain)), frozenset(variables)


def part(notebook: Json, released: Mapping[str, Json], file_name: str = "") -> str | None:
    """Returns the key of the released notebook that this one was made from, if any.

    The file's name only decides between parts that fit equally well.
    """
    cells = [_traits(cell) for cell in notebook["cells"]]
    fits = {name: _fit(cells, list(map(_traits, book["cells"]))) for name, book in released.items()}
    fitting = (name for name in fits if any(fits[name]))
    return max(fitting, key=lambda name: (fits[name], name in file_name), default=None)


def _fit(cells: list[_Traits], released: list[_Traits]) -> tuple[int, int]:
    """Counts a part's exercise cells that are there, and then all its cells, if they are enough."""
    labels, texts = {cell.label for cell in cells}, {cell.text for cell in cells}
    ids = {name for cell in cells for name in cell.ids}
    variables = {name for cell in cells for name in cell.variables}
    telling = [cell for cell in released if cell.text and not cell.text.startswith("import ")]
    present = [cell for cell in telling if cell.ids & ids or cell.text in texts]
    exercises = sum(
        cell.label in labels or bool(cell.ids & ids) or (cell.kind == "code" and cell.text in texts)
        for cell in released
        if cell.label and not cell.label.startswith(_NO_EXERCISE)
    )
    stubs = [cell for cell in released if cell.is_answer and cell.variables]
    answers = sum(stub.variables <= variables for stub in stubs)
    has_a_third = len(present) >= max(1, len(telling) / 3)
    has_most_answers = answers >= max(2, len(stubs) / 2)
    is_enough = exercises or has_a_third or has_most_answers
    return (exercises, len(present) + answers) if is_enough else (0, 0)


def origins(notebook: Json, released: Json) -> list[int | None]:
    """Returns for each cell the place of the released one that it is or was copied from, or None.

    Only a label or an id gives several cells the same place. A copy that has neither is the
    student's own cell, as long as its original is there too.
    """
    search = _Search(*(list(map(_traits, book["cells"])) for book in (notebook, released)))
    texts = Counter(original.text for original in search.released)
    search.match(lambda cell, given: texts[given.text] == 1 and _same(cell, given), anywhere=True)
    search.match(_same)
    search.match(_sets_its_variables)
    search.match(_likeness)
    search.match(_sets_its_variables, anywhere=True)
    if not search.knows_an_answer:
        search.match(lambda cell, given: given.is_answer and cell.kind == given.kind)
    return search.found


def _same(cell: _Traits, original: _Traits) -> bool:
    return (cell.kind, cell.text) == (original.kind, original.text)


def _sets_its_variables(cell: _Traits, original: _Traits) -> bool:
    return original.is_answer and bool(original.variables) and original.variables <= cell.variables


def _likeness(cell: _Traits, original: _Traits) -> float:
    """Returns the share of words that an edited cell has in common with a given one, or 0."""
    if original.is_answer or cell.kind != original.kind:
        return 0
    share = len(cell.words & original.words) / max(1, len(cell.words), len(original.words))
    return share if share >= _ALIKE else 0


class _Search:
    """Starts with what labels and ids say, and then looks for the released cells that are left."""

    def __init__(self, cells: list[_Traits], released: list[_Traits]) -> None:
        self._cells, self.released = cells, released
        by_label = {cell.label: place for place, cell in enumerate(released) if cell.label}
        by_id = {name: place for place, cell in enumerate(released) for name in cell.ids}
        self.found: list[int | None] = [
            by_label.get(cell.label, min((by_id[i] for i in cell.ids if i in by_id), default=None))
            for cell in cells
        ]
        self.knows_an_answer = any(released[p].is_answer for p in self.found if p is not None)

    def match(self, fit: Callable[[_Traits, _Traits], float], anywhere: bool = False) -> None:
        for place, original in enumerate(self.released):
            if place in self.found:
                continue
            index = self._best(self._gap(place), original, fit)
            if index is None and anywhere:
                index = self._best(range(len(self._cells)), original, fit)
            if index is not None:
                self.found[index] = place

    def _best(
        self, among: Sequence[int], original: _Traits, fit: Callable[[_Traits, _Traits], float]
    ) -> int | None:
        free = (i for i in among if self.found[i] is None and self._cells[i].text)
        fits = {index: fit(self._cells[index], original) for index in free}
        return max((index for index in fits if fits[index]), key=fits.__getitem__, default=None)

    def _gap(self, place: int) -> range:
        """Returns where a released cell would lie: between its nearest neighbours that stayed."""
        indexes = {found: index for index, found in enumerate(self.found) if found is not None}
        stayed = unmoved(list(indexes))
        above = max((indexes[other] for other in stayed if other < place), default=-1)
        below = min((indexes[other] for other in stayed if other > place), default=len(self.found))
        return range(above + 1, below)


def unmoved(places: list[int]) -> set[int]:
    """Returns those that are in their order, so that the others count as moved."""
    ordered = sorted(set(places))
    runs = SequenceMatcher(None, ordered, places, autojunk=False).get_matching_blocks()
    return {place for run in runs for place in ordered[run.a : run.a + run.size]}
