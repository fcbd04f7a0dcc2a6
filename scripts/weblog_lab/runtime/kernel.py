"""The weblog-lab kernel. Jupyter runs this module, which turns into the kernel's JVM."""

import json
import os
import resource
import sys
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

from weblog_lab.runtime import dataset, hints, jvm, library, tuning
from weblog_lab.runtime.project import (
    BUILD,
    RESOURCES,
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
from weblog_lab.runtime.settings import KernelSettings

NAME = "weblog-lab"
DISPLAY_NAME = "Java (weblog-lab)"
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
    jars = [library.POM, library.JARS, *_kernel_jars()]
    return [*jars, hints.COURSE_PAGE, archive(), jupyter_folder()]


@dataclass(frozen=True)
class Launch:
    """What a kernel needs. main starts one from this, and make kernel writes it as a script."""

    # The command line is these two, and then the connection file.
    java: list[str]
    main_classes: list[str]
    # The variables that the user may set otherwise, and those that they may not.
    defaults: dict[str, str]
    fixed: dict[str, str]


def launch(*options: str) -> Launch:
    class_path = _class_path()
    entry, fixed = "weblog.kernel.jjava.JJavaMain", jvm.FIXED_VARIABLES
    if setting("IJAVA_JAR"):
        entry = "io.github.spencerpark.ijava.IJava"
        fixed = {**fixed, "IJAVA_STARTUP_SCRIPT": (RESOURCES / "ijava.jsh").read_text()}
    if not KernelSettings.inherited().is_grading:
        # An assert that holds only on the student's own log must not cost points.
        options = ("-ea:REPL...", *options)
    return Launch(
        java=jvm.command(class_path, *tuning.options(class_path), hints.JAVA_OPTION, *options),
        main_classes=["weblog.launch.internal.KernelMain", entry],
        defaults=jvm.DEFAULT_VARIABLES | KernelSettings(recorded=str(RECORDED)).variables(),
        fixed=fixed,
    )


def own_scratch_options(folder: str) -> list[str]:
    """Gives a kernel a temporary folder, which it removes when it ends."""
    return [f"-Djava.io.tmpdir={folder}", "-Dweblog.ownsTmpdir=true"]


def scratch_variables(folder: str) -> dict[str, str]:
    """The workers of a cluster on this machine write under Spark's home, so each kernel has one."""
    return {"SPARK_HOME": f"{folder}/spark-home"}


def write_spec(folder: Path, program: list[str], env: dict[str, str]) -> None:
    """Writes the description by which Jupyter finds a kernel and starts it."""
    spec = {
        "argv": [*program, "{connection_file}"],
        "display_name": DISPLAY_NAME,
        "language": "java",
        "interrupt_mode": "message",
        # Jupyter fills this in.
        "env": KernelSettings(started_in="${PWD}").variables() | env,
    }
    with replacing(folder / "kernel.json") as fresh:
        fresh.write_text(json.dumps(spec, indent=1))


def jupyter_folder() -> Path:
    """Each Python has its own, as a container and its host may work in one folder at once."""
    if Path(sys.prefix) == VENV:
        return VENV / "share" / "jupyter"
    return BUILD / "kernel" / f"jupyter-{digest(sys.executable)}"


def install() -> None:
    """Writes the kernel's description, and makes Jupyter look there first."""
    jupyter = jupyter_folder()
    program = [sys.executable, "-m", "weblog_lab.runtime.kernel"]
    write_spec(jupyter / "kernels" / NAME, program, {"PYTHONPATH": str(SCRIPTS)})
    os.environ["JUPYTER_PATH"] = str(jupyter)
    if setting("IJAVA_JAR"):
        os.environ["IJAVA_JAR"] = str(_ijava_jar())


def main(connection_file: str) -> None:
    given = KernelSettings.inherited()
    log = {} if given.log else dataset.default_sample().settings().variables()
    scratch = given.scratch or tempfile.mkdtemp(prefix="weblog-")
    options = [f"-Djava.io.tmpdir={scratch}"] if given.scratch else own_scratch_options(scratch)
    needs = launch(*options)
    if given.is_grading:
        resource.setrlimit(resource.RLIMIT_FSIZE, (_GRADING_FILE_BYTES, _GRADING_FILE_BYTES))
    env = {**needs.defaults, **os.environ, **log, **needs.fixed, **scratch_variables(scratch)}
    os.execve(needs.java[0], [*needs.java, *needs.main_classes, connection_file], env)


if __name__ == "__main__":
    main(sys.argv[1])
