"""What an answer builds on, and what follow-through makes again from a right result."""

import re

import pytest

from submissions import Work
from support import notebook
from weblog_lab.grading.marking.dependencies import Dependencies
from weblog_lab.grading.marking.follow_through import FollowThrough, fitted, made_from
from weblog_lab.grading.notebooks import cells


def restored(work, part, builds_on=None):
    """Also returns what JShell would say of a helper that is called pages."""
    released = notebook(part)
    if builds_on is not None:
        for check in cells.checks(released):
            line = builds_on.get(cells.label(check))
            check.source = re.sub(r"// BUILDS ON.*", "", check.source)
            check.source += f"\n// BUILDS ON {line}" if line else ""
    book = cells.restored(work.books[part], released)
    declared = {i: ["pages"] for i, cell in enumerate(book.cells) if " pages() " in cell.source}
    return book, released, declared


@pytest.mark.parametrize("part", ["4", "5", "6", "7", "8", "9", "10"])
def test_the_labs_checks_name_what_their_solutions_use(part):
    solved, empty = Work([part]), Work([part])
    for cell in filter(cells.is_answer, empty.books[part].cells):
        cell.source = ""
    used = Dependencies(*restored(solved, part, builds_on={}))
    named = Dependencies(*restored(empty, part))
    for label in map(cells.label, cells.checks(solved.books[part])):
        assert named.sources(label) == used.sources(label), label


def test_without_a_line_an_exercise_builds_on_what_its_code_uses():
    links = Dependencies(*restored(Work("8"), "8", builds_on={}))
    assert [links.sources(label) for label in ("8a", "8b", "8d")] == [set(), {"8a"}, set()]
    links = Dependencies(*restored(Work("4"), "4", builds_on={}))
    assert (links.sources("4d"), links.sources("4f")) == ({"4c"}, {"4c", "4e"})
    assert links.barred("4e") == {"4e", "4f"}


@pytest.mark.parametrize(
    ("helper", "use"),
    [
        ('numberedDf.createOrReplaceTempView("n");', 'spark.sql("SELECT * FROM n");'),
        ("Dataset<Row> pages() throws Exception { return numberedDf; }", "pages();"),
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
    links = Dependencies(*restored(Work("4"), "4", {"4d": "nothing", "4f": "4b and 4e"}))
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
    book, *rest = restored(work, "5")
    order = [cells.label(book.cells[index]) for index in Dependencies(book, *rest).order]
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
