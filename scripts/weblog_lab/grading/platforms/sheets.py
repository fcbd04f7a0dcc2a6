"""What each platform's exported gradebook says: its students, and the assignment's column."""

import re
from dataclasses import dataclass
from pathlib import Path

from weblog_lab.grading.platforms import names
from weblog_lab.grading.platforms.platforms import BLACKBOARD, CANVAS, MOODLE, Download
from weblog_lab.runtime import spreadsheet
from weblog_lab.runtime.project import Problem, shown

Row = list[str]

# Spark lab (4711)
_CANVAS_COLUMN = re.compile(r"(?P<title>.*) \(\d+\)", re.DOTALL)
# Spark lab [Total Pts: 26 Score] |4711. The title may have brackets of its own.
_BLACKBOARD_COLUMN = re.compile(
    r"(?P<title>.*?)\s*(?:\[(?P<label>[^\[\]:]*):(?P<worth>[^\[\]]*)\])?\s*\|\s*\d+", re.DOTALL
)
_BLACKBOARD_WORTH = re.compile(r"(?P<bound>\D*?)\s*(?P<points>\d(?:.*\d)?)\s*(?P<display>\D*)")


@dataclass(eq=False)
class StudentRow:
    cells: Row
    id: str
    name: str
    group: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({self.id})"


@dataclass
class Sheet:
    platform: str
    header: Row
    rows: list[Row]
    students: list[StudentRow]
    id_column: int
    score_column: int
    maximum: float | None  # the points that the assignment is worth, if the sheet says

    def cell(self, student: StudentRow, *titles: str) -> str:
        """Returns what a student has in the first of these columns that the sheet has."""
        index = column(self.header, *titles)
        return "" if index is None else student.cells[index].strip()


def column(header: Row, *titles: str) -> int | None:
    """Returns the first of these columns that is there, whatever its case and punctuation."""
    present = list(map(names.letters, header))
    return next((present.index(t) for t in map(names.letters, titles) if t in present), None)


def plain_id(cell: str) -> str:
    """A table that went through pandas has 4711.0 for 4711."""
    return re.sub(r"^(\d+)\.0$", r"\1", cell.strip())


def read(file: Path, download: Download, wanted: str) -> Sheet:
    """Reads a gradebook. Wanted names the column for the scores, or is empty."""
    header, *rows = spreadsheet.read(file)
    header = [title.strip() for title in header]
    rows = [row + [""] * (len(header) - len(row)) for row in rows]
    platform = _platform(header, rows)
    if platform is None:
        raise Problem(
            f"{shown(file)} is no gradebook of Canvas or Blackboard, and no grading worksheet of"
            f" Moodle. Its first row starts with: {', '.join(header[:5])}"
        )
    if download.platform not in ("", platform):
        raise Problem(
            f"{shown(file)} is from {platform}, but the submissions are from {download.platform}."
        )
    if not rows:
        raise Problem(f"{shown(file)} lists no students.")
    try:
        if platform == CANVAS:
            return _canvas(header, rows, wanted)
        if platform == BLACKBOARD:
            return _blackboard(header, rows, wanted, download.assignment)
        if not wanted:
            _require_same_activity(file.stem, download.name)
        return _moodle(header, rows, wanted)
    except Problem as problem:
        raise Problem(f"Cannot use {shown(file)}. {problem}") from None


def _platform(header: Row, rows: list[Row]) -> str | None:
    if len(header) < 3:
        return None
    if column(header[1:3], "ID") is not None and column(header, "Section") is not None:
        return CANVAS
    if any(map(_BLACKBOARD_COLUMN.fullmatch, header)):
        return BLACKBOARD
    has_participants = rows and all(re.fullmatch(r"\D+\d+", row[0].strip()) for row in rows)
    if column(header, "Identifier") == 0 or has_participants:
        return MOODLE
    return None if column(header, "Username") is None else BLACKBOARD


