"""Gets a kernel ready: the jars, its description, and a class-data archive for a quick start."""

import subprocess
import tempfile
from pathlib import Path

from nbformat import v4

from weblog_lab import dataset, execution, jvm, kernel, library
from weblog_lab.project import RESOURCES, Problem, locked, replacing, say, setting

_ARCHIVES_KEPT = 3


def prepare() -> None:
    library.build()
    kernel.install()
    sample = dataset.default_sample()
    archive = kernel.archive()
    failed = archive.with_suffix(".failed")
    with locked():
        if setting("ARCHIVE") == "0" or archive.exists() or failed.exists():
            return
        say("Preparing a quick start for this JDK (once; about half a minute) ...")
        try:
            _write_archive(archive, sample)
        except (Problem, subprocess.CalledProcessError) as problem:
            failed.parent.mkdir(parents=True, exist_ok=True)
            failed.write_text(f"{problem}\n{getattr(problem, 'output', '')}")
            say(f"That failed, so kernels will start more slowly. The cause is in {failed}")
        by_age = sorted(archive.parent.glob("*.jsa"), key=lambda file: file.stat().st_mtime)
        for old in by_age[:-_ARCHIVES_KEPT]:
            old.unlink()


def _write_archive(archive: Path, sample: dataset.Dataset) -> None:
    """Notes the classes that a typical notebook loads, and has the JVM store them ready to map."""
    with tempfile.TemporaryDirectory() as scratch, replacing(archive) as fresh:
        classes = Path(scratch, "classes.txt")
        notebook = v4.new_notebook(cells=[v4.new_code_cell((RESOURCES / "warmup.jsh").read_text())])
        env = {
            **sample.variables(),
            "WEBLOG_INTERACTIVE": "1",
            "JAVA_OPTS": f"'-XX:DumpLoadedClassList={classes}'",
        }
        execution.run("The warm-up", notebook, env)
        # The library is left out, so that the archive outlives changes to it.
        dump = [
            "-Xshare:dump",
            f"-XX:SharedClassListFile={classes}",
            f"-XX:SharedArchiveFile={fresh}",
        ]
        subprocess.run(
            jvm.command(kernel.shared_class_path(), *dump),
            env=jvm.variables(),
            check=True,
            capture_output=True,
        )
