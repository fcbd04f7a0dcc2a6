"""Blackboard: "Assignment File Download" with its attempts and receipts, and the Grade Center."""

import contextlib
import re
from collections.abc import Sequence

from weblog_lab.grading.platforms import names
from weblog_lab.grading.platforms.class_list import (
    ClassList,
    Owners,
    Row,
    StudentRow,
    Table,
    plain_id,
    points,
)
from weblog_lab.grading.platforms.entrants import Attempt, Download, Entrant, local_time
from weblog_lab.grading.platforms.files import Entry, File
from weblog_lab.grading.platforms.platform import Platform
from weblog_lab.runtime.project import Problem

# Spark lab_alovelace_attempt_2025-03-05-23-10-07_lab.zip, and a receipt that ends in 07.txt
_NAME = re.compile(
    r"(?P<prefix>.+?_.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt)"
)
_RECEIPT_BYTES = 1 << 20
# Spark lab [Total Pts: 26 Score] |4711. The title may have brackets of its own.
_COLUMN = re.compile(
    r"(?P<title>.*?)\s*(?:\[(?P<label>[^\[\]:]*):(?P<worth>[^\[\]]*)\])?\s*\|\s*\d+", re.DOTALL
)
_WORTH = re.compile(r"(?P<bound>\D*?)\s*(?P<points>\d(?:.*\d)?)\s*(?P<display>\D*)")

# One sender's entries, each with the parts of its name.
_Sent = list[tuple[re.Match[str], Entry]]


class Blackboard(Platform):
    name = "Blackboard"
    no_score_yet = (*Platform.no_score_yet, "Needs Grading", "In Progress")
    identifying_columns = ("Username", "Student ID")

    def has_named(self, entry: Entry) -> bool:
        return _NAME.fullmatch(entry.name) is not None

    def entrants(self, entries: Sequence[Entry]) -> list[Entrant]:
        by_prefix = _by_prefix(entries)
        title = _shared_title(list(by_prefix))
        return [self._sender(prefix, sent, title) for prefix, sent in by_prefix.items()]

    def _sender(self, prefix: str, sent: _Sent, likely_title: str) -> Entrant:
        """Finds the user name in Spark lab_alovelace. A group has its name there instead.

        A receipt starts with "Name: Ada Lovelace (alovelace)" and "Assignment: Spark lab".
        """
        lines = f"{_receipt(sent)}\n".split("\n")
        sender, title, *_ = [line.partition(":")[2].strip() for line in lines]
        person = re.fullmatch(r"(.*) \((.+)\)", sender)
        if person and prefix.endswith(f"_{person[2]}"):
            return Entrant(person[1], _attempts(sent), self.name, person[2])
        user = prefix.removeprefix(f"{title}_" if prefix.startswith(f"{title}_") else likely_title)
        is_group = names.letters(sender) == names.letters(user)
        return Entrant(user, _attempts(sent), self.name, user, is_group=is_group)

    def is_gradebook(self, table: Table) -> bool:
        return any(map(_COLUMN.fullmatch, table.header))

    def may_be_gradebook(self, table: Table) -> bool:
        return table.column("Username") is not None

    def class_list(self, table: Table, download: Download, wanted: str) -> ClassList:
        table = table.spelled("Username")
        ids, name_columns = _columns_of_id_and_names(table)
        scores = table.assignment_column(_COLUMN, wanted, _assignment(download))

        def name_in(row: Row) -> str:
            return " ".join(row[index].strip() for index in name_columns).strip()

        students = tuple(
            StudentRow(place, row, row[ids].strip(), name_in(row))
            for place, row in enumerate(table.rows)
            if row[ids].strip()
        )
        return ClassList(table, students, ids, scores, _maximum(table.header[scores], wanted))

    def owners(self, entrant: Entrant, class_list: ClassList) -> Owners:
        students = [] if entrant.is_group else _with_user_name(entrant, class_list)
        return class_list.student_or_group(entrant.platform_id, students)

    def uploaded_id(self, entrant: Entrant, student: StudentRow) -> str | None:
        """Gives a user name back the form that it had before Excel took it for a number."""
        return entrant.platform_id if _is_as_a_number(student, entrant.platform_id) else None


