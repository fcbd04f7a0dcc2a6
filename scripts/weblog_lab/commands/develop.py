"""make test, lint, format and bench"""

import os
import subprocess
import sys

from weblog_lab.runtime import kernel, library, startup
from weblog_lab.runtime.project import ROOT, Problem, setting


def _python(*arguments: str) -> list[str]:
    return [sys.executable, "-m", *arguments]


def _steps(task: str) -> list[list[str]]:
    if task == "lint":
        return [
            _python("ruff", "format", "--check"),
            _python("ruff", "check"),
            _python("mypy"),
            library.maven(
                "-Plint,cluster",
                f"-Djjava.jar={kernel.jjava_jar()}",
                "spotless:check",
                "test-compile",
            ),
        ]
    if task == "format":
        return [
            _python("ruff", "format"),
            _python("ruff", "check", "--fix-only"),
            library.maven("--quiet", "spotless:apply"),
        ]
    startup.prepare()
    if task == "bench":
        return [_python("bench")]
    if setting("ONLY"):
        return [_python("pytest", "-k", setting("ONLY"))]
    end_to_end = _python("pytest", "-n", "2", "--dist", "loadgroup")
    if setting("ALL") == "1":
        return [library.maven("test", "-DexcludedGroups="), end_to_end]
    return [library.maven("test"), [*end_to_end, "-m", "not slow"]]


def main(task: str) -> None:
    if not library.POM.exists():
        raise Problem(f"make {task} needs a clone of the project: a release has no Java sources.")
    env = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    for step in _steps(task):
        if subprocess.run(step, cwd=ROOT, env=env).returncode != 0:
            raise Problem(f"make {task} failed.")
