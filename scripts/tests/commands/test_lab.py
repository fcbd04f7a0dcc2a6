"""What make lab tells JupyterLab."""

import os
import shutil
import subprocess
import sys

import pytest
from jupyter_core import paths

from labserver import running_lab
from support import clean_env, wait_for
from weblog_lab.commands import lab
from weblog_lab.runtime import settings
from weblog_lab.runtime.project import BUILD, ROOT, SCRIPTS

# For Python's start: the project lies on a drive of Windows, where each file has the same mode.
WINDOWS_DRIVE = """
import os
plain_open = os.open
def open_for_all(path, flags, *more, **named):
    file = plain_open(path, flags, *more, **named)
    if flags & os.O_CREAT and str(path).startswith({folder!r}):
        os.fchmod(file, 0o777)
    return file
os.open = open_for_all
"""


def test_the_project_opens_its_first_part():
    assert lab._first_page() == "/lab/tree/1-introduction.ipynb"


@pytest.mark.parametrize(
    ("release", "mode", "stays", "redirects"),
    [
        ("6.1.0-amd64", 0o600, True, True),
        ("5.15.167.4-microsoft-standard-WSL2", 0o600, True, False),
        ("4.4.0-19041-Microsoft", 0o677, False, False),
    ],
)
def test_jupyters_secrets_lie_where_they_are_private(
    tmp_path, monkeypatch, release, mode, stays, redirects
):
    monkeypatch.delenv("WSL_DISTRO_NAME", raising=False)
    monkeypatch.setattr(os, "uname", lambda: os.uname_result(("Linux", "", release, "", "")))
    monkeypatch.setattr(paths, "get_file_mode", lambda _: mode)
    folder, is_open_to_browser = lab._runtime(tmp_path)
    shutil.rmtree(folder)
    assert (folder.is_relative_to(tmp_path), is_open_to_browser) == (stays, redirects)


def test_a_terminal_starts_at_the_top_without_the_labs_variables():
    env = clean_env(SHELL="sh", MAKELEVEL=1, OF_THE_LAB=1)
    command = 'pwd; echo "$MAKELEVEL$OF_THE_LAB"'
    said = subprocess.check_output(lab._terminal(["OF_THE_LAB"]), input=command, env=env, text=True)
    assert said == f"{ROOT}\n\n"


@pytest.mark.slow
def test_it_runs_on_a_drive_that_keeps_no_modes(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(WINDOWS_DRIVE.format(folder=str(BUILD)))
    env = clean_env(PYTHONPATH=f"{tmp_path}:{SCRIPTS}", TMPDIR=tmp_path)
    env[settings.IN_ENVIRONMENT] = "1"  # so that PYTHONPATH stays
    with running_lab(ROOT, env, LAB=f"exec {sys.executable} -m weblog_lab") as server:
        started = server.api("kernels", {})["id"]
        assert server.run(started, "6 * 7").endswith("42")
        assert list(tmp_path.glob(f"weblog-jupyter-*/kernel-{started}.json"))
    wait_for(lambda: not list(tmp_path.glob("weblog-jupyter-*")), "its folder to go", 30)
