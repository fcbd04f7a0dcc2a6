"""make handout"""

import json
import re
import shutil
import tempfile
import textwrap
import zipfile
from pathlib import Path

import nbformat

from weblog_lab.grading.course.course import Course
from weblog_lab.grading.marking.marker import CELL_SECONDS
from weblog_lab.grading.notebooks import authoring, cells, practice, withheld
from weblog_lab.grading.proof import of_handout, released
from weblog_lab.runtime import bundle, data_files, dataset, execution, hints, selection
from weblog_lab.runtime.project import (
    BUILD,
    NOTEBOOKS,
    RESOURCES,
    ROOT,
    Problem,
    digest,
    files_in,
    number_setting,
    parts,
    path_setting,
    replacing,
    say,
    setting,
    shown,
)
from weblog_lab.student import handouts

DOCS = ["docs/cluster.md", "docs/errors.md", "docs/install.md", "docs/student.md"]
_RELEASED = practice.RELEASED.relative_to(ROOT)
_SETTINGS = dataset.HANDOUT_SETTINGS.relative_to(ROOT)
_LINK = re.compile(r"\[([^\]]*)\]\(([\w./-]+\.(?:ipynb|md))(?:#[^)]*)?\)")


def _refuse_to_overwrite_work(out: Path) -> None:
    """Only an earlier handout in which nobody has answered anything may be replaced."""
    if not out.exists() or (out.is_dir() and not any(out.iterdir())):
        return
    as_released, notebooks = (
        sorted((out / name).glob("*.ipynb")) for name in (_RELEASED, "notebooks")
    )
    if not as_released:
        raise Problem(f"{shown(out)} exists and is no handout. Choose another OUT.")
    if digest(*as_released) != digest(*notebooks):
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


def _seed_and_hints(out: Path) -> dict[str, int]:
    """It keeps these too, so that a corrected handout has the sample that students know."""
    chosen = {"seed": dataset.SAMPLE_SEED, "hints": withheld.ALL_HINTS}
    if (out / _SETTINGS).exists():
        chosen = {name: dataset.stored_number(out / _SETTINGS, name) for name in chosen}
    hints = withheld.chosen_hints()
    return {
        "seed": number_setting("SEED", chosen["seed"], least=0),
        "hints": chosen["hints"] if hints is None else hints,
    }


def _unlinked(text: str, folder: Path) -> str:
    """Turns a link to a part or a page that is not handed out into plain text."""
    return _LINK.sub(lambda link: link[0] if (folder / link[2]).exists() else link[1], text)


def _fill(folder: Path, course: Course) -> None:
    uses_examples = any("examples/" in part.read_text("utf-8") for part in course.parts())
    bundle.fill(folder, *DOCS, *(["examples"] if uses_examples else []))
    # It holds Java that is close to an exercise's answer.
    (folder / "scripts" / "weblog_lab" / "commands" / "verify_nasa.py").unlink()
    shutil.copytree(RESOURCES / "handout", folder, dirs_exist_ok=True)
    notebooks = folder / "notebooks"
    hints.write_page(notebooks)
    data_files.copy(data_files.listed(data_files.FOLDER), notebooks / "data")
    copies = [Path(shutil.copy(course.release / part.name, notebooks)) for part in course.parts()]
    (folder / _RELEASED).mkdir()
    for file in copies:
        notebook = execution.read(file)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = _unlinked(cell.source, notebooks)
        nbformat.write(notebook, file)
        shutil.copy(file, folder / _RELEASED)
    for page in [*folder.glob("*/*.md"), *folder.glob("examples/*/*.md")]:
        if page.parent.name != "data":
            page.write_text(_unlinked(page.read_text("utf-8"), page.parent), "utf-8")


def _describe(course: Course, chosen: dict[str, int]) -> None:
    """Lists the points of what the instructor wrote, where a slip of theirs would show."""
    worth = {part: cells.worth(notebook) for part, notebook in course.handouts.items()}
    points = sum(sum(own.values()) for own in worth.values())
    say(f"Parts {selection.text(map(selection.number, worth))}, worth {points:g} points.")
    for part, own in worth.items():
        if not released.is_unchanged(course.solutions[part]):
            each = ", ".join(f"{label} ({points:g})" for label, points in own.items())
            say(f"  {part}: {each or 'no points'}")
    if files := data_files.listed(data_files.FOLDER):
        say(f"  data/: {textwrap.shorten(', '.join(map(str, files)), 300)}")
    if chosen != {"seed": dataset.SAMPLE_SEED, "hints": withheld.ALL_HINTS}:
        say(f"It has SEED={chosen['seed']} HINTS={chosen['hints']}. Give make grade the same.")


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
    wanted, chosen = _wanted_parts(out), _seed_and_hints(out)
    if setting("PARTS") in ("", selection.ALL):
        authoring.refuse_unnumbered(NOTEBOOKS)
    with replacing(out) as folder, tempfile.TemporaryDirectory() as scratch:
        course = Course(Path(scratch))
        with course.taking_parts(wanted, parts()):
            course.publish(chosen["hints"])
        _fill(folder, course)
        (folder / _SETTINGS).write_text(json.dumps(chosen))
        proof = course.proof(number_setting("TIMEOUT", CELL_SECONDS), is_handout=True)
        of_handout.prove(proof, folder, chosen["seed"], course.data)
        handouts.record(folder)
        files = [out / file.relative_to(folder) for file in files_in(folder)]
        _describe(course, chosen)
        # An instructor may hand the folder out as a repository, and correct it there.
        if (out / ".git").is_dir():
            shutil.copytree(out / ".git", folder / ".git", symlinks=True)
    own_files = [file for file in files if file.parent != bundle.dependencies_in(out)]
    small = _pack(out, own_files, f"{out.name}-small.zip")
    full = _pack(out, files, f"{out.name}.zip")
    say(f"Wrote {shown(out)}, and two zips of it. Give your students either:")
    say(f"  {_with_size(small)} fetches Spark when it is first used")
    say(f"  {_with_size(full)} holds Spark")
