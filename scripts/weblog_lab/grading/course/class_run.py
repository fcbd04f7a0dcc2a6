"""Grades a class: several students at once, and no student's failure in the way of another."""

import contextlib
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, as_completed
from dataclasses import replace

from nbformat import NotebookNode
from nbgrader.api import Gradebook

from weblog_lab.grading.course import records, scores
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.course.records import Record
from weblog_lab.grading.marking import jobs
from weblog_lab.grading.platforms import intake
from weblog_lab.grading.platforms.entrants import Entrant
from weblog_lab.grading.results.marks import Result
from weblog_lab.grading.sandbox import containment
from weblog_lab.runtime.project import Problem, Unwritable, say, writing

Notebooks = dict[str, NotebookNode]


class ClassRun:
    def __init__(
        self, course: Course, book: Gradebook, released: Notebooks, job_count: int
    ) -> None:
        self._course = course
        self._book = book
        self._released = released
        self._job_count = job_count
        self._kernel_settings = replace(course.kernel_settings(), is_grading=True)
        self._seconds = jobs.stretched(course.settings().seconds, job_count)
        self._results: dict[str, Result] = {}
        self._done = 0
        self.notices: list[str] = []

    def grade(self, entrants: Sequence[Entrant]) -> list[Result]:
        """Threads run the notebooks. This one reads the submissions and keeps the gradebook."""
        ids = records.student_ids(self._book, [entrant.key for entrant in entrants])
        for entrant, student_id in zip(entrants, ids, strict=True):
            folders = self._course.submitted(student_id), self._course.autograded(student_id)
            self._results[student_id] = Result(entrant, student_id, *folders)
        running: dict[Future[float], tuple[Record, Notebooks]] = {}
        with (
            containment.chosen(self._kernel_settings, self._seconds) as contained,
            jobs.pool(self._job_count) as pool,
        ):
            if contained.notice:
                say(contained.notice)
                self.notices.append(contained.notice)
            for record in (Record(self._course, self._book, student_id) for student_id in ids):
                with self._failure_noted(record), writing(self._course.root):
                    if outdated := self._receive(record):
                        running[pool.submit(self._run, contained, outdated)] = record, outdated
                    else:
                        self._finish(record, "nothing new to run")
            for job in as_completed(running):
                record, marked = running.pop(job)
                with self._failure_noted(record):
                    seconds = job.result()
                    with writing(self._course.root):
                        for part, notebook in marked.items():
                            record.save_marks(part, notebook)
                        self._finish(record, f"{', '.join(marked)} in {seconds:.0f} s")
        return list(self._results.values())

    def _receive(self, record: Record) -> Notebooks:
        """Returns the student's notebooks that have to be run."""
        result = self._results[record.id]
        record.enrol(result.entrant)
        submission = intake.read(result.entrant, self._released)
        self._results[record.id] = replace(
            result,
            parts_handed_in=tuple(submission.notebooks),
            notes=(*submission.notes, *record.keep_time(result.entrant, submission.time)),
            unused=submission.unused,
            unusable=submission.unusable,
        )
        outdated = record.receive(submission, list(self._released))
        return {part: submission.notebooks[part] for part in outdated}

    def _run(self, contained: containment.Containment, notebooks: Notebooks) -> float:
        started = time.monotonic()
        contained.mark(notebooks, self._released)
        return time.monotonic() - started

    def _finish(self, record: Record, what_ran: str) -> None:
        record.assign_penalties(list(self._released))
        earlier = self._course.earlier_marks(record.id)
        result = scores.filled_in(self._results[record.id], self._book, self._released, earlier)
        self._settle(result, f"{result.score:g} points ({what_ran})")

    @contextlib.contextmanager
    def _failure_noted(self, record: Record) -> Iterator[None]:
        try:
            yield
        except Unwritable:
            raise  # Every other student would fail in the same way.
        except Exception as error:
            cause = str(error) if isinstance(error, Problem) else repr(error)
            self._book.db.rollback()
            result = self._results[record.id]
            notes = (*result.notes, f"not graded: {cause}")
            self._settle(replace(result, score=None, notes=notes), "no score")

    def _settle(self, result: Result, verdict: str) -> None:
        self._results[result.id] = result
        self._done += 1
        progress = f"[{self._done}/{len(self._results)}]"
        line = "; ".join([f"{progress} {result.name}: {verdict}", *result.notes])
        say("".join(letter if letter.isprintable() else " " for letter in line))
