"""make grade"""

import warnings
from collections import Counter
from pathlib import Path

from nbformat import NotebookNode

from weblog_lab.grading.course import settings
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.course.grader import Grader
from weblog_lab.grading.marking import jobs
from weblog_lab.grading.notebooks import cells
from weblog_lab.grading.platforms import platforms, roster
from weblog_lab.grading.results import results, review
from weblog_lab.grading.results.results import Student
from weblog_lab.runtime import execution, selection, startup
from weblog_lab.runtime.project import (
    BUILD,
    NOTEBOOKS,
    Problem,
    locked,
    number_setting,
    parts,
    path_setting,
    say,
    setting,
    shown,
)

_UPLOAD = "upload.csv"


def _folders() -> tuple[Path, Path]:
    if not setting("SUBMISSIONS"):
        raise Problem("Say where the submissions are: make grade SUBMISSIONS=folder-or-zip")
    submissions = path_setting("SUBMISSIONS", Path())
    out = path_setting("OUT", BUILD / "grades")
    written = [out / name for name in ("submitted", "autograded", "feedback", "source", "release")]
    if out.is_relative_to(submissions) or any(map(submissions.is_relative_to, written)):
        raise Problem(f"Grading into {out} would write into the submissions. Choose another OUT.")
    return submissions, out


def _roster(download: platforms.Download) -> roster.Roster | None:
    if not setting("ROSTER"):
        if setting("TEAMS"):
            raise Problem("TEAMS says whose rows of a roster to fill, so it needs ROSTER=... too.")
        return None
    teams = path_setting("TEAMS", Path()) if setting("TEAMS") else None
    found = roster.read(path_setting("ROSTER", Path()), download, setting("COLUMN"), teams)
    for entrant in download.entrants:
        found.describe(entrant)
    say(f"The scores go into the roster's column {found.header[found.score_column]!r}.")
    return found


def prepare(course: Course) -> dict[str, NotebookNode]:
    """Sets the course up, and returns its graded notebooks as they were handed out."""
    seconds = number_setting("TIMEOUT", 1) if setting("TIMEOUT") else None
    course.create_or_update(setting("LOG"), setting("LOG_FORMAT"), seconds, settings.chosen_rules())
    course.choose_parts(setting("PARTS"), parts())
    released = {part: book for part, book in course.publish().items() if cells.is_graded(book)}
    if not released:
        raise Problem("None of the course's parts has points. Choose others with PARTS=...")
    course.record_solutions()
    course.keep_handout_log()
    numbers = selection.text(map(selection.number, released))
    say(f"Grading parts {numbers} on {course.dataset().name}.")
    if course.settings().rules == settings.EARLIER_RULES:
        say(
            "This course keeps the rules of release 0.2. For follow-through, shares and today's"
            f" checks, grade with RULES={settings.RULES}."
        )
    if any(map(_differs_from_lab, course.parts())):
        say(
            "The lab's notebooks have changed since. This course keeps the exercises that it was"
            f" made with, in {shown(course.source)}"
        )
    return released


def _differs_from_lab(own: Path) -> bool:
    current = NOTEBOOKS / own.name
    try:
        texts = [[cell.source for cell in execution.read(file).cells] for file in (own, current)]
    except (Problem, OSError):
        return True
    return texts[0] != texts[1]


def _solved_by_nobody(students: list[Student], handed_in: set[str]) -> list[str]:
    numbers = set(map(selection.number, handed_in))
    marks = [mark for student in students for mark in student.marks if mark.most]
    solved = {mark.exercise for mark in marks if mark.score >= mark.most or mark.is_by_hand}
    unsolved = dict.fromkeys(mark.exercise for mark in marks if mark.exercise not in solved)
    return [exercise for exercise in unsolved if selection.number(exercise) in numbers]


def _notices(students: list[Student], parts: list[str], handed_in: set[str]) -> list[str]:
    """Returns what the instructor should look into before giving the grades out."""
    notices = []
    if missing := [selection.number(part) for part in parts if part not in handed_in]:
        word = "parts" if missing[1:] else "part"
        notice = f"Nobody handed in {word} {selection.text(missing)}."
        if handed_in:
            rest = selection.text(map(selection.number, handed_in))
            notice += f" If the class was not set that work, grade again with PARTS={rest}."
        notices.append(notice)
    if unsolved := _solved_by_nobody(students, handed_in):
        notices.append(
            f"Nobody got {', '.join(unsolved)} right. To rule out a fault in the log or a check,"
            " grade the notebooks in the course's source folder as a submission."
        )
    plain = [student.name for student in students if not student.entrant.platform]
    spellings = Counter(name.casefold() for name in plain)
    if alike := [name for name in plain if spellings[name.casefold()] > 1]:
        notices.append(f"Graded as different students, though named alike: {', '.join(alike)}.")
    if untimed := [student.name for student in students if student.escapes_due_date]:
        notices.append(
            "The course has a due date, but no time of submission is known, and so no penalty is"
            f" given, for: {'; '.join(untimed)}."
        )
    if failed := [student.name for student in students if student.score is None]:
        notices.append(f"Not graded, and left without a score: {'; '.join(failed)}.")
    return notices


def main() -> None:
    # SQLAlchemy warns of how nbgrader adds a submission, which is nothing an instructor can mend.
    warnings.filterwarnings("ignore", "Object of type .* not in session", module="nbgrader")
    submissions, out = _folders()
    job_count = jobs.count()
    with platforms.opened(submissions) as download:
        class_list = _roster(download)
        startup.prepare()
        course = Course(out)
        with locked(out):
            released = prepare(course)
            with course.gradebook() as book:
                grader = Grader(course, book, released, job_count)
                students = grader.grade(download.entrants)
            worth = {k: v for part in released.values() for k, v in cells.worth(part).items()}
            notices = grader.notices + _notices(students, list(released), grader.parts_handed_in)
            reading = review.Review(course, released, students)
            notices += reading.notices()
            reading.write_replies()
            if class_list:
                scores = [(student.entrant, student.score) for student in students]
                notices += class_list.write(out / _UPLOAD, scores, sum(worth.values()))
            elif (out / _UPLOAD).exists():
                (out / _UPLOAD).unlink()
                notices.append(f"Deleted the earlier {_UPLOAD}. Give ROSTER=... for a new one.")
            results.write(out, students, worth, notices, download.unused)

    for notice in notices:
        say(notice)
    if unused := len(download.unused) + sum(len(student.unused) for student in students):
        say(f"Files that were not used: {unused}. summary.html lists them.")
    names = ["grades.csv", _UPLOAD, results.MOODLE_FEEDBACK, "summary.html", review.PAGE]
    written = ", ".join(name for name in names if (out / name).exists())
    say(f"{written}, feedback/ and nbgrader's gradebook are in {shown(out)}")
    if any(student.score is None for student in students):
        raise Problem("Some students have no score. Run make grade again to retry only them.")
