"""The reader's own jar on each Spark that it supports, and through Spark Connect."""

import bz2
import gzip
import lzma
import subprocess
from pathlib import Path

import pyspark
import pytest

from bench import daemons
from support import TIME, free_port, is_listening
from weblog_lab.runtime import jvm, library

pytestmark = pytest.mark.slow

RUN_SQL = library.LIB / "accesslog/src/test/java/weblog/versions/RunSql.java"
PYSPARK_JARS = Path(pyspark.__file__).parent / "jars"
POM = """<project><modelVersion>4.0.0</modelVersion>
<groupId>test</groupId><artifactId>spark</artifactId><version>1</version>
<dependencies><dependency>
  <groupId>org.apache.spark</groupId><artifactId>spark-sql_{scala}</artifactId>
  <version>{spark}</version>
  <exclusions>
    <exclusion><groupId>org.rocksdb</groupId><artifactId>*</artifactId></exclusion>
  </exclusions>
</dependency></dependencies></project>"""
LOCAL = ["-Dspark.master=local[1]", "-Dspark.ui.enabled=false"]


def line(path):
    return f'192.0.2.1 - - {TIME} "GET {path} HTTP/1.1" 200 12\n'


def zstd(data):
    """Returns a Zstandard frame with one stored block. Python has no module for it before 3.14."""
    block_header = (len(data) << 3 | 1).to_bytes(3, "little")
    return b"\x28\xb5\x2f\xfd\x20" + bytes([len(data)]) + block_header + data


@pytest.fixture
def logs(tmp_path):
    folder = tmp_path / "logs"
    folder.mkdir()
    packers = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zst": zstd}
    for suffix, pack in packers.items():
        (folder / f"access.log.{suffix}").write_bytes(pack(line(f"/{suffix}").encode()) * 2)
    (folder / "wide.log").write_text(line("/wide"), "utf-16")
    (folder / "plain.log").write_text(
        '{"time":"2024-03-05T10:00:00Z","request_uri":"/json","status":404,"id":"7"}\noops\n'
    )
    return folder


def questions(logs):
    """Returns statements, each with the rows that it must give."""
    paths = "SELECT concat_ws(' ', sort_array(collect_set(path))), count(path), count(*) FROM "
    everything = "[[/bz2 /gz /json /wide /xz /zst,10,11]]"
    return [
        (f"LOAD {logs}", "[]"),
        (paths + "loaded", everything),
        (
            "SELECT string(time), string(local_time), extra.id FROM loaded WHERE status = 404",
            "[[2024-03-05 10:00:00,2024-03-05 10:00:00,7]]",
        ),
        (
            "SELECT file.file_name, file.file_size, file.line FROM loaded WHERE _error IS NOT NULL",
            f"[[plain.log,{(logs / 'plain.log').stat().st_size},oops]]",
        ),
        (f"CREATE TEMPORARY VIEW recent USING accesslog OPTIONS (path '{logs}/*.xz')", "[]"),
        (paths + "recent", "[[/xz,2,2]]"),
        (
            f"CREATE TABLE web USING accesslog OPTIONS (path '{logs}', mode 'DROPMALFORMED')"
            " TBLPROPERTIES ('team' = 'web')",
            "[]",
        ),
        (paths + "web", everything.replace("11", "10")),
        ("SELECT count(*) FROM web", "[[10]]"),
        ("SELECT count(*) FROM (SELECT DISTINCT to_json(struct(*)) FROM web)", "[[6]]"),
        ("DROP TABLE web", "[]"),
    ]


def command(jars, *options):
    quick = ["-XX:TieredStopAtLevel=1", "-Xmx512m", "-Dspark.sql.shuffle.partitions=1"]
    return jvm.command(jars, *quick, daemons.SPARKS_LOGGING, *options)


def assert_answers(jars, options, asked, folder):
    (folder / "statements").write_text("".join(f"{statement}\n" for statement, _ in asked))
    done = subprocess.run(
        [*command(jars, *options), RUN_SQL, folder / "statements"],
        cwd=folder,
        env=jvm.variables(),
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr[-6000:]
    answers = [text[6:] for text in done.stdout.splitlines() if text.startswith("rows: ")]
    assert answers == [rows for _, rows in asked]


def spark_jars(spark, scala, folder):
    (folder / "pom.xml").write_text(POM.format(spark=spark, scala=scala))
    goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath"
    maven = [library.maven()[0], "--batch-mode", "--quiet", goal, "-Dmdep.outputFile=jars"]
    subprocess.run([*maven, "-Dmdep.pathSeparator=|"], cwd=folder, check=True)
    return [Path(jar) for jar in (folder / "jars").read_text().split("|")]


@pytest.mark.parametrize(
    ("spark", "scala"),
    [("3.5.10", "2.12"), ("4.0.5", "2.13"), ("4.1.4", "2.13"), ("4.3.0", "2.13")],
)
def test_spark(spark, scala, logs, tmp_path):
    asked = [
        ("SELECT substring_index(version(), ' ', 1)", f"[[{spark}]]"),
        *questions(logs),
        ("REGISTER", "[]"),
        (f"SELECT parse_log_line('{line('/a?b').strip()}').endpoint", "[[/a?b]]"),
    ]
    jars = [library.READER_JAR, *spark_jars(spark, scala, tmp_path)]
    assert_answers(jars, LOCAL, asked, tmp_path)


def test_spark_connect(logs, tmp_path):
    """The server has the jar. The client has it only to compile the test's program."""
    port = free_port()
    spark = sorted(PYSPARK_JARS.glob("*.jar"))
    binding = "-Dspark.connect.grpc.binding"
    start = command(
        [library.READER_JAR, *spark],
        *LOCAL,
        f"{binding}.address=127.0.0.1",
        f"{binding}.port={port}",
    )
    main = "org.apache.spark.sql.connect.service.SparkConnectServer"
    with daemons.running([*start, main], tmp_path, lambda: is_listening(port)):
        client = [*PYSPARK_JARS.glob("connect-repl/spark-connect-client-jvm*"), *spark]
        remote = [f"-Dspark.remote=sc://127.0.0.1:{port}"]
        assert_answers([*client, library.READER_JAR], remote, questions(logs), tmp_path)
