"""make gradescope"""

import dataclasses
import json
import shlex
import shutil
import tempfile
import zipfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from weblog_lab.commands import grade
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.notebooks import cells
from weblog_lab.grading.platforms import gradescope
from weblog_lab.grading.sandbox import materials
from weblog_lab.runtime import bundle, download, log_files, startup
from weblog_lab.runtime.project import (
    BUILD,
    RESOURCES,
    Problem,
    files_in,
    locked,
    path_setting,
    replacing,
    say,
    setting,
    shown,
)

_SCRIPTS = {"setup.sh": "gradescope-setup.sh", "run_autograder": "gradescope-run.sh"}
_VISIBILITIES = ("visible", "after_due_date", "after_published", "hidden")
_MIRRORS = ("MAVEN_URL", "PIP_INDEX_URL")


def _fill(folder: Path, course: Course, released: dict[str, NotebookNode], visibility: str) -> None:
    """The log goes in, but not its seed; the notebooks go in as they were handed out."""
    kernel_settings = dataclasses.replace(course.kernel_settings(), is_grading=True)
    if log_files.is_remote(course.dataset().location):
        raise Problem(
            "The zip must hold the log, and the course's is remote. Give LOG a local copy."
        )
    for name, resource in _SCRIPTS.items():
        shutil.copyfile(RESOURCES / resource, folder / name)
        (folder / name).chmod(0o755)
    bundle.fill_small(folder / "lab", "docs/errors.md")
    # It holds Java that is close to an exercise's answer.
    (folder / "lab/scripts/weblog_lab/commands/verify_nasa.py").unlink(missing_ok=True)
    assignment = gradescope.Assignment(
        parts=list(released),
        kernel_settings=materials.copy(kernel_settings, folder / gradescope.MATERIALS),
        seconds=course.settings().seconds,
        visibility=visibility,
    )
    (folder / gradescope.ASSIGNMENT).write_text(
        json.dumps(dataclasses.asdict(assignment), indent=1)
    )
    (folder / gradescope.RELEASED).mkdir()
    for part, notebook in released.items():
        nbformat.write(notebook, folder / gradescope.RELEASED / f"{part}.ipynb")


def _say_steps(released: dict[str, NotebookNode], mirrors: dict[str, str]) -> None:
    for name, url in mirrors.items():
        say(f"Gradescope's build will use {name}={url}, and so must be able to reach it.")
    points = sum(cells.points(check) for part in released.values() for check in cells.checks(part))
    say(
        f"In Gradescope, set the autograder's points to {points:g}, its memory to 6 GB and its"
        f" timeout to {gradescope.TIMEOUT_MINUTES} minutes. docs/instructor.md has the steps."
    )
    if by_hand := gradescope.marked_by_hand(released):
        say(f"Enable manual grading, and add these questions, with their points: {by_hand}.")


def main() -> None:
    visibility = setting("VISIBILITY", "visible")
    if visibility not in _VISIBILITIES:
        raise Problem(f"VISIBILITY must be one of {', '.join(_VISIBILITIES)}, not {visibility!r}.")
    mirrors = {name: url for name in _MIRRORS if (url := download.mirror(name))}
    out = path_setting("OUT", BUILD / "grades")
    archive = out / "gradescope.zip"
    startup.prepare()
    with locked(out), tempfile.TemporaryDirectory() as scratch:
        course = Course(out)
        released = grade.prepare(course)
        _fill(Path(scratch), course, released, visibility)
        exports = (f"export {name}={shlex.quote(url)}\n" for name, url in mirrors.items())
        Path(scratch, "mirrors.sh").write_text("".join(exports))
        with (
            replacing(archive) as fresh,
            zipfile.ZipFile(fresh, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed,
        ):
            for file in files_in(Path(scratch)):
                packed.write(file, file.relative_to(scratch))
    say(f"Wrote {shown(archive)} ({archive.stat().st_size / 1e6:.1f} MB).")
    _say_steps(released, mirrors)
