"""The whole way with real kernels: handout, make check, make submit, download, make grade, upload."""

import re
import shutil
from types import SimpleNamespace

import pytest

import downloads
from downloads import Person, read_csv, save, uploaded, write_csv, zipped
from submissions import Work, hosts_in_sample
from support import make, student_env
from weblog_lab.grading.notebooks import cells

pytestmark = pytest.mark.end_to_end


@pytest.fixture(scope="module")
def student(tmp_path_factory):
    """Ada is right in part 4, but pastes the number of hosts and leaves 4f open."""
    folder = tmp_path_factory.mktemp("student") / "spark lab"
    make("handout", OUT=folder, PARTS=4)
    solution, work = Work("4"), Work("4", folder=folder / "notebooks")
    solution.answer("4b-count", f"{hosts_in_sample()};")
    for cell in filter(cells.is_answer, work.books["4"].cells):
        if not cells.label(cell).startswith("4f"):
            cell.source = solution.cell(cells.label(cell)).source
    save(folder / "notebooks", work.files())
    (folder / "scripts" / "nbgrader.py").write_text("raise ImportError('students have none')")
    env = student_env(tmp_path_factory.mktemp("bin"))
    return SimpleNamespace(make=lambda target: make(target, cwd=folder, env=env), folder=folder)


def test_make_check_tells_the_student_their_score(student):
    said = student.make("check")
    assert re.search(r"4a +2 / 2 +Right\.", said)
    assert re.search(r"4b +0 / 1 +Right on your log, but not on the second log", said)
    assert "Count the different hosts of the whole log" in said
    (in_cell,) = re.findall(r'secondDf = Lab.logsDf\("(.*)"\);', said)
    (for_make,) = re.findall(r"make lab LOG=(.*)", said)
    assert (student.folder / for_make).samefile(in_cell) and in_cell.endswith("/second.log")
    assert re.search(r"4f +0 / 1 +Not answered yet", said)
    assert "Score so far: 9 of 11 points" in said


def test_make_grade_gives_what_they_submit_the_same_score(student, tmp_path):
    student.make("submit")
    submitted = {"submission.zip": (student.folder / "submission.zip").read_bytes()}
    people = [Person("Ada", "Lee", "101", submitted), Person("Bo", "Absent", "102")]
    save(tmp_path, {"all.zip": zipped(downloads.download("Moodle", people))})
    out = tmp_path / "CS101 [fall]"
    make(
        "grade",
        SUBMISSIONS=tmp_path / "all.zip",
        ROSTER=write_csv(tmp_path / "roster.csv", downloads.roster("Moodle", people, 22)),
        CONTAIN=1 if shutil.which("bwrap") else 0,
        PARTS=4,
        OUT=out,
    )
    (row,) = read_csv(out / "grades.csv")
    assert (row["student"], row["score"], row["4b"], row["4f"]) == ("Ada Lee", "9", "0", "0")
    assert uploaded("Moodle", out) == {"101": "18", "102": ""}
    assert "9 of 11 points" in (out / "feedback" / "moodle-101.html").read_text("utf-8")
