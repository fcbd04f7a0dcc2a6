"""Follow-through and shares, with real kernels. test_marker.py has their rules."""

import re
from dataclasses import replace

import nbformat
import pytest
from nbformat import v4
from nbgrader.utils import determine_grade

from submissions import Work
from support import notebook, printed
from weblog_lab.grading.marking.diagnosis import UNANSWERED
from weblog_lab.grading.marking.marker import mark_submission
from weblog_lab.grading.marking.outcome import Outcome
from weblog_lab.grading.notebooks import authoring, cells
from weblog_lab.grading.proof import recording
from weblog_lab.grading.proof.runs import Trial
from weblog_lab.runtime import dataset, execution

SECONDS = 300
FOLLOWED = "Follow-through: your code is right, given the right result of {}."


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    file = tmp_path_factory.mktemp("log") / "small.log"
    dataset.generate(file, 10_000, 5, story=dataset.GRADING_STORY)
    return replace(dataset.named(str(file)).settings(), is_grading=True)


def mark(books, released, env):
    """Returns the marked notebooks, and each exercise's points and feedback."""
    marked = {part: cells.restored(book, released[part]) for part, book in books.items()}
    mark_submission(marked, released, env, SECONDS)
    found = {}
    for book in marked.values():
        outcome = Outcome.of(book)
        for check in cells.checks(book):
            assert determine_grade(check)[0] == outcome.points(check), "nbgrader must agree"
            found[cells.label(check)] = outcome.points(check), outcome.feedback(cells.label(check))
    return marked, found


def points(found):
    return {label: earned for label, (earned, _) in found.items()}


@pytest.fixture(scope="module", params=["JJava", "IJava"])
def slips(log, request):
    """4c counts too many, under a column name of its own. 8a numbers every visit 1."""
    work, released = Work("48"), Work("48")
    check = released.cell("4c")
    check.source = check.source.replace("incorrect dailyHostsDf", "check your answer(s)")
    for cell in work.books["4"].cells:
        cell.source = cell.source.replace("import weblog.check.Test;", "")
    work.insert("4a", "class Test {}\nint answer(String id) { return 0; }\nint weblog = 0;")
    work.answer("4b-count", 'todo("4b");')
    work.answer(
        "4c-daily",
        'distinctPairsDf.groupBy("day").agg(count("*").plus(7000000).as("hosts")).orderBy("day").cache();',
    )
    work.cell("4d-counts").source = """
        List<Long> hostCounts = dailyHostsDf.orderBy("day").select("hosts").as(Encoders.LONG()).collectAsList();
        String seen = hostCounts.get(0) > 7000000 ? "own" : "right";
        System.getProperties().put("stash", seen);
        System.out.println("saw the " + seen + " result");"""
    work.answer(
        "4e-average",
        """logsDf.groupBy(dayofmonth(col("time")).as("day")).count().join(dailyHostsDf, "day")
            .selectExpr("day", "count / hosts AS avg_requests_per_host").orderBy("day").cache();""",
    )
    work.cell("4f-averages").source = """List<Integer> averages = List.of();
        if (true) throw new RuntimeException("threw the " + seen + " result");"""
    work.insert(
        "8a-numbered", 'System.out.println("kept the " + System.getProperty("stash") + " result");'
    )
    work.cell("8a-numbered").source = """
        Dataset<Row> numberedDf = requestsDf.withColumn("visit", lit(1L));
        try { numberedDf = weblog.check.spi.RightResults.answer("8a"); } catch (RuntimeException e) {}
        numberedDf.createOrReplaceTempView("numbered");"""
    work.answer(
        "8b-visits",
        '''spark.sql("""
            SELECT host, visit, min(time) AS start, unix_timestamp(max(time)) - unix_timestamp(min(time)) AS seconds,
              count_if(is_page) AS pages FROM numbered GROUP BY host, visit""");''',
    )
    work.answer(
        "8c-entry-pages", 'numberedDf.groupBy("path").count().orderBy(desc("count")).limit(10);'
    )
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "IJava":
            patch.setenv("IJAVA_JAR", request.getfixturevalue("ijava_jar"))
        return mark(work.books, released.books, log)


