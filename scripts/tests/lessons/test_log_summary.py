"""The take-away project, examples/log-summary."""

import gzip
import re
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import duckdb
import pytest

from weblog_lab.runtime import jvm
from weblog_lab.runtime.project import ROOT

COMMON = 'ada - - [01/Aug/2025:23:30:00 -0400] "GET /a HTTP/1.1" 200 100\n'
COMBINED = 'bob - - [02/Aug/2025:00:30:00 +0900] "GET /b HTTP/1.1" 404 - "-" "curl/8.5.0"\n'


def block_of(readme: Path, language: str) -> str:
    return str(re.findall(rf"(?s)```{language}\n(.*?)```", readme.read_text())[0])


def run(commands: str, folder: Path) -> str:
    env = jvm.variables() | {"JAVA_HOME": str(jvm.java().parent.parent)}
    env["PATH"] = f"{Path(sys.executable).parent}:{env['PATH']}"
    env["JAVA_TOOL_OPTIONS"] = jvm.QUICK_COMPILER_ONLY
    env.pop("SPARK_HOME", None)
    done = subprocess.run(
        ["sh", "-ec", commands], cwd=folder, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.matrix
def test_the_take_away_project_is_built_tested_and_submitted_as_its_readme_says(tmp_path):
    project = tmp_path / "log-summary"
    shutil.copytree(
        ROOT / "examples" / "log-summary", project, ignore=shutil.ignore_patterns("target")
    )
    readme = project / "README.md"
    left_for_the_student = block_of(readme, "text")
    logs = tmp_path / "logs"
    logs.mkdir()
    (logs / "access.log").write_text(2 * COMMON + left_for_the_student)
    (logs / "access.log.1.gz").write_bytes(gzip.compress(COMBINED.encode()))

    printed = run(block_of(readme, "sh").replace("/path/to/access.log", "../logs"), project)

    for test in ("ParserTest", "LogSummaryTest"):
        report = project / f"target/surefire-reports/example.{test}.txt"
        assert re.search(
            r"Tests run: [1-9]\d*, Failures: 0, Errors: 0, Skipped: 0", report.read_text()
        )
    assert "requests: 3\nlines left out: 1\n" in printed
    assert "|200|2|\n|404|1|\n" in printed.replace(" ", "")
    stored = duckdb.read_parquet(f"{project}/target/requests/*/*.parquet", hive_partitioning=True)
    # The dates are those of the server's clock. In UTC, they would be the other way round.
    assert stored.select("date, host").order("host").fetchall() == [
        (date(2025, 8, 1), "ada"),
        (date(2025, 8, 1), "ada"),
        (date(2025, 8, 2), "bob"),
    ]
