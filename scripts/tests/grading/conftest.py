import time
from pathlib import Path

import pytest

from pretend_lab import Lab, PretendKernel
from weblog_lab.commands import grade as command
from weblog_lab.grading.marking import runner
from weblog_lab.grading.proof import released
from weblog_lab.runtime import data_files, dataset, jvm, kernel, library, startup
from weblog_lab.runtime.project import Problem


@pytest.fixture
def lab(tmp_path, monkeypatch, capsys):
    """The pretend lab, on a machine in New York that has no Java and no jar."""

    def generate(file, lines, seed, story):
        file.write_text(f"{seed} {story}")

    def probe(_, log, *options):
        if "typo" in log:
            raise Problem(f"Cannot read {log}")

    made = Lab(tmp_path, monkeypatch, capsys)
    monkeypatch.setenv("CONTAIN", "0")
    monkeypatch.setattr(command, "NOTEBOOKS", made.notebooks)
    monkeypatch.setattr(command, "parts", lambda: sorted(made.notebooks.iterdir()))
    monkeypatch.setattr(runner, "Kernel", PretendKernel)
    # The stand-in for the kernel cannot tell a solution from an empty answer.
    monkeypatch.setattr(released, "is_unchanged", lambda notebook: True)
    monkeypatch.setattr(data_files, "FOLDER", tmp_path / "data")
    monkeypatch.setattr(data_files, "FOR_GRADING", tmp_path / "grading-data")
    monkeypatch.setattr(startup, "prepare", lambda: None)
    monkeypatch.setattr(dataset, "generate", generate)
    monkeypatch.setattr(jvm, "call", probe)
    monkeypatch.setattr(kernel, "install", lambda: None)
    monkeypatch.setattr(library, "JAR", Path(__file__))
    # nbgrader would start a program for this with each new gradebook, which takes seconds.
    monkeypatch.setattr("nbgrader.api.get_alembic_version", lambda: "0")
    with monkeypatch.context() as zone:
        zone.setenv("TZ", "America/New_York")
        time.tzset()
        yield made
    time.tzset()
