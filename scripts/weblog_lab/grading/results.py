"""Writes grades.csv, the feedback pages and the class summary, from nbgrader's gradebook."""

import statistics
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.api import MissingEntry

from weblog_lab.grading import cells, intake
from weblog_lab.grading.course import ASSIGNMENT, Course
from weblog_lab.runtime import execution, spreadsheet, templates


@dataclass
class Mark:
    exercise: str
    score: float
    most: float
    fault: str | None
    comments: list[str]


@dataclass
class Student:
    name: str
    id: str
    score: float
    marks: list[Mark]
    notes: list[str]


def collect(
    course: Course, released: dict[str, NotebookNode], name: str, notes: list[str]
) -> Student:
    """Scores come from the gradebook, so marks that were given by hand count."""
    student = Student(name, intake.student_id(name), 0, [], list(notes))
    with course.gradebook() as book:
        for part, handout in released.items():
            file = course.autograded(student.id) / f"{part}.ipynb"
            found = execution.read(file).metadata.get("weblog_lab", {}) if file.exists() else {}
            student.notes += found.get("notes", [])
            entry = book.find_submission_notebook(part, ASSIGNMENT, student.id)
            comments: list[str] = []
            for cell in handout.cells:
                label = cells.label(cell)
                if cells.marks(cell).get("solution") or cells.marks(cell).get("task"):
                    try:
                        comment = book.find_comment(
                            label, part, ASSIGNMENT, student.id
                        ).manual_comment
                        comments += [comment] if comment else []
                    except MissingEntry:
                        pass
                if cells.marks(cell).get("grade") or cells.marks(cell).get("task"):
                    grade = book.find_grade(label, part, ASSIGNMENT, student.id)
                    unmarked = (
                        "To be marked by hand." if file.exists() else f"No usable {file.name}."
                    )
                    fault = found.get("faults", {}).get(label, unmarked)
                    if grade.manual_score is not None:
                        comments.append("Marked by hand.")
                    student.marks.append(Mark(label, grade.score, grade.max_score, fault, comments))
                    comments = []
            penalty = entry.late_submission_penalty or 0
            if penalty:
                student.notes.append(f"{part}: {penalty:g} off for lateness")
            student.score += max(0, entry.score - penalty)
    return student


def write(folder: Path, students: list[Student]) -> None:
    exercises = students[0].marks
    most = sum(mark.most for mark in exercises)
    spreadsheet.write(
        folder / "grades.csv",
        ["student", "score", "max_score", *(mark.exercise for mark in exercises), "note"],
        (
            [s.name, s.score, most, *(m.score for m in s.marks), "; ".join(s.notes)]
            for s in students
        ),
    )
    for student in students:
        templates.write(
            folder / "feedback" / f"{student.id}.html", "feedback.html", student=student, most=most
        )
    missed = {
        exercise.exercise: sum(s.marks[i].score < s.marks[i].most for s in students)
        for i, exercise in enumerate(exercises)
    }
    scores = [student.score for student in students]
    templates.write(
        folder / "summary.html",
        "summary.html",
        students=students,
        most=most,
        missed=missed,
        mean=round(statistics.mean(scores), 1),
        median=statistics.median(scores),
    )
