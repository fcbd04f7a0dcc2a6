"""make handout"""

import shutil
import tempfile
import zipfile
from pathlib import Path

from weblog_lab.commands import check
from weblog_lab.grading.course import Course
from weblog_lab.runtime import bundle
from weblog_lab.runtime.project import (
    BUILD,
    RESOURCES,
    ROOT,
    Problem,
    digest,
    files_in,
    path_setting,
    replacing,
    say,
    shown,
)

_RELEASED = check.RELEASED.relative_to(ROOT)


def _refuse_to_overwrite_work(out: Path) -> None:
    """Only an earlier handout in which nobody has answered anything may be replaced."""
    if not out.exists() or (out.is_dir() and not any(out.iterdir())):
        return
    released, notebooks = (
        sorted((out / name).glob("*.ipynb")) for name in (_RELEASED, "notebooks")
    )
    if not released:
        raise Problem(f"{shown(out)} exists and is no handout. Choose another OUT.")
    if digest(*released) != digest(*notebooks):
        raise Problem(
            f"The notebooks in {shown(out)} were worked on. Delete it, or choose another OUT."
        )


def main() -> None:
    out = path_setting("OUT", BUILD / "handout")
    _refuse_to_overwrite_work(out)
    with replacing(out) as folder, tempfile.TemporaryDirectory() as scratch:
        course = Course(Path(scratch))
        course.publish()
        bundle.fill(folder, "docs/errors.md")
        # It holds Java that is close to an exercise's answer.
        (folder / "scripts" / "weblog_lab" / "commands" / "verify_nasa.py").unlink()
        for place in ("notebooks", _RELEASED):
            shutil.copytree(course.release, folder / place, copy_function=shutil.copyfile)
        shutil.copyfile(RESOURCES / "handout.mk", folder / "Makefile")
        shutil.copyfile(RESOURCES / "handout.md", folder / "README.md")
    archive = out.with_name(f"{out.name}.zip")
    with (
        replacing(archive) as fresh,
        zipfile.ZipFile(fresh, "w", strict_timestamps=False) as packed,
    ):
        for file in files_in(out):
            method = zipfile.ZIP_STORED if file.suffix == ".jar" else zipfile.ZIP_DEFLATED
            packed.write(file, file.relative_to(out.parent), method)
    say(f"Wrote {shown(out)} and {shown(archive)} ({archive.stat().st_size >> 20} MB)")
