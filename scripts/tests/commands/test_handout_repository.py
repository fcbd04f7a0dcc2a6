"""A handout as a git repository."""

import os
import shutil
import subprocess

import pytest

from downloads import save
from weblog_lab.runtime.project import RESOURCES, digest, files_in

MADE = [
    *(".venv/bin/python", "build/data/synthetic.log", "jars/dependencies/spark.jar"),
    *("submission.zip", "notebooks/submission.zip", "handout-small.zip", "notebooks/handout.zip"),
    *("results.xml", "results.json", "saved/1/4.ipynb", "notebooks/saved/1/4.ipynb"),
    *("notebooks/.ipynb_checkpoints/4.ipynb", "notebooks/data/.ipynb_checkpoints/a.csv"),
    *("scripts/weblog_lab/__pycache__/a.pyc", "examples/log-summary/target/a.jar"),
]
KEPT = ["notebooks/errors.md", "notebooks/mine.ipynb", "jars/weblog-lab.jar"]
KEPT += [f"notebooks/data/{name}" for name in ("a.zip", "a.log", "results.json", "saved/a.csv")]


def cloned(folder, home):
    """Commits and clones as a Java programmer on Windows would, who ignores jars and logs."""
    settings = b"[core]\nautocrlf = true\n[user]\nname = Ada\nemail = ada@example.org\n"
    save(home, {".gitconfig": settings, ".config/git/ignore": b"*.jar\n*.log\n"})
    env = {"PATH": os.environ["PATH"], "HOME": str(home)}
    for step in (["init"], ["add", "."], ["commit", "-m", "all"], ["clone", ".", home / "clone"]):
        subprocess.run(["git", *step], cwd=folder, env=env, check=True, capture_output=True)
    shutil.rmtree(folder / ".git")
    shutil.rmtree(home / "clone/.git")
    return contents(home / "clone")


def contents(folder):
    return {str(file.relative_to(folder)): digest(file) for file in files_in(folder)}


def test_a_clone_has_the_students_work_and_nothing_that_commands_made(tmp_path):
    folder = shutil.copytree(RESOURCES / "handout", tmp_path / "lab")
    wanted = contents(save(folder, dict.fromkeys(KEPT, b"one\ntwo\n") | {"a.csv": b"1\r\n2\r\n"}))
    save(folder, dict.fromkeys(MADE, b""))
    assert cloned(folder, tmp_path / "home") == wanted


@pytest.mark.end_to_end
def test_a_clone_is_the_small_handout(handout, tmp_path):
    shutil.unpack_archive(handout.with_name(f"{handout.name}-small.zip"), tmp_path)
    folder = tmp_path / handout.name
    assert (folder / ".github/workflows/check.yml").exists()
    assert contents(folder) == cloned(folder, tmp_path / "home")
