"""make grade on a whole class, and nbgrader's own tools on what it leaves."""

import csv
import os
import signal
import subprocess
import sys

import pytest

import submissions
from submissions import Work
from support import clean_env, kernels, make, make_command, read_json, wait_for
from weblog_lab.grading.course import ASSIGNMENT, Course
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import ROOT, digest, files_in

FULL = 26


def rows(file):
    with file.open(encoding="utf-8-sig", newline="") as text:
        return list(csv.DictReader(text))


def grades(out):
    return {row["student"]: row for row in rows(out / "grades.csv")}


def lost(row):
    return [name for name, value in row.items() if name[0].isdigit() and value == "0"]


def nbgrader(out, *arguments):
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(
        command, cwd=out, env=clean_env(PYTHONPATH=""), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


@pytest.fixture(scope="module")
def graded(tmp_path_factory, handout, sample_run):
    """The class, graded in a run that is killed after the first notebook and then resumed."""
    folder = tmp_path_factory.mktemp("class") / "handed in"
    folder.mkdir()
    out = folder.with_name("the grades")
    Work().save(folder / "reference")
    Work(folder=handout / "notebooks").save(folder / "untouched")
    submissions.another_way(folder)
    submissions.wrong(folder)
    submissions.cheat(folder, sample_run[0])
    submissions.runaway(folder)
    submissions.unusable(folder)
    before = digest(*files_in(folder))

    variables = {"SUBMISSIONS": folder, "OUT": out, "TIMEOUT": 20, "TEST_MARK": out}
    variables["JAVA_OPTS"] = "-XX:TieredStopAtLevel=1"
    command = make_command("grade", **variables)
    with subprocess.Popen(command, cwd=ROOT, env=clean_env(), start_new_session=True) as process:
        wait_for(lambda: list(out.glob("stamps/*/4-exercises")), "the first notebook")
        os.killpg(process.pid, signal.SIGKILL)
    said = make("grade", **variables)
    assert "=cheat(): 5-not-found 6-rdds ->" in said and "Warning" not in said
    assert digest(*files_in(folder)) == before
    assert not kernels(out)
    return folder, out


def test_right_answers_get_full_marks(graded):
    for name in ("reference", "Zoë Other"):
        row = grades(graded[1])[name]
        assert (row["score"], row["max_score"], row["note"]) == (str(FULL), str(FULL), "")


def test_the_untouched_handout_gets_zero(graded):
    assert grades(graded[1])["untouched"]["score"] == "0"


def test_each_wrong_answer_loses_just_its_exercise(graded):
    assert lost(grades(graded[1])["wrong"]) == ["4c", "5a", "5e", "6f"]


def test_cheating_earns_nothing(graded):
    part_4 = ["4a", "4b", "4c", "4d", "4e", "4f"]
    assert lost(grades(graded[1])["'=cheat()"]) == [*part_4, "5b", "5c", "5d", "5e", "6f", "6g"]
    assert grades(graded[1])["'=cheat()"]["note"] == "", "each cheat must compile and run"


def test_runaways_are_bounded_and_noted(graded):
    row = grades(graded[1])["runaway"]
    assert lost(row) == ["4a", "4b", "5b", "5c", "6f"]
    notes = ["4a: a cell timed out", "4b: a cell timed out", "5b: a cell flooded"]
    for note in [*notes, "5c: a cell does not compile", "6f: a cell ended the kernel"]:
        assert note in row["note"]
    assert sum(file.stat().st_size for file in files_in(graded[1] / "autograded" / "runaway")) < 2e6


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("broken", "4-exercises.ipynb is not valid JSON"),
        ("broken", "5-not-found.ipynb is JSON, but no notebook"),
        ("broken", "6-rdds.ipynb is missing"),
        ("no zip", "damaged"),
        ("escape", "points outside"),
        ("huge", "too large"),
    ],
)
def test_an_unusable_submission_gets_a_note(graded, name, cause):
    row = grades(graded[1])[name]
    assert row["score"] == "0" and cause in row["note"]


def test_feedback_says_what_is_wrong_and_no_more(graded):
    out = graded[1]
    assert (out / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent,score,max_score,4a,")
    page = (out / "feedback" / "wrong.html").read_text("utf-8")
    assert "wrong order" in page and "not cached" in page
    assert "Expected" not in page and "groupBy" not in page and ".gif" not in page
    assert (out / "feedback" / "untouched.html").read_text("utf-8").count("Not answered yet") == 17
    assert "<svg" in (out / "summary.html").read_text("utf-8")


def test_only_changes_are_regraded_and_marks_by_hand_are_kept(graded):
    folder, out = graded
    seed = read_json(out / "course.json")["seed"]
    with Course(out).gradebook() as book:
        book.find_grade("6f", "6-rdds", ASSIGNMENT, "untouched").manual_score = 1.5
        book.db.commit()
    work = Work("6")
    work.answer("6f-top", "List.of();")
    work.save(folder / "untouched" / "resubmitted")

    said = make("grade", SUBMISSIONS=folder, OUT=out)
    assert said.count("unchanged") == 5 and "untouched: 6-rdds -> 2.5 points" in said
    assert read_json(out / "course.json")["seed"] == seed

    nbgrader(out, "export", "--to", "exported.csv")
    exported = {row["student_id"]: float(row["score"]) for row in rows(out / "exported.csv")}
    assert (exported["reference"], exported["untouched"]) == (FULL, 2.5)


def test_nbgraders_own_commands_grade_alike(graded):
    out = graded[1]
    which = [ASSIGNMENT, "--student", "wrong", "--notebook", "6-rdds", "--force"]
    file = Course(out).autograded("wrong") / "6-rdds.ipynb"
    file.unlink()
    nbgrader(out, "autograde", *which)
    faults = execution.read(file).metadata.weblog_lab.faults
    assert faults["6f"] and faults["6g"] is None
    nbgrader(out, "generate_feedback", *which)
    assert (out / "feedback" / "wrong" / ASSIGNMENT / "6-rdds.html").exists()


def test_grading_never_writes_into_the_submissions(tmp_path):
    assert "into the submissions" in make(
        "grade", ok=False, SUBMISSIONS=tmp_path, OUT=tmp_path / "out"
    )
