"""Runs a student's cells within bounds."""

import re
import time
from collections.abc import Callable
from dataclasses import dataclass

from nbformat import NotebookNode, v4

from weblog_lab.grading.marking import diagnosis, outcome
from weblog_lab.grading.marking.kernels import Kernel, Runaway
from weblog_lab.grading.notebooks.scheme import Share
from weblog_lab.runtime.execution import Check, Code
from weblog_lab.runtime.settings import KernelSettings

_NOTEBOOK_CELL_TIMES = 10
_RESTARTS = 4
# Code that may change the JVM in a way that outlasts its variables and its Spark session.
_LASTING = re.compile(
    r"System\s*\.\s*set|setDefault|setFailFast|setPrivateMode|\bThread\b|Executors|Timer|^\s*%",
    re.MULTILINE,
)
_LIBRARY_CALL = re.compile(r"(?<![\w.])(?=(?:answer|recorded|recordedInOrder)\()")

# The place of a cell in its notebook, and the code that was run for it.
Step = tuple[int, str]


class SharedKernel:
    """One student's notebooks share a JVM, but no variable and no Spark session."""

    def __init__(self, kernel_settings: KernelSettings) -> None:
        self._settings = kernel_settings
        self._kernel: Kernel | None = None

    def fresh(self) -> Kernel:
        if self._kernel is None or not self._kernel.forget():
            self.close()
            self._kernel = Kernel(self._settings)
        return self._kernel

    def close(self) -> None:
        kernel, self._kernel = self._kernel, None
        if kernel is not None:
            kernel.close()


@dataclass(frozen=True)
class Verdict:
    """How one share of a check went."""

    share: Share
    ran: NotebookNode
    evidence: list[Check]

    @property
    def is_right(self) -> bool:
        undecided = any(check.code == Code.UNDECIDED for check in self.evidence)
        return diagnosis.has_passed(self.ran, self.evidence) and not undecided


class _OutOfTime(Exception):
    pass


class Runner:
    """Java cannot stop a thread, so a cell that runs away costs the kernel.

    The notebook then runs again without that cell, which leaves the other exercises their chance.
    """

    _kernel: Kernel

    def __init__(self, shared: SharedKernel, seconds: float) -> None:
        self._shared = shared
        self._seconds = seconds
        self._seconds_left = seconds * _NOTEBOOK_CELL_TIMES
        self._has_lasting_code = False
        self.left_out: dict[Step, str] = {}  # with the reason, which goes on from "A cell"

    def attempt(self, run_cells: Callable[[], None]) -> None:
        """Calls the function on a fresh kernel, and again after each cell that ran away."""
        for _ in range(_RESTARTS + 1):
            self._kernel = self._shared.fresh()
            try:
                run_cells()
            except Runaway:
                self._shared.close()
                continue
            except _OutOfTime:
                pass
            break
        if self._has_lasting_code:
            self._shared.close()

    def cell(self, index: int, code: str) -> NotebookNode:
        """Returns a cell with that code and its outputs."""
        ran = v4.new_code_cell(code)
        self._run((index, code), lambda: self._kernel.run(ran, self._seconds, False))
        return self._explained(ran, (index, code), "A cell {}, and was left out.")

    def granted(self, index: int, code: str) -> NotebookNode:
        """As cell, for the marker's own code that asks for a right result."""
        ran = v4.new_code_cell(code)
        self._run((index, code), lambda: self._kernel.run_granted(ran, self._seconds))
        return self._explained(ran, (index, code), "A cell {}, and was left out.")

    def share(self, index: int, share: Share) -> Verdict:
        # So that a class or method of the student's own cannot take the place of the library's.
        # In a cast, the package's name is not hidden by a variable that is called weblog.
        code = re.sub(r"(?<![\w.])Test\.", "((weblog.check.Test) null).", share.code)
        ran = v4.new_code_cell(_LIBRARY_CALL.sub("((weblog.check.Exercises) null).", code))
        step = (index, share.code)
        evidence = self._run(step, lambda: self._kernel.run(ran, self._seconds, True))
        return Verdict(share, self._explained(ran, step, "Computing it {}."), evidence or [])

    def _run(self, step: Step, run: Callable[[], list[Check] | None]) -> list[Check] | None:
        if self._seconds_left < 0:
            raise _OutOfTime
        if step in self.left_out:
            return None
        self._has_lasting_code |= _LASTING.search(step[1]) is not None
        started = time.monotonic()
        try:
            return run()
        except Runaway as runaway:
            self.left_out[step] = str(runaway)
            raise
        finally:
            self._seconds_left -= time.monotonic() - started

    def _explained(self, ran: NotebookNode, step: Step, wording: str) -> NotebookNode:
        if step in self.left_out:
            ran.outputs = [outcome.error(wording.format(self.left_out[step]))]
        return ran
