"""A fresh clone, and the release archive that it makes."""

import json
import re
import shutil
import subprocess
import sys
import zipfile

import nbformat
import pytest
from nbformat import v4

from downloads import read_csv, save
from labserver import assert_kernel_starts, running_lab
from support import TIME, assert_holds_none, make, notebook, read_json, student_env
from weblog_lab.runtime import dataset, library
from weblog_lab.runtime.project import SCRIPTS

LINE = f'h - - {TIME} "GET /a HTTP/1.1" 404 12'
OWN_SOLUTION = 'logsDf.filter("status >= 300").groupBy("status").agg(countDistinct("host"));'
OWN_EXERCISE = [
    v4.new_markdown_cell("## (4g) Hosts per status\n\nFor each status from 300 up."),
    v4.new_code_cell(f"var hostsDf =\n  // BEGIN SOLUTION\n  {OWN_SOLUTION}\n  // END SOLUTION"),
    v4.new_code_cell('// CHECK 4g: 2 points\nTest.assertEquals(hostsDf, recorded("4g"), "wrong");'),
]
OTHER_SOLUTION = 'spark.sql("SELECT status, count(DISTINCT host) FROM logs WHERE status > 299 GROUP BY 1 ORDER BY 2");'


@pytest.fixture(scope="module")
def archive(clone, tmp_path_factory):
    make("dist", cwd=clone)
    made = clone / "build" / "dist" / f"weblog-lab-{library.version()}.tar.gz"
    return shutil.move(made, tmp_path_factory.mktemp("dist"))


@pytest.fixture
def unpacked(archive, tmp_path):
    """The release, and an environment without Maven in which to use it."""
    subprocess.run(["tar", "-xzf", archive], cwd=tmp_path, check=True)
    folder = (tmp_path / f"weblog-lab-{library.version()}").rename(tmp_path / "unpacked here")
    return folder, student_env(tmp_path / "bin")


@pytest.mark.slow
def test_a_release_from_a_fresh_clone_needs_no_maven(unpacked):
    folder, env = unpacked
    assert zipfile.is_zipfile(folder / "jars" / "weblog-accesslog.jar")

    assert "16 checks passed" in make("run", cwd=folder, env=env, PARTS="4")
    (folder / "access.log").write_text(LINE)
    make("report", cwd=folder, env=env, LOG="access.log")
    assert read_json(folder / "build" / "report" / "report.json")["status"] == {"404": 1}
    with running_lab(folder, env) as server:
        assert_kernel_starts(server)


@pytest.mark.slow
def test_an_instructor_adds_an_exercise_in_the_release_archive(unpacked, tmp_path):
    release, env = unpacked
    book = notebook("4")
    book.cells = [next(cell for cell in book.cells if cell.cell_type == "code"), *OWN_EXERCISE]
    nbformat.write(book, release / "notebooks" / "4-exercises.ipynb")

    handout = tmp_path / "handout"
    assert "worth 2 points" in make("handout", cwd=release, env=env, PARTS=4, OUT=handout)
    assert_holds_none(handout, [OWN_SOLUTION])
    blank = notebook("4", handout / "notebooks")
    assert "**2 points**" in blank.cells[1].source

    def answered(code):
        return {
            "4-exercises.ipynb": nbformat.writes(blank)
            .replace('todo(\\"4g\\");', json.dumps(code)[1:-1])
            .encode()
        }

    save(handout / "notebooks", answered(OTHER_SOLUTION))
    assert "2 of 2 points" in make("check", cwd=handout, env=env)
    dataset.generate(tmp_path / "other.log", 500, 9)
    said = make("check", cwd=handout, env=env, LOG=tmp_path / "other.log")
    assert re.search(r"4g +\? / 2 +Cannot tell", said)

    recorded = json.loads((handout / "scripts/released/recorded.jsonl").read_text().split("\n")[0])
    pasted = ", ".join(f"({status}, {hosts})" for status, hosts in recorded["value"])
    save(tmp_path / "in" / "right", answered(OTHER_SOLUTION))
    save(tmp_path / "in" / "pasted", answered(f'spark.sql("VALUES {pasted}");'))
    make("grade", cwd=release, env=env, SUBMISSIONS=tmp_path / "in", PARTS=4, OUT=tmp_path / "out")
    scores = {row["student"]: row["4g"] for row in read_csv(tmp_path / "out" / "grades.csv")}
    assert scores == {"pasted": "0", "right": "2"}


def test_clean_keeps_gradebooks_and_leaves_the_clone_as_it_was(clone):
    (clone / "build" / "grades").mkdir(parents=True)
    (clone / "build" / "grades" / "gradebook.db").touch()
    (clone / "build" / "run").mkdir()
    make("clean", cwd=clone)
    assert [path.name for path in (clone / "build").iterdir()] == ["grades"]
    assert subprocess.check_output(["git", "status", "--porcelain"], cwd=clone) == b""
    assert "make verify-nasa" in make("help", cwd=clone)


def test_an_old_python_is_told_how_to_get_a_new_one():
    start = "import runpy, sys; sys.version_info = (3, 10, 12); runpy.run_module('weblog_lab', run_name='__main__')"
    done = subprocess.run(
        [sys.executable, "-c", start, "run"], cwd=SCRIPTS, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert (
        "3.11 or later is needed, and this is 3.10" in done.stderr and "apt install" in done.stderr
    )
