"""Canvas: submissions.zip with files such as leeada_LATE_4711_90210_lab.zip, and the gradebook."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from weblog_lab.grading.platforms import names
from weblog_lab.grading.platforms.class_list import (
    ClassList,
    Owners,
    StudentRow,
    Table,
    plain_id,
    points,
)
from weblog_lab.grading.platforms.entrants import Download, Entrant, one_attempt
from weblog_lab.grading.platforms.files import Entry
from weblog_lab.grading.platforms.platform import Platform
from weblog_lab.runtime.project import Problem

# Canvas keeps letters of any script with their marks, digits and underscores.
_NAME = re.compile(r"(?:\w|[^\x00-\x7f])*")
# What follows the name: the user's id, then the file's. Graded anonymously, the user's id is
# anon_ and five letters.
_REST = re.compile(
    r"(?P<late>LATE_)?(?P<id>anon_[A-Za-z0-9]{5}|[0-9]+)_(?:[0-9]+_(?P<file>.+)|(?:text|link)\.html)"
)
# Spark lab (4711)
_COLUMN = re.compile(r"(?P<title>.*) \(\d+\)", re.DOTALL)
# The importer finds these by their place. The course's own columns follow, and then the scores.
_NAME_COLUMNS = ("Student", "Student Name", "LastName", "FirstName")
_ID_COLUMNS = ("ID", "SIS User ID", "SIS Login ID", "Integration ID", "Root Account", "Section")
_TOTAL_COLUMN = re.compile(
    r"(?:Current|Final|Override) (?:Score|Points|Grade|Status)", re.IGNORECASE
)


@dataclass(frozen=True)
class _Reading:
    """What a file's name may say: whose the file is, and what they called it."""

    name: str
    id: str
    file: str | None
    is_late: bool

    def could_be_written(self) -> bool:
        """Canvas writes names in lower case, and takes out the underscores around a number."""
        return not re.search(r"_[0-9]+_|LATE|(^|_)anon$", self.name) and self.id[0] != "0"

    def unmistakable(self) -> str:
        """Returns a name for the file that can be read in this way only."""
        file = (self.file or "text.html").replace("_", "-")
        return f"{names.letters(self.name)}_{'LATE_' if self.is_late else ''}{self.id}_1_{file}"


class Canvas(Platform):
    name = "Canvas"
    upload_encoding = "utf-8"  # Its importer does not expect a byte-order mark.
    not_to_be_graded = ("EX", "N/A")  # excused, or not set the assignment
    identifying_columns = ("ID", "SIS User ID", "SIS Login ID")
    team_columns: ClassVar = {
        "canvasuserid": "ID",
        "loginid": "SIS Login ID",
        "userid": "SIS User ID",
    }

    def has_named(self, entry: Entry) -> bool:
        return bool(_readings(entry.name))

    def is_download(self, entries: Sequence[Entry]) -> bool:
        """Canvas's names have no mark of their own, and smith_2025_03_lab.zip looks like one."""
        found = [ways for e in entries if not e.is_folder and (ways := _readings(e.name))]
        others = [e for e in entries if e.could_be_a_student and not self.has_named(e)]
        people = {(ways[0].name, tuple(way.id for way in ways)) for ways in found}
        one_name_each = len(people) == len({ids for _, ids in people})
        return bool(found) and len(found) >= len(others) and one_name_each

    def entrants(self, entries: Sequence[Entry]) -> list[Entrant]:
        return self._shared_out(entries, lambda readings: readings[:1])

    def entrants_by(self, class_list: ClassList, download: Download) -> list[Entrant]:
        """Shares the files out again, now that the gradebook can tell how to read their names."""
        return self._shared_out(download.entries, lambda ways: _likeliest(ways, class_list))

    def _shared_out(
        self, entries: Sequence[Entry], choose: Callable[[list[_Reading]], list[_Reading]]
    ) -> list[Entrant]:
        """Files go together only if both the name and the id are the same.

        A file that could be two users' is graded by itself, under an id that is neither's.
        """
        by_sender: dict[tuple[str, str], list[tuple[_Reading, Entry]]] = {}
        doubts = {}
        for entry in entries:
            readings = choose(_readings(entry.name))
            ids = " or ".join(reading.id for reading in readings)
            by_sender.setdefault((readings[0].name, ids), []).append((readings[0], entry))
            if len(readings) > 1:
                choices = " or ".join(reading.unmistakable() for reading in readings)
                doubts[ids] = f"{entry.name} can be read in several ways: rename it {choices}"
        return [
            Entrant(
                name or ids,
                one_attempt(file for read, entry in sent for file in entry.contents(read.file)),
                self.name,
                ids,
                late="late" if any(read.is_late for read, _ in sent) else "",
                doubt=doubts.get(ids, ""),
            )
            for (name, ids), sent in by_sender.items()
        ]

    def is_gradebook(self, table: Table) -> bool:
        return table.column("ID") is not None and table.column("Section") is not None

    def may_be_gradebook(self, table: Table) -> bool:
        return table.column("Section", "SIS User ID", "SIS Login ID", "ID") is not None and any(
            map(_COLUMN.fullmatch, table.header)
        )

    def class_list(self, table: Table, download: Download, wanted: str) -> ClassList:
        """Rows without an id hold points and policies."""
        table = _as_imported(table)
        ids = table.header.index("ID")
        scores = table.assignment_column(_COLUMN, wanted)
        students = tuple(
            _student(place, table, ids) for place, row in enumerate(table.rows) if row[ids]
        )
        policies = [row for row in table.rows if not row[ids]]
        policies = [row for row in policies if "Points Possible" in row[0]] or policies
        stated = [row[scores] for row in policies if re.search(r"\d", row[scores])]
        # Canvas writes two decimals, so three digits after a mark are thousands.
        maximum = points(stated[0], thousands=".,") if stated else None
        return ClassList(table, students, ids, scores, maximum)

    def owners(self, entrant: Entrant, class_list: ClassList) -> Owners:
        if entrant.doubt:
            return Owners(doubt=entrant.doubt)
        found = Owners.only(class_list.with_id(entrant.platform_id))
        group = found.students[0].group if found.students else ""
        if group and names.letters(group) == names.letters(entrant.filed_under):
            return class_list.members(group)
        return found

    def may_be_unlisted_group(self, entrant: Entrant, class_list: ClassList) -> bool:
        """Canvas names a group's files after the group, and gives them one member's id."""
        students = class_list.with_id(entrant.platform_id)
        has_name = entrant.filed_under != entrant.platform_id
        return has_name and len(students) == 1 and not _is_named(students[0], entrant.filed_under)


