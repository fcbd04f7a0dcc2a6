"""What the instructor should read for themselves: replies, copies, and code that may tamper."""

from dataclasses import dataclass, field

from markupsafe import Markup
from nbformat import NotebookNode

from weblog_lab.grading.course.course import Course
from weblog_lab.grading.notebooks import cells, replies
from weblog_lab.grading.results import copies, tampering
from weblog_lab.grading.results.results import Mark, Student
from weblog_lab.grading.sandbox import untrusted
from weblog_lab.runtime import execution, templates

PAGE = "replies.html"


@dataclass
class _Work:
    """What one submission holds."""

    student: Student
    answers: copies.Answers = field(default_factory=dict)
    signs: list[str] = field(default_factory=list)
    replies: dict[str, list[NotebookNode]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        entrant = self.student.entrant
        return f"{entrant.name} ({entrant.platform_id})" if entrant.platform else entrant.name

    def mark(self, label: str) -> Mark | None:
        return next((mark for mark in self.student.marks if mark.exercise == label), None)

    def text(self, label: str) -> str:
        written = self.replies.get(label, [])
        return "\n".join(cell.source for cell in written if cell.cell_type == "markdown")


class Review:
    """Goes by the submitted text, which no student's program can have changed."""

    def __init__(
        self, course: Course, released: dict[str, NotebookNode], students: list[Student]
    ) -> None:
        self._course = course
        self._released = released
        self._class = [self._read(student) for student in students]

    def _read(self, student: Student) -> _Work:
        work = _Work(student)
        for part, handout in self._released.items():
            file = self._course.submitted(student.id) / f"{part}.ipynb"
            if not file.exists():
                continue
            notebook = execution.read(file)
            work.answers |= copies.answers(notebook, handout)
            signs = tampering.signs(notebook, handout)
            work.signs += [f"{kind} in {file.name} (`{line}`)" for kind, line in signs.items()]
            for label in replies.labels(handout):
                work.replies[label] = self._reply(notebook, label, student, file.name)
        return work

    def _reply(
        self, notebook: NotebookNode, label: str, student: Student, name: str
    ) -> list[NotebookNode]:
        """Returns the cells that the student wrote, with the outputs that marking gave them."""
        written = [notebook.cells[index] for index in cells.written(notebook).get(label, [])]
        file = self._course.autograded(student.id) / name
        if written and student.score is not None and file.exists():
            marked = {cell.id: cell for cell in execution.read(file).cells}
            for cell in written:
                cell.outputs = marked.get(cell.id, cell).get("outputs", [])
        return written

    def notices(self) -> list[str]:
        tampered = [
            f"{work.name} uses {'; '.join(work.signs)}. Read that code before you trust the marks."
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
                    f"{label}: {subject} for a mark by hand, which the scores lack. {PAGE} has"
                    " the rubric. Mark in Formgrader, and grade again."
                )
        return notices

    def _changed(self) -> list[str]:
        return [
            f"{work.name} changed {label} after it was given {earlier}. "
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
        return "; ".join(self._class[place].name for place in places)

    def _labels(self) -> list[str]:
        return [label for handout in self._released.values() for label in replies.labels(handout)]

    def write_replies(self) -> None:
        """Writes the page with each rubric, and the class's replies below it."""
        page = self._course.root / PAGE
        page.unlink(missing_ok=True)
        rubrics = {
            label: Markup(untrusted.markdown_as_html(text))
            for part in self._released
            for label, text in replies.rubrics(self._course.solutions[part]).items()
        }
        if labels := self._labels():
            templates.write(page, PAGE, labels=labels, rubrics=rubrics, works=self._class)
