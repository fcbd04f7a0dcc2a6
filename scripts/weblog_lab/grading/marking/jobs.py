"""JOBS: how many kernels run at once."""

import contextlib
import os
import resource
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from weblog_lab.grading.marking import kernels
from weblog_lab.runtime.project import Problem, number_setting

# A kernel's largest heap, and what its JVM needs besides.
_KERNEL_BYTES = 2560 << 20
# A job holds about 41 files open on macOS, and the command itself fewer.
_FILES_A_JOB = 64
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
    """Returns JOBS, or as many as there are cores, memory and open files for."""
    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    memory = min([installed, *_container_limit("memory.max")])
    usual = min(cores(), memory // _KERNEL_BYTES)
    jobs = number_setting("JOBS", max(1, _with_files_for(usual)))
    if jobs > (most := max(1, _with_files_for(jobs))):
        raise Problem(
            f"JOBS={jobs} needs more open files than this system allows. Give JOBS={most} or fewer,"
            " or raise the limit that ulimit -Hn shows."
        )
    return jobs


def _with_files_for(jobs: int) -> int:
    """Raises the limit on open files, which is 256 on macOS. Returns how many of the jobs fit."""
    limit, highest = resource.getrlimit(resource.RLIMIT_NOFILE)
    if limit == resource.RLIM_INFINITY:
        return jobs
    wanted = (jobs + 1) * _FILES_A_JOB
    allowed = wanted if highest == resource.RLIM_INFINITY else min(wanted, highest)
    # macOS refuses what is above a limit of its own, even where it names no highest.
    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(limit, allowed), highest))
        limit = max(limit, allowed)
    return min(jobs, limit // _FILES_A_JOB - 1)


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
            kernels.stop_all(threads.shutdown)
            raise
