"""What the instructor should read for themselves: replies, copies, and code that may tamper."""

from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, replies
from weblog_lab.grading.results import copies, tampering
from weblog_lab.grading.results.marks import Mark, Result
from weblog_lab.grading.sandbox import untrusted
from weblog_lab.runtime import execution, templates

_PAGE = "replies.html"


@dataclass(frozen=True)
class _Work:
    """What one submission holds."""

    student: Result
    answers: copies.Answers
    signs: list[str]
    replies: dict[str, list[NotebookNode]]

    def mark(self, label: str) -> Mark | None:
        return next((mark for mark in self.student.marks if mark.exercise == label), None)

    def text(self, label: str) -> str:
        written = self.replies.get(label, [])
        return "\n".join(cell.source for cell in written if cell.cell_type == "markdown")


@dataclass(frozen=True)
class _Exercise:
    label: str
    points: float
    question: list[NotebookNode]
    rubric: NotebookNode | None


def _exercise(label: str, handout: NotebookNode, solution: NotebookNode) -> _Exercise:
    question, rubric = replies.question(handout, label), replies.rubric_cells(solution).get(label)
    return _Exercise(label, cells.worth(handout)[label], question, rubric)


def _read(student: Result, released: dict[str, NotebookNode]) -> _Work:
    answers: copies.Answers = {}
    signs: list[str] = []
    written = {}
    for part, handout in released.items():
        file = student.submitted / f"{part}.ipynb"
        if not file.exists():
            continue
        notebook = execution.read(file)
        answers |= copies.answers(notebook, handout)
        found = tampering.signs(notebook, handout)
        signs += [f"{kind} in {file.name} (`{line}`)" for kind, line in found.items()]
        for label in replies.labels(handout):
            written[label] = _reply(notebook, label, student, file.name)
    return _Work(student, answers, signs, written)


def _reply(notebook: NotebookNode, label: str, student: Result, name: str) -> list[NotebookNode]:
    """Returns the cells that the student wrote, with the outputs that marking gave them."""
    written = [notebook.cells[index] for index in cells.written(notebook).get(label, [])]
    file = student.autograded / name
    if written and student.score is not None and file.exists():
        marked = {cell.id: cell for cell in execution.read(file).cells}
        for cell in written:
            cell.outputs = marked.get(cell.id, cell).get("outputs", [])
    return written


class Review:
    """Goes by the submitted text, which no student's program can have changed."""

    def __init__(self, released: dict[str, NotebookNode], students: list[Result]) -> None:
        self._released = released
        self._class = [_read(student, released) for student in students]

    def notices(self) -> list[str]:
        tampered = [
            f"{work.student.entrant} uses {'; '.join(work.signs)}. Read that code before you trust the marks."
            for work in self._class
            if work.signs
        ]
        return [*self._waiting(), *self._changed(), *self._copies(), *tampered]

    def _waiting(self) -> list[str]:
        notices = []
        for label in self._labels():
            marks = filter(None, (work.mark(label) for work in self._class))
            if count := sum(mark.is_waiting for mark in marks):
                subject = "1 reply waits" if count == 1 else f"{count} replies wait"
                notices.append(
                    f"{label}: {subject} for a mark by hand, which the scores lack. {_PAGE} has"
                    " the rubric. Mark in Formgrader, and grade again."
                )
        return notices

    def _changed(self) -> list[str]:
        return [
            f"{work.student.entrant} changed {label} after it was given {earlier}. "
            + (
                "That is withdrawn: mark it again."
                if earlier.is_withdrawn
                else "That still counts."
            )
            for work in self._class
            for label, earlier in work.student.replaced.items()
        ]

    def _copies(self) -> list[str]:
        by_place = dict(enumerate(self._class))
        notices = [
            f"Nearly all their code is the same: {self._names(group)}."
            for group in copies.of_submissions({n: work.answers for n, work in by_place.items()})
        ]
        for handout in self._released.values():
            given = "\n".join(cell.source for cell in handout.cells)
            for label in replies.labels(handout):
                texts = {n: work.text(label) for n, work in by_place.items()}
                notices += [
                    f"Their replies to {label} are the same, or nearly: {self._names(group)}."
                    for group in copies.of_replies(texts, given)
                ]
        return notices

    def _names(self, places: list[int]) -> str:
        return "; ".join(str(self._class[place].student.entrant) for place in places)

    def _labels(self) -> list[str]:
        return [label for handout in self._released.values() for label in replies.labels(handout)]

    def write_replies(self, folder: Path, solutions: dict[str, NotebookNode]) -> list[Path]:
        """Writes the page with each rubric and the class's replies, if any exercise has replies."""
        page = folder / _PAGE
        page.unlink(missing_ok=True)
        exercises = [
            _exercise(label, handout, solutions[part])
            for part, handout in self._released.items()
            for label in replies.labels(handout)
        ]
        if not exercises:
            return []
        as_html = untrusted.cell_as_html
        templates.write(page, _PAGE, exercises=exercises, works=self._class, as_html=as_html)
        return [page]
