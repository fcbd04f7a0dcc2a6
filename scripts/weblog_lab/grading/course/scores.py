"""Reads a student's marks from nbgrader's gradebook, so that those given by hand count."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from nbformat import NotebookNode
from nbgrader.api import Gradebook

from weblog_lab.grading.course.earlier_marks import EarlierMarks
from weblog_lab.grading.marking.outcome import Outcome
from weblog_lab.grading.notebooks import cells
from weblog_lab.grading.platforms import intake
from weblog_lab.grading.platforms.exchange import ASSIGNMENT
from weblog_lab.grading.results.marks import EarlierMark, Mark, Result
from weblog_lab.runtime import execution

_WAITING = "To be marked by hand."


def filled_in(
    result: Result, book: Gradebook, released: dict[str, NotebookNode], earlier: EarlierMarks
) -> Result:
    score = penalties = 0.0
    marks: list[Mark] = []
    notes = list(result.notes)
    replaced: dict[str, EarlierMark] = {}
    for part, handout in released.items():
        file = result.autograded / f"{part}.ipynb"
        found = Outcome.of(execution.read(file)) if file.exists() else intake.missing(part, handout)
        entry = book.find_submission_notebook(part, ASSIGNMENT, result.id)
        own = list(_marks(entry, handout, found))
        changed = earlier.not_marked_again(entry, handout)
        marks += own
        replaced |= changed
        notes += found.notes
        notes += [f"{label}: changed after it was marked by hand" for label in changed]
        notes += [f"{mark.exercise}: to be marked by hand" for mark in own if mark.is_waiting]
        penalties += entry.late_submission_penalty or 0
        score += max(0, entry.score - (entry.late_submission_penalty or 0))
    result = _timed(result, book.find_submission(ASSIGNMENT, result.id))
    if result.late:
        cost = f", which costs {penalties:g} points" if penalties else ""
        notes.append(f"handed in {result.late}{cost}")
    return replace(
        result, score=round(score, 6), marks=tuple(marks), notes=tuple(notes), replaced=replaced
    )


def _timed(result: Result, submission: Any) -> Result:
    if submission.assignment.duedate is None:
        return result
    seconds = submission.total_seconds_late
    overdue = f"{_duration(seconds)} late" if seconds else ""
    return replace(result, overdue=overdue, escapes_due_date=not submission.timestamp)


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
        yield Mark(
            label, grade.score, grade.max_score, verdict, tuple(pending), by_hand, is_waiting
        )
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
