"""What the notebooks say and ask, without running them."""

import re
import zipfile
from pathlib import Path

import nbformat
import pytest

from story import planted
from support import notebook
from weblog_lab.grading import cells
from weblog_lab.runtime import dataset
from weblog_lab.runtime.project import NOTEBOOKS, RESOURCES, ROOT

CLASSIC_PARTS = "123456"


def solutions(book):
    text = "\n".join(cell.source for cell in book.cells)
    return re.findall(r"(?s)// BEGIN SOLUTION(.*?)// END SOLUTION", text)


def graded_cells(book):
    """Returns the id, nbgrader metadata and declared variable of each answer and check."""
    return [
        (cell.id, cells.marks(cell), re.findall(r"^(.*) =\n", cell.source))
        for cell in book.cells
        if cells.label(cell)
    ]


@pytest.mark.parametrize("part", CLASSIC_PARTS)
def test_a_part_has_something_to_write_hints_and_questions(part):
    book = notebook(part)
    folded = re.findall(r"<summary>(.*?)</summary>", "\n".join(c.source for c in book.cells))
    hints = [title for title in folded if title != "Answer"]
    assert solutions(book)
    assert hints and hints == ["Hint 1: the idea", "Hint 2: the calls"] * (len(hints) // 2)
    assert book.cells[-1].source.count("<summary>Answer") in (2, 3)


@pytest.mark.parametrize("part", "456")
def test_the_exercises_of_release_0_1_keep_their_ids_variables_and_points(part):
    with zipfile.ZipFile(Path(__file__).parent / "release-0.1" / "notebooks.zip") as packed:
        name = next(name for name in packed.namelist() if Path(name).name.startswith(part))
        old = nbformat.reads(packed.read(name).decode(), as_version=4)
    new = [cell for cell in graded_cells(notebook(part)) if not cell[0].startswith("5j")]
    assert new == graded_cells(old)


def test_nothing_that_a_student_gets_gives_the_story_away():
    story = planted(1, dataset.SAMPLE_LINES)
    secrets = [story["broken"]["path"], story["outage"]["section"], story["rush"]["path"]]
    secrets += [story["scanner"]["host"], story["robot"]["host"]]
    for file in [*NOTEBOOKS.glob("*.ipynb"), RESOURCES / "handout.md", ROOT / "docs" / "errors.md"]:
        assert not [secret for secret in secrets if secret in file.read_text("utf-8")], file
