"""The proof's runs, in a real kernel."""

import json
from contextlib import closing
from dataclasses import replace

import nbformat
import pytest
from nbformat import v4

from support import notebook
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.marking.runner import SharedKernel
from weblog_lab.grading.notebooks import practice, withheld
from weblog_lab.grading.proof import recording, released
from weblog_lab.grading.proof.runs import Trial
from weblog_lab.runtime import dataset, execution
from weblog_lab.runtime.project import Problem, parts

IMPORTS = "import weblog.check.Test; import static weblog.check.Exercises.*;"


def solved(declaration, solution):
    return f"{declaration}\n// BEGIN SOLUTION\n{solution}\n// END SOLUTION"


def check(label, *tests):
    return "\n".join([f"// CHECK {label}: 2 points", *tests])


RIGHT = [solved("long n =", "6 * 7;"), check("12a", "Test.assertEquals(n, 42);")]


def proof_of(folder, files):
    course = Course(folder / "course")
    with course.taking_parts("", files):
        course.publish(withheld.ALL_HINTS)
    return course.proof(300, is_handout=True)


def versions(folder, code):
    """Returns a part with these code cells, and the students' version of it."""
    nbformat.write(
        v4.new_notebook(cells=list(map(v4.new_code_cell, [IMPORTS, *code]))),
        folder / "12-own.ipynb",
    )
    proof = proof_of(folder, [folder / "12-own.ipynb"])
    return proof.solutions["12-own.ipynb"], proof.handouts["12-own.ipynb"]


@pytest.fixture(autouse=True)
def quick_gradebook(monkeypatch):
    monkeypatch.setattr("nbgrader.api.get_alembic_version", lambda: "0")


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    folder = tmp_path_factory.mktemp("log")
    dataset.generate(folder / "access.log", 500, 5)
    settings = dataset.Dataset(str(folder / "access.log"), "the log").settings()
    return replace(settings, recorded=str(folder / "recorded.jsonl"))


@pytest.fixture(scope="module")
def kernel(log):
    with closing(SharedKernel(log)) as shared:
        yield shared


@pytest.mark.end_to_end
@pytest.mark.parametrize(
    ("code", "refusal"),
    [
        ([*RIGHT, "long twice = 2 * deleted;"], r"cell 4 .* it fails on the log:.*deleted"),
        (
            [solved("long n =", "5;"), check("12a", 'Test.assertEquals(n, answer("4b"));')],
            r'cell 3 .* fails this check.*compare with recorded\("12a"\)',
        ),
        (["long n = 6 * 7;", RIGHT[1]], r"cell 3 .* gives points for an empty answer"),
        (
            [*RIGHT, solved("long m =", "2;"), check("12b", "Test.assertEquals(n, 42);"), "m + 1"],
            r"cell 5 .* 12b gives points before its answer has run",
        ),
        (
            [solved("long n =", "42;\nlong half = 21;"), RIGHT[1], "long again = half * 2;"],
            r"cell 4 .* it needs `half`, which only your solution makes",
        ),
        (
            [
                solved("", "import java.util.zip.CRC32;") + "\nlong n = 42;",
                RIGHT[1],
                "new CRC32();",
            ],
            r"cell 4 .* does not compile without your solution",
        ),
    ],
)
def test_a_part_that_cannot_be_marked_or_solved_is_refused(kernel, tmp_path, code, refusal):
    solution, handout = versions(tmp_path, code)
    trial = Trial("12-own.ipynb", solution, "the log", 300, is_handout=True)
    with pytest.raises(Problem, match=f"(?s)12-own.ipynb, {refusal}"):
        trial.solve(kernel, handout)
        trial.leave_open(kernel, handout)


@pytest.mark.matrix
def test_a_solution_that_throws_is_recorded_only_in_an_earlier_course(log, tmp_path):
    code = [
        solved("long n =", 'Long.parseLong("x");'),
        check("12a", 'Test.assertEquals(n, recorded("12a"));'),
    ]
    solution, _ = versions(tmp_path, code)
    with pytest.raises(Problem, match=r"(?s)cell 2 .*NumberFormatException"):
        recording.record([Trial("12-own.ipynb", solution, "the log", 300, False)], log)
    warnings = []
    (result,) = recording.record(
        [Trial("12-own.ipynb", solution, "the log", 300, False, warnings)], log
    )
    assert result["value"] == 0 and "NumberFormatException" in warnings[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solution", "cause"),
    [
        ("List.of();", "the result 12a is empty"),
        ('weblog.Lab.logsDf().groupBy("host").count().limit(3);', "Two runs gave two results"),
    ],
)
def test_a_result_that_cannot_tell_right_from_wrong_is_refused(log, tmp_path, solution, cause):
    versions(
        tmp_path,
        [
            solved("Object found =", solution),
            check("12a", 'Test.assertEquals(found, recorded("12a"));'),
        ],
    )
    with pytest.raises(Problem, match=cause):
        proof_of(tmp_path, []).run([log])


def test_the_labs_notebooks_are_known_as_released():
    """After a change to one, run the test below, and then put its new fingerprint in the file."""
    now = {part.name: released.fingerprint(execution.read(part)) for part in parts()}
    assert json.loads(released.FILE.read_text()) == now
    changed = notebook("4")
    changed.cells[-1].source += "!"
    assert not released.is_unchanged(changed)


@pytest.mark.slow
def test_the_labs_notebooks_pass_the_proof(tmp_path, monkeypatch):
    monkeypatch.setattr(released, "is_unchanged", lambda notebook: False)
    proof = proof_of(tmp_path, parts())
    proof.search(Course(tmp_path / "course").release)
    assert len(proof.to_run) == 7
    assert proof.run(practice.synthetic_logs()) == []
