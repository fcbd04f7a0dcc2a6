"""Moodle: "Download all submissions", the grading worksheet, and the zip of feedback files."""

import re
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from weblog_lab.grading.platforms import names
from weblog_lab.grading.platforms.class_list import (
    ClassList,
    Owners,
    StudentRow,
    Table,
    points,
    which_column,
)
from weblog_lab.grading.platforms.entrants import Download, Entrant, local_time, one_attempt
from weblog_lab.grading.platforms.files import Entry, File
from weblog_lab.grading.platforms.platform import Platform
from weblog_lab.runtime.project import Problem, replacing

# Ada Lovelace_4711_assignsubmission_file_lab.zip, or a folder named up to "file" or "file_".
# Group work has the group's name and id instead, and the default group has no id.
_NAME = re.compile(r"(?P<name>.*?)(?:_(?P<id>[0-9]+))?_assignsubmission_[a-z]+(?:_(?P<file>.*))?")
_DEFAULT_GROUP = "0"
_TIMES = ("%A, %d %B %Y, %I:%M %p", "%A, %B %d, %Y, %I:%M %p", "%A, %d %B %Y, %H:%M")
# The importer finds these by their exact titles, in any order.
_IMPORTED_COLUMNS = ("Identifier", "Grade", "Last modified (grade)", "Feedback comments")
_IN_GRADES_EXPORT = "Last downloaded from this course"
_FEEDBACK = "moodle-feedback.zip"


class Moodle(Platform):
    name = "Moodle"
    identifying_columns = ("ID number", "Email address")

    def has_named(self, entry: Entry) -> bool:
        return _NAME.fullmatch(entry.name) is not None

    def entrants(self, entries: Sequence[Entry]) -> list[Entrant]:
        """Files go together only if both the name and the id are the same."""
        by_sender: dict[tuple[str, str], list[File]] = {}
        for entry in entries:
            if parts := _NAME.fullmatch(entry.name):
                number = parts["id"] or _DEFAULT_GROUP
                sent = by_sender.setdefault((parts["name"] or number, number), [])
                sent += entry.contents(parts["file"])
        # In anonymous marking, Moodle calls everyone "Participant". No two groups share a name.
        is_anonymous = len(by_sender) > 1 and len({name for name, _ in by_sender}) == 1
        return [
            Entrant(
                name,
                one_attempt(sent),
                self.name,
                number,
                is_anonymous=is_anonymous,
                is_timed_by_roster=True,
            )
            for (name, number), sent in by_sender.items()
        ]

    def is_gradebook(self, table: Table) -> bool:
        return table.column("Identifier", _IN_GRADES_EXPORT) is not None

    def may_be_gradebook(self, table: Table) -> bool:
        """The first column has "Participant 4711" in the teacher's language."""
        identifiers = [row[0].strip() for row in table.rows]
        return bool(identifiers) and all(re.fullmatch(r"\D+\d+", cell) for cell in identifiers)

    def class_list(self, table: Table, download: Download, wanted: str) -> ClassList:
        if table.column(_IN_GRADES_EXPORT) is not None:
            raise Problem(
                "It is an export of the course's grades. Open the assignment's submissions, and"
                " choose Download grading worksheet."
            )
        if not wanted:
            _require_same_activity(table.file.stem, download.name)
        table = table.spelled(*_IMPORTED_COLUMNS)
        scores = table.column(wanted or "Grade")
        if scores is None:
            raise which_column(table.header)
        ids, name = _columns_of_id_and_name(table)
        students = tuple(
            StudentRow(place, row, number[0], row[name].strip())
            for place, row in enumerate(table.rows)
            if (number := re.search(r"\d+$", row[ids].strip()))
        )
        found = ClassList(table, students, ids, scores, _maximum(table, students, scores))
        return found.grouped_by_column(_column_of_folder_names(found, name, download))

    def entrants_by(self, class_list: ClassList, download: Download) -> list[Entrant]:
        return [self._timed(entrant, class_list) for entrant in download.on_platform]

    def _timed(self, entrant: Entrant, class_list: ClassList) -> Entrant:
        """Only the worksheet has the time and the lateness."""
        students = self.owners(entrant, class_list).students
        if not students:
            return entrant
        # The members of a group can have different deadlines.
        lateness = [_lateness(class_list.cell(student, "Status")) for student in students]
        modified = class_list.cell(students[0], "Last modified (submission)")
        attempt = replace(entrant.attempts[0], time=local_time(" ".join(modified.split()), *_TIMES))
        return replace(entrant, attempts=(attempt,), late=lateness[0] if all(lateness) else "")

    def owners(self, entrant: Entrant, class_list: ClassList) -> Owners:
        """The number in a folder's name is a group's or a participant's, so the name decides."""
        if group := class_list.group_called(entrant.filed_under):
            return group
        found = Owners.only(class_list.with_id(entrant.platform_id))
        for student in found.students:
            identifier = student.cells[class_list.id_column].strip().removesuffix(student.id)
            is_hidden = names.letters(identifier) == names.letters(entrant.filed_under)
            is_named = names.mentions(entrant.filed_under, student.name)
            if not (is_hidden or entrant.is_anonymous or is_named):
                return Owners(doubt=f"no group has that name, and that number is {student.name}'s")
        return found

    def pack_feedback(self, folder: Path, pages: Mapping[Path, Entrant]) -> Path | None:
        archive = folder / _FEEDBACK
        archive.unlink(missing_ok=True)
        if not pages:
            return None
        with (
            replacing(archive) as fresh,
            zipfile.ZipFile(fresh, "w", zipfile.ZIP_DEFLATED) as packed,
        ):
            for page, entrant in pages.items():
                packed.write(page, _feedback_name(entrant))
        return archive


