"""make grade"""

import warnings
from pathlib import Path

from nbformat import NotebookNode

from weblog_lab.grading.course.class_run import ClassRun
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.marking import jobs, rules
from weblog_lab.grading.notebooks import authoring, cells, markers, withheld
from weblog_lab.grading.platforms import downloads, roster
from weblog_lab.grading.platforms.entrants import Download
from weblog_lab.grading.platforms.roster import Roster
from weblog_lab.grading.results import notices, pages
from weblog_lab.grading.results.marks import Result
from weblog_lab.grading.results.review import Review
from weblog_lab.runtime import data_files, execution, selection, startup
from weblog_lab.runtime.project import (
    BUILD,
    NOTEBOOKS,
    Problem,
    digest,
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


def _roster(download: Download) -> Roster | None:
    if not setting("ROSTER"):
        if setting("TEAMS"):
            raise Problem("TEAMS says whose rows of a roster to fill, so it needs ROSTER=... too.")
        return None
    teams = path_setting("TEAMS", Path()) if setting("TEAMS") else None
    found = roster.read(path_setting("ROSTER", Path()), download, setting("COLUMN"), teams)
    say(f"The scores go into the roster's column {found.score_title!r}.")
    return found


def prepare(course: Course) -> dict[str, NotebookNode]:
    """Sets the course up, and returns its graded notebooks as they were handed out."""
    seconds = number_setting("TIMEOUT", 1) if setting("TIMEOUT") else None
    course.create_or_update(setting("LOG"), setting("LOG_FORMAT"), seconds, rules.chosen())
    seed = number_setting("SEED", 0, least=0) if setting("SEED") else None
    course.describe_handout(seed, withheld.chosen_hints())
    kept = course.settings()
    if not course.parts() and not setting("PARTS"):
        authoring.refuse_unnumbered(NOTEBOOKS)
    with course.taking_parts(setting("PARTS"), parts()):
        doubts = course.publish(kept.hints, kept.earlier_parts or ())
        released = {part: book for part, book in course.handouts.items() if cells.is_graded(book)}
        if not released:
            raise Problem("None of the course's parts has points. Choose others with PARTS=...")
        doubts += course.prove()
    for doubt in doubts:
        say(f"Warning: {doubt}\nThis course is older than that rule, so its marks stay.")
    course.keep_handout_log()
    numbers = selection.text(map(selection.number, released))
    say(f"Grading parts {numbers} on {course.dataset().name}.")
    if notice := course.rules().notice:
        say(notice)
    if any(map(_differs_from_lab, course.parts())) or _has_other_data(course):
        say(
            "The lab's notebooks or data have changed since. This course keeps the exercises that it was"
            f" made with, in {shown(course.source)}"
        )
    return released


def _differs_from_lab(own: Path) -> bool:
    current = NOTEBOOKS / own.name
    try:
        texts = [
            list(map(markers.respelled, execution.read(file).cells)) for file in (own, current)
        ]
    except (Problem, OSError):
        return True
    return texts[0] != texts[1]


def _has_other_data(course: Course) -> bool:
    now = data_files.listed(data_files.FOLDER) | data_files.listed(data_files.FOR_GRADING)
    kept = data_files.listed(course.data).items()
    return any(name not in now or digest(now[name]) != digest(file) for name, file in kept)


def _write_upload(
    file: Path, given_roster: Roster | None, students: list[Result], most: float
) -> list[str]:
    """Returns what the instructor should know of it."""
    if given_roster:
        return given_roster.write(file, [(each.entrant, each.score) for each in students], most)
    if not file.exists():
        return []
    file.unlink()
    return [f"Deleted the earlier {file.name}. Give ROSTER=... for a new one."]


def main() -> None:
    # SQLAlchemy warns of how nbgrader adds a submission, which is nothing an instructor can mend.
    warnings.filterwarnings("ignore", "Object of type .* not in session", module="nbgrader")
    submissions, out = _folders()
    job_count = jobs.count()
    with downloads.opened(submissions) as download:
        given_roster = _roster(download)
        entrants = given_roster.entrants(download) if given_roster else download.entrants
        startup.prepare()
        course = Course(out)
        with locked(out):
            released = prepare(course)
            with course.gradebook() as book:
                run = ClassRun(course, book, released, job_count)
                students = run.grade(entrants)
            worth = {k: v for part in released.values() for k, v in cells.worth(part).items()}
            review = Review(released, students)
            said = [*run.notices, *notices.about(students, list(released)), *review.notices()]
            said += _write_upload(out / _UPLOAD, given_roster, students, sum(worth.values()))
            written = pages.write(out, students, worth, said, download.unused)
            written += review.write_replies(out, course.solutions)

    for notice in said:
        say(notice)
    if unused := len(download.unused) + sum(len(student.unused) for student in students):
        say(f"Files that were not used: {unused}. summary.html lists them.")
    names = [*([_UPLOAD] if given_roster else []), *(file.name for file in written)]
    say(f"{', '.join(names)}, feedback/ and nbgrader's gradebook are in {shown(out)}")
    if any(student.score is None for student in students):
        raise Problem("Some students have no score. Run make grade again to retry only them.")
