"""Runs notebooks headless, and reads the evidence that their checks leave."""

import contextlib
import json
import os
import re
import secrets
import socket
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from weblog_lab.runtime import data_files, jvm, kernel, tuning
from weblog_lab.runtime.project import Problem, setting, shown
from weblog_lab.runtime.settings import KernelSettings

_START_SECONDS = 300
_START_TRIES = 3
_MESSAGE_LINES = 15
_PASSWORD_SECONDS = 30


class Code(StrEnum):
    """How a check went: it passed, or else the code of the library's Fault."""

    PASSED = "PASSED"
    UNDECIDED = "UNDECIDED"
    WRONG = "WRONG"
    NO_RESULT = "NO_RESULT"
    NOT_CACHED = "NOT_CACHED"


@dataclass(frozen=True)
class Check:
    """One call of Test. Programs go by its code; its message is for people."""

    answer: str | None
    code: Code
    message: str = ""

    @property
    def has_failed(self) -> bool:
        return self.code not in (Code.PASSED, Code.UNDECIDED)


class Ledger:
    """Takes down the library's checks, and tells it whether the running cell may use the key.

    Ledger.java asks over a connection, as a cell could forge any file. The file only says where
    to connect, and is read once: in grading, before a student's first cell.
    """

    # The answers that Ledger.java knows.
    _CLOSED, _OPEN, _GRANTS_RIGHT_RESULTS = b"c", b"o", b"r"

    def __init__(self, file: Path) -> None:
        self.file = file
        self._state = self._CLOSED
        self._lines: list[bytes] = []
        self._password = secrets.token_hex()
        server = socket.create_server(("127.0.0.1", 0))
        file.write_text(f"{server.getsockname()[1]} {self._password}")
        threading.Thread(target=self._serve, args=[server], daemon=True).start()

    def open(self, grants_right_results: bool = False) -> None:
        self._lines = []
        self._state = self._GRANTS_RIGHT_RESULTS if grants_right_results else self._OPEN

    def close(self) -> list[Check]:
        self._state = self._CLOSED
        lines, self._lines = self._lines, []
        try:
            return [
                Check(c["answer"], Code(c["code"]), c["message"]) for c in map(json.loads, lines)
            ]
        except (ValueError, TypeError, KeyError):
            return []

    def _serve(self, server: socket.socket) -> None:
        """Answers each line of the kernel's with the state. An empty line only asks for that."""
        with server:
            caller = self._await_kernel(server)
        if caller is None:
            return
        with caller, caller.makefile("rb") as lines, contextlib.suppress(OSError):
            for line in lines:
                if line.strip() and self._state != self._CLOSED:
                    self._lines.append(line)
                caller.sendall(self._state)

    def _await_kernel(self, server: socket.socket) -> socket.socket | None:
        """Any program on this machine may connect. Gives up once the kernel's folder is gone."""
        server.settimeout(1)
        password = self._password.encode()
        while self.file.parent.exists():
            with contextlib.suppress(OSError), server.accept()[0] as caller:
                caller.settimeout(_PASSWORD_SECONDS)
                if caller.recv(len(password)) == password:
                    caller.settimeout(None)
                    return caller.dup()
        return None


def read(path: Path) -> NotebookNode:
    try:
        notebook: NotebookNode = nbformat.read(path, as_version=4)
    except (TypeError, AttributeError):
        raise Problem(f"{shown(path)} is JSON, but no notebook.") from None
    except (ValueError, nbformat.ValidationError) as error:
        has_conflict = b"\n<<<<<<< " in path.read_bytes()
        cause = "it has git's conflict markers (<<<<<<<)" if has_conflict else error
        raise Problem(f"{shown(path)} is no notebook: {cause}") from None
    return notebook


def needs_jjava(notebook: NotebookNode) -> bool:
    """A tag marks a notebook whose code runs on executors, which stock IJava cannot do."""
    return any("needs-jjava" in cell.metadata.get("tags", []) for cell in notebook.cells)


def _join_streams(cell: NotebookNode, **_: object) -> None:
    """Joins the pieces of printed text. Unlike nbclient, it moves none past a table or chart."""
    joined: list[NotebookNode] = []
    for output in cell.outputs:
        if joined and output.output_type == "stream" and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    cell.outputs = joined


