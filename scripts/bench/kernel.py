"""A new kernel to a result, beside a PySpark kernel with default settings."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from nbclient import NotebookClient
from nbformat import NotebookNode, v4

from bench import common
from weblog_lab.runtime import dataset, execution, jvm
from weblog_lab.runtime.project import NOTEBOOKS

_JAVA_COUNT = """
import org.apache.spark.sql.*;
SparkSession spark = weblog.Lab.start();
for (Row row : spark.read().format("accesslog").load(weblog.Lab.logPath())
    .filter("status IS NOT NULL").groupBy("status").count().orderBy("status").collectAsList()) {
  System.out.print(row.get(0) + "=" + row.get(1) + " ");
}
"""
_PYTHON_START = r"""
import datetime, os
from pyspark.sql import SparkSession, functions as F
spark = SparkSession.builder.getOrCreate()
lines = spark.read.text(os.environ["WEBLOG_LOG"])
field = lambda pattern: F.regexp_extract("value", pattern, 1)
status = field(r'"\s(\d{3})\s[\d-]').try_cast("int").alias("status")
"""
_PYTHON_COUNT = """
for row in lines.select(status).dropna().groupBy("status").count().orderBy("status").collect():
    print(f"{row[0]}={row[1]}", end=" ")
"""
_PYTHON_PART_4 = r"""
MONTHS = {m: i + 1 for i, m in enumerate("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split())}
@F.udf("string")
def parse_time(s):
    return f"{s[7:11]}-{MONTHS[s[3:6]]:02}-{s[0:2]} {s[12:20]}" if s else None
logs = lines.select(
    field(r"^(\S+)\s").alias("host"),
    field(r'^[^"]*"\w+\s+(\S+)\s+HTTP').alias("path"),
    status,
    field(r'"\s\d{3}\s(\d+)(?:\s|$)').try_cast("long").alias("content_size"),
    parse_time(field(r"\[(\d\d/\w{3}/\d{4}:\d\d:\d\d:\d\d [+-]\d{4})\]")).cast("timestamp").alias("time"),
).dropna(subset="status").fillna({"content_size": 0}).cache()
logs.agg(F.count("status"), F.min("time"), F.max("time")).collect()

# From here on, each action is one that part 4 takes for a table, a list or a check.
not200 = logs.filter(F.col("status") != 200).groupBy("path").count()
top = not200.orderBy(F.desc("count")).limit(10)
top.take(21), not200.collect(), top.collect()
hosts = logs.select("host").distinct().count()
pairs = logs.select("host", F.dayofmonth("time").alias("day"))
daily = pairs.distinct().groupBy("day").count().na.drop().orderBy("day").cache()
pairs.take(6), daily.take(32), pairs.count(), pairs.distinct().count(), daily.collect()
daily.orderBy("day").select("day").collect(), daily.orderBy("day").select("count").collect()
requests = logs.groupBy(F.dayofmonth("time").alias("day")).count().toDF("day", "requests")
mean = (F.col("requests") / F.col("count")).alias("mean")
means = requests.join(daily, "day").select("day", mean).orderBy("day").cache()
means.take(32), means.collect(), means.orderBy("day").select("day").collect()
print(hosts, [row[0] for row in means.orderBy("day").select(F.col("mean").cast("int")).collect()])
"""


def _printed(notebook: NotebookNode) -> str:
    outputs = notebook.cells[-1].outputs
    return "".join(output.text for output in outputs if output.get("name") == "stdout").strip()


def _java(log: Path, *cells: NotebookNode) -> str:
    notebook = v4.new_notebook(cells=list(cells))
    env = {**dataset.named(str(log)).variables(), "WEBLOG_INTERACTIVE": "1"}
    execution.run("The benchmark", notebook, env)
    return _printed(notebook)


def _pyspark(log: Path, code: str) -> str:
    notebook = v4.new_notebook(cells=[v4.new_code_cell(_PYTHON_START), v4.new_code_cell(code)])
    env = {
        **jvm.variables(),
        "WEBLOG_LOG": str(log),
        "JAVA_HOME": str(jvm.java().parent.parent),
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    client = NotebookClient(
        notebook, kernel_name="python3", timeout=None, shutdown_kernel="immediate"
    )
    with tempfile.TemporaryDirectory() as scratch:
        client.execute(env=env, cwd=scratch, stderr=subprocess.DEVNULL)
    return _printed(notebook)


def main(runs: int) -> None:
    small, month = common.log(20_000), common.log(common.MONTH)
    times = common.race(
        "New kernel to a first grouped count, 20,000 lines",
        runs,
        {
            "weblog-lab": lambda: _java(small, v4.new_code_cell(_JAVA_COUNT)),
            "PySpark": lambda: _pyspark(small, _PYTHON_COUNT),
        },
    )
    common.verdict("PySpark / weblog-lab", times["PySpark"] / times["weblog-lab"], least=2)

    part_4 = execution.read(NOTEBOOKS / "4-exercises.ipynb").cells
    last = v4.new_code_cell('System.out.println(uniqueHostCount + " " + averages);')
    times = common.race(
        f"New kernel to the end of part 4, {common.MONTH:,} lines",
        runs,
        {
            "weblog-lab": lambda: _java(month, *part_4, last),
            "PySpark": lambda: _pyspark(month, _PYTHON_PART_4),
        },
    )
    common.verdict("PySpark / weblog-lab", times["PySpark"] / times["weblog-lab"], least=2)
