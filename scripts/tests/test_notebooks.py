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
WITHOUT_AUTOGRADING = ("5j", "6h", "answer-9e")


def solutions(book):
    text = "\n".join(cell.source for cell in book.cells)
    return re.findall(r"(?s)// BEGIN SOLUTION(.*?)// END SOLUTION", text)


def graded_cells(book):
    """Returns the id, nbgrader metadata and declared variable of each answer and check."""
    return [
        (cell.id, cells.marks(cell), re.findall(r"(?m)^(.*) =\n", cell.source))
        for cell in book.cells
        if cells.label(cell)
    ]


@pytest.mark.parametrize("part", CLASSIC_PARTS)
def test_a_part_has_something_to_write_hints_and_questions(part):
    book = notebook(part)
    folded = re.findall(r"<summary>(.*?)</summary>", "\n".join(c.source for c in book.cells))
    hints = [title for title in folded if title.startswith("Hint")]
    assert solutions(book)
    assert hints and hints == ["Hint 1: the idea", "Hint 2: the calls"] * (len(hints) // 2)
    assert book.cells[-1].source.count("<summary>Answer") in (2, 3)


def released(release, part):
    with zipfile.ZipFile(Path(__file__).parent / f"release-{release}" / "notebooks.zip") as packed:
        name = next(name for name in packed.namelist() if Path(name).name.startswith(part))
        return nbformat.reads(packed.read(name).decode(), as_version=4)


@pytest.mark.parametrize("part", "123456789")
def test_a_part_opens_with_what_you_learn_and_ends_with_what_you_found(part):
    book = notebook(part)
    assert "**In this part you learn**" in book.cells[0].source
    assert "## What you found" in book.cells[-1].source
    assert re.search(rf"\]\({int(part) + 1}-[\w-]+\.ipynb\)", book.cells[-1].source)


@pytest.mark.parametrize(
    ("release", "part"), [*(("0.1", p) for p in "456"), *(("0.2", p) for p in "456789")]
)
def test_a_releases_exercises_keep_their_ids_variables_and_points(release, part):
    def kept(book):
        return [cell for cell in graded_cells(book) if not cell[0].startswith(WITHOUT_AUTOGRADING)]

    assert kept(notebook(part)) == kept(released(release, part))


@pytest.mark.parametrize("part", "456789")
def test_the_checks_need_no_variable_that_the_handout_of_release_0_2_lacks(part):
    def declared(book):
        code = "\n".join(cell.source for cell in book.cells if cell.cell_type == "code")
        return set(re.findall(r"(?m)^\w.*? (\w+) =", code))

    book = notebook(part)
    words = re.findall(r"\w+", re.sub(r'".*?"', "", "".join(c.source for c in cells.checks(book))))
    used = declared(book).intersection(words)
    assert used and used <= declared(released("0.2", part))


def test_nothing_that_a_student_gets_gives_the_story_away():
    story = planted(1, dataset.SAMPLE_LINES, dataset.STORY)
    secrets = [story["broken"]["path"], story["outage"]["section"], story["rush"]["path"]]
    secrets += [story["scanner"]["host"], story["robot"]["host"]]
    for file in [*NOTEBOOKS.glob("*.ipynb"), RESOURCES / "handout.md", ROOT / "docs" / "errors.md"]:
        assert not [secret for secret in secrets if secret in file.read_text("utf-8")], file
