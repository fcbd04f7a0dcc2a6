"""The weblog-lab kernel. Jupyter runs this module, which turns into the kernel's JVM."""

import json
import os
import resource
import sys
from pathlib import Path

from weblog_lab.runtime import dataset, jvm, library, tuning
from weblog_lab.runtime.project import (
    RESOURCES,
    SCRIPTS,
    VENV,
    Problem,
    replacing,
    setting,
)

NAME = "weblog-lab"
DISPLAY_NAME = "Java (weblog-lab)"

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
    """Returns where the archive of this kernel's classes is, or would be."""
    return tuning.archive(_class_path())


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
    options = tuning.options(_class_path())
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