@contextlib.contextmanager
def _started(client: NotebookClient, settings: KernelSettings, folder: str) -> Iterator[None]:
    """Starts the kernel, and again if a port was taken between Jupyter's choice and its bind."""
    env = {**os.environ, **settings.variables()}
    console = Path(folder, "console")
    with console.open("w") as output, contextlib.ExitStack() as stack:
        for tries_left in reversed(range(_START_TRIES)):
            start = client.setup_kernel(
                env=env, cwd=folder, stdout=output, stderr=subprocess.STDOUT
            )
            try:
                stack.enter_context(start)
                break
            except RuntimeError as error:
                said = console.read_text(errors="replace")[-2000:]
                if not (tries_left and "Address already in use" in said):
                    raise Problem(f"The kernel did not start: {error}\n{said}") from None
        yield


@contextlib.contextmanager
def session(client: NotebookClient, settings: KernelSettings) -> Iterator[Ledger]:
    """Gives the client a fresh kernel in a folder with only data/, and leaves neither behind."""
    client.kernel_name = kernel.NAME
    client.startup_timeout = _START_SECONDS
    # On a cluster, the JVM's shutdown hooks delete what the notebooks wrote to shared storage.
    client.shutdown_kernel = "graceful" if settings.master else "immediate"
    client.allow_errors = True
    client.on_cell_executed = _join_streams
    client.record_timing = False
    client.reset_execution_trackers()
    with tempfile.TemporaryDirectory(prefix="weblog-") as scratch:
        # A copy, as a notebook may write there too.
        data = data_files.listed(Path(settings.data or data_files.FOLDER))
        data_files.copy(data, Path(scratch, "data"))
        ledger = Ledger(Path(scratch, "ledger"))
        # The ledger tells of each failed check, so none needs to end its cell.
        settings = replace(settings, ledger=str(ledger.file), scratch=scratch, strict="")
        with _started(client, settings, scratch):
            yield ledger


def error_text(cell: NotebookNode) -> str | None:
    """Returns the kernel's message for a cell that failed, without colours and stack frames."""
    for output in cell.get("outputs", []):
        if output.output_type == "error":
            text = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(output.traceback) or output.evalue)
            lines = [
                line
                for line in text.splitlines()
                if not re.match(r"\s*(at \S+\(|\.\.\. |-*$)", line)
            ]
            return "\n".join(line[:500] for line in lines[:_MESSAGE_LINES])
    return None


def run(
    name: str,
    notebook: NotebookNode,
    settings: KernelSettings,
    on_section: Callable[[str], None] = lambda heading: None,
) -> int:
    """Runs all cells, and returns how many checks passed. The first failure is a Problem."""
    client = NotebookClient(notebook, timeout=None)
    section = "the start"
    passed = 0
    given = settings.java_options or setting("JAVA_OPTS")
    options = f"{tuning.for_one_run(settings.log or '')} {given}"
    with session(client, replace(settings, java_options=options)) as ledger:
        for index, cell in enumerate(notebook.cells):
            if cell.cell_type == "markdown":
                for section in re.findall(r"(?m)^## (.*)", cell.source):
                    on_section(section)
            if cell.cell_type != "code":
                continue
            ledger.open()
            try:
                client.execute_cell(cell, index, execution_count=client.code_cells_executed + 1)
                checks = ledger.close()
                fault = _fault(cell, checks)
            except DeadKernelError:
                fault = f"The kernel died. Spark's log is {shown(jvm.SPARK_LOG)}"
            if fault is not None:
                raise Problem(f"{name} failed at {section}:\n{fault}")
            passed += sum(check.code == Code.PASSED for check in checks)
    return passed


def _fault(cell: NotebookNode, checks: list[Check]) -> str | None:
    """A cell that is tagged as a demonstration of a failure must fail."""
    tags = cell.metadata.get("tags", [])
    error = error_text(cell)
    failures = [f"1 test failed. {check.message}" for check in checks if check.has_failed]
    if "check-fails" in tags:
        return error or (None if failures else "A check that is meant to fail passed.")
    if "raises-exception" in tags:
        return None if error else "A cell that is meant to fail ran through."
    return error or "\n".join(failures) or None
