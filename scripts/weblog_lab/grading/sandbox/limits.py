"""Runs a stranger's program, and ends it if it takes too much time or memory, or prints too much."""

import contextlib
import os
import re
import select
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence

import psutil

from weblog_lab.grading.marking import kernels
from weblog_lab.runtime.project import Problem, setting

OUTPUT_BYTES = 256 << 20

_BYTES_BESIDE_HEAP = 2 << 30
_WATCH_SECONDS = 0.25


def memory_limit() -> int:
    """Returns what all of a program's processes may hold: the kernel's heap, and more."""
    heaps = re.findall(r"-Xmx(\d+)([kKmMgG]?)", f"-Xmx2g {setting('JAVA_OPTS')}")
    number, unit = heaps[-1]
    return (int(number) << 10 * ["", "k", "m", "g"].index(unit.lower())) + _BYTES_BESIDE_HEAP


def run(command: Sequence[str], env: Mapping[str, str], given: bytes, seconds: float) -> bytes:
    """Returns all that a program prints. It must read what it is given before it does more."""
    with (
        subprocess.Popen(
            command,
            env=env,
            cwd="/",
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        ) as process,
        kernels.stoppable(process),
    ):
        assert process.stdin and process.stdout
        try:
            with contextlib.suppress(BrokenPipeError), process.stdin:
                process.stdin.write(given)
            return _watch(process.pid, process.stdout.fileno(), seconds)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def _watch(pid: int, output: int, seconds: float) -> bytes:
    """Reads to the end, unless the program takes too much time, memory or room."""
    printed = bytearray()
    next_look = time.monotonic()
    deadline = next_look + seconds
    most = memory_limit()
    while time.monotonic() < deadline:
        if select.select([output], [], [], _WATCH_SECONDS)[0]:
            block = os.read(output, 1 << 16)
            if not block:
                return bytes(printed)
            printed += block
        if len(printed) > OUTPUT_BYTES:
            raise Problem(f"it sent back over {OUTPUT_BYTES >> 20} MB")
        if time.monotonic() >= next_look:
            next_look = time.monotonic() + _WATCH_SECONDS
            if _resident_bytes(pid) > most:
                raise Problem(f"it took over {most >> 20:,} MB of memory")
    raise Problem(f"it did not end within {seconds:g} seconds")


def _resident_bytes(pid: int) -> int:
    total = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        first = psutil.Process(pid)
        for process in (first, *first.children(recursive=True)):
            with contextlib.suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
    return total
