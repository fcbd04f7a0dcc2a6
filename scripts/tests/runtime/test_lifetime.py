"""Whatever ends make also ends its command, and all that the command started."""

import contextlib
import os
import shutil
import signal
import sys

import psutil
import pytest

from labserver import running_lab
from support import clean_env, wait_for
from weblog_lab.runtime.project import ROOT, SCRIPTS

# Its grandchild is in a session of its own, as a kernel is, and would never end by itself.
COMMAND = """
import pathlib, subprocess, time
def main():
    try:
        subprocess.run(["sh", "-c", "sleep 300 & touch started; wait"], start_new_session=True)
    finally:
        time.sleep(0.2)
        pathlib.Path("cleaned up").touch()
"""


@contextlib.contextmanager
def running(folder, *before_make):
    """Gives a make whose command waits, and all the processes under it."""
    shutil.copytree(SCRIPTS / "weblog_lab", folder / "scripts/weblog_lab")
    (folder / "scripts/weblog_lab/commands/wait.py").write_text(COMMAND)
    rules = (SCRIPTS / "common.mk").read_text() + "wait:\n\t@$(LAB) wait\n"
    (folder / "Makefile").write_text(rules)
    command = [*before_make, "make", "wait", f"PYTHON={sys.executable}"]
    with psutil.Popen(command, cwd=folder, env=clean_env(), start_new_session=True) as make:
        wait_for((folder / "started").exists, "the command to start", 60)
        processes = make.children(recursive=True)
        try:
            yield make, processes
        finally:
            for process in filter(is_alive, processes):
                process.kill()


def is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE


@pytest.mark.parametrize(
    ("send", "name"),
    [
        *((os.kill, name) for name in ("SIGTERM", "SIGHUP", "SIGKILL")),
        *((os.killpg, name) for name in ("SIGTERM", "SIGHUP")),
    ],
)
def test_a_signal_ends_all_after_the_clean_up(tmp_path, send, name):
    if (send, name) == (os.kill, "SIGHUP") and sys.platform != "linux":
        pytest.skip("only Linux shows that make got it")
    with running(tmp_path) as (make, processes):
        send(make.pid, signal.Signals[name])
        wait_for(lambda: not any(map(is_alive, processes)), "all to end", 30)
    assert (tmp_path / "cleaned up").exists()


def test_a_command_outlives_its_terminal_under_nohup(tmp_path):
    with running(tmp_path, "nohup") as (make, processes):
        os.killpg(make.pid, signal.SIGHUP)
        with pytest.raises(psutil.TimeoutExpired):
            processes[0].wait(1.5)


@pytest.mark.slow
def test_jupyterlab_and_its_kernels_end_with_a_killed_make():
    with running_lab(ROOT) as server:
        server.run(server.api("kernels", {})["id"], "1")
        (kernel,) = server.kernels()
        jupyter = kernel.parent()
        jupyter.parent().kill()
        wait_for(lambda: not (is_alive(jupyter) or is_alive(kernel)), "both to end", 60)
