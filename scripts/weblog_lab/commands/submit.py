"""make submit, in the handout"""

import shutil
import zipfile
import zlib
from pathlib import Path

from weblog_lab.grading.notebooks import pictures
from weblog_lab.runtime.project import ROOT, Problem, replacing, say, shown
from weblog_lab.student import work
from weblog_lab.student.work import SUBMISSION, Notebook, Progress, Version, Work


def _without_outputs(notebook: Notebook) -> bytes:
    """Grading runs the cells again, and outputs can make a zip too large for a platform.

    The student's own charts stay, as a person marks them beside the reply that is about them.
    """
    cells = [
        {**cell, "outputs": pictures.to_hand_in(cell), "execution_count": None}
        if cell["cell_type"] == "code"
        else cell
        for cell in notebook["cells"]
    ]
    return work.as_bytes({**notebook, "cells": cells})


def _contents(folder: Path, found: Work, released: dict[str, Notebook]) -> dict[str, Notebook]:
    """Gives each part its released name. All other notebooks go along, in a folder."""
    packed = {name: found.parts[name][0].notebook for name in released if name in found.parts}
    for other in [*(v for versions in found.parts.values() for v in versions[1:]), *found.own]:
        # A file's name need not be valid UTF-8, but one in a zip must.
        name = str(other.file.relative_to(folder)).encode(errors="replace").decode()
        packed[str(work.free(Path("other", name), lambda p: str(p) in packed))] = other.notebook
    return packed


def _describe(name: str, versions: list[Version], released: Notebook) -> None:
    best, *others = versions
    progress = Progress.of(best.notebook, released)
    line = name if best.file.name == name else f"{name}, from {shown(best.file)}"
    if progress.open:
        line += f": NOT ANSWERED: {', '.join(progress.open)}"
    elif progress.answered:
        line += ": all answered"
    say(f"  {line}")
    for other in others:
        say(f"    DOUBLED: {shown(other.file)} is packed too, but {shown(best.file)} counts.")
        answered = Progress.of(other.notebook, released).answered
        if only_there := [label for label in answered if label in progress.open]:
            say(f"    Copy its answers to {', '.join(only_there)} into the one that counts.")


def _lost(earlier: Path, packed: dict[str, Notebook], released: dict[str, Notebook]) -> list[str]:
    """Returns the notebooks and answers that an earlier zip has, and the new one lacks."""
    lost = []
    try:
        with zipfile.ZipFile(earlier) as old:
            for name in old.namelist():
                if name not in packed:
                    lost.append(name)
                elif name in released:
                    before = Progress.of(work.parse(old.read(name), name), released[name])
                    now = Progress.of(packed[name], released[name])
                    lost += [label for label in before.answered if label in now.open]
    except FileNotFoundError:
        return []
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, Problem):
        return ["something that cannot be read"]
    return lost


def submit(folder: Path) -> None:
    released = work.released_in(folder)
    found = work.find(folder, released)
    found.refuse_broken("Nothing was packed.")
    if not found.parts:
        raise Problem("No notebook in notebooks/ is a part of this lab. Nothing was packed.")
    packed = _contents(folder, found, released)
    target, kept = folder / SUBMISSION, work.place_to_save(folder) / SUBMISSION
    if lost := _lost(target, packed, released):
        with replacing(kept) as fresh:
            shutil.copy2(target, fresh)
    with replacing(target) as fresh, zipfile.ZipFile(fresh, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, notebook in packed.items():
            archive.writestr(name, _without_outputs(notebook))
    # JupyterLab sees no other folder.
    with replacing(folder / "notebooks" / SUBMISSION) as fresh:
        shutil.copyfile(target, fresh)

    say(f"Wrote {SUBMISSION}, with your notebooks as you last saved them:")
    for name, notebook in released.items():
        if name in found.parts:
            _describe(name, found.parts[name], notebook)
        else:
            say(f"  {name} is MISSING. {work.RELEASED / name} is a fresh copy.")
    for own in found.own:
        say(f"  {shown(own.file)}: your own, which is not graded")
    say("Their outputs are left out, but for your own charts.")
    say("In JupyterLab, the start page has a link that downloads it.")
    if lost:
        say(f"\nWARNING: your last {SUBMISSION} had more than this one: {', '.join(lost)}.")
        say(f"It is kept as {shown(kept)}.")


def main() -> None:
    submit(ROOT)
