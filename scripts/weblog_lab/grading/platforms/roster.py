"""ROSTER: the gradebook or grading worksheet that a platform exported, and its filled-in copy."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from weblog_lab.grading.platforms import folders, teams
from weblog_lab.grading.platforms.class_list import (
    GROUP_COLUMNS,
    ClassList,
    Owners,
    StudentRow,
    Table,
)
from weblog_lab.grading.platforms.downloads import PLATFORMS
from weblog_lab.grading.platforms.entrants import Download, Entrant
from weblog_lab.grading.platforms.platform import Platform
from weblog_lab.runtime import spreadsheet
from weblog_lab.runtime.project import Problem, replacing, shown

Score = tuple[Entrant, float | None]
# The people whom each of the sentences below is about.
_Remarks = dict[str, list[str]]

# A gradebook may show the columns by which another platform knows its students, such as Username.
_IDENTIFYING = [title for platform in PLATFORMS for title in platform.identifying_columns]

# What the instructor should know. Each sentence goes on with the people whom it is about.
_STRANGERS = "Handed in, but without a row of their own in the roster, and so not in {file}"
_GROUPS_UNKNOWN = (
    "Filed under another name than the student's, as {platform} does with group work. Only that"
    " student's row is filled in; for the other members, give TEAMS=..."
)
_CONTESTED = "Several submissions are theirs, so their rows are unchanged"
_ABSENT = "In the roster, but no submission is known to be theirs, so their rows are unchanged"
_EXCUSED = "Excused or not assigned in {platform}, so their rows are unchanged"
_REPLACED = "{file} replaces what the roster had"


def read(file: Path, download: Download, column: str, teams_file: Path | None = None) -> "Roster":
    """The column for the scores may be empty. The file of teams replaces the roster's groups."""
    table = Table.read(file, _is_gradebook, lambda table: _platform(table) is not None)
    platform = _platform(table)
    if platform is None:
        raise Problem(
            f"{shown(file)} is no gradebook of Canvas or Blackboard, and no grading worksheet of"
            " Moodle: no row has the titles that they export, such as ID and Section, Username, or"
            " Identifier. One that is not in English needs its columns in the order of the export."
            f" Its first row starts with: {', '.join(table.header[:5])}"
        )
    if other := next((e.platform for e in download.on_platform if not platform.has(e)), None):
        raise Problem(
            f"{shown(file)} is from {platform.name}, but the submissions are from {other}."
        )
    if not table.rows:
        raise Problem(f"{shown(file)} lists no students.")
    try:
        class_list = platform.class_list(table.without_totals(), download, column)
        _refuse_rounded_ids(class_list)
    except Problem as problem:
        raise Problem(f"Cannot use {shown(file)}. {problem}") from None
    class_list = class_list.grouped_by_column(table.column(*GROUP_COLUMNS))
    if teams_file is None:
        return Roster(platform, class_list)
    class_list, notices = teams.applied(teams_file, class_list, platform.team_columns)
    return Roster(platform, class_list, tuple(notices))


def _is_gradebook(table: Table) -> bool:
    platform = _platform(table)
    return platform is not None and platform.is_gradebook(table)


def _platform(table: Table) -> Platform | None:
    found = [platform for platform in PLATFORMS if platform.is_gradebook(table)]
    found += [platform for platform in PLATFORMS if platform.may_be_gradebook(table)]
    return found[0] if found and sum(map(bool, table.header)) >= 3 else None


def _refuse_rounded_ids(class_list: ClassList) -> None:
    for student in class_list.students:
        if re.fullmatch(r"\d[.,]\d+E\+\d+", student.id, re.IGNORECASE):
            raise Problem(f"A spreadsheet has rounded the id of {student}. Export it again.")


