"""What a course keeps of each student: files in nbgrader's folders, and rows in its gradebook."""

import json
import logging
import re
from datetime import datetime
from pathlib import Path

import nbformat
from nbformat import NotebookNode, v4
from nbgrader.api import Comment, Grade, Gradebook, SubmittedNotebook
from nbgrader.preprocessors import AssignLatePenalties, LimitOutput, SaveAutoGrades
from nbgrader.utils import parse_utc

from weblog_lab.grading.course.course import Course
from weblog_lab.grading.notebooks import cells, replies
from weblog_lab.grading.platforms.entrants import Entrant
from weblog_lab.grading.platforms.exchange import ASSIGNMENT, SECRET, TIMESTAMP
from weblog_lab.grading.platforms.intake import Submission
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import digest, is_current, replacing

# A stored submission without this key in its metadata has lost its pasted pictures, and its cells
# were known only by their ids and labels.
_FORMAT = "weblog_lab_format"


def student_ids(book: Gradebook, keys: list[str]) -> list[str]:
    """Returns ids that nbgrader can use as folder names, even where file names ignore case."""
    known = {student.id for student in book.students}
    taken = {known_id.casefold() for known_id in known}
    ids: list[str] = []
    for key in keys:
        # nbgrader would take other names for a pattern, and a spreadsheet for a formula.
        is_plain = re.fullmatch(r"\w[\w .,@'-]{0,99}(?<![ .])", key) is not None
        is_free = key not in ids and (key in known or key.casefold() not in taken)
        chosen = key if is_plain and is_free else _stand_in(key)
        while chosen in ids:
            chosen = _stand_in(chosen)
        ids.append(chosen)
        taken.add(chosen.casefold())
    return ids


def _stand_in(key: str) -> str:
    letters = re.sub(r"[^A-Za-z0-9]+", "_", key).strip("_")[:200]
    return f"{letters or 'student'}-{digest(key)[:6]}"


