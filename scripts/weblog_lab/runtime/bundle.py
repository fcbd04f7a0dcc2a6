"""Copies parts of the project into a folder that runs without Maven."""

import os
import shutil
from pathlib import Path

from weblog_lab.runtime import library
from weblog_lab.runtime.project import ROOT

_NEVER = shutil.ignore_patterns(
    "__pycache__", ".ipynb_checkpoints", ".DS_Store", "*.stamp", "target"
)


def fill(folder: Path, *names: str) -> None:
    """Copies the named files and folders, and all that a kernel needs."""
    fill_small(folder, *names)
    shutil.copytree(library.DEPENDENCIES, dependencies_in(folder), copy_function=_link_or_copy)


def fill_small(folder: Path, *names: str) -> None:
    """As fill, but without the jars of other projects, which library.build() will fetch there."""
    library.build()
    (folder / "jars").mkdir(parents=True)
    for file in (library.JAR, library.READER_JAR, library.JVM_OPTIONS, library.DEPENDENCY_LIST):
        shutil.copy2(file, folder / "jars")
    for name in ("LICENSE", "environment.yml", "scripts/common.mk", "scripts/weblog_lab", *names):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=_NEVER)
        else:
            shutil.copyfile(ROOT / name, folder / name)


def dependencies_in(folder: Path) -> Path:
    return folder / "jars" / library.DEPENDENCIES.name


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)
