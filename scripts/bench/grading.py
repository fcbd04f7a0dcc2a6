"""Students graded in an hour, on parts 4 to 6, beside release 0.1."""

import csv
import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from bench import common
from weblog_lab.grading import jobs
from weblog_lab.runtime import selection
from weblog_lab.runtime.project import ROOT, Problem, say

_PARTS = "4-6"
# Whatever the machine, each job grades this many students. Release 0.1 has one job.
_STUDENTS_A_JOB = 2
_INHERITED = ("PYTHONPATH", "MAKEFLAGS", "LOG", "LOG_FORMAT", "PARTS", "ROSTER")


def _grade(checkout: Path, folder: Path) -> float:
    """Returns the seconds that make grade takes."""
    env = {name: value for name, value in os.environ.items() if name not in _INHERITED}
    settings = [f"SUBMISSIONS={folder / 'in'}", f"OUT={folder / 'out'}", f"PARTS={_PARTS}"]
    started = time.perf_counter()
    done = subprocess.run(
        ["make", "grade", *settings], cwd=checkout, env=env, capture_output=True, text=True
    )
    if done.returncode != 0:
        raise Problem(f"make grade failed in {checkout}:\n{done.stderr}")
    return time.perf_counter() - started


def _students_an_hour(checkout: Path, count: int) -> float:
    """Times one make grade on a class of right answers, in a course that is already set up."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "in" / "absent").mkdir(parents=True)
        _grade(checkout, folder)
        (folder / "in" / "absent").rmdir()
        for number in range(count):
            student = folder / "in" / f"student-{number}"
            student.mkdir()
            for part in selection.chosen((checkout / "notebooks").glob("[0-9]*.ipynb"), _PARTS):
                shutil.copy(part, student)
        seconds = _grade(checkout, folder)
        with (folder / "out" / "grades.csv").open(encoding="utf-8-sig", newline="") as grades:
            scores = [row["score"] for row in csv.DictReader(grades)]
    if scores != ["26"] * count:
        raise Problem(f"Right answers got {scores} in {checkout}")
    return 3600 * count / seconds


def main(runs: int) -> None:
    """Each class is graded once, whatever RUNS is above 1: a class is several runs in itself."""
    per_job = min(runs, _STUDENTS_A_JOB)
    classes = {
        "weblog-lab": (ROOT, per_job * jobs.count()),
        "release 0.1": (common.release_0_1(), per_job),
    }
    say("Grading two small classes ...")
    rates = {name: _students_an_hour(*which) for name, which in classes.items()}
    print(f"\nmake grade on parts {_PARTS}, {jobs.count()} jobs (one run, with its start)")
    for name, rate in rates.items():
        print(f"  {name:<12}{rate:7.0f} students an hour   (a class of {classes[name][1]})")
    common.verdict("times the rate of 0.1", rates["weblog-lab"] / rates["release 0.1"], least=2)