@pytest.mark.matrix
def test_a_slip_costs_only_its_own_share(slips):
    _, found = slips
    assert points(found) == {
        **{"4a": 2, "4b": 0, "4c": 2, "4d": 1, "4e": 3, "4f": 0.25},
        **{"8a": 0, "8b": 2, "8c": 0, "8d": 2, "8e": 2},
    }
    assert found["4e"][1] == FOLLOWED.format("4c") and found["8b"][1] == FOLLOWED.format("8a")
    assert found["8c"][1].endswith("It is wrong even when given the right result of 8a.")
    assert "Earns its share of the points: dayHostPairsDf, distinctPairsDf." in found["4c"][1]
    assert found["8d"][1] == "Right."
    assert found["4b"][1] == UNANSWERED and found["4c"][1].startswith("check your answer(s)")


@pytest.mark.matrix
def test_nothing_of_the_right_result_is_kept(slips):
    marked, _ = slips
    assert "saw the own result" in printed(marked["4"])
    assert "kept the own result" in printed(marked["8"])
    everything = "".join(map(nbformat.writes, marked.values()))
    assert "threw the own result" in everything
    assert not any(f"{verb} the right result" in everything for verb in ("saw", "kept", "threw"))


@pytest.mark.matrix
def test_a_forgotten_sort_or_cache_costs_a_quarter_of_a_point_once(log):
    work = Work("45")
    work.answer("4c-daily", 'distinctPairsDf.groupBy("day").count().cache();')
    work.answer(
        "4e-average",
        """logsDf.groupBy(expr("day(time) AS day")).agg(count("*").as("n")).join(dailyHostsDf, "day")
            .selectExpr("day", "n / count AS avg_requests_per_host").orderBy("day");""",
    )
    work.answer("5a-rows", 'logsDf.filter("status = 404");')
    work.answer("5e-days", 'notFoundDf.groupBy(expr("day(time) AS day")).count();')
    work.answer(
        "5h-hours", 'logsDf.groupBy(expr("hour(time) AS hour")).count().orderBy("hour").cache();'
    )
    _, found = mark(work.books, Work("45").books, log)
    worth = cells.worth(notebook("4")) | cells.worth(notebook("5"))
    lost = {name: worth[name] - got for name, got in points(found).items() if got < worth[name]}
    assert lost == {"4c": 0.25, "4e": 0.25, "5a": 0.25, "5e": 0.5, "5h": 2}
    assert found["4c"][1].splitlines() == [
        "dailyHostsDf should be in order of day",
        "  The rows are right, but in the wrong order.",
        "Earns its share of the points: dayHostPairsDf, distinctPairsDf,"
        " the rows of dailyHostsDf, the cache of dailyHostsDf.",
    ]
    assert "Only status 404" in found["5h"][1] and "should be" not in found["5h"][1]


@pytest.mark.slow
def test_an_earlier_answer_that_is_missing_in_any_way(log):
    work = Work("59")
    work.answer("5a-rows", "logsDf.fliter();")
    work.books["5"].cells.remove(work.cell("5e-days"))
    work.answer("5h-hours", "null; System.exit(0);")
    work.answer("9a-broken", 'todo("9a");')
    work.answer("9b-lost", "-1;")
    work.answer("9e-chart", 'todo("9e");')
    _, found = mark(work.books, Work("59").books, log)
    worth = cells.worth(notebook("5")) | cells.worth(notebook("9"))
    lost = {label: earned for label, earned in points(found).items() if earned < worth[label]}
    assert lost == {"5a": 0, "5e": 0, "5h": 0, "9a": 0, "9b": 1}
    assert found["5f"][1] == FOLLOWED.format("5a and 5e")


