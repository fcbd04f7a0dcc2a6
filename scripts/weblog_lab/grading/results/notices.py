"""What the instructor should look into before giving the grades out."""

from collections import Counter

from weblog_lab.grading.results.marks import Result
from weblog_lab.runtime import selection


def _solved_by_nobody(students: list[Result], handed_in: set[str]) -> list[str]:
    numbers = set(map(selection.number, handed_in))
    marks = [mark for student in students for mark in student.marks if mark.most]
    solved = {mark.exercise for mark in marks if mark.score >= mark.most or mark.is_by_hand}
    unsolved = dict.fromkeys(mark.exercise for mark in marks if mark.exercise not in solved)
    return [exercise for exercise in unsolved if selection.number(exercise) in numbers]


def about(students: list[Result], parts: list[str]) -> list[str]:
    handed_in = {part for student in students for part in student.parts_handed_in}
    notices = []
    if missing := [selection.number(part) for part in parts if part not in handed_in]:
        word = "parts" if missing[1:] else "part"
        notice = f"Nobody handed in {word} {selection.text(missing)}."
        if handed_in:
            rest = selection.text(map(selection.number, handed_in))
            notice += f" If the class was not set that work, grade again with PARTS={rest}."
        notices.append(notice)
    if unsolved := _solved_by_nobody(students, handed_in):
        notices.append(
            f"Nobody got {', '.join(unsolved)} right. To rule out a fault in the log or a check,"
            " grade the notebooks in the course's source folder as a submission."
        )
    notices += [
        f"Not all that {student.entrant} handed in could be used: {'; '.join(student.unusable)}."
        for student in students
        if student.unusable
    ]
    plain = [student.name for student in students if not student.entrant.platform]
    spellings = Counter(name.casefold() for name in plain)
    if alike := [name for name in plain if spellings[name.casefold()] > 1]:
        notices.append(f"Graded as different students, though named alike: {', '.join(alike)}.")
    if untimed := [student.name for student in students if student.escapes_due_date]:
        notices.append(
            "The course has a due date, but no time of submission is known, and so no penalty is"
            f" given, for: {'; '.join(untimed)}."
        )
    if failed := [student.name for student in students if student.score is None]:
        notices.append(f"Not graded, and left without a score: {'; '.join(failed)}.")
    return notices
