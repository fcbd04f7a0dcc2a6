"""Plain nbconvert and papermill, as docs/install.md shows them."""

import subprocess
import sys

import nbformat
import pytest

from support import TIME, clean_env, notebook, printed

pytestmark = pytest.mark.slow

NBCONVERT = ["nbconvert", "--to", "notebook", "--execute", "--output-dir", ".", "--output", "out"]
COMMANDS = {
    "nbconvert": [*NBCONVERT, "--log-level", "WARN", "book/in.ipynb"],
    "papermill": ["papermill", "--no-progress-bar", "book/in.ipynb", "out.ipynb", "--cwd", "book"],
}
HOSTS = """
long hosts = weblog.Lab.logsDf().select("host"){}.count();
weblog.check.Test.assertEquals(hosts, weblog.check.Exercises.answer("4b"), "incorrect hosts");
"""
RIGHT, WRONG = HOSTS.format(".distinct()"), HOSTS.format("")


def execute(tool, folder, *sources):
    """The log's path is relative to where the command is typed, which the notebook is not in."""
    (folder / "my.log").write_text(
        "".join(f'{host} - - {TIME} "GET / HTTP/1.0" 200 1\n' for host in "aab")
    )
    book = notebook("4")
    book.cells = [nbformat.v4.new_code_cell(source) for source in sources]
    (folder / "book").mkdir()
    nbformat.write(book, folder / "book" / "in.ipynb")
    (folder / "tmp").mkdir()
    env = clean_env(WEBLOG_STRICT=1, WEBLOG_LOG="my.log", PWD=folder, TMPDIR=folder / "tmp")
    done = subprocess.run(
        [sys.executable, "-m", *COMMANDS[tool]],
        cwd=folder,
        env=env,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
    )
    assert list((folder / "tmp").iterdir()) == []
    return done


def test_a_good_run_prints_nothing(tmp_path):
    done = execute("nbconvert", tmp_path, RIGHT)
    assert (done.returncode, done.stdout) == (0, "")
    shown = printed(notebook("out", tmp_path))
    assert "3 requests" in shown and "1 test passed." in shown


def test_a_failed_junit_test_fails_the_run(tmp_path):
    failing = "class Sums { @org.junit.jupiter.api.Test void adds() { assert 1 + 1 == 3; } }"
    done = execute("nbconvert", tmp_path, failing, "weblog.check.JUnit.run(Sums.class);")
    assert done.returncode == 1 and "1 of 1 JUnit test(s) failed" in done.stdout


@pytest.mark.parametrize("tool", COMMANDS)
def test_a_wrong_answer_fails_the_run_with_the_message_of_its_check(tool, tmp_path):
    done = execute(tool, tmp_path, RIGHT, WRONG)
    assert done.returncode == 1
    assert "1 test failed. incorrect hosts" in done.stdout and "jjava" not in done.stdout
    if tool == "papermill":
        assert "1 test passed." in printed(notebook("out", tmp_path))
