"""make handout"""

import re
import shutil
import tempfile
import zipfile
from pathlib import Path

import nbformat

from weblog_lab.grading.course.course import Course
from weblog_lab.grading.marking import recording
from weblog_lab.grading.notebooks import cells, practice
from weblog_lab.runtime import bundle, dataset, execution, hints, selection, startup
from weblog_lab.runtime.project import (
    BUILD,
    RESOURCES,
    ROOT,
    Problem,
    digest,
    files_in,
    parts,
    path_setting,
    replacing,
    say,
    setting,
    shown,
)

DOCS = ["docs/cluster.md", "docs/errors.md", "docs/install.md", "docs/student.md"]
_RELEASED = practice.RELEASED.relative_to(ROOT)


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


def _wanted_parts(out: Path) -> str:
    """A handout that is made again keeps its parts, even if the lab has gained others since."""
    had = {selection.number(file.name) for file in (out / _RELEASED).glob("*.ipynb")}
    if setting("PARTS") or not had:
        return setting("PARTS")
    offered = {selection.number(file.name) for file in parts()}
    if offered - had:
        say("This handout keeps the parts that it had. For every part, add PARTS=all.")
    return selection.text(had & offered)


def _unlink_absent_parts(course: Course) -> None:
    """Turns a link to a part that is not handed out into plain text."""
    present = {part.name for part in course.parts()}
    link = re.compile(r"\[([^\]]*)\]\(([0-9][\w-]*\.ipynb)[^)]*\)")
    for part in course.parts():
        notebook = execution.read(part)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = link.sub(lambda m: m[0] if m[2] in present else m[1], cell.source)
        nbformat.write(notebook, part)


def _record_solutions(course: Course, target: Path) -> None:
    """Records the instructor's own exercises on the logs that the students will have."""
    if solutions := recording.needing_records(course.parts()):
        startup.prepare()
        logs = practice.synthetic_logs()
        if setting("LOG"):
            logs.append(dataset.chosen().settings())
        recording.record(solutions, logs, target)


def _fill(folder: Path, course: Course) -> None:
    uses_examples = any("examples/" in part.read_text("utf-8") for part in course.parts())
    bundle.fill(folder, *DOCS, *(["examples"] if uses_examples else []))
    # It holds Java that is close to an exercise's answer.
    (folder / "scripts" / "weblog_lab" / "commands" / "verify_nasa.py").unlink()
    for place in ("notebooks", _RELEASED):
        shutil.copytree(course.release, folder / place, copy_function=shutil.copyfile)
    hints.write_page(folder / "notebooks")
    shutil.copytree(RESOURCES / "handout", folder, dirs_exist_ok=True)


def _pack(out: Path, files: list[Path], name: str) -> Path:
    """Writes a zip beside the handout's folder."""
    archive = out.with_name(name)
    with (
        replacing(archive) as fresh,
        zipfile.ZipFile(fresh, "w", strict_timestamps=False) as packed,
    ):
        for file in files:
            method = zipfile.ZIP_STORED if file.suffix == ".jar" else zipfile.ZIP_DEFLATED
            packed.write(file, file.relative_to(out.parent), method)
    return archive


def _with_size(archive: Path) -> str:
    return f"{shown(archive)} ({archive.stat().st_size / 1e6:.1f} MB)"


def main() -> None:
    out = path_setting("OUT", BUILD / "handout")
    _refuse_to_overwrite_work(out)
    wanted = _wanted_parts(out)
    with replacing(out) as folder, tempfile.TemporaryDirectory() as scratch:
        course = Course(Path(scratch))
        course.choose_parts(wanted, parts())
        _unlink_absent_parts(course)
        released = course.publish()
        _fill(folder, course)
        _record_solutions(course, folder / practice.RECORDED.relative_to(ROOT))
    files = list(files_in(out))
    own_files = [file for file in files if file.parent != bundle.dependencies_in(out)]
    small = _pack(out, own_files, f"{out.name}-small.zip")
    full = _pack(out, files, f"{out.name}.zip")
    points = sum(sum(cells.worth(notebook).values()) for notebook in released.values())
    say(f"Parts {selection.text(map(selection.number, released))}, worth {points:g} points.")
    say(f"Wrote {shown(out)}, and two zips of it. Give your students either:")
    say(f"  {_with_size(small)} fetches Spark when it is first used")
    say(f"  {_with_size(full)} holds Spark")
