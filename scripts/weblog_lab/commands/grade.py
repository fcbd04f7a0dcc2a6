"""make grade"""

import json
import time
import warnings
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from weblog_lab.grading import cells, intake, results
from weblog_lab.grading.course import ASSIGNMENT, Course
from weblog_lab.runtime import dataset, startup
from weblog_lab.runtime.project import (
    BUILD,
    Problem,
    digest,
    is_current,
    locked,
    number_setting,
    path_setting,
    say,
    setting,
    shown,
)


def _enrol(course: Course, name: str, student_id: str) -> None:
    """Gives even a student with nothing to grade a place in the gradebook."""
    with course.gradebook() as book:
        book.update_or_create_student(
            student_id, **({} if name == student_id else {"last_name": name})
        )
        book.update_or_create_submission(ASSIGNMENT, student_id)


def _withdraw(course: Course, student_id: str, part: str) -> None:
    """Sets a missing notebook's automatic marks to zero, and leaves those given by hand."""
    for folder in (course.submitted(student_id), course.autograded(student_id)):
        (folder / f"{part}.ipynb").unlink(missing_ok=True)
    with course.gradebook() as book:
        for grade in book.find_submission_notebook(part, ASSIGNMENT, student_id).grades:
            grade.auto_score = 0
            grade.needs_manual_grade = False
        book.db.commit()


def _grade(
    course: Course,
    student_id: str,
    submission: intake.Submission,
    released: dict[str, NotebookNode],
) -> int:
    """Has nbgrader grade the notebooks that changed, and returns how many did."""
    folder = course.submitted(student_id)
    folder.mkdir(parents=True, exist_ok=True)
    if submission.timestamp:
        (folder / "timestamp.txt").write_text(submission.timestamp)
    # All must be in place first: nbgrader gives zero for any that it does not find.
    for part, notebook in submission.notebooks.items():
        nbformat.write(notebook, folder / f"{part}.ipynb")
    graded = 0
    for part in released:
        stamp = course.root / "stamps" / student_id / part
        if part not in submission.notebooks:
            stamp.unlink(missing_ok=True)
            _withdraw(course, student_id, part)
            continue
        content = [(cell.source, cell.metadata) for cell in submission.notebooks[part].cells]
        wanted = digest(course.fingerprint(), json.dumps(content), submission.timestamp or "")
        if is_current(stamp, wanted) and (course.autograded(student_id) / f"{part}.ipynb").exists():
            continue
        say(f" {part}", end="")
        stamp.unlink(missing_ok=True)
        course.autograde(student_id, part)
        stamp.parent.mkdir(parents=True, exist_ok=True)
        stamp.write_text(wanted)
        graded += 1
    return graded


def _folders() -> tuple[Path, Path]:
    if not setting("SUBMISSIONS"):
        raise Problem("Say where the submissions are: make grade SUBMISSIONS=folder")
    submissions = path_setting("SUBMISSIONS", Path())
    out = path_setting("OUT", BUILD / "grades")
    written = [out / name for name in ("submitted", "autograded", "feedback", "source", "release")]
    if out.is_relative_to(submissions) or any(map(submissions.is_relative_to, written)):
        raise Problem(f"Grading into {out} would write into the submissions. Choose another OUT.")
    return submissions, out


def main() -> None:
    # SQLAlchemy warns of how nbgrader adds a submission, which is nothing an instructor can mend.
    warnings.filterwarnings("ignore", "Object of type .* not in session", module="nbgrader")
    submissions, out = _folders()
    students, others = intake.students(submissions)
    for other in others:
        say(f"Passed over {other.name}: it is neither a folder nor a zip.")
    startup.prepare()
    course = Course(out)
    with locked(out):
        course.settle(
            dataset.named(setting("LOG")).location if setting("LOG") else None,
            number_setting("TIMEOUT", 1) if setting("TIMEOUT") else None,
        )
        released = {
            part: notebook
            for part, notebook in course.publish().items()
            if any(cells.marks(cell).get("points") is not None for cell in notebook.cells)
        }
        graded = []
        for number, (name, sources) in enumerate(students.items(), 1):
            say(f"[{number}/{len(students)}] {name}:", end="")
            started = time.monotonic()
            student_id = intake.student_id(name)
            submission = intake.read(sources, released)
            _enrol(course, name, student_id)
            changed = _grade(course, student_id, submission, released)
            student = results.collect(course, released, name, submission.notes)
            graded.append(student)
            took = f"{time.monotonic() - started:.0f} s" if changed else "unchanged"
            remark = f"; {'; '.join(student.notes)}" if student.notes else ""
            say(
                f" -> {student.score:g} points ({took if submission.notebooks else 'nothing to run'}){remark}"
            )
        results.write(out, graded)
    say(f"grades.csv, summary.html, feedback/ and nbgrader's gradebook are in {shown(out)}")
