"""Grades one submission on Gradescope, and words the outcome as its results.json."""

import json
import os
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from weblog_lab.grading.marking.outcome import Outcome
from weblog_lab.grading.notebooks import cells
from weblog_lab.grading.platforms import files, intake
from weblog_lab.grading.platforms.entrants import Entrant, one_attempt
from weblog_lab.grading.sandbox import marking_process, materials, walls
from weblog_lab.grading.sandbox.marking_process import Notebooks
from weblog_lab.runtime import execution, kernel
from weblog_lab.runtime.project import Problem
from weblog_lab.runtime.settings import KernelSettings

# What the zip holds, beside the two scripts and the lab.
ASSIGNMENT, MATERIALS, RELEASED = "assignment.json", "materials", "released"

_UNUSED_FILES_NAMED = 20


@dataclass(frozen=True)
class Assignment:
    parts: list[str]
    kernel_settings: KernelSettings
    seconds: int
    visibility: str


def grade(source: Path, handed_in: Path) -> dict[str, Any]:
    """Source is the unpacked zip. Whatever was handed in gets a result."""
    started = time.monotonic()
    stored = json.loads((source / ASSIGNMENT).read_text())
    stored["kernel_settings"] = KernelSettings(**stored["kernel_settings"])
    assignment = Assignment(**stored)
    released = {p: execution.read(source / RELEASED / f"{p}.ipynb") for p in assignment.parts}
    # Listed from its parent, so that no link in it is followed.
    attempts = one_attempt(files.in_folder(handed_in, handed_in.parent))
    submission = intake.read(Entrant("student", attempts), released)
    try:
        if submission.notebooks:
            _mark(submission.notebooks, released, source, assignment)
        found = results(submission, released, assignment.visibility)
    except (Problem, OSError) as problem:
        found = {"score": 0, "output": f"Not graded: {problem}\nTell your instructor."}
    # Gradescope's default would take a student's file names and messages for HTML.
    return {**found, "output_format": "text", "execution_time": round(time.monotonic() - started)}


def _mark(notebooks: Notebooks, released: Notebooks, source: Path, assignment: Assignment) -> None:
    """Gradescope's containers allow no sandbox within them, so this goes by Unix rights."""
    kernel.install()
    placed = materials.placed(assignment.kernel_settings, source / MATERIALS)
    with tempfile.TemporaryDirectory(prefix="weblog-", ignore_cleanup_errors=True) as scratch:
        os.chown(scratch, walls.NOBODY, walls.NOBODY)
        marking_process.mark(
            walls.as_nobody(), Path(scratch), notebooks, released, placed, assignment.seconds
        )


def results(submission: intake.Submission, released: Notebooks, visibility: str) -> dict[str, Any]:
    """Returns a test for each exercise of a marked submission, and what else is to be said."""
    tests: list[dict[str, Any]] = []
    notes = list(submission.notes)
    for part, handout in released.items():
        marked = submission.notebooks.get(part)
        outcome = Outcome.of(marked) if marked else intake.missing(part, handout)
        tests += [{**test, "visibility": visibility} for test in _tests(handout, outcome)]
        notes += outcome.notes
    if not submission.notebooks:
        notes.insert(0, "No notebook of the lab was found. Upload the zip that make submit writes.")
    notes += [f"Not used: {line}" for line in submission.unused[:_UNUSED_FILES_NAMED]]
    return {"output": "\n".join(notes), "tests": tests}


def _tests(handout: NotebookNode, outcome: Outcome) -> Iterator[dict[str, Any]]:
    for cell in handout.cells:
        label = cells.label(cell)
        if cells.is_check(cell):
            yield {
                "name": label,
                "score": outcome.points(cell),
                "max_score": cells.points(cell),
                "status": "passed" if outcome.faults.get(label, "") is None else "failed",
                "output": outcome.feedback(label),
            }
        elif cells.is_marked_by_hand(cell):
            yield {"name": label, "score": 0, "max_score": 0, "output": "To be marked by hand."}
