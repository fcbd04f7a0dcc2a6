"""Without a platform: a folder or a zip for each student, named after them."""

from collections.abc import Iterable, Sequence

from weblog_lab.grading.platforms import names
from weblog_lab.grading.platforms.class_list import ClassList, Owners, StudentRow
from weblog_lab.grading.platforms.entrants import Entrant, one_attempt
from weblog_lab.grading.platforms.files import Entry


def entrants(entries: Iterable[Entry]) -> list[Entrant]:
    by_name: dict[str, list[Entry]] = {}
    for entry in entries:
        name = entry.name if entry.is_folder else entry.files[0].path.stem
        by_name.setdefault(name, []).append(entry)
    return [_entrant(name, versions) for name, versions in by_name.items()]


def _entrant(name: str, versions: list[Entry]) -> Entrant:
    newest = max(versions, key=lambda entry: max(file.modified for file in entry.files))
    older = [entry.name for entry in versions if entry is not newest]
    note = f"there are several submissions; graded the newest, {newest.name}"
    return Entrant(
        name,
        one_attempt(newest.contents()),
        notes=(note,) if older else (),
        unused=tuple(f"{path} is an older submission" for path in older),
    )


def owners(entrant: Entrant, class_list: ClassList, columns: Sequence[str]) -> Owners:
    """A folder may have a group's name, or a student's, or what they have in one of the columns."""

    def is_theirs(student: StudentRow) -> bool:
        cells = (class_list.cell(student, title) for title in columns)
        known_as = map(names.folded, (student.name, *student.aliases, *cells))
        return names.folded(entrant.name) in known_as

    students = list(filter(is_theirs, class_list.students))
    return class_list.student_or_group(entrant.name, students)
