"""What a stranger's program can reach: command lines for bubblewrap, or at least another user."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from weblog_lab.runtime import jvm, kernel
from weblog_lab.runtime.project import RESOURCES

NOBODY = 65534
SCRATCH = Path("/tmp")
SCRATCH_BYTES = 1 << 30
THREADS = 1024

_PACKAGE = RESOURCES.parent
_SYSTEM = [
    *("/bin", "/lib", "/lib64", "/usr/bin", "/usr/lib", "/usr/lib64", "/etc/ld.so.cache"),
    *("/etc/fonts", "/usr/share/fonts", "/usr/share/fontconfig", "/var/cache/fontconfig"),
    *("/etc/crypto-policies", "/usr/share/crypto-policies", "/usr/share/zoneinfo"),
]
# Java and Hadoop look their user and their host up by name.
_NAMES = {
    "passwd": f"student:x:{NOBODY}:{NOBODY}::{SCRATCH}:/bin/sh\n",
    "group": f"student:x:{NOBODY}:\n",
    "hosts": "127.0.0.1 localhost\n",
}
_AS_NOBODY = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]


def lab_files() -> list[Path]:
    """Returns all that marking reads, apart from the log. No solution is among it.

    Each is a real file or folder, or one of the links that lead to those.
    """
    inside = ("bin", "lib", "lib64", "pyvenv.cfg", "share/jupyter")
    jdk = jvm.java().parent.parent
    wanted = [
        *map(Path, _SYSTEM),
        Path(sys.executable),
        *(Path(prefix, name) for prefix in (sys.prefix, sys.base_prefix) for name in inside),
        jdk,
        # Distributions keep a JDK's settings in /etc.
        *(link for link in jdk.rglob("*") if link.is_symlink()),
        *(_PACKAGE / name for name in ("__init__.py", "grading", "runtime", "resources")),
        *kernel.files(),
    ]
    present = {
        step for path in wanted if path.exists() for step in (*_links_to(path), path.resolve())
    }
    return sorted(path for path in present if present.isdisjoint(path.parents))


def _links_to(path: Path) -> Iterator[Path]:
    """Gives each link that is followed on the way. uv, for one, has two before its Python."""
    for step in (path, *path.parents):
        if step.is_symlink():
            link = step.parent.resolve() / step.name
            yield link
            yield from _links_to(link.parent / link.readlink())


def bubblewrap(folder: Path, shown: Mapping[Path, Path]) -> list[str]:
    """Returns a command line, up to the program. It keeps a few files in the folder.

    The program sees the lab's files, and each value of shown at its key's path, all read-only.
    """
    view = {path: path for path in lab_files()}
    view |= {target: source.resolve() for target, source in shown.items()}
    for name, text in _NAMES.items():
        (folder / name).write_text(text)
        (folder / name).chmod(0o644)
        view[Path("/etc", name)] = folder.resolve() / name
    return [
        *(_leaving_root(view.values()) if os.geteuid() == 0 else []),
        *("bwrap", "--unshare-all", "--unshare-user", "--disable-userns"),
        *("--die-with-parent", "--new-session", "--hostname", "localhost"),
        *("--uid", str(NOBODY), "--gid", str(NOBODY)),
        *("--size", str(SCRATCH_BYTES), "--tmpfs", str(SCRATCH), "--chdir", str(SCRATCH)),
        *_mounts(view),
        *("--proc", "/proc", "--dev", "/dev", "--remount-ro", "/dev", "--remount-ro", "/"),
        # Set in here, the limit counts this sandbox's threads, and not all of its user's.
        *("prlimit", f"--nproc={THREADS}", "--core=0", "--"),
    ]


def _leaving_root(paths: Iterable[Path]) -> list[str]:
    """Linux holds root to no limit on processes, so root has nobody start the sandbox.

    This outer one lets nobody reach the lab's files, even if they lie under /root.
    """
    return [
        *("bwrap", "--unshare-pid", "--die-with-parent", "--dir", "/tmp"),
        *_mounts({path: path for path in paths}),
        # The inner sandbox may mount its own /proc only where one is in full view.
        *("--dev", "/dev", "--proc", "/proc", "--bind", "/proc", "/whole-proc"),
        *_AS_NOBODY,
    ]


def _mounts(view: Mapping[Path, Path]) -> list[str]:
    """Makes the folders on the way itself, as bubblewrap would close them to other users."""
    folders = sorted({parent for target in view for parent in target.parents[:-1]})
    options = [("--dir", folder) for folder in folders]
    binds = [
        ("--symlink", source.readlink(), target)
        if source.is_symlink()
        else ("--ro-bind", source, target)
        for target, source in view.items()
    ]
    return [str(word) for option in (*options, *binds) for word in option]


def as_nobody() -> list[str]:
    """Returns a command line, up to the program, for root on a machine without bubblewrap."""
    return [*_AS_NOBODY, "--no-new-privs"]
