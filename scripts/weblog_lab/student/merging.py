"""Brings a new release of a part into a student's notebook, and keeps all that they typed."""

import json
from collections import Counter
from dataclasses import dataclass, field

from weblog_lab.grading.notebooks import matching
from weblog_lab.runtime.project import digest
from weblog_lab.student.work import NOTE, Cell, Notebook

_NEW_STUB = "The cell below was handed out anew, as shown here. Fit your answer to it."
_BOTH_CHANGED = (
    "The cell above is new. Your version of it follows: take what you need, and delete it."
)
_WITHDRAWN = "The handout no longer has the cell below. It is kept because you wrote in it."
# What makes a cell one of the handout's exercises.
_ROLE = ("nbgrader", "deletable", "editable", "id")
# The key in an updated notebook's metadata that names its release.
_RELEASE = "weblog_lab_release"
_NEVER_RUN: Cell = {"outputs": [], "execution_count": None}


def _words(cell: Cell) -> str:
    return "\n".join(line.rstrip() for line in cell["source"].strip().splitlines())


def _adds_nothing(cell: Cell, original: Cell | None) -> bool:
    return (
        original is not None
        and (cell["cell_type"], _words(cell)) == (original["cell_type"], _words(original))
        and cell.get("attachments") in (None, {}, original.get("attachments"))
    )


def typed(notebook: Notebook, *releases: Notebook) -> set[str]:
    """Returns the text of each cell that the student added or changed."""
    is_given = [
        not _words(cell) or str(cell.get("id")).startswith(NOTE) for cell in notebook["cells"]
    ]
    for released in releases:
        for index, place in enumerate(matching.origins(notebook, released)):
            if place is not None:
                is_given[index] |= _adds_nothing(notebook["cells"][index], released["cells"][place])
    own = (cell for cell, given in zip(notebook["cells"], is_given, strict=True) if not given)
    return {f"{_words(cell)}{cell.get('attachments') or ''}" for cell in own}


def _fingerprint(released: Notebook) -> str:
    return digest(json.dumps(released, sort_keys=True))


def base(notebook: Notebook, earlier: list[Notebook], new: Notebook) -> Notebook:
    """Returns the release that a notebook was made from, or the first of those that fit as well.

    It is not its handout's if an update was cut off, or an open editor has saved its old copy.
    """
    for released in (new, *earlier):
        if notebook["metadata"].get(_RELEASE) == _fingerprint(released):
            return released

    def fit(released: Notebook) -> tuple[int, int]:
        places = matching.origins(notebook, released)
        pairs = zip(notebook["cells"], places, strict=True)
        same = {
            p for cell, p in pairs if p is not None and _adds_nothing(cell, released["cells"][p])
        }
        checks = {place for place, cell in enumerate(released["cells"]) if matching.is_scored(cell)}
        return len(same), -len(checks.difference(places))

    return max(earlier, key=fit)


@dataclass
class _Run:
    """A cell of the new release, with its notes and the student's own cells that follow it."""

    place: int | None
    cells: list[Cell] = field(default_factory=list)


