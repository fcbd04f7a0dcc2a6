"""JVMs that serve on loopback, HDFS and a Spark cluster, for the benchmarks and the tests."""

import contextlib
import socket
import sysconfig
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import psutil

from weblog_lab.runtime import jvm, library
from weblog_lab.runtime.project import Problem, quietly

SPARKS_LOGGING = "-Dlog4j2.configurationFile=org/apache/spark/log4j2-defaults.properties"
# Spark as it is distributed, with none of the lab's jars.
STOCK_SPARK = Path(sysconfig.get_path("purelib"), "pyspark")
_SECONDS_TO_START = 180


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def variables() -> dict[str, str]:
    """A worker starts its executors from these."""
    homes = {"JAVA_HOME": str(jvm.java().parent.parent), "SPARK_HOME": str(STOCK_SPARK)}
    return {**jvm.variables(), **homes, "SPARK_SCALA_VERSION": "2.13"}


@contextlib.contextmanager
def running(
    command: Sequence[object], home: Path, is_ready: Callable[[], bool] = lambda: True
) -> Iterator[psutil.Popen]:
    """Gives the process once it is ready, and kills it and its children afterwards."""
    env = variables()
    log = home / "console.log"
    with log.open("a") as out:
        process = psutil.Popen(list(map(str, command)), env=env, cwd=home, stdout=out, stderr=out)
    try:
        deadline = time.monotonic() + _SECONDS_TO_START
        while not is_ready():
            if process.poll() is not None or time.monotonic() > deadline:
                raise Problem(f"A server did not start:\n{log.read_text()[-2000:]}")
            time.sleep(0.2)
        yield process
    finally:
        with contextlib.suppress(psutil.NoSuchProcess):
            for one in [*process.children(recursive=True), process]:
                one.kill()
        process.wait()


@contextlib.contextmanager
def standalone(
    home: Path, cores: int = 1, memory: str = "1g"
) -> Iterator[tuple[str, list[psutil.Popen]]]:
    """Gives the address of a master, and its two workers."""
    options = [SPARKS_LOGGING, jvm.QUICK_COMPILER_ONLY, "-Dspark.master.rest.enabled=false"]
    java = jvm.command([STOCK_SPARK / "jars" / "*"], "-Xmx512m", *options)
    port = free_port()
    url, loopback = f"spark://127.0.0.1:{port}", ["--host", "127.0.0.1", "--webui-port", 0]
    master = [*java, "org.apache.spark.deploy.master.Master", *loopback, "--port", port]
    worker = [*java, "org.apache.spark.deploy.worker.Worker", *loopback, "-c", cores, "-m", memory]
    with (
        running(master, home, lambda: is_listening(port)),
        running([*worker, "-d", home / "a", url], home) as first,
        running([*worker, "-d", home / "b", url], home) as second,
    ):
        yield url, [first, second]


@contextlib.contextmanager
def hdfs(*java_options: str) -> Iterator[str]:
    """Gives the URI of a mini-cluster."""
    with tempfile.TemporaryDirectory() as scratch:
        home, port = Path(scratch), free_port()
        (home / "core-site.xml").write_text("<configuration/>")
        ready = home / "hdfs.xml"
        jars = [*library.dependencies(), *_fetch_jars(home / "jars"), home]
        java = jvm.command(
            jars, SPARKS_LOGGING, f"-Dtest.build.data={home / 'data'}", *java_options
        )
        main = ["org.apache.hadoop.test.MiniDFSClusterManager", "-format"]
        with running([*java, *main, "-nnport", port, "-writeConfig", ready], home, ready.exists):
            yield f"hdfs://127.0.0.1:{port}"


def _fetch_jars(folder: Path) -> list[Path]:
    copy = library.maven(
        "-Pcluster",
        "--non-recursive",
        "-Dmdep.skip=false",
        "dependency:copy-dependencies",
        "-DincludeGroupIds=org.apache.hadoop,org.junit,org.opentest4j",
        f"-DoutputDirectory={folder}",
    )
    quietly("Fetching HDFS", copy)
    return list(folder.glob("*.jar"))