@dataclass(frozen=True)
class Roster:
    platform: Platform
    class_list: ClassList
    notices: tuple[str, ...] = ()

    @property
    def score_title(self) -> str:
        return self.class_list.table.header[self.class_list.score_column]

    def entrants(self, download: Download) -> list[Entrant]:
        """Returns the download's, with what only the roster knows, such as names and members."""
        on_platform = self.platform.entrants_by(self.class_list, download)
        return [self._named(entrant) for entrant in (*on_platform, *download.in_folders)]

    def _named(self, entrant: Entrant) -> Entrant:
        found = self._owners(entrant)
        if found.group:
            note = f"group work of {' and '.join(map(str, found.students))}"
            entrant = replace(entrant, notes=(*entrant.notes, note))
        if found.students and entrant.platform:
            entrant = replace(entrant, name_in_roster=found.group or found.students[0].name)
        return entrant

    def _owners(self, entrant: Entrant) -> Owners:
        if self.platform.has(entrant):
            return self.platform.owners(entrant, self.class_list)
        return folders.owners(entrant, self.class_list, _IDENTIFYING)

    def write(self, file: Path, scores: Iterable[Score], most: float) -> list[str]:
        """Writes the roster with the scores, and returns what the instructor should know of it."""
        remarks: _Remarks = defaultdict(list)
        claims = self._claims(scores, remarks)
        table = self.class_list.table
        rows = list(map(list, table.rows))
        for student in self.class_list.students:
            if not claims[student]:
                remarks[_ABSENT].append(str(student))
            elif len(claims[student]) > 1:
                rivals = " and ".join(str(entrant) for entrant, _ in claims[student])
                remarks[_CONTESTED].append(f"{student}, with {rivals}")
            else:
                rows[student.place] = self._filled(student, claims[student][0], most, remarks)
        encoding = self.platform.upload_encoding
        with replacing(file) as fresh, fresh.open("w", encoding=encoding, newline="") as out:
            csv.writer(out).writerows([table.header, *rows])
        about_people = [
            f"{what.format(file=file.name, platform=self.platform.name)}: {'; '.join(who)}."
            for what, who in remarks.items()
        ]
        return [*self._about_points(file, most), *self.notices, *about_people]

    def _claims(self, scores: Iterable[Score], remarks: _Remarks) -> dict[StudentRow, list[Score]]:
        claims: dict[StudentRow, list[Score]] = defaultdict(list)
        for entrant, score in scores:
            found = self._owners(entrant)
            if not found.students:
                reason = f", as {found.doubt}" if found.doubt else ""
                remarks[_STRANGERS].append(f"{entrant}{reason}")
            elif entrant.platform and self.platform.may_be_unlisted_group(entrant, self.class_list):
                remarks[_GROUPS_UNKNOWN].append(f"{entrant.filed_under}, for {found.students[0]}")
            for student in found.students:
                claims[student].append((entrant, score))
        return claims

    def _filled(
        self, student: StudentRow, claim: Score, most: float, remarks: _Remarks
    ) -> list[str]:
        entrant, score = claim
        row = list(student.cells)
        if uploaded_id := self.platform.uploaded_id(entrant, student):
            row[self.class_list.id_column] = uploaded_id
        if score is None:
            return row
        old = row[self.class_list.score_column].strip()
        if old.upper() in self.platform.not_to_be_graded:
            remarks[_EXCUSED].append(str(student))
            return row
        new = row[self.class_list.score_column] = self._scaled(score, most)
        if old not in self.platform.no_score_yet and spreadsheet.number(old) != float(new):
            remarks[_REPLACED].append(f"{student} had {old} and gets {new}")
        return row

    def _scaled(self, score: float, most: float) -> str:
        """Full marks are not rounded: a platform may skip a grade that is over its maximum."""
        maximum = self.class_list.maximum or most
        points = maximum if score == most else round(score * maximum / most, 2)
        return f"{points:.5f}".rstrip("0").rstrip(".")

    def _about_points(self, file: Path, most: float) -> list[str]:
        maximum = self.class_list.maximum
        if not maximum:
            return [
                f"The roster does not say what the assignment is worth, so the scores in"
                f" {file.name} are out of {most:g}."
            ]
        if maximum != most:
            return [
                f"The assignment in {self.platform.name} is worth {maximum:g} points and the lab"
                f" {most:g}, so the scores in {file.name} are scaled."
            ]
        return []
