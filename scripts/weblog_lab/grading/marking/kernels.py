"""A kernel for code that may print without end, never return, or end its JVM."""

import asyncio
import contextlib
import json
import logging
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from jupyter_core.utils import ensure_event_loop
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from weblog_lab.grading.marking import journal, outcome
from weblog_lab.grading.notebooks.scheme import Result
from weblog_lab.runtime import execution, jvm
from weblog_lab.runtime.project import Problem, setting
from weblog_lab.runtime.settings import KernelSettings

# Such a JVM lives for seconds, in which the optimising compiler and parallel garbage collection
# cost more than they save. It sees two cores on every machine, so that Spark splits its work, and
# orders unsorted rows, in the same way whatever JOBS is.
_JAVA_OPTIONS = (
    f"{jvm.QUICK_COMPILER_ONLY} -XX:-UseParallelGC -XX:+UseSerialGC -XX:ActiveProcessorCount=2"
)
# In a cast, the package's name is not hidden by a variable that is called weblog.
_GRADER = "((weblog.kernel.grading.internal.Grader) null)"
_RIGHT_RESULTS = "((weblog.check.spi.RightResults) null)"
_START_SECONDS = 300
_LAST_OUTPUT_SECONDS = 10

# How much output is kept. The rest is cut, and costs the student nothing.
_CELL_BYTES = 1 << 20
_CELL_OUTPUTS = 2000
_NOTEBOOK_BYTES = 20 << 20
_ERROR_LINES = 200
_ERROR_LINE_CHARACTERS = 2000
_OUTPUT_TYPES = ("stream", "display_data", "update_display_data", "execute_result")

_running: set[subprocess.Popen[bytes]] = set()
_stopping = threading.Event()


class Runaway(Exception):
    """A cell cost the kernel. The message goes on from "A cell"."""


@dataclass(frozen=True)
class Ran:
    """A cell with its outputs, the evidence that its checks left, and what JShell says of it."""

    cell: NotebookNode
    evidence: list[execution.Check] = field(default_factory=list)
    facts: journal.Facts = field(default_factory=journal.Facts)

    @property
    def error(self) -> str | None:
        return execution.error_text(self.cell)


def stop_all(wait_for_threads: Callable[[], None]) -> None:
    """Ends the kernels of all threads. Until those have ended, whoever uses one gets a Problem."""
    _stopping.set()
    for process in list(_running):
        process.kill()
    wait_for_threads()
    _stopping.clear()


@contextlib.contextmanager
def stoppable(process: subprocess.Popen[bytes]) -> Iterator[None]:
    """Lets stop_all end a process, which is a kernel or has kernels in it."""
    _running.add(process)
    try:
        if _stopping.is_set():
            process.kill()
        yield
    finally:
        _running.discard(process)


class _CuttingClient(NotebookClient):
    process: subprocess.Popen[bytes]
    deadline = 0.0
    overdue = is_cut = False
    cell_bytes = notebook_bytes = 0

    def process_message(self, msg: dict[str, Any], cell: NotebookNode, cell_index: int) -> Any:
        # While messages keep coming, nbclient never gets to look at its own clock.
        if time.monotonic() > self.deadline and not self.overdue:
            self.overdue = True
            self.process.kill()
        content = msg["content"]
        if msg["msg_type"] == "error":
            content["evalue"] = str(content["evalue"])[:_ERROR_LINE_CHARACTERS]
            lines = content["traceback"][:_ERROR_LINES]
            content["traceback"] = [line[:_ERROR_LINE_CHARACTERS] for line in lines]
        elif msg["msg_type"] in _OUTPUT_TYPES and not self._has_room(cell, content):
            return None
        return super().process_message(msg, cell, cell_index)

    def _has_room(self, cell: NotebookNode, content: dict[str, Any]) -> bool:
        if self.is_cut:
            return False
        size = len(json.dumps(content, default=str))
        self.is_cut = (
            self.cell_bytes + size > _CELL_BYTES
            or self.notebook_bytes + size > _NOTEBOOK_BYTES
            or len(cell.outputs) >= _CELL_OUTPUTS
        )
        if self.is_cut:
            notice = "\n[The rest of this cell's output was cut.]\n"
            cell.outputs.append(v4.new_output("stream", name="stdout", text=notice))
            return False
        self.cell_bytes += size
        self.notebook_bytes += size
        return True


