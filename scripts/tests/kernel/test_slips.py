"""A runaway query or too large a result does not cost the kernel, its variables or its caches."""

import re

import pytest

from cells import SETUP, running_kernel
from support import wait_for
from weblog_lab.runtime import dataset, jvm

pytestmark = pytest.mark.end_to_end

STARTED = "Spark job"
RECORD_TASK_ENDS = """
var ends = new ConcurrentLinkedQueue<String>();
spark.sparkContext().addSparkListener(new org.apache.spark.scheduler.SparkListener() {
  public void onTaskEnd(org.apache.spark.scheduler.SparkListenerTaskEnd end) {
    ends.add(end.reason().getClass().getSimpleName());
  }
});"""
# To Java, a thread that reads a slow pipe looks like one that waits for a core on a busy machine.
SLOW_TO_END = """
spark.range(2).javaRDD().foreach(n -> {
  while (!org.apache.spark.TaskContext.get().isInterrupted()) {}
  String drip = "for i in 1 2 3 4 5 6; do echo; sleep 0.3; done";
  new ProcessBuilder("sh", "-c", drip).start().getInputStream().readAllBytes();
});"""


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """A kernel with two cores and a small heap, which is soon full."""
    folder = tmp_path_factory.mktemp("slips")
    dataset.generate(folder / "access.log", 100_000, 1)
    variables = {
        "JAVA_OPTS": "-Xmx750m -XX:NewSize=200m -XX:OldSize=200m -XX:ActiveProcessorCount=2",
        "WEBLOG_LOG": folder / "access.log",
        "WEBLOG_INTERACTIVE": 1,
        "WEBLOG_WARM_UP": 0,
    }
    with running_kernel(folder, **variables) as running:
        running.text(f"{SETUP} long requests = logsDf.count();")
        yield running


def assert_goes_on(cells):
    is_cached = "spark.sparkContext().getRDDStorageInfo().length > 0"
    assert cells.text(f"{is_cached} && logsDf.count() == requests").endswith("true")


def can_end_threads():
    return jvm.major_version(jvm.java().parent.parent) < 20


@pytest.mark.parametrize(
    "job", ['logsDf.join(logsDf, "status").count()', SLOW_TO_END], ids=["join", "slow to end"]
)
def test_stop_ends_no_thread_whose_task_ends_by_itself(small, job):
    small.text(RECORD_TASK_ENDS)
    assert small.text(job, stop_at=STARTED).endswith("Stopped.")
    assert_goes_on(small)
    ends = small.text("spark.sparkContext().listenerBus().waitUntilEmpty(); ends")
    assert set(re.findall(r"\w+", ends)) == {"Success", "TaskKilled"}


def test_stop_reaches_into_a_timed_line(small):
    assert "Stopped." in small.text(
        '%time logsDf.crossJoin(logsDf).filter("rand() < 2").count()', stop_at=STARTED
    )
    assert_goes_on(small)


def test_the_next_query_runs_beside_tasks_that_cannot_be_ended(small):
    small.text("var spin = new java.util.concurrent.atomic.AtomicBoolean(true);")
    job = """spark.range(9).javaRDD().foreach(n -> {
      System.out.println("Spinning");
      while (spin.get()) try { while (spin.get()) {} } catch (Throwable ignored) {}
    });"""
    assert "still running" in small.text(job, stop_at="Spinning")
    assert_goes_on(small)
    small.text("spin.set(false);")


@pytest.mark.parametrize(
    "result",
    ['logsDf.join(logsDf, "host")', "spark.range(1_000_000_000L, 9_000_000_000L, 1, 9000)"],
)
def test_rows_that_cannot_fit_are_refused(small, result):
    said = small.text(f"{result}.collectAsList()")
    assert "too many rows" in said and "limit(n)" in said
    assert_goes_on(small)


def test_what_fits_or_is_never_held_whole_is_not_refused(small):
    assert small.text("spark.range(3_000_000).collectAsList().size()").endswith("3000000")
    one_by_one = "org.apache.commons.collections4.IteratorUtils.size(%s.toLocalIterator())"
    assert small.text(one_by_one % "spark.range(0, 9_000_000, 1, 1)").endswith("9000000")


@pytest.mark.parametrize(
    "code",
    [
        "spark.range(6_000_000).toDF().collectAsList()",
        "spark.range(1_000_000_000L).javaRDD().collect()",
    ],
)
def test_a_cell_that_fills_the_heap_is_ended(small, code):
    if not can_end_threads():
        pytest.skip("this JDK cannot end a thread")
    said = small.text(code)
    assert "OutOfMemoryError" in said and "limit(n)" in said
    assert_goes_on(small)


@pytest.mark.slow
def test_a_later_kernel_removes_only_the_folder_of_one_that_was_killed(tmp_path):
    def locked():
        return {lock.parent for lock in tmp_path.glob("weblog-*/kernel.lock")}

    (tmp_path / "weblog-mine").mkdir()
    with running_kernel(tmp_path, TMPDIR=tmp_path):
        wait_for(locked, "the first kernel's folder")
        alive = locked()
        with running_kernel(tmp_path, TMPDIR=tmp_path) as killed:
            wait_for(lambda: locked() - alive, "the second kernel's folder")
            (left,) = locked() - alive
            killed.manager.provisioner.process.kill()
        assert left.exists()
        with running_kernel(tmp_path, TMPDIR=tmp_path):
            wait_for(lambda: not left.exists(), "the folder to be removed")
        assert alive <= locked() and (tmp_path / "weblog-mine").exists()
