"""What an instructor's notebook gets when it is completed, and what is refused."""

import json
import re

import nbformat
import pytest
from nbformat import v4

from pretend_lab import exercise
from stored import RELEASES
from support import notebook
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.notebooks import authoring, cells, scheme, withheld
from weblog_lab.grading.proof import released
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import Problem


def test_copied_cells_get_ids_of_their_own(lab):
    book = execution.read(lab.notebooks / "5-five.ipynb")
    added = exercise("5z", 1.5)
    for new, original in zip(added, book.cells, strict=True):
        new.metadata = nbformat.from_dict(json.loads(json.dumps(original.metadata)))
    lab.write("5-five", [*added, *book.cells])
    book = execution.read(lab.notebooks / "5-five.ipynb")
    assert list(filter(None, map(cells.label, book.cells))) == [
        "5z-step-1",
        "5z",
        "5a-step-1",
        "5a",
    ]
    assert cells.worth(book) == {"5z": 1.5, "5a": 2}


def handed_out(lab, *content):
    """Returns part 5 as students get it, and as grading has it."""
    lab.write("5-five", list(content))
    course = Course(lab.out)
    with course.taking_parts("5", sorted(lab.notebooks.iterdir())):
        course.publish(withheld.ALL_HINTS)
    return execution.read(course.release / "5-five.ipynb"), course.handouts["5-five"]


@pytest.mark.parametrize(
    "answer",
    [
        "long n5a =\n// Begin solution\nSECRET;\n//end Solution",
        "long n5a =\n### BEGIN SOLUTION\nSECRET;\n### END SOLUTION",
        "long n5a =\n/* START_SOLUTION */\nSECRET;\n/* solution ends */",
        "long n5a = // BEGIN SOLUTION\nSECRET; // END SOLUTION",
    ],
)
def test_a_solution_is_taken_out_however_it_is_spelt(lab, answer):
    book, _ = handed_out(lab, v4.new_code_cell(answer), exercise("5a", 2)[2])
    assert " ".join(book.cells[0].source.split()) == 'long n5a = todo("5a"); // YOUR CODE HERE'


@pytest.mark.parametrize(
    "line",
    [
        "// Check 5a: 3 points",
        "//check (5a) - 3 pts",
        "// CHECK 5a (3 marks)",
        "int m;\n// CHECK 5a: 3 points",
    ],
)
def test_points_are_read_however_they_are_spelt(lab, line):
    check = f"{line}\n// share 1/3\nTest.assertTrue(n5a);\n// Share: 2/3\nTest.assertTrue(b);"
    reply = v4.new_markdown_cell("**Mark 5b: 1 Point**\n\nSECRET")
    book, _ = handed_out(lab, exercise("5a", 2)[1], v4.new_code_cell(check), reply)
    assert cells.worth(book) == {"5a": 3, "5b": 1} and "SECRET" not in nbformat.writes(book)
    assert [str(share.fraction) for share in scheme.shares(book.cells[1])] == ["1/3", "2/3"]


def test_hidden_tests_and_a_rubrics_picture_stay_behind(lab):
    *steps, check = exercise("5a", 2)
    check.source = check.source.replace("\n", "\n// SHARE 1/4\n")
    check.source += (
        "\n// Begin hidden tests\n// SHARE 3/4\nTest.assertTrue(SECRET);\n// END HIDDEN TESTS"
    )
    reply = v4.new_markdown_cell("MARK 5b: 1 point\n![](attachment:key.png)")
    reply.attachments = {"key.png": {"image/png": "SECRET"}}
    steps[0].source += "\n![](attachment:a%20task.png)"
    steps[0].attachments = {name: {"image/png": "AAAA"} for name in ("a task.png", "SECRET.png")}
    book, graded = handed_out(lab, *steps, check, reply)
    assert "SECRET" not in nbformat.writes(book) and "a task.png" in book.cells[0].attachments
    assert [str(share.fraction) for share in scheme.shares(book.cells[2])] == ["1/4"]
    assert "SECRET" in scheme.shares(graded.cells[2])[1].code


@pytest.mark.parametrize(("count", "kept"), [(0, set()), (1, {"1"}), (2, {"1", "2"})])
def test_hints_go_by_their_number_and_other_folds_stay(count, kept):
    book = notebook("9")
    withheld.keep_hints(book, count)
    text = "\n".join(cell.source for cell in book.cells)
    assert set(re.findall(r"<summary>Hint (.)", text)) == kept
    assert "<summary>Answer" in text and text.count("<details>") == text.count("</details>")


