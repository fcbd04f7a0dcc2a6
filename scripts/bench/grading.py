"""Students graded in an hour, on parts 4 to 6: contained, uncontained, and by release 0.3."""

import csv
import functools
import shutil
import tempfile
from pathlib import Path

from bench import common
from weblog_lab.grading.marking import jobs
from weblog_lab.runtime import selection
from weblog_lab.runtime.project import ROOT, Problem, say

_PARTS = "4-6"
# Whatever the machine, each job grades this many students.
_STUDENTS_A_JOB = 2


def _students_an_hour(checkout: Path, contain: str, count: int) -> float:
    """Times one make grade on a class of right answers, in a course that is already set up."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        places = {"SUBMISSIONS": folder / "in", "OUT": folder / "out"}
        grade = functools.partial(
            common.make, checkout, "grade", PARTS=_PARTS, CONTAIN=contain, **places
        )
        (folder / "in" / "absent").mkdir(parents=True)
        grade()
        (folder / "in" / "absent").rmdir()
        for number in range(count):
            student = folder / "in" / f"student-{number}"
            student.mkdir()
            for part in selection.chosen((checkout / "notebooks").glob("[0-9]*.ipynb"), _PARTS):
                shutil.copy(part, student)
        seconds = common.seconds(grade)
        with (folder / "out" / "grades.csv").open(encoding="utf-8-sig", newline="") as grades:
            scores = [row["score"] for row in csv.DictReader(grades)]
    if scores != ["26"] * count:
        raise Problem(f"Right answers got {scores} in {checkout}")
    return 3600 * count / seconds


def main(runs: int) -> None:
    """Each class is graded once, whatever RUNS is above 1: a class is several runs in itself."""
    count = min(runs, _STUDENTS_A_JOB) * jobs.count()
    graders = {
        "contained": (ROOT, "1"),
        "uncontained": (ROOT, "0"),
        "release 0.3": (common.earlier_release(), ""),
    }
    say("Grading three small classes ...")
    rates = {name: _students_an_hour(*grader, count) for name, grader in graders.items()}
    print(f"\nmake grade on parts {_PARTS}: {count} students, {jobs.count()} jobs, with its start")
    for name, rate in rates.items():
        print(f"  {name:<12}{rate:7.0f} students an hour")
    ratio = rates["release 0.3"] / rates["contained"]
    common.verdict("time contained / release 0.3", ratio, most=common.NOISE)