def _require_same_activity(worksheet: str, download: str) -> None:
    """Moodle calls the two files Grades-CS101-Spark lab-812 and CS101-Spark lab-812."""
    submitted = re.fullmatch(r"(?P<course>[^-]+)-.+-(?P<id>\d+)", download)
    graded = re.fullmatch(r"[^-]+-(?P<course>[^-]+)-.+-(?P<id>\d+)", worksheet)
    same_course = submitted and graded and submitted["course"] == graded["course"]
    if submitted and graded and same_course and submitted["id"] != graded["id"]:
        raise Problem(
            f"By its name, it is for another assignment than {download}."
            " If it is the right one, add COLUMN=Grade."
        )


def _columns_of_id_and_name(table: Table) -> tuple[int, int]:
    """In another language they are the first two. Anonymous marking leaves the names out."""
    ids, name = table.column("Identifier"), table.column("Full name", "Name")
    if ids is None:
        return 0, 0 if table.column("Status") == 1 else 1
    return ids, ids if name is None else name


def _maximum(table: Table, students: Sequence[StudentRow], scores: int) -> float | None:
    """In another language, the maximum is known by following the grade."""
    place = table.column("Maximum grade", "Scale")
    place = scores + 1 if place is None else place
    stated = {c.strip() for s in students for c in s.cells[place : place + 1]} - {""}
    # Moodle writes up to five decimals and no mark between thousands. A scale has a step a line.
    steps = sorted(cell for cell in stated if not re.fullmatch(r"\d+([.,\u066b]\d+)?", cell))
    if steps or table.column("Scale") is not None:
        raise Problem(
            f"Column {place + 1} should hold the maximum grade, but has"
            f" {min(steps or stated, default='')!r}. If the assignment grades on a scale, set its"
            " grade type to Point."
        )
    maxima = {points(cell, thousands="") for cell in stated}
    if len(maxima) > 1:
        raise Problem(f"Its rows disagree on the maximum grade: {', '.join(sorted(stated))}.")
    return maxima.pop() if maxima else None


def _column_of_folder_names(
    class_list: ClassList, full_name: int, download: Download
) -> int | None:
    """Finds the column Group in any language: the folders are named after it."""
    folders = {names.as_in_a_file_name(entrant.filed_under) for entrant in download.on_platform}

    def folders_named(index: int) -> int:
        return len(folders & {names.as_in_a_file_name(s.cells[index]) for s in class_list.students})

    best = max([full_name, *range(class_list.score_column)], key=folders_named)
    return None if best == full_name else best


def _lateness(status: str) -> str:
    """Reads "Submitted for grading - 2 days 3 hours late - Graded", whose last part may be empty."""
    parts = status.removesuffix(" -").split(" - ")
    return next((part.strip() for part in parts if part.endswith(" late")), "")


def _feedback_name(entrant: Entrant) -> str:
    """Moodle splits the name at underscores, finds the student by the id, and hides dot files."""
    name = "".join(letter if letter.isalnum() else " " for letter in entrant.name).strip()
    return f"{name or 'Student'}_{entrant.platform_id}_assignsubmission_file_feedback.html"
