"""What cells declare, on the executor processes of a cluster on this machine."""

import subprocess
import urllib.error
import urllib.request
import zipfile

import psutil
import pytest

from cells import running_kernel
from support import wait_for
from weblog_lab.runtime import dataset, jvm

pytestmark = pytest.mark.matrix

LAPTOP = "local-cluster[2,1,1024]"
SETUP = """
import java.io.Serializable;
import java.util.*;
import java.util.stream.*;
import org.apache.spark.api.java.*;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.*;
import org.apache.spark.sql.types.DataTypes;
SparkSession spark = weblog.Lab.start();
JavaSparkContext sc = new JavaSparkContext(spark.sparkContext());
JavaRDD<Integer> numbers = sc.parallelize(IntStream.range(0, 800).boxed().toList(), 40);
"""


@pytest.fixture(scope="module")
def cells(tmp_path_factory):
    folder = tmp_path_factory.mktemp("executors")
    dataset.generate(folder / "access.log", 100, 1)
    with running_kernel(folder, WEBLOG_LOG=folder / "access.log", WEBLOG_MASTER=LAPTOP) as running:
        assert f"on {LAPTOP}." in running.text(SETUP)
        yield running


def said(cells, code):
    """Returns it on one line, as an error's message is wrapped."""
    return " ".join(cells.text(code).split())


def test_the_next_job_sees_a_new_value_and_a_new_definition(cells):
    count = "numbers.filter(n -> isKept(n)).count()"
    cells.text("long limit = 10; List<Integer> more = new ArrayList<>(); String nothing = null;")
    cells.text("boolean isKept(int n) { return nothing == null && n < limit || more.contains(n); }")
    assert cells.text(count) == "10"
    assert cells.text(f"limit = 20; {count}") == "20"
    assert cells.text(f"more.add(700); {count}") == "21"
    assert cells.text(f"boolean isKept(int n) {{ return n >= limit; }} {count}") == "780"
    loop = f"for (limit = 797; limit < 800; limit++) System.out.print({count});"
    assert cells.text(loop) == "321"


def test_a_stage_sees_one_value_while_the_variable_changes(cells):
    code = """
    int ticks = 0;
    var seen = numbers.map(n -> ticks).collectAsync();
    while (!seen.isDone()) { ticks++; Thread.sleep(1); }
    new HashSet<>(seen.get()).size()"""
    assert cells.text(code) == "1"


def test_records_enums_beans_and_registered_udfs(cells):
    code = """
    double half = 0.5;
    enum Size { SMALL, LARGE }
    record Sized(Size size, double value) implements Serializable {}
    public class Bean implements Serializable {
      private double value;
      public double getValue() { return value; }
      public void setValue(double given) { value = given; }
    }
    spark.udf().register("halve", (Double value) -> value * half, DataTypes.DoubleType);
    Sized last = numbers.map(n -> new Sized(n < 9 ? Size.SMALL : Size.LARGE, n * half)).collect().get(799);
    last + " " + spark.range(0, 4, 1, 4)
        .map((MapFunction<Long, Bean>) n -> { var bean = new Bean(); bean.setValue(n + last.value()); return bean; },
            Encoders.bean(Bean.class))
        .selectExpr("sum(halve(value))").first()"""
    assert cells.text(code) == "Sized[size=LARGE, value=399.5] [802.0]"


def test_accumulators_count_in_every_task_even_inside_a_large_value(cells):
    code = """
    var counted = spark.sparkContext().longAccumulator();
    Object[] large = {counted, new byte[2 << 20]};
    var step = sc.broadcast(2);
    numbers.foreach(n -> counted.add(step.value()));
    numbers.foreach(n -> ((org.apache.spark.util.LongAccumulator) large[0]).add(1));
    counted.value()"""
    assert cells.text(code) == "2400"


