"""ROSTER: the gradebook or grading worksheet that a platform exported, and its filled-in copy."""

import csv
from collections import defaultdict
from datetime import datetime
from pathlib import Path

from weblog_lab.grading.platforms import groups, owners, platforms, sheets
from weblog_lab.grading.platforms.platforms import BLACKBOARD, CANVAS, MOODLE, Download, Entrant
from weblog_lab.grading.platforms.sheets import Sheet, StudentRow
from weblog_lab.runtime import spreadsheet
from weblog_lab.runtime.project import replacing

Score = tuple[Entrant, float | None]

_MOODLE_TIMES = [
    "%A, %d %B %Y, %I:%M %p",
    "%A, %B %d, %Y, %I:%M %p",
    "%A, %d %B %Y, %H:%M",
]
# Canvas writes these for a student who is excused, or who was not set the assignment.
_NOT_TO_BE_GRADED = {"EX", "N/A"}
_NO_SCORE_YET = {"", "-", "Needs Grading", "In Progress"}

# What the instructor should know. Each sentence goes on with the people whom it is about.
_STRANGERS = "Handed in, but without a row of their own in the roster, and so not in {file}"
_GROUPS_UNKNOWN = (
    "Filed under another name than the student's, as Canvas does with group work. Only that"
    " student's row is filled in; for the other members, give TEAMS=..."
)
_CONTESTED = "Several submissions are theirs, so their rows are unchanged"
_ABSENT = "In the roster, but no submission is known to be theirs, so their rows are unchanged"
_EXCUSED = "Excused or not assigned in Canvas, so their rows are unchanged"
_REPLACED = "{file} replaces what the roster had"


def read(file: Path, download: Download, column: str, teams: Path | None = None) -> "Roster":
    """Reads a roster, and with it settles whose a file is where its name leaves that open.

    The column for the scores may be empty. Teams is a file that says who is in which group.
    """
    sheet = sheets.read(file, download, column)
    groups.take_from_roster(sheet, download)
    notices = groups.take_from_file(sheet, teams) if teams else []
    finder = owners.Finder(sheet, download)
    download.choose_readings(finder.likeliest)
    return Roster(sheet, finder, notices)


class Roster:
    def __init__(self, sheet: Sheet, finder: owners.Finder, notices: list[str]) -> None:
        self._sheet = sheet
        self._finder = finder
        self._notices = notices
        self.header = sheet.header
        self.score_column = sheet.score_column

    def describe(self, entrant: Entrant) -> None:
        """Adds what only the roster knows: full names, members, and Moodle's time and lateness."""
        found = self._finder.owners(entrant)
        if found.group:
            entrant.notes.append(f"group work of {' and '.join(map(str, found.students))}")
        if not (found.students and entrant.platform):
            return
        entrant.name = found.group or found.students[0].name or entrant.name
        if entrant.platform == MOODLE:
            # The members of a group can have different deadlines.
            lateness = list(map(self._moodle_lateness, found.students))
            entrant.late = lateness[0] if all(lateness) else ""
            time = self._sheet.cell(found.students[0], "Last modified (submission)")
            entrant.attempts[0].time = _moodle_time(time)

    def _moodle_lateness(self, student: StudentRow) -> str:
        """Reads "Submitted for grading - 2 days 3 hours late - Graded"."""
        status = self._sheet.cell(student, "Status").split(" - ")
        return next((part.strip() for part in status if part.endswith(" late")), "")

    def write(self, file: Path, scores: list[Score], most: float) -> list[str]:
        """Writes the roster with the scores, and returns what the instructor should know of it."""
        remarks: dict[str, list[str]] = defaultdict(list)
        claims = self._claims(scores, remarks)
        for student in self._sheet.students:
            if not claims[student]:
                remarks[_ABSENT].append(str(student))
            elif len(claims[student]) > 1:
                rivals = " and ".join(_described(entrant) for entrant, _ in claims[student])
                remarks[_CONTESTED].append(f"{student}, with {rivals}")
            else:
                self._fill(student, claims[student][0], most, remarks)
        # Canvas's importer does not expect a byte-order mark. Excel needs one.
        encoding = "utf-8" if self._sheet.platform == CANVAS else "utf-8-sig"
        with replacing(file) as fresh, fresh.open("w", encoding=encoding, newline="") as out:
            csv.writer(out).writerows([self.header, *self._sheet.rows])
        about_people = [
            f"{what.format(file=file.name)}: {'; '.join(who)}." for what, who in remarks.items()
        ]
        return [*self._about_points(file, most), *self._notices, *about_people]

    def _claims(
        self, scores: list[Score], remarks: dict[str, list[str]]
    ) -> dict[StudentRow, list[Score]]:
        claims: dict[StudentRow, list[Score]] = defaultdict(list)
        for entrant, score in scores:
            found = self._finder.owners(entrant)
            if not found.students:
                reason = f", as {found.doubt}" if found.doubt else ""
                remarks[_STRANGERS].append(_described(entrant) + reason)
            elif self._finder.is_group_without_members(entrant):
                remarks[_GROUPS_UNKNOWN].append(f"{entrant.filed_under}, for {found.students[0]}")
            for student in found.students:
                claims[student].append((entrant, score))
        return claims

    def _fill(
        self, student: StudentRow, claim: Score, most: float, remarks: dict[str, list[str]]
    ) -> None:
        entrant, score = claim
        if entrant.platform == BLACKBOARD and entrant.platform_id.lstrip("0") == student.id:
            student.cells[self._sheet.id_column] = entrant.platform_id  # Excel dropped its zeros.
        if score is None:
            return
        old = student.cells[self.score_column].strip()
        if self._sheet.platform == CANVAS and old.upper() in _NOT_TO_BE_GRADED:
            remarks[_EXCUSED].append(str(student))
            return
        new = self._scaled(score, most)
        if old not in _NO_SCORE_YET and spreadsheet.number(old) != float(new):
            remarks[_REPLACED].append(f"{student} had {old} and gets {new}")
        student.cells[self.score_column] = new

    def _scaled(self, score: float, most: float) -> str:
        """Full marks are not rounded: Moodle skips a grade that is over its maximum."""
        maximum = self._sheet.maximum or most
        points = maximum if score == most else round(score * maximum / most, 2)
        return f"{points:.5f}".rstrip("0").rstrip(".")

    def _about_points(self, file: Path, most: float) -> list[str]:
        if not self._sheet.maximum:
            return [
                f"The roster does not say what the assignment is worth, so the scores in"
                f" {file.name} are out of {most:g}."
            ]
        if self._sheet.maximum != most:
            return [
                f"The assignment in {self._sheet.platform} is worth {self._sheet.maximum:g} points"
                f" and the lab {most:g}, so the scores in {file.name} are scaled."
            ]
        return []


def _described(entrant: Entrant) -> str:
    return f"{entrant.name} ({entrant.platform_id})" if entrant.platform else entrant.name


def _moodle_time(text: str) -> datetime | None:
    for pattern in _MOODLE_TIMES:
        try:
            return platforms.in_utc(datetime.strptime(" ".join(text.split()), pattern))
        except ValueError:
            continue
    return None
