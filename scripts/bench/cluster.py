"""Part 6's code on two executors: from cells, from a jar, and rewritten for PySpark."""

import contextlib
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

from bench import common, daemons
from bench.kernel import PYTHON_PARSER, Contender
from weblog_lab.runtime import execution, jvm, kernel, library
from weblog_lab.runtime.project import NOTEBOOKS, ROOT, Problem, files_in, quietly
from weblog_lab.runtime.settings import KernelSettings

_WARM_UPS = 1
_SETTINGS = ["spark.cores.max=2", "spark.executor.cores=1", "spark.executor.memory=2g"]

_IMPORTS = """
import java.io.Serializable;
import java.util.*;
import java.util.Optional;
import java.util.regex.*;
import org.apache.spark.api.java.*;
import scala.Tuple2;
"""
_JOBS = """
String counts(JavaSparkContext sc, String log) {
  JavaRDD<LogLine> requests = sc.textFile(log).flatMap(line -> Parser.parse(line).stream().iterator()).cache();
  long size = requests.map(request -> request.size()).reduce((a, b) -> a + b);
  long statuses = requests.mapToPair(request -> new Tuple2<>(request.status(), 1L)).reduceByKey((a, b) -> a + b).count();
  long top = requests.mapToPair(request -> new Tuple2<>(request.endpoint(), 1L)).reduceByKey((a, b) -> a + b)
      .values().top(1).get(0);
  long hosts = requests.map(request -> request.host()).distinct().count();
  requests.unpersist(true);
  return size + " " + statuses + " " + top + " " + hosts;
}
int factor = 31;
long loop(JavaSparkContext sc, String log) {
  return sc.parallelize(List.of(1L, 2L), 2).map(start -> {
    long hash = start;
    for (int i = 0; i < 1_000_000_000; i++) hash = hash * factor + i;
    return hash;
  }).reduce((a, b) -> a + b);
}
"""
_MAIN = """
public static void main(String[] args) {
  JavaSparkContext sc = new JavaSparkContext();
  for (Scanner jobs = new Scanner(System.in); jobs.hasNext(); ) {
    System.out.println(jobs.next().equals("counts") ? counts(sc, args[0]) : loop(sc, args[0]));
  }
  sc.stop();
}
"""
_PYTHON = """
import operator, sys
from pyspark import SparkContext
sc = SparkContext()
for job in sys.stdin:
    read_time = globals()[job.strip()]
    requests = sc.textFile(sys.argv[1]).flatMap(lambda line: parse(line, read_time)).cache()
    size = requests.map(lambda request: request[4]).reduce(operator.add)
    statuses = requests.map(lambda request: (request[3], 1)).reduceByKey(operator.add).count()
    top = requests.map(lambda request: (request[2], 1)).reduceByKey(operator.add).values().top(1)[0]
    hosts = requests.map(lambda request: request[0]).distinct().count()
    requests.unpersist(True)
    print(size, statuses, top, hosts, flush=True)
"""


def _code() -> str:
    cells = execution.read(NOTEBOOKS / "6-rdds.ipynb").cells
    return _IMPORTS + str(next(cell.source for cell in cells if cell.id == "6-parser")) + _JOBS


def _jar(folder: Path) -> Path:
    """Makes each declaration of the cells a static member of one class."""
    imports = "".join(re.findall(r"(?m)^import .*\n", _code()))
    members = re.sub(r"(?m)^(?=\w)", "static ", re.sub(r"(?m)^import .*\n", "", _code()))
    source, classes = folder / "Part6.java", folder / "classes"
    source.write_text(f"{imports}public class Part6 {{\n{members}{_MAIN}}}\n")
    javac: list[str | Path] = [jvm.java().with_name("javac"), "-proc:none", "-d", classes, source]
    quietly("Building the jar", [*javac, "-cp", f"{library.DEPENDENCIES}/*"])
    with zipfile.ZipFile(folder / "part6.jar", "w") as jar:
        for file in files_in(classes):
            jar.write(file, file.relative_to(classes))
    return folder / "part6.jar"


@contextlib.contextmanager
def _program(command: list[object], **variables: str) -> Iterator[Callable[[str], str]]:
    """Gives a function that has the program run a job, and returns the line that it prints."""
    env = daemons.variables() | variables
    pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
    with subprocess.Popen(
        list(map(str, command)), env=env, stdin=pipe, stdout=pipe, stderr=quiet, text=True
    ) as process:

        def run(job: str) -> str:
            assert process.stdin and process.stdout
            print(job, file=process.stdin, flush=True)
            if not (answer := process.stdout.readline()):
                raise Problem(f"This failed at {job}: {command}")
            return str(answer.strip())

        yield run


@contextlib.contextmanager
def _in_cells(master: str, log: Path) -> Iterator[Callable[[str], str]]:
    options = " ".join(f"-D{setting}" for setting in _SETTINGS)
    settings = KernelSettings(log=str(log), master=master, java_options=options)
    with Contender(ROOT, kernel.NAME, settings.variables(), []).started() as run:
        run(_code(), "var sc = new JavaSparkContext(weblog.Lab.start().sparkContext());")
        yield lambda job: run(f"System.out.println({job}(sc, weblog.Lab.logPath()));")


def main(runs: int) -> None:
    log = common.log(common.MONTH)
    with tempfile.TemporaryDirectory() as scratch, contextlib.ExitStack() as stack:
        folder = Path(scratch)
        # Each of the three has an executor on each worker, which idles while another is timed.
        master, _ = stack.enter_context(daemons.standalone(folder, cores=3, memory="6g"))
        cells = stack.enter_context(_in_cells(master, log))
        options = [f"--master={master}", *(f"--conf={setting}" for setting in _SETTINGS)]
        submit = [daemons.STOCK_SPARK / "bin" / "spark-submit", *options, "--class=Part6"]
        jar = stack.enter_context(_program([*submit, _jar(folder), log]))
        python = stack.enter_context(
            _program(
                [sys.executable, "-c", PYTHON_PARSER + _PYTHON, log],
                PYSPARK_SUBMIT_ARGS=" ".join([*options, "pyspark-shell"]),
                PYSPARK_PYTHON=sys.executable,
            )
        )

        title = f"Part 6's parser and counts on two executors, {common.MONTH:,} lines"
        work: common.Contenders = {
            "cells": lambda: cells("counts"),
            "jar": lambda: jar("counts"),
            "PySpark": lambda: python("by_pattern"),
            "by hand": lambda: python("by_hand"),
        }
        times = common.race(title, runs, work, _WARM_UPS)
        common.verdict("cells / jar", times["cells"] / times["jar"], most=1.1)
        common.verdict("PySpark / cells", times["PySpark"] / times["cells"], least=3)
        common.verdict("PySpark by hand / cells", times["by hand"] / times["cells"], least=3)

        work = {"cells": lambda: cells("loop"), "jar": lambda: jar("loop")}
        common.race(
            "A loop that reads a variable a billion times in each task", runs, work, _WARM_UPS
        )
