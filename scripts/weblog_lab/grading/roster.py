"""ROSTER: the gradebook or grading worksheet that a platform exported, and its filled-in copy."""

import csv
import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from weblog_lab.grading import platforms
from weblog_lab.grading.platforms import BLACKBOARD, CANVAS, MOODLE, Download, Entrant
from weblog_lab.runtime import spreadsheet
from weblog_lab.runtime.project import Problem, replacing, shown

Row = list[str]

# Canvas writes "Spark lab (4711)", and Blackboard "Spark lab [Total Pts: 26 Score] |4711".
_SCORE_COLUMN = {CANVAS: re.compile(r".* \(\d+\)"), BLACKBOARD: re.compile(r".*\|\s*\d+")}
# Where a student's folder, as opposed to a platform's id, may find its row.
_IDENTIFYING = {
    *("Student", "ID", "SIS User ID", "SIS Login ID"),
    *("Full name", "ID number", "Email address"),
    *("Username", "Student ID"),
}
_MOODLE_TIMES = [
    "%A, %d %B %Y, %I:%M %p",
    "%A, %B %d, %Y, %I:%M %p",
    "%A, %d %B %Y, %H:%M",
]


@dataclass
class Roster:
    file: Path
    platform: str
    header: Row
    rows: list[Row]
    score_column: int

    @property
    def id_column(self) -> int:
        if self.platform == CANVAS:
            return self.header.index("ID")
        if self.platform == BLACKBOARD:
            return self.header.index("Username") if "Username" in self.header else 2
        return 0

    def students(self) -> list[Row]:
        """Leaves out the rows in which Canvas keeps the points and the posting policy."""
        return [row for row in self.rows if self.id_of(row)]

    def id_of(self, row: Row) -> str:
        cell = row[self.id_column].strip()
        # Moodle writes "Participant 4711", in the teacher's language.
        return re.sub(r"^\D*", "", cell) if self.platform == MOODLE else cell

    def name_of(self, row: Row) -> str:
        if self.platform == BLACKBOARD:
            return f"{row[1]} {row[0]}".strip()
        if self.platform == CANVAS:
            # "Lee, Ada", in one column or in two
            return ", ".join(cell.strip() for cell in row[: self.id_column])
        is_anonymous = self.header[1] == "Status"
        return row[0 if is_anonymous else 1].strip()

    def _cell(self, row: Row, column: str) -> str:
        return row[self.header.index(column)].strip() if column in self.header else ""

    def row_of(self, entrant: Entrant) -> Row | None:
        """Returns the one row of a student. Namesakes without an id have none."""
        students = self.students()
        if entrant.platform:
            wanted = entrant.platform_id.casefold()
            found = [row for row in students if self.id_of(row).casefold() == wanted]
            if not found and wanted.isdigit():
                # Excel drops the zeros at the start of a number.
                found = [row for row in students if self.id_of(row) == wanted.lstrip("0")]
        else:
            found = [row for row in students if entrant.name.casefold() in self._names(row)]
        return found[0] if len(found) == 1 else None

    def _names(self, row: Row) -> set[str]:
        names = {self.name_of(row), *(self._cell(row, column) for column in _IDENTIFYING)}
        if self.platform == CANVAS:
            last, _, first = self.name_of(row).partition(", ")
            names.add(f"{first} {last}")
        return {name.casefold() for name in names}

    def describe(self, entrant: Entrant) -> None:
        """Adds what only the roster knows: Canvas's full name, and Moodle's time and lateness."""
        row = self.row_of(entrant)
        if row is None or not entrant.platform:
            return
        entrant.name = self.name_of(row) or entrant.name
        if self.platform == MOODLE:
            # "Submitted for grading - 2 days 3 hours late - Graded"
            status = self._cell(row, "Status").split(" - ")
            entrant.late = next((part.strip() for part in status if part.endswith(" late")), "")
            entrant.attempts[0].time = _moodle_time(self._cell(row, "Last modified (submission)"))

    def maximum(self) -> float | None:
        """Returns the points that the platform's assignment is worth, if the roster says."""
        if self.platform == BLACKBOARD:
            stated = re.search(r"\[[^\]:]*:\D*([\d.,]+)[^\]]*\]", self.header[self.score_column])
            return _number(stated[1]) if stated else None
        if self.platform == CANVAS:
            cells = [row[self.score_column] for row in self.rows if not self.id_of(row)]
        else:
            cells = [cell for row in self.rows for cell in row[self.score_column + 1 :][:1]]
        return next(filter(None, map(_number, cells)), None)

    def write(
        self, file: Path, scores: list[tuple[Entrant, float | None]], most: float
    ) -> list[str]:
        """Writes the roster with the scores, and returns what the instructor should know of it."""
        scale = (self.maximum() or most) / most
        claims: dict[int, list[tuple[Entrant, float | None]]] = {}
        strangers = []
        for entrant, score in scores:
            if (row := self.row_of(entrant)) is None:
                strangers.append(_described(entrant))
            else:
                claims.setdefault(id(row), []).append((entrant, score))
        absent = []
        for row in self.students():
            claimants = claims.get(id(row), [])
            if not claimants:
                absent.append(f"{self.name_of(row)} ({self.id_of(row)})")
            elif len(claimants) > 1:
                strangers += [_described(entrant) for entrant, _ in claimants]
            else:
                self._fill(row, *claimants[0], scale)
        with replacing(file) as fresh, fresh.open("w", encoding="utf-8-sig", newline="") as out:
            csv.writer(out).writerows([self.header, *self.rows])

        notices = []
        if self.maximum() is None:
            notices.append(
                f"The roster does not say what the assignment is worth, so the scores in"
                f" {file.name} are out of {most:g}."
            )
        elif scale != 1:
            notices.append(
                f"The assignment in {self.platform} is worth {scale * most:g} points and the lab"
                f" {most:g}, so the scores in {file.name} are scaled."
            )
        if strangers:
            notices.append(
                f"Handed in, but without a row of their own in the roster, and so not in"
                f" {file.name}: {'; '.join(strangers)}."
            )
        if absent:
            notices.append(
                f"In the roster, but handed nothing in, so their rows are unchanged:"
                f" {'; '.join(absent)}."
            )
        return notices

    def _fill(self, row: Row, entrant: Entrant, score: float | None, scale: float) -> None:
        if score is not None:
            row[self.score_column] = f"{round(score * scale, 2):g}"
        if entrant.platform == BLACKBOARD and entrant.platform_id.isdigit():
            row[self.id_column] = entrant.platform_id


