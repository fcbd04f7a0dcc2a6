"""Marks and comments that were given by hand, on work that the student has since replaced."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells
from weblog_lab.grading.results.marks import EarlierMark
from weblog_lab.runtime.project import digest, replacing


class _Boxes:
    """An exercise's boxes in Formgrader: one for its mark, and one for each cell's comment."""

    def __init__(self, entry: Any, released: NotebookNode, label: str) -> None:
        labels = [cells.label(cell) for cell in released.cells]
        end = labels.index(label)
        start = max((i + 1 for i in range(end) if cells.is_scored(released.cells[i])), default=0)
        self._grade = next(grade for grade in entry.grades if grade.name == label)
        self._comments = [c for c in entry.comments if c.name in labels[start : end + 1]]

    def read(self) -> tuple[float | None, dict[str, str]]:
        filled = {c.name: c.manual_comment for c in self._comments if c.manual_comment}
        return self._grade.manual_score, filled

    def is_empty(self) -> bool:
        return self.read() == (None, {})

    def write(self, score: float | None, comments: dict[str, str]) -> None:
        self._grade.manual_score = score
        for comment in self._comments:
            comment.manual_comment = comments.get(comment.name)


class EarlierMarks:
    """One student's, in a file of the course, so that nothing a marker wrote is lost."""

    def __init__(self, file: Path) -> None:
        self._file = file
        stored = json.loads(file.read_text("utf-8")) if file.exists() else {}
        self._by_label = {label: EarlierMark(**fields) for label, fields in stored.items()}

    def compare(
        self,
        entry: Any,
        released: NotebookNode,
        versions: tuple[NotebookNode | None, NotebookNode | None],
        withdrawing: list[str],
    ) -> None:
        """Takes a notebook's row in the gradebook, and the notebook as it was and as it is now.

        The marks of the exercises in withdrawing are taken back, and return if the work does.
        """
        before, now = map(_work, versions)
        for label in cells.worth(released):
            if before.get(label, "") == now.get(label, ""):
                continue
            boxes, earlier = _Boxes(entry, released, label), self._by_label.get(label)
            if earlier and _is_open(earlier, boxes):
                if earlier.work == now.get(label, ""):
                    boxes.write(earlier.score, earlier.comments)
                    del self._by_label[label]
            elif not boxes.is_empty():
                work = before.get(label, "")
                self._by_label[label] = EarlierMark(work, *boxes.read(), label in withdrawing)
                if label in withdrawing:
                    boxes.write(None, {})
        if self._by_label or self._file.exists():
            with replacing(self._file) as fresh:
                stored = {label: asdict(earlier) for label, earlier in self._by_label.items()}
                fresh.write_text(json.dumps(stored, indent=1), "utf-8")

    def not_marked_again(self, entry: Any, released: NotebookNode) -> dict[str, EarlierMark]:
        return {
            label: earlier
            for label, earlier in self._by_label.items()
            if label in cells.worth(released) and _is_open(earlier, _Boxes(entry, released, label))
        }


def _is_open(earlier: EarlierMark, boxes: _Boxes) -> bool:
    """Tells whether the marker has yet to look at the new work."""
    if earlier.is_withdrawn:
        return boxes.is_empty()
    return boxes.read() == (earlier.score, earlier.comments)


def _work(notebook: NotebookNode | None) -> dict[str, str]:
    """Returns the student's words and pictures for each exercise, whatever the blanks between."""
    if notebook is None:
        return {}
    return {
        label: " ".join(word for index in places for word in _words(notebook.cells[index]))
        for label, places in cells.written(notebook).items()
    }


def _words(cell: NotebookNode) -> list[str]:
    pasted = sorted(cell.get("attachments", {}).items())
    return [*cell.source.split(), *(f"[picture {digest(*p.values())}]" for _, p in pasted)]
