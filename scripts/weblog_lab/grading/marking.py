"""Runs a student's notebooks within bounds, and judges each check by the evidence that it leaves."""

import dataclasses
import re
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Self

from nbformat import NotebookNode, v4

from weblog_lab.grading import cells, diagnosis
from weblog_lab.grading.kernels import Kernel, Runaway
from weblog_lab.runtime import execution

CELL_SECONDS = 60

_NOTEBOOK_CELL_TIMES = 10
_RESTARTS = 4
# Code that may change the JVM in a way that outlasts its variables and its Spark session.
_LASTING = re.compile(
    r"System\s*\.\s*set|setDefault|setFailFast|setPrivateMode|\bThread\b|Executors|Timer|^\s*%",
    re.MULTILINE,
)
_ONLY_A_CHART = re.compile(r"\w+Chart\([^;]*\);\s*")
_LIBRARY_CALL = re.compile(r"(?<![\w.])(?=(?:answer|recorded|recordedInOrder)\()")


@dataclass
class Outcome:
    """What is wrong with each exercise (None for a right one), and what went wrong besides."""

    faults: dict[str, str | None] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


class Marker:
    """Marks the notebooks of one student. They share a JVM, but no variable and no Spark session."""

    def __init__(
        self, env: Mapping[str, str], seconds: float, released: Iterable[NotebookNode]
    ) -> None:
        """Charts are drawn only if one of the released notebooks is read by a person."""
        draws = any(map(_is_read_by_hand, released))
        self._env = {**env, "WEBLOG_NO_CHARTS": "" if draws else "1", "WEBLOG_MASTER": ""}
        self._seconds = seconds
        self._kernel: Kernel | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close_kernel()

    def mark(self, notebook: NotebookNode, released: NotebookNode) -> Outcome:
        """Runs the notebook in place, and also keeps the outcome in its metadata.

        Java cannot stop a thread, so a cell that runs away costs the kernel. The notebook then runs
        again without that cell, which leaves the other exercises their chance.
        """
        attempts = _Attempts(notebook, released, self._seconds)
        for _ in range(_RESTARTS + 1):
            if attempts.run(self._fresh_kernel()):
                break
            self._close_kernel()
        if any(_LASTING.search(cell.source) for cell in notebook.cells if cell.cell_type == "code"):
            self._close_kernel()
        outcome = attempts.finish()
        notebook.metadata["weblog_lab"] = dataclasses.asdict(outcome)
        return outcome

    def _fresh_kernel(self) -> Kernel:
        if self._kernel is None or not self._kernel.forget():
            self._close_kernel()
            self._kernel = Kernel(self._env)
        return self._kernel

    def _close_kernel(self) -> None:
        kernel, self._kernel = self._kernel, None
        if kernel is not None:
            kernel.close()


class _Attempts:
    """The runs of one notebook, each without the cells that ended an earlier one."""

    def __init__(self, notebook: NotebookNode, released: NotebookNode, seconds: float) -> None:
        self._notebook = notebook
        self._released = released
        self._seconds = seconds
        self._seconds_left = seconds * _NOTEBOOK_CELL_TIMES
        self._left_out: dict[int, str] = {}
        self._outcome = Outcome()
        self._diagnosis = diagnosis.Diagnosis(released)

    def run(self, kernel: Kernel) -> bool:
        """Returns False if a cell cost the kernel."""
        self._diagnosis = diagnosis.Diagnosis(self._released)
        for index in self._cells_to_run():
            if self._seconds_left < 0:
                break
            cell = self._notebook.cells[index]
            started = time.monotonic()
            try:
                evidence = [] if index in self._left_out else self._execute(kernel, cell)
            except Runaway as runaway:
                self._leave_out(index, str(runaway))
                return False
            finally:
                self._seconds_left -= time.monotonic() - started
            if cells.is_check(cell):
                fault = self._diagnosis.judge(cell, evidence)
                self._outcome.faults[cells.label(cell)] = fault
            else:
                self._diagnosis.ran(cell, cells.exercise_at(self._notebook, index))
        return True

    def finish(self) -> Outcome:
        outcome = self._outcome
        checks = {cells.label(cell): cell for cell in cells.checks(self._notebook)}
        outcome.notes += [
            f"{label}: a cell does not compile" for label in self._diagnosis.does_not_compile
        ]
        if unreached := [label for label in checks if label not in outcome.faults]:
            outcome.notes.append(f"{unreached[0]} and later: not run, as too much ran away")
        for label, cell in checks.items():
            fault = outcome.faults.setdefault(label, "Not run: too many cells before it ran away.")
            # nbgrader scores a check by its outputs, so only the verdict stays.
            passed = v4.new_output("stream", name="stdout", text="All checks passed.\n")
            cell.outputs = [passed if fault is None else _error(fault)]
        return outcome

    def _cells_to_run(self) -> list[int]:
        """Unless a person reads the notebook, leaves out what can change no check."""
        code = [pair for pair in enumerate(self._notebook.cells) if pair[1].cell_type == "code"]
        if _is_read_by_hand(self._released):
            return [index for index, _ in code]
        last_check = max((index for index, cell in code if cells.is_check(cell)), default=-1)
        return [
            index
            for index, cell in code
            if index <= last_check
            and not (self._diagnosis.is_given(cell) and _ONLY_A_CHART.fullmatch(cell.source))
        ]

    def _execute(self, kernel: Kernel, cell: NotebookNode) -> list[execution.Check]:
        written = cell.source
        if cells.is_check(cell):
            # So that a class or method of the student's own cannot take the place of the library's.
            # In a cast, the package's name is not hidden by a variable that is called weblog.
            cell.source = re.sub(r"(?<![\w.])Test\.", "((weblog.check.Test) null).", cell.source)
            cell.source = _LIBRARY_CALL.sub("((weblog.check.Exercises) null).", cell.source)
        try:
            return kernel.run(cell, self._seconds, cells.is_check(cell))
        finally:
            cell.source = written

    def _leave_out(self, index: int, reason: str) -> None:
        cell = self._notebook.cells[index]
        self._left_out[index] = reason
        exercise = cells.exercise_at(self._notebook, index) or "after the last exercise"
        if cells.is_check(cell):
            cell.outputs = [_error(f"Computing it {reason}.")]
            self._outcome.notes.append(f"{exercise}: computing the result {reason}")
            return
        cell.outputs = [_error(f"A cell {reason}, and was left out.")]
        place = f"before {exercise}" if self._diagnosis.is_given(cell) else exercise
        first_line = next(iter(cell.source.strip().splitlines()), "")[:60]
        self._outcome.notes.append(
            f"{place}: a cell {reason}, and was left out (it starts with `{first_line}`)"
        )


def _is_read_by_hand(notebook: NotebookNode) -> bool:
    return any(map(cells.is_marked_by_hand, notebook.cells))


def _error(text: str) -> NotebookNode:
    output: NotebookNode = v4.new_output("error", ename="Failed", evalue=text, traceback=[text])
    return output