def _columns_of_id_and_names(table: Table) -> tuple[int, list[int]]:
    """In another language, the first three are the last name, the first name and the user name."""
    ids = table.column("Username")
    found = [i for i in map(table.column, ("First Name", "Last Name")) if i is not None]
    if ids is not None:
        return ids, found or ([1, 0] if ids == 2 else [ids])
    if found or any(map(_COLUMN.fullmatch, table.header[:3])):
        raise Problem("It has no column Username, which Blackboard needs. Export it again.")
    return 2, [1, 0]


def _by_prefix(entries: Sequence[Entry]) -> dict[str, _Sent]:
    """A prefix is the assignment's title and the user's name."""
    found: dict[str, _Sent] = {}
    for entry in entries:
        if parts := _NAME.fullmatch(entry.name):
            found.setdefault(parts["prefix"], []).append((parts, entry))
    return dict(sorted(found.items()))


def _shared_title(prefixes: list[str]) -> str:
    """Both the title and a user name may hold underscores, but all students share the title."""
    title = prefixes[0]
    while title:
        title = title.rpartition("_")[0]
        if all(prefix.startswith(f"{title}_") for prefix in prefixes):
            return f"{title}_"
    return ""


def _assignment(download: Download) -> str:
    """Returns the title that the files have, if any are Blackboard's."""
    if not download.on_platform:
        return ""
    last_prefix = max(_by_prefix(download.entries))
    return last_prefix.removesuffix(f"_{download.on_platform[-1].platform_id}")


def _receipt(sent: _Sent) -> str:
    for parts, entry in reversed(sent):
        if parts["file"] is None:
            with contextlib.suppress(Problem):
                return entry.files[0].read(_RECEIPT_BYTES).decode(errors="replace")
    return ""


def _attempts(sent: _Sent) -> tuple[Attempt, ...]:
    by_time: dict[str, list[File]] = {}
    for parts, entry in sent:
        if parts["file"] is not None:
            by_time.setdefault(parts["time"], []).extend(entry.contents(parts["file"]))
    return tuple(
        Attempt(tuple(by_time[time]), local_time(time, "%Y-%m-%d-%H-%M-%S"))
        for time in sorted(by_time, reverse=True)
    )


def _maximum(title: str, wanted: str) -> float | None:
    """Reads [Total Pts: 26 Score]. A Percentage or a Letter would take our points for its own."""
    parts = _COLUMN.fullmatch(title)
    worth = _WORTH.fullmatch(parts["worth"] or "") if parts else None
    if parts is None or worth is None:
        return None
    display, is_english = worth["display"].strip(), names.folded(parts["label"]) == "total pts"
    if worth["bound"].strip():
        raise Problem(f"Blackboard calculates the column {title!r}, so it takes no scores.")
    if names.folded(display) not in ("", "score") and (is_english or wanted != title):
        advice = "Set its primary display to Score, and export again."
        if not is_english:
            advice += " If that is your language's word for Score, give its whole name as COLUMN."
        raise Problem(f"The column {title!r} shows {display}, not a Score. {advice}")
    if not is_english and re.fullmatch(r"\d+[.,]\d{3}", worth["points"]):
        raise Problem(f"{worth['points']} points can be read in two ways. Export it in English.")
    return points(worth["points"], thousands=",")


def _with_user_name(entrant: Entrant, class_list: ClassList) -> list[StudentRow]:
    user = entrant.platform_id
    changed = (student for student in class_list.students if _is_as_a_number(student, user))
    return class_list.with_id(user) or [
        student for student in changed if names.mentions(entrant.filed_under, student.name)
    ]


def _is_as_a_number(student: StudentRow, user: str) -> bool:
    """Excel turns the user name 007 into 7, and may turn 4711 into 4,711."""
    return user.isdigit() and plain_id(student.id) == user.lstrip("0")
