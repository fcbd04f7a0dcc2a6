"""make handout, and what a student does with it."""

import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat import v4

from downloads import save
from labserver import assert_kernel_starts, running_lab
from mirror import serving
from submissions import Work, hosts_in_sample
from support import assert_holds_none, clean_env, make, notebook, outputs, read_json, without_maven
from weblog_lab.grading.notebooks import cells
from weblog_lab.runtime import execution, library, selection
from weblog_lab.runtime.project import digest, files_in, parts
from weblog_lab.runtime.settings import KernelSettings


@pytest.mark.end_to_end
def test_no_file_holds_a_solution(handout):
    sources = "\n".join(cell.source for part in parts() for cell in execution.read(part).cells)
    solutions = re.findall(r"(?s)// BEGIN SOLUTION\n\s*(.*?)\s*// END SOLUTION", sources)
    assert len(solutions) > 20
    # A part may show, as its example, what an earlier one has as a solution.
    shown = re.sub(r"(?s)// BEGIN SOLUTION.*?// END SOLUTION", "", sources)
    guides = re.findall(r"=== BEGIN SOLUTION ===\s*(?:MARK .*\s*)?(.+)", sources)
    assert_holds_none(handout, [*(text for text in solutions if text not in shown), *guides])
    with zipfile.ZipFile(handout.with_name("spark lab.zip")) as packed:
        assert packed.namelist() == [str(f.relative_to(handout.parent)) for f in files_in(handout)]


@pytest.mark.end_to_end
def test_each_exercise_shows_its_points_and_its_label(handout):
    for file in (handout / "notebooks").glob("*.ipynb"):
        book = execution.read(file)
        text = "\n".join(cell.source for cell in book.cells)
        assert 'todo("")' not in text
        for check in filter(cells.points, cells.checks(book)):
            assert re.search(
                rf"## \({cells.label(check)}\).*\n\n\*\*{cells.points(check):g} point", text
            )


@pytest.mark.slow
def test_an_unanswered_exercise_says_so(handout):
    """So does a given cell that works on with the answer. Part 6 is last: its imports hide others."""
    book = v4.new_notebook()
    book.cells = [cell for part in "456" for cell in notebook(part, handout / "notebooks").cells]
    stubs = [cell for cell in book.cells if cell.cell_type == "code" and "todo(" in cell.source]
    checks = [cell for cell in book.cells if "Test.assert" in cell.source]
    client = NotebookClient(book, timeout=300)
    with execution.session(client, KernelSettings()):
        for index, cell in enumerate(book.cells):
            client.execute_cell(cell, index)
    failed = [
        cell for cell in book.cells if cell.cell_type == "code" and execution.error_text(cell)
    ]
    assert all(cell in failed for cell in stubs)
    for cell in failed:
        is_meant_to_fail = "raises-exception" in cell.metadata.get("tags", [])
        assert is_meant_to_fail or "is not answered yet" in execution.error_text(cell), cell.source
    graded = [cell for cell in checks if "nbgrader" in cell.metadata]
    assert graded and not any(cell in failed for cell in graded)
    for cell in (cell for cell in checks if cell not in failed):
        verdicts = [output.data["text/plain"] for output in cell.outputs]
        assert verdicts and all("not answered yet" in verdict for verdict in verdicts)


@pytest.mark.end_to_end
def test_the_small_zip_lacks_only_the_jars_that_it_lists(handout):
    small, full = (handout.with_name(f"spark lab{end}.zip") for end in ("-small", ""))
    assert small.stat().st_size < 5_000_000
    lacking = set(zipfile.ZipFile(full).namelist()) - set(zipfile.ZipFile(small).namelist())
    listed = read_json(handout / "jars" / "dependencies.json")
    assert lacking == {f"spark lab/jars/dependencies/{Path(jar['path']).name}" for jar in listed}


@pytest.mark.end_to_end
def test_the_full_handout_fetches_nothing(handout, tmp_path):
    with serving(tmp_path) as mirror:
        env = clean_env(PYTHONPATH="scripts", PYTHONDONTWRITEBYTECODE=1, MAVEN_URL=mirror.url)
        build = "from weblog_lab.runtime import library; library.build()"
        subprocess.run([sys.executable, "-c", build], cwd=handout, env=env, check=True)
    assert not mirror.asked


