"""A standalone master and two workers of stock Spark and, for the slow tests, HDFS, all on loopback."""

import gzip
import re
import subprocess
import threading
import types

import pytest
from nbformat import v4

from bench import daemons
from cells import running_kernel
from support import make, notebook, printed, read_json, wait_for
from weblog_lab.runtime import dataset, execution, jvm, library
from weblog_lab.runtime.settings import KernelSettings

pytestmark = pytest.mark.matrix

QUICK = [jvm.QUICK_COMPILER_ONLY, "-Xmx512m"]
SMALL = "-Dspark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1 -Dspark.sql.shuffle.partitions=4"
SLOW_JOB = """
List<String> ends = Collections.synchronizedList(new ArrayList<>());
spark.sparkContext().addSparkListener(new org.apache.spark.scheduler.SparkListener() {
  public void onTaskEnd(org.apache.spark.scheduler.SparkListenerTaskEnd end) {
    ends.add(end.reason().getClass().getSimpleName());
    if (ends.size() == 4) new java.io.File(System.getenv("UNDER_WAY")).mkdir();
  }
});
spark.conf().set("spark.sql.files.maxPartitionBytes", 60_000);
Dataset<Row> perHost = spark.read().format("accesslog").load(Lab.logPath())
    .filter("status IS NOT NULL")
    .filter("if(pmod(hash(_metadata.byte_offset), 100) = 0, reflect('java.lang.Thread', 'sleep', 60L), '') <> 'x'")
    .groupBy("host").count();
Row totals = perHost.agg(count("host"), sum("count")).first();
Test.assertEquals(totals.get(0), answer("4b"), "hosts");
Test.assertEquals(totals.get(1), answer("4c.pairs"), "requests");
Test.assertTrue(ends.contains("ExecutorLostFailure"), "no task was lost: " + ends);
"""
WHO_PARSES = """
new JavaSparkContext(spark.sparkContext()).textFile(Lab.logPath(), 40)
    .flatMap(line -> Parser.parse(line).stream().iterator())
    .map(request -> ProcessHandle.current().pid() + " " + TimeZone.getDefault().getID() + " "
        + Locale.getDefault().getLanguage() + " " + tech.tablesaw.api.IntColumn.create("n", 1, 2).sum())
    .countByValue().forEach((who, count) -> System.out.println(who + "=" + count));
"""


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    home = tmp_path_factory.mktemp("cluster")
    (home / "core-site.xml").write_text("<configuration/>")
    with daemons.standalone(home) as (url, workers):
        logs = home / "logs"
        dataset.generate(logs / "access.log", 20_000, 1)
        (logs / "access.log.1.gz").write_bytes(
            gzip.compress((logs / "access.log").read_bytes()[:50_000])
        )
        yield types.SimpleNamespace(master=url, logs=logs, workers=workers, home=home)


@pytest.fixture(scope="module")
def store(cluster):
    """HDFS, with a copy of the cluster's logs and an empty folder."""

    def shell(*arguments):
        java = jvm.command([*library.dependencies(), cluster.home], *QUICK, daemons.SPARKS_LOGGING)
        command = [*java, "org.apache.hadoop.fs.FsShell", *arguments]
        return subprocess.call(command, env=jvm.variables())

    with daemons.hdfs(*QUICK) as names:
        logs, scratch = f"{names}/logs", f"{names}/scratch"
        assert shell("-D", "dfs.replication=1", "-put", cluster.logs, logs) == 0
        assert shell("-mkdir", scratch) == 0
        yield types.SimpleNamespace(names=names, logs=logs, scratch=scratch, shell=shell)


def on(cluster, log):
    return KernelSettings(log=str(log), master=cluster.master, java_options=SMALL)


def executors(cluster):
    return [child for worker in cluster.workers for child in worker.children()]


@pytest.mark.slow
def test_every_part_runs_unchanged(cluster, store, tmp_path):
    """The checks compare the cluster's answers with those worked out without Spark."""
    log, story = tmp_path / "story.log", f"{store.names}/story.log"
    dataset.generate(log, 40_000, 3, story=True)
    assert store.shell("-D", "dfs.replication=1", "-put", log, story) == 0
    make("run", MASTER=cluster.master, LOG=story, PARTS="1-10", OUT=tmp_path, JAVA_OPTS=SMALL)
    texts = {part: printed(notebook(str(part), tmp_path)) for part in range(1, 11)}
    # Part 1 builds a local session of its own.
    for text in list(texts.values())[1:]:
        assert f" on {cluster.master}. Dataset: " in text
        assert "on this machine" not in text and "Note:" not in text
    hosts = {line.split()[0] for line in log.read_text().splitlines() if '" ' in line}
    assert all(f"unique hosts: {len(hosts)}\n" in texts[part] for part in (4, 6))
    assert "PartitionFilters: [isnotnull(date), (date = " in texts[7] and "UDF(path)" in texts[7]
    assert "=> Shuffle (Exchange): by status" in texts[7] and "may be too low" not in texts[7]
    assert "files: 31" in texts[7] and "finds no" not in texts[9]
    assert store.shell("-test", "-e", f"{store.names}/weblog-*") == 1


