"""What a cell shows when it fails, floods its output or is stopped. One kernel runs them all."""

import re

import pytest

from cells import SETUP, running_kernel, text_of
from weblog_lab.runtime import dataset, kernel

PAGE = kernel.HINTS.read_text()
ENTRIES = dict(re.findall(r"(?ms)^### (.*?)\n(.*?)(?=^##)", PAGE))
EXAMPLES_NEED = """
import org.apache.spark.api.java.*;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.*;
import org.apache.spark.sql.types.DataTypes;
import java.io.Serializable;
import scala.Tuple2;
""" + re.findall(r"(?s)```java\n(.*?)```", PAGE)[0]
STOPS_SPARK = "Spark was stopped"

# More ways to make each mistake than the page shows.
VARIANTS = {
    "Code inside `todo(...)`": [
        'long n = todo("logsDf.count()");',
        'long n = todo("4b", logsDf.count());',
        'long n = todo("4b").count();',
        'long n = todo("4b") logsDf.count();',
        "Dataset<Row> d = todo(logsDf.limit(1));",
    ],
    "An exercise that is not answered yet": [
        '// Replace todo(...) below.\nlong n =\n    todo("4b"); // YOUR CODE HERE'
    ],
    "A name where a column is needed": [
        'logsDf.groupBy("host", hour(col("time"))).count()',
        'logsDf.orderBy(desc("status"), "host")',
        'logsDf.select(concat("host", col("path")))',
        'logsDf.select(countDistinct("host", col("path")))',
        'org.apache.spark.sql.expressions.Window.partitionBy("host", col("path"), "time")',
        'logsDf.withColumn("d", "time")',
        'logsDf.select(regexp_extract("path", "a", 1))',
        'logsDf.select(concat("host", "path"))',
        'logsDf.select(to_date("time"))',
        'logsDf.select(unix_timestamp("time"))',
        'logsDf.select(lpad("host", 9, " "))',
    ],
    "A column's method on a name": [
        'logsDf.orderBy("status".desc())',
        'logsDf.filter("status" == 200)',
        'logsDf.filter("status" > 200)',
    ],
    "`equals` on a column": [
        'logsDf.where(!col("host").equals("a"))',
        'logsDf.select(when(col("host").equals("a"), 1))',
        # This one makes javac 17 crash.
        'logsDf.filter(col("host").equals("a").and(lit(true)))',
    ],
    "`==` or `!=` on a column": [
        'logsDf.filter(col("status") != 200)',
        'logsDf.filter(col("host") == "a")',
        'logsDf.join(countsDf, logsDf.col("host") == countsDf.col("host"))',
        'logsDf.filter(col("host") == col("path"))',
    ],
    "`>`, `>=`, `<` or `<=` on a column": [
        f'logsDf.filter(col("status") {operator} 200)' for operator in (">=", "<", "<=")
    ],
    "`&&`, `||` or `!` on a column": [
        *(f"logsDf.filter(lit(true) {operator} lit(true))" for operator in ("||", "&", "|")),
        'logsDf.filter(!col("host").isNull())',
    ],
    "`+`, `-`, `*`, `/` or `%` on a column": [
        *(f'logsDf.select(col("status") {operator} 2)' for operator in "+-*%"),
        'logsDf.select(-col("status"))',
    ],
    "A lambda in `filter`": ["logsDf.where(row -> true)"],
    "A lambda in `map` or `foreach`": [
        "logsDf.foreach(row -> System.out.println(row))",
        "logsDf.map(row -> row.getInt(2))",
    ],
    "`collect()` or `take(n)`": [
        "Row[] some = logsDf.take(3);",
        "for (Row row : logsDf.collect()) {}",
        "logsDf.collect()[0]",
        "logsDf.collect().length",
    ],
    "Rows where a list of values is needed": [
        'barChart(List.of(1), logsDf.select("status").takeAsList(1), "t", "x", "y")'
    ],
    "The wrong encoder": [
        'List<Integer> some = logsDf.select("status").as(Encoders.LONG()).takeAsList(1);'
    ],
    "The wrong getter": [
        "logsDf.first().getString(2)",
        "logsDf.javaRDD().map(row -> row.getLong(2)).first()",
    ],
    "A row's value by name, or in square brackets": ["logsDf.first()[0]"],
    "`1` where `1L` is needed": [
        "Long single = 1;",
        *(
            "org.apache.spark.api.java.JavaPairRDD<String, Long> ones = logsDf.javaRDD()"
            f".mapToPair(row -> new scala.Tuple2<>(row.getString(0), 1)){more};"
            for more in ("", ".reduceByKey((a, b) -> a + b)")
        ),
    ],
    "`count()` of a DataFrame, taken for a table": ["logsDf.count().limit(1)"],
    "`groupBy` with nothing after it": [
        'Dataset<Row> d = logsDf.groupBy(hour(col("time")));',
        'logsDf.union(logsDf.groupBy("host"))',
    ],
    # It takes a cluster to fail in this way, so the cell throws what an executor does.
    "A lambda from a cell on a cluster": [
        'throw new ClassCastException("cannot assign instance of java.lang.invoke.SerializedLambda'
        ' to field org.apache.spark.rdd.MapPartitionsRDD.f of type scala.Function3");'
    ],
    "A variable that is not there": ["long later() { return nowhere; } later()"],
    "A method without its brackets": ["logsDf.count", "Window.unboundedPreceding", "Encoders.INT"],
    "A class or function that is not imported": [
        "StorageLevel.MEMORY_ONLY()",
        "Trigger.AvailableNow()",
        "new HashPartitioner(2)",
        'col("status").cast(IntegerType)',
        'parseLogLine(col("value"))',
    ],
    "A value where a column is needed": [
        'logsDf.withColumn("one", 1)',
        'concat("host", "-", "path")',
    ],
    # This one makes javac 17 crash.
    "Arguments that fit no form of a method": ["paths.sortBy(path -> path.length())"],
    "A checkpoint that the query cannot go on from": [
        """for (int run = 0; run < 2; run++) {
          var query = streamDf.writeStream().format("memory").queryName("again")
              .option("checkpointLocation", folder + "-again").start();
          query.processAllAvailable();
          query.stop();
        }"""
    ],
    "Files that changed under a DataFrame": [
        """logsDf.write().parquet(folder + "-own");
        spark.read().parquet(folder + "-own").write().mode("overwrite").parquet(folder + "-own");"""
    ],
    "A bracket or quote that is not closed": ['logsDf.select(col("host)).count();'],
}


