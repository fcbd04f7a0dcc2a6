"""Finds the JDK and starts it."""

import functools
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from weblog_lab.runtime import library
from weblog_lab.runtime.project import BUILD, Problem, setting

SPARK_LOG = BUILD / "logs" / "spark.log"
SPARK_LOG_OPTION = f"-Dweblog.sparkLog={SPARK_LOG}"
# For a JVM that ends before the optimising compiler has paid its way.
QUICK_COMPILER_ONLY = "-XX:TieredStopAtLevel=1"

DEFAULT_VARIABLES = {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_LOCAL_HOSTNAME": "localhost"}
# Java takes the encoding of file names from the locale.
FIXED_VARIABLES = {} if sys.platform == "darwin" else {"LC_ALL": "C.UTF-8"}

_GET_ONE = (
    "A JDK, 17 or later, is needed: apt install default-jdk, brew install --cask temurin,"
    " or https://adoptium.net. JAVA_HOME chooses among several."
)


def major_version(home: Path) -> int:
    """Returns 17 for JDK 17.0.15, and 0 for one that does not say."""
    version = re.search(r'JAVA_VERSION="(\d+)', (home / "release").read_text())
    return int(version[1]) if version else 0


@functools.cache
def java() -> Path:
    """Returns the java of JAVA_HOME, or else of the PATH."""
    found = Path(setting("JAVA_HOME"), "bin", "java") if setting("JAVA_HOME") else None
    if found is None and (on_path := shutil.which("java")):
        found = Path(on_path)
    if found is None or not found.exists():
        raise Problem(f"There is no {found or 'java on the PATH'}. {_GET_ONE}")
    home = found.resolve().parent.parent
    if not (home / "release").exists():
        # macOS and version managers put a wrapper script on the PATH.
        asked = subprocess.run(
            [found, "-XshowSettings:properties", "-version"], capture_output=True, text=True
        )
        answer = re.search(r"java\.home = (.*)", asked.stderr)
        if answer is None or not Path(answer[1], "release").exists():
            raise Problem(f"{found} does not lead to a JDK. {_GET_ONE}")
        home = Path(answer[1])
    if major_version(home) < 17:
        raise Problem(f"The Java in {home} is too old. {_GET_ONE}")
    if not (home / "bin" / "javac").exists():
        raise Problem(f"The Java in {home} has no compiler. {_GET_ONE}")
    return home / "bin" / "java"


def command(class_path: Sequence[Path], *options: str) -> list[str]:
    """Returns a command line up to the main class. JAVA_OPTS has the last word."""
    return [
        str(java()),
        f"@{library.JVM_OPTIONS}",
        "-Xmx2g",
        "-XX:+UseParallelGC",
        "-XX:-UsePerfData",
        # The usual size. The quick compiler alone would get 48 MB, which Spark fills.
        "-XX:ReservedCodeCacheSize=240m",
        "-Dfile.encoding=UTF-8",
        "-Duser.language=en",
        "-Duser.country=US",
        "-Duser.timezone=UTC",
        "-Dlog4j2.configurationFile=weblog/log4j2.properties",
        SPARK_LOG_OPTION,
        *options,
        *shlex.split(setting("JAVA_OPTS")),
        "-cp",
        os.pathsep.join(map(str, class_path)),
    ]


def variables() -> dict[str, str]:
    """Returns the environment for a JVM."""
    return {**DEFAULT_VARIABLES, **os.environ, **FIXED_VARIABLES}


def call(job: str, *arguments: str) -> None:
    """Runs one of the library's small commands."""
    main_class = {
        "sample": "weblog.sample.SampleMain",
        "probe": "weblog.launch.internal.ProbeMain",
    }[job]
    start = command([*library.dependencies(), library.JAR], QUICK_COMPILER_ONLY)
    done = subprocess.run(
        [*start, main_class, *arguments],
        env=variables(),
        capture_output=True,
        errors="replace",
    )
    if done.returncode != 0:
        raise Problem((done.stderr or done.stdout).strip())