def test_a_large_value_travels_once_and_again_when_it_has_changed(cells):
    """Spark numbers its broadcasts, and makes one for each stage's code."""
    code = """
    int[] table = new int[1 << 20];
    String lookUp() {
      long before = sc.broadcast(0).id();
      var copies = numbers.map(n -> table[0] + " " + System.identityHashCode(table)).collect();
      long broadcasts = sc.broadcast(0).id() - before - 2;
      return copies.get(0).charAt(0) + " " + (new HashSet<>(copies).size() <= 2) + " " + broadcasts;
    }
    lookUp()"""
    assert cells.text(code) == "0 true 1"
    assert cells.text("lookUp()") == "0 true 0"
    assert cells.text("table[0] = 7; lookUp()") == "7 true 1"


@pytest.mark.parametrize(
    ("declaration", "use", "message"),
    [
        (
            "var format = java.time.format.DateTimeFormatter.ISO_DATE;",
            'try { return "" + format; } catch (Throwable e) { return ""; }',
            "format cannot be sent to the executors: it is a DateTimeFormatter, which is not"
            " Serializable. Make it inside the task, or make it a static final field",
        ),
        (
            "class Rule {} var rules = new ArrayList<>(List.of(new Rule()));",
            "return rules.size();",
            "its ArrayList holds a Rule, which is not Serializable. Let that class say",
        ),
        ("Runnable plain = () -> {};", "plain.run(); return 1;", "plain cannot be sent"),
        ("", "return numbers.count();", "variable numbers, but only the driver can use"),
        (
            "int offset = 1;",
            "return java.util.concurrent.CompletableFuture.supplyAsync(() -> offset).get();",
            "only a running task's own thread can use the variable offset",
        ),
        (
            "",
            "return List.of(java.time.DayOfWeek.of(1 + n % 7));",
            "DAY] has another hashCode in each process",
        ),
    ],
)
def test_what_cannot_be_right_fails_by_name(cells, declaration, use, message):
    outputs = cells.outputs(f"{declaration} numbers.map(n -> {{ {use} }}).distinct().count()")
    assert message in next(output.evalue for output in outputs if output.output_type == "error")


def test_a_udf_that_lacks_a_variable_is_not_told_to_catch_that(cells):
    code = """
    var joiner = new StringJoiner("");
    spark.range(1).select(functions.udf(() -> "" + joiner, DataTypes.StringType).apply()).first()"""
    text = said(cells, code)
    assert "joiner cannot be sent" in text and "Hint" not in text


@pytest.mark.parametrize(
    ("declaration", "use", "note"),
    [
        ("int errors = 0;", "errors++", "its own copy of errors. That does not reach the driver"),
        ("var found = new ArrayList<Integer>();", "if (n == 555) found.add(n)", "copy of found"),
        ("long[] counts = new long[1 << 20];", "counts[n]++", "its own copy of counts"),
        ("", "System.out.println(n)", "goes to its executor's log"),
        ("", 'System.getProperty("mine")', "Each executor has its own"),
        ("class Limits { static int most; }", "n += Limits.most", "Limits.most exists once"),
        (
            "enum Names { INSTANCE; final Set<Integer> all = new HashSet<>(); }",
            "Names.INSTANCE.all.contains(n)",
            "Names.all exists once",
        ),
        (
            "int base = 1; class Derived { static final int VALUE = base; }",
            "n += Derived.VALUE",
            "A static field is set from base",
        ),
        (
            "class Node implements Serializable {} Node root = new Node(); Node[] all = {root};",
            "n += root == all[0] ? 1 : 0",
            "root and all hold the same object",
        ),
    ],
)
def test_what_works_otherwise_than_in_local_mode_gets_a_note(cells, declaration, use, note):
    text = said(cells, f"{declaration} numbers.foreach(n -> {{ {use}; }});")
    assert note in text and text.count("Note:") == 1


def test_a_write_stays_in_its_task(cells):
    code = 'int written = 0; numbers.map(n -> ++written).reduce(Math::max) + "/" + written'
    assert cells.text(code).endswith("\n20/0")


