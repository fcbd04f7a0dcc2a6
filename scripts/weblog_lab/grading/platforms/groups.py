"""Who is in which group: by a column of the roster, or by the file TEAMS."""

from pathlib import Path

from weblog_lab.grading.platforms import names, sheets
from weblog_lab.grading.platforms.platforms import MOODLE, Download
from weblog_lab.grading.platforms.sheets import Row, Sheet, StudentRow
from weblog_lab.runtime import spreadsheet
from weblog_lab.runtime.project import Problem, shown

_GROUP_COLUMNS = ("Group", "Group Name", "Team")
# The columns of Canvas's export of a group set, and what its gradebook calls them.
_IN_GRADEBOOK = {"canvasuserid": "ID", "loginid": "SIS Login ID", "userid": "SIS User ID"}


def take_from_roster(sheet: Sheet, download: Download) -> None:
    index = sheets.column(sheet.header, *_GROUP_COLUMNS)
    if index is None and sheet.platform == MOODLE:
        index = _column_of_folder_names(sheet, download)
    if index is not None:
        for student in sheet.students:
            student.group = student.cells[index].strip()


def _column_of_folder_names(sheet: Sheet, download: Download) -> int | None:
    """Finds Moodle's Group column in any language: the folders are named after it."""
    folders = {names.as_in_a_file_name(e.filed_under) for e in download.entrants if e.platform}

    def folders_named(index: int) -> int:
        return len(folders & {names.as_in_a_file_name(s.cells[index]) for s in sheet.students})

    full_name = 1
    best = max(range(full_name, sheet.score_column), key=folders_named, default=full_name)
    return None if best == full_name else best


def take_from_file(sheet: Sheet, file: Path) -> list[str]:
    """Replaces the roster's own groups, and returns what the instructor should know."""
    header, *rows = spreadsheet.read(file)
    group_column = sheets.column(header, *_GROUP_COLUMNS)
    shared = _shared_columns(header, sheet, group_column)
    if group_column is None or not shared:
        raise Problem(
            f"{shown(file)} needs a column Group, and one that the roster has too, such as"
            f" {sheet.header[sheet.id_column]}. It has: {', '.join(header)}"
        )
    for student in sheet.students:
        student.group = ""
    unknown = []
    for row in ([cell.strip() for cell in row] + [""] * len(header) for row in rows):
        group, member = row[group_column], _member(row, shared, sheet)
        if group and member is None:
            unknown.append(", ".join(filter(None, row)))
        elif group and member:
            if member.group not in ("", group):
                raise Problem(f"{shown(file)} puts {member} in both {member.group} and {group}.")
            member.group = group
    if not unknown:
        return []
    return [f"In {file.name}, but without a row of their own in the roster: {'; '.join(unknown)}."]


def _shared_columns(header: Row, sheet: Sheet, group_column: int | None) -> dict[int, int]:
    """Returns the roster's column for each of the file's that it has."""
    in_roster = {
        own: sheets.column(sheet.header, _IN_GRADEBOOK.get(names.letters(title), title))
        for own, title in enumerate(header)
        if own != group_column and names.letters(title)
    }
    shared = {own: theirs for own, theirs in in_roster.items() if theirs is not None}
    return dict(sorted(shared.items(), key=lambda pair: pair[1] != sheet.id_column))


def _member(row: Row, shared: dict[int, int], sheet: Sheet) -> StudentRow | None:
    """Goes by the platform's id if the row has it, and else by all the shared columns."""
    given = [(theirs, _comparable(row[own])) for own, theirs in shared.items() if row[own]]
    if given and given[0][0] == sheet.id_column:
        given = given[:1]
    found = [
        student
        for student in sheet.students
        if all(_comparable(student.cells[index]) == value for index, value in given)
    ]
    return found[0] if given and len(found) == 1 else None


def _comparable(cell: str) -> str:
    return names.folded(sheets.plain_id(cell))
