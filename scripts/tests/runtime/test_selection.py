"""PARTS"""

import pytest

from weblog_lab.runtime import selection
from weblog_lab.runtime.project import Problem


def test_parts_takes_lists_and_ranges(tmp_path):
    files = [tmp_path / f"{number}-part.ipynb" for number in range(10, 0, -1)]

    def numbers(wanted):
        return [selection.number(file.name) for file in selection.chosen(files, wanted)]

    assert numbers("1-3") == [1, 2, 3] and numbers("8, 4,5") == [4, 5, 8]
    assert numbers("9-10 2") == [2, 9, 10] and numbers("") == numbers("all") == [*range(1, 11)]
    assert selection.text([8, 4, 5, 6]) == "4-6,8"
    for wanted in ("5-4", "11", "0-3", "four", "4-", ","):
        with pytest.raises(Problem, match="The parts are 1-10"):
            numbers(wanted)
