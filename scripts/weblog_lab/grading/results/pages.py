"""Writes grades.csv, the feedback and the class summary."""

import shutil
import statistics
from collections.abc import Sequence
from pathlib import Path

from weblog_lab.grading.platforms.downloads import PLATFORMS
from weblog_lab.grading.results.marks import Result
from weblog_lab.runtime import spreadsheet, templates


def write(
    folder: Path,
    students: list[Result],
    worth: dict[str, float],
    notices: list[str],
    unused: Sequence[str],
) -> list[Path]:
    """Returns the files that it wrote, apart from the pages in feedback/.

    Worth gives each exercise's points, and unused the files that belong to no student.
    """
    most = sum(worth.values())
    grades, summary = folder / "grades.csv", folder / "summary.html"
    graded = [student for student in students if student.score is not None]
    _write_grades(grades, students, worth)
    archives = _write_feedback(folder, students, most)
    missed = {exercise: 0 for exercise, points in worth.items() if points}
    for mark in (mark for student in graded for mark in student.marks):
        if mark.score < mark.most and not mark.is_waiting:
            missed[mark.exercise] += 1
    scores = [student.score or 0 for student in graded] or [0]
    templates.write(
        summary,
        summary.name,
        students=students,
        graded=len(graded),
        most=most,
        missed=missed,
        mean=round(statistics.mean(scores), 1),
        median=statistics.median(scores),
        notices=notices,
        unused=unused,
    )
    return [grades, *archives, summary]


def _write_grades(file: Path, students: list[Result], worth: dict[str, float]) -> None:
    header = ["student", "score", "max_score", *worth, "note"]
    if any(student.entrant.platform for student in students):
        header += ["id", "late"]
    rows = []
    for student in students:
        scores = {} if student.score is None else {m.exercise: m.score for m in student.marks}
        row = [student.name, student.score, sum(worth.values()), *map(scores.get, worth)]
        row += ["; ".join(student.notes), student.entrant.platform_id, student.late]
        rows.append(row[: len(header)])
    spreadsheet.write(file, header, rows)


def _write_feedback(folder: Path, students: list[Result], most: float) -> list[Path]:
    """Returns the archives in which platforms take the pages."""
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
    archives = []
    for platform in PLATFORMS:
        own = {pages / name: s.entrant for name, s in graded.items() if platform.has(s.entrant)}
        archives.append(platform.pack_feedback(folder, own))
    return list(filter(None, archives))
