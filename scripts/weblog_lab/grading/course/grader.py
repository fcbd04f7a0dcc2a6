"""Grades a class: several students at once, and no student's failure in the way of another."""

import contextlib
import time
from collections.abc import Iterator
from concurrent.futures import Future, as_completed
from dataclasses import replace

from nbformat import NotebookNode
from nbgrader.api import Gradebook

from weblog_lab.grading.course import records
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.course.records import Record
from weblog_lab.grading.marking import jobs
from weblog_lab.grading.platforms import intake
from weblog_lab.grading.platforms.platforms import Entrant
from weblog_lab.grading.results import results
from weblog_lab.grading.results.results import Student
from weblog_lab.grading.sandbox import containment
from weblog_lab.runtime.project import Problem, say

Notebooks = dict[str, NotebookNode]


class Grader:
    def __init__(
        self, course: Course, book: Gradebook, released: Notebooks, job_count: int
    ) -> None:
        self._course = course
        self._book = book
        self._released = released
        self._job_count = job_count
        self._kernel_settings = replace(course.kernel_settings(), is_grading=True)
        self._seconds = jobs.stretched(course.settings().seconds, job_count)
        self._done = self._total = 0
        self.parts_handed_in: set[str] = set()
        self.notices: list[str] = []

    def grade(self, entrants: list[Entrant]) -> list[Student]:
        """Threads run the notebooks. This one reads the submissions and keeps the gradebook."""
        ids = records.student_ids(self._book, [entrant.key for entrant in entrants])
        students = [Student(*pair) for pair in zip(entrants, ids, strict=True)]
        self._total = len(students)
        running: dict[Future[float], tuple[Student, Record, Notebooks]] = {}
        with (
            containment.marker(self._kernel_settings, self._seconds) as marker,
            jobs.pool(self._job_count) as pool,
        ):
            if marker.notice:
                say(marker.notice)
                self.notices.append(marker.notice)
            for student in students:
                with self._failure_noted(student):
                    record = Record(self._course, self._book, student.id)
                    if outdated := self._receive(student, record):
                        job = pool.submit(self._run, marker, outdated)
                        running[job] = student, record, outdated
                    else:
                        self._finish(student, record, "nothing new to run")
            for job in as_completed(running):
                student, record, marked = running.pop(job)
                with self._failure_noted(student):
                    seconds = job.result()
                    for part, notebook in marked.items():
                        record.save_marks(part, notebook)
                    self._finish(student, record, f"{', '.join(marked)} in {seconds:.0f} s")
        return students

    def _receive(self, student: Student, record: Record) -> Notebooks:
        """Returns the student's notebooks that have to be run."""
        record.enrol(student.entrant)
        submission = intake.read(student.entrant, self._released)
        student.notes, student.unused = submission.notes, submission.unused
        self.parts_handed_in.update(submission.notebooks)
        outdated = record.receive(student.entrant, submission, list(self._released))
        return {part: submission.notebooks[part] for part in outdated}

    def _run(self, marker: containment.Marker, notebooks: Notebooks) -> float:
        started = time.monotonic()
        marker.mark(notebooks, self._released)
        return time.monotonic() - started

    def _finish(self, student: Student, record: Record, what_ran: str) -> None:
        record.assign_penalties(list(self._released))
        results.collect(self._course, self._book, self._released, student)
        self._tell(student, f"{student.score:g} points ({what_ran})")

    @contextlib.contextmanager
    def _failure_noted(self, student: Student) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            cause = str(error) if isinstance(error, Problem) else repr(error)
            self._book.db.rollback()
            student.score = None
            student.notes.append(f"not graded: {cause}")
            self._tell(student, "no score")

    def _tell(self, student: Student, result: str) -> None:
        self._done += 1
        line = "; ".join([f"[{self._done}/{self._total}] {student.name}: {result}", *student.notes])
        say("".join(letter if letter.isprintable() else " " for letter in line))
