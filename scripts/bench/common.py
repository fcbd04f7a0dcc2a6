"""The benchmarks' data, and how they take and print times."""

import os
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from weblog_lab.runtime import dataset
from weblog_lab.runtime.project import BUILD, ROOT, Problem, quietly, replacing, say

FOLDER = BUILD / "bench"
MONTH = 1_569_898  # the lines of NASA's August
RELEASES = {"0.2": "d6daa0b", "0.3": "71546b7"}
# Two times that differ by less than this factor count as equal.
NOISE = 1.2
_NOT_INHERITED = ("PYTHONPATH", "MAKEFLAGS", "LOG", "LOG_FORMAT", "PARTS", "ROSTER", "RULES")

Contenders = dict[str, Callable[[], object]]


def log(lines: int, log_format: str = "common") -> Path:
    file = FOLDER / f"{log_format}-{lines}.log"
    if not file.exists():
        say(f"Generating {file.name} ...")
        dataset.generate(file, lines, 1, log_format)
    return file


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def race(title: str, runs: int, contenders: Contenders, warm_ups: int = 0) -> dict[str, float]:
    """Times the contenders in turn, and returns their medians. They must agree on the result."""
    for warm_up in [*contenders.values()] * warm_ups:
        warm_up()
    times: dict[str, list[float]] = {name: [] for name in contenders}
    results = {}
    for _ in range(runs):
        for name, work in contenders.items():
            started = time.perf_counter()
            results[name] = work()
            times[name].append(time.perf_counter() - started)
    if len({str(result) for result in results.values()}) > 1:
        raise Problem(f"{title}: the results differ: {results}")
    print(f"\n{title} (median of {runs})")
    for name, taken in times.items():
        print(
            f"  {name:<12}{statistics.median(taken):7.2f} s   ({min(taken):.2f} to {max(taken):.2f})"
        )
    return {name: statistics.median(taken) for name, taken in times.items()}


def verdict(what: str, ratio: float, least: float = 0, most: float = float("inf")) -> None:
    target = f"at least {least:g}" if least else f"at most {most:g}"
    met = "met" if least <= ratio <= most else "MISSED"
    print(f"  {what}: {ratio:.2f} (target {target}: {met})", flush=True)


def make(checkout: Path, target: str, **settings: object) -> None:
    env = {name: value for name, value in os.environ.items() if name not in _NOT_INHERITED}
    command = ["make", target, *(f"{name}={value}" for name, value in settings.items())]
    done = subprocess.run(command, cwd=checkout, env=env, capture_output=True, text=True)
    if done.returncode != 0:
        raise Problem(f"{' '.join(command)} failed in {checkout}:\n{done.stderr}")


def earlier_release(name: str = "0.3") -> Path:
    """Returns a checkout of a release, built and ready to run, to measure beside."""
    folder = (FOLDER / f"release-{name}").resolve()
    if not folder.exists():
        with replacing(folder) as fresh:
            quietly(f"Cloning release {name}", ["git", "clone", "--no-checkout", ROOT, fresh])
            quietly("Checking it out", ["git", "-C", fresh, "checkout", RELEASES[name]])
    if not any(folder.glob("build/archives/*")):
        say(f"Building release {name} ...")
        make(folder, "handout")
        make(folder, "run", PARTS=1)
    return folder
