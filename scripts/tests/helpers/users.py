"""Lets root's tests act as other users, who cannot enter /root or pytest's folders."""

import os
import stat
import sys
from pathlib import Path

import pytest

from weblog_lab.runtime import jvm
from weblog_lab.runtime.project import ROOT

OTHER = 4242
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="needs root, to act as other users")


def with_way_to(*folders):
    """Returns the start of a command line, whose private mounts lead anyone to the folders."""
    jdk = jvm.java().parent.parent
    wanted = {ROOT, Path(sys.prefix), Path(sys.base_prefix), jdk, *folders}
    command = ["bwrap", "--die-with-parent", "--dev-bind", "/", "/"]
    for parent in sorted({parent for path in wanted for parent in path.parents}):
        if wanted.isdisjoint([parent, *parent.parents]):
            is_open = parent.stat().st_mode & stat.S_IXOTH
            command += ["--dir" if is_open else "--tmpfs", parent]
    for path in sorted(wanted):
        command += ["--bind", path, path]
    return command


def as_other_user(folder):
    """Gives that user the folder, and returns the start of a command line."""
    for path in (folder, *folder.rglob("*")):
        os.chown(path, OTHER, OTHER)
    return [
        *with_way_to(folder),
        "setpriv",
        f"--reuid={OTHER}",
        f"--regid={OTHER}",
        "--clear-groups",
    ]
