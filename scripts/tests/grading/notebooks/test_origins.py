"""A notebook is restored alike with and without its ids, and a given cell stays a given one."""

import copy

import pytest
from nbformat import from_dict, v4

from support import notebook
from weblog_lab.grading.notebooks import cells

STUB = "YOUR ANSWER HERE"
TASK = "Say [what broke](errors.md), and when.\n\n<details>Count the 404s of each day.</details>"


def bare(book):
    return from_dict(
        {"cells": [{"cell_type": c.cell_type, "source": c.source} for c in book.cells]}
    )


def outline(book):
    return [(cell.source, cells.label(cell), cells.is_own(cell)) for cell in book.cells]


def labelled(cell, label, **flags):
    cell.metadata.nbgrader = from_dict({"grade_id": label, "points": 1, **flags})
    return cell


@pytest.fixture
def released():
    """An instructor's own part, whose ids are random."""
    return v4.new_notebook(
        cells=[
            v4.new_markdown_cell("## (12a) Count the hosts"),
            labelled(v4.new_code_cell('long n = todo("12a");'), "12a-step-1", solution=True),
            labelled(v4.new_code_cell('Test.assertEquals(n, recorded("12a"));'), "12a", grade=True),
            v4.new_markdown_cell(TASK),
            labelled(v4.new_markdown_cell(STUB), "12b", grade=True, solution=True),
        ]
    )


@pytest.mark.parametrize("part", ["4", "6", "9"])
def test_the_labs_parts_are_restored_alike_without_ids(part):
    released, work = notebook(part), notebook(part)
    for cell in filter(cells.is_answer, work.cells):
        cell.source = cell.source.replace("SOLUTION", "mine") + "\n// done"
    restored = cells.restored(bare(work), released)
    assert outline(restored) == outline(cells.restored(work, released))
    assert cells.restored(restored, released) == restored


@pytest.mark.parametrize("change", [lambda book: book, bare], ids=["ids", "bare"])
@pytest.mark.parametrize(
    "texts", [["Say what broke, and when."] * 2, ["Say what broke, and since when."]]
)
@pytest.mark.parametrize("reply", [STUB, "The timetable."])
def test_another_handouts_text_is_no_reply(released, change, texts, reply):
    work = copy.deepcopy(released)
    work.cells[3:4] = map(v4.new_markdown_cell, texts)
    work.cells[-1].source = reply
    restored = cells.restored(change(work), released)
    written = [restored.cells[index].source for index in cells.written(restored)["12b"]]
    assert written == ([] if reply == STUB else [reply])


@pytest.mark.parametrize("below", ["n = 7;", 'n = 7;\nTest.assertEquals(n, recorded("12a"));'])
def test_without_ids_an_answer_below_its_stub_is_run_before_the_check(released, below):
    work = copy.deepcopy(released)
    work.cells[2] = v4.new_code_cell(below)
    code = [c.source for c in cells.restored(bare(work), released).cells if c.cell_type == "code"]
    assert code == [released.cells[1].source, below, released.cells[2].source]
