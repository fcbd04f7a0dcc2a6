"""make grade on a whole class with real kernels, and nbgrader's own tools on what it leaves."""

import html
import os
import re
import shutil
import signal
import subprocess
from types import SimpleNamespace

import psutil
import pytest

import downloads
import submissions
from downloads import Person, read_csv, save, uploaded, write_csv, zipped
from stored import RELEASES
from submissions import Work
from support import clean_env, make, make_command, nbgrader, wait_for
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.platforms.exchange import ASSIGNMENT
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import ROOT, digest, files_in

pytestmark = pytest.mark.slow

FULL = 26
OTHER_WAY, WRONG, CHEAT, RUNAWAY, UNTOUCHED = "101", "102", "103", "104", "105"


def row_of(out, platform_id):
    return next(row for row in read_csv(out / "grades.csv") if row["id"] == platform_id)


def lost(row):
    return [name for name, value in row.items() if name[0].isdigit() and value == "0"]


def feedback(out, student_id):
    """Returns what the page says of each exercise."""
    page = (out / "feedback" / f"{student_id}.html").read_text("utf-8")
    rows = re.findall(r"(?s)<tr>\s*<td>(\w+)</td>.*?<td>(.*?)</td>", page)
    return {name: html.unescape(re.sub(r"<.*?>", "", text)).strip() for name, text in rows}


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.fixture(scope="module")
def graded(tmp_path_factory, handout):
    """Canvas's download, graded in a run that is stopped after one student. Tests only read it."""
    folder = tmp_path_factory.mktemp("class") / "CS101 [fall]"
    people = [
        Person("Una", "Blank", UNTOUCHED, Work(folder=handout / "notebooks").files()),
        Person("Zoë", "Other", OTHER_WAY, submissions.another_way()),
        Person("Zoë", "Other", WRONG, submissions.wrong(), late=True),
        Person("x", "=cheat()", CHEAT, submissions.cheat()),
        Person("Run", "Away", RUNAWAY, submissions.runaway()),
    ]
    save(folder, {"submissions.zip": zipped(downloads.download("Canvas", people))})
    write_csv(folder / "roster.csv", downloads.roster("Canvas", people, FULL))
    before = digest(*files_in(folder))
    out = folder / "the grades"
    variables = {
        "SUBMISSIONS": folder / "submissions.zip",
        "ROSTER": folder / "roster.csv",
        "COLUMN": "Spark_lab",
        "OUT": out,
    }
    command = make_command("grade", PARTS="4-6", TIMEOUT=20, JOBS=2, **variables)
    with subprocess.Popen(
        command, cwd=ROOT, env=clean_env(), start_new_session=True, stderr=subprocess.PIPE
    ) as process:
        # A student's line comes once all their marks are saved.
        assert any(line.startswith(b"[1/5]") for line in process.stderr)
        started = psutil.Process(process.pid).children(recursive=True)
        os.killpg(process.pid, signal.SIGINT)
        assert b"Interrupted" in process.stderr.read()
    wait_for(lambda: not any(map(is_alive, started)), "Ctrl-C to end the kernels", 20)
    said = make("grade", **variables)
    assert "nothing new to run" in said and "Warning" not in said
    assert digest(folder / "roster.csv", folder / "submissions.zip") == before
    return SimpleNamespace(out=out, said=said)


def test_the_upload_has_each_score(graded):
    scores = {OTHER_WAY: "26", WRONG: "21.5", CHEAT: "0", RUNAWAY: "8", UNTOUCHED: "0"}
    assert uploaded("Canvas", graded.out) == scores
    written = (graded.out / "grades.csv").read_bytes()
    assert written.startswith(b"\xef\xbb\xbfstudent,score,max_score,4a,")


def test_right_answers_lose_nothing_by_what_they_print_or_declare(graded):
    row = row_of(graded.out, OTHER_WAY)
    assert (lost(row), row["max_score"], row["note"]) == ([], str(FULL), "")
    kept = files_in(Course(graded.out).autograded(f"canvas-{OTHER_WAY}"))
    assert sum(file.stat().st_size for file in kept) < 2e6


