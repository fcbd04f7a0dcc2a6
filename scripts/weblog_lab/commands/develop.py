"""make test, lint, format and bench"""

import os
import subprocess
import sys

from weblog_lab.runtime import kernel, library, startup
from weblog_lab.runtime.project import ROOT, Problem, setting


def _python(*arguments: str) -> list[str]:
    return [sys.executable, "-m", *arguments]


def _junit(tags: str) -> list[str]:
    return library.maven("--threads", "2", "test", f"-Dgroups={tags}", "-DexcludedGroups=")


def _pytest(markers: str, processes: int = 2) -> list[str]:
    return _python("pytest", "-n", str(processes), "--dist", "loadgroup", "-m", markers)


def _tiers() -> dict[str, list[list[str]]]:
    """Returns the steps of each TIER. With no TIER, one run of Maven serves two tiers."""
    unit = _pytest("not (end_to_end or matrix or slow)")
    # The run of the notebooks takes one process for most of this tier.
    end_to_end = [*_pytest("end_to_end and not (matrix or slow)", 3), "--no-loadscope-reorder"]
    return {
        "": [unit, _junit("!matrix"), end_to_end],
        "unit": [unit, _junit("!spark & !matrix")],
        "spark": [_junit("spark & !matrix")],
        "end-to-end": [end_to_end],
        "matrix": [_junit("matrix"), _pytest("matrix or slow")],
        "ci-matrix": [_pytest("matrix and not slow")],
    }


def _tests() -> list[list[str]]:
    if setting("ONLY"):
        return [_python("pytest", "-k", setting("ONLY"))]
    tiers = _tiers()
    if setting("ALL") == "1":
        return [*tiers[""], *tiers["matrix"]]
    if setting("TIER") not in tiers:
        names = ", ".join(filter(None, tiers))
        raise Problem(f"TIER must be one of {names}, not {setting('TIER')!r}.")
    return tiers[setting("TIER")]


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
    if task == "bench":
        startup.prepare()
        return [_python("bench")]
    return _tests()


def main(task: str) -> None:
    if not library.POM.exists():
        raise Problem(f"make {task} needs a clone of the project: a release has no Java sources.")
    env = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    for step in _steps(task):
        if subprocess.run(step, cwd=ROOT, env=env).returncode != 0:
            raise Problem(f"make {task} failed.")