class Record:
    """One student in a course. Only one thread may use records, as they share an SQLite file."""

    def __init__(self, course: Course, book: Gradebook, student_id: str) -> None:
        self.id = student_id
        self._course = course
        self._book = book
        self._submitted = course.submitted(student_id)
        self._autograded = course.autograded(student_id)
        self._stamps = course.root / "stamps" / student_id
        self._wanted_stamps: dict[str, str] = {}

    def enrol(self, entrant: Entrant) -> None:
        """Gives even a student with nothing to grade a row for each exercise."""
        name = {} if entrant.name == self.id else {"last_name": entrant.name}
        self._book.update_or_create_student(self.id, **name)
        entry = self._book.update_or_create_submission(ASSIGNMENT, self.id)
        # nbgrader makes these rows only for a new submission, not for a part added later.
        present = {notebook.name for notebook in entry.notebooks}
        for notebook in self._book.find_assignment(ASSIGNMENT).notebooks:
            if notebook.name not in present:
                added = SubmittedNotebook(notebook_id=notebook.id, assignment_id=entry.id)
                self._book.db.add(added)
                self._book.db.flush()
                for kind, own in (
                    (Grade, notebook.grade_cells),
                    (Comment, notebook.solution_cells),
                ):
                    for cell in [*own, *notebook.task_cells]:
                        self._book.db.add(kind(cell_id=cell.id, notebook_id=added.id))
        self._book.db.commit()

    def receive(self, submission: Submission, parts: list[str]) -> list[str]:
        """Files a submission, and returns the parts whose marks are out of date."""
        for folder in (self._submitted, self._autograded, self._stamps):
            folder.mkdir(parents=True, exist_ok=True)
        for part in parts:
            self._notice_replaced_work(part, submission.notebooks.get(part))
        for folder in (self._submitted, self._autograded):
            for file in folder.glob("*.ipynb"):
                if file.stem not in submission.notebooks:
                    file.unlink()
        outdated = []
        for part in parts:
            notebook = submission.notebooks.get(part)
            if notebook is None:
                (self._stamps / part).unlink(missing_ok=True)
                self._clear_automatic_marks(part)
                continue
            notebook.metadata[_FORMAT] = 2
            _write(self._submitted / f"{part}.ipynb", nbformat.writes(notebook).encode())
            self._wanted_stamps[part] = digest(self._course.fingerprint, json.dumps(notebook.cells))
            is_marked = (self._autograded / f"{part}.ipynb").exists()
            if not (is_marked and is_current(self._stamps / part, self._wanted_stamps[part])):
                outdated.append(part)
        return outdated

    def _notice_replaced_work(self, part: str, now: NotebookNode | None) -> None:
        """A reply loses its mark with its text, unless the course keeps the earlier rules."""
        file, released = self._submitted / f"{part}.ipynb", self._course.handouts[part]
        stored = execution.read(file) if file.exists() else None
        if (
            stored
            and now
            and _FORMAT not in stored.metadata
            and _typed(stored, released) == _typed(now, released)
        ):
            return  # The student changed nothing, though more of it may be understood by now.
        before = stored and cells.restored(stored, released)
        withdrawing = self._course.rules().withdrawable(released)
        entry = self._book.find_submission_notebook(part, ASSIGNMENT, self.id)
        self._course.earlier_marks(self.id).compare(entry, released, (before, now), withdrawing)
        self._book.db.commit()

    def keep_time(self, entrant: Entrant, time: datetime | None) -> list[str]:
        """Puts the time, and the exchange's secret, where nbgrader's own commands look for them.

        Returns notes on the submission.
        """
        notes = []
        added = dict(entrant.exchange_files)
        if TIMESTAMP in added and (time := _parsed(added[TIMESTAMP])) is None:
            notes.append(f"the exchange's {TIMESTAMP} holds no time")
            del added[TIMESTAMP]
        entry = self._book.find_submission(ASSIGNMENT, self.id)
        if time is None and entrant.is_timed_by_roster:
            # An earlier run may have been given the roster.
            time = entry.timestamp
        entry.timestamp = time
        self._book.db.commit()
        if time:
            added.setdefault(TIMESTAMP, f"{time:%Y-%m-%d %H:%M:%S.%f} UTC".encode())
        for folder in (self._submitted, self._autograded):
            for name in (TIMESTAMP, SECRET):
                if name in added:
                    _write(folder / name, added[name])
                else:
                    (folder / name).unlink(missing_ok=True)
        return notes

    def _clear_automatic_marks(self, part: str) -> None:
        for grade in self._book.find_submission_notebook(part, ASSIGNMENT, self.id).grades:
            grade.auto_score = 0
            grade.needs_manual_grade = False
        self._book.db.commit()

    def save_marks(self, part: str, marked: NotebookNode) -> None:
        (self._stamps / part).unlink(missing_ok=True)
        self._clear_automatic_marks(part)
        for step in (LimitOutput, SaveAutoGrades):
            self._apply(step, part, marked)
        replies.show_rubrics(marked, self._course.solutions[part])
        _write(self._autograded / f"{part}.ipynb", nbformat.writes(marked).encode())
        (self._stamps / part).write_text(self._wanted_stamps[part])

    def assign_penalties(self, parts: list[str]) -> None:
        """Runs no notebook, so every make grade takes up a new due date, extension or penalty."""
        entry = self._book.find_submission(ASSIGNMENT, self.id)
        is_late = entry.assignment.duedate is not None and entry.total_seconds_late > 0
        for notebook in entry.notebooks:
            notebook.late_submission_penalty = None
        self._book.db.commit()
        for part in parts if is_late else []:
            self._apply(AssignLatePenalties, part, v4.new_notebook())

    def _apply(self, step: type, part: str, notebook: NotebookNode) -> None:
        which = {"student": self.id, "assignment": ASSIGNMENT, "notebook": part}
        preprocessor = step(config=self._course.config, log=logging.Logger("nbgrader", 99))
        preprocessor.preprocess(notebook, {"nbgrader": {**which, "db_url": self._course.database}})
        # The step wrote through a connection of its own.
        self._book.db.expire_all()


def _typed(notebook: NotebookNode, released: NotebookNode) -> list[str]:
    given = {cell.source for cell in released.cells}
    return [c.source for c in notebook.cells if c.source not in given and not cells.is_check(c)]


def _parsed(timestamp: bytes) -> datetime | None:
    try:
        time: datetime = parse_utc(timestamp.decode().strip())
    except (ValueError, OverflowError):
        return None
    return time


def _write(file: Path, data: bytes) -> None:
    """Replaces the file, since nbgrader's own commands leave theirs read-only."""
    with replacing(file) as fresh:
        fresh.write_bytes(data)
