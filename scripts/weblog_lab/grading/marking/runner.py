"""Runs a student's cells within bounds."""

import re
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from nbformat import v4

from weblog_lab.grading.marking import diagnosis, outcome
from weblog_lab.grading.marking.kernels import Kernel, Ran, Runaway
from weblog_lab.grading.notebooks.scheme import Result, Share
from weblog_lab.runtime.execution import Code
from weblog_lab.runtime.settings import KernelSettings

_NOTEBOOK_CELL_TIMES = 10
_RESTARTS = 4
# Code that may change the JVM in a way that outlasts its variables and its Spark session.
_LASTING = re.compile(
    r"System\s*\.\s*set|setDefault|setFailFast|setPrivateMode|\bThread\b|Executors|Timer|^\s*%",
    re.MULTILINE,
)

# The place of a cell in its notebook, and the code that was run for it.
Step = tuple[int, str]


class SharedKernel:
    """One student's notebooks share a JVM, but no variable and no Spark session."""

    def __init__(self, kernel_settings: KernelSettings) -> None:
        self._settings = kernel_settings
        self._kernel: Kernel | None = None
        self.qualified: dict[str, str] = {}  # what is run for the code of each check

    def fresh(self, checks: Iterable[str]) -> Kernel:
        if self._kernel is None or not self._kernel.forget():
            self.close()
            self._kernel = Kernel(self._settings)
        if new := [check for check in checks if check not in self.qualified]:
            self.qualified.update(zip(new, self._kernel.qualified(new), strict=True))
        return self._kernel

    def close(self) -> None:
        kernel, self._kernel = self._kernel, None
        if kernel is not None:
            kernel.close()


@dataclass(frozen=True)
class Verdict:
    """How one share of a check went."""

    share: Share
    ran: Ran

    @property
    def is_right(self) -> bool:
        undecided = any(check.code == Code.UNDECIDED for check in self.ran.evidence)
        return diagnosis.has_passed(self.share.code, self.ran) and not undecided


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

    def attempt(self, run_cells: Callable[[], None], shares: Sequence[Share] = ()) -> None:
        """Calls the function on a fresh kernel, and again after each cell that ran away.

        The kernel reads the shares in one go, and knows them in all later attempts.
        """
        for _ in range(_RESTARTS + 1):
            self._kernel = self._shared.fresh(share.code for share in shares)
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

    def cell(self, index: int, code: str) -> Ran:
        return self._run((index, code), lambda: self._kernel.run(code, self._seconds))

    def share(self, index: int, share: Share) -> Verdict:
        code = self._shared.qualified[share.code]
        run = partial(self._kernel.run, code, self._seconds, is_check=True)
        # A result that runs away is not computed again for its order and its cache.
        computed = share.variables[0] if share.aspect else share.code
        return Verdict(share, self._run((index, computed), run, "Computing it {}."))

    def declared(self, index: int, code: str) -> list[str]:
        """Returns what a cell would declare, if it ran to its end."""
        describe = partial(self._kernel.describe, code, self._seconds)
        return self._run((index, "its declarations"), describe).facts.declared

    def set_right(self, index: int, result: Result, handout: list[str]) -> bool:
        """Tells whether the variable could be given its right result."""
        run = partial(self._kernel.set_right, result, handout, self._seconds)
        return self._run((index, f"the right {result.variable}"), run).error is None

    def _run(
        self, step: Step, run: Callable[[], Ran], wording: str = "A cell {}, and was left out."
    ) -> Ran:
        if self._seconds_left < 0:
            raise _OutOfTime
        if reason := self.left_out.get(step):
            return Ran(v4.new_code_cell(step[1], outputs=[outcome.error(wording.format(reason))]))
        self._has_lasting_code |= _LASTING.search(step[1]) is not None
        started = time.monotonic()
        try:
            return run()
        except Runaway as runaway:
            self.left_out[step] = str(runaway)
            raise
        finally:
            self._seconds_left -= time.monotonic() - started
