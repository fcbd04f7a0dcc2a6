"""What is found among the files that go out, and what a handout keeps of the recorded results."""

import nbformat
import pytest
from nbformat import v4

from downloads import save
from weblog_lab.grading.notebooks import authoring, withheld
from weblog_lab.grading.proof import leaks, recording
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import Problem

SOLUTION = 'ownersDf.groupBy("team")\n  .agg(countDistinct("owner"));'
HIDDEN = 'Test.assertEquals(teamsDf.count(), recorded("12a.count"), "too few");'
RUBRIC = "One point for the night shift, and one for a cause."


def result(log, answer, value):
    return {
        "log": log,
        "answer": answer,
        "value": value,
        "original": "x",
        "seal": {"anyOrder": [str(value)]},
    }


RESULTS = [
    *(result(log, "12a", [["red", 3], ["green", 5], ["blue", 1]]) for log in "ab"),
    *(result(log, "12a.count", 48213) for log in "ab"),
    *(result(log, "12a.requests", ord(log) * 1000) for log in "ab"),
]


@pytest.fixture
def solution(tmp_path):
    check = [
        "// CHECK 12a: 2 points",
        'Test.assertEquals(teamsDf, recorded("12a"));',
        'Test.assertEquals(requests, recorded("12a.requests"));',
        *("// BEGIN HIDDEN TESTS", HIDDEN, "// END HIDDEN TESTS"),
    ]
    content = [
        v4.new_code_cell('var ownersDf = spark.read().csv("data/owners.csv");'),
        v4.new_code_cell(f"var teamsDf =\n// BEGIN SOLUTION\n{SOLUTION}\n// END SOLUTION"),
        v4.new_code_cell("\n".join(check)),
        v4.new_markdown_cell(f"MARK 12b: 2 points\n\n{RUBRIC}"),
    ]
    nbformat.write(v4.new_notebook(cells=content), tmp_path / "12-own.ipynb")
    authoring.complete(tmp_path / "12-own.ipynb")
    return execution.read(tmp_path / "12-own.ipynb")


def search(solution, folder, text="", files=()):
    book = v4.new_notebook(cells=[v4.new_markdown_cell(text)])
    save(folder / "out", {"notebooks/12-own.ipynb": nbformat.writes(book).encode(), **dict(files)})
    leaks.verify(folder / "out", {"12-own.ipynb": solution}, RESULTS)


@pytest.mark.parametrize(
    ("text", "secret"),
    [
        ("// " + SOLUTION.replace("\n", "\n// "), "the solution of 12a"),
        (f"> {HIDDEN}", "the hidden tests of 12a"),
        (f"*{RUBRIC}*", "the rubric of 12b"),
        ("| red | 3 |\n| green | 5 |\n| blue | 1 |", "the result 12a"),
        ("You should get 48,213.", "the result 12a.count"),
    ],
)
def test_a_copy_is_found_in_a_cell_and_in_a_file(solution, tmp_path, text, secret):
    with pytest.raises(Problem, match=f"12-own.ipynb, cell 1 .* gives away {secret}"):
        search(solution, tmp_path, text)
    with pytest.raises(Problem, match=f"data/notes.txt gives away {secret}"):
        search(solution, tmp_path, files={"notebooks/data/notes.txt": text.encode()})


def test_a_stray_notebook_is_found_anywhere(solution, tmp_path):
    with pytest.raises(Problem, match=r"examples/old\.ipynb holds `BEGIN SOLUTION`"):
        search(solution, tmp_path, files={"examples/old.ipynb": nbformat.writes(solution).encode()})


def test_a_leftover_among_the_data_is_refused(solution, tmp_path):
    with pytest.raises(Problem, match=r"owners-Copy1\.csv looks like a leftover"):
        search(solution, tmp_path, files={"notebooks/data/owners-Copy1.csv": b""})


def test_students_get_no_hidden_result_and_only_the_seal_of_a_fixed_one(solution, tmp_path):
    harmless = "On the sample you should get 97000. Use `groupBy` and `countDistinct`."
    search(solution, tmp_path, harmless, {"notebooks/data/owners.csv": b"red,3\ngreen,5\nblue,1"})
    withheld.hide_tests(solution)
    kept = recording.for_students(RESULTS, [solution])
    assert [(each["answer"], each["value"], each["original"]) for each in kept] == [
        *[("12a", None, None)] * 2,
        *(("12a.requests", value, "x") for value in (97000, 98000)),
    ]
