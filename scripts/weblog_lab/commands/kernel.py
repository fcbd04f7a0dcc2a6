"""make kernel"""

import contextlib
import os
import shlex
import shutil
import stat
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from jupyter_core.paths import jupyter_data_dir

from weblog_lab.runtime import dataset, hints, jvm, kernel, launcher, library
from weblog_lab.runtime.project import (
    NOTEBOOKS,
    RESOURCES,
    ROOT,
    Problem,
    path_setting,
    say,
    setting,
)

_PACKAGE = RESOURCES.parent
_COPIED = [
    _PACKAGE / "__init__.py",
    _PACKAGE / "runtime",
    RESOURCES,
    hints.COURSE_PAGE,
    kernel.RECORDED,
    dataset.HANDOUT_SETTINGS,
    ROOT / "LICENSE",
]
_NOT_COPIED = shutil.ignore_patterns("__pycache__", "*.stamp")


def _jupyter_folder() -> Path:
    if setting("PREFIX"):
        return path_setting("PREFIX", ROOT) / "share" / "jupyter"
    return Path(jupyter_data_dir()).resolve()


@contextlib.contextmanager
def _replacing_in_place(folder: Path) -> Iterator[None]:
    """Empties a folder for the work, and puts back what it held if the work fails."""
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        aside = tempfile.TemporaryDirectory(prefix=".partial-", dir=folder.parent)
    except OSError as error:
        raise Problem(
            f"Cannot write to {folder.parent}: {error.strerror}. Without PREFIX, make kernel"
            " installs for you alone."
        ) from None
    with aside:
        old = Path(aside.name, "old")
        if folder.exists():
            folder.rename(old)
        try:
            folder.mkdir()
            yield
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            if old.exists():
                old.rename(folder)
            raise


def _copy_into(folder: Path) -> None:
    """Real copies, so that the kernel outlives make clean, or this whole folder."""
    shutil.copytree(library.JARS, folder / "jars", ignore=_NOT_COPIED)
    shutil.copyfile(kernel.jjava_jar(), folder / "jars" / "jjava.jar")
    for source in _COPIED:
        target = folder / source.relative_to(ROOT)
        if source.is_dir():
            shutil.copytree(source, target, ignore=_NOT_COPIED)
        elif source.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)


def _finish(folder: Path) -> None:
    env = {**os.environ, "PYTHONPATH": str(folder / "scripts"), "PYTHONDONTWRITEBYTECODE": "1"}
    if subprocess.run([sys.executable, "-m", launcher.__name__], env=env).returncode != 0:
        raise Problem("The kernel was not installed.")
    kernel.write_spec(folder, ["/bin/sh", str(folder / launcher.SCRIPT)], {})
    for path in [folder, *folder.rglob("*")]:
        path.chmod(0o755 if path.is_dir() else 0o644)


def _warn_if_private(path: Path) -> None:
    closed = [parent for parent in path.parents if not parent.stat().st_mode & stat.S_IXOTH]
    if closed:
        say(f"Other users cannot use it, as they cannot enter {closed[-1]}")


def main() -> None:
    if setting("IJAVA_JAR"):
        raise Problem("make kernel installs JJava only. Run it without IJAVA_JAR.")
    # A hub's users must be able to enter the folders that are made on the way.
    os.umask(0o022)
    library.build()
    hints.write_page(NOTEBOOKS)
    jupyter = _jupyter_folder()
    folder = jupyter / "kernels" / kernel.NAME
    with _replacing_in_place(folder):
        say(f"Copying the kernel to {folder} ...")
        _copy_into(folder)
        _finish(folder)
    say(f'Installed. In Jupyter, choose the kernel "{kernel.DISPLAY_NAME}".')
    if setting("PREFIX"):
        say(f"If it is not listed, start Jupyter with JUPYTER_PATH={shlex.quote(str(jupyter))}")
        _warn_if_private(folder)
        _warn_if_private(jvm.java())
    say(f"To remove it: rm -r {shlex.quote(str(folder))}")