def _canvas(header: Row, rows: list[Row], wanted: str) -> Sheet:
    """The name is "Lee, Ada", in one column or two. Rows without an id hold points and policies."""
    ids = column(header, "ID") or 1
    scores = _assignment_column(header, _CANVAS_COLUMN, wanted)
    students = [
        StudentRow(row, plain_id(row[ids]), ", ".join(cell.strip() for cell in row[:ids]))
        for row in rows
        if row[ids].strip()
    ]
    stated = [row[scores] for row in rows if not row[ids].strip() and re.search(r"\d", row[scores])]
    # Canvas writes two decimals, so three digits after a mark are thousands.
    maximum = _points(stated[0], thousands=".,") if stated else None
    return Sheet(CANVAS, header, rows, students, ids, scores, maximum)


def _moodle(header: Row, rows: list[Row], wanted: str) -> Sheet:
    """The id is "Participant 4711" in the teacher's language. The maximum follows the grade."""
    scores = column(header, wanted or "Grade")
    if scores is None:
        raise _which_column(header)
    name = 0 if column(header, "Status") == 1 else 1  # Anonymous marking leaves the names out.
    students = [
        StudentRow(row, number[0], row[name].strip())
        for row in rows
        if (number := re.search(r"\d+$", row[0].strip()))
    ]
    following = {c.strip() for s in students for c in s.cells[scores + 1 : scores + 2]} - {""}
    # Moodle writes up to five decimals and no mark between thousands. A scale has a step a line.
    steps = sorted(cell for cell in following if not re.fullmatch(r"\d+([.,\u066b]\d+)?", cell))
    if steps or column(header, "Scale") is not None:
        raise Problem(
            f"The column after {header[scores]!r} should hold the maximum grade, but has"
            f" {min(steps or following, default='')!r}. If the assignment grades on a scale, set its"
            " grade type to Point."
        )
    maxima = {_points(cell, thousands="") for cell in following}
    if len(maxima) > 1:
        raise Problem(f"Its rows disagree on the maximum grade: {', '.join(sorted(following))}.")
    return Sheet(MOODLE, header, rows, students, 0, scores, maxima.pop() if maxima else None)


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


def _blackboard(header: Row, rows: list[Row], wanted: str, assignment: str) -> Sheet:
    ids = column(header, "Username")
    ids = 2 if ids is None else ids
    scores = _assignment_column(header, _BLACKBOARD_COLUMN, wanted, assignment)
    students = [
        StudentRow(row, row[ids].strip(), f"{row[1].strip()} {row[0].strip()}".strip())
        for row in rows
        if row[ids].strip()
    ]
    maximum = _blackboard_maximum(header[scores], wanted)
    return Sheet(BLACKBOARD, header, rows, students, ids, scores, maximum)


def _blackboard_maximum(title: str, wanted: str) -> float | None:
    """Reads [Total Pts: 26 Score]. A Percentage or a Letter would take our points for its own."""
    parts = _BLACKBOARD_COLUMN.fullmatch(title)
    worth = _BLACKBOARD_WORTH.fullmatch(parts["worth"] or "") if parts else None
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
    return _points(worth["points"], thousands=",")


def _assignment_column(header: Row, form: re.Pattern[str], wanted: str, known: str = "") -> int:
    """Known is the assignment's title, if the download gives it."""
    titles = {name: parts["title"] for name in header if (parts := form.fullmatch(name))}
    if not titles:
        raise Problem("It has no assignment. Make one on the platform, and export again.")
    found = list(titles)
    if wanted:
        exact = [name for name in titles if wanted in (name, titles[name])]
        found = exact or [name for name in titles if names.folded(wanted) in names.folded(name)]
    elif known:
        found = [name for name in titles if names.letters(titles[name]) == names.letters(known)]
        if not found:
            raise Problem(f"It has no column for {known!r}. {_which_column(list(titles))}")
    if len(found) != 1:
        raise _which_column(list(titles))
    return header.index(found[0])


def _which_column(offered: Row) -> Problem:
    listed = "".join(f"\n  {title}" for title in offered)
    return Problem(f"Say which column takes the scores, with COLUMN=... It has:{listed}")


def _points(text: str, thousands: str) -> float:
    points = spreadsheet.number(text, thousands)
    if points is None:
        raise Problem(f"It says that the assignment is worth {text.strip()!r}, which is no number.")
    return points