@pytest.fixture(scope="module")
def cells(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cells")
    dataset.generate(folder / "access.log", 5000, 1)
    variables = {"WEBLOG_LOG": folder / "access.log", "WEBLOG_NO_CHARTS": 1}
    with running_kernel(folder, **variables) as running:
        assert "Dataset:" in running.text(SETUP)
        assert running.text(EXAMPLES_NEED) == ""
        yield running


def listed(label, entry):
    return re.findall(rf"(?m)^- {label}: `(.*)`$", entry)


def unwrapped(text):
    return " ".join(text.split())


def assert_hint(cells, title, code):
    """Returns all that the cell shows."""
    shown = cells.text(code)
    hint = ENTRIES[title].split("\n\n")[1].replace("`", "")
    with_any_names = re.sub(r"⟨\w+⟩", ".*", re.escape(unwrapped(hint)))
    assert re.search(f"Hint: {with_any_names}", unwrapped(shown)), f"{code}\n{shown}"
    # The folded message is the twelfth line.
    assert len(shown.splitlines()) <= 11, shown
    at_fault = shown.splitlines()[0].removeprefix("|").strip(" …")
    assert at_fault and at_fault in code and not at_fault.startswith("//"), shown
    return unwrapped(shown)


def assert_entry(cells, title):
    entry = ENTRIES[title]
    first, *others = listed("Wrong", entry) + VARIANTS.get(title, [])
    shown = assert_hint(cells, title, first)
    for words in listed("Message", entry) + listed("The hint says", entry):
        assert words in shown
    for code in others:
        assert_hint(cells, title, code)
    for code in listed("Right", entry):
        assert "error" not in [output.output_type for output in cells.outputs(code)], code
    if "writeStream" in first:
        cells.text("for (var query : spark.streams().active()) query.stop();")


def test_the_page_is_read_whole():
    assert len(ENTRIES) == PAGE.count("-->\n\n") > 100
    assert set(VARIANTS) <= set(ENTRIES)


def entries_to_try():
    """CI has time for those with variants, and for every fourth of the rest."""
    for position, title in enumerate(ENTRIES):
        if title != STOPS_SPARK:
            is_quick = title in VARIANTS or position % 4 == 0
            yield pytest.param(title, marks=() if is_quick else pytest.mark.slow)


@pytest.mark.parametrize("title", list(entries_to_try()))
def test_a_mistake_gets_its_hint_and_the_cure_runs(cells, title):
    assert_entry(cells, title)


def test_the_messages_of_checks_are_as_the_page_says(cells):
    per_hour = 'logsDf.filter("status = 404").groupBy(hour(col("time")).as("hour")).count()'
    provoked = {
        "There is no result": 'Test.assertEquals(null, answer("5h"), "")',
        "Nothing to show": "display((Dataset<Row>) null)",
        "in the wrong order": f'Test.assertEquals({per_hour}.orderBy(desc("hour")), answer("5h"), "")',
        "It is not cached": 'Test.assertCached(logsDf.limit(1), "")',
    }
    table = PAGE.split("## Messages from a check")[1].split("## ")[0]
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
    # These only resemble known mistakes.
    for code in (
        "true > 1",
        "{ String local = null; local.trim(); }",
        "(new int[1])[2]",
        "noSuchFunction(1)",
        "paths.collect().length",
        'spark.sql("SELECT FROM WHERE )")',
    ):
        assert "Hint" not in cells.text(code), code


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
    assert "### The wrong getter" in page.data["text/markdown"]
    assert "<!--" not in page.data["text/markdown"]


def test_only_a_command_of_the_kernel_is_taken_for_one(cells):
    assert cells.text('String.format("""\n%d%%""", 7)') == "7%"
    assert "Wall time" in cells.text("%time 1 + 1")


def test_stop_asks_for_a_restart_only_if_the_code_goes_on(cells):
    start = 'System.out.println("started");'
    asleep = cells.text(f"{{ {start} Thread.sleep(600_000); }}", stop_at="started")
    assert "Stopped." in asleep and "Restart" not in asleep

    cells.text("var spin = new java.util.concurrent.atomic.AtomicBoolean(true);")
    busy = cells.text(f"{{ {start} while (spin.get()) {{}} }}", stop_at="started")
    cells.text("spin.set(false)")
    assert "Restart the kernel" in unwrapped(busy)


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


def test_last_of_all_a_stopped_spark_gets_its_hint(cells):
    assert_entry(cells, STOPS_SPARK)
