"""JOBS: how many kernels run at once."""

import contextlib
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from weblog_lab.grading.marking import kernels
from weblog_lab.runtime.project import number_setting

# A kernel's largest heap, and what its JVM needs besides.
_KERNEL_BYTES = 2560 << 20
_CONTAINER_LIMITS = Path("/sys/fs/cgroup")


def _container_limit(name: str) -> list[int]:
    """Returns the numbers in a cgroup's file, or none if it sets no limit."""
    try:
        return [int(word) for word in (_CONTAINER_LIMITS / name).read_text().split()]
    except (OSError, ValueError):
        return []


def cores() -> int:
    usable = os.cpu_count() or 1
    if hasattr(os, "sched_getaffinity"):
        usable = len(os.sched_getaffinity(0))
    if quota := _container_limit("cpu.max"):
        usable = min(usable, quota[0] // quota[1])
    return max(1, usable)


def count() -> int:
    """Returns JOBS, or as many as there are cores and memory for."""
    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    memory = min([installed, *_container_limit("memory.max")])
    return number_setting("JOBS", max(1, min(cores(), memory // _KERNEL_BYTES)))


def stretched(seconds: int, jobs: int) -> int:
    """With more jobs than cores each runs more slowly, and so gets more time for a cell."""
    return max(seconds, seconds * jobs // cores())


@contextlib.contextmanager
def pool(jobs: int) -> Iterator[ThreadPoolExecutor]:
    """Gives threads that each wait for a kernel. Ctrl-C ends the kernels, and so the threads."""
    with ThreadPoolExecutor(jobs) as threads:
        try:
            yield threads
        except BaseException:
            threads.shutdown(wait=False, cancel_futures=True)
            kernels.stop_all()
            raise
