"""The accesslog source, warm, beside Spark's own readers, regex columns and DuckDB."""

import functools
import itertools
import statistics
import subprocess
from pathlib import Path

import duckdb

from bench import common, daemons, reader_inputs
from weblog_lab.runtime import jvm, library
from weblog_lab.runtime.project import Problem, replacing

_SOURCE = library.LIB / "accesslog/src/test/java/weblog/bench/ReaderBench.java"
_SMALL_FILES = 2000
_HEAP = "-Xmx512m"
_WARM_UPS = 2

# For writing the small files: HDFS takes its time over each.
_WRITERS = "-Djava.util.concurrent.ForkJoinPool.common.parallelism=50"

# The same five values. The aggregates make DuckDB work each out, at next to no cost of their own.
_DUCKDB = """
SELECT count(*), sum(length(host)), sum(epoch(time))::BIGINT, sum(status), sum(size), max(length(path))
FROM (
  SELECT c0 AS host, try_strptime(c3 || c4, '[%d/%b/%Y:%H:%M:%S%z]') AS time,
    split_part(split_part(c5, ' ', 2), '?', 1) AS path, try_cast(c6 AS INT) AS status,
    coalesce(try_cast(c7 AS BIGINT), 0) AS size
  FROM read_csv(?, delim = ' ', quote = '"', escape = '"', header = false, auto_detect = false,
    ignore_errors = true, strict_mode = false, columns = {COLUMNS})
) WHERE status IS NOT NULL AND time IS NOT NULL
"""
_DUCKDB_JSON = """
SELECT count(*), sum(length(remote_addr)), sum(epoch(time_iso8601))::BIGINT, sum(status),
  sum(body_bytes_sent), max(length(split_part(request_uri, '?', 1)))
FROM read_json(?, format = 'newline_delimited', columns = {remote_addr: 'VARCHAR',
  time_iso8601: 'TIMESTAMPTZ', request_uri: 'VARCHAR', status: 'INT', body_bytes_sent: 'BIGINT'})
"""


