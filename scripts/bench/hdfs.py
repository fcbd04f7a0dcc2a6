"""An HDFS mini-cluster on loopback, for the reader's benchmark and for the tests."""

import contextlib
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from weblog_lab.runtime import jvm, library
from weblog_lab.runtime.project import Problem, quietly

_SECONDS_TO_START = 180


@contextlib.contextmanager
def running(*java_options: str) -> Iterator[str]:
    """Gives the cluster's URI once it is up."""
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        port = listener.getsockname()[1]
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        (home / "core-site.xml").write_text("<configuration/>")
        ready, log = home / "hdfs.xml", home / "hdfs.log"
        command = jvm.command(
            [*library.dependencies(), *_fetch_jars(home / "jars"), home],
            "-Dlog4j2.configurationFile=org/apache/spark/log4j2-defaults.properties",
            f"-Dtest.build.data={home / 'data'}",
            *java_options,
        )
        command += ["org.apache.hadoop.test.MiniDFSClusterManager", "-format"]
        command += ["-nnport", str(port), "-writeConfig", str(ready)]
        with (
            log.open("w") as out,
            subprocess.Popen(command, env=jvm.variables(), cwd=home, stdout=out, stderr=out) as run,
        ):
            try:
                deadline = time.monotonic() + _SECONDS_TO_START
                while not ready.exists():
                    if run.poll() is not None or time.monotonic() > deadline:
                        raise Problem(f"HDFS did not start:\n{log.read_text()[-2000:]}")
                    time.sleep(0.2)
                yield f"hdfs://127.0.0.1:{port}"
            finally:
                run.kill()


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
