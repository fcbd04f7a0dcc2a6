"""Writes grades.csv, the feedback and the class summary, from nbgrader's gradebook."""

import shutil
import statistics
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader.api import Gradebook

from weblog_lab.grading.course.course import ASSIGNMENT, Course
from weblog_lab.grading.course.earlier_marks import Earlier
from weblog_lab.grading.marking.outcome import Outcome
from weblog_lab.grading.notebooks import cells
from weblog_lab.grading.platforms import platforms
from weblog_lab.grading.platforms.platforms import Entrant
from weblog_lab.runtime import execution, spreadsheet, templates
from weblog_lab.runtime.project import replacing

MOODLE_FEEDBACK = "moodle-feedback.zip"
_WAITING = "To be marked by hand."


@dataclass
class Mark:
    exercise: str
    score: float
    most: float
    verdict: str
    comments: list[str]
    is_by_hand: bool = False
    is_waiting: bool = False  # for a mark by hand


@dataclass
class Student:
    """The score is None if grading failed, which is not the same as 0."""

    entrant: Entrant
    id: str
    score: float | None = None
    marks: list[Mark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    replaced: dict[str, Earlier] = field(default_factory=dict)  # work, since it was marked
    escapes_due_date: bool = False  # because nobody knows when the work came in

    @property
    def name(self) -> str:
        return self.entrant.name


def collect(
    course: Course, book: Gradebook, released: dict[str, NotebookNode], student: Student
) -> None:
    """Fills a student's marks in from the gradebook, so that those given by hand count."""
    score = penalties = 0.0
    for part, handout in released.items():
        file = course.autograded(student.id) / f"{part}.ipynb"
        if file.exists():
            found = Outcome.of(execution.read(file))
        else:
            found = Outcome(dict.fromkeys(cells.worth(handout), f"No usable {file.name}."))
        entry = book.find_submission_notebook(part, ASSIGNMENT, student.id)
        marks = list(_marks(entry, handout, found))
        replaced = course.earlier_marks(student.id).not_marked_again(entry, handout)
        student.marks += marks
        student.replaced |= replaced
        student.notes += found.notes
        student.notes += [f"{label}: changed after it was marked by hand" for label in replaced]
        student.notes += [f"{m.exercise}: to be marked by hand" for m in marks if m.is_waiting]
        penalties += entry.late_submission_penalty or 0
        score += max(0, entry.score - (entry.late_submission_penalty or 0))
    submission = book.find_submission(ASSIGNMENT, student.id)
    if submission.assignment.duedate is not None and submission.total_seconds_late:
        student.entrant.late = f"{_duration(submission.total_seconds_late)} late"
    student.escapes_due_date = bool(submission.assignment.duedate and not submission.timestamp)
    if student.entrant.late:
        cost = f", which costs {penalties:g} points" if penalties else ""
        student.notes.append(f"handed in {student.entrant.late}{cost}")
    student.score = round(score, 6)


def _marks(entry: Any, handout: NotebookNode, found: Outcome) -> Iterator[Mark]:
    """A comment on an answer cell is shown with the exercise that the cell leads up to."""
    grades = {grade.name: grade for grade in entry.grades}
    comments = {comment.name: comment.manual_comment for comment in entry.comments}
    pending: list[str] = []
    for cell in handout.cells:
        label = cells.label(cell)
        if comments.get(label):
            pending.append(comments[label])
        if not (grade := grades.get(label)):
            continue
        if label in found.faults:
            verdict = found.feedback(label)
            pending += ["Marked by hand."] if grade.manual_score is not None else []
        else:
            verdict = _state_of_reply(grade, cell)
        by_hand = cells.is_marked_by_hand(cell)
        is_waiting = by_hand and verdict == _WAITING
        yield Mark(label, grade.score, grade.max_score, verdict, pending, by_hand, is_waiting)
        pending = []


def _state_of_reply(grade: Any, cell: NotebookNode) -> str:
    if grade.manual_score is not None:
        return "Marked by hand."
    # nbgrader gives 0 to an answer cell that is as it was handed out.
    if grade.auto_score is not None and cells.is_answer(cell):
        return "Not answered yet."
    return _WAITING if grade.max_score else "Handed in. It carries no points."


def _duration(seconds: float) -> str:
    for unit, length in (("day", 86400), ("hour", 3600), ("minute", 60)):
        if count := int(seconds // length):
            return f"{count} {unit}{'' if count == 1 else 's'}"
    return "under a minute"


def write(
    folder: Path,
    students: list[Student],
    worth: dict[str, float],
    notices: list[str],
    unused: list[str],
) -> None:
    """Worth gives each exercise's points, and unused the files that belong to no student."""
    most = sum(worth.values())
    graded = [student for student in students if student.score is not None]
    _write_grades(folder / "grades.csv", students, worth)
    _write_feedback(folder, students, most)
    missed = {exercise: 0 for exercise, points in worth.items() if points}
    for mark in (mark for student in graded for mark in student.marks):
        if mark.score < mark.most and not mark.is_waiting:
            missed[mark.exercise] += 1
    scores = [student.score or 0 for student in graded] or [0]
    templates.write(
        folder / "summary.html",
        "summary.html",
        students=students,
        graded=len(graded),
        most=most,
        missed=missed,
        mean=round(statistics.mean(scores), 1),
        median=statistics.median(scores),
        notices=notices,
        unused=unused,
    )


def _write_grades(file: Path, students: list[Student], worth: dict[str, float]) -> None:
    header = ["student", "score", "max_score", *worth, "note"]
    if any(student.entrant.platform for student in students):
        header += ["id", "late"]
    rows = []
    for student in students:
        scores = {} if student.score is None else {m.exercise: m.score for m in student.marks}
        row = [student.name, student.score, sum(worth.values()), *map(scores.get, worth)]
        row += ["; ".join(student.notes), student.entrant.platform_id, student.entrant.late]
        rows.append(row[: len(header)])
    spreadsheet.write(file, header, rows)


def _write_feedback(folder: Path, students: list[Student], most: float) -> None:
    pages = folder / "feedback"
    graded = {f"{s.id}.html": s for s in students if s.score is not None}
    # The folders in there are nbgrader's own feedback.
    kept = {*graded, *(student.id for student in students)}
    for stale in [entry for entry in pages.glob("*") if entry.name not in kept]:
        if stale.is_dir():
            shutil.rmtree(stale)
        else:
            stale.unlink()
    for name, student in graded.items():
        templates.write(pages / name, "feedback.html", student=student, most=most)

    in_moodle = {name: s for name, s in graded.items() if s.entrant.platform == platforms.MOODLE}
    (folder / MOODLE_FEEDBACK).unlink(missing_ok=True)
    if in_moodle:
        with (
            replacing(folder / MOODLE_FEEDBACK) as fresh,
            zipfile.ZipFile(fresh, "w", zipfile.ZIP_DEFLATED) as packed,
        ):
            for name, student in in_moodle.items():
                packed.write(pages / name, _moodle_name(student.entrant))


def _moodle_name(entrant: Entrant) -> str:
    """Moodle splits the name at underscores, finds the student by the id, and hides dot files."""
    name = "".join(letter if letter.isalnum() else " " for letter in entrant.name).strip()
    return f"{name or 'Student'}_{entrant.platform_id}_assignsubmission_file_feedback.html"