class _Spark:
    def __init__(self, jar: Path = library.JAR) -> None:
        start = jvm.command([*library.dependencies(), jar], _HEAP, _WRITERS)
        self.process = subprocess.Popen(
            [*start, _SOURCE],
            env=jvm.variables(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def ask(self, how: str, path: Path | str) -> str:
        assert self.process.stdin and self.process.stdout
        print(how, path, file=self.process.stdin, flush=True)
        if not (answer := self.process.stdout.readline()):
            raise Problem(f"Spark failed at {how} on {path}.")
        return str(answer.strip())


def _duckdb(log: Path, log_format: str) -> list[int]:
    columns = ", ".join(f"c{i}: 'VARCHAR'" for i in range(8 if log_format == "common" else 10))
    row = duckdb.execute(_DUCKDB.replace("COLUMNS", columns), [str(log)]).fetchall()[0]
    return list(row[:5])


def _in_small_files(log: Path) -> Path:
    folder = log.with_suffix(".parts")
    if not folder.exists():
        with replacing(folder) as fresh, log.open("rb") as lines:
            fresh.mkdir()
            for n in range(_SMALL_FILES):
                part = itertools.islice(lines, -(-common.MONTH // _SMALL_FILES))
                (fresh / f"access.log.{n}").write_bytes(b"".join(part))
    return folder


def _measure(spark: _Spark, lines: int, log_format: str, runs: int) -> float:
    log = common.log(lines, log_format)
    ours, theirs = list(map(int, spark.ask("sums", log).split())), _duckdb(log, log_format)
    ways = ["five", "text", "regex", "all", "csv"]
    contenders: common.Contenders = {way: functools.partial(spark.ask, way, log) for way in ways}
    contenders["DuckDB"] = lambda: _duckdb(log, log_format) and "done"
    if lines == common.MONTH:
        contenders["small files"] = functools.partial(spark.ask, "five", _in_small_files(log))
    warm_ups = 3 if lines == common.MONTH else 0
    times = common.race(f"Reading {lines:,} {log_format} lines", runs, contenders, warm_ups)
    # DuckDB loses the request after a line that is cut off inside its quotes.
    print(f"  requests: {ours[0]:,}; for DuckDB {theirs[0]:,}")
    if any(abs(a - b) > a / 10_000 for a, b in zip(ours, theirs, strict=True)):
        raise Problem(f"DuckDB does not make the same values: {theirs}, not {ours}")
    common.verdict("five columns / text", times["five"] / times["text"], most=2)
    common.verdict("five columns / DuckDB", times["five"] / times["DuckDB"], most=1)
    common.verdict("regex / five columns", times["regex"] / times["five"], least=5)
    common.verdict("all columns / CSV", times["all"] / times["csv"], most=1)
    if "small files" in times:
        common.verdict(
            f"{_SMALL_FILES:,} files / one", times["small files"] / times["five"], most=2
        )
    print(f"  heap in use afterwards: {spark.ask('heap', log)} MB, with {_HEAP}")
    return times["five"]


def _measure_other_formats(spark: _Spark, lines: int, runs: int) -> None:
    logs = reader_inputs.converted(common.log(lines, "combined"))
    theirs = duckdb.execute(_DUCKDB_JSON, [str(logs["json"])]).fetchall()[0][:5]
    for name, log in logs.items():
        if (ours := tuple(map(int, spark.ask("sums", log).split()))) != theirs:
            raise Problem(f"The {name} lines give {ours}, and DuckDB has {theirs}")
    contenders: common.Contenders = {
        "five": lambda: spark.ask("five", logs["json"]),
        "Spark JSON": lambda: spark.ask("json", logs["json"]),
        "DuckDB": lambda: duckdb.execute(_DUCKDB_JSON, [str(logs["json"])]).fetchall() and "done",
    }
    times = common.race(f"Reading {theirs[0]:,} JSON lines", runs, contenders, _WARM_UPS)
    common.verdict("Spark's JSON / five columns", times["Spark JSON"] / times["five"], least=2)
    common.verdict("five columns / DuckDB", times["five"] / times["DuckDB"], most=1)
    for name in ("ALB", "CRI"):
        contenders = {
            way: functools.partial(spark.ask, way, logs[name]) for way in ("five", "text")
        }
        times = common.race(f"Reading {theirs[0]:,} {name} lines", runs, contenders, _WARM_UPS)
        common.verdict("five columns / text", times["five"] / times["text"], most=3)


def _measure_listing(spark: _Spark, where: str, folder: Path | str, runs: int) -> None:
    contenders: common.Contenders = {
        "accesslog": lambda: spark.ask("plan-all", folder),
        "text": lambda: spark.ask("plan-text-tree", folder),
    }
    title = f"Listing 10,000 files in 100 folders and planning, {where}"
    times = common.race(title, runs, contenders, _WARM_UPS)
    common.verdict("accesslog / text", times["accesslog"] / times["text"], most=1)


def _measure_listings(spark: _Spark, runs: int) -> None:
    _measure_listing(spark, "on the local disk", reader_inputs.folders(), runs)
    with daemons.hdfs() as uri:
        spark.ask("folders", f"{uri}/logs")
        _measure_listing(spark, "on HDFS", f"{uri}/logs", runs)


def _beside_earlier_release(runs: int) -> None:
    """Two warm JVMs, alike but for the jar, take turns at the same files."""
    combined = common.log(common.MONTH, "combined")
    logs = {"common": common.log(common.MONTH), "combined": combined}
    logs |= reader_inputs.converted(combined)
    earlier_jar = common.earlier_release() / "build" / "jars" / library.JAR.name
    sparks = {"0.3": _Spark(earlier_jar), "now": _Spark()}
    ratios = []
    with sparks["0.3"].process, sparks["now"].process:
        for name, way in [*((name, "five") for name in logs), ("combined", "all")]:
            if len(sums := {spark.ask("sums", logs[name]) for spark in sparks.values()}) > 1:
                raise Problem(f"The releases read the {name} lines differently: {sums}")
            contenders: common.Contenders = {
                release: functools.partial(spark.ask, way, logs[name])
                for release, spark in sparks.items()
            }
            times = common.race(
                f"Reading {way} columns of {name} lines", runs, contenders, _WARM_UPS
            )
            ratios.append(times["now"] / times["0.3"])
            print(f"  now / 0.3: {ratios[-1]:.2f}", flush=True)
    print(f"\nnow / 0.3, the geometric mean of all: {statistics.geometric_mean(ratios):.2f}")


def main(runs: int) -> None:
    _beside_earlier_release(runs)
    spark = _Spark()
    with spark.process:
        for log_format in ("common", "combined"):
            one, ten = (_measure(spark, n * common.MONTH, log_format, runs) for n in (1, 10))
            common.verdict("ten times the lines / once", ten / one, most=11)
        _measure_other_formats(spark, common.MONTH, runs)
        _measure_listings(spark, runs)
