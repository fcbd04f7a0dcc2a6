"""An exported gradebook: its table, its students and groups, and the assignment's column."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from weblog_lab.grading.platforms import names
from weblog_lab.runtime import spreadsheet
from weblog_lab.runtime.project import Problem

Row = tuple[str, ...]

GROUP_COLUMNS = ("Group", "Group Name", "Team")

_TITLE_ROWS = 20
_TOTALS = re.compile(r"\s*(?:total|sum|average|mean)s?[\W\d]*", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    """A CSV file. No row is shorter than the header."""

    file: Path
    header: Row
    rows: tuple[Row, ...]

    @classmethod
    def read(cls, file: Path, *tests: Callable[[Self], bool]) -> Self:
        """Leaves out a title above the header.

        The header is the first row with which the table passes a test, or else the first row.
        """
        rows = spreadsheet.read(file)
        tables = [cls._of(file, *rows[start:]) for start in range(len(rows[:_TITLE_ROWS]))]
        return next((table for test in tests for table in tables if test(table)), tables[0])

    @classmethod
    def _of(cls, file: Path, header: list[str], *rows: list[str]) -> Self:
        padded = ((*row, *[""] * (len(header) - len(row))) for row in rows)
        return cls(file, tuple(title.strip() for title in header), tuple(padded))

    def without_totals(self) -> Self:
        rows = (row for row in self.rows if not _TOTALS.fullmatch(" ".join(row)))
        return replace(self, rows=tuple(rows))

    def spelled(self, *titles: str) -> Self:
        """Gives these columns the exact titles by which a platform's importer knows them."""
        exact = {self.column(title): title for title in titles}
        return replace(self, header=tuple(exact.get(i, old) for i, old in enumerate(self.header)))

    def sorted(self, rank: Callable[[str], int]) -> Self:
        """Orders the columns by their titles. Those of one rank keep their order."""
        order = sorted(range(len(self.header)), key=lambda index: rank(self.header[index]))
        header, *rows = (
            (*(row[index] for index in order), *row[len(order) :])
            for row in (self.header, *self.rows)
        )
        return replace(self, header=header, rows=tuple(rows))

    def column(self, *titles: str) -> int | None:
        """Returns the first of these columns that is there, whatever its case and punctuation."""
        present = list(map(names.letters, self.header))
        return next((present.index(t) for t in map(names.letters, titles) if t in present), None)

    def assignment_column(self, form: re.Pattern[str], wanted: str, known: str = "") -> int:
        """Form finds the title in an assignment's column. Known is the download's title for it."""
        titles = {name: parts["title"] for name in self.header if (parts := form.fullmatch(name))}
        if not titles:
            raise Problem("It has no assignment. Make one on the platform, and export again.")
        found = list(titles)
        if wanted:
            exact = [name for name in titles if wanted in (name, titles[name])]
            found = exact or [name for name in titles if names.folded(wanted) in names.folded(name)]
        elif known:
            found = [name for name in titles if names.letters(titles[name]) == names.letters(known)]
            if not found:
                raise Problem(f"It has no column for {known!r}. {which_column(titles)}")
        if len(found) != 1:
            raise which_column(titles)
        return self.header.index(found[0])


@dataclass(frozen=True)
class StudentRow:
    place: int  # among the table's rows
    cells: Row
    id: str
    name: str
    aliases: tuple[str, ...] = ()  # what else the student's folder may be called
    group: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({self.id})"


@dataclass(frozen=True)
class Owners:
    """Whose rows a score belongs in. If nobody's, the doubt may say why."""

    students: tuple[StudentRow, ...] = ()
    group: str = ""
    doubt: str = ""

    @classmethod
    def only(cls, students: Sequence[StudentRow]) -> Self:
        if len(students) > 1:
            return cls(doubt=f"it fits the rows of {' and '.join(map(str, students))}")
        return cls(tuple(students))


@dataclass(frozen=True)
class ClassList:
    table: Table
    students: tuple[StudentRow, ...]
    id_column: int
    score_column: int
    maximum: float | None  # the points that the assignment is worth, if the table says

    def cell(self, student: StudentRow, title: str) -> str:
        index = self.table.column(title)
        return "" if index is None else student.cells[index].strip()

    def with_id(self, wanted: str) -> list[StudentRow]:
        return [student for student in self.students if student.id.casefold() == wanted.casefold()]

    def members(self, group: str) -> Owners:
        return Owners(tuple(student for student in self.students if student.group == group), group)

    def group_called(self, name: str) -> Owners | None:
        """Takes the name as a file has it. Returns None if no group has it."""
        groups = dict.fromkeys(student.group for student in self.students if student.group)
        alike = [g for g in groups if names.as_in_a_file_name(g) == names.as_in_a_file_name(name)]
        if len(alike) > 1:
            return Owners(doubt=f"the groups {' and '.join(alike)} look alike in a file's name")
        return self.members(alike[0]) if alike else None

    def student_or_group(self, name: str, students: Sequence[StudentRow]) -> Owners:
        """Takes the students who go by a name that may also be a group's."""
        group = self.group_called(name)
        if group and students and tuple(students) != group.students:
            return Owners(doubt=f"both a group and {students[0]} go by that name")
        return group or Owners.only(students)

    def grouped(self, group_of: Callable[[StudentRow], str]) -> Self:
        return replace(self, students=tuple(replace(s, group=group_of(s)) for s in self.students))

    def grouped_by_column(self, index: int | None) -> Self:
        return self if index is None else self.grouped(lambda s: s.cells[index].strip())


def plain_id(cell: str) -> str:
    """A table that went through pandas has 4711.0 for 4711, and a spreadsheet may show 4,711."""
    text = cell.strip()
    if re.fullmatch(r"[1-9]\d{0,2}(?:[.,'\u2019\s]\d{3})+", text):
        return re.sub(r"\D", "", text)
    return re.sub(r"^(\d+)\.00?$", r"\1", text)


def which_column(offered: Iterable[str]) -> Problem:
    listed = "".join(f"\n  {title}" for title in offered)
    return Problem(f"Say which column takes the scores, with COLUMN=... It has:{listed}")


def points(text: str, thousands: str) -> float:
    worth = spreadsheet.number(text, thousands)
    if worth is None:
        raise Problem(f"It says that the assignment is worth {text.strip()!r}, which is no number.")
    return worth