class Kernel:
    """A running kernel in which Spark has started."""

    def __init__(self, kernel_settings: KernelSettings) -> None:
        self._client = _CuttingClient(
            v4.new_notebook(), iopub_timeout=_LAST_OUTPUT_SECONDS, log=logging.Logger("kernel", 99)
        )
        tuned = replace(kernel_settings, java_options=f"{_JAVA_OPTIONS} {setting('JAVA_OPTS')}")
        with contextlib.ExitStack() as stack:
            self._ledger = stack.enter_context(execution.session(self._client, tuned))
            self._client.process = self._client.km.provisioner.process  # type: ignore[union-attr]
            stack.enter_context(stoppable(self._client.process))
            self._journal = self._ledger.file.with_name("journal")
            start = (
                f"{{ {_GRADER}.start({_java(str(self._journal))});"
                " weblog.check.internal.Ledger.connect(); weblog.Lab.startLocal(); }"
            )
            # Spark's start is not the student's time, and its failure not the student's fault.
            if error := self._run_own(start).error:
                raise Problem(f"Spark did not start: {error}")
            self._cleanup = stack.pop_all()

    def close(self) -> None:
        self._cleanup.close()

    def forget(self) -> bool:
        """Drops all that cells declared, and their Spark session. Tells whether that worked."""
        self._client.notebook_bytes = 0
        restart = "{ weblog.Lab.startLocal().stop(); weblog.Lab.startLocal(); }"
        return self._run_own(f"{_GRADER}.started().forget(); {restart}").error is None

    def qualified(self, checks: list[str]) -> list[str]:
        """Returns each check in a form that no class or method of a student's can capture."""
        ran = self._run_own(f"{_GRADER}.started().qualify({_java(*checks)});")
        if len(ran.facts.qualified) != len(checks):
            raise Problem(f"The kernel could not read the checks: {ran.error}")
        return ran.facts.qualified

    def describe(self, code: str, seconds: float) -> Ran:
        """Tells in its facts what the code declares, without running it."""
        return self.run(f"{_GRADER}.started().describe({_java(code)});", seconds)

    def set_right(self, result: Result, handout: list[str], seconds: float) -> Ran:
        """Gives a variable its right result, with the type that the handout's cells state."""
        right = f"{_RIGHT_RESULTS}.{result.method}({_java(result.id)})"
        arguments = ", ".join([_java(result.variable), right, *map(_java, handout)])
        # The run closes the ledger again.
        self._ledger.open(grants_right_results=True)
        return self.run(f"{_GRADER}.started().set({arguments});", seconds)

    def run(self, code: str, seconds: float, is_check: bool = False) -> Ran:
        cell = v4.new_code_cell(code)
        client = self._client
        client.nb.cells = [cell]
        client.timeout = int(seconds)
        client.deadline = time.monotonic() + seconds + _LAST_OUTPUT_SECONDS
        client.cell_bytes, client.is_cut = 0, False
        if is_check:
            self._ledger.open()
        try:
            if _stopping.is_set():
                raise Problem("Grading was stopped.")
            client.execute_cell(cell, 0, execution_count=client.code_cells_executed + 1)
        except CellTimeoutError:
            client.overdue = True
            # nbclient leaves its reader of outputs waiting, which would print a traceback later.
            for task in asyncio.all_tasks(ensure_event_loop()):
                task.cancel()
        except DeadKernelError:
            if not client.overdue:
                raise self._cause_of_death() from None
        finally:
            evidence = self._ledger.close()
        if client.overdue:
            raise Runaway(f"timed out after {seconds:g} seconds")
        return Ran(cell, evidence, journal.take(self._journal))

    def _cause_of_death(self) -> Exception:
        if self._client.process.poll() in (-signal.SIGKILL, 128 + signal.SIGTERM):
            return Problem("the kernel was killed from outside, perhaps for want of memory")
        return Runaway("ended the kernel, as System.exit does")

    def _run_own(self, code: str) -> Ran:
        try:
            return self.run(code, _START_SECONDS)
        except Runaway as runaway:
            return Ran(v4.new_code_cell(code, outputs=[outcome.error(f"it {runaway}")]))


def _java(*texts: str) -> str:
    """JSON's strings are Java's too."""
    return ", ".join(map(json.dumps, texts))
