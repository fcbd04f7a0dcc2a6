"""What make check prints, given what marking found on its two logs."""

import pytest
from nbformat import v4

from weblog_lab.commands import check
from weblog_lab.grading.marking.outcome import Outcome

RIGHT = Outcome({"4d": None})
HALF = Outcome({"4d": "Wrong."}, partial={"4d": 0.5}, remarks={"4d": "Earns its share."})
FOLLOWED = Outcome({"4d": None}, remarks={"4d": "Follow-through."})
WRONG = Outcome({"4d": "Wrong."})


@pytest.mark.parametrize(
    ("own", "other", "points", "said"),
    [
        (RIGHT, RIGHT, 3, "3 / 3 Right."),
        (HALF, HALF, 1.5, "1.5 / 3 Wrong. Earns its share."),
        (FOLLOWED, RIGHT, 3, "3 / 3 Follow-through."),
        (RIGHT, FOLLOWED, 3, "3 / 3 Follow-through."),
        (RIGHT, HALF, 1.5, "1.5 / 3 Right on your log, wrong on another."),
        (HALF, WRONG, 0, "0 / 3 Wrong. Right on your log, wrong on another."),
        (WRONG, RIGHT, 0, "0 / 3 Wrong."),
    ],
)
def test_an_exercise_gets_the_lower_of_its_two_marks(capsys, own, other, points, said):
    marks = {"grade": True, "grade_id": "4d", "points": 3}
    released = v4.new_notebook(cells=[v4.new_code_cell("", metadata={"nbgrader": marks})])
    assert check._show(released, own, other) == (points, 0)
    assert " ".join(capsys.readouterr().out.split()).startswith(f"4d {said}")
