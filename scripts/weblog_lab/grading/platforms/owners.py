"""Whose rows of the roster a submission's score belongs in: the right ones, or none."""

from collections.abc import Sequence
from dataclasses import dataclass

from weblog_lab.grading.platforms import names
from weblog_lab.grading.platforms.class_list import ClassList, StudentRow


@dataclass(frozen=True)
class Owners:
    """If there are no students, the doubt may say more than that the roster lacks them."""

    students: tuple[StudentRow, ...] = ()
    group: str = ""
    doubt: str = ""


def only(students: Sequence[StudentRow]) -> Owners:
    if len(students) > 1:
        return Owners(doubt=f"it fits the rows of {' and '.join(map(str, students))}")
    return Owners(tuple(students))


def members(class_list: ClassList, group: str) -> Owners:
    return Owners(tuple(s for s in class_list.students if s.group == group), group)


def group_called(class_list: ClassList, name: str) -> Owners | None:
    """Takes the name as a file has it. Returns None if no group has it."""
    groups = dict.fromkeys(student.group for student in class_list.students if student.group)
    alike = [g for g in groups if names.as_in_a_file_name(g) == names.as_in_a_file_name(name)]
    if len(alike) > 1:
        return Owners(doubt=f"the groups {' and '.join(alike)} look alike in a file's name")
    return members(class_list, alike[0]) if alike else None


def student_or_group(class_list: ClassList, name: str, students: Sequence[StudentRow]) -> Owners:
    """Takes the students who go by a name that may also be a group's."""
    group = group_called(class_list, name)
    if group is None:
        return only(students)
    if students and tuple(students) != group.students:
        return Owners(doubt=f"both a group and {students[0]} go by that name")
    return group
