"""Part 7's take-away program."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from weblog_lab.runtime import dataset, jvm, library
from weblog_lab.runtime.project import ROOT


@pytest.mark.slow
def test_the_take_away_program_runs_as_its_readme_says(tmp_path):
    project = tmp_path / "examples" / "log-summary"
    shutil.copytree(
        ROOT / "examples" / "log-summary", project, ignore=shutil.ignore_patterns("target")
    )
    (tmp_path / "jars").symlink_to(library.JARS)
    log = tmp_path / "access.log"
    dataset.generate(log, 500, 1)
    with log.open("a") as file:
        file.write("no request\n")
    commands = re.search(r"(?s)```sh\n(.*?)```", (project / "README.md").read_text())[1]
    env = jvm.variables() | {"JAVA_HOME": str(jvm.java().parent.parent)}
    env["PATH"] = f"{Path(sys.executable).parent}:{env['PATH']}"
    env.pop("SPARK_HOME", None)
    done = subprocess.run(
        ["sh", "-ec", commands.replace("/path/to/access.log", "../../access.log")],
        cwd=project,
        env=env,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "requests: 500\nother lines: 1\n" in done.stdout
    served = log.read_text("latin-1").count('" 200 ')
    assert re.search(rf"\| +200\| *{served}\|", done.stdout)
    stored = duckdb.read_parquet(str(project / "target/requests/date=*/*.parquet"))
    assert stored.count("*").fetchall() == [(500,)]