def read(file: Path, download: Download, column: str) -> Roster:
    """Reads a roster, and finds the column for the scores. The column's name may be empty."""
    header, *rows = spreadsheet.read(file)
    rows = [row + [""] * (len(header) - len(row)) for row in rows]
    platform = _platform(header, rows)
    if platform is None:
        raise Problem(
            f"{shown(file)} is no gradebook of Canvas or Blackboard, and no grading worksheet of"
            f" Moodle. Its first columns are: {', '.join(header[:5])}"
        )
    if download.platform not in ("", platform):
        raise Problem(
            f"{shown(file)} is from {platform}, but the submissions are from {download.platform}."
        )
    roster = Roster(file, platform, header, rows, _score_column(header, platform, download, column))
    if platform == MOODLE and "Scale" in header:
        raise Problem(f"{shown(file)} grades on a scale. Set the assignment's grade type to Point.")
    return roster


def _platform(header: Row, rows: list[Row]) -> str | None:
    if len(header) < 3:
        return None
    if "ID" in header[1:3] and "Section" in header:
        return CANVAS
    if "Username" in header or any(map(_SCORE_COLUMN[BLACKBOARD].fullmatch, header)):
        return BLACKBOARD
    has_participants = rows and all(re.fullmatch(r"\D+ ?\d+", row[0]) for row in rows)
    return MOODLE if header[0] == "Identifier" or has_participants else None


def _score_column(header: Row, platform: str, download: Download, wanted: str) -> int:
    if platform == MOODLE:
        names = [name for name in header if name == (wanted or "Grade")]
        offered = header
    else:
        names = offered = list(filter(_SCORE_COLUMN[platform].fullmatch, header))
        title = wanted or download.assignment
        exact = [name for name in offered if title in (name, re.split(r" \[| \(\d+\)$", name)[0])]
        if exact:
            names = exact
        elif wanted:
            names = [name for name in offered if wanted.casefold() in name.casefold()]
    if not offered:
        raise Problem(f"The roster has no assignment. Make one in {platform}, and export again.")
    if len(names) != 1:
        raise Problem(
            "Say which column of the roster takes the scores, with COLUMN=... It has:\n  "
            + "\n  ".join(offered)
        )
    return header.index(names[0])


def _described(entrant: Entrant) -> str:
    return f"{entrant.name} ({entrant.platform_id})" if entrant.platform else entrant.name


def _number(text: str) -> float | None:
    """Reads 26.00, 26,00 and 1,000.00."""
    text = text.strip()
    text = re.sub(r",(?=\d{3}(\D|$))", "", text).replace(",", ".")
    return float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else None


def _moodle_time(text: str) -> datetime | None:
    for pattern in _MOODLE_TIMES:
        try:
            return platforms.in_utc(datetime.strptime(" ".join(text.split()), pattern))
        except ValueError:
            continue
    return None