class Merge:
    """Goes by three versions of each cell: the old release's, the new one's and the student's."""

    def __init__(self, notebook: Notebook, old: Notebook, new: Notebook) -> None:
        self.counts: Counter[str] = Counter()  # of cells that are new, changed or gone, and notes
        self._new: list[Cell] = new["cells"]
        self._place_of_id = {cell["id"]: n for n, cell in enumerate(self._new) if "id" in cell}
        # The ids come first, as a step that is inserted shifts the labels of the later ones.
        successors = [self._place_of_id.get(cell.get("id")) for cell in old["cells"]]
        for index, place in enumerate(matching.origins(old, new)):
            if successors[index] is None and place not in successors:
                successors[index] = place
        self._before = dict(zip(successors, old["cells"], strict=True))

        runs = self._runs(notebook, old, successors)
        stayed = matching.unmoved([place for place in successors if place is not None])
        self._put_in_order(runs, stayed)
        self.notebook = {
            **notebook,
            **new,
            "metadata": notebook["metadata"] | new["metadata"] | {_RELEASE: _fingerprint(new)},
            "cells": _valid([cell for run in runs for cell in run.cells]),
        }

    def _runs(self, notebook: Notebook, old: Notebook, successors: list[int | None]) -> list[_Run]:
        """Updates the student's cells, in the student's order."""
        cells, origins = notebook["cells"], matching.origins(notebook, old)
        places = [
            self._place_of_id.get(
                str(cell.get("id")), None if origin is None else successors[origin]
            )
            for cell, origin in zip(cells, origins, strict=True)
        ]
        # Of a cell and its copies, the one that has the handout's id stands for it.
        known_ids = {*self._place_of_id, *(cell.get("id", "") for cell in old["cells"])}
        ranked = sorted(range(len(cells)), key=lambda i: str(cells[i].get("id")) not in known_ids)
        first = {places[index]: index for index in reversed(ranked)}
        runs = [_Run(None)]
        for index, (cell, origin, place) in enumerate(zip(cells, origins, places, strict=True)):
            if place is not None and first[place] == index:
                runs.append(_Run(place, self._updated(cell, place)))
            elif place is None and origin is not None:
                runs[-1].cells += self._withdrawn(cell, old["cells"][origin])
            else:
                runs[-1].cells.append(cell if place is None else self._copy(cell, place))
        return runs

    def _updated(self, cell: Cell, place: int) -> list[Cell]:
        before, now = self._before.get(place), self._new[place]
        if _adds_nothing(cell, now):
            return [
                _in_role(cell, now) | {k: now[k] for k in ("source", "attachments") if k in now}
            ]
        if _adds_nothing(cell, before):
            self.counts["changed"] += 1
            return [now]
        if _adds_nothing(now, before):
            return [_in_role(cell, now)]
        self.counts["changed"] += 1
        if before and (fitted := _with_new_ending(cell["source"], before["source"], now["source"])):
            return [_in_role(cell, now) | {"source": fitted}]
        if matching.is_answer(now):
            shown = f"{_NEW_STUB}\n\n````\n{now['source']}\n````"
            return [self._note(shown, now), _in_role(cell, now)]
        own = _without_role(cell) | {"id": f"yours-{digest(cell['source'], now['source'])}"}
        return [now, self._note(_BOTH_CHANGED, own), own]

    def _copy(self, cell: Cell, place: int) -> Cell:
        """A copy of a cell keeps to its exercise, if that has a new label."""
        return _in_role(cell, self._new[place]) | {"id": cell.get("id")}

    def _withdrawn(self, cell: Cell, before: Cell) -> list[Cell]:
        if _adds_nothing(cell, before):
            self.counts["gone"] += 1
            return []
        return [self._note(_WITHDRAWN, before), _without_role(cell)]

    def _note(self, text: str, about: Cell) -> Cell:
        name = NOTE + digest(text, str(about.get("id")))
        self.counts["notes"] += 1
        return {"cell_type": "markdown", "id": name, "source": f"**Update:** {text}"}

    def _put_in_order(self, runs: list[_Run], stayed: set[int]) -> None:
        """Puts what the instructor added or moved behind the cell that is now above it."""
        above = runs[0]
        for place, cell in enumerate(self._new):
            run = next((run for run in runs if run.place == place), None)
            if run is None:
                # What the student deleted comes back only if it has changed.
                if _adds_nothing(cell, self._before.get(place)):
                    continue
                self.counts["new"] += 1
                run = _Run(place, [cell])
                runs.insert(runs.index(above) + 1, run)
            elif place not in stayed:
                runs.remove(run)
                runs.insert(runs.index(above) + 1, run)
            above = run


def _with_new_ending(answer: str, old_stub: str, new_stub: str) -> str | None:
    """Returns an answer with the new lines below it, if only those changed and it has the old."""
    (old_start, _, old), (new_start, _, new) = (
        stub.rstrip().rpartition("// YOUR CODE HERE") for stub in (old_stub, new_stub)
    )
    if old_start and old_start == new_start and old and answer.rstrip().endswith(old):
        return answer.rstrip().removesuffix(old) + new
    return None


def _without_role(cell: Cell) -> Cell:
    return cell | {"metadata": {k: v for k, v in cell["metadata"].items() if k not in _ROLE}}


def _in_role(cell: Cell, given: Cell) -> Cell:
    metadata = _without_role(cell)["metadata"] | given["metadata"]
    return cell | {"id": given.get("id"), "metadata": metadata}


def _valid(cells: list[Cell]) -> list[Cell]:
    """Gives each cell what Jupyter asks for, and another editor may have left out."""
    valid, taken = [], set()
    for cell in cells:
        name = str(cell.get("id") or "")
        while not name or name in taken:
            name = digest(name, cell["source"])
        taken.add(name)
        blank = _NEVER_RUN if cell["cell_type"] == "code" else {}
        valid.append({"metadata": {}, **blank, **cell, "id": name})
    return valid
