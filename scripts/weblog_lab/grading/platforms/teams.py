"""TEAMS: a file that says who is in which group."""

from collections.abc import Mapping
from pathlib import Path

from weblog_lab.grading.platforms import names
from weblog_lab.grading.platforms.class_list import (
    GROUP_COLUMNS,
    ClassList,
    StudentRow,
    Table,
    plain_id,
)
from weblog_lab.runtime.project import Problem, shown


def applied(
    file: Path, class_list: ClassList, in_gradebook: Mapping[str, str]
) -> tuple[ClassList, list[str]]:
    """Returns the class with these groups for its own, and what the instructor should know.

    The mapping gives the gradebook's title for each column that the file calls otherwise.
    """
    teams = Table.read(file, lambda table: bool(_shared_columns(table, class_list, in_gradebook)))
    group_column = teams.column(*GROUP_COLUMNS)
    shared = _shared_columns(teams, class_list, in_gradebook)
    if group_column is None or not shared:
        raise Problem(
            f"{shown(file)} needs a column Group, and one that the roster has too, such as"
            f" {class_list.table.header[class_list.id_column]}. It has: {', '.join(teams.header)}"
        )
    groups: dict[StudentRow, str] = {}
    unknown = []
    for row in ([cell.strip() for cell in row] for row in teams.rows):
        group, member = row[group_column], _member(row, shared, class_list)
        if group and member is None:
            unknown.append(", ".join(filter(None, row)))
        elif group and member and (first := groups.setdefault(member, group)) != group:
            raise Problem(f"{shown(file)} puts {member} in both {first} and {group}.")
    if not (groups or unknown):
        raise Problem(f"{shown(file)} puts nobody in a group.")
    notice = f"In {file.name}, but without a row of their own in the roster"
    notices = [f"{notice}: {'; '.join(unknown)}."] if unknown else []
    return class_list.grouped(lambda student: groups.get(student, "")), notices


def _shared_columns(
    teams: Table, class_list: ClassList, in_gradebook: Mapping[str, str]
) -> dict[int, int]:
    """Returns the roster's column for each of the file's that it has, if the file has groups."""
    group_column = teams.column(*GROUP_COLUMNS)
    if group_column is None:
        return {}
    in_roster = {
        own: class_list.table.column(in_gradebook.get(names.letters(title), title))
        for own, title in enumerate(teams.header)
        if own != group_column and names.letters(title)
    }
    shared = {own: theirs for own, theirs in in_roster.items() if theirs is not None}
    return dict(sorted(shared.items(), key=lambda pair: pair[1] != class_list.id_column))


def _member(row: list[str], shared: dict[int, int], class_list: ClassList) -> StudentRow | None:
    """Goes by the platform's id if the row has it, and else by all the shared columns."""
    given = [(theirs, _comparable(row[own])) for own, theirs in shared.items() if row[own]]
    if given and given[0][0] == class_list.id_column:
        given = given[:1]
    found = [
        student
        for student in class_list.students
        if all(_comparable(student.cells[index]) == value for index, value in given)
    ]
    return found[0] if given and len(found) == 1 else None


def _comparable(cell: str) -> str:
    return names.folded(plain_id(cell))