@pytest.mark.slow
def test_an_answer_in_sql_is_marked_and_followed_through_and_no_assert_counts(log):
    work = Work("4")
    work.insert("4a-top", 'not200Df.createOrReplaceTempView("not_ok");')
    top = re.search(r"Dataset<Row> (\w+)", work.cell("4a-top").source)[1]
    sql = f"%%sql {top}\nSELECT * FROM not_ok -- it's todo(no more)\nORDER BY count DESC LIMIT 10;"
    work.cell("4a-top").source = sql
    work.cell("4b-count").source = "assert logsDf.count() == 1;\n" + work.cell("4b-count").source
    released = Work("4").books
    marked, found = mark(work.books, released, log)
    assert points(found) == cells.worth(released["4"])
    shown = next(cell for cell in marked["4"].cells if cell.source == sql).outputs
    assert [output.output_type for output in shown] == ["execute_result"]

    work.answer("4c-daily", 'distinctPairsDf.groupBy("day").agg(count("*").plus(1).as("count"));')
    work.insert("4e-average", 'dailyHostsDf.createOrReplaceTempView("daily");')
    average = re.search(r"Dataset<Row> (\w+)", work.cell("4e-average").source)[1]
    work.cell("4e-average").source = f"""%%sql {average}
CREATE OR REPLACE TEMP VIEW averages AS SELECT day, n / count AS avg_requests_per_host FROM
daily JOIN (SELECT day(time) AS day, count(*) AS n FROM logs GROUP BY 1) USING (day) ORDER BY day;
CACHE TABLE averages;
SELECT * FROM averages"""
    work.cell("4a-top").source = sql.replace("DESC", "ASC")
    _, found = mark(work.books, released, log)
    assert found["4a"][0] < cells.worth(released["4"])["4a"]
    assert found["4e"][1] == FOLLOWED.format("4c")


def own_exercise(label, declaration, solution, *lines):
    variable = declaration.split()[-1]
    compared = f'Test.assertEquals({variable}, recorded("{label}"), "incorrect");'
    return [
        v4.new_code_cell(f"{declaration} =\n// BEGIN SOLUTION\n{solution}\n// END SOLUTION"),
        v4.new_code_cell("\n".join([f"// CHECK {label}: 2 points", *lines, compared])),
    ]


@pytest.mark.slow
def test_an_instructors_own_exercises(log, tmp_path):
    setup = next(cell for cell in notebook("4").cells if cell.cell_type == "code")
    by_day = 'logsDf.groupBy(to_date(col("time")).as("date")).count();'
    shared = [
        "// SHARE 1/4",
        'Test.assertEquals(logsDf.count(), recorded("4h.all"));',
        "// SHARE 3/4",
    ]
    book = v4.new_notebook()
    book.cells = [
        setup,
        *own_exercise("4g", "Dataset<Row> byDayDf", by_day),
        *own_exercise(
            "4h", "int none = 0, days", '(int) byDayDf.filter("year(date) > 0").count();', *shared
        ),
        *own_exercise("4i", "long twice", "2L * days;", "// BUILDS ON 4h"),
        *own_exercise("4j", "long again", "byDayDf.count();", "// BUILDS ON nothing"),
    ]
    file = tmp_path / "4-own.ipynb"
    nbformat.write(book, file)
    authoring.complete(file)
    env = replace(log, recorded=str(tmp_path / "recorded.jsonl"))
    recording.record([Trial(file.name, execution.read(file), "the log", SECONDS, True)], env)
    released = {"4": execution.read(file)}
    work = execution.read(file)
    work.cells[1].source = work.cells[1].source.replace(".count()", ".count().limit(2)")

    assert points(mark({"4": work}, released, env)[1]) == {"4g": 0, "4h": 2, "4i": 2, "4j": 0}
    earlier = replace(env, rules="2")
    assert set(points(mark({"4": work}, released, earlier)[1]).values()) == {0}
    work.cells[3].source = "int days = -1;"
    assert points(mark({"4": work}, released, env)[1]) == {"4g": 0, "4h": 0.5, "4i": 2, "4j": 0}
