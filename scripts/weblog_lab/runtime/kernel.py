"""The weblog-lab kernel. Jupyter runs this module, which turns into the kernel's JVM."""

import json
import os
import resource
import sys
import tempfile
import zipfile
from pathlib import Path

from weblog_lab.runtime import dataset, jvm, library, tuning
from weblog_lab.runtime.project import (
    BUILD,
    RESOURCES,
    ROOT,
    SCRIPTS,
    VENV,
    Problem,
    digest,
    files_in,
    locked,
    quietly,
    replacing,
    setting,
)

NAME = "weblog-lab"
DISPLAY_NAME = "Java (weblog-lab)"
HINTS = ROOT / "docs" / "errors.md"
# The results of an instructor's own exercises, if a handout has any.
RECORDED = SCRIPTS / "released" / "recorded.jsonl"

_GRADING_FILE_BYTES = 256 << 20


def jjava_jar() -> Path:
    """Returns the copy that make kernel put beside the library, or else pip's."""
    copy = library.JARS / "jjava.jar"
    return copy if copy.exists() else Path(sys.prefix, "share/jupyter/kernels/java/jjava.jar")


def _ijava_jar() -> Path:
    jar = Path(setting("IJAVA_JAR")).expanduser().resolve()
    if not jar.is_file():
        raise Problem(f"IJAVA_JAR names {jar}, which is no file.")
    return jar


def _bridge_jar() -> Path:
    """Returns the bridge to JJava, compiled against this JJava and this library."""
    fingerprint = digest(library.JAR, str(jjava_jar().stat().st_size))
    jar = BUILD / "kernel" / f"jjava-bridge-{fingerprint}.jar"
    if jar.exists():
        return jar
    with locked(jar.parent), tempfile.TemporaryDirectory() as scratch:
        if not jar.exists():
            classes = _compile_bridge(Path(scratch))
            for stale in jar.parent.glob("*.jar"):
                stale.unlink()
            with replacing(jar) as fresh, zipfile.ZipFile(fresh, "w") as packed:
                for file in files_in(classes):
                    packed.write(file, file.relative_to(classes))
    return jar


def _compile_bridge(scratch: Path) -> Path:
    """Returns the folder of its classes. The library's jar holds its source."""
    with zipfile.ZipFile(library.JAR) as jar:
        names = [name for name in jar.namelist() if name.startswith("META-INF/jjava-bridge/")]
        sources = [jar.extract(name, scratch) for name in names if name.endswith(".java")]
    classes = scratch / "classes"
    javac = [str(jvm.java().with_name("javac")), f"-J{jvm.QUICK_COMPILER_ONLY}", "-proc:none"]
    class_path = f"{library.JAR}{os.pathsep}{jjava_jar()}"
    options = ["--release", "17", "-encoding", "UTF-8", "-cp", class_path, "-d", str(classes)]
    quietly("Building the kernel", [*javac, *options, *sources])
    return classes


def _kernel_jars() -> list[Path]:
    return [_ijava_jar()] if setting("IJAVA_JAR") else [jjava_jar(), _bridge_jar()]


def _class_path() -> list[Path]:
    """Spark's jars come first, as IJava bundles older versions of some."""
    return [*library.dependencies(), library.JAR, *_kernel_jars()]


def archive() -> Path:
    """Returns where the archive of this kernel's classes is, or would be."""
    return tuning.archive(_class_path())


def files() -> list[Path]:
    """Returns what starting a kernel reads, apart from Python and the JDK. None holds a solution."""
    return [library.POM, library.JARS, *_kernel_jars(), HINTS, archive()]


def java_command(*options: str) -> list[str]:
    """Returns the kernel's command line, up to its main class."""
    class_path = _class_path()
    return jvm.command(class_path, *tuning.options(class_path), f"-Dweblog.hints={HINTS}", *options)


def main_classes() -> list[str]:
    """Returns what follows java_command, and comes before the connection file."""
    if setting("IJAVA_JAR"):
        return ["weblog.launch.internal.KernelMain", "io.github.spencerpark.ijava.IJava"]
    return ["weblog.launch.internal.KernelMain", "weblog.kernel.jjava.JJavaMain"]


def write_spec(folder: Path, program: list[str], env: dict[str, str]) -> None:
    """Writes the description by which Jupyter finds a kernel and starts it."""
    spec = {
        "argv": [*program, "{connection_file}"],
        "display_name": DISPLAY_NAME,
        "language": "java",
        "interrupt_mode": "message",
        # Jupyter fills this in. A relative WEBLOG_LOG starts from there.
        "env": {"WEBLOG_STARTED_IN": "${PWD}", **env},
    }
    with replacing(folder / "kernel.json") as fresh:
        fresh.write_text(json.dumps(spec, indent=1))


def install() -> None:
    """Writes the kernel's description into .venv, and makes Jupyter look there first."""
    jupyter = VENV / "share" / "jupyter"
    program = [sys.executable, "-m", "weblog_lab.runtime.kernel"]
    write_spec(jupyter / "kernels" / NAME, program, {"PYTHONPATH": str(SCRIPTS)})
    os.environ["JUPYTER_PATH"] = str(jupyter)
    if setting("IJAVA_JAR"):
        os.environ["IJAVA_JAR"] = str(_ijava_jar())


def _scratch_options() -> list[str]:
    """Whoever sets WEBLOG_SCRATCH removes it. Otherwise the kernel has a folder of its own."""
    if scratch := setting("WEBLOG_SCRATCH"):
        return [f"-Djava.io.tmpdir={scratch}"]
    return [f"-Djava.io.tmpdir={tempfile.mkdtemp(prefix='weblog-')}", "-Dweblog.ownsTmpdir=true"]


def main(connection_file: str) -> None:
    env = jvm.variables()
    env.setdefault("WEBLOG_RECORDED", str(RECORDED))
    if not setting("WEBLOG_LOG"):
        env.update(dataset.default_sample().variables())
    if setting("IJAVA_JAR"):
        env["IJAVA_STARTUP_SCRIPT"] = (RESOURCES / "ijava.jsh").read_text()
    start = java_command(*_scratch_options())
    if setting("WEBLOG_GRADING"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (_GRADING_FILE_BYTES, _GRADING_FILE_BYTES))
    os.execve(start[0], [*start, *main_classes(), connection_file], env)


if __name__ == "__main__":
    main(sys.argv[1])