def test_ordinary_use_gets_no_note(cells):
    code = """
    var pattern = java.util.regex.Pattern.compile("1+");
    var years = new java.text.SimpleDateFormat("y");
    var schema = org.apache.spark.sql.types.StructType.fromDDL("a INT");
    class Digits { static final Set<String> ALL = Set.of("1"); }
    record Key(String text) implements Serializable {}
    numbers.map(n -> new Key(pattern.matcher("" + n).find() + years.format(new Date(n))
        + schema.fieldIndex("a") + Digits.ALL)).distinct().count()"""
    assert cells.text(code, keyboard=False) == "2"


def test_an_added_jar_travels_and_its_objects_come_back(cells, tmp_path_factory):
    folder = tmp_path_factory.mktemp("jar")
    (folder / "Added.java").write_text(
        "package extra; public record Added(int n) implements java.io.Serializable {}"
    )
    subprocess.run([jvm.java().with_name("javac"), folder / "Added.java"], check=True)
    with zipfile.ZipFile(folder / "added.jar", "w") as jar:
        jar.write(folder / "Added.class", "extra/Added.class")
    cells.text(f"%classpath {folder / 'added.jar'}")
    assert cells.text("numbers.map(n -> new extra.Added(n)).first()") == "Added[n=0]"


def test_after_stop_an_executor_with_an_endless_task_is_replaced(tmp_path):
    variables = {"WEBLOG_MASTER": LAPTOP, "WEBLOG_INTERACTIVE": 1, "WEBLOG_LOG": "none.log"}
    with running_kernel(tmp_path, **variables) as own:
        own.text(f"{SETUP} numbers.count();")
        endless = "numbers.foreach(n -> { while (n >= 0) {} });"
        assert "Stopped." in own.text(endless, stop_at="Spark job")
        assert own.text("numbers.count()").endswith("800")
        assert "AssertionError" in own.text("numbers.foreach(n -> { assert n < 0; });")
        assert "too many rows" in said(own, "spark.range(1_000_000_000L).collectAsList()")


def test_all_ports_are_on_loopback_and_none_is_open_to_strangers(cells):
    kernel = psutil.Process(cells.manager.provisioner.pid)
    jupyters = {
        value for name, value in cells.manager.get_connection_info().items() if "port" in name
    }
    listening = [
        connection.laddr
        for process in (kernel, *kernel.children())
        for connection in process.net_connections()
        if connection.status == "LISTEN" and connection.laddr.port not in jupyters
    ]
    assert all(address.ip.endswith("127.0.0.1") for address in listening)
    pages = []
    for address in listening:
        try:
            pages.append(urllib.request.urlopen(f"http://127.0.0.1:{address.port}", timeout=20))
        except urllib.error.HTTPError as refusal:
            pages.append(refusal.code)
        except OSError:
            pass
    assert pages == [403] * 3
    setting = "org.apache.spark.SparkEnv.get().securityManager().isAuthenticationEnabled()"
    assert cells.text(f"numbers.map(n -> {setting}).first() && {setting}") == "true"


def test_busy_executors_end_with_a_kernel_that_is_killed(tmp_path):
    with running_kernel(tmp_path) as own:
        own.text(SETUP.replace("Lab.start()", "Lab.startCluster()"))
        spin = f'new java.io.File("{tmp_path}/" + n).mkdir(); while (true) {{}}'
        own.text(f"sc.parallelize(List.of(1, 2), 2).foreachAsync(n -> {{ {spin} }});")
        wait_for(lambda: (tmp_path / "1").exists() and (tmp_path / "2").exists(), "both tasks")
        kernel = psutil.Process(own.manager.provisioner.pid)
        executors = kernel.children()
        assert len(executors) == 2
        kernel.kill()
        wait_for(lambda: all(map(has_ended, executors)), "the executors' end", 60)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_on_ijava_a_query_runs_and_a_lambda_is_told_why_it_does_not(ijava_jar, tmp_path):
    with running_kernel(tmp_path, IJAVA_JAR=ijava_jar, WEBLOG_MASTER=LAPTOP) as ijava:
        assert "needs JJava" in ijava.text(SETUP)
        assert ijava.text("numbers.count()") == "800"
        assert "On IJava, executors cannot load" in ijava.text("numbers.map(n -> n).count()")
