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

# Gradescope's longest timeout. A run that reaches it gets no points at all.
TIMEOUT_MINUTES = 40

# The rest is for starting and for writing the results.
_MARKING_SECONDS = (TIMEOUT_MINUTES - 3) * 60
# What a slow part must leave for each later one.
_SECONDS_KEPT_FOR_A_PART = 180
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
    _mark_in_time(submission.notebooks, released, source, assignment, started + _MARKING_SECONDS)
    found = results(submission, released, assignment.visibility)
    # Gradescope's default would take a student's file names and messages for HTML.
    return {**found, "output_format": "text", "execution_time": round(time.monotonic() - started)}


def _mark_in_time(
    notebooks: Notebooks, released: Notebooks, source: Path, assignment: Assignment, deadline: float
) -> None:
    """Marks each part by itself, so that one which has to be ended costs no other its points."""
    for done, (part, notebook) in enumerate(notebooks.items()):
        left, later_parts = max(0, deadline - time.monotonic()), len(notebooks) - done - 1
        seconds = int(max(left / (later_parts + 1), left - later_parts * _SECONDS_KEPT_FOR_A_PART))
        notes = Outcome.of(notebook).notes
        try:
            _mark({part: notebook}, released, source, assignment, seconds)
        except (Problem, OSError) as problem:
            said = f"Not graded: {part}.ipynb, as {problem}"
            advice = "If make check runs it to its end, tell your instructor."
            faults: dict[str, str | None] = dict.fromkeys(cells.worth(released[part]), said)
            Outcome(faults, [*notes, said, advice]).write(notebook)


def _mark(
    notebooks: Notebooks, released: Notebooks, source: Path, assignment: Assignment, seconds: int
) -> None:
    """Gradescope's containers allow no sandbox within them, so this goes by Unix rights."""
    kernel.install()
    placed = materials.placed(assignment.kernel_settings, source / MATERIALS)
    start = walls.as_nobody()
    with tempfile.TemporaryDirectory(prefix="weblog-", ignore_cleanup_errors=True) as scratch:
        os.chown(scratch, walls.NOBODY, walls.NOBODY)
        marking_process.mark(
            start, Path(scratch), notebooks, released, placed, assignment.seconds, seconds
        )


def marked_by_hand(released: Notebooks) -> str:
    """Lists those exercises with their points."""
    found = (cell for notebook in released.values() for cell in notebook.cells)
    return ", ".join(
        f"{cells.label(cell)} ({cells.points(cell):g})"
        for cell in filter(cells.is_marked_by_hand, found)
        if cells.points(cell)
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
    if by_hand := marked_by_hand(released):
        notes.append(f"To be marked by hand, with their points: {by_hand}.")
    # Gradescope needs a score, from the tests or beside them.
    return {"output": "\n".join(notes), "tests": tests} | ({} if tests else {"score": 0})


def _tests(handout: NotebookNode, outcome: Outcome) -> Iterator[dict[str, Any]]:
    """What has no points here is no test, as Gradescope shows 0 out of 0 as passed."""
    for check in filter(cells.points, cells.checks(handout)):
        label = cells.label(check)
        yield {
            "name": label,
            "score": outcome.points(check),
            "max_score": cells.points(check),
            "status": "passed" if outcome.faults.get(label, "") is None else "failed",
            "output": outcome.feedback(label),
        }
