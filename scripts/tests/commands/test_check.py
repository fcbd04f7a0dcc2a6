"""What make check prints, given what marking found on its two logs."""

from pathlib import Path

import pytest
from nbformat import v4

from weblog_lab.commands import check
from weblog_lab.grading.marking.diagnosis import CANNOT_TELL
from weblog_lab.grading.marking.outcome import Outcome

RIGHT = Outcome({"4d": None})
HALF = Outcome({"4d": "Wrong."}, partial={"4d": 0.5}, remarks={"4d": "Earns its share."})
FOLLOWED = Outcome({"4d": None}, remarks={"4d": "Follow-through."})
WRONG = Outcome({"4d": "Wrong."})
SLIP = Outcome({"4d": "The rule."})
UNRECORDED = Outcome({"4d": CANNOT_TELL})


@pytest.mark.parametrize(
    ("own", "other", "points", "said"),
    [
        (RIGHT, RIGHT, 3, "3 / 3 Right."),
        (HALF, HALF, 1.5, "1.5 / 3 Wrong. Earns its share."),
        (FOLLOWED, RIGHT, 3, "3 / 3 Follow-through."),
        (RIGHT, FOLLOWED, 3, "3 / 3 Follow-through."),
        (RIGHT, HALF, 1.5, "1.5 / 3 Right on your log, but not on the second log: Wrong. Earns"),
        (RIGHT, SLIP, 0, "0 / 3 Right on your log, but not on the second log: The rule."),
        (HALF, SLIP, 0, "0 / 3 Wrong. More is wrong on the second log: The rule."),
        (UNRECORDED, RIGHT, 3, "3 / 3 Right."),
        (UNRECORDED, SLIP, 0, "0 / 3 The rule."),
        (WRONG, RIGHT, 0, "0 / 3 Wrong."),
    ],
)
def test_an_exercise_gets_the_lower_of_its_two_marks(capsys, own, other, points, said):
    marks = {"grade": True, "grade_id": "4d", "points": 3}
    released = v4.new_notebook(cells=[v4.new_code_cell("", metadata={"nbgrader": marks})])
    assert check._show(released, own, other) == (points, 0)
    assert " ".join(capsys.readouterr().out.split()).startswith(f"4d {said}")


def test_the_second_logs_path_can_be_pasted_into_a_cell():
    said = check._how_to_open(Path('/home/Zoë/my "lab" \\u/second.log'))
    assert r'Lab.logsDf("/home/Zoë/my \"lab\" \\u/second.log");' in said
