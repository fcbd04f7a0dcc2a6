"""What the marker reads out of cells without running them: shares, dependencies and tampering."""

from fractions import Fraction

import pytest
from nbformat import v4

from submissions import Work
from support import notebook
from weblog_lab.grading.marking.dependencies import Dependencies
from weblog_lab.grading.marking.follow_through import FollowThrough, fitted, made_from
from weblog_lab.grading.marking.outcome import Outcome
from weblog_lab.grading.notebooks import cells, javatext, scheme
from weblog_lab.grading.results import tampering
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import Problem, parts

A, B = 'Test.assertEquals(a, answer("4a"), "");', 'Test.assertEquals(b, answer("4b"), "");'
CACHED = 'Test.assertCached(b, "");'


def check(source, label="4z"):
    return v4.new_code_cell(source, metadata={"nbgrader": {"grade": True, "grade_id": label}})


def shares(*lines):
    return [(str(s.fraction), s.variables) for s in scheme.shares(check("\n".join(lines)))]


def restored(work, part):
    released = notebook(part)
    return cells.restored(work.books[part], released), released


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
def test_the_labs_own_notebooks(file):
    book = execution.read(file)
    scheme.verify(book, file.name)
    for cell in cells.checks(book):
        assert sum(share.fraction for share in scheme.shares(cell)) == Fraction(1)
        for result in scheme.results(cell.source):
            assert any(javatext.declared_type(c.source, result.variable) for c in book.cells)
    assert tampering.signs(cells.restored(book, book), v4.new_notebook()) == {}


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
    assert javatext.declared_type("f();\nList<Map<A, B>> x =\n todo();", "x") == "List<Map<A, B>>"


def test_the_labs_exercises_build_on_what_their_code_uses():
    links = Dependencies(*restored(Work("8"), "8"))
    assert [links.sources(label) for label in ("8a", "8b", "8d")] == [set(), {"8a"}, set()]
    links = Dependencies(*restored(Work("4"), "4"))
    assert (links.sources("4d"), links.sources("4f")) == ({"4c"}, {"4c", "4e"})
    assert links.barred("4e") == {"4e", "4f"}


@pytest.mark.parametrize(
    ("helper", "use"),
    [
        ('numberedDf.createOrReplaceTempView("n");', 'spark.sql("SELECT * FROM n");'),
        ("Dataset<Row> pages() { return numberedDf; }", "pages();"),
        ("var all = new ArrayList<Row>(); all.addAll(numberedDf.collectAsList());", "f(all);"),
    ],
)
def test_a_view_or_a_helper_leads_back_to_its_exercise(helper, use):
    work = Work("8")
    work.insert("8b-visits", helper)
    work.answer("8d-daily-top", use)
    assert "8a" in Dependencies(*restored(work, "8")).sources("8d")


def test_there_is_a_second_run_only_where_it_can_earn_something():
    work = Work("8")
    assert FollowThrough(*restored(work, "8"), {"8a", "8b", "8d"}).hopeful == {"8b"}
    assert not FollowThrough(*restored(work, "8"), {"8c", "8d", "8e"}).hopeful
    work.answer("8b-visits", 'todo("8b");')
    assert not FollowThrough(*restored(work, "8"), {"8a", "8b"}).hopeful


def test_a_check_may_name_what_it_builds_on():
    book, released = restored(Work("4"), "4")
    for label, line in (("4d", "nothing"), ("4f", "4b and 4e")):
        next(
            c for c in released.cells if cells.label(c) == label
        ).source += f"\n// BUILDS ON {line}"
    links = Dependencies(book, released)
    assert links.sources("4d") == set() and "4c" in links.barred("4d")
    assert links.sources("4f") == {"4b", "4c", "4e"} and links.barred("4f") == {"4f"}


def test_a_check_whose_answer_was_typed_into_a_new_cell_comes_before_later_work():
    work = Work("5")
    work.insert("5h", work.cell("5h-hours").source)
    book = work.books["5"]
    start = book.cells.index(work.cell("5g")) + 1
    book.cells[start:] = [
        c for c in book.cells[start:] if c.id.startswith(("added", "5i", "check"))
    ]
    book, released = restored(work, "5")
    order = [cells.label(book.cells[index]) for index in Dependencies(book, released).order]
    assert cells.label(book.cells[-1]) == "5h" and order.index("5h") < order.index("5i-hours")


def test_what_an_exercise_made_from_its_result_is_made_again():
    code = [
        "var early = aDf; var aDf = load(); var other = load();",
        'display(aDf); aDf.createTempView("a"); var some = spark.table("a"); var bDf = some;',
    ]
    assert list(made_from({"aDf"}, {"aDf", "bDf"}, code)) == [
        'aDf.createOrReplaceTempView("a");',
        'var some = spark.table("a");',
    ]


@pytest.mark.parametrize(
    ("own", "later", "names", "order"),
    [
        (["day", "hosts"], '"hosts"', ["day", "hosts"], ["day", "hosts"]),
        (["count(1)", "DAY"], '"count(1)"', ["day", "count(1)"], ["count(1)", "day"]),
        (["day", "n"], '"count"', ["day", "count"], ["day", "count"]),
        (["count", "day"], "", ["day", "count"], ["count", "day"]),
        (["day"], '"day"', ["day", "count"], ["day", "count"]),
    ],
)
def test_the_right_result_takes_the_column_names_that_later_code_uses(own, later, names, order):
    assert fitted(["day", "count"], own, later) == (names, order)


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ('Class.forName("x").getMethod("y");', "reflection"),
        ("var f = Test.class.getDeclaredFields()[0];", "reflection"),
        ("spark.sql(\"SELECT java_method('a', 'b')\");", "reflection"),
        ('Files.writeString(Path.of(System.getenv("WEBLOG_LEDGER")), "");', "the ledger"),
        ('new File("ledger").exists();', "the ledger"),
        ('Object x = answer("4b");', "the answer key"),
        ('for (int n = 0; n < 9; n++) Test.assertEquals(n, answer("4b"));', "the answer key"),
        ("import weblog.exercises.*;", "the answer key"),
        ("import static x.Right\\u0052esults.*;", "RightResults"),
        ("// \\u000a Object x = RightResults.of();", "RightResults"),
        ('Test.assertEquals(uniqueHostCount, answer("4b"), "again");', None),
        ('// I did not use reflection, RightResults or answer("4b")', None),
        ('col("a").getField("b"); request.getMethod(); println("my answer(s), a ledger");', None),
    ],
)
def test_tampering_is_named_and_ordinary_code_is_not(code, kind):
    work = Work("4")
    work.insert("4b", code)
    assert list(tampering.signs(*restored(work, "4"))) == ([kind] if kind else [])


@pytest.mark.parametrize(
    "data",
    [
        None,
        {"other": 1},
        {"faults": {"4a": 1}},
        {"faults": []},
        {"notes": "text"},
        {"partial": {"4a": 1.5}},
        {"partial": {"4a": float("nan")}},
        {"partial": {"4a": "1"}},
        {"remarks": {"4a": None}},
    ],
)
def test_an_outcome_of_another_shape_is_refused(data):
    with pytest.raises(ValueError, match="not what marking writes"):
        Outcome.read(data)
