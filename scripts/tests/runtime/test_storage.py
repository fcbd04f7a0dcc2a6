"""A write that fails names the folder and the cause."""

import errno
import os
import sqlite3
from types import SimpleNamespace

import pytest

from weblog_lab.runtime.project import Problem, Unwritable, locked, replacing


def fill(monkeypatch, folder):
    def statvfs(path):
        free = 0 if path.is_relative_to(folder) else 1 << 30
        return SimpleNamespace(f_files=0, f_bavail=free, f_frsize=1)

    monkeypatch.setattr(os, "statvfs", statvfs)


def failure(code, *file):
    return OSError(code, os.strerror(code), *file)


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (failure(errno.ENOSPC), "its disk is full"),
        (failure(errno.EDQUOT), "your quota is used up"),
        (sqlite3.OperationalError("database or disk is full"), "its disk is full"),
        (sqlite3.OperationalError("unable to open database file"), "its disk is full"),
        (Problem("java.io.IOException: No space left on device"), "its disk is full"),
    ],
)
def test_a_full_folder(tmp_path, monkeypatch, error, cause):
    fill(monkeypatch, tmp_path)
    with pytest.raises(Unwritable, match=f"^Cannot write to {tmp_path}: {cause}"), locked(tmp_path):
        raise error


@pytest.mark.parametrize(
    ("code", "cause"), [(errno.EROFS, "read-only"), (errno.EACCES, "permission")]
)
def test_a_scratch_folder_is_not_named_and_goes(tmp_path, code, cause):
    said = f"^Cannot write to {tmp_path}: .*{cause}"
    with pytest.raises(Unwritable, match=said), replacing(tmp_path / "grades.csv") as fresh:
        raise failure(code, str(fresh))
    assert not list(tmp_path.iterdir())


def test_a_file_in_a_folders_place(tmp_path):
    (tmp_path / "out").touch()
    with pytest.raises(Unwritable, match="out: a file stands where"), locked(tmp_path / "out"):
        pytest.fail("The work must not start.")


def test_a_cells_own_error_is_not_blamed_on_the_folder(tmp_path):
    with pytest.raises(Problem, match=r"^The solution"), locked(tmp_path):
        raise Problem("The solution of 4g fails: /x (Read-only file system)")
