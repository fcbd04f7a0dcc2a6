"""Runs a student's notebook within bounds, and judges each check by the evidence that it leaves."""

import json
import re
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from weblog_lab.grading import cells
from weblog_lab.runtime import execution

CELL_SECONDS = 60

_CELL_BYTES = 2 << 20
_CELL_MESSAGES = 5000
_NOTEBOOK_BYTES = 20 << 20
_NOTEBOOK_CELL_TIMES = 10
_RESTARTS = 4
_UNANSWERED = "is not answered yet"


@dataclass
class Outcome:
    """What is wrong with each exercise (None for a right one), and what went wrong besides."""

    faults: dict[str, str | None] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


class _Flood(Exception):
    pass


class _Runaway(Exception):
    def __init__(self, index: int, reason: str) -> None:
        self.index = index
        self.reason = reason


class _BoundedClient(NotebookClient):
    cell_bytes = cell_messages = notebook_bytes = 0

    def process_message(self, msg: dict[str, Any], cell: NotebookNode, cell_index: int) -> Any:
        size = len(json.dumps(msg["content"], default=str))
        self.cell_bytes += size
        self.cell_messages += 1
        self.notebook_bytes += size
        if self.cell_bytes > _CELL_BYTES or self.cell_messages > _CELL_MESSAGES:
            # The client heeds an exception from here only once the cell has ended, so end it.
            self.km.provisioner.process.kill()  # type: ignore[union-attr]
            raise _Flood
        if self.notebook_bytes > _NOTEBOOK_BYTES and msg["msg_type"] not in ("status", "error"):
            return None
        return super().process_message(msg, cell, cell_index)

    def flooded(self) -> bool:
        return self.cell_bytes > _CELL_BYTES or self.cell_messages > _CELL_MESSAGES


def mark(notebook: NotebookNode, env: Mapping[str, str], seconds: int) -> Outcome:
    """Runs the notebook in place.

    Java cannot stop a thread, so a cell that runs away costs the kernel. The notebook then runs
    again without that cell, which leaves the other exercises their chance.
    """
    left_out: dict[int, str] = {}
    outcome = Outcome()
    deadline = time.monotonic() + seconds * _NOTEBOOK_CELL_TIMES
    for _ in range(_RESTARTS + 1):
        try:
            _attempt(notebook, env, seconds, deadline, left_out, outcome)
            break
        except _Runaway as runaway:
            left_out[runaway.index] = f"A cell {runaway.reason}, and was left out."
            notebook.cells[runaway.index].outputs = [_error(left_out[runaway.index])]
            exercise = cells.exercise_at(notebook, runaway.index) or "after the last exercise"
            outcome.notes.append(f"{exercise}: a cell {runaway.reason}")
    unreached = [cell for cell in cells.checks(notebook) if cells.label(cell) not in outcome.faults]
    if unreached:
        outcome.notes.append(
            f"{cells.label(unreached[0])} and later: not run, as too much ran away"
        )
    for cell in unreached:
        outcome.faults[cells.label(cell)] = "Not run: too many cells before it ran away."
    for cell in cells.checks(notebook):
        _record(cell, outcome.faults[cells.label(cell)])
    return outcome


def _attempt(
    notebook: NotebookNode,
    env: Mapping[str, str],
    seconds: int,
    deadline: float,
    left_out: dict[int, str],
    outcome: Outcome,
) -> None:
    client = _BoundedClient(notebook, timeout=seconds)
    errors: list[str] = []
    with execution.session(client, env) as ledger:
        for index, cell in enumerate(notebook.cells):
            if time.monotonic() > deadline:
                return
            if cell.cell_type != "code":
                continue
            evidence: list[execution.Check] = []
            if index not in left_out:
                if cells.is_check(cell):
                    ledger.open()
                _execute(client, cell, index)
                evidence = ledger.close()
            if cells.is_check(cell):
                fault = _judge(cell, evidence, errors)
                outcome.faults[cells.label(cell)] = fault
                note = f"{cells.label(cell)}: a cell does not compile"
                if fault and any(map(_is_compile_error, errors)) and note not in outcome.notes:
                    outcome.notes.append(note)
                errors = []
            elif error := execution.error_text(cell):
                on_purpose = "raises-exception" in cell.metadata.get("tags", [])
                errors += [] if on_purpose else [error]


def _execute(client: _BoundedClient, cell: NotebookNode, index: int) -> None:
    written = cell.source
    if cells.is_check(cell):
        # So that a class or method of the student's own cannot take the place of the library's.
        cell.source = re.sub(r"(?<![\w.])Test\.", "weblog.check.Test.", cell.source)
        cell.source = re.sub(r"(?<![\w.])answer\(", "weblog.check.Exercises.answer(", cell.source)
    client.cell_bytes = client.cell_messages = 0
    try:
        client.execute_cell(cell, index, execution_count=client.code_cells_executed + 1)
    except (_Flood, CellTimeoutError, DeadKernelError) as error:
        if client.flooded():
            raise _Runaway(index, "flooded the output") from None
        if isinstance(error, DeadKernelError):
            raise _Runaway(index, "ended the kernel, as System.exit does") from None
        raise _Runaway(index, f"timed out after {client.timeout} seconds") from None
    finally:
        cell.source = written


def _judge(cell: NotebookNode, evidence: list[execution.Check], errors: list[str]) -> str | None:
    wanted = set(re.findall(r'\banswer\("([^"]+)"\)', cell.source))
    failures = [
        check.failure or "A check failed." for check in evidence if check.failure is not None
    ]
    error = execution.error_text(cell)
    if evidence and not failures and not error and wanted <= {check.answer for check in evidence}:
        return None
    if errors and _UNANSWERED in errors[0]:
        return "Not answered yet."
    causes = [*errors[:1], *failures] or [error or "Its check did not run to the end."]
    return "\n".join(causes)


def _is_compile_error(error: str) -> bool:
    """Both kernels quote the code that javac refuses, with a bar before each line."""
    return error.startswith(("|", "Incomplete input"))


def _record(cell: NotebookNode, fault: str | None) -> None:
    """Leaves only the verdict in the cell, since nbgrader scores it by its outputs."""
    passed = v4.new_output("stream", name="stdout", text="All checks passed.\n")
    cell.outputs = [passed if fault is None else _error(fault)]


def _error(text: str) -> NotebookNode:
    output: NotebookNode = v4.new_output("error", ename="Failed", evalue=text, traceback=[text])
    return output