@pytest.mark.slow
def test_part_11_reads_the_log_in_hdfs_and_kills_no_executor(cluster, store, tmp_path):
    make("run", MASTER=cluster.master, LOG=store.logs, PARTS=11, OUT=tmp_path, JAVA_OPTS=SMALL)
    text = printed(notebook("11", tmp_path))
    assert f" on {cluster.master}. " in text and f"the log is {store.logs}\n" in text
    assert "access.log.1.gz, partitions: 1\n" in text and "Spilled: " in text
    assert "ExceptionFailure" in text and "ExecutorLostFailure" not in text
    assert store.shell("-test", "-e", f"{store.logs}/access.log") == 0


@pytest.mark.slow
@pytest.mark.parametrize("place", ["SCRATCH", "beside the log", "here"])
def test_where_files_are_written(cluster, store, place, monkeypatch):
    monkeypatch.setenv("SCRATCH", store.scratch if place == "SCRATCH" else "")
    code = "System.out.print(weblog.Scratch.session().sparkContext().master() + weblog.Scratch.newFolder());"
    book = v4.new_notebook(cells=[v4.new_code_cell(code)])
    execution.run("a folder", book, on(cluster, cluster.logs if place == "here" else store.logs))
    parent = {"SCRATCH": store.scratch, "beside the log": store.names, "here": "file:/.*"}[place]
    assert re.fullmatch(f"{cluster.master}{parent}/weblog-[^/]*", printed(book))


def test_part_6s_parser_runs_on_the_executors_and_on_one_that_joins_late(cluster, tmp_path):
    """The workers have stock Spark, and another time zone and language than this kernel."""
    cells = [cell for cell in notebook("6").cells if cell.id in ("6-01", "6-parser")]
    options = f"{SMALL} -Duser.timezone=Asia/Tokyo -Duser.language=de"
    log = cluster.logs / "access.log"
    with running_kernel(
        tmp_path, WEBLOG_LOG=log, WEBLOG_MASTER=cluster.master, JAVA_OPTS=options
    ) as kernel:

        def parsed_by():
            counts = re.findall(r"(\d+) Asia/Tokyo de 3.0=(\d+)", kernel.text(WHO_PARSES))
            assert sum(int(count) for _, count in counts) == requests
            return {int(pid) for pid, _ in counts}

        def both_executors():
            pids = {executor.pid for executor in executors(cluster)}
            return len(pids) == 2 and parsed_by() == pids and pids

        for cell in cells:
            kernel.text(cell.source)
        requests = int(kernel.text("System.out.print(Lab.logsDf().count());").rsplit(".", 1)[1])
        first = wait_for(both_executors, "two executors")
        killed = executors(cluster)[0]
        killed.kill()
        killed.wait()
        assert len(wait_for(both_executors, "a new executor") - first) == 1


def test_an_executor_is_killed_in_mid_job(cluster, tmp_path, monkeypatch):
    def kill_one():
        wait_for((tmp_path / "under way").exists, "the job")
        executors(cluster)[0].kill()

    book = notebook("4")
    first = next(cell for cell in book.cells if cell.cell_type == "code")
    book.cells = [first, v4.new_code_cell(SLOW_JOB)]
    monkeypatch.setenv("UNDER_WAY", str(tmp_path / "under way"))
    threading.Thread(target=kill_one, daemon=True).start()
    assert execution.run("the slow job", book, on(cluster, cluster.logs)) == 3


@pytest.mark.slow
def test_the_report(cluster, tmp_path):
    log = tmp_path / "combined.log"
    dataset.generate(log, 500, 1, "combined")
    make("report", MASTER=cluster.master, LOG=log, OUT=tmp_path / "out", JAVA_OPTS=SMALL)
    report = read_json(tmp_path / "out" / "report.json")
    assert report["requests"] == 500 and report["tables"]["browsers"][0]["browser"] == "Chrome"
