"""What an instructor's notebook gets when it is completed, and what is refused."""

import json

import nbformat
import pytest
from nbformat import v4

from pretend_lab import exercise
from weblog_lab.grading.notebooks import cells
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import Problem


def test_copied_cells_get_ids_of_their_own(lab):
    book = execution.read(lab.notebooks / "5-five.ipynb")
    added = exercise("5z", 1.5)
    for new, original in zip(added, book.cells, strict=True):
        new.metadata = nbformat.from_dict(json.loads(json.dumps(original.metadata)))
    lab.write("5-five", [*added, *book.cells])
    book = execution.read(lab.notebooks / "5-five.ipynb")
    assert list(filter(None, map(cells.label, book.cells))) == [
        "5z-step-1",
        "5z",
        "5a-step-1",
        "5a",
    ]
    assert cells.worth(book) == {"5z": 1.5, "5a": 2}


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("// CHECK 5a two points\nTest.assertTrue(true);", "write '// CHECK 5a two points' as"),
        ("// CHECK 5z: 1 point\n", "calls nothing of Test"),
        ("// CHECK 5a: 1 point\nTest.assertTrue(true);", "two cells with the id 5a"),
        ("// MARK 5z: two points", "write '// MARK 5z: two points' as"),
        ('Test.assertEquals(1, recorded("5z"));', "in a cell that is no check"),
    ],
)
def test_a_mistyped_check_is_refused(lab, code, cause):
    with pytest.raises(Problem, match=cause):
        lab.write("5-five", [*exercise("5a", 2), v4.new_code_cell(code)])
