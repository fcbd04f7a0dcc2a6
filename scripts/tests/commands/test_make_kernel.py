"""make kernel, used from a Jupyter that is not ours."""

import importlib.metadata
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from support import TIME, clean_env, make
from weblog_lab.runtime.project import ROOT, SCRIPTS, files_in

pytestmark = pytest.mark.slow

SYSTEM_PYTHON = Path("/usr/bin", f"python3.{sys.version_info.minor}")
UIDS = [65_534, 61_002]  # nobody, and an id without an account, as in many containers
# The other environment gets copies of Jupyter's client and of what it needs, and nothing else.
JUPYTER = ["jupyter_client", "jupyter_core", "pyzmq", "tornado", "traitlets", "platformdirs"]
JUPYTER += ["python-dateutil", "six", "typing_extensions"]


@pytest.fixture(scope="module")
def shared():
    """Unlike pytest's own folders, one that other users can enter."""
    with tempfile.TemporaryDirectory(prefix="weblog hub ") as name:
        Path(name).chmod(0o755)
        yield Path(name).resolve()


@pytest.fixture(scope="module")
def installed(shared):
    make("kernel", PREFIX=shared / "prefix", ARCHIVE=0)
    return shared / "prefix" / "share" / "jupyter" / "kernels" / "weblog-lab"


def other_python(base, folder):
    subprocess.run([base, "-m", "venv", "--without-pip", folder], check=True)
    (packages,) = folder.glob("lib/*/site-packages")
    for file in (file for name in JUPYTER for file in importlib.metadata.files(name)):
        if ".." not in file.parts and file.suffix != ".pyc":
            (packages / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file.locate(), packages / file)
    return folder / "bin" / "python"


def start_user(python, installed, home, uid=None, **variables):
    home.mkdir(mode=0o700)
    script = shutil.copy(SCRIPTS / "tests/helpers/hub_user.py", home)
    account = {}
    if uid is not None:
        os.chown(home, uid, uid)
        account = {"user": uid, "group": uid, "extra_groups": []}
    env = {"PATH": os.defpath, "HOME": home, "JUPYTER_PATH": installed.parent.parent, **variables}
    return subprocess.Popen([python, script], cwd=home, env=env, stdout=subprocess.PIPE, **account)


def what_was_seen(user, home):
    output, _ = user.communicate(timeout=900)
    assert user.returncode == 0
    seen = json.loads(output)
    assert "tasks done" in seen["stopped"] and "Stopped." in seen["stopped"]
    assert "Restart" not in seen["stopped"]
    assert "Spark counts in long" in seen["hint"]
    assert seen["watched"] == ["true", "false"]
    assert seen["scratch"] in seen["table"] and not Path(seen["scratch"]).exists()
    assert (home / ".local/state/weblog-lab/spark.log").stat().st_uid == home.stat().st_uid
    return seen


def state_of(folder):
    return {path: path.stat().st_mtime_ns for path in [folder, *folder.rglob("*")]}


def test_the_installation_needs_nothing_of_this_folder(installed):
    for name in ("kernel.json", "start-kernel.sh"):
        assert f"{ROOT}/" not in (installed / name).read_text()
    assert all(file.stat().st_nlink == 1 for file in files_in(installed))


def test_a_failed_installation_leaves_the_old_one(installed, tmp_path):
    before = (installed / "start-kernel.sh").stat().st_mtime_ns
    (tmp_path / "prose.txt").write_text("This is no log.\n")
    said = make("kernel", ok=False, PREFIX=installed.parents[3], LOG=tmp_path / "prose.txt")
    assert "prose.txt" in said and "not installed" in said
    assert (installed / "start-kernel.sh").stat().st_mtime_ns == before
    assert list(installed.parent.iterdir()) == [installed]


def test_two_other_users_share_an_installation_that_they_cannot_write(installed, shared):
    if os.geteuid() != 0 or not SYSTEM_PYTHON.exists():
        pytest.skip(f"needs root, to be two other users, and {SYSTEM_PYTHON}, which they can run")
    python = other_python(SYSTEM_PYTHON, shared / "their python")
    (shared / "two.log").write_text(f'h - - {TIME} "GET / HTTP/1.0" 200 1\n' * 2)
    before = state_of(installed)
    homes = [shared / str(uid) for uid in UIDS]
    users = [
        start_user(python, installed, homes[0], UIDS[0]),
        start_user(python, installed, homes[1], UIDS[1], WEBLOG_LOG=shared / "two.log"),
    ]
    first, second = map(what_was_seen, users, homes)
    assert first["from"] < second["to"] and second["from"] < first["to"]
    assert first["scratch"] != second["scratch"]
    assert "synthetic sample" in first["start"] and int(first["requests"]) > 90_000
    assert second["requests"] == "2"
    assert first["cluster"].endswith("\n7") and "/etc/passwd" in second["cluster"]
    assert state_of(installed) == before


def test_a_user_installs_the_kernel_for_themselves_and_removes_it(tmp_path):
    env = clean_env(JUPYTER_DATA_DIR=tmp_path / "jupyter")
    make("kernel", env=env, ARCHIVE=0)
    installed = tmp_path / "jupyter" / "kernels" / "weblog-lab"
    python = other_python(sys.executable, tmp_path / "their python")
    seen = what_was_seen(start_user(python, installed, tmp_path / "home"), tmp_path / "home")
    assert seen["cluster"].endswith("\n7")

    del env["JUPYTER_PATH"]
    remove = [python, "-m", "jupyter_client.kernelspecapp", "remove", "-f", "weblog-lab"]
    subprocess.run(remove, env=env, check=True)
    assert list(installed.parent.iterdir()) == []
