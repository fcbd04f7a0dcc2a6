"""What the marker reads out of cells without running them: shares and statements."""

import re
from fractions import Fraction

import pytest
from nbformat import v4

from support import notebook
from weblog_lab.grading.notebooks import cells, javatext, scheme
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import Problem, parts

A, B = 'Test.assertEquals(a, answer("4a"), "");', 'Test.assertEquals(b, answer("4b"), "");'
CACHED = 'Test.assertCached(b, "");'


def check(source, label="4z"):
    return v4.new_code_cell(source, metadata={"nbgrader": {"grade": True, "grade_id": label}})


def shares(*lines):
    return [(str(s.fraction), s.variables) for s in scheme.shares(check("\n".join(lines)))]


def test_shares_are_as_written_or_else_equal():
    assert shares("// SHARE 1/4", A, " //SHARE 3/4", B, CACHED) == [("1/4", ["a"]), ("3/4", ["b"])]
    assert shares(A, B, CACHED) == [("1/2", ["a"]), ("1/2", ["b"])]
    assert shares("// SHARE 1/1", A, B) == [("1", ["a", "b"])]


@pytest.mark.parametrize(
    "lines",
    [
        [A, CACHED],
        [A, 'Test.assertEquals(a, answer("4a.plan"), "");'],
        [A, B, "Test.assertTrue(a.count() > 0);"],
        ["var a = load();", A, B],
        [A.replace("answer", "recorded"), B.replace("answer", "recorded")],
    ],
)
def test_what_is_no_separate_result_has_no_share(lines):
    assert [fraction for fraction, _ in shares(*lines)] == ["1"]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["// SHARE 1/2", A, "// SHARE 1/3", B], "add up to 5/6"),
        (["// SHARE 1 point", A], "write '// SHARE 1 point' as a part"),
        (["// SHARE 1/0", A], "such as // SHARE 1/3"),
        ([A, "// SHARE 1/1", B], "above the first"),
        (["// SHARE 1/2", "// SHARE 1/2", A], "no call of Test below"),
        (["// SHARE 1/2", "{", A, "// SHARE 1/2", B, "}"], "inside a block"),
        (["// BUILDS ON 4z", A], "4z, which is no earlier exercise"),
        (["// BUILDS ON at least 4x", A], "4x, which is no earlier exercise"),
        (["// BUILDS ON", A], "BUILDS ON nothing"),
        (["// BUILDS ON 4y", A], "whose right result is not known"),
    ],
)
def test_a_scheme_that_cannot_be_followed_is_refused(lines, cause):
    book = v4.new_notebook()
    book.cells = [check("Test.assertTrue(y);", "4y"), check("\n".join(lines))]
    with pytest.raises(Problem, match=f"4.ipynb, the check of 4z: .*{cause}"):
        scheme.verify(book, "4.ipynb")


@pytest.mark.parametrize("file", parts(), ids=lambda file: file.stem)
def test_each_of_the_labs_results_has_a_share_of_its_own_and_a_stated_type(file):
    book = execution.read(file)
    scheme.verify(book, file.name)
    handout = "\n".join(cell.source for cell in book.cells if cells.is_answer(cell))
    for cell in cells.checks(book):
        variables = [result.variable for result in scheme.results(cell.source)]
        own = [share for share in scheme.shares(cell) if share.aspect in (None, "rows")]
        assert [share.variables for share in own] == [[name] for name in variables]
        assert all(re.search(rf"(?m)^(?!var )\S.* {name} =", handout) for name in variables)


@pytest.mark.parametrize("part", ["4", "5"])
def test_an_order_or_a_cache_is_worth_a_quarter_of_a_point(part):
    points = {
        share.fraction * Fraction(cells.points(cell))
        for cell in cells.checks(notebook(part))
        for share in scheme.shares(cell)
        if share.aspect in ("order", "cache") or "assertCached" in share.code
    }
    assert points == {Fraction(1, 4)}


def test_statements_end_where_java_ends_them():
    source = """int[] a = {1, 2}; // one; two
        void f() { g(";"); } char c = '"'; for (int i = 0; i < 1; i++) h(i);
        var s = sql(\"\"\"
          ; \"\"\"); s"""
    found = list(javatext.statements(source))
    assert [statement.split()[0] for statement in found] == [
        "int[]",
        "void",
        "char",
        "for",
        "var",
        "s",
    ]
