"""A real standalone master, two workers and, for the slow tests, HDFS, all on loopback."""

import gzip
import subprocess
import threading
import types

import pytest
from nbformat import v4

from bench import daemons
from support import (
    free_port,
    is_listening,
    make,
    notebook,
    printed,
    read_json,
    run_together,
    wait_for,
)
from weblog_lab.runtime import dataset, execution, jvm, library
from weblog_lab.runtime.settings import KernelSettings

pytestmark = pytest.mark.matrix

QUICK = [jvm.QUICK_COMPILER_ONLY, "-Xmx512m", "-Dspark.master.rest.enabled=false"]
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


def java(home, main):
    return [*jvm.command([*library.dependencies(), home], *QUICK, daemons.SPARKS_LOGGING), main]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    home = tmp_path_factory.mktemp("cluster")
    (home / "RELEASE").touch()
    (home / "jars").symlink_to(library.DEPENDENCIES)
    (home / "core-site.xml").write_text("<configuration/>")
    port = free_port()
    url, loopback = f"spark://127.0.0.1:{port}", ["--host", "127.0.0.1", "--webui-port", 0]
    master = [*java(home, "org.apache.spark.deploy.master.Master"), *loopback, "--port", port]
    worker = [*java(home, "org.apache.spark.deploy.worker.Worker"), *loopback]
    worker += ["--cores", 1, "--memory", "1g"]
    with (
        daemons.running(master, home, lambda: is_listening(port)),
        daemons.running([*worker, "-d", home / "a", url], home) as first,
        daemons.running([*worker, "-d", home / "b", url], home) as second,
    ):
        logs = home / "logs"
        dataset.generate(logs / "access.log", 20_000, 1)
        (logs / "access.log.1.gz").write_bytes(
            gzip.compress((logs / "access.log").read_bytes()[:50_000])
        )
        yield types.SimpleNamespace(master=url, logs=logs, workers=[first, second], home=home)


@pytest.fixture(scope="module")
def store(cluster):
    """HDFS, with a copy of the cluster's logs and an empty folder."""

    def shell(*arguments):
        command = [*java(cluster.home, "org.apache.hadoop.fs.FsShell"), *arguments]
        return subprocess.call(command, env=jvm.variables())

    with daemons.hdfs(*QUICK) as names:
        logs, scratch = f"{names}/logs", f"{names}/scratch"
        assert shell("-D", "dfs.replication=1", "-put", cluster.logs, logs) == 0
        assert shell("-mkdir", scratch) == 0
        yield types.SimpleNamespace(logs=logs, scratch=scratch, shell=shell)


def on(cluster, log):
    return KernelSettings(log=str(log), master=cluster.master, java_options=SMALL)


@pytest.mark.slow
def test_the_lab_runs_unchanged(cluster, store):
    """Its checks compare the cluster's answers with those worked out without Spark."""
    books = run_together("123456", on(cluster, store.logs))
    for part in "12345":
        assert f" on {cluster.master}. Dataset: {store.logs}" in printed(books[part])
    assert "runs on this machine" in printed(books["6"])
    requests = (cluster.logs / "access.log").read_text().splitlines()
    hosts = {line.split()[0] for line in requests if '" ' in line}
    assert f"unique hosts: {len(hosts)}\n" in printed(books["4"])


@pytest.mark.slow
def test_the_further_parts(cluster, store, tmp_path):
    """Plans are adaptive here, and part 7 clears its files from HDFS."""
    log = tmp_path / "story.log"
    dataset.generate(log, 20_000, 3, story=True)
    settings = {"MASTER": cluster.master, "SCRATCH": store.scratch, "JAVA_OPTS": SMALL}
    make("run", PARTS="7,8,9", LOG=log, OUT=tmp_path, **settings)
    texts = [printed(notebook(part, tmp_path)) for part in "789"]
    assert all(f" on {cluster.master}. Dataset: " in text for text in texts)
    assert "AdaptiveSparkPlan" in texts[0] and "Not run: the cluster's executors" in texts[0]
    assert (
        "=> Shuffle (Exchange): by status" in texts[0] and "figures may be too low" not in texts[0]
    )
    assert "files: 31" in texts[0] and "on this machine" not in texts[0]
    assert "finds no" not in texts[2]
    assert store.shell("-test", "-e", store.scratch) == 0
    assert store.shell("-test", "-e", f"{store.scratch}/weblog-*") == 1


@pytest.mark.slow
@pytest.mark.parametrize("is_shared", [True, False])
def test_part_7_writes_to_the_shared_folder_or_else_on_the_driver(
    cluster, store, is_shared, monkeypatch
):
    book = notebook("7")
    code = [cell for cell in book.cells if cell.cell_type == "code"]
    writing = next(index for index, cell in enumerate(code) if "Scratch" in cell.source)
    book.cells = [code[0], *code[writing:], v4.new_code_cell("System.out.print(parquetFolder);")]
    scratch = store.scratch if is_shared else ""
    monkeypatch.setenv("SCRATCH", scratch)
    assert execution.run("part 7", book, on(cluster, store.logs)) == 2
    assert book.cells[-1].outputs[0].text.startswith(f"{scratch}/weblog-" if is_shared else "file:")
    assert ("From here on Spark runs on this machine" in printed(book)) != is_shared


def test_an_executor_is_killed_in_mid_job(cluster, tmp_path, monkeypatch):
    def kill_one():
        wait_for((tmp_path / "under way").exists, "the job")
        next(child for worker in cluster.workers for child in worker.children()).kill()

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
