"""Whose rows of the roster a submission's score belongs in: the right ones, or none."""

from dataclasses import dataclass, field

from weblog_lab.grading.platforms import names
from weblog_lab.grading.platforms.names import Reading
from weblog_lab.grading.platforms.platforms import BLACKBOARD, CANVAS, MOODLE, Download, Entrant
from weblog_lab.grading.platforms.sheets import Sheet, StudentRow

# Where a student's folder, as opposed to a platform's id, may find its row.
_IDENTIFYING = (
    *("ID", "SIS User ID", "SIS Login ID"),
    *("ID number", "Email address"),
    *("Username", "Student ID"),
)


@dataclass
class Owners:
    """If there are no students, the doubt may say more than that the roster lacks them."""

    students: list[StudentRow] = field(default_factory=list)
    group: str = ""
    doubt: str = ""


class Finder:
    def __init__(self, sheet: Sheet, download: Download) -> None:
        self._sheet = sheet
        folders = [entrant.filed_under for entrant in download.entrants if entrant.platform]
        # In anonymous marking, Moodle calls everyone "Participant". No two groups share a name.
        self._is_anonymous = len(folders) > 1 and len(set(folders)) == 1

    def owners(self, entrant: Entrant) -> Owners:
        if entrant.platform == CANVAS:
            return self._in_canvas(entrant)
        if entrant.platform == MOODLE:
            return self._in_moodle(entrant)
        if entrant.platform == BLACKBOARD:
            students = [] if entrant.is_group else self._by_user_name(entrant)
            return self._student_or_group(students, entrant.platform_id)
        return self._student_or_group(self._by_any_name(entrant.name), entrant.name)

    def likeliest(self, readings: list[Reading]) -> list[Reading]:
        """Keeps the readings of a Canvas file's name that the roster supports best, if any."""
        listed = [(r, student) for r in readings for student in self._by_id(r.id)]
        confirmed = [r for r, student in listed if _is_named(student, r.name)]
        # The gradebook alone cannot confirm a group's name.
        return confirmed or [r for r, student in listed if not student.group]

    def is_group_without_members(self, entrant: Entrant) -> bool:
        """Canvas names a group's files after the group, and gives them one member's id."""
        students = self._by_id(entrant.platform_id) if entrant.platform == CANVAS else []
        has_name = entrant.filed_under != entrant.platform_id
        return has_name and len(students) == 1 and not _is_named(students[0], entrant.filed_under)

    def _in_canvas(self, entrant: Entrant) -> Owners:
        if entrant.doubt:
            return Owners(doubt=entrant.doubt)
        found = _only(self._by_id(entrant.platform_id))
        group = found.students[0].group if found.students else ""
        if group and names.letters(group) == names.letters(entrant.filed_under):
            return self._members(group)
        return found

    def _in_moodle(self, entrant: Entrant) -> Owners:
        """The number in a folder's name is a group's or a participant's, so the name decides."""
        if groups := self._groups_called(entrant.filed_under):
            return self._only_group(groups)
        found = _only(self._by_id(entrant.platform_id))
        for student in found.students:
            identifier = student.cells[0].strip().removesuffix(student.id)
            is_hidden = names.letters(identifier) == names.letters(entrant.filed_under)
            if not (
                is_hidden or self._is_anonymous or names.mentions(entrant.filed_under, student.name)
            ):
                return Owners(doubt=f"no group has that name, and that number is {student.name}'s")
        return found

    def _student_or_group(self, students: list[StudentRow], name: str) -> Owners:
        groups = self._groups_called(name)
        if not groups:
            return _only(students)
        found = self._only_group(groups)
        if students and students != found.students:
            return Owners(doubt=f"both a group and {students[0]} go by that name")
        return found

    def _by_id(self, wanted: str) -> list[StudentRow]:
        return [s for s in self._sheet.students if s.id.casefold() == wanted.casefold()]

    def _by_user_name(self, entrant: Entrant) -> list[StudentRow]:
        """Excel drops the zeros at the start of a number, so 007 may stand there as 7."""
        user = entrant.platform_id
        if (exact := self._by_id(user)) or not user.isdigit():
            return exact
        shortened = self._by_id(user.lstrip("0"))
        return [s for s in shortened if names.mentions(entrant.filed_under, s.name)]

    def _by_any_name(self, name: str) -> list[StudentRow]:
        return [s for s in self._sheet.students if names.folded(name) in self._all_names(s)]

    def _all_names(self, student: StudentRow) -> set[str]:
        found = {student.name, *(self._sheet.cell(student, title) for title in _IDENTIFYING)}
        if self._sheet.platform == CANVAS:
            last, _, first = student.name.partition(", ")
            found.add(f"{first} {last}")
        return set(map(names.folded, found))

    def _groups_called(self, name: str) -> list[str]:
        groups = dict.fromkeys(student.group for student in self._sheet.students if student.group)
        return [g for g in groups if names.as_in_a_file_name(g) == names.as_in_a_file_name(name)]

    def _only_group(self, groups: list[str]) -> Owners:
        if len(groups) > 1:
            return Owners(doubt=f"the groups {' and '.join(groups)} look alike in a file's name")
        return self._members(groups[0])

    def _members(self, group: str) -> Owners:
        return Owners([s for s in self._sheet.students if s.group == group], group)


def _only(students: list[StudentRow]) -> Owners:
    if len(students) > 1:
        return Owners(doubt=f"it fits the rows of {' and '.join(map(str, students))}")
    return Owners(students)


def _is_named(student: StudentRow, in_file_name: str) -> bool:
    own = filter(None, (student.name, student.group))
    return names.letters(in_file_name) in map(names.letters, own)
