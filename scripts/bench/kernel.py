"""A new kernel to a result, beside release 0.3 and a PySpark kernel with default settings."""

import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from bench import common
from weblog_lab.runtime import dataset, execution, jvm, kernel
from weblog_lab.runtime.project import ROOT, Problem
from weblog_lab.runtime.settings import KernelSettings

_OURS, _EARLIER, _PEER = "weblog-lab", "release 0.3", "PySpark"
_READING_SECONDS = 30
_INTO_THE_WARM_UP_SECONDS = 8
_START_SECONDS = 300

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
"""
_PYTHON_LINES = r"""
lines = spark.read.text(os.environ["LOG"])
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
_PYTHON_PART_6 = r"""
import operator, re, tempfile
TEXTBOOK = re.compile(r'(\S+) (\S+) (\S+) \[([^\]]+)\] "(\w+) (\S+) (HTTP\S*)" (\d{3}) (\d+|-)( |$)')
text = spark.sparkContext.textFile(os.environ["LOG"])
misfits = text.filter(lambda line: not TEXTBOOK.match(line))
text.count(), text.take(3), misfits.take(10)
requests = text.flatMap(lambda line: parse(line, by_hand)).cache()
requests.count(), misfits.filter(lambda line: not parse(line, by_hand)).take(3)
sizes = requests.map(lambda request: request[4])
sizes.reduce(operator.add), sizes.min(), sizes.max()
count_by = lambda some, field: some.map(lambda request: (request[field], 1)).reduceByKey(operator.add)
statuses = count_by(requests, 3)
statuses.sortByKey().collect()
table = spark.createDataFrame(statuses, "status INT, count BIGINT").orderBy("status")
table.take(101), table.collect()
with tempfile.TemporaryDirectory() as folder:
    table.coalesce(1).write.csv(folder, mode="overwrite", header=True)
    spark.read.csv(folder, schema=table.schema, header=True).take(4)
count_by(requests, 0).filter(lambda pair: pair[1] > 10).keys().take(20)
count_by(requests, 2).takeOrdered(10, lambda pair: -pair[1])
top = count_by(requests.filter(lambda request: request[3] != 200), 2).takeOrdered(10, lambda pair: -pair[1])
hosts = requests.map(lambda request: request[0]).distinct().count()
pairs = requests.map(lambda request: (request[3], (request[4], 1)))
means = lambda sums: sums.mapValues(lambda both: both[0] / both[1]).sortByKey().collect()
averages = pairs.reduceByKey(lambda a, b: (a[0] + b[0], a[1] + b[1]))
totals = requests.map(lambda request: (request[3], request[4])).reduceByKey(operator.add)
assert means(averages) == means(totals.join(statuses))
print(hosts, top[0][1])
"""
# Part 6's parser. It reads a time with a pattern, or cuts it apart by hand, as the classic lab does.
PYTHON_PARSER = r"""
import datetime, re
LINE = re.compile(r'(\S+) \S+ \S+ \[([^\]]+)\] "(.*?)" (\d{3}) (\d{1,18}|-)( |$)')
REQUEST = re.compile(r"\w+ +(\S+) +HTTP")
MONTHS = {m: i + 1 for i, m in enumerate("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split())}

def by_hand(t):
    return datetime.datetime(int(t[7:11]), MONTHS[t[3:6]], int(t[:2]), int(t[12:14]), int(t[15:17]), int(t[18:20]))

def by_pattern(t):
    return datetime.datetime.strptime(t, "%d/%b/%Y:%H:%M:%S %z")

def parse(line, read_time):
    if not (fields := LINE.match(line)):
        return []
    host, t, request, status, size, _ = fields.groups()
    try:
        time = read_time(t)
    except (KeyError, ValueError):
        return []
    endpoint = found[1] if (found := REQUEST.match(request)) else ""
    return [(host, time, endpoint, int(status), 0 if size == "-" else int(size))]
"""
_MEANT_TO_FAIL = "// This cell is meant to fail.\n"


@dataclass(frozen=True)
class Contender:
    """A kernel of a checkout, and the cells that it is timed on."""

    checkout: Path
    kernel_name: str
    variables: Mapping[str, str]
    cells: list[str]

    @contextlib.contextmanager
    def started(self) -> Iterator[Callable[..., str]]:
        """Gives a function that runs cells, or else its own, and returns what the last printed."""
        is_ours = self.checkout == ROOT
        jupyter = kernel.jupyter_folder() if is_ours else self.checkout / ".venv/share/jupyter"
        specs = KernelSpecManager(kernel_dirs=[str(jupyter / "kernels")])
        manager = KernelManager(kernel_name=self.kernel_name, kernel_spec_manager=specs)
        with tempfile.TemporaryDirectory() as scratch:
            env = {
                **jvm.variables(),
                **KernelSettings(scratch=scratch).variables(),
                **self.variables,
            }
            quiet = subprocess.DEVNULL
            manager.start_kernel(env=env, cwd=scratch, stdout=quiet, stderr=quiet)
            client = manager.blocking_client()
            try:
                client.start_channels()
                client.wait_for_ready(_START_SECONDS)
                yield lambda *cells: [_printed_by(one, client) for one in cells or self.cells][-1]
            finally:
                client.stop_channels()
                manager.shutdown_kernel(now=True)

    def from_new_kernel(self) -> str:
        with self.started() as run:
            return run()