def _as_imported(table: Table) -> Table:
    """Returns the gradebook in the form that Canvas takes back. It would read 4,711 as user 4."""
    for titles in (_NAME_COLUMNS, ["ID"], ["Section"]):
        if table.column(*titles) is None:
            raise Problem(f"It lacks the column {titles[0]}, which Canvas needs. Export it again.")
    first = (*_NAME_COLUMNS, *_ID_COLUMNS)

    def rank(title: str) -> int:
        is_later = not title or bool(_COLUMN.fullmatch(title) or _TOTAL_COLUMN.search(title))
        return first.index(title) if title in first else len(first) + is_later

    table = table.spelled(*first).sorted(rank)
    ids = table.header.index("ID")
    rows = tuple((*row[:ids], plain_id(row[ids]), *row[ids + 1 :]) for row in table.rows)
    return replace(table, rows=rows)


def _readings(file_name: str) -> list[_Reading]:
    """Returns each way to read a file's name.

    lab_group_2_13_901_lab.zip has two: user 2 of "lab_group", and user 13 of "lab_group_2".
    """
    readings: list[_Reading] = []
    for start in [0, *(bar.end() for bar in re.finditer("_", file_name))]:
        name, rest = file_name[: max(0, start - 1)], _REST.fullmatch(file_name, start)
        if rest and _NAME.fullmatch(name):
            reading = _Reading(name, rest["id"], rest["file"], bool(rest["late"]))
            if not readings or reading.could_be_written():
                readings.append(reading)
    return readings


def _likeliest(readings: list[_Reading], class_list: ClassList) -> list[_Reading]:
    """Keeps the readings that the gradebook supports best, or all if it supports none."""
    listed = [(r, student) for r in readings for student in class_list.with_id(r.id)]
    confirmed = [r for r, student in listed if _is_named(student, r.name)]
    # The gradebook alone cannot confirm a group's name.
    return confirmed or [r for r, student in listed if not student.group] or readings


def _is_named(student: StudentRow, in_file_name: str) -> bool:
    """Of "Lee, Ada", Canvas keeps leeada or adalee, so the letters' order does not count."""
    letters = names.letters(in_file_name)
    is_own = bool(student.name) and sorted(letters) == sorted(names.letters(student.name))
    return is_own or (bool(student.group) and letters == names.letters(student.group))


def _student(place: int, table: Table, ids: int) -> StudentRow:
    """The name is "Lee, Ada", in one column or two."""
    row = table.rows[place]
    name = ", ".join(cell.strip() for cell in row[:ids])
    last, _, first = name.partition(", ")
    return StudentRow(place, row, row[ids], name, aliases=(f"{first} {last}",))
