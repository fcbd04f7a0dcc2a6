"""A fresh clone, and the release archive that it makes."""

import subprocess
import sys
import zipfile

import pytest

from labserver import assert_kernel_starts, running_lab
from support import TIME, make, read_json, without_maven
from weblog_lab.runtime import library
from weblog_lab.runtime.project import SCRIPTS

LINE = f'h - - {TIME} "GET /a HTTP/1.1" 404 12'


@pytest.mark.slow
def test_a_release_from_a_fresh_clone_needs_no_maven(clone, tmp_path):
    make("dist", cwd=clone)
    name = f"weblog-lab-{library.version()}"
    subprocess.run(
        ["tar", "-xzf", clone / "build" / "dist" / f"{name}.tar.gz"], cwd=tmp_path, check=True
    )
    folder = (tmp_path / name).rename(tmp_path / "unpacked here")
    env = without_maven(tmp_path / "bin")
    assert zipfile.is_zipfile(folder / "jars" / "weblog-accesslog.jar")

    assert "13 checks passed" in make("run", cwd=folder, env=env, PARTS="4")
    (folder / "access.log").write_text(LINE)
    make("report", cwd=folder, env=env, LOG="access.log")
    assert read_json(folder / "build" / "report" / "report.json")["status"] == {"404": 1}
    with running_lab(folder, env) as server:
        assert_kernel_starts(server)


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