def _printed_by(cell: str, client: BlockingKernelClient) -> str:
    """Offers a keyboard, as JupyterLab does. Without one, the kernel would not warm up."""
    printed = []

    def collect(message: dict[str, Any]) -> None:
        if message["content"].get("name") == "stdout":
            printed.append(message["content"]["text"])

    reply = client.execute_interactive(cell, allow_stdin=True, output_hook=collect)["content"]
    if reply["status"] != "ok" and not cell.startswith(_MEANT_TO_FAIL):
        raise Problem(f"A cell of the benchmark failed: {reply['evalue']}\n{cell}")
    return "".join(printed).strip()


def _contenders(log: Path, java_cells: list[str], python_cell: str) -> dict[str, Contender]:
    java = KernelSettings(log=str(log), interactive="1", strict="1").variables()
    python = {
        "LOG": str(log),
        "JAVA_HOME": str(jvm.java().parent.parent),
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    return {
        _OURS: Contender(ROOT, kernel.NAME, java, java_cells),
        _EARLIER: Contender(common.earlier_release(), kernel.NAME, java, java_cells),
        _PEER: Contender(ROOT, "python3", python, [_PYTHON_START, python_cell]),
    }


def _on_part_4(lines: int) -> dict[str, Contender]:
    """Both Java kernels run release 0.3's notebook, and PySpark takes its actions."""
    cells = _cells_of(common.earlier_release() / "notebooks" / "4-exercises.ipynb")
    cells.append('System.out.println(uniqueHostCount + " " + averages);')
    return _contenders(common.log(lines), cells, _PYTHON_LINES + _PYTHON_PART_4)


def _on_part_6() -> dict[str, Contender]:
    """Each release runs its own notebook. PySpark takes today's actions, but draws no chart."""
    result = 'System.out.println(uniqueHostCount + " " + topNot200Endpoints.get(0)._2());'
    ours, earlier = (
        [*_cells_of(checkout / "notebooks" / "6-rdds.ipynb"), result]
        for checkout in (ROOT, common.earlier_release())
    )
    contenders = _contenders(common.log(common.MONTH), ours, PYTHON_PARSER + _PYTHON_PART_6)
    return contenders | {_EARLIER: replace(contenders[_EARLIER], cells=earlier)}


def _cells_of(notebook: Path) -> list[str]:
    return [
        (_MEANT_TO_FAIL if "raises-exception" in cell.metadata.get("tags", []) else "")
        + cell.source
        for cell in execution.read(notebook).cells
        if cell.cell_type == "code"
    ]


def _from_new_kernels(title: str, runs: int, contenders: Mapping[str, Contender]) -> None:
    work: common.Contenders = {name: one.from_new_kernel for name, one in contenders.items()}
    times = common.race(title, runs, work)
    common.verdict("PySpark / weblog-lab", times[_PEER] / times[_OURS], least=2)
    common.verdict(f"{_OURS} / {_EARLIER}", times[_OURS] / times[_EARLIER], most=common.NOISE)


def _in_mid_warm_up(runs: int, contenders: Mapping[str, Contender]) -> None:
    """The warm-up must give way, so a cell should take no longer than in a kernel that idles."""

    def after_a_wait(contender: Contender) -> float:
        with contender.started() as run:
            time.sleep(_INTO_THE_WARM_UP_SECONDS)
            return common.seconds(run)

    print(f"\nThat cell alone, {_INTO_THE_WARM_UP_SECONDS} s after the start (median of {runs})")
    for name in (_OURS, _EARLIER):
        taken = statistics.median(after_a_wait(contenders[name]) for _ in range(runs))
        print(f"  {name:<12}{taken:7.2f} s")


def _first_and_second_run(contenders: Mapping[str, Contender]) -> dict[str, tuple[float, float]]:
    """The kernels share one wait. Ours starts last and runs first, so it idles no longer."""
    with contextlib.ExitStack() as stack:
        runs = {
            name: stack.enter_context(contenders[name].started())
            for name in (_PEER, _EARLIER, _OURS)
        }
        time.sleep(_READING_SECONDS)
        return {
            name: (common.seconds(runs[name]), common.seconds(runs[name])) for name in contenders
        }


def _after_reading(runs: int, lines: int) -> None:
    contenders = _on_part_4(lines)
    rounds = [_first_and_second_run(contenders) for _ in range(runs)]
    title = f"Part 4's cells on {lines:,} lines after {_READING_SECONDS} s of idling, and again"
    print(f"\n{title} (median of {runs})")
    ratios = {}
    for name in contenders:
        first, second = (statistics.median(times[name][run] for times in rounds) for run in (0, 1))
        ratios[name] = first / second
        print(f"  {name:<12}{first:7.2f} s, then {second:.2f} s: {ratios[name]:.2f} times")
    common.verdict("weblog-lab, first run / second", ratios[_OURS], most=1.5)


def main(runs: int) -> None:
    count = _contenders(common.log(20_000), [_JAVA_COUNT], _PYTHON_LINES + _PYTHON_COUNT)
    _from_new_kernels("New kernel to a first grouped count, 20,000 lines", runs, count)
    _in_mid_warm_up(runs, count)

    part_4 = _on_part_4(common.MONTH)
    _from_new_kernels(f"New kernel to the end of part 4, {common.MONTH:,} lines", runs, part_4)
    _from_new_kernels(
        f"New kernel to the end of part 6, {common.MONTH:,} lines", runs, _on_part_6()
    )
    _after_reading(runs, dataset.SAMPLE_LINES)
    _after_reading(runs, common.MONTH)
