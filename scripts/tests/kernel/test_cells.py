"""What a cell shows when it fails, floods its output or is stopped. HintsTest runs each hint."""

import re

import pytest

from cells import SETUP, text_of
from weblog_lab.runtime import hints

pytestmark = [pytest.mark.end_to_end, pytest.mark.xdist_group("kernel")]


def unwrapped(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("code", "hint"),
    [
        ("int total = 42L;", "Spark counts in long"),
        ("StorageLevel level = null;", "import org.apache.spark.storage.StorageLevel;"),
        ('logsDf.select(col("host)).count();', "is not closed"),
        ("logsDf.javaRDD().map(row -> row.getLong(2)).first()", "Every count is a long"),
        ('logsDf.filter(col("host").equals("a").and(lit(true)))', "use equalTo"),
    ],
    ids=["rejected", "unknown type", "incomplete", "thrown in a task", "javac 17 crashes"],
)
def test_each_way_to_fail_gets_its_hint(cells, code, hint):
    assert hint in unwrapped(cells.text(code)).partition("Hint: ")[2]


def test_the_messages_of_checks_are_as_the_page_says(cells):
    per_hour = 'logsDf.filter("status = 404").groupBy(hour(col("time")).as("hour")).count()'
    provoked = {
        "There is no result": 'Test.assertEquals(null, answer("5h"), "")',
        "Nothing to show": "display((Dataset<Row>) null)",
        "in the wrong order": f'Test.assertEquals({per_hour}.orderBy(desc("hour")), answer("5h"), "")',
        "It is not cached": 'Test.assertCached(logsDf.limit(1), "")',
    }
    table = hints.COURSE_PAGE.read_text().split("## Messages from a check")[1].split("## ")[0]
    assert re.findall(r"(?m)^\| `(.*?)`", table) == list(provoked)
    for message, code in provoked.items():
        assert message in cells.text(code)


def test_the_fault_is_marked_and_the_whole_message_is_folded_below(cells):
    error, folded = cells.outputs('logsDf\n    .limit(3)\n    .select("<b>", col("status"))')
    assert text_of([error]).splitlines()[:3] == [
        '|   .select("<b>", col("status"))',
        "|   " + "^" * len(".select"),
        "no suitable method found for select(String,Column)",
    ]
    html = folded.data["text/html"]
    assert html.count("is not applicable") > 3 and "&lt;b&gt;" in html and "<b>" not in html


def test_a_failure_at_run_time_shows_its_own_line(cells):
    shown = cells.text('logsDf\n    .limit(3)\n    .select("hots")\n    .count()')
    assert shown.startswith('|   .select("hots")\n')


def test_an_unknown_error_is_short_and_has_no_hint(cells):
    outputs = cells.outputs('throw new IllegalStateException("line\\n".repeat(100_000));')
    assert outputs[0].ename == "IllegalStateException"
    assert len(outputs[0].traceback) == 11 and "Hint" not in text_of(outputs)
    assert len(str(outputs)) < 30_000


def test_huge_output_is_cut_and_says_so(cells):
    for code, most in [
        ("logsDf.collectAsList()", 5_200),
        ("System.out.println(logsDf.collectAsList())", 100_200),
        ("logsDf.show(5000, false)", 100_200),
        ('for (int i = 0; i < 100_000; i++) System.err.println("x");', 4_200),
        ('for (int i = 0; i < 5_000; i++) note("x");', 400),
    ]:
        shown = cells.text(code)
        assert shown.count("[Cut: ") == 1 and len(shown) < most, code
    assert cells.text('System.out.print("the next cell prints")') == "the next cell prints"


def test_a_chart_that_is_not_drawn_still_checks_its_data(cells):
    (shown,) = cells.outputs('barChart(List.of("a"), List.of(1), "Title", "x", "y")')
    assert "image/png" not in shown.data and "Title" in shown.data["text/plain"]
    assert "needs numbers or dates" in cells.text('lineChart(List.of("a"), List.of(1), "", "", "")')


def test_a_variable_that_loses_its_value_is_named(cells):
    assert cells.text("var letters = List.of(1); var howMany = letters.size();") == ""
    assert "howMany has lost its value" in cells.text("var letters = List.of(1, 2);")
    assert cells.text("howMany") == "0"
    assert cells.text(SETUP).count("lost its value") == 0


def test_the_page_shows_in_a_cell(cells):
    (page,) = cells.outputs("weblog.display.Help.errors()")
    assert page.data["text/markdown"].startswith("# Errors")
    assert "### The wrong getter" in page.data["text/markdown"]
    assert "<!--" not in page.data["text/markdown"]


def test_only_a_command_of_the_kernel_is_taken_for_one(cells):
    assert cells.text('String.format("""\n%d%%""", 7)') == "7%"
    assert "Wall time" in cells.text("%time 1 + 1")


def test_stop_asks_for_a_restart_only_if_the_code_goes_on(cells):
    start = 'System.out.println("started");'
    asleep = cells.text(f"{{ {start} Thread.sleep(600_000); }}", stop_at="started")
    assert "Stopped." in asleep and "restart" not in asleep

    cells.text("var spin = new java.util.concurrent.atomic.AtomicBoolean(true);")
    loop = "while (spin.get()) try { while (spin.get()) {} } catch (Throwable ignored) {}"
    busy = cells.text(f"{{ {start} {loop} }}", stop_at="started")
    cells.text("spin.set(false)")
    assert "restart the kernel" in unwrapped(busy)


def test_an_error_stands_above_long_output_and_none_of_that_is_lost(cells):
    code = (
        'note("first"); for (int i = 0; i < 900; i++) System.out.println(i); Thread.sleep(600_000);'
    )
    error, note, printed = cells.outputs(code, stop_at="899")
    assert "Stopped." in text_of([error]) and text_of([note]) == "first"
    assert printed.text.split() == [str(i) for i in range(900)]


def test_what_an_interrupted_thread_prints_arrives(cells):
    code = "for (int i = 0; i < 500; i++) { Thread.currentThread().interrupt(); System.out.println(i); }"
    assert cells.text(f"{{ {code} Thread.interrupted(); }}").split() == list(map(str, range(500)))


def test_stop_is_not_lost_while_the_next_statement_is_compiled(cells):
    code = 'System.out.println("started");\nThread.sleep(600_000);'
    assert "Stopped." in cells.text(code, stop_at="started")
    assert "42" in cells.text("Thread.sleep(300); 6 * 7")


def test_stop_ends_a_streaming_query(cells):
    code = """
        var ticks = spark.readStream().format("rate").load().writeStream().format("noop").start();
        System.out.println("started");
        ticks.awaitTermination();"""
    assert "Stopped." in cells.text(code, stop_at="started")
    assert cells.text("spark.streams().active().length") == "0"


def test_a_job_is_named_for_its_cell_unless_the_cell_names_it(cells):
    newest = "spark.sparkContext().statusStore().jobsList(null).head().description().get()"
    described = f"spark.sparkContext().listenerBus().waitUntilEmpty(); {newest}"
    cells.text("// A comment.\ndisplay(logsDf, 1);\nlogsDf.count()")
    assert re.fullmatch(r"Cell \d+: display\(logsDf, 1\);", cells.text(described))
    own = 'spark.sparkContext().setJobDescription("mine"); logsDf.count();'
    cells.text(f"{own} spark.sparkContext().setJobDescription(null);")
    assert cells.text(described) == "mine"
