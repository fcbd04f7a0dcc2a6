"""A kernel for code that may print without end, never return, or end its JVM."""

import asyncio
import contextlib
import json
import logging
import signal
import subprocess
import threading
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from jupyter_core.utils import ensure_event_loop
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from weblog_lab.runtime import execution, jvm
from weblog_lab.runtime.project import RESOURCES, Problem, setting
from weblog_lab.runtime.settings import KernelSettings

# Such a JVM lives for seconds, in which the optimising compiler and parallel garbage collection
# cost more than they save. It sees two cores on every machine, so that Spark splits its work, and
# orders unsorted rows, in the same way whatever JOBS is.
_JAVA_OPTIONS = (
    f"{jvm.QUICK_COMPILER_ONLY} -XX:-UseParallelGC -XX:+UseSerialGC -XX:ActiveProcessorCount=2"
)
_START_SPARK = "{ weblog.Lab.startLocal(); }"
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


def stop_all() -> None:
    """Ends the kernels of all threads, for good. Whoever uses one gets a Problem."""
    _stopping.set()
    for process in list(_running):
        process.kill()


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
            self._can_forget = self._run_own((RESOURCES / "forget.jsh").read_text()) is None
            # Spark's start is not the student's time, and its failure not the student's fault.
            if error := self._run_own(_START_SPARK):
                raise Problem(f"Spark did not start: {error}")
            self._cleanup = stack.pop_all()

    def close(self) -> None:
        self._cleanup.close()

    def forget(self) -> bool:
        """Drops all that cells declared, and their Spark session. Tells whether that worked."""
        self._client.notebook_bytes = 0
        steps = ("weblog$forget.run();", _START_SPARK)
        return self._can_forget and all(self._run_own(step) is None for step in steps)

    def run(self, cell: NotebookNode, seconds: float, is_check: bool) -> list[execution.Check]:
        """Fills the cell's outputs, and returns the evidence that a check cell left."""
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
        return evidence

    def run_granted(self, cell: NotebookNode, seconds: float) -> None:
        """Runs a cell of the marker's own, the only kind that may call RightResults."""
        self._ledger.file.write_text('{"grant":"right results"}\n')
        self.run(cell, seconds, is_check=False)  # which removes the ledger again

    def _cause_of_death(self) -> Exception:
        if self._client.process.poll() in (-signal.SIGKILL, 128 + signal.SIGTERM):
            return Problem("the kernel was killed from outside, perhaps for want of memory")
        return Runaway("ended the kernel, as System.exit does")

    def _run_own(self, code: str) -> str | None:
        cell = v4.new_code_cell(code)
        try:
            self.run(cell, _START_SECONDS, is_check=False)
        except Runaway as runaway:
            return f"it {runaway}"
        return execution.error_text(cell)
