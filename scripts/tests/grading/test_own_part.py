"""An instructor's new part, the whole way: handout, correction, make check, make grade, Gradescope."""

import json
import shutil
import subprocess
from types import SimpleNamespace

import nbformat
import pytest
from nbformat import v4

import users
from downloads import read_csv, save
from support import make, notebook, read_json, student_env
from weblog_lab.commands import handout
from weblog_lab.runtime import bundle, execution
from weblog_lab.runtime.project import digest, files_in

pytestmark = pytest.mark.slow

PART = "12-owners.ipynb"
SOLUTIONS = {
    "12a": 'ownersDf.agg(sum("minutes")).first().getLong(0);',
    "12b": 'logsDf.join(ownersDf, "status").groupBy("team").count().cache();',
}
CHECK_12B = """\
// CHECK 12b: 4 points
// SHARE 3/4
Test.assertEquals(teamsDf, recorded("12b"), "incorrect teamsDf");
// BEGIN HIDDEN TESTS
// SHARE 1/4
Test.assertCached(teamsDf, "teamsDf is needed again");
// END HIDDEN TESTS"""


def own_part(task, solutions=SOLUTIONS):
    text, code = v4.new_markdown_cell, v4.new_code_cell
    read = 'spark.read().option("header", true).option("inferSchema", true).csv("data/owners.csv");'
    content = [
        code(next(cell.source for cell in notebook("4").cells if cell.cell_type == "code")),
        code(f"Dataset<Row> ownersDf = {read}"),
        text(f"## (12a) Minutes\n\n{task}\n\n<details><summary>Hint 2</summary>Sum.</details>"),
        code(f"long minutes =\n// Begin solution\n{solutions['12a']}\n// End solution"),
        code('// Check 12a: 1 point\nTest.assertEquals(minutes, recorded("12a"), "incorrect");'),
        text("## (12b) Teams\n\nCount each team's requests in `teamsDf`, and cache it."),
        code(f"Dataset<Row> teamsDf =\n// BEGIN SOLUTION\n{solutions['12b']}\n// END SOLUTION"),
        code(CHECK_12B),
        text("## (12c) Who needs help?"),
        text("MARK 12c: 2 points\n\nOne point for the team, and one for a figure."),
    ]
    for number, cell in enumerate(content):
        cell.id = f"own-{number}"
    return nbformat.writes(v4.new_notebook(cells=content)).encode()


def answer(folder, answers):
    book = execution.read(folder / "notebooks" / PART)
    for cell in book.cells:
        for label, code in answers.items():
            cell.source = cell.source.replace(f'todo("{label}");', code)
        cell.source = cell.source.replace("YOUR ANSWER HERE", "The web team, by far.")
    nbformat.write(book, folder / "notebooks" / PART)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """Ada takes a corrected handout. Bo pastes a value, and forgets the cache."""
    top = tmp_path_factory.mktemp("own")
    project, env = top / "project", student_env(top / "bin")
    bundle.fill(project, "Makefile", *handout.DOCS)
    files = {
        "data/owners.csv": b"status,team,minutes\n200,web,7001\n404,links,52\n304,web,3\n",
        "grading-data/owners.csv": b"status,team,minutes\n200,ops,11\n404,web,5\n",
    }
    save(project / "notebooks", {**files, PART: own_part("Add up the minuets.")})

    def run(target, cwd=project, **settings):
        return make(target, cwd=cwd, env=env, **settings)

    run("handout", SEED=2, HINTS=1)
    pasted = {"12a": "7056;", "12b": SOLUTIONS["12b"].replace(".cache()", "")}
    for name, answers in (("ada", SOLUTIONS), ("bo", pasted)):
        answer(shutil.copytree(project / "build/handout", top / name), answers)
    save(project / "notebooks", {PART: own_part("Add up the minutes.")})
    said = run("handout")
    run("update", top / "ada", HANDOUT=project / "build/handout-small.zip")
    for name in ("ada", "bo"):
        run("submit", top / name)
        save(top / "in", {f"{name}.zip": (top / name / "submission.zip").read_bytes()})
    return SimpleNamespace(top=top, project=project, run=run, said=said, env=env)


def test_the_handout_holds_no_secret_and_is_checked_by_what_it_shows(course):
    ada = course.top / "ada"
    assert "SEED=2 HINTS=1" in course.said and "12a (1), 12b (4), 12c (2)" in course.said
    given = "".join(file.read_text() for file in files_in(ada / "scripts/released"))
    for secret in ("7056", "getLong", "needed again", "for a figure", "Hint 2"):
        assert secret not in given
    assert "Add up the minutes." in (ada / "notebooks" / PART).read_text()
    assert "seed 2" in course.run("check", ada, RESULTS="results.json")
    scores = [row["score"] for row in read_json(ada / "results.json")["exercises"]]
    assert scores == [1, None, None]


def test_a_refusal_leaves_the_last_handout(course):
    made = [*files_in(course.project / "build/handout"), course.project / "build/handout.zip"]
    before = digest(*made)
    good = (course.project / "notebooks" / PART).read_bytes()
    throws = SOLUTIONS | {"12a": 'ownersDf.where("minutes < 0").first().getLong(0);'}
    save(course.project / "notebooks", {PART: own_part("Add.", throws)})
    said = course.run("handout", ok=False)
    save(course.project / "notebooks", {PART: good})
    assert f"{PART}, cell 4" in said and "NoSuchElementException" in said
    assert digest(*made) == before


def test_make_grade_runs_the_hidden_test_on_its_own_data(course):
    course.run("grade", SUBMISSIONS=course.top / "in", SEED=2, HINTS=1)
    rows = read_csv(course.project / "build/grades/grades.csv")
    assert [(row["12a"], row["12b"]) for row in rows] == [("1", "4"), ("0", "3")]
    replies = (course.project / "build/grades/replies.html").read_text("utf-8")
    assert "The web team, by far." in replies and "for a figure" in replies


@users.needs_root
def test_gradescope_gives_the_same_scores(course):
    home = course.top / "autograder"
    course.run("gradescope", SEED=2, HINTS=1)
    shutil.unpack_archive(course.project / "build/grades/gradescope.zip", home / "source")
    shutil.copytree(course.project / "jars/dependencies", home / "source/lab/jars/dependencies")
    subprocess.run(["bash", home / "source/setup.sh"], env=course.env, check=True)
    save(home, {"submission_metadata.json": json.dumps({"users": []}).encode()})
    script = shutil.copy(home / "source/run_autograder", home)
    for name, scores in (("ada", [1, 4]), ("bo", [0, 3])):
        save(home / "submission", {"lab.zip": (course.top / f"in/{name}.zip").read_bytes()})
        subprocess.run([*users.with_way_to(home), "bash", script], env=course.env, check=True)
        tests = read_json(home / "results/results.json")["tests"]
        assert [test["score"] for test in tests] == scores
