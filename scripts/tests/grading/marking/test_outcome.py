"""What is accepted as the findings of marking."""

import pytest

from weblog_lab.grading.marking.outcome import Outcome


@pytest.mark.parametrize(
    "data",
    [
        None,
        {"other": 1},
        {"faults": {"4a": 1}},
        {"faults": []},
        {"notes": "text"},
        {"partial": {"4a": 1.5}},
        {"partial": {"4a": float("nan")}},
        {"partial": {"4a": "1"}},
        {"remarks": {"4a": None}},
    ],
)
def test_an_outcome_of_another_shape_is_refused(data):
    with pytest.raises(ValueError, match="not what marking writes"):
        Outcome.read(data)
