"""Gets a kernel ready: the jars, its description, and a class-data archive for a quick start."""

import subprocess
from dataclasses import replace
from pathlib import Path

from nbclient import NotebookClient
from nbformat import v4

from weblog_lab.runtime import dataset, execution, kernel, library
from weblog_lab.runtime.project import RESOURCES, Problem, locked, replacing, say, setting

_ARCHIVES_KEPT = 3
_SECONDS = 600


def prepare() -> None:
    library.build()
    kernel.install()
    sample = dataset.default_sample()
    archive = kernel.archive()
    failed = archive.with_suffix(".failed")
    with locked():
        if setting("ARCHIVE") == "0" or archive.exists() or failed.exists():
            return
        say("Preparing a quick start for this JDK (once; up to a minute) ...")
        try:
            _write_archive(archive, sample)
        except (Problem, RuntimeError, TimeoutError, subprocess.TimeoutExpired) as problem:
            failed.parent.mkdir(parents=True, exist_ok=True)
            failed.write_text(f"{problem}\n")
            say(f"That failed, so kernels will start more slowly. The cause is in {failed}")
        archives = archive.parent.glob(f"*{archive.suffix}")
        by_age = sorted(archives, key=lambda file: file.stat().st_mtime)
        for old in by_age[:-_ARCHIVES_KEPT]:
            old.unlink()


def _write_archive(archive: Path, sample: dataset.Dataset) -> None:
    """Runs a typical notebook in a JVM that, as it exits, stores its classes ready to map."""
    cell = v4.new_code_cell((RESOURCES / "typical-notebook.jsh").read_text())
    client = NotebookClient(v4.new_notebook(cells=[cell]), timeout=_SECONDS)
    with replacing(archive) as fresh:
        settings = replace(sample.settings(), interactive="1", new_archive=str(fresh))
        with execution.session(client, settings):
            client.execute_cell(cell, 0)
            if error := execution.error_text(cell):
                raise Problem(error)
            process = client.km.provisioner.process  # type: ignore[union-attr]
            process.terminate()
            process.wait(_SECONDS)
        if not fresh.exists():
            raise Problem("This JDK wrote no archive.")