CODE, TEXT = v4.new_code_cell, v4.new_markdown_cell


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (CODE("// CHECK 5a two points\nTest.assertTrue(true);"), "write '// CHECK 5a two points'"),
        (CODE("logsDf.show();", metadata={"jupyter": {"source_hidden": True}}), "is collapsed"),
        (TEXT("It is 42.", metadata={"tags": ["remove-cell"]}), "tagged as hidden"),
        (CODE("// BEGIN SOLUTION\nint own = 1;\n// END SOLUTION\ndisplay(own);"), "it shows `own`"),
        (CODE("// CHECK 5z: 1 point\n"), "calls nothing of Test"),
        (CODE("// CHECK 5a: 1 point\nTest.assertTrue(true);"), "two cells with the id 5a"),
        (CODE("// MARK 5z: two points"), "write '// MARK 5z: two points' as"),
        (CODE('Test.assertEquals(1, recorded("5z"));'), "in a cell that is no check"),
        (CODE("// 5z, worth 2 pts\nTest.assertTrue(true);"), "gives no points"),
        (TEXT("Mark 5z: two points"), "gives no points"),
        (TEXT("// CHECK 5z: 1 point\nTest.assertTrue(true);"), "must be a code cell"),
        (CODE("// CHECK 5y: 1 point\nTest.assertTrue(a);\n// CHECK 5z: 1 point"), "points twice"),
        (CODE("// BEGIN SOLUTON\nint a;\n// END SOLUTION"), "make no pair"),
        (CODE("// BEGIN SOLUTON\nint a;\n// END SOLUTON"), "looks like a marker"),
        (CODE("// begin answer\nint a;\n// end answer"), "looks like a marker"),
        (CODE("int a = 1; // SOLUTION"), "looks like a marker"),
        (CODE("// CHECK 5z: 1 point\n// HIDDEN\nTest.assertTrue(true);"), "looks like a marker"),
        (TEXT("Why?\n\n**Model answer:** because."), "looks like a marker"),
        (TEXT("Why? <!-- answer: because -->"), "looks like a marker"),
        (CODE("// BEGIN HIDDEN TESTS\nint a;\n// END HIDDEN TESTS"), "but is no check"),
        (TEXT("Why?\n\nMARK 5z: 1 point"), "would lose the question"),
        (TEXT("MARK 5z: 1 point\nWhy?\n\nFor a cause."), "would lose the question"),
        (CODE("// BEGIN SOLUTION\n// END SOLUTION\n// or logsDf.count();"), "would get the code"),
        (CODE("// CHECK 5z: 1 point\nTest.assertTrue(a);\nassert b;"), "skips Java's assert"),
        (
            TEXT("MARK 5z: 1 point\nFor a cause.\nBEGIN SOLUTION\nEND SOLUTION"),
            "text below the MARK",
        ),
        (CODE(f'spark.read().csv("{__file__}");'), "on your machine alone"),
    ],
)
def test_a_slip_is_refused_with_its_cell(lab, cell, cause):
    with pytest.raises(Problem, match=f"5-five.ipynb, cell 4 .*{cause}"):
        lab.write("5-five", [*exercise("5a", 2), cell])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            [TEXT("MARK 5z: 1 point"), TEXT("A good answer names the robot.")],
            "looks like the rubric",
        ),
        ([CODE("// BEGIN SOLUTION\nn5a = 2;\n// END SOLUTION"), CODE("n5a + 1")], "changes `n5a`"),
        (exercise("5z", 1)[1:], "5z has no task"),
        ([exercise("5y", 1)[1], exercise("5z", 1)[2]], "nothing tests or uses `n5y`"),
        ([exercise("5z", 1)[1], CODE("Test.assertEquals(n5z, 1);")], "gives no points"),
        (
            [
                TEXT("Count. <details><summary>Hint</summary>Cache it.</details>"),
                CODE("// CHECK 5z: 1 point\nTest.assertCached(df);"),
            ],
            "only a hint speaks",
        ),
    ],
)
def test_cells_that_do_not_fit_together_are_refused(lab, content, cause):
    with pytest.raises(Problem, match=cause):
        lab.write("5-five", [*exercise("5a", 2), *content])


@pytest.mark.parametrize(
    "cell",
    [
        CODE('// Check 404s first, and start at the end\nvar paths = List.of("/", "/etc/passwd");'),
        CODE("// Your solution may be shorter than this one.\nint solution = 1;"),
        TEXT("Hidden tests check the rest. Solutions come out on Friday.\n\nMark the end."),
    ],
)
def test_ordinary_words_are_no_markers(lab, cell):
    book, _ = handed_out(lab, *exercise("5a", 2), cell)
    assert book.cells[-1].source == cell.source


@pytest.mark.parametrize("release", RELEASES.values(), ids=str)
def test_a_copy_of_an_earlier_releases_notebook_is_taken(release, tmp_path):
    for file in release.unpacked("notebooks.zip", tmp_path).glob("[0-9]*.ipynb"):
        before = execution.read(file)
        authoring.complete(file)
        assert released.fingerprint(execution.read(file)) == released.fingerprint(before)