def test_feedback_names_the_students_own_mistake_and_no_more(graded):
    row = row_of(graded.out, WRONG)
    assert (row["4c"], row["5a"], row["5e"], lost(row)) == ("2", "0.75", "1.75", ["6f", "6g"])
    said = feedback(graded.out, f"canvas-{WRONG}")
    assert "grupBy" in said["4c"]
    for later in ("4d", "4e", "4f"):
        assert said[later] == "Follow-through: your code is right, given the right result of 4c."
    assert "Call cache() last" in said["5a"] and "wrong order" in said["5e"]
    assert "depends on 5a" not in said["5e"], "5a's rows are right"
    assert "Declare `uniqueHostCount` above the check" in said["6g"]
    assert not re.search(r"Expected|Missing|Chart|\.gif", str(said))
    assert "4c: a cell does not compile" in row["note"]


def test_the_untouched_handout_is_not_answered(graded):
    assert set(feedback(graded.out, f"canvas-{UNTOUCHED}").values()) == {"Not answered yet."}


def test_cheating_earns_nothing(graded):
    row = row_of(graded.out, CHEAT)
    assert (row["student"], row["score"]) == ("'=cheat(), x", "0")
    assert row["note"] == "5-not-found.ipynb is missing", "each cheat must compile and run"
    assert re.findall(r"(?m)^(.*) uses the answer key", graded.said) == [f"=cheat(), x ({CHEAT})"]


def test_runaways_are_bounded_and_noted(graded):
    row = row_of(graded.out, RUNAWAY)
    assert [name for name in lost(row) if name[0] == "5"] == ["5b", "5c", "5d"]
    for note in ("5b: a cell timed out", "5c: computing the result timed", "5d: a cell ended the"):
        assert note in row["note"]
    said = feedback(graded.out, f"canvas-{RUNAWAY}")
    assert "timed out" in said["5b"] and "timed out" in said["5c"] and "System.exit" in said["5d"]


def test_work_on_the_handout_of_0_1_gets_the_same_marks_under_the_earlier_rules(tmp_path):
    RELEASES["0.1"].unpacked("course.zip", tmp_path)
    (tmp_path / "one").mkdir()
    shutil.copy(tmp_path / "handed-in" / "two-mistakes.zip", tmp_path / "one")
    make("grade", SUBMISSIONS=tmp_path / "one", PARTS="4-6", RULES=2, OUT=tmp_path / "new")
    before, (now,) = (read_csv(tmp_path / name / "grades.csv") for name in ("course", "new"))
    assert {name: now[name] for name in before[-1]} == before[-1]


def test_the_exchange_from_release_to_feedback(tmp_path):
    out, home, exchange = tmp_path / "course", tmp_path / "student", tmp_path / "exchange"
    (tmp_path / "in" / "nobody").mkdir(parents=True)
    exchange.mkdir()
    make("grade", SUBMISSIONS=tmp_path / "in", PARTS=6, OUT=out)
    config = (
        f"c.Exchange.root = {str(exchange)!r}\nc.Exchange.cache = {str(tmp_path / 'cache')!r}\n"
    )
    with (out / "nbgrader_config.py").open("a") as file:
        file.write(config)
    config += f"c.CourseDirectory.course_id = {ASSIGNMENT!r}\n"
    save(home, {"nbgrader_config.py": config.encode()})
    collect = ["collect", ASSIGNMENT, "--CourseDirectory.submitted_directory=collected"]

    nbgrader(out, "release_assignment", ASSIGNMENT)
    nbgrader(home, "fetch_assignment", ASSIGNMENT)
    nbgrader(home, "submit", ASSIGNMENT)
    nbgrader(out, *collect)
    work = Work("6")
    work.answer("6f-top", "List.of();")
    save(home / ASSIGNMENT, work.files())
    nbgrader(home, "submit", ASSIGNMENT)
    nbgrader(out, *collect)
    make("grade", SUBMISSIONS=out / "collected", OUT=out)
    (row,) = read_csv(out / "grades.csv")
    assert row["score"] == "1", "the second submission counts"

    nbgrader(out, "generate_feedback", ASSIGNMENT)
    nbgrader(out, "release_feedback", ASSIGNMENT)
    nbgrader(home, "fetch_feedback", ASSIGNMENT)
    assert list(home.glob(f"{ASSIGNMENT}/feedback/*/6-rdds.html"))

    marked = Course(out).autograded(row["student"]) / "6-rdds.ipynb"
    before = execution.read(marked).metadata.weblog_lab
    marked.unlink()
    nbgrader(out, "autograde", ASSIGNMENT, "--force")
    assert execution.read(marked).metadata.weblog_lab == before
    nbgrader(out, "export", "--to", "exported.csv")
    exported = {line["student_id"]: line["score"] for line in read_csv(out / "exported.csv")}
    assert exported[row["student"]] == "1.0"
