"""The weblog-lab kernel. Jupyter runs this module, which turns into the kernel's JVM."""

import json
import os
import resource
import sys
from pathlib import Path

from weblog_lab.runtime import dataset, jvm, library
from weblog_lab.runtime.project import (
    BUILD,
    RESOURCES,
    SCRIPTS,
    VENV,
    Problem,
    digest,
    replacing,
    setting,
)

NAME = "weblog-lab"
DISPLAY_NAME = "Java (weblog-lab)"
ARCHIVES = BUILD / "archives"

# Left alone, the optimising compiler takes a core for javac's and Spark's planning code, which
# gains little from it. The directives keep it for the code that runs for every row.
_TUNING = [
    "-XX:NewSize=512m",
    "-XX:OldSize=512m",
    "-XX:InitialTenuringThreshold=1",
    "-XX:MaxTenuringThreshold=1",
    "-XX:MetaspaceSize=256m",
    "-XX:Tier3InvocationThreshold=400",
    "-XX:Tier3MinInvocationThreshold=200",
    "-XX:Tier3CompileThreshold=3000",
    "-XX:Tier4InvocationThreshold=30000",
    "-XX:Tier4MinInvocationThreshold=5000",
    "-XX:Tier4CompileThreshold=60000",
    "-XX:C1MaxInlineSize=12",
    "-XX:C1MaxInlineLevel=3",
    "-XX:SweeperThreshold=15",
    "-XX:+UnlockDiagnosticVMOptions",
    f"-XX:CompilerDirectivesFile={RESOURCES / 'compiler-directives.json'}",
]
_GRADING_FILE_BYTES = 256 << 20


def _flavour() -> tuple[Path, str, str]:
    """Returns the kernel's jar, its main class, and the prefix of its variables."""
    if ijava := setting("IJAVA_JAR"):
        jar = Path(ijava).expanduser().resolve()
        if not jar.is_file():
            raise Problem(f"IJAVA_JAR names {jar}, which is no file.")
        return jar, "io.github.spencerpark.ijava.IJava", "IJAVA"
    jar = Path(sys.prefix, "share", "jupyter", "kernels", "java", "jjava.jar")
    return jar, "org.dflib.jjava.distro.JJava", "JJAVA"


def _class_path() -> list[Path]:
    """Spark's jars come first, as IJava bundles older versions of some."""
    return [*library.dependencies(), library.JAR, _flavour()[0]]


def archive() -> Path:
    """Returns where the class-data archive of this JDK and these jars is, or would be."""
    files = [jvm.java().parent.parent / "lib" / "modules", *_class_path()]
    facts = (f"{file} {file.stat().st_size} {file.stat().st_mtime_ns}" for file in files)
    return ARCHIVES / f"{digest(*facts)}.jsa"


def install() -> None:
    """Writes the kernel's description into .venv, and makes Jupyter look only there."""
    spec = {
        "argv": [sys.executable, "-m", "weblog_lab.runtime.kernel", "{connection_file}"],
        "display_name": DISPLAY_NAME,
        "language": "java",
        "interrupt_mode": "message",
        "env": {"PYTHONPATH": str(SCRIPTS)},
    }
    with replacing(VENV / "share" / "jupyter" / "kernels" / NAME / "kernel.json") as fresh:
        fresh.write_text(json.dumps(spec, indent=1))
    os.environ["JUPYTER_PATH"] = str(VENV / "share" / "jupyter")
    if setting("IJAVA_JAR"):
        os.environ["IJAVA_JAR"] = str(_flavour()[0])


def main(connection_file: str) -> None:
    _, main_class, prefix = _flavour()
    options = list(_TUNING)
    if setting("WEBLOG_NEW_ARCHIVE"):
        options.append(f"-XX:ArchiveClassesAtExit={setting('WEBLOG_NEW_ARCHIVE')}")
    elif archive().exists():
        options += [f"-XX:SharedArchiveFile={archive()}", "-Xshare:auto"]
    if scratch := setting("WEBLOG_SCRATCH"):
        options.append(f"-Djava.io.tmpdir={scratch}")
    if setting("WEBLOG_GRADING"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (_GRADING_FILE_BYTES, _GRADING_FILE_BYTES))
    env = jvm.variables()
    if "WEBLOG_LOG" not in env:
        env.update(dataset.default_sample().variables())
    env[f"{prefix}_STARTUP_SCRIPT"] = (RESOURCES / f"{prefix.lower()}.jsh").read_text()
    start = jvm.command(_class_path(), *options)
    os.execve(
        start[0], [*start, "weblog.launch.internal.KernelMain", main_class, connection_file], env
    )


if __name__ == "__main__":
    main(sys.argv[1])
