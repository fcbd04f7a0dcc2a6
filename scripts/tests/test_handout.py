"""make handout, and what a student does with it."""

import re
import shutil
import zipfile

import pytest

from labserver import assert_kernel_starts, running_lab
from support import make, notebook, outputs, without_maven
from weblog_lab.grading import cells
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import NOTEBOOKS, files_in, parts


def test_no_file_holds_a_solution(handout):
    sources = "\n".join(cell.source for part in parts() for cell in execution.read(part).cells)
    solutions = re.findall(r"(?s)// BEGIN SOLUTION\n\s*(.*?)\n", sources)
    assert len(solutions) > 20
    for file in files_in(handout):
        if file.suffix == ".ipynb":
            text = "\n".join(cell.source for cell in execution.read(file).cells)
        else:
            text = "" if file.suffix == ".jar" else file.read_text(errors="replace")
        assert not [line for line in ["BEGIN SOLUTION", *solutions] if line in text], file
    with zipfile.ZipFile(handout.with_name("spark lab.zip")) as packed:
        assert packed.namelist() == [str(f.relative_to(handout.parent)) for f in files_in(handout)]


def test_each_exercise_shows_its_points(handout):
    for part in "456":
        book = notebook(part, handout / "notebooks")
        text = "\n".join(cell.source for cell in book.cells)
        for check in cells.checks(book):
            assert re.search(
                rf"## \({cells.label(check)}\).*\n\n\*\*{cells.points(check):g} point", text
            )


@pytest.mark.slow
def test_an_unanswered_exercise_says_so(handout):
    for part in "456":
        book = notebook(part, handout / "notebooks")
        for cell in book.cells:
            if "todo(" in cell.source:
                cell.metadata.tags = ["raises-exception"]
            elif cells.is_check(cell):
                cell.metadata.tags = ["check-fails"]
        execution.run(part, book, {})
        for cell in book.cells:
            if "todo(" in cell.source:
                assert "is not answered yet" in execution.error_text(cell)
            elif cells.is_check(cell):
                assert all("not answered yet" in shown.data["text/plain"] for shown in cell.outputs)
        assert "NullPointer" not in str(outputs(book))


@pytest.fixture(scope="module")
def student(handout, tmp_path_factory):
    """A student's unpacked handout, and an environment without Maven."""
    home = tmp_path_factory.mktemp("student")
    shutil.unpack_archive(handout.with_name("spark lab.zip"), home)
    return home / "spark lab", without_maven(home / "bin")


def test_a_student_needs_no_maven(student):
    folder, env = student
    with running_lab(folder, env) as server:
        assert_kernel_starts(server)

    shutil.copy(NOTEBOOKS / "4-exercises.ipynb", folder / "notebooks")
    make("submit", cwd=folder, env=env)
    assert len(zipfile.ZipFile(folder / "submission.zip").namelist()) == 6
    assert "were worked on" in make("handout", ok=False, OUT=folder)

    (folder / "notebooks" / "5-not-found.ipynb").unlink()
    said = make("check", cwd=folder, env=env, ok=False)
    assert re.search(r"4c +3 / 3 +Right", said) and re.search(r"6f +0 / 2 +Not answered yet", said)
    assert "5-not-found.ipynb is missing" in said and "11 of 26 points" in said


@pytest.mark.slow
def test_check_succeeds_at_full_marks(student):
    folder, env = student
    for part in parts():
        shutil.copy(part, folder / "notebooks")
    assert "26 of 26 points" in make("check", cwd=folder, env=env)