def test_parts_are_in_order_of_their_numbers():
    assert [selection.number(part.name) for part in parts()] == list(range(1, len(parts()) + 1))


@pytest.mark.matrix
def test_a_handout_that_is_made_again_gains_no_part_unasked(tmp_path):
    """Release 0.2 noted an empty PARTS for a handout of all the parts that it had."""
    out = tmp_path / "handout"
    for place in ("notebooks", "scripts/released"):
        (out / place).mkdir(parents=True)
        for part in parts()[:2]:
            shutil.copy(part, out / place)
    (out / "scripts/released/parts.txt").write_text("")
    said = make("handout", OUT=out)
    assert "Parts 1-2," in said and "PARTS=all" in said


@pytest.fixture(scope="module")
def student(tmp_path_factory):
    """A student's small handout of parts 4 to 6, in an empty home folder and without Maven."""
    out, home = tmp_path_factory.mktemp("teacher") / "spark lab", tmp_path_factory.mktemp("student")
    assert "Parts 4-6, worth 26 points" in make("handout", OUT=out, PARTS="4-6")
    shutil.unpack_archive(out.with_name("spark lab-small.zip"), home)
    env = without_maven(tmp_path_factory.mktemp("bin")) | {"HOME": str(home)}
    # The packages' index is the machine's, and its cache saves time.
    env.setdefault("XDG_CONFIG_HOME", str(Path.home() / ".config"))
    env.setdefault("PIP_CACHE_DIR", str(Path.home() / ".cache" / "pip"))
    with serving(Path.home() / ".m2" / "repository") as mirror:
        yield home / "spark lab", env | {"MAVEN_URL": mirror.url}


@pytest.mark.slow
def test_a_student_needs_no_maven(student):
    folder, env = student
    with running_lab(folder, env) as server:
        assert_kernel_starts(server)


@pytest.mark.slow
def test_submit_packs_the_notebooks_without_their_outputs(student):
    folder, env = student
    work = Work()
    work.cell("4b-count").outputs = [v4.new_output("stream", text="saved output")]
    save(folder / "notebooks", work.files())
    make("submit", cwd=folder, env=env)
    with zipfile.ZipFile(folder / "submission.zip") as packed:
        books = {name: nbformat.reads(packed.read(name), 4) for name in packed.namelist()}
    assert list(books) == list(work.files())
    for sent, saved in zip(books.values(), work.books.values(), strict=True):
        assert not outputs(sent)
        assert [cell.source for cell in sent.cells] == [cell.source for cell in saved.cells]
    assert "were worked on" in make("handout", ok=False, OUT=folder)


@pytest.mark.slow
def test_check_catches_a_pasted_number_and_names_a_cell_left_out(student):
    folder, env = student
    work = Work("6")
    work.answer("6g-count", f"{hosts_in_sample()};")
    work.insert("6f-top", "System.exit(1);")
    save(folder / "notebooks", work.files())
    (folder / "notebooks" / "5-not-found.ipynb").unlink(missing_ok=True)
    said = make("check", cwd=folder, env=env, PARTS="5,6")
    assert re.search(r"6f +2 / 2 +Right\.", said)
    assert re.search(r"6g +0 / 1 +Right on your log, but not on the second log", said)
    assert "was left out (it starts with `System.exit(1);`)" in said
    assert "5-not-found.ipynb is missing" in said and "2 of 15 points" in said
    assert "***" not in said
    fetched = files_in(folder / "jars" / "dependencies")
    assert digest(*fetched) == digest(*library.dependencies())


@pytest.mark.slow
def test_check_on_a_log_in_a_format_of_its_own(student, tmp_path):
    folder, env = student
    line = '{status}|h{n}|[0{n}/Mar/2024:10:00:00 +0000]|"GET /p{n} HTTP/1.1"|12\n'
    log = tmp_path / "own.log"
    log.write_text("".join(line.format(n=n, status=404 if n % 2 else 200) for n in range(1, 9)))
    work = Work("5")
    work.answer("5d-top", "notFoundDf;")
    save(folder / "notebooks", work.files())
    settings = {"LOG": log, "LOG_FORMAT": '%>s|%h|%t|"%r"|%b', "PARTS": 5, "WEBLOG_STRICT": 1}
    said = make("check", cwd=folder, env=env, ok=False, **settings)
    assert "11 of 12 points" in said and "WEBLOG_STRICT is set" in said
