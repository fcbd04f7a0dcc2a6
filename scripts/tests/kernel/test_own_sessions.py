"""Sessions that cells build with Spark's own calls."""

from pathlib import Path

import pytest

from cells import running_kernel

IMPORTS = "import java.util.*; import org.apache.spark.api.java.*; import org.apache.spark.sql.*;"
SLOW_JOB = """
sc.parallelize(List.of(1), 1).foreach(n -> {
  while (!org.apache.spark.TaskContext.get().isInterrupted()) Thread.sleep(10);
});"""


@pytest.mark.end_to_end
def test_a_cell_gets_the_session_that_it_asks_for_and_keeps_it(tmp_path):
    with running_kernel(tmp_path, WEBLOG_INTERACTIVE=1, WEBLOG_WARM_UP=0) as cells:
        build = 'SparkSession.builder().master("local[1]").appName("mine")'
        first = (
            f"{IMPORTS} SparkSession spark = {build}.getOrCreate(); spark.sparkContext().master()"
        )
        assert cells.text(first) == cells.text(first) == "local[1]"

        more = '.config("spark.executor.cores", 3).config("spark.sql.ansi.enabled", false)'
        note = cells.text(f'{build}{more}.config("spark.driver.memory", "9g").getOrCreate();')
        assert "no effect: spark.executor.cores. Call spark.stop()" in note and "-Xmx" in note
        assert "call spark.stop()" in cells.text('new JavaSparkContext("local", "second")')

        for call in ("Lab.start()", "Lab.startLocal()", "Scratch.session()"):
            assert cells.text(f"weblog.{call} == spark").endswith("true")
        assert "Call spark.stop() first" in cells.text("weblog.Lab.startCluster()")

        cells.text("JavaSparkContext sc = new JavaSparkContext(spark.sparkContext());")
        assert "Stopped." in cells.text(SLOW_JOB, stop_at="0 of 1 tasks done")
        counting = "int n = 0; sc.parallelize(List.of(1, 2), 1).foreach(one -> n++); n"
        assert cells.text(counting).startswith("Note: A task changed n. In local mode")
        assert cells.text("void count() { n++; } count(); n") == "3"


@pytest.mark.matrix
def test_a_cells_own_cluster_has_its_classes_and_stop(tmp_path):
    with running_kernel(tmp_path, WEBLOG_INTERACTIVE=1, WEBLOG_WARM_UP=0) as cells:
        cells.text(
            f"{IMPORTS} int step = 5; record Sum(int n) implements java.io.Serializable {{}}"
        )
        refusal = cells.text('new JavaSparkContext("local-cluster[2,1,99999999]", "huge")')
        assert "200,000,510" in refusal
        cells.text('JavaSparkContext sc = new JavaSparkContext("local-cluster[1,1,512]", "mine");')
        job = "sc.parallelize(List.of(1)).map(n -> new Sum(n + step)).first()"
        assert cells.text(job).endswith("Sum[n=6]")
        assert "Stopped." in cells.text(SLOW_JOB, stop_at="0 of 1 tasks done")
        assert "call spark.stop() first" in cells.text("weblog.Lab.startLocal();")
        assert cells.text("weblog.Scratch.session().sparkContext() == sc.sc()") == "true"
        assert cells.text(job).endswith("Sum[n=6]")


@pytest.mark.slow
def test_a_cluster_without_executors_says_why(tmp_path):
    def cluster(settings):
        builder = f'SparkSession.builder().master("local-cluster[2,1,512]"){settings}'
        return f"{IMPORTS} var spark = {builder}.getOrCreate(); spark.range(3).count()"

    with running_kernel(tmp_path, WEBLOG_INTERACTIVE=1, WEBLOG_WARM_UP=0) as cells:
        dying = cluster('.config("spark.executorEnv.HADOOP_TOKEN_FILE_LOCATION", "stderr")')
        cause = cells.text(dying).split("The executors fail as they start")[1].split()[-1]
        assert "Exception" in Path(cause).read_text()

        too_wide = cluster('.config("spark.executor.cores", 2)')
        assert "Stopped." in cells.text(too_wide, stop_at="Waiting for an executor")


@pytest.mark.matrix
@pytest.mark.parametrize(
    "call",
    [
        'new JavaSparkContext("local[1]", "mine", new SparkConf())',
        'SparkContext.getOrCreate(new SparkConf().setMaster("local[1]"))',
    ],
)
def test_the_kernels_session_makes_way_for_other_first_calls(call, tmp_path):
    with running_kernel(tmp_path) as cells:
        assert cells.text(f"{IMPORTS} import org.apache.spark.*; {call}.master()") == "local[1]"
