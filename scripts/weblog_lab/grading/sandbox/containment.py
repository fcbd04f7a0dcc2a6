"""CONTAIN: marks each submission in a sandbox, or says why it cannot."""

import contextlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from weblog_lab.grading.marking.marker import mark_submission
from weblog_lab.grading.sandbox import limits, marking_process, materials, untrusted, walls
from weblog_lab.grading.sandbox.marking_process import Notebooks
from weblog_lab.runtime import jvm, log_files
from weblog_lab.runtime.project import Problem, setting
from weblog_lab.runtime.settings import KernelSettings

_MATERIALS = Path("/materials")
_TRIAL_SECONDS = 120
_TO_THE_CONTAINER = "or grade in the container (docs/install.md)."


@dataclass(frozen=True)
class Containment:
    """Its mark takes a student's notebooks and the released ones, and marks the first in place."""

    mark: Callable[[Notebooks, Notebooks], None]
    notice: str | None = None


@contextlib.contextmanager
def chosen(kernel_settings: KernelSettings, seconds: float) -> Iterator[Containment]:
    """Gives one that several threads may use. Its notice says if it does not contain."""
    wanted = setting("CONTAIN")
    if wanted not in ("", "0", "1"):
        raise Problem(f"CONTAIN must be 1 (or fail), 0 (never) or unset, not {wanted!r}.")
    with tempfile.TemporaryDirectory(prefix="weblog-") as folder:
        try:
            if wanted == "0":
                raise Problem("CONTAIN=0 turns the sandbox off.")
            found = _contained(kernel_settings, seconds, Path(folder))
        except Problem as obstacle:
            if wanted == "1":
                raise Problem(
                    f"CONTAIN=1, but submissions cannot be contained. {obstacle}"
                ) from None
            found = _uncontained(kernel_settings, seconds, str(obstacle))
        yield found


def _contained(kernel_settings: KernelSettings, seconds: float, folder: Path) -> Containment:
    if sys.platform != "linux":
        raise Problem(f"The sandbox needs Linux. Use a Linux machine, {_TO_THE_CONTAINER}")
    if log_files.is_remote(str(kernel_settings.log)):
        raise Problem("The log is remote, and the sandbox has no network. Give LOG a local copy.")
    if shutil.which("bwrap", path=os.defpath) is None:
        raise Problem(f"Install bubblewrap (apt install bubblewrap), {_TO_THE_CONTAINER}")
    inside = materials.placed(materials.copy(kernel_settings, folder / "materials"), _MATERIALS)
    start = walls.bubblewrap(folder, {_MATERIALS: folder / "materials"})
    _try_out(start)

    def mark(notebooks: Notebooks, released: Notebooks) -> None:
        marking_process.mark(start, walls.SCRATCH, notebooks, released, inside, seconds)

    return Containment(mark)


def _try_out(start: list[str]) -> None:
    """Has our Python start Java in the sandbox, so that a failure there is no student's."""
    code = (
        "import subprocess, sys, weblog_lab.runtime.kernel;"
        "subprocess.run([sys.argv[1], '-Xmx16m', '-version'], check=True); print('works')"
    )
    said = _last_line([*start, sys.executable, "-c", code, str(jvm.java())])
    if said == "works":
        return
    if _last_line([*start, "echo", "works"]) == "works":
        raise Problem(
            f"The sandbox starts, but {sys.executable} or {jvm.java()} does not run in it ({said})."
            f" Use your system's Python and JDK, {_TO_THE_CONTAINER}"
        )
    raise Problem(
        f"The sandbox does not start here ({said}). It needs bubblewrap 0.8 and user"
        f" namespaces. Provide those, {_TO_THE_CONTAINER}"
    )


def _last_line(command: list[str]) -> str:
    printed = limits.run(command, marking_process.environment(walls.SCRATCH), b"", _TRIAL_SECONDS)
    return printed.decode(errors="replace").strip().rpartition("\n")[2]


def _uncontained(kernel_settings: KernelSettings, seconds: float, reason: str) -> Containment:
    def mark(notebooks: Notebooks, released: Notebooks) -> None:
        mark_submission(notebooks, released, kernel_settings, seconds)
        for cell in (cell for notebook in notebooks.values() for cell in notebook.cells):
            if cell.cell_type == "code":
                cell.outputs = untrusted.outputs(cell.outputs)

    notice = f"Not contained: submissions run with your rights, files and network. {reason}"
    return Containment(mark, notice)
