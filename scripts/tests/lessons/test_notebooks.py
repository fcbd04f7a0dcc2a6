"""What the notebooks say and ask, without running them."""

import re

import pytest

from stored import RELEASES
from story import planted
from support import notebook
from weblog_lab.grading.notebooks import cells
from weblog_lab.runtime import dataset
from weblog_lab.runtime.project import NOTEBOOKS, RESOURCES, ROOT

CLASSIC_PARTS = "123456"
LAPTOP_PARTS = [*"123456789", "10"]


def solutions(book):
    text = "\n".join(cell.source for cell in book.cells)
    return re.findall(r"(?s)// BEGIN SOLUTION(.*?)// END SOLUTION", text)


@pytest.mark.parametrize("part", CLASSIC_PARTS)
def test_a_part_has_something_to_write_hints_and_questions(part):
    book = notebook(part)
    folded = re.findall(r"<summary>(.*?)</summary>", "\n".join(c.source for c in book.cells))
    hints = [title for title in folded if title.startswith("Hint")]
    assert solutions(book)
    assert hints and hints == ["Hint 1: the idea", "Hint 2: the calls"] * (len(hints) // 2)
    assert book.cells[-1].source.count("<summary>Answer") in (2, 3)


@pytest.mark.parametrize("part", LAPTOP_PARTS)
def test_a_part_opens_with_what_you_learn_and_works_out_what_you_found(part):
    book = notebook(part)
    assert "**In this part you learn**" in book.cells[0].source
    found = next(cell for cell in book.cells if cell.id == f"{part}-found")
    assert "## What you found" in book.cells[book.cells.index(found) - 1].source
    assert re.search(rf"\]\({int(part) + 1}-[\w-]+\.ipynb\)", book.cells[-1].source)


def test_the_lessons_stay_short():
    books = map(notebook, LAPTOP_PARTS)
    text = "\n".join(c.source for book in books for c in book.cells if c.cell_type == "markdown")
    assert len(re.sub(r"(?s)<details>.*?</details>", "", text).split()) < 14_000


def test_part_11_has_part_6s_parser_unchanged():
    six, eleven = (
        next(cell.source for cell in notebook(part).cells if cell.id == f"{part}-parser")
        for part in ("6", "11")
    )
    assert "class Parser" in eleven and six.endswith(eleven)


def test_the_answer_key_parses_with_the_patterns_of_part_6():
    def patterns(code):
        constants = code[code.index("Pattern LINE") : code.index("ResolverStyle.STRICT")]
        return "".join(re.findall(r'"((?:[^"\\]|\\.)*)"', constants))

    key = next(ROOT.glob("lib/exercises/src/main/**/Part6Parser.java")).read_text("utf-8")
    lesson = next(cell.source for cell in notebook("6").cells if cell.id == "6-parser")
    assert "HTTP" in patterns(key) and patterns(key) == patterns(lesson)


def test_the_lessons_use_no_deprecated_helper():
    for file in NOTEBOOKS.glob("[0-9]*.ipynb"):
        assert not re.search(r"CommonLog\.|PlainLog|Scratch\.session", file.read_text("utf-8"))


@pytest.mark.parametrize("part", "456789")
def test_the_checks_need_no_variable_that_the_handout_of_release_0_2_lacks(part):
    def declared(book):
        code = "\n".join(cell.source for cell in book.cells if cell.cell_type == "code")
        return set(re.findall(r"(?m)^\w.*? (\w+) =", code))

    book = notebook(part)
    words = re.findall(r"\w+", re.sub(r'".*?"', "", "".join(c.source for c in cells.checks(book))))
    used = declared(book).intersection(words)
    assert used and used <= declared(RELEASES["0.2"].notebooks()[part])


@pytest.mark.end_to_end
def test_nothing_that_a_student_gets_gives_the_story_away():
    story = planted(1, dataset.SAMPLE_LINES, dataset.SAMPLE_STORY)
    secrets = [story["broken"]["path"], story["outage"]["section"], story["rush"]["path"]]
    secrets += [story["scanner"]["host"], story["robot"]["host"]]
    hints = [ROOT / "docs" / "errors.md", *(ROOT / "lib/kernel/src/main").rglob("*.md")]
    for file in [*NOTEBOOKS.glob("*.ipynb"), RESOURCES / "handout/README.md", *hints]:
        assert not [secret for secret in secrets if secret in file.read_text("utf-8")], file
